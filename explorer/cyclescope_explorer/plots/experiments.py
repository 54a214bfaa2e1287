"""Plots of the paper's experiments."""

from typing import Any

import holoviews as hv
import numpy as np
import pandas as pd
from bokeh.palettes import viridis

from cyclescope.for_apps import CONTESTS

from ..answers.wording import digits, rounded
from .style import (
    BLUE,
    GREY,
    METHOD_COLOURS,
    METHOD_MARKERS,
    ORANGE,
    RED,
    chart,
    log10,
    log_range,
    styled,
)

_MOST_CURVES = 8


def plot_series_counts(series: pd.DataFrame) -> Any:
    """Counts against the threshold, with a curve for each length, from `thinning_series`.

    Parameters
    ----------
    series : pandas.DataFrame
        From `cyclescope.thinning_series`.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> series = cs.thinning_series([(1, 2, 1), (2, 3, 2), (3, 1, 2)], 3, thresholds=[1, 2])
    >>> plot = plot_series_counts(series)
    """
    columns = [column for column in series.columns if column.startswith("cycles_")][2:]
    columns = columns[:: -(-len(columns) // _MOST_CURVES) or 1]
    layers, logs = [], []
    for column, colour in zip(columns, viridis(len(columns) + 1)[1:], strict=True):
        cells = zip(series["threshold"], series[column], strict=True)
        rows = [(t, log10(count), digits(count)) for t, count in cells if count > 0]
        points = hv.Scatter(
            rows, vdims=["y", "cycles"], label=f"ℓ = {column.removeprefix('cycles_')}"
        )
        tips = [("threshold", "@x"), ("cycles", "@cycles")]
        layers += [
            styled(hv.Curve(points), color=colour),
            styled(points, color=colour, size=7, hover_tooltips=tips),
        ]
        logs += [y for _, y, _ in rows]
    options: dict[str, Any] = {"height": 210, "ylim": log_range(logs)}
    return chart(
        layers or [hv.Curve([])], "threshold", "cycles", log_y=True, whole_x=False, **options
    )


def plot_series_growth(series: pd.DataFrame) -> Any:
    """Δ_eff against the threshold, beside the maximum degree.

    Parameters
    ----------
    series : pandas.DataFrame
        From `cyclescope.thinning_series`.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> series = cs.thinning_series([(1, 2, 1), (2, 3, 2), (3, 1, 2)], 3, thresholds=[1, 2])
    >>> plot = plot_series_growth(series)
    """
    layers: list[Any] = []
    curves = (
        ("max_degree", "max degree", GREY),
        ("delta_eff", "Δeff, time", BLUE),
        ("delta_eff_subgraphs", "Δeff, subgraphs", ORANGE),
    )
    for column, label, colour in curves:
        points = hv.Scatter(series[["threshold", column]].dropna().to_numpy(float), label=label)
        if len(points) or not layers:
            layers += [styled(hv.Curve(points), color=colour), styled(points, color=colour, size=7)]
    return chart(layers, "threshold", "Δeff and degree", height=210, whole_x=False, ylim=(0, None))


def plot_crossover(cells: pd.DataFrame) -> Any:
    """Who wins at each N and p, with the fitted line and the paper's, from `crossover`.

    Parameters
    ----------
    cells : pandas.DataFrame
        From `cyclescope.crossover`, with its `attrs`.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> plot = plot_crossover(cs.crossover(sizes=[6], probabilities=[0.5], repeats=1))
    """
    contest, layers = CONTESTS[cells.attrs["contest"]], []
    tips = [("N", "@x"), ("p", "@y"), ("sieve, s", "@sieve"), (f"{contest.rival}, s", "@rival")]
    for winner, own in cells.groupby("winner"):
        times = (own[column].map(rounded) for column in ("sieve_seconds", "rival_seconds"))
        label = "no verdict" if winner == "neither" else f"{winner} faster here"
        points = hv.Scatter(
            (own["vertices"], own["p"], *times), vdims=["y", "sieve", "rival"], label=label
        )
        look = {
            "color": METHOD_COLOURS.get(str(winner), GREY),
            "marker": METHOD_MARKERS.get(str(winner), "x"),
        }
        layers.append(styled(points, size=13, hover_tooltips=tips, **look))
    sizes, odds = (
        [*cells["vertices"], *contest.sizes[:: len(contest.sizes) - 1]],
        cells["p"].tolist() or [1.0],
    )
    n = np.geomspace(0.9 * min(sizes), 1.1 * max(sizes), 60)
    if fit := cells.attrs["fit"]:
        ours = fit[0] + fit[1] / n
        layers.append(
            styled(
                hv.Curve((n[ours > 0], ours[ours > 0]), label="our fit"), color=RED, line_width=3
            )
        )
    if contest.paper:
        line = hv.Curve((n, contest.paper / n), label=f"paper: {contest.paper}/N")
        layers.append(styled(line, color=GREY, line_dash="dashed"))
    is_sparse = contest.degrees is not None
    scales = {
        "logx": is_sparse,
        "logy": is_sparse,
        "ylim": (min(odds) / 1.4, max(odds) * 1.4) if is_sparse else (0, 1.02),
    }
    options: dict[str, Any] = {
        "height": 300,
        "whole_x": False,
        "xticks": sorted(set(sizes)),
        **scales,
    }
    return chart(layers or [hv.Curve([])], "vertices N", "edge probability p", **options)
