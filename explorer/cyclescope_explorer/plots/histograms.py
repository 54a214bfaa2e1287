"""Small histograms that stand above a filter, and show what it keeps.

They are HTML, as a plot would add a tenth to what each visitor costs the server.
"""

import html
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from cyclescope.for_apps import ColumnSummary

from .style import BLUE, GREY

_MOST_BINS = 48


def _histogram(bins: Sequence[tuple[str, int, bool]], noun: str) -> str:
    """Each bin is where it starts, how many it holds, and whether it is kept."""
    tallest = math.log1p(max(count for _, count, _ in bins)) or 1
    return "".join(
        f'<span title="{count:,} {noun} from {html.escape(start)}" style="height: '
        f'{math.log1p(count) / tallest:.0%}; background: {BLUE if is_kept else GREY}"></span>'
        for start, count, is_kept in bins
    )


def plot_strengths(strengths: Any, levels: Any, threshold: float | None) -> str:
    """Over the distinct strengths in order, to stand above a slider of them."""
    n_bins = min(len(levels), _MOST_BINS)
    starts = levels[np.arange(n_bins) * len(levels) // n_bins]
    counts = np.bincount(np.searchsorted(starts, strengths, "right") - 1, minlength=n_bins)
    pairs = zip(starts.tolist(), counts.tolist(), strict=True)
    return _histogram([(f"{at:.6g}", n, at >= (threshold or 0)) for at, n in pairs], "edges")


def plot_column(summary: ColumnSummary, least: Any, most: Any) -> str:
    """A bin counts as kept if the range reaches into it."""
    low, high = summary.bins[0], summary.bins[-1]
    low, high = _on_scale(least, low), _on_scale(most, high)
    form = "%Y-%m-%d" if summary.kind == "date" else ".6g"
    bins = [
        (format(start, form), count, end >= low and start <= high)
        for (start, end), count in zip(pairwise(summary.bins), summary.counts, strict=True)
    ]
    return _histogram(bins, "records")


def _on_scale(end: Any, otherwise: Any) -> Any:
    """Only for colour: an end that the filter reads in some other way is left open."""
    try:
        if end is None:
            return otherwise
        is_date = isinstance(otherwise, pd.Timestamp)
        return pd.Timestamp(str(end)).tz_localize(None) if is_date else float(end)
    except (ValueError, OverflowError):
        return otherwise
