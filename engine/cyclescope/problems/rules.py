"""The conditions that could not be reduced, as the general search takes them.

All go by the graph's own numbers for vertices and edges, so the pieces of a problem share them.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array

Range = tuple[float, float]
WANTED_SIGN, SPLIT_SIGN = 1, 2  # Bits of `Links.signs`.


def _absent() -> Array:
    return np.zeros(0)


def _no_time() -> Array:
    return np.zeros(1, np.int32)


class Quota(NamedTuple):
    """A route must use at least so many of the marked vertices and edges. Marks may be -1."""

    least: int
    vertices: Array | None = None
    edges: Array | None = None


@dataclass(frozen=True, eq=False)
class Links:
    """What a route chooses one of on each edge: its records, or its signs, or just the edge.

    They are sorted by edge, and then by time. A column that no condition reads is empty.
    """

    edges: Array
    n_edges: int
    weightings: tuple[Array | None, ...]
    times: Array  # Ranks, from 0.
    of_record: Array = field(default_factory=_absent)
    """Each record's link. It is empty where the links are just the edges."""
    until: Array = field(default_factory=_no_time)
    """For each time, the last that is within the window."""
    gap_until: Array = field(default_factory=_no_time)
    is_ordered: bool = False
    ties: bool = False
    distinct: bool = False
    signs: Array = field(default_factory=_absent)  # A bit is set for a negative one.
    wants_negative: bool | None = None
    steps: Array = field(default_factory=_absent)
    step: Range = (0.0, np.inf)
    spreads: Array = field(default_factory=_absent)
    spread: float = np.inf
    totals: Array = field(default_factory=_absent)
    total: Range = (-np.inf, np.inf)
    products: Array = field(default_factory=_absent)
    product: Range = (-np.inf, np.inf)

    @property
    def are_choices(self) -> bool:
        return len(self.of_record) > 0

    @cached_property
    def start(self) -> Array:
        """Edge e's links are those from start[e] up to start[e + 1]."""
        return np.append(0, np.cumsum(np.bincount(self.edges, minlength=self.n_edges)))

    def extremes(self, values: Array) -> Array:
        """The least and the greatest on each edge, as two columns."""
        if not len(values):
            return np.zeros((0, 2))
        ends = (extreme.reduceat(values, self.start[:-1]) for extreme in (np.minimum, np.maximum))
        return np.column_stack(list(ends))

    def alone(self, edges: Array) -> Array:
        """The links on the marked edges that meet the conditions as routes by themselves."""
        links = np.flatnonzero(edges[self.edges])
        for values, (low, high) in ((self.totals, self.total), (self.products, self.product)):
            if len(values):
                links = links[(values[links] >= low) & (values[links] <= high)]
        signs = self.signs[links] if len(self.signs) else np.zeros(len(links), np.int8)
        if self.wants_negative is not None:
            is_wanted = signs & WANTED_SIGN == self.wants_negative
            links, signs = links[is_wanted], signs[is_wanted]
        if self.distinct:
            links = links[np.unique(4 * self.edges[links].astype(np.int64) + signs, True)[1]]
        return links


@dataclass(frozen=True, eq=False)
class Rules:
    links: Links
    merges_directions: bool
    """Whether a route and its reverse are the same."""
    chordless: bool = False
    quotas: tuple[Quota, ...] = ()
    targets: Array | None = None
    """For paths, a mark on each vertex at which one may end."""

    @property
    def one_way(self) -> bool:
        """Whether it is enough to search each route in one of its directions."""
        return self.merges_directions and not self.links.is_ordered
