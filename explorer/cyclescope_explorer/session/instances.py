"""An opened graph, and the instance of it that cuts, filters and a threshold leave."""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import (
    MULTIPLICITY,
    Doubt,
    EdgeFilter,
    Findings,
    filtered,
    record_signs,
    strengths,
    without_edges,
)

from ..answers.exports import graph_settings
from ..answers.filters import filter_call, filter_settings
from ..answers.wording import edge_name, graph_summary
from ..plots.scene import Scene, scene_of
from .directions import AsArcs
from .jobs import Job
from .shared_cache import FOR_GOOD, WHILE_A_CLASS_ARRIVES, Value
from .sources import Source

_LABELS = ("label", "element", "club", "group", "type")
_NOT_LABELS = ("x", "y", "z", "id")
_MOST_KEPT = 100_000  # Vertices and edges, in a graph that stays open for later visitors.
_SAMPLED, _MOST_SIGN_WORDS = 1_000, 12  # A column of more words holds names or remarks.


@dataclass(frozen=True, eq=False)
class Opened:
    source: Source
    graph: cs.Graph
    scene: Scene
    strengths: np.ndarray
    levels: np.ndarray  # The distinct strengths. Empty where the graph cannot be thinned.
    thinning_fault: str
    usual_sign: str | None
    has_negative_edges: bool
    as_arcs: AsArcs | None = None

    @property
    def edge_attributes(self) -> list[str]:
        return list(dict.fromkeys([*self.graph.record_attributes, MULTIPLICITY]))

    @property
    def vertex_attributes(self) -> list[str]:
        """The likeliest labels first."""
        keys = self.graph.vertex_attributes
        return sorted(
            keys, key=lambda key: (key.lower() not in _LABELS, key.lower() in _NOT_LABELS)
        )

    def confirming(self, doubt: Doubt) -> "Opened":
        """The same graph without this doubt, from a source with the options that settle it."""
        graph, source = self.graph, self.source
        graph = graph.annotated(
            [doubt.cause if note == str(doubt) else note for note in graph.notes],
            graph.vertex_attributes,
            [other for other in graph.doubts if other != doubt],
        )
        source = source.with_options(**doubt.keep) if source.can_reread(doubt.keep) else source
        scene = replace(self.scene, graph=graph)
        as_arcs = self.as_arcs if source.options.directed is None else None
        return replace(self, source=source, graph=graph, scene=scene, as_arcs=as_arcs)


def open_graph(source: Source, findings: Findings, job: Job) -> Opened:
    def lasts(found: tuple[Opened, Findings]) -> float:
        graph = found[0].graph
        return FOR_GOOD if graph.n_vertices + graph.n_edges <= _MOST_KEPT else 0

    opened, found = job.shared_cache.get(
        source, "opened", lambda: (_opened(source, findings, job), findings), lasts, job.check
    )
    vars(findings).update(vars(found))
    return replace(opened, source=source)


def _opened(source: Source, findings: Findings, job: Job) -> Opened:
    job.stage = f"Reading {source.name}"
    start = time.perf_counter()
    graph = source.read(findings)
    as_arcs = AsArcs.if_quick(source, findings, time.perf_counter() - start)
    job.check()
    job.stage = f"Laying out {source.name}"
    try:
        strength, fault = strengths(graph), ""
    except cs.CyclescopeError as error:
        strength, fault = np.zeros(0), str(error)
    signed = next((key for key in graph.record_attributes if _has_both_signs(graph, key)), None)
    sign = signed or next(
        (k for k in graph.record_attributes if k.lower() in ("sign", "weight")), None
    )
    scene, levels = scene_of(graph), np.unique(strength)
    return Opened(source, graph, scene, strength, levels, fault, sign, signed is not None, as_arcs)


def _has_both_signs(graph: cs.Graph, attribute: str) -> bool:
    column = graph.record_attributes[attribute]
    if column.dtype == object and len(set(map(str, column[:_SAMPLED]))) > _MOST_SIGN_WORDS:
        return False
    signs = record_signs(graph, attribute)
    return bool((signs < 0).any() and 2 * np.count_nonzero(signs) > len(signs))


