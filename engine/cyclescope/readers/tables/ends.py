"""Which two columns of a table hold the ends of its edges.

Every pair of columns gets a score, a sum of evidence that is meant to behave like log odds. Ends
share their values, have titles that say so, and tend to come first. Ids, times, years and amounts
show themselves by their values and titles.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, pairwise
from math import sqrt
from operator import eq
from typing import NamedTuple

from ...graphs.columns import is_attribute, is_counter, name_one_kind, titled_ends

CLEAR_LEAD = 2.0
"""A reading that leads by less than this is in doubt."""
SAMPLED_ROWS = 2000

_MOST_UNTITLED = 16
_FIRST_TWO, _SIDE_BY_SIDE = 4.5, 1.0
_PLAIN_TITLES, _VAGUE_TITLES, _OTHER_TITLE = 10.0, 6.0, -5.0
_SHARED_WORDS, _SHARED_NUMBERS = 8.0, 5.5  # Numbers also meet by chance.
_UNLIKE_KINDS, _ALL_LOOPS, _ROW_NUMBERS = -2.5, -9.0, 2.0
_CONSTANT, _RANK, _HARDLY_NAMES, _AVOID_LOOPS = -4.0, -4.0, -4.0, 2.0
_CODE_AND_NAME = -6.0
_NUMBER = re.compile(r"[-+\u2212]?\d*[.,]?\d+([eE][-+]?\d+)?")
_NOT_NAMES = [
    (re.compile(pattern), evidence)
    for pattern, evidence in (
        (r"\d{1,4}([-/.])\d\d?\1\d{1,4}([ T].*)?|\d\d?:\d\d(:[\d.]+)?( ?[AP]M)?", -8.0),
        (r"[-+\u2212]?\d*[.,]\d*[1-9]\d*([eE][-+]?\d+)?", -5.0),
        (r"|NA|NaN|nan|NULL", -8.0),
        (r"(?i)[-+\u2212?]|[-=<>|→←↔]{1,4}|[-\u2212]\d+|true|false|yes|no", -6.0),
        (r"19\d\d|20[0-4]\d", -2.5),
        (r"1\d{9}(\d{3})?", -2.5),  # Seconds or milliseconds since 1970.
    )
]


class Ends(NamedTuple):
    source: int
    target: int
    score: float


class _Column(NamedTuple):
    cells: Sequence[str]
    values: set[str]
    holds: Collection[str]
    is_numeric: bool
    counts_rows: bool
    evidence: float  # That it holds names, by its values alone.


def rank_ends(
    titles: Sequence[str] | None,
    columns: Sequence[Sequence[str]],
    whole: Sequence[Collection[str]] | None = None,
) -> list[Ends]:
    """The pairs of columns, best first, without those that only rename a better pair.

    Where `columns` are a sample of the rows, `whole` has for each column every value that it holds.
    """
    titled = titled_ends(titles or [])
    places = sorted({*range(min(len(columns), _MOST_UNTITLED)), *(i for p in titled for i in p)})
    known = {i: _profile(columns[i][:SAMPLED_ROWS], whole[i] if whole else None) for i in places}
    ranked = []
    for first, second in combinations(places, 2):
        ends = (second, first) if (second, first) in titled else (first, second)
        score = _by_values(known[first], known[second]) + _by_place(first, second, known, titles)
        if titles:
            score += sum(_by_title(titles[i], known[i]) for i in ends)
        if titled.get(ends):  # Plain titles outweigh gaps and odd names.
            score -= known[first].evidence + known[second].evidence
        if ends in titled:
            score += _PLAIN_TITLES if titled[ends] else _VAGUE_TITLES
        ranked.append(Ends(*ends, score))
    ranked.sort(key=lambda ends: -ends.score)
    while len(ranked) > 1 and _same_graph(*(_names(ends, known) for ends in ranked[:2])):
        # Names may have gaps where codes have none.
        whole_pair = min(ranked[:2], key=lambda ends: "" in _names(ends, known))
        ranked[:2] = [whole_pair._replace(score=ranked[0].score)]
    if titles and (finer := next(_members(ranked, titles, known), None)):
        score = max(ranked[0].score - CLEAR_LEAD / 2, ranked[1].score)
        ranked.remove(finer)
        ranked.insert(1, finer._replace(score=score))
    return ranked


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    start = cells[0] if len(cells) > 1 else ""
    return start in ("0", "1") and all(c == str(i) for i, c in enumerate(cells, int(start)))


def are_rows_of_ends(rows: Sequence[Sequence[str]]) -> bool:
    """Whether there is a row of sources and one of targets, as arrays of edges often have."""
    names = {cell for row in rows for cell in row}
    if len(rows) != 2 or min(len(rows[0]), len(names)) < 3 or "" in names:
        return False
    if all(name.isdecimal() and len(name) < 10 for name in names):
        return max(map(int, names)) <= len(names) or 2 * len({*rows[0]} & {*rows[1]}) > len(names)
    return not any(map(_NUMBER.fullmatch, names)) and 2 * len({*rows[0]} & {*rows[1]}) > len(names)


def is_rank(cells: Sequence[str]) -> bool:
    """Whether the cells count from 1 in each of several groups."""
    steps = list(pairwise(cells[:200]))
    if not all(cell.isdecimal() and len(cell) < 10 for cell in cells[:200]):
        return False
    n_starts = sum(after == "1" for _, after in steps)
    n_rises = sum(int(after) == int(before) + 1 for before, after in steps)
    return 0 < n_starts <= n_rises and n_starts + n_rises == len(steps)


def may_be_names(cells: Sequence[str]) -> bool:
    """False for dates, fractions and truth values."""
    return _evidence_of_names([cell for cell in cells if cell]) > _HARDLY_NAMES


def _evidence_of_names(cells: Sequence[str]) -> float:
    few = cells[:200]
    return sum(
        weight * sum(pattern.fullmatch(cell[:40]) is not None for cell in few) / max(len(few), 1)
        for pattern, weight in _NOT_NAMES
    )


def _profile(cells: Sequence[str], whole: Collection[str] | None) -> _Column:
    values, few, evidence = set(cells), cells[:200], _evidence_of_names(cells)
    if len(values) == 1 and len(cells) > 2 and (whole is None or len(whole) == 1):
        evidence += _CONSTANT if len(cells) > 5 else _CONSTANT / 2
    is_numeric = 2 * sum(_NUMBER.fullmatch(cell[:40]) is not None for cell in few) > len(few)
    if any(";" in cell or "|" in cell for cell in few):  # Lists share names with the other end.
        values = {name.strip() for cell in values for name in re.split(r"[;|]", cell[:1000])}
        whole = None
    holds = values if whole is None else whole
    return _Column(cells, values, holds, is_numeric, counts_rows(cells), evidence)


def _by_values(first: _Column, second: _Column) -> float:
    low, high = sorted(
        sum(value in other.holds for value in own.values if value) / max(len(own.values), 1)
        for own, other in ((first, second), (second, first))
    )
    if first.is_numeric != second.is_numeric:
        has_rank = is_rank(first.cells) or is_rank(second.cells)
        shared = _UNLIKE_KINDS + _SHARED_WORDS * low + _RANK * has_rank
    elif first.is_numeric:
        shared = _SHARED_NUMBERS * (2 * low * high / (low + high) if high else 0)
        shared += _by_chance_of_loops(first, second)
    else:
        shared = _SHARED_WORDS * sqrt((low + high) / 2)
    n_rows = max(len(first.cells), 1)
    # Two columns of categories share everything, and repeat the same few pairs.
    pairs = set(zip(first.cells, second.cells, strict=True))
    repeats = 1 - len(pairs) / n_rows
    few_values = len(first.values | second.values) < 6
    loops = sum(map(eq, first.cells, second.cells)) / n_rows
    times = -2.0 if not high and any(map(_rises, (first, second))) else 0.0
    own = first.evidence + second.evidence
    if not high and repeats and len(pairs) > 2 and _are_one_to_one(pairs):
        own += _CODE_AND_NAME
    return shared * (1 - repeats * (0.8 if few_values else 0.2)) + _ALL_LOOPS * loops + times + own


def _by_chance_of_loops(first: _Column, second: _Column) -> float:
    """Ends avoid each other, while a clock meets a vertex's number as often as chance has it."""
    uses = Counter(first.cells)
    expected = sum(map(uses.__getitem__, second.cells)) / max(len(first.cells), 1)
    if expected < 3:
        return 0.0
    return _AVOID_LOOPS if sum(map(eq, first.cells, second.cells)) < expected / 4 else -_AVOID_LOOPS


