"""`cyclescope list`: rows on standard output as they are found, and all else on standard error."""

import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import pandas as pd

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import Controls, Rows, compile_apart, connect

from ..answers import wording
from ..answers.fields import WHERE_FIELDS
from ..answers.lists import MANY_ROWS, Listing, json_document
from ..answers.question import Question
from ..answers.totals import in_a_sentence, noun_of
from ..session.sources import Source
from .many import Collection, collection_of
from .names import with_names
from .preparing import Preparation
from .terminal import describe, read_prepared, say, say_compiling, settings_of, write_table

_PATIENCE_SECONDS = 2.0  # For the count that comes first.
_MOST_IN_A_TABLE = 1_000_000  # A table of records is held in memory.
_HOW_TO_STOP = "Ctrl-C stops it, and --limit shortens it."


@dataclass(frozen=True)
class ListOutput:
    format: str
    limit: int | None
    has_records: bool

    @property
    def settings(self) -> dict[str, Any]:
        return {} if self.limit is None else {"limit": self.limit}

    @property
    def table_limit(self) -> int:
        return _MOST_IN_A_TABLE if self.limit is None else self.limit


def list_in_terminal(
    source: Source,
    question: Question,
    preparation: Preparation,
    output: ListOutput,
    scheduler: str | None,
) -> None:
    """Bad input raises before any row is printed."""
    if (collection := collection_of(source, preparation)) is not None:
        list_each = _tabulate_each if output.has_records else _list_each
        return list_each(collection, with_names(question, None), output)
    graph = read_prepared(source, preparation)
    compile_apart(say_compiling)
    listing = Listing(question := with_names(question, graph), graph)
    settings = settings_of(source, graph, preparation, question) | output.settings
    if output.has_records:
        describe(graph, question, {})
        table = listing.records(Controls(), output.table_limit)
        return write_records(table, n_routes_in(table), question, output, settings)
    batches = listing.rows(limit=output.limit)
    describe(graph, question, {})
    with connect(scheduler) if scheduler else nullcontext() as executor:
        counts = listing.count(Controls(executor=executor, time_limit=_PATIENCE_SECONDS))
    say(in_a_sentence(counts, listing.question, listing.graph))
    _announce(sum(_listed(counts, question).values()), counts.complete, output.limit)
    if output.format == "json":
        return write_texts(listing.as_json(batches, settings))
    longest = _longest(counts, question, output.limit) or question.longest(graph)
    return write_texts(listing.as_csv(batches, longest, shows_readings(question)))


def _list_each(collection: Collection, question: Question, output: ListOutput) -> None:
    """All are counted first, since the titles depend on the longest row."""

    def counted_listing(graph: cs.Graph) -> tuple[Listing, cs.Counts]:
        listing = Listing(question, graph)
        listing.rows()  # It raises now, if it is going to.
        return listing, listing.count(Controls(time_limit=_PATIENCE_SECONDS))

    found = collection.sound(list(collection.asked(counted_listing)))
    total = sum(sum(_listed(counts, question).values()) for _, (_, counts) in found)
    is_complete = all(counts.complete for _, (_, counts) in found)
    amount = "at least " * (not is_complete) + counted(total, noun_of(question))
    say(f"Found {amount} in {counted(len(found), 'graph')}.")
    _announce(total, is_complete, output.limit)
    longest = max(
        _longest(c, question, None) or question.longest(own.graph) for _, (own, c) in found
    )
    with_readings, left = shows_readings(question), output.limit

    def within_limit(listing: Listing) -> Iterator[Rows]:
        nonlocal left
        for rows in listing.rows(limit=left) if left != 0 else ():
            left = None if left is None else left - len(rows.routes)
            yield rows

    listings = [(name, own) for name, (own, counts) in found if _may_have_rows(counts)]
    if output.format == "json":
        texts = (t for name, own in listings for t in own.json_rows(within_limit(own), name))
        return write_texts(json_document(texts, collection.settings(question) | output.settings))
    write_texts(["graph," + found[0][1][0].csv_titles(longest, with_readings)])
    for name, own in listings:
        write_texts(own.csv_rows(within_limit(own), longest, with_readings, name))


def _may_have_rows(counts: cs.Counts) -> bool:
    return any(counts.values()) or not counts.complete


def _tabulate_each(collection: Collection, question: Question, output: ListOutput) -> None:
    n_routes = 0

    def tabulate(graph: cs.Graph) -> pd.DataFrame:
        nonlocal n_routes
        table = Listing(question, graph).records(Controls(), output.table_limit - n_routes)
        n_routes += n_routes_in(table)
        return table

    tables = collection.sound(list(collection.asked(tabulate)))
    table = pd.concat([own.astype(object) for _, own in tables], ignore_index=True)
    names = [name for name, own in tables for _ in range(len(own))]
    table.insert(0, "graph", pd.Series(names, dtype=object), allow_duplicates=True)
    table.attrs["complete"] = all(own.attrs["complete"] for _, own in tables)
    settings = collection.settings(question) | output.settings
    write_records(table, n_routes, question, output, settings)


def n_routes_in(records: pd.DataFrame) -> int:
    return int(records.iloc[:, 0].nunique())


def write_records(
    table: pd.DataFrame,
    n_routes: int,
    question: Question,
    output: ListOutput,
    settings: dict[str, Any],
) -> None:
    is_complete = bool(table.attrs["complete"])
    cells = table.astype(object).where(table.notna(), None)
    write_table(cells, output.format, settings | {"complete": is_complete}, is_exact=True)
    more = "" if is_complete else " There are more: raise --limit."
    say(f"Listed {counted(len(table), 'record')} of {counted(n_routes, noun_of(question))}.{more}")


def shows_readings(question: Question) -> bool:
    """A command with none of these flags keeps the columns that it was released with."""
    return bool(question.given((*WHERE_FIELDS, "min_length")))


def write_texts(texts: Iterable[str]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # A file must hold every name as it is.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    for text in texts:
        sys.stdout.write(text)
        sys.stdout.flush()


def _announce(total: int, is_complete: bool, limit: int | None) -> None:
    """A count that ran out of time gives only a lower bound."""
    if limit is not None and limit < total + (not is_complete):
        say(f"Listing the first {counted(limit, 'row')}.")
    elif not is_complete:
        say(f"The longer ones were not counted in time, so the list may go on. {_HOW_TO_STOP}")
    if (sure := total if limit is None else min(limit, total)) >= MANY_ROWS:
        size = wording.digits(sure // MANY_ROWS)
        say(f"Warning: that is {size} billion rows or more. {_HOW_TO_STOP}")


def _listed(counts: cs.Counts, question: Question) -> dict[int, int]:
    return {length: n for length, n in counts.items() if length >= (question.min_length or 1)}


def _longest(counts: cs.Counts, question: Question, limit: int | None) -> int | None:
    """The length of the last row, where the counts show it."""
    longest, total = 1, 0
    for length, count in _listed(counts, question).items():
        longest, total = length if count else longest, total + count
        if limit is not None and total >= limit:
            return longest
    return longest if counts.complete else None
