"""The immutable graph that every question is asked of."""

import copy
from collections.abc import Collection, Hashable, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.arrays import Array, distinct, frozen, object_array
from ..doubts import Doubt
from ..errors import CyclescopeError, counted, listed, near_names, quoted
from .export import to_networkx

if TYPE_CHECKING:
    import networkx as nx


class Graph:
    """Named vertices, and the edges between them.

    Get one from `read_graph`, `as_graph` or `sample_graph`. A *record* is an edge as it was given.
    Parallel records merge into one *edge*, and stay behind it with their attributes.
    """

    def __init__(
        self,
        names: Collection[Hashable],
        record_tails: Array,
        record_heads: Array,
        *,
        directed: bool,
        record_attributes: Mapping[str, Array] | None = None,
        vertex_attributes: Mapping[str, Array] | None = None,
        notes: Iterable[str] = (),
        doubts: Iterable[Doubt] = (),
        record_numbers: Array | None = None,
    ) -> None:
        self._names = frozen(object_array(names))
        self._directed, self._record_numbers = bool(directed), record_numbers
        self._doubts = tuple(doubts)
        self._notes = _with_doubts(notes, self._doubts)
        self._record_attributes = {k: frozen(v) for k, v in (record_attributes or {}).items()}
        self._vertex_attributes = {k: frozen(v) for k, v in (vertex_attributes or {}).items()}
        tails, heads = np.asarray(record_tails), np.asarray(record_heads)
        if not directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        base = max(len(names), 1)
        pairs, edge_of_record = distinct(tails.astype(np.int64) * base + heads.astype(np.int64))
        self._tails = frozen((pairs // base).astype(np.int32))
        self._heads = frozen((pairs % base).astype(np.int32))
        self._edge_of_record = frozen(edge_of_record)

    @property
    def n_vertices(self) -> int:
        return len(self._names)

    @property
    def n_edges(self) -> int:
        """Distinct pairs, loops included."""
        return len(self._tails)

    @property
    def directed(self) -> bool:
        return self._directed

    @property
    def notes(self) -> tuple[str, ...]:
        """How the graph was read: format, columns, direction, and what was merged or skipped."""
        return self._notes

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What the reading presumed. As text, each names the option that settles it."""
        return self._doubts

    @property
    def names(self) -> Array:
        """The name of each vertex. Other arrays refer to a vertex by its place here."""
        return self._names

    @property
    def tails(self) -> Array:
        """The first end of each edge."""
        return self._tails

    @property
    def heads(self) -> Array:
        """The second end of each edge."""
        return self._heads

    @property
    def edge_of_record(self) -> Array:
        return self._edge_of_record

    @property
    def record_attributes(self) -> Mapping[str, Array]:
        return MappingProxyType(self._record_attributes)

    @property
    def vertex_attributes(self) -> Mapping[str, Array]:
        return MappingProxyType(self._vertex_attributes)

    @cached_property
    def degrees(self) -> Array:
        """The edges at each vertex, in and out, without loops."""
        proper = self._tails != self._heads
        ends = (self._tails[proper], self._heads[proper])
        return frozen(np.add(*(np.bincount(end, minlength=self.n_vertices) for end in ends)))

    def index(self, name: Hashable) -> int:
        """The place of a vertex. Its name as text will do: 7 finds '7' where there is no 7.

        Parameters
        ----------
        name : hashable
            The vertex. An unknown one gives a `CyclescopeError`.

        Returns
        -------
        int
            Its place in `names`, from 0.

        Examples
        --------
        >>> import cyclescope as cs
        >>> cs.as_graph([("5", "7")]).index(7)
        1
        """
        if (place := find_vertices(self, [name])[0]) >= 0:
            return place
        near = near_names(name, self._names)
        hint = f"Did you mean {listed(near)}?" if near else f"Some are {listed(self._names[:5])}."
        hint = hint if self.n_vertices else "The graph is empty."
        raise CyclescopeError(f"There is no vertex {quoted(name)}. {hint}")

    def annotated(
        self,
        notes: Iterable[str],
        vertex_attributes: Mapping[str, Array],
        doubts: Iterable[Doubt] | None = None,
    ) -> "Graph":
        """The same edges, with these notes and vertex attributes, and these doubts if given."""
        graph = copy.copy(self)
        graph._doubts = self._doubts if doubts is None else tuple(doubts)
        graph._notes = _with_doubts(notes, graph._doubts)
        graph._vertex_attributes = {k: frozen(v) for k, v in vertex_attributes.items()}
        return graph

    def to_networkx(self) -> "nx.Graph[Any]":
        """A simple networkx graph. Parallel weights add; other attributes are the last record's.

        An edge with records of opposite signs also has each sign's attributes, as `weight[0]` and
        `weight[1]`, and `as_graph` takes them apart again.

        Returns
        -------
        networkx.Graph or networkx.DiGraph
            A new graph, directed if this one is.

        Examples
        --------
        >>> import cyclescope as cs
        >>> list(cs.as_graph([("a", "b"), ("b", "c")]).to_networkx().edges)
        [('a', 'b'), ('b', 'c')]
        """
        return to_networkx(self)

    def __repr__(self) -> str:
        kind = "directed" if self._directed else "undirected"
        vertices = counted(self.n_vertices, "vertex", "vertices")
        return f"<Graph: {vertices}, {counted(self.n_edges, 'edge')}, {kind}>"

    @cached_property
    def _keys(self) -> Array:
        """The edges as rising numbers, and then one that is no edge."""
        return np.append(self._tails.astype(np.int64) * self.n_vertices + self._heads, -1)

    @cached_property
    def _index_of_name(self) -> dict[Hashable, int]:
        return dict(zip(self._names.tolist(), range(self.n_vertices), strict=True))


def find_vertices(graph: Graph, names: Iterable[Hashable]) -> list[int]:
    """As `Graph.index` for each, but -1 for a name that is not there."""
    by_text: dict[str, int] = {}

    def find(name: Hashable) -> int:
        with suppress(KeyError, TypeError):
            return graph._index_of_name[name]
        for place, other in enumerate(() if by_text else map(str, graph.names)):
            by_text[other] = -1 if other in by_text else place
        return by_text.get(str(name), -1)

    return list(map(find, names))


def numbers_in_input(graph: Graph) -> Array:
    """Each record's number from 0 as it was given, whatever has been left out since."""
    numbers = graph._record_numbers
    return np.arange(len(graph.edge_of_record)) if numbers is None else numbers


def edges_between(graph: Graph, tails: Array, heads: Array) -> Array:
    """The place of the edge from each tail to its head, or -1 where there is none."""
    if not graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    wanted = np.asarray(tails, np.int64) * graph.n_vertices + heads
    places = np.searchsorted(graph._keys[:-1], wanted)
    return np.where(graph._keys[places] == wanted, places, -1)


def with_records(
    graph: Graph, records: Array, notes: Iterable[str], drop_bare_vertices: bool = False
) -> Graph:
    """The graph of the marked records, with their attributes."""
    records = np.flatnonzero(records) if records.dtype == bool else records
    edges, is_used = graph.edge_of_record[records], np.zeros(graph.n_edges, bool)
    is_used[edges] = True
    tails, heads = graph.tails[is_used], graph.heads[is_used]
    vertices = np.full(graph.n_vertices, not drop_bare_vertices)
    vertices[tails] = vertices[heads] = True
    place = np.cumsum(vertices, dtype=np.int32) - 1
    part = Graph(  # From the edges, which are in order already, and not from the records.
        graph.names[vertices],
        place[tails],
        place[heads],
        directed=graph.directed,
        record_attributes={k: column[records] for k, column in graph.record_attributes.items()},
        vertex_attributes={k: column[vertices] for k, column in graph.vertex_attributes.items()},
        notes=(*graph.notes, *notes),
        doubts=graph.doubts,
        record_numbers=numbers_in_input(graph)[records],
    )
    part._edge_of_record = frozen((np.cumsum(is_used, dtype=np.int32) - 1)[edges])
    return part


def with_columns(graph: Graph, record_attributes: Mapping[str, Array]) -> Graph:
    """The same records, with these attributes in place of their own."""
    graph = copy.copy(graph)
    graph._record_attributes = {k: frozen(v) for k, v in record_attributes.items()}
    return graph


def _with_doubts(notes: Iterable[str], doubts: Iterable[Doubt]) -> tuple[str, ...]:
    written = tuple(notes)
    return (*written, *(text for text in map(str, doubts) if text not in written))
