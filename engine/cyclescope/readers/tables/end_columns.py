"""Which columns of a list hold the ends: the caller's, or those with the best evidence."""

from ...doubts import Doubt
from ...errors import CyclescopeError, listed, quoted
from ...graphs.columns import is_attribute
from ...graphs.ends import Ends, counts_rows
from ..assembly import told_apart
from ..document import Column, Document
from .table import Table
from .weighing import Reading, weigh

_ONE_CELL_SHORT = 1.5  # Few but R write such a header.


def choose_ends(
    document: Document, table: Table, given: list[str] | None
) -> tuple[list[str], int, int]:
    """The columns' titles, and the places of the source and the target."""
    options = document.options
    titlings = [(given, table.rank_ends(given))]
    if given and _may_have_row_names(given, table):
        shifted = ["", *given[:-1]]
        lean = _ONE_CELL_SHORT * (2 if counts_rows(table.sample(100)[0]) else 1)
        ranked = [ends._replace(score=ends.score + lean) for ends in table.rank_ends(shifted)]
        titlings.append((shifted, ranked))
    titlings.sort(key=lambda titling: -titling[1][0].score)
    titles = document.findings.columns = _titles(titlings[0][0], table)
    source, target = (
        None if c is None else place_of(c, titles) for c in (options.source, options.target)
    )
    if source is not None and target is not None:
        if source == target:
            raise CyclescopeError("The source and the target must be different columns.")
        return titles, source, target

    readings: dict[frozenset[int], Reading[Ends]] = {}
    for ends in sorted((e for _, ranked in titlings for e in ranked), key=lambda e: -e.score):
        if source == ends.target or target == ends.source:
            ends = Ends(ends.target, ends.source, ends.score)
        if source in (None, ends.source) and target in (None, ends.target):
            phrase = f"the columns {quoted(titles[ends.source])} and {quoted(titles[ends.target])}"
            asked = {"source": ends.source + 1, "target": ends.target + 1}
            readings.setdefault(frozenset(ends[:2]), Reading(ends, ends.score, phrase, asked))
    if not readings:
        raise CyclescopeError("Give both of the options `source` and `target`.")
    best = weigh(document, "Each edge's pair of ends", readings.values())
    for end, role in ((best.source, "source"), (best.target, "target")):
        if is_attribute(titles[end]) and getattr(options, role) is None:
            cause = f"Check the columns: {quoted(titles[end])} was taken as the {role}."
            asked = {"source": best.source + 1, "target": best.target + 1}
            document.findings.warn(Doubt(cause, keep=asked))
    return titles, best.source, best.target


def place_of(column: Column, titles: list[str]) -> int:
    """A column by its title, in any case, or by its number from 1."""
    folded = [title.casefold() for title in titles]
    if isinstance(column, str) and column.strip().casefold() in folded:
        return titles.index(column) if column in titles else folded.index(column.strip().casefold())
    if str(column).isdecimal() and 1 <= int(column) <= len(titles):
        return int(column) - 1
    raise CyclescopeError(f"There is no column {quoted(column)}. There are: {listed(titles)}.")


def _may_have_row_names(given: list[str], table: Table) -> bool:
    """R gives its row names no title, so its header is one cell short."""
    is_short = table.width > 2 and all(given[:-1]) and not given[-1]
    return is_short and len(table.columns[0].values) == table.n_rows


def _titles(given: list[str] | None, table: Table) -> list[str]:
    return told_apart(given) if given else [f"column {i + 1}" for i in range(table.width)]
