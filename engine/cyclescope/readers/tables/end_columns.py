"""Which columns of a list hold the ends: the caller's, or those with the best evidence."""

from collections.abc import Hashable
from dataclasses import replace

from ...errors import CyclescopeError, quoted
from ..assembly import told_apart
from ..column_types import place_of
from ..document import Document
from .ends import SAMPLED_ROWS, Ends, counts_rows
from .table import Table
from .weighing import Reading, weigh

_ONE_CELL_SHORT = 1.5  # Few but R write such a header.
_JOIN_THEM = "If it takes two columns to name a vertex, neither is right: join them into one first."


def choose_ends(
    document: Document, table: Table, given: list[str] | None
) -> tuple[list[str], int, int]:
    """The columns' titles, and the places of the source and the target."""
    options = document.options
    titlings = [(given, table.rank_ends(given))]
    if given and table.titles is None and _may_have_row_names(given, table):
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
            asked = asking_for(table, ends.source, ends.target)
            readings.setdefault(frozenset(ends[:2]), Reading(ends, ends.score, phrase, asked))
    if not readings:
        raise CyclescopeError("Give both of the options `source` and `target`.")
    leaders = list(readings.values())[:2]
    if len(leaders) > 1 and _are_parts_of_names(table, leaders[0].value, leaders[1].value):
        leaders[1] = replace(leaders[1], caution=_JOIN_THEM)
    best = weigh(document, "Each edge's pair of ends", leaders)
    return titles, best.source, best.target


def asking_for(table: Table, source: int, target: int) -> dict[str, Hashable]:
    return {"source": table.option_for(source), "target": table.option_for(target)}


def _are_parts_of_names(table: Table, ends: Ends, others: Ends) -> bool:
    """Whether each end has a column of `others` beside it, and neither tells the other's value."""
    shift = others.source - ends.source
    if others.target - ends.target != shift or abs(shift) >= abs(ends.target - ends.source):
        return False
    first, second = (
        [cell for place in own[:2] for cell in table.columns[place].texts(slice(SAMPLED_ROWS))]
        for own in (ends, others)
    )
    return len(set(zip(first, second, strict=True))) > max(len(set(first)), len(set(second)))


def _may_have_row_names(given: list[str], table: Table) -> bool:
    """R gives its row names no title, so its header is one cell short."""
    is_short = table.width > 2 and all(given[:-1]) and not given[-1]
    return is_short and len(table.columns[0].values) == table.n_rows


def _titles(given: list[str] | None, table: Table) -> list[str]:
    return told_apart(given) if given else [f"column {i + 1}" for i in range(table.width)]
