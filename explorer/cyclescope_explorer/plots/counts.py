"""Plots of answers."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import holoviews as hv
import numpy as np
import pandas as pd

import cyclescope as cs
from cyclescope.for_apps import independent_share

from ..answers.wording import digits, rounded
from .style import BLUE, GREY, ORANGE, RED, chart, log10, log_range, styled

_MOST_ZEROS_MARKED = 40
_MOST_BARS_APART = 80
_MOST_CELLS_A_SIDE = 150
_MOST_NAMES_ON_AXIS = 20
_BAR_TIPS = [("length", "@length"), ("value", "@count")]
_LEGEND_ABOVE: dict[str, Any] = {"legend_position": "top"}  # Inside, it would cover some data.


def _bars(
    values: Mapping[int, Any],
    floor: float,
    sides: tuple[float, float],
    label: str,
    colour: str,
    lit: int | None,
) -> Any:
    rows = [
        (
            n + sides[0],
            floor,
            n + sides[1],
            log10(v),
            n,
            digits(v),
            ORANGE if n == lit else RED if v < 0 else colour,
        )
        for n, v in values.items()
        if v
    ]
    bars = hv.Rectangles(rows, vdims=["length", "count", "colour"], label=label)
    # An outline keeps a bar in sight where it is thinner than a pixel, and closes the gaps.
    ink, outline = colour if label else "colour", int(len(values) > _MOST_BARS_APART)
    return styled(bars, color=ink, line_color=ink, line_alpha=outline, hover_tooltips=_BAR_TIPS)


def _dots(values: Mapping[int, Any], label: str, colour: str, size: int) -> Any:
    rows = [(n, log10(v), n, digits(v)) for n, v in values.items() if v]
    dots = hv.Scatter(rows, vdims=["y", "length", "count"], label=label)
    return styled(dots, color=colour, size=size, hover_tooltips=_BAR_TIPS)


def _lit_mark(values: Mapping[int, Any], lit: int | None) -> list[Any]:
    """Among many bars, a change of colour alone would be missed."""
    if len(values) <= _MOST_BARS_APART:
        return []
    mark = hv.Scatter([(lit, log10(values[lit]))] if lit and values.get(lit) else [])
    return [styled(mark, color=ORANGE, size=10)]


def _length_range(values: Mapping[int, Any], max_length: int) -> tuple[float, float]:
    longest = max(max_length, len(values), 1)
    margin = max(0.6, longest / 60)
    return 1 - margin, longest + margin


def _count_range(values: Iterable[Any]) -> tuple[float, float]:
    """From just below 1, so that a bar's height is its number of digits."""
    return log_range([0.0, *(log10(value) for value in values if value)])


def _zeros(values: Mapping[int, Any], floor: float) -> Any:
    """A logarithmic axis has no place for 0, so it is written out."""
    rows = [(n, floor, "0") for n, value in values.items() if not value]
    marks = hv.Labels(rows if len(values) <= _MOST_ZEROS_MARKED else [])
    return styled(marks, text_baseline="bottom", text_color=GREY, text_font_size="13px")


def plot_counts(
    counts: Mapping[int, Any], *, ylabel: str = "count", max_length: int = 0, lit: int | None = None
) -> Any:
    """Bars by length, on a logarithmic axis. A negative weighted sum is red, at its magnitude.

    Parameters
    ----------
    counts : mapping of int to number
        By length, as from `cyclescope.count_cycles`.
    ylabel : str, default "count"
        The title of the vertical axis.
    max_length : int, default 0
        Extend the axis to this length, if the result stops short of it.
    lit : int, optional
        A length to highlight.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> plot = plot_counts(cs.count_cycles(cs.sample_graph("petersen"), 9))
    """
    floor, top = _count_range(counts.values())
    layers = [_bars(counts, floor, (-0.4, 0.4), "", BLUE, lit), _zeros(counts, floor)]
    layers += _lit_mark(counts, lit)
    xlim = _length_range(counts, max_length)
    return chart(layers, "length", ylabel, log_y=True, xlim=xlim, ylim=(floor, top))


def _by_length(layers: list[Any], ylabel: str, xlim: Any, ylim: Any, height: int = 240) -> Any:
    limits = {"xlim": xlim, "ylim": ylim}
    return chart(layers, "length", ylabel, height=height, log_y=True, **_LEGEND_ABOVE, **limits)


