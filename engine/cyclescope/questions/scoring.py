"""A score for routes: as costs for a search, where less is better, and exactly for the answer."""

import math
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..basics.numerals import quotient
from ..errors import CyclescopeError, listed, quoted
from ..graphs.attributes import record_numbers
from ..graphs.graph import with_records
from ..methods.general.choices import LEAST, MEAN, MOST, SUM
from ..methods.general.layout import Scores
from ..problems.exact import integer_weights, unscaled
from .linking import positive_numbers
from .posing import Posed
from .rows import link_of_record

SCORES = {"sum": SUM, "mean": MEAN, "product": SUM, "geomean": MEAN, "min": LEAST}
_COMBINED: dict[int, Any] = {SUM: np.sum, MEAN: np.mean, MOST: np.max, LEAST: np.min}


def check_score(by: str | None, score: object, largest: object) -> None:
    if not isinstance(score, str) or score not in SCORES:
        raise CyclescopeError(f"There is no score {quoted(score)}. There are: {listed(SCORES)}.")
    if by is None and score != "sum":
        raise CyclescopeError(f"The score {quoted(score)} needs `by`, an edge attribute.")
    if not isinstance(largest, bool | np.bool_):
        raise CyclescopeError(f"`largest` must be True or False, not {quoted(largest)}.")


class Scoring:
    """Of the records that one link stands for, the best counts."""

    def __init__(self, posed: Posed, by: str | None, score: str, largest: bool) -> None:
        graph, links = posed.graph, posed.links
        self._graph, self._by, self._score = graph, by, score
        if by is None:
            costs: Array = np.ones(len(graph.edge_of_record))
        elif score in ("product", "geomean"):
            costs = np.log(positive_numbers(graph, by, "Products are compared by logarithms"))
        elif score == "min":
            costs = 1.0 * np.unique(record_numbers(graph, by), return_inverse=True)[1]
        else:
            costs = record_numbers(graph, by).astype(np.float64)
        if largest:
            costs = costs.max(initial=0) * (score == "min") - costs
        of_record, of_links = link_of_record(posed), np.full(len(links.edges), np.inf)
        np.minimum.at(of_links, of_record, costs)
        best = np.flatnonzero(costs == of_links[of_record])
        self._record_of_link = np.zeros(len(of_links), np.int64)
        self._record_of_link[of_record[best]] = best
        of_edges = links.extremes(of_links)[:, 0].copy() if links.are_choices else of_links
        self.scores = Scores(
            MOST if score == "min" and largest else SCORES[score], of_links, of_edges
        )

    def costs(self, links: Array) -> Array:
        """For a row of links for each route."""
        return np.asarray(_COMBINED[self.scores.kind](self.scores.of_links[links], axis=1))

    def records(self, links: Array) -> Array:
        """The places of those that a route's score is made of."""
        return np.asarray(self._record_of_link[links])

    def exactly(self, routes: list[Array]) -> list[Any]:
        """From each route's links. Floats count as the decimals that they print as."""
        if self._by is None or not routes:
            return [len(links) for links in routes]
        used = with_records(self._graph, self.records(np.concatenate(routes)), [])
        values, scale = integer_weights(used, self._by)
        stops = np.cumsum([len(links) for links in routes])
        return [self._combined(own.tolist(), scale) for own in np.split(values, stops[:-1])]

    def _combined(self, values: list[int], scale: int) -> Any:
        if self._score == "product":
            return unscaled(math.prod(values), scale, len(values))
        if self._score == "geomean":
            logs = (math.log(quotient(value, scale)) for value in values)
            return math.exp(math.fsum(logs) / len(values))
        if self._score == "mean":
            return quotient(sum(values), scale * len(values)) if sum(values) else 0.0
        return unscaled(sum(values) if self._score == "sum" else min(values), scale, 1)
