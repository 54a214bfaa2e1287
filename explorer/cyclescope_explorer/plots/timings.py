"""Plots of measured costs."""

from typing import Any

import holoviews as hv
import numpy as np
import pandas as pd

import cyclescope as cs

from ..answers.wording import rounded
from .style import BLUE, METHOD_COLOURS, METHOD_MARKERS, ORANGE, chart, log10, log_range, styled

LENGTHS_AHEAD = 3
_TIPS = [("length", "@x"), ("cost", "@cost")]


def _points(lengths: Any, costs: Any, label: str) -> Any:
    rows = [(n, log10(cost), rounded(cost)) for n, cost in zip(lengths, costs, strict=True) if cost]
    return hv.Scatter(rows, vdims=["y", "cost"], label=label)


def plot_growth(
    lengths: Any, costs: Any, fit: cs.GrowthFit | None = None, *, ylabel: str = "seconds"
) -> Any:
    """Measured costs on a logarithmic axis, with the fitted curve carried a few lengths on.

    Parameters
    ----------
    lengths, costs : sequence of float
        The lengths, in rising order, and the cost at each.
    fit : cyclescope.GrowthFit, optional
        From `cyclescope.fit_growth`. Without it there is no curve.
    ylabel : str, default "seconds"
        The title of the vertical axis.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> lengths, costs = [3, 4, 5, 6], [0.1, 0.4, 1.7, 6.5]
    >>> plot = plot_growth(lengths, costs, cs.fit_growth(lengths, costs))
    """
    lengths, points = list(lengths), _points(lengths, costs, "measured")
    layers, logs = [styled(points, color=BLUE, size=9, hover_tooltips=_TIPS)], list(points["y"])
    if fit is not None:
        curve = [
            (x, log10(fit.predict(x)))
            for x in np.linspace(lengths[0], lengths[-1] + LENGTHS_AHEAD, 40)
        ]
        layers.insert(0, styled(hv.Curve(curve, label="fit"), color=ORANGE, line_dash="dashed"))
        logs += [y for _, y in curve]
    xlim = (min(lengths, default=1) - 0.5, max(lengths, default=1) + LENGTHS_AHEAD + 0.5)
    return chart(layers, "length", ylabel, height=185, log_y=True, xlim=xlim, ylim=log_range(logs))


def plot_race(times: pd.DataFrame) -> Any:
    """Time against length for each method, from columns method, length and seconds.

    Parameters
    ----------
    times : pandas.DataFrame
        A row for each method and length, with the seconds taken up to that length.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import pandas as pd
    >>> times = pd.DataFrame({"method": "sieve", "length": [3, 4], "seconds": [0.1, 0.5]})
    >>> plot = plot_race(times)
    """
    layers = []
    for method, own in times.groupby("method", sort=False):
        points = _points(own["length"], own["seconds"], str(method))
        colour, marker = METHOD_COLOURS[str(method)], METHOD_MARKERS[str(method)]
        layers += [
            styled(hv.Curve(points, label=str(method)), color=colour),
            styled(points, color=colour, marker=marker, size=10, hover_tooltips=_TIPS),
        ]
    lengths = times["length"].tolist() or [1]
    limits: dict[str, Any] = {
        "xlim": (min(lengths) - 0.5, max(lengths) + 0.5),
        "ylim": log_range(map(log10, times["seconds"])),
    }
    return chart(
        layers or [hv.Curve([])],
        "length",
        "seconds, up to this length",
        height=300,
        log_y=True,
        **limits,
    )
