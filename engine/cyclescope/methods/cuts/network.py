"""A graph whose edges or vertices may be cut, each at a cost."""

from collections.abc import Callable
from graphlib import TopologicalSorter
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...basics.arrays import Array, distinct
from ...kernels.blocks import group_by
from ...problems.splitting import cyclic_edges

SPARED, FORCED = -1, -2  # The fates of items that a reduction settles.
_SMALL, _EDGES_PER_BATCH = 60, 2000

Ready = Callable[[Any, int], Any]
"""Given a kernel and the steps that a call will take, it gives the function to call."""


class Network(NamedTuple):
    n_vertices: int
    tails: Array
    heads: Array
    directed: bool
    cuts_vertices: bool
    costs: Array  # By item. Infinite for one that must stay.

    def matrix(self, values: Array) -> "sparse.csr_array[np.float64]":
        return sparse.csr_array((values, (self.tails, self.heads)), (self.n_vertices,) * 2)

    def edges_left(self, cut: Array) -> Array:
        return ~(cut[self.tails] | cut[self.heads]) if self.cuts_vertices else ~cut

    def on_cycles(self, edges: Array | None = None) -> Array:
        """Marks on the edges that lie on a cycle, or on one of the marked edges alone."""
        marks = np.ones(len(self.tails), bool) if edges is None else edges.copy()
        ends = self.tails[marks], self.heads[marks]
        marks[marks] = cyclic_edges(*ends, self.n_vertices, self.directed)
        return marks

    def in_order(self, arcs: Array, vertices: Array) -> Array:
        """All the vertices, moved so that the marked arcs, which hold no cycle, run forwards."""
        sorter = TopologicalSorter[int]({v: [] for v in vertices.tolist()})
        for tail, head in zip(self.tails[arcs].tolist(), self.heads[arcs].tolist(), strict=True):
            sorter.add(head, tail)
        return np.array(list(sorter.static_order()))

    def only(self, edges: Array) -> "tuple[Network, Array]":
        """These edges, with the number here of each of its items."""
        vertices, ends = np.unique([self.tails[edges], self.heads[edges]], return_inverse=True)
        tails, heads = ends.reshape(2, -1)
        items = vertices if self.cuts_vertices else edges
        changes = {"n_vertices": len(vertices), "costs": self.costs[items]}
        return self._replace(tails=tails, heads=heads, **changes), items

    def parts(self) -> "list[tuple[Network, Array]]":
        """Those that hold cycles and share no item, each as `only` gives it."""
        edges = np.flatnonzero(self.on_cycles())
        if not len(edges):
            return []
        cyclic = self.only(edges)[0]
        n, labels = csgraph.connected_components(cyclic.matrix(np.ones(len(edges))), False)
        sizes = np.bincount(labels[cyclic.tails])
        # Small ones go in batches, which spares each the solver's overhead.
        batches = n + np.cumsum(sizes * (sizes <= _SMALL)) // _EDGES_PER_BATCH
        kinds, labels = distinct(np.where(sizes <= _SMALL, batches, np.arange(n))[labels])
        start, order = group_by(labels[cyclic.tails], len(kinds))
        return [self.only(own) for own in np.split(edges[order], start[1:-1])]