def _rises(column: _Column) -> bool:
    digits = [(len(cell), cell) for cell in column.cells]
    is_varied = column.is_numeric and 2 * len(column.values) > len(digits) > 2
    return is_varied and all(a <= b for a, b in pairwise(digits))


def _by_place(
    first: int, second: int, known: dict[int, _Column], titles: Sequence[str] | None
) -> float:
    if second != first + 1:
        return 0.0
    if len(known) > 2 and titles and _is_index(titles[0], known[0]):
        return _FIRST_TWO if first == 1 else _SIDE_BY_SIDE
    # The first column of a ring or a tree may count the rows too, so this is only a lean.
    lean = _ROW_NUMBERS if len(known) > 2 and known[0].counts_rows else 0.0
    return (_FIRST_TWO - lean, _SIDE_BY_SIDE + lean, _SIDE_BY_SIDE)[min(first, 2)]


def _is_index(title: str, column: _Column) -> bool:
    return is_counter(title) and len(column.values) == len(column.cells)


def _by_title(title: str, column: _Column) -> float:
    if title.casefold() == "id":  # As in "id, parent".
        return _OTHER_TITLE / 2 if _is_index(title, column) else 0.0
    return _OTHER_TITLE if is_attribute(title) or _is_index(title, column) else 0.0


def _names(ends: Ends, known: dict[int, _Column]) -> Iterator[str]:
    yield from known[ends.source].cells
    yield from known[ends.target].cells


def _members(
    ranked: list[Ends], titles: Sequence[str], known: dict[int, _Column]
) -> Iterator[Ends]:
    """Pairs whose vertices the best pair only groups, as banks do accounts."""
    groups = ranked[0]
    for ends in ranked[1:]:
        tails, heads = known[ends.source], known[ends.target]
        if {*ends[:2]} & {*groups[:2]} or tails.evidence + heads.evidence <= _HARDLY_NAMES:
            continue
        if len(tails.values & heads.values) > 1 and name_one_kind(*(titles[i] for i in ends[:2])):
            pairs = set(zip(_names(ends, known), _names(groups, known), strict=True))
            if len(pairs) == len(tails.values | heads.values) > len({group for _, group in pairs}):
                yield ends


def _same_graph(names: Iterator[str], others: Iterator[str]) -> bool:
    """Whether one is the other renamed, as where a table has both ids and labels."""
    return _are_one_to_one(set(zip(names, others, strict=True)))


def _are_one_to_one(pairs: set[tuple[str, str]]) -> bool:
    """A few blanks aside."""
    n_pairs, pairs = len(pairs), set(filter(all, pairs))
    return 4 * len(pairs) >= 3 * n_pairs and len(pairs) == len({a for a, _ in pairs}) == len(
        {b for _, b in pairs}
    )
