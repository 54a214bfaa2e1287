"""The random graphs that a count is compared with. A model can be pickled, and drawn anywhere."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Array
from ..errors import CyclescopeError, listed, quoted
from ..graphs.graph import Graph
from ..methods.rewiring import Rewiring, is_only_graph, plan_rewiring
from ..problems.problem import Problem
from ..problems.signs import signed_part
from ..problems.splitting import UNWEIGHTED, Weightings
from ..running.controls import Controls
from ..running.loading import KernelSet, load
from .posing import cycle_problem, sign_weightings

MODELS = ("degrees", "signs")


@dataclass(frozen=True, eq=False)
class NullModel(ABC):
    """The observed graph, with numbers for names, and how to draw others like it."""

    n_vertices: int
    tails: Array
    heads: Array
    directed: bool
    weightings: Weightings
    is_fixed: bool
    """Whether every sample would be the graph itself."""
    note: str

    @property
    def seconds_to_draw(self) -> float:
        return 0.0

    def graph(self) -> Graph:
        return self._graph(self.tails, self.heads)

    @abstractmethod
    def draw(self, seed: int, stop: Array) -> tuple[Graph, Weightings]:
        """A sample, with the one weighting whose sums can differ from the graph's."""

    def sample_problem(self, max_length: int) -> Problem:
        graph, weightings = self.draw(0, np.zeros(1, np.int64))
        return cycle_problem(graph, max_length, None, weightings)

    def _graph(self, tails: Array, heads: Array) -> Graph:
        return Graph(range(self.n_vertices), tails, heads, directed=self.directed)


@dataclass(frozen=True, eq=False)
class _SameDegrees(NullModel):
    rewiring: Rewiring

    @property
    def seconds_to_draw(self) -> float:
        return self.rewiring.seconds

    def draw(self, seed: int, stop: Array) -> tuple[Graph, Weightings]:
        # Rewiring numbers the vertices afresh, but no count can tell where a loop is.
        loops = self.tails[self.tails == self.heads]
        tails, heads = (np.append(ends, loops) for ends in self.rewiring.draw(seed, stop))
        return self._graph(tails, heads), UNWEIGHTED


@dataclass(frozen=True, eq=False)
class _ShuffledSigns(NullModel):
    def draw(self, seed: int, stop: Array) -> tuple[Graph, Weightings]:
        signs = np.array(self.weightings[1])
        single = signs != 0  # A pair that has both signs keeps them.
        signs[single] = np.random.default_rng(seed).permutation(signs[single])
        return self.graph(), (signs,)


def check_model(model: str, sign: str | None, skip_unsigned: bool) -> None:
    if not isinstance(model, str) or model not in MODELS:
        raise CyclescopeError(f"There is no model {quoted(model)}. Choose from {listed(MODELS)}.")
    if model == "degrees" and (sign is not None or skip_unsigned):
        raise CyclescopeError(
            "The model 'degrees' moves the edges, and has no signs. To keep the edges and shuffle "
            "their signs, use model='signs'."
        )


def null_model(
    graph: Graph, model: str, sign: str | None, skip_unsigned: bool, oriented: bool
) -> NullModel:
    if model == "signs":
        sign = "weight" if sign is None else sign
        graph = signed_part(graph, sign, skip_unsigned, oriented)
    shape = (graph.n_vertices, graph.tails, graph.heads, graph.directed)
    if sign is not None:
        weightings = sign_weightings(graph, sign)[0]
        is_fixed = not {1, -1} <= set(np.unique(np.asarray(weightings[1])).tolist())
        note = "No edges have opposite signs to exchange, so every sample is the graph itself."
        return _ShuffledSigns(*shape, weightings, is_fixed, note * is_fixed)
    rewiring, is_fixed, note = plan_rewiring(graph), is_only_graph(graph), ""
    if is_fixed:
        note = "These degrees allow only one graph, so every sample is the graph itself."
    elif rewiring.is_stiff:
        note = "These degrees let few edges move, so the samples may be too like the graph."
    return _SameDegrees(*shape, UNWEIGHTED, is_fixed, note, rewiring)


def _rewire_a_toy() -> None:
    plan_rewiring(Graph(range(5), np.arange(4), np.arange(1, 5), directed=False))


REWIRING = KernelSet("rewiring", _rewire_a_toy)


def make_rewiring_ready(controls: Controls) -> None:
    load([REWIRING], controls.check)
