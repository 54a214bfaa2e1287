"""Many small graphs, counted by vertex or by edge as the parts of one.

To pose a problem costs far more than a molecule's count, so a batch of graphs shares one.
"""

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array, object_array
from ..errors import ClusterError, CyclescopeError
from ..graphs.graph import Graph
from ..graphs.libraries import is_molecule, is_networkx, molecule_pairs, networkx_pairs
from ..preparing.conversion import as_graph
from ..problems.exact import unscaled
from ..problems.problem import Need
from ..running.controls import Controls
from ..running.deadline import Cancelled
from .breakdowns import breakdown
from .counting import count
from .posing import pose
from .query import Query

Members = Iterable[tuple[Hashable, Callable[[], Any]]]

# What names no vertex and reads no attribute.
_JOINABLE = {"chordless", "rings", "distinct", Need.BY_VERTEX, Need.BY_EDGE}
_MOST_CELLS = 1_000_000
_SECONDS_PER_BATCH = 0.25  # A cancel loses the batch that is being counted.
_GROWTH = 16
_GRAPHS_WORTH_KERNELS = 2000


class Tally(NamedTuple):
    """The rows of one graph. It has a single row if it failed, or if only totals were asked."""

    name: Hashable
    names: Sequence[Hashable]  # Each row's vertex, or its two ends in turn.
    cells: Array  # [row, length - 1]
    error: str | None = None


class _Bare(NamedTuple):
    """A graph without its attributes, and without the cost of a `Graph`."""

    name: Hashable
    vertices: Sequence[Hashable]
    ends: list[int]  # The places of each record's two ends in turn.
    directed: bool


def can_join(query: Query) -> bool:
    return query.needs <= _JOINABLE


def tallied_each(members: Members, query: Query, controls: Controls) -> Iterator[Tally]:
    """In the order of the members. It ends early if a count is cancelled."""
    with suppress(Cancelled):
        if can_join(query):
            yield from _in_batches(members, query, controls)
        else:
            yield from (_alone(name, read, query, controls) for name, read in members)