def _pairs(series: Mapping[tuple[str, str], Mapping[int, Any]], floor: float) -> list[Any]:
    """Two series, by label and colour: side by side, or as dots where bars would overlap."""
    first, second = series.values()
    either = {n: bool(first.get(n) or second.get(n)) for n in (*first, *second)}
    if len(either) > _MOST_BARS_APART:
        looks = zip(series.items(), (8, 3), strict=True)
        return [_dots(values, *look, size) for (look, values), size in looks]
    sides = zip(series.items(), ((-0.4, 0.0), (0.0, 0.4)), strict=True)
    bars = [_bars(values, floor, side, *look, None) for (look, values), side in sides]
    return [*bars, _zeros(either, floor)]


def plot_signs(signed: cs.SignedCounts, *, max_length: int = 0) -> Any:
    """Positive and negative cycles side by side.

    Parameters
    ----------
    signed : cyclescope.SignedCounts
        From `cyclescope.count_signed_cycles`.
    max_length : int, default 0
        Extend the axis to this length, if the result stops short of it.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> signed = cs.count_signed_cycles([(1, 2, 1), (2, 3, 1), (3, 1, -1)], 3)
    >>> plot = plot_signs(signed)
    """
    both = {n: signed.positive[n] + signed.negative[n] for n in signed.positive}
    ylim = _count_range(both.values())
    series = {("positive", BLUE): signed.positive, ("negative", RED): signed.negative}
    return _by_length(_pairs(series, ylim[0]), "cycles", _length_range(both, max_length), ylim, 180)


def plot_comparison(
    earlier: Mapping[int, Any], now: Mapping[int, Any], *, ylabel: str, label: str
) -> Any:
    """An earlier result, called `label`, beside the present one."""
    ylim = _count_range([*earlier.values(), *now.values()])
    layers = _pairs({(label, GREY): earlier, ("now", BLUE): now}, ylim[0])
    return _by_length(layers, ylabel, _length_range(now, len(earlier)), ylim)


def plot_chance(table: pd.DataFrame, *, ylabel: str = "cycles") -> Any:
    """What was observed, against the middle 95% of the random graphs. A 0 lies on the floor."""
    observed, low, high = (
        dict(zip(table.index.tolist(), table[title].tolist(), strict=True))
        for title in ("observed", "low", "high")
    )
    sampled = [n for n, count in high.items() if count] if table.attrs["samples"] else []
    floor, top = _count_range([*observed.values(), *(high[n] for n in sampled)])
    rows = [
        (n - 0.35, log10(low[n]) if low[n] else floor, n + 0.35, log10(high[n]), n,
         f"{digits(low[n])} to {digits(high[n])}")
        for n in sampled
    ]  # fmt: skip
    band = hv.Rectangles(rows, vdims=["length", "count"], label="95% of random graphs")
    look = {"color": ORANGE, "fill_alpha": 0.4, "line_color": ORANGE, "line_width": 2}
    layers = [
        styled(band, hover_tooltips=_BAR_TIPS, **look),
        _dots(observed, "this graph", BLUE, 9),
        _zeros(observed, floor),
    ]
    return _by_length(layers, ylabel, _length_range(observed, 0), (floor, top))


def plot_negative_share(result: cs.SignedCounts | cs.Estimates, *, max_length: int = 0) -> Any:
    """The share of negative cycles, against its expectation under independent signs.

    Parameters
    ----------
    result : cyclescope.SignedCounts or cyclescope.Estimates
        Counts or estimates with signs.
    max_length : int, default 0
        Extend the axis to this length, if the result stops short of it.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> signed = cs.count_signed_cycles([(1, 2, 1), (2, 3, 1), (3, 1, -1)], 3)
    >>> plot = plot_negative_share(signed)
    """
    layers, longest = [], max(max_length, len(result.to_frame()), 1)
    if isinstance(result, cs.Estimates):
        shares = {
            n: e for n, e in sorted((result.negative_share or {}).items()) if e.hits or e.exact
        }
        points = [(n, share.value) for n, share in shares.items()]
        band = hv.Area([(n, e.low, e.high) for n, e in shares.items()], vdims=["low", "high"])
        layers.append(styled(band, color=RED, fill_alpha=0.25, line_alpha=0))
    else:
        points = [(n, share) for n, share in result.negative_share.items() if share is not None]
    chance = [(n, independent_share(result.negative_edge_share, n)) for n in range(1, longest + 1)]
    size = 8 if longest <= _MOST_BARS_APART else 3
    layers += [
        styled(hv.Curve(chance, label="independent signs"), color=GREY, line_dash="dashed"),
        styled(hv.Scatter(points, label="this graph"), color=RED, size=size),
    ]
    top = min(max(0.6, *(share + 0.1 for _, share in [*points, *chance])), 1.04)
    limits: dict[str, Any] = {"xlim": _length_range({}, longest), "ylim": (-0.04, top)}
    return chart(layers, "length", "negative share", height=160, **_LEGEND_ABOVE, **limits)


