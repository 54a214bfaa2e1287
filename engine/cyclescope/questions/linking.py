"""The records that conditions read, as the links of the general search."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..basics.arrays import Array, distinct, sum_by
from ..errors import CyclescopeError
from ..graphs.attributes import fault_of_record, record_numbers, record_signs
from ..graphs.graph import Graph, numbers_in_input
from ..graphs.times import ranked_times
from ..kernels.blocks import group_by
from ..problems.exact import integer_weights
from ..problems.rules import SPLIT_SIGN, WANTED_SIGN, Links, Range
from ..problems.splitting import Weightings
from .where import Where, chooses_records

_ROUNDING = 2e-14  # So that 0.8 · 1.25 is 1, as it is on paper.
_MOST_EXACT = 2**53


def edges_as_links(graph: Graph, weightings: Weightings) -> Links:
    edges = np.arange(graph.n_edges)
    return Links(edges, len(edges), weightings, np.zeros(len(edges), np.int32))


def chosen_links(graph: Graph, where: Where, weights: Array | None, split: str | None) -> Links:
    """A link for each record or, if the conditions read only signs, for each sign of an edge.

    `weights` go by record, and `split` is the attribute whose signs split the count.
    """
    n_records, edges = len(graph.edge_of_record), graph.edge_of_record
    signs, times, clock = (
        np.zeros(n_records, np.int8),
        np.zeros(n_records, np.int32),
        dict[str, Any](),
    )
    for bit, attribute in ((WANTED_SIGN, where.sign and where.sign[0]), (SPLIT_SIGN, split)):
        if attribute is not None:
            signs[record_signs(graph, attribute) < 0] |= bit
    if where.time is not None:
        times, until, gap_until = ranked_times(
            graph, where.time, window=where.window, gap=where.gap
        )
        clock = {"until": until, "gap_until": gap_until} if n_records else {}
    if chooses_records(where):
        records = group_by(times, n_records)[1]
        records = records[group_by(edges[records], graph.n_edges)[1]]
        of_record = np.empty(n_records, np.int32)
        of_record[records] = np.arange(n_records)
    else:
        keys, of_record = distinct(4 * edges.astype(np.int64) + signs)
        records = np.empty(len(keys), np.int64)
        records[of_record] = np.arange(n_records)
    weightings: Weightings = (
        None if weights is None else sum_by(of_record, weights, len(records)),
    )
    if split is not None:
        weightings = (None, np.where(signs[records] & SPLIT_SIGN, -1, 1))
    links = Links(
        edges[records],
        graph.n_edges,
        weightings,
        times[records],
        of_record,
        is_ordered=where.time is not None and where.ordered,
        ties=where.ties,
        distinct=where.distinct,
        signs=signs[records],
        wants_negative=where.sign and where.sign[1] < 0,
    )
    return replace(links, **clock, **_values(graph, where, records))


def _values(graph: Graph, where: Where, records: Array) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if where.step:
        found |= {
            "steps": positive_numbers(graph, where.step[0], "`step` compares ratios"),
            "step": _widened(*where.step[1:]),
        }
    if where.spread:
        found["spreads"] = positive_numbers(graph, where.spread[0], "`spread` compares ratios")
        found["spread"] = _widened(None, where.spread[1])[1]
    if where.total:
        found["totals"], found["total"] = _totals(graph, *where.total)
    if where.product:
        found["products"] = record_numbers(graph, where.product[0]).astype(np.float64)
        found["product"] = _widened(*where.product[1:])
    return {key: own[records] if isinstance(own, np.ndarray) else own for key, own in found.items()}


def positive_numbers(graph: Graph, attribute: str, reason: str) -> Array:
    values = record_numbers(graph, attribute).astype(np.float64)
    if not (values > 0).all():
        record = int(np.argmin(values > 0))
        raise CyclescopeError(
            f"{fault_of_record(graph, attribute, record, 'above 0')} That is record "
            f"{numbers_in_input(graph)[record]}, counted from 0. {reason}, so "
            "filter such records out."
        )
    return values


def _widened(least: Any, most: Any, scale: float = 0.0) -> Range:
    low, high = (
        -math.inf if least is None else float(least),
        math.inf if most is None else float(most),
    )
    room = [_ROUNDING * max(abs(end), scale) if math.isfinite(end) else 0.0 for end in (low, high)]
    return low - room[0], high + room[1]


def _totals(graph: Graph, attribute: str, least: Any, most: Any) -> tuple[Array, Range]:
    """As whole numbers wherever floats hold their sums exactly, so that 0.1 + 0.2 is 0.3."""
    values, scale = integer_weights(graph, attribute)
    if int(np.abs(values).max(initial=0)) * graph.n_vertices >= _MOST_EXACT:
        values = record_numbers(graph, attribute).astype(np.float64)
        return values, _widened(least, most, float(np.abs(values).max()))
    low, high = (
        float(rounded(Fraction(str(end)) * scale)) if abs(loose) < _MOST_EXACT else loose
        for end, loose, rounded in zip(
            (least, most), _widened(least, most), (math.ceil, math.floor), strict=True
        )
    )
    return values.astype(np.float64), (low, high)
