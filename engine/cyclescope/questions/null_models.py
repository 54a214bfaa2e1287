"""The random graphs that a count is compared with. A model can be pickled, and drawn anywhere."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from ..basics.arrays import Array
from ..errors import CyclescopeError, listed, quoted
from ..graphs.graph import Graph
from ..methods.reciprocal_rewiring import ReciprocalRewiring, plan_reciprocal_rewiring
from ..methods.rewiring import Rewiring, is_only_graph, plan_rewiring
from ..problems.signs import sign_weightings, signed_part
from ..running.controls import Controls
from ..running.loading import KernelSet, load
from .posing import Posed
from .query import Query

MODELS = ("degrees", "signs", "reciprocity")


@dataclass(frozen=True, eq=False)
class NullModel(ABC):
    """The observed graph, with numbers for names, and how to draw others like it."""

    n_vertices: int
    tails: Array
    heads: Array
    directed: bool
    query: Query
    """What is asked of a sample."""
    is_fixed: bool
    """Whether every sample would be the graph itself."""
    note: str

    @property
    def seconds_to_draw(self) -> float:
        return 0.0

    @abstractmethod
    def draw(self, seed: int, stop: Array) -> Graph: ...

    def _graph(self, tails: Array, heads: Array, **columns: Array) -> Graph:
        names = range(self.n_vertices)
        return Graph(names, tails, heads, directed=self.directed, record_attributes=columns)


@dataclass(frozen=True, eq=False)
class _SameDegrees(NullModel):
    rewiring: Rewiring | ReciprocalRewiring

    @property
    def seconds_to_draw(self) -> float:
        return self.rewiring.seconds

    def draw(self, seed: int, stop: Array) -> Graph:
        loops = self.tails[self.tails == self.heads]
        return self._graph(*(np.append(ends, loops) for ends in self.rewiring.draw(seed, stop)))


@dataclass(frozen=True, eq=False)
class _ShuffledSigns(NullModel):
    """Shuffling keeps p + n, so a sample has only p - n to count: its signs, as weights."""

    signs: Array

    def draw(self, seed: int, stop: Array) -> Graph:
        signs = self.signs.copy()
        single = signs != 0  # A pair that has both signs keeps them.
        signs[single] = np.random.default_rng(seed).permutation(signs[single])
        return self._graph(self.tails, self.heads, sign=signs)


def check_model(model: str, sign: str | None, skip_unsigned: bool) -> None:
    if not isinstance(model, str) or model not in MODELS:
        raise CyclescopeError(f"There is no model {quoted(model)}. Choose from {listed(MODELS)}.")
    if model != "signs" and (sign is not None or skip_unsigned):
        raise CyclescopeError(
            f"The model '{model}' moves the edges, and has no signs. To keep the edges and shuffle "
            "their signs, use `model='signs'`."
        )


def null_model(graph: Graph, posed: Posed, model: str) -> NullModel:
    """It shuffles the signs of a query that has them, and otherwise rewires as `model` says."""
    query = posed.query
    if (sign := query.sign) is not None:
        graph = signed_part(graph, sign, skip_unsigned=True)
    shape = (graph.n_vertices, graph.tails, graph.heads, graph.directed)
    query = replace(query, where=posed.where, sign=None)
    if sign is not None:
        signs = sign_weightings(graph, sign)[1]
        is_fixed = not {1, -1} <= set(np.unique(signs).tolist())
        note = "No edges have opposite signs to exchange, so every sample is the graph itself."
        query = replace(query, weight="sign")
        return _ShuffledSigns(*shape, query, is_fixed, note * is_fixed, signs)
    if query.where.time is not None:
        raise CyclescopeError("Rewired graphs have no times, so `time` has no meaning in them.")
    rewiring: Rewiring | ReciprocalRewiring
    if _keeps_mutual_pairs(graph, model):
        rewiring = plan_reciprocal_rewiring(graph)
        is_fixed, kept = rewiring.is_fixed, "degrees and mutual pairs"
    else:
        rewiring, is_fixed, kept = plan_rewiring(graph), is_only_graph(graph), "degrees"
    note = ""
    if is_fixed:
        note = f"These {kept} allow only one graph, so every sample is the graph itself."
    elif rewiring.is_stiff:
        note = f"These {kept} let few edges move, so the samples may be too like the graph."
    return _SameDegrees(*shape, query, is_fixed, note, rewiring)


def _keeps_mutual_pairs(graph: Graph, model: str) -> bool:
    """In an undirected graph all pairs are mutual, so keeping the degrees is enough."""
    return model == "reciprocity" and graph.directed


def _rewire_a_toy() -> None:
    plan_rewiring(Graph(range(5), np.arange(4), np.arange(1, 5), directed=False))


def _rewire_a_directed_toy() -> None:
    plan_reciprocal_rewiring(Graph(range(5), np.arange(4), np.arange(1, 5), directed=True))


REWIRING = KernelSet("rewiring", _rewire_a_toy)
RECIPROCAL_REWIRING = KernelSet("reciprocal rewiring", _rewire_a_directed_toy)


def make_rewiring_ready(graph: Graph, model: str, controls: Controls) -> None:
    load(
        [RECIPROCAL_REWIRING if _keeps_mutual_pairs(graph, model) else REWIRING], controls.deadline
    )
