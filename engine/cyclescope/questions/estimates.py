"""Estimated answers, and the intervals around them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..basics.arrays import Array
from ..errors import CyclescopeError
from ..methods.sampling import ALL, BALANCE, HITS
from .results import ByLength, html_table, independent_share

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Estimate:
    """A value with its 95% interval."""

    value: float
    low: float
    high: float
    hits: int = 0
    """The sampled cycles behind it. With none, the interval says nothing."""
    exact: bool = False
    """Whether it is known without sampling, as at lengths 1 and 2."""

    @classmethod
    def known(cls, value: float) -> "Estimate":
        return cls(value, value, value, exact=True)

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2

    @property
    def remark(self) -> str:
        return "exact" if self.exact else "estimated" if self.hits else "no sample closed a cycle"

    def __repr__(self) -> str:
        if self.exact or not self.hits:
            return f"<{self.value:g}, exact>" if self.exact else f"<unknown: {self.remark}>"
        return f"<about {self.value:.4g}, from {self.low:.4g} to {self.high:.4g}>"


class Estimates(ByLength[Estimate]):
    """An `Estimate` of the cycles at every length from 1 up.

    `complete` tells whether the precision asked for was reached. With signs, `negative_share`
    estimates that share at each length that may have a cycle.
    """

    def __init__(
        self,
        values: Mapping[int, Estimate],
        *,
        complete: bool,
        n_samples: int,
        seed: int,
        negative_share: Mapping[int, Estimate] | None,
        negative_edge_share: float,
    ) -> None:
        super().__init__(values)
        self.complete, self.n_samples, self.seed = complete, n_samples, seed
        self.negative_share, self.negative_edge_share = negative_share, negative_edge_share

    def to_frame(self) -> pd.DataFrame:
        """Columns length, estimate, low, high and remark, and with signs those of the share."""
        rows = [
            (length, e.value if e.exact or e.hits else math.nan, e.low, e.high, e.remark)
            for length, e in self.items()
        ]
        frame = pd.DataFrame(rows, columns=["length", "estimate", "low", "high", "remark"])
        if self.negative_share is not None:
            for column, part in (
                ("negative_share", "value"),
                ("share_low", "low"),
                ("share_high", "high"),
            ):
                frame[column] = [getattr(self.negative_share.get(n), part, math.nan) for n in self]
            frame["expected_share"] = [independent_share(self.negative_edge_share, n) for n in self]
        return frame

    def __repr__(self) -> str:
        return f"Estimates({self._values}{'' if self.complete else ', complete=False'})"

    def _repr_html_(self) -> str:
        return html_table(self.to_frame(), self.complete, "Estimates, with 95% intervals.")


def summarise(samples: Array) -> tuple[Estimate, Estimate]:
    """The count and the negative share at one length, from each root's independent estimate."""
    hits, n_hit = int(samples[:, HITS].sum()), int(np.count_nonzero(samples[:, HITS]))
    if not hits:
        return Estimate(0.0, 0.0, math.inf), Estimate(math.nan, 0.0, 1.0)
    scale = float(samples[:, ALL].max())
    if not scale < 1e290:
        raise CyclescopeError(
            "There are more cycles than a float can hold. Choose a shorter length."
        )
    counts = samples[:, ALL] / scale
    negatives = (counts - samples[:, BALANCE] / scale) / 2
    mean, share = float(counts.mean()), float(negatives.sum() / counts.sum())
    if n_hit < 2:
        return Estimate(mean * scale, 0.0, math.inf, hits), Estimate(share, 0.0, 1.0, hits)
    # A few large samples may carry all the variance, and then it is known that much less well.
    squares = (counts - mean) ** 2 + 1e-100
    freedom = min(n_hit - 1, max(float(squares.sum() ** 2 / (squares**2).sum()) * 2, 1.0))
    reach = float(stdtrit(freedom, 0.975)) / math.sqrt(len(counts)) / mean
    # The samples lean to the right, so the count's interval is even on a logarithmic scale.
    factor = math.exp(min(reach * float(counts.std(ddof=1)) + _ROUNDING, 40))
    margin = reach * float((negatives - share * counts).std(ddof=1))
    margin = max(margin, 3 / hits if share in (0.0, 1.0) else _ROUNDING)  # The rule of three.
    count = Estimate(mean * scale, mean * scale / factor, mean * scale * factor, hits)
    return count, Estimate(share, max(share - margin, 0.0), min(share + margin, 1.0), hits)
