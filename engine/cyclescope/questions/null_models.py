"""The random graphs that a count is compared with. A model can be pickled, and drawn anywhere."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from ..basics.arrays import Array
from ..doubts import Doubt
from ..errors import CyclescopeError, listed, quoted
from ..graphs.attributes import record_column, record_signs
from ..graphs.graph import Graph
from ..methods.reciprocal_rewiring import ReciprocalRewiring, plan_reciprocal_rewiring
from ..methods.rewiring import Rewiring, is_only_graph, plan_rewiring
from ..problems.signs import sign_weightings, signed_part
from ..running.controls import Controls
from ..running.loading import KernelSet, load
from .posing import Posed
from .query import Query
from .where import chooses_records

MODELS = ("degrees", "signs", "reciprocity")
_READ_FROM_RECORDS = {
    "time": "times",
    "sign": "signs",
    **dict.fromkeys(["spread", "total", "product"], "values on their edges"),
}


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
        return self._graph(self.tails, self.heads, sign=self._shuffled(seed))

    def _shuffled(self, seed: int) -> Array:
        signs = self.signs.copy()
        single = signs != 0  # A pair that has both signs keeps them.
        signs[single] = np.random.default_rng(seed).permutation(signs[single])
        return signs


@dataclass(frozen=True, eq=False)
class _ShuffledRecords(_ShuffledSigns):
    """For conditions that read the records. With a choice of them, `signs` has one for each."""

    edge_of_record: Array
    columns: dict[str, Array]
    doubts: tuple[Doubt, ...]  # So that a sample does not warn of them again.

    def draw(self, seed: int, stop: Array) -> Graph:
        signs, edges, title = self._shuffled(seed), self.edge_of_record, str(self.query.sign)
        if not chooses_records(self.query.where):
            signs = np.where(signs[edges], signs[edges], self.columns[title])
        return Graph(
            range(self.n_vertices),
            self.tails[edges],
            self.heads[edges],
            directed=self.directed,
            record_attributes=self.columns | {title: signs},
            doubts=self.doubts,
        )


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
    query = replace(posed.query, where=posed.where)
    return _rewired(graph, query, model) if query.sign is None else _shuffled(graph, query)


def _shape(graph: Graph) -> tuple[int, Array, Array, bool]:
    return graph.n_vertices, graph.tails, graph.heads, graph.directed


def _shuffled(graph: Graph, query: Query) -> NullModel:
    where, sign = query.where, str(query.sign)
    if where.sign is not None and record_column(graph, where.sign[0]) is record_column(graph, sign):
        raise CyclescopeError(
            f"The model 'signs' shuffles {quoted(sign)} and compares the negative cycles, so a "
            "condition on those same signs has no meaning. Leave it out."
        )
    graph = signed_part(graph, sign, skip_unsigned=True)
    by_record = chooses_records(where)
    signs = record_signs(graph, sign) if by_record else sign_weightings(graph, sign)[1]
    is_fixed = not {1, -1} <= set(np.unique(signs).tolist())
    note = "No edges have opposite signs to exchange, so every sample is the graph itself."
    verdict = (is_fixed, note * is_fixed)
    if not (by_record or where.sign or where.distinct):
        query = replace(query, sign=None, weight="sign")
        return _ShuffledSigns(*_shape(graph), query, *verdict, signs)
    # A column of their own, since a condition may read the amounts whose signs these are.
    title = max(graph.record_attributes, key=len, default="") + " shuffled"
    columns = {**graph.record_attributes, title: record_signs(graph, sign)}
    query = replace(query, sign=title)
    return _ShuffledRecords(
        *_shape(graph), query, *verdict, signs, graph.edge_of_record, columns, graph.doubts
    )


def _rewired(graph: Graph, query: Query, model: str) -> NullModel:
    for name, what in _READ_FROM_RECORDS.items():
        if getattr(query.where, name) is not None:
            condition = "a condition on the sign" if name == "sign" else f"`{name}`"
            raise CyclescopeError(
                f"Rewired graphs have no {what}, so {condition} has no meaning in them. "
                "`model='signs'` keeps the edges, and shuffles their signs."
            )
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
    return _SameDegrees(*_shape(graph), query, is_fixed, note, rewiring)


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