def _in_batches(members: Members, query: Query, controls: Controls) -> Iterator[Tally]:
    """Batches begin with one graph, and grow while they are quick."""
    batch: list[_Bare | Tally] = []
    most_graphs, n_rows, longest = 1.0, 0, 0
    for number, (name, read) in enumerate(members):
        controls.check()
        if number == _GRAPHS_WORTH_KERNELS:
            controls = replace(controls, compiles=True)
        member: _Bare | Tally
        try:
            member = _bare(name, read())
            size = max(len(member.vertices), len(member.ends) // 2)
            length = min(len(member.vertices), query.max_length or sys.maxsize)
        except CyclescopeError as error:
            member, size, length = _failed(name, error, query), 0, 0
        n_rows, longest = n_rows + size, max(longest, length)
        if batch and n_rows * longest > _MOST_CELLS:
            yield from _tallied(batch, query, controls)
            batch, n_rows, longest = [], size, length
        batch.append(member)
        if len(batch) >= most_graphs:
            start = controls.deadline.elapsed
            yield from _tallied(batch, query, controls)
            share = (controls.deadline.elapsed - start) / _SECONDS_PER_BATCH
            most_graphs = len(batch) / max(share, 1 / _GROWTH)
            batch, n_rows, longest = [], 0, 0
    yield from _tallied(batch, query, controls)


def _bare(name: Hashable, given: Any) -> _Bare:
    if is_networkx(given) and (found := networkx_pairs(given, sys.maxsize)):
        return _Bare(name, list(given), list(chain.from_iterable(found[0])), found[1])
    if is_molecule(given):
        ends = list(chain.from_iterable(molecule_pairs(given)))
        return _Bare(name, range(given.GetNumAtoms()), ends, False)
    graph = as_graph(given)
    records = np.array([graph.tails, graph.heads]).T[graph.edge_of_record]
    return _Bare(name, graph.names.tolist(), records.ravel().tolist(), graph.directed)


def _tallied(batch: list[_Bare | Tally], query: Query, controls: Controls) -> Iterator[Tally]:
    graphs = [own for own in batch if isinstance(own, _Bare)]
    by_direction = {
        directed: _of_one_direction([g for g in graphs if g.directed == directed], query, controls)
        for directed in (False, True)
    }
    for own in batch:
        yield own if isinstance(own, Tally) else next(by_direction[own.directed])


def _of_one_direction(graphs: list[_Bare], query: Query, controls: Controls) -> Iterator[Tally]:
    if len(graphs) > 1:
        try:
            yield from _together(graphs, query, controls)
            return
        except ClusterError:
            raise
        except CyclescopeError:
            pass  # One by one, the error falls on the graphs that cause it.
    for own in graphs:
        yield _alone(own.name, partial(_union, [own]), query, controls)


def _union(graphs: list[_Bare]) -> Graph:
    """The graphs side by side. Unless there is only one, the vertices are named by place."""
    starts = np.cumsum([0, *(len(own.vertices) for own in graphs[:-1])])
    ends = np.fromiter(chain.from_iterable(own.ends for own in graphs), np.int64)
    ends += np.repeat(starts, [len(own.ends) for own in graphs])
    names = range(starts[-1] + len(graphs[-1].vertices)) if len(graphs) > 1 else graphs[0].vertices
    return Graph(names, ends[::2], ends[1::2], directed=graphs[0].directed)


def _together(graphs: list[_Bare], query: Query, controls: Controls) -> list[Tally]:
    union, sizes = _union(graphs), [len(own.vertices) for own in graphs]
    longest = min(query.longest(max(sizes)), max(*sizes, 1))
    if tell := controls.progress:  # The result of the union would mean nothing to the caller.
        controls = replace(controls, progress=lambda news: tell(replace(news, result=None)))
    split = replace(query, max_length=longest, tally=query.tally or Need.BY_VERTEX)
    places, cells = _rows(union, split, controls)
    owners = np.repeat(np.arange(len(graphs)), sizes)[places[:, 0]]
    bounds = pairwise(np.searchsorted(owners, np.arange(len(graphs) + 1)).tolist())
    if query.tally is None:  # A cycle is counted at each of its vertices.
        lengths = np.arange(1, cells.shape[1] + 1)
        return [
            Tally(own.name, (), cells[start:end].sum(axis=0, keepdims=True) // lengths)
            for own, (start, end) in zip(graphs, bounds, strict=True)
        ]
    names = object_array(list(chain.from_iterable(own.vertices for own in graphs)))[places]
    return [
        Tally(own.name, names[start:end].ravel().tolist(), cells[start:end])
        for own, (start, end) in zip(graphs, bounds, strict=True)
    ]


def _alone(name: Hashable, read: Callable[[], Any], query: Query, controls: Controls) -> Tally:
    try:
        graph = as_graph(read())
        if query.tally is None:
            counts = count(graph, query, controls)
            if not counts.complete:
                raise Cancelled
            return Tally(name, (), object_array(list(counts.values()))[None])
        places, cells = _rows(graph, query, controls)
        if query.weight is not None and (scale := pose(graph, query).weights[1]) != 1:
            lengths = np.arange(1, cells.shape[1] + 1).astype(object)
            cells = np.frompyfunc(unscaled, 3, 1)(cells.astype(object), scale, lengths)
        return Tally(name, graph.names[places].ravel().tolist(), cells)
    except ClusterError:
        raise
    except CyclescopeError as error:
        return _failed(name, error, query)


def _failed(name: Hashable, error: CyclescopeError, query: Query) -> Tally:
    names = [None] * (2 if query.tally == Need.BY_EDGE else 1)
    return Tally(name, names, np.zeros((1, 0), np.int64), str(error))


def _rows(graph: Graph, query: Query, controls: Controls) -> tuple[Array, Array]:
    """Each row's vertex or two ends, and its counts up to the longest cycle."""
    controls.check()
    table = breakdown(controls, graph, query)
    if not table.attrs["complete"]:
        raise Cancelled
    cells = table.to_numpy()
    cells = cells[:, : np.flatnonzero(cells.any(axis=0)).max(initial=-1) + 1].copy()
    if query.tally == Need.BY_VERTEX:
        return np.arange(graph.n_vertices)[:, None], cells
    edges = np.argsort(np.unique(graph.edge_of_record, return_index=True)[1])
    return np.stack([graph.tails[edges], graph.heads[edges]], axis=1), cells[edges]