@dataclass(frozen=True)
class Instance:
    """Edges are cut first, then records are filtered, and what is left is thinned."""

    opened: Opened
    threshold: float | None
    filters: tuple[EdgeFilter, ...] = ()
    cuts: tuple[tuple[Any, Any], ...] = ()
    cut_sizes: tuple[int, ...] = field(default=(), compare=False)
    """How many edges went in each of the latest steps. Any earlier ones went singly."""

    @property
    def last_cut(self) -> tuple[tuple[Any, Any], ...]:
        return self.cuts[-(self.cut_sizes or (1,))[-1] :]

    @property
    def is_whole(self) -> bool:
        return self.threshold is None and not self.filters and not self.cuts

    def shared(
        self,
        what: Hashable,
        make: Callable[[], Value],
        job: Job,
        is_final: Callable[[Value], bool] = lambda _: False,
    ) -> Value:
        """From another visitor, if one has made it. What someone stopped is not passed on."""

        def lasts(value: Value) -> float:
            if job.cancel.is_set():
                return 0
            return FOR_GOOD if is_final(value) else WHILE_A_CLASS_ARRIVES

        key = (what, repr((self.threshold, self.filters, self.cuts)))
        return job.shared_cache.get(self.opened.source, key, make, lasts, job.check)

    @cached_property
    def unthinned(self) -> cs.Graph:
        return filtered(without_edges(self.opened.graph, self.cuts), self.filters)

    @cached_property
    def graph(self) -> cs.Graph:
        return self.unthinned if self.threshold is None else cs.thin(self.unthinned, self.threshold)

    def narrowed(self, other: cs.Graph) -> cs.Graph:
        """Another reading of the file, cut, filtered and thinned in the same way."""
        return replace(self, opened=replace(self.opened, graph=other)).graph

    @cached_property
    def kept(self) -> np.ndarray:
        """For each edge of the opened graph, whether it is left."""
        whole, part = self.opened.graph, self.unthinned
        is_strong = np.ones(part.n_edges, bool)
        if self.threshold is not None:
            strength = self.opened.strengths if part is whole else strengths(part)
            is_strong = strength >= self.threshold
        if part is whole:
            return is_strong
        keys = [g.tails.astype(np.int64) * whole.n_vertices + g.heads for g in (whole, part)]
        return np.isin(keys[0], keys[1][is_strong])

    @cached_property
    def summary(self) -> str:
        whole = self.opened.graph
        n_vertices, degrees = whole.n_vertices, whole.degrees
        if not self.is_whole:
            tails, heads = whole.tails[self.kept], whole.heads[self.kept]
            degrees = np.bincount(np.concatenate([tails, heads]), minlength=n_vertices)
            n_vertices = n_vertices if self.threshold is None else int(np.count_nonzero(degrees))
            degrees[tails[tails == heads]] -= 2
        return graph_summary(
            n_vertices, int(self.kept.sum()), whole.directed, int(degrees.max(initial=0))
        )

    @property
    def title(self) -> str:
        parts = [self.opened.source.name]
        parts += [f"with {counted(len(self.cuts), 'edge')} cut"] if self.cuts else []
        parts += [f"where {' and '.join(map(str, self.filters))}"] if self.filters else []
        parts += [] if self.threshold is None else [f"thinned at {self.threshold:.12g}"]
        return ", ".join(parts)

    @property
    def python(self) -> str:
        source = self.opened.source
        lines = [*filter(None, [source.imports]), "import cyclescope as cs"]
        steps = [source.python]
        if self.cuts:
            lines.append("from cyclescope.for_apps import without_edges")
            steps.append(f"without_edges(graph, {list(self.cuts)!r})")
        steps += map(filter_call, self.filters)
        steps += [] if self.threshold is None else [f"cs.thin(graph, {self.threshold!r})"]
        return "\n".join([*lines, "", *(f"graph = {step}" for step in steps)])

    @property
    def settings(self) -> dict[str, Any]:
        """For exports."""
        cuts = [edge_name(ends, self.graph.directed) for ends in self.cuts]
        source = self.opened.source
        own = graph_settings(source.name, self.graph, self.threshold)
        if chosen := {name: value for name, value in source.keywords.items() if name not in own}:
            own["read_with"] = chosen
        own |= filter_settings(self.filters)
        # In a CSV file, "cut" does not show where a name with spaces ends.
        return own | ({"cut": cuts, "cut_edges": list(map(list, self.cuts))} if cuts else {})