def plot_estimates(estimates: cs.Estimates) -> Any:
    """Hollow points in a 95% band, so that nobody takes them for exact counts.

    Parameters
    ----------
    estimates : cyclescope.Estimates
        From `cyclescope.estimate_cycles`.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> plot = plot_estimates(cs.estimate_cycles(cs.sample_graph("petersen"), 6, seed=1))
    """
    seen = {n: e for n, e in estimates.items() if e.value and not e.exact}
    known = {n: e.value for n, e in estimates.items() if e.exact}
    floor, top = _count_range(e.value for e in estimates.values())
    band = [(n, log10(e.low) if e.low else floor, min(log10(e.high), top)) for n, e in seen.items()]
    points = [
        (n, log10(e.value), f"{rounded(e.low)} to {rounded(e.high)}") for n, e in seen.items()
    ]
    exact = [(n, log10(v)) for n, v in known.items() if v]
    unseen = [(n, floor, "?") for n, e in estimates.items() if not (e.exact or e.hits)]
    tips = [("length", "@x"), ("95% interval", "@interval")]
    hollow = hv.Scatter(points, vdims=["y", "interval"], label="estimate")
    layers = [
        styled(hv.Area(band, vdims=["low", "high"]), color=ORANGE, fill_alpha=0.4, line_alpha=0),
        styled(hollow, color=ORANGE, fill_alpha=0, line_width=2, size=9, hover_tooltips=tips),
        styled(hv.Scatter(exact, label="exact" if exact else ""), color=BLUE, size=9),
        _zeros(known, floor),
        styled(hv.Labels(unseen), text_baseline="bottom", text_color=ORANGE, text_font_size="13px"),
    ]
    xlim = (0.4, len(estimates) + 0.6)
    return _by_length(layers, "cycles (estimated)", xlim, (floor, top), height=190)


def plot_precision(estimates: cs.Estimates) -> Any:
    """Each interval relative to its estimate, which shows the band narrowing."""
    seen = {n: e for n, e in estimates.items() if e.hits and math.isfinite(e.high)}
    band = [
        (n, 100 * (e.low / e.value - 1), min(100 * (e.high / e.value - 1), 100))
        for n, e in seen.items()
    ]
    layers = [
        styled(
            hv.Area(band, vdims=["low", "high"]), color=ORANGE, fill_alpha=0.4, line_color=ORANGE
        )
    ]
    reach = max([10, *(high for _, _, high in band)])
    limits: dict[str, Any] = {"xlim": (0.4, len(estimates) + 0.6), "ylim": (-reach, reach)}
    return chart(layers, "length", "95% band, ±%", height=150, **limits)


def plot_path_matrix(matrix: pd.DataFrame) -> Any:
    """A heat map. Of a large matrix it shows the vertices with the most paths.

    Parameters
    ----------
    matrix : pandas.DataFrame
        From `cyclescope.path_matrix`.

    Returns
    -------
    holoviews.Overlay
        The plot, which a notebook shows.

    Examples
    --------
    >>> import cyclescope as cs
    >>> plot = plot_path_matrix(cs.path_matrix(cs.sample_graph("petersen"), 3))
    """
    values = matrix.to_numpy()
    totals = values.sum(axis=1) + values.sum(axis=0) if values.size else np.zeros(0)
    shown = np.sort(np.argsort(-totals, kind="stable")[:_MOST_CELLS_A_SIDE])
    names = [str(name) for name in matrix.index[shown]]
    rows = [
        (j - 0.5, i - 0.5, j + 0.5, i + 0.5, float(count), names[i], names[j], digits(count))
        for (i, j), count in np.ndenumerate(values[np.ix_(shown, shown)])
        if count
    ]
    tips = [("from", "@start"), ("to", "@end"), ("paths", "@exact")]
    cells = hv.Rectangles(rows, vdims=[("value", "paths"), "start", "end", "exact"])
    heat = styled(
        cells, color="value", cmap="Viridis", colorbar=bool(rows), line_alpha=0, hover_tooltips=tips
    )
    limits = (-0.5, max(len(names), 1) - 0.5)
    axes: dict[str, Any] = {"xformatter": " ", "yformatter": " "}
    if 0 < len(names) <= _MOST_NAMES_ON_AXIS:
        ticks = [
            (i, name.replace("$", "\N{FULLWIDTH DOLLAR SIGN}")[:14]) for i, name in enumerate(names)
        ]
        axes = {"xticks": ticks, "yticks": ticks, "xrotation": 90}
    options: dict[str, Any] = {
        "xlim": limits,
        "ylim": limits,
        "invert_yaxis": True,
        "show_grid": False,
        **axes,
    }
    return chart([heat], "to", "from", height=340, whole_x=False, **options)
