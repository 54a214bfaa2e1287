"""Exact counts, split by the labels along the way. The keywords are those of `counting`."""

import math
from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any, Unpack

import numpy as np
import pandas as pd
from scipy import sparse

from ..basics.arrays import Array
from ..graphs.attributes import vertex_labels
from ..graphs.conversion import as_graph
from ..graphs.graph import Graph
from ..kernels.machine import seconds_per_step
from ..kernels.tally import BY_WORD
from ..methods import METHODS
from ..methods.roots.task import MOST_WORDS, too_many_words
from ..problems.pieces import Piece
from ..problems.problem import Problem
from ..running.controls import Controls, Options, takes_options
from ..running.runner import Subtotals, solve
from ..running.warmup import make_ready
from .posing import cycle_problem, directions_merged, path_problem, short_cycles
from .results import exact_column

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
def count_labelled_cycles(
    graph: object,
    max_length: int | None,
    label: str = "label",
    *,
    oriented: bool = False,
    **options: Unpack[Options],
) -> LabelCounts:
    """Count cycles by the sequence of a vertex attribute along them.

    A sequence is keyed by its least rotation, and least direction where direction does not count.

    >>> from cyclescope import sample_graph
    >>> count_labelled_cycles(sample_graph("caffeine"), 5)
    {('C', 'C', 'N', 'C', 'N'): 1}
    """
    graph, controls = as_graph(graph), Controls(**options)
    problem, codes, labels = labelled_problem(cycle_problem(graph, max_length), graph, label)
    merged = directions_merged(graph, oriented)
    short = Counter(
        tuple(sorted(pair[:length]))
        for length, (tails, heads, _) in short_cycles(graph, None, oriented).items()
        for pair in zip(codes[tails].tolist(), codes[heads].tolist(), strict=True)
        if length <= problem.max_length
    )

    def key(word: Word) -> Word:
        return min(_least_rotation(way) for way in (word, word[::-1])[:merged])

    return _count_words(problem, controls, labels, key, merged, short)


@takes_options
def count_labelled_paths(
    graph: object,
    max_length: int | None,
    label: str = "label",
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    oriented: bool = False,
    **options: Unpack[Options],
) -> LabelCounts:
    """Count paths by the sequence of a vertex attribute along them, from source to target.

    With neither end given, an undirected path is keyed by its lesser direction, unless `oriented`.
    """
    graph, controls = as_graph(graph), Controls(**options)
    paths = path_problem(graph, max_length, source, target)
    problem, _, labels = labelled_problem(paths, graph, label)
    merged = directions_merged(graph, oriented or source is not None or target is not None)

    def key(word: Word) -> Word:
        if source is None and target is not None:
            return word[::-1]
        return min((word, word[::-1])[:merged])

    return _count_words(problem, controls, labels, key, merged, Counter())


def labelled_problem(plain: Problem, graph: Graph, label: str) -> tuple[Problem, Array, list[Any]]:
    """The problem split by words, with each vertex's code and the labels that codes stand for."""
    codes, labels = vertex_labels(graph, label)
    problem = plain.tallied(BY_WORD, codes)
    _refuse_if_too_many(problem)
    return problem, codes, labels


def _least_rotation(word: Word) -> Word:
    least = min(word)
    return min(word[i:] + word[:i] for i, code in enumerate(word) if code == least)


def _count_words(
    problem: Problem,
    controls: Controls,
    labels: list[Any],
    key: Callable[[Word], Word],
    merged: int,
    short: Counter[Word],
) -> LabelCounts:
    totals: Counter[Word] = Counter({word: n * merged for word, n in short.items()})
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
        words = [word for word in totals if len(word) - problem.paths <= subtotals.finished]
        words.sort(key=lambda word: (len(word), -totals[word], word))
        result = LabelCounts({tuple(labels[c] for c in w): totals[w] // merged for w in words})
        result.complete, result.paths = subtotals.finished >= problem.max_length, problem.paths
        result.methods = tuple(sorted({m for spent in subtotals.methods.values() for m in spent}))
        return result

    return solve(problem, controls, present)


def _refuse_if_too_many(problem: Problem) -> None:
    """Refuse before counting where there are plainly too many. A later check catches the rest."""
    for piece in problem.pieces:
        longest = min(problem.longest, piece.longest, _LONGEST_FORESEEN)
        if piece.n_roots == 1:
            continue
        matrix, degrees = piece.matrix(), np.diff(piece.out.start).astype(np.float64)
        branching = _branching(matrix, degrees, piece.symmetric or not problem.directed)
        variety = _variety(piece.labels[piece.out.owners], piece.labels[piece.out.ends])
        rate = min(variety, branching, max(piece.longest - longest / 2, 1))
        for length in range(problem.min_length, longest + 1):
            if rate**length / (1 if problem.paths else 2 * length) > _BEYOND_DOUBT * MOST_WORDS:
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
