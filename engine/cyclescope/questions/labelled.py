"""Exact counts, split by the labels along the way."""

import math
from collections import Counter
from typing import Any, Unpack

import numpy as np
import pandas as pd
from scipy import sparse

from ..basics.arrays import Array
from ..kernels.machine import seconds_per_step
from ..methods import METHODS
from ..methods.roots.task import MOST_WORDS, too_many_words
from ..preparing.conversion import as_graph
from ..problems.pieces import Piece
from ..problems.problem import Need, Problem
from ..running.controls import Controls, Options, takes_options
from ..running.runner import Subtotals, solve
from ..running.warmup import make_ready
from .docstrings import documented
from .posing import Posed, pose
from .presenting import finished_lengths
from .query import Query
from .results import exact_column
from .where import Where, joined

Word = tuple[int, ...]

_LONGEST_FORESEEN = 40
_BEYOND_DOUBT, _STEPS_PER_LISTED = 30, 200


class LabelCounts(dict[tuple[Any, ...], int]):
    """Each label sequence that occurs, with its count: by length, and commonest first."""

    complete: bool = True
    paths: bool = False
    methods: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """Columns length, sequence and count."""
        return pd.DataFrame(
            {
                "length": [len(sequence) - self.paths for sequence in self],
                "sequence": pd.Series(list(self), dtype=object),
                "count": exact_column(list(self.values())),
            }
        )


@takes_options
@documented
def count_labelled_cycles(
    graph: object,
    max_length: int | None,
    label: str = "label",
    *,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> LabelCounts:
    """Count cycles by the sequence of a vertex attribute along them.

    A sequence is keyed by its least rotation, and least direction where direction does not count.

    Parameters
    ----------
    $graph
    $max_length
    $label
    $where
    $oriented
    $options

    Returns
    -------
    LabelCounts
        A dict from each sequence that occurs to its count.

    Examples
    --------
    >>> from cyclescope import sample_graph
    >>> count_labelled_cycles(sample_graph("caffeine"), 5)
    {('C', 'C', 'N', 'C', 'N'): 1}
    """
    query = Query(max_length, joined(where), oriented=oriented, tally=Need.BY_LABEL, label=label)
    return _count_words(Controls(**options), pose(as_graph(graph), query))


@takes_options
@documented
def count_labelled_paths(
    graph: object,
    max_length: int | None,
    label: str = "label",
    source: object = None,
    target: object = None,
    *,
    oriented: bool = False,
    where: Where | None = None,
    **options: Unpack[Options],
) -> LabelCounts:
    """Count paths by the sequence of a vertex attribute along them, from source to target.

    With neither end given, an undirected path is keyed by its lesser direction, unless `oriented`.

    Parameters
    ----------
    $graph
    $max_length
    $label
    $ends
    $where
    $oriented
    $options

    Returns
    -------
    LabelCounts
        A dict from each sequence that occurs to its count.

    Examples
    --------
    >>> from cyclescope import sample_graph
    >>> count_labelled_paths(sample_graph("caffeine"), 1, source="C8")
    {('C', 'N'): 2, ('C', 'H'): 1}
    """
    query = Query(
        max_length,
        joined(where),
        1,
        True,
        source,
        target,
        oriented,
        tally=Need.BY_LABEL,
        label=label,
    )
    return _count_words(Controls(**options), pose(as_graph(graph), query))


def _least_rotation(word: Word) -> Word:
    least = min(word)
    return min(word[i:] + word[:i] for i, code in enumerate(word) if code == least)


def _count_words(controls: Controls, posed: Posed) -> LabelCounts:
    problem, paths, merged = posed.problem, posed.query.paths, posed.divisor
    (codes, labels), totals = posed.labels, Counter[Word]()
    refuse_if_too_many(problem)
    for length, (tails, heads, products, *_) in posed.short_cycles().items():
        for *pair, n in zip(
            *(own.tolist() for own in (codes[tails], codes[heads], products)), strict=True
        ):
            totals[tuple(sorted(pair[:length]))] += merged * n

    def key(word: Word) -> Word:
        ways = (
            [word[::-1]]
            if posed.runs_backwards
            else (word, word[::-1])[: 1 + posed.merges_directions]
        )
        return min(ways if paths else map(_least_rotation, ways))

    n_merged = 0

    def present(subtotals: Subtotals) -> LabelCounts:
        nonlocal n_merged
        for _, _, sums in subtotals.found[n_merged:]:
            for (_, word), count in sums.items():
                if count and isinstance(word, tuple):
                    totals[key(word)] += count
        n_merged = len(subtotals.found)
        if len(totals) > MOST_WORDS:
            raise too_many_words(subtotals.finished)
        longest = len(finished_lengths(posed, subtotals))
        words = [word for word, n in totals.items() if n and len(word) - paths <= longest]
        words.sort(key=lambda word: (len(word), -totals[word], word))
        result = LabelCounts({tuple(labels[c] for c in w): totals[w] // merged for w in words})
        result.complete, result.paths = subtotals.finished >= problem.max_length, paths
        result.methods = tuple(subtotals.method_names)
        return result

    return solve(problem, controls, present)


def refuse_if_too_many(problem: Problem) -> None:
    """Refuse before counting where there are plainly too many. A later check catches the rest."""
    for piece in problem.pieces:
        longest = min(problem.longest, piece.longest, _LONGEST_FORESEEN)
        if piece.n_roots == 1 or piece.rules is not None:
            continue
        matrix, degrees = piece.matrix(), np.diff(piece.out.start).astype(np.float64)
        branching = _branching(matrix, degrees, piece.symmetric or not problem.directed)
        variety = _variety(piece.labels[piece.out.owners], piece.labels[piece.out.ends])
        rate = min(variety, branching, max(piece.longest - longest / 2, 1))
        for length in range(problem.min_length, longest + 1):
            if (
                rate**length / (1 if piece.extra_vertices else 2 * length)
                > _BEYOND_DOUBT * MOST_WORDS
            ):
                if _is_long_to_list(piece, length):
                    raise too_many_words(length)


def _is_long_to_list(piece: Piece, length: int) -> bool:
    """Hubs make a graph branch widely even where it has few cycles."""
    lister = METHODS["johnson"]
    make_ready(lister)
    steps = lister.seconds(piece, length, patience=0.002) / seconds_per_step()
    return steps > _STEPS_PER_LISTED * MOST_WORDS


def _branching(matrix: "sparse.csr_array[np.float64]", degrees: Array, undirected: bool) -> float:
    """The ways on from the end of a typical arc."""
    return float((matrix @ degrees).sum() / max(degrees.sum(), 1)) - undirected


def _variety(before: Array, after: Array) -> float:
    """In effect, how many labels can follow a given one."""

    def entropy(keys: Array) -> float:
        counts = np.unique(keys, return_counts=True)[1]
        return float(-(counts / counts.sum() * np.log(counts / counts.sum())).sum())

    return math.exp(entropy(before.astype(np.int64) << 32 | after) - entropy(before))
