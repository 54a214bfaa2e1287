"""Cuts, filters and a threshold apart from their graph, to be put on another reading of it."""

from dataclasses import replace
from typing import Any, NamedTuple

import cyclescope as cs
from cyclescope.errors import counted, listed
from cyclescope.for_apps import EdgeFilter

from ..answers.conditions import absent_edges
from ..answers.wording import edge_name
from .instances import Instance, Opened

Edge = tuple[Any, Any]


class Narrowing(NamedTuple):
    threshold: float | None = None
    filters: tuple[EdgeFilter, ...] = ()
    cuts: tuple[Edge, ...] = ()
    cut_sizes: tuple[int, ...] = ()
    directed: bool | None = None  # Whether the cuts are arcs, if that is known.

    @classmethod
    def of(cls, instance: Instance) -> "Narrowing":
        own = (instance.threshold, instance.filters, instance.cuts, instance.cut_sizes)
        return cls(*own, instance.opened.graph.directed)

    def put_on(self, opened: Opened) -> tuple[Instance, list[str]]:
        """As much of it as this graph allows, and a sentence on each part that it does not."""
        instance, lost = self._cut(opened)
        for wanted in self.filters:
            narrower = replace(instance, filters=(*instance.filters, wanted))
            try:
                _ = narrower.kept
                instance = narrower
            except cs.CyclescopeError as error:
                lost.append(f"The filter “{wanted}” is off. {error}")
        if self.threshold is not None and opened.thinning_fault:
            lost.append(f"Thinning at {self.threshold:.12g} is off. {opened.thinning_fault}")
        return thinned(instance, self.threshold), lost

    def _cut(self, opened: Opened) -> tuple[Instance, list[str]]:
        """An undirected edge is cut in whichever directions it now runs. Each step stays one."""
        if not self.cuts:
            return Instance(opened, None), []
        graph = opened.graph
        is_split = graph.directed and self.directed is False
        pairs = [(source, target) for source, target in self.cuts]
        meant = {ends: (ends, ends[::-1]) if is_split else (ends,) for ends in pairs}
        absent = set(absent_edges(tuple(e for own in meant.values() for e in own), graph))
        cuts: dict[object, Edge] = {}
        sizes, start = [], 0
        for size in (*[1] * (len(self.cuts) - sum(self.cut_sizes)), *self.cut_sizes):
            n_before = len(cuts)
            for ends in (e for cut in pairs[start : start + size] for e in meant[cut]):
                if ends not in absent:
                    cuts.setdefault(ends if graph.directed else frozenset(ends), ends)
            sizes.append(len(cuts) - n_before)
            start += size
        instance = Instance(opened, None, (), tuple(cuts.values()), tuple(filter(None, sizes)))
        gone = [edge_name(e, graph.directed) for e in pairs if absent.issuperset(meant[e])]
        lost = f"This graph lacks {counted(len(gone), 'edge')} of the cut: {listed(gone)}."
        return instance, [lost] * bool(gone)


def thinned(instance: Instance, threshold: float | None) -> Instance:
    """A threshold that drops nothing is none, which keeps the isolated vertices."""
    levels = instance.opened.levels
    if threshold is None or not len(levels) or threshold <= levels[0]:
        return replace(instance, threshold=None)
    is_whole = isinstance(threshold, float) and threshold.is_integer()
    return replace(instance, threshold=int(threshold) if is_whole else threshold)
