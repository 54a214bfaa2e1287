"""Filters as they are typed after `--filter`, and as exports record them."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import replace

import cyclescope as cs
from cyclescope.errors import quoted
from cyclescope.for_apps import EdgeFilter

_CONDITION = re.compile(r"(.+?)(>=|<=|==|!=|=>|=<|[<>=])(.*)", re.DOTALL)
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_FORMS = (
    'Write "amount>=1000", "date<=2024-06-30", "kind=wire,cash" or "kind!=fee", with the quotes.'
)


def read_filter(text: str) -> EdgeFilter:
    found = _CONDITION.fullmatch(text)
    column, relation, value = (part.strip() for part in found.groups()) if found else ("", "", "")
    if column and value:
        if relation == ">=":
            return EdgeFilter(column, least=value)
        if relation == "<=":
            return EdgeFilter(column, most=value)
        if relation in ("=", "=="):
            return EdgeFilter(column, among=read_row(value))
        if relation == "!=":
            return EdgeFilter(column, excluding=read_row(value))
    why = "A range includes its ends. " if relation in ("<", ">") else ""
    raise cs.CyclescopeError(f"{quoted(text)} is no filter. {why}{_FORMS}")


def read_filters(conditions: Iterable[str]) -> tuple[EdgeFilter, ...]:
    """One for each column: the two ends of a range, and what is excluded, are joined."""
    filters: dict[str, EdgeFilter] = {}
    for wanted in map(read_filter, conditions):
        given = {name: value for name, value in vars(wanted).items() if value is not None}
        earlier = filters.get(wanted.column)
        if earlier and earlier.excluding and wanted.excluding:
            given["excluding"] = earlier.excluding + wanted.excluding
        filters[wanted.column] = replace(earlier or wanted, **given)
    return tuple(filters.values())


def filter_settings(filters: Iterable[EdgeFilter]) -> dict[str, list[str]]:
    """Each condition is in the form that `read_filter` takes."""
    conditions = []
    for wanted in filters:
        among, excluding = (
            None if own is None else in_a_row(own) for own in (wanted.among, wanted.excluding)
        )
        parts = ((">=", wanted.least), ("<=", wanted.most), ("=", among), ("!=", excluding))
        conditions += [f"{wanted.column}{sign}{end}" for sign, end in parts if end is not None]
    return {"filter": conditions} if conditions else {}


def filter_call(wanted: EdgeFilter) -> str:
    """In Python, on a variable named `graph`."""
    given = {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in vars(wanted).items()
        if name != "column"
    }
    keywords = (f"{name}={value!r}" for name, value in given.items() if value is not None)
    return f"cs.filter_edges(graph, {wanted.column!r}, {', '.join(keywords)})"


def read_row(text: str) -> tuple[str, ...]:
    """Names with commas or line breaks between them, and double quotes round any that holds one."""
    rows = csv.reader(io.StringIO(text, newline=""), skipinitialspace=True)
    return tuple(cell for row in rows for cell in row)


def in_a_row(cells: Iterable[object]) -> str:
    text, cells = io.StringIO(), list(cells)
    is_padded = any(str(cell).startswith(" ") for cell in cells)  # Unquoted, the space is skipped.
    csv.writer(text, quoting=csv.QUOTE_ALL if is_padded else csv.QUOTE_MINIMAL).writerow(cells)
    return text.getvalue().removesuffix("\r\n")


def ungrouped(text: str) -> str:
    """The page writes a thousand as 1,000, so it reads one so."""
    return text.replace(",", "") if _GROUPED.fullmatch(text) else text
