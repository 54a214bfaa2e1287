"""From a run's subtotals back to the terms of the query that was posed."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..problems.exact import unscaled
from ..problems.signs import by_sign
from ..running.runner import Subtotals
from .posing import Posed
from .results import Counts


def finished_lengths(posed: Posed, subtotals: Subtotals) -> range:
    return range(1, min(subtotals.finished, posed.longest) + 1)


def totals_of(posed: Posed, subtotals: Subtotals, weighting: int = 0) -> dict[int, int]:
    searched = subtotals.totals(weighting).items()
    return posed.short_totals[weighting] | {n: own // posed.divisor for n, own in searched}


def signs_apart(posed: Posed, both: Any, balance: Any) -> tuple[Any, Any]:
    """The positive and the negative ones. A condition on the same signs keeps only one kind."""
    positive, negative = by_sign(both, balance)
    attribute, sign = posed.where.sign or (None, 0)
    if attribute != posed.query.sign:
        return positive, negative
    return positive * (sign > 0), negative * (sign < 0)


def negative_edge_share(posed: Posed) -> float:
    both, balance = (int(np.sum(np.asarray(own))) for own in posed.weightings)
    return float(by_sign(both, balance)[1] / max(both, 1))


def as_counts(posed: Posed, subtotals: Subtotals, totals: Mapping[int, int]) -> Counts:
    lengths = finished_lengths(posed, subtotals)
    scale = 1 if posed.query.weight is None else posed.weights[1]
    return Counts(
        {length: unscaled(totals.get(length, 0), scale, length) for length in lengths},
        complete=len(lengths) == posed.longest,
        method={n: max(spent, key=spent.__getitem__) for n, spent in subtotals.methods.items()},
        seconds=subtotals.seconds,
        work=subtotals.work,
    )
