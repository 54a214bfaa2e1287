"""A chart that is refilled must show what a new one would."""

import holoviews as hv
import networkx as nx
import numpy as np
import pandas as pd
import panel as pn
import pytest
from bokeh.plotting import figure

import cyclescope as cs
from cyclescope_explorer import plots
from cyclescope_explorer.views.chart import Chart


def contents(drawn):
    marks = [
        {name: np.asarray(column).tolist() for name, column in renderer.data_source.data.items()}
        for renderer in drawn.renderers
    ]
    ranges = [(r.start, r.end, r.reset_start, r.reset_end) for r in (drawn.x_range, drawn.y_range)]
    legends = [item.label.value for legend in drawn.legend for item in legend.items]
    return marks, ranges, legends, drawn.yaxis[0].axis_label


def counts():
    yield from map(plots.plot_counts, ({}, {1: 0, 2: 0}, {1: 0, 3: 7}, {1: 0, 3: 10**40, 9: -5}))
    yield plots.plot_counts({1: 0, 3: 2, 4: 9}, lit=3)
    yield plots.plot_counts({1: 0, 3: 2}, ylabel="paths")
    yield from map(plots.plot_counts, ({1: 0}, {1: 4}))


def signs():
    graph = nx.complete_graph(7)
    nx.set_edge_attributes(graph, {(u, v): (-1) ** (u * v) for u, v in graph.edges}, "sign")
    results = [cs.count_signed_cycles(graph, length, sign="sign") for length in (2, 4, 7, 3)]
    yield from map(plots.plot_signs, results)
    yield from map(plots.plot_negative_share, results)


def race():
    rows = [(method, n, 0.1 * 3**n) for method in ("sieve", "johnson") for n in (3, 4, 5)]
    for n_rows in range(len(rows) + 1):
        yield plots.plot_race(pd.DataFrame(rows[:n_rows], columns=["method", "length", "seconds"]))


@pytest.mark.parametrize("series", [counts, signs, race])
def test_refills_match_new_figures(series):
    chart = Chart()
    root, figures = chart.pane.get_root(), []
    for shown, fresh in zip(series(), series(), strict=True):
        chart.show(shown)
        figures.append(root.select_one({"type": figure}))
        assert contents(figures[-1]) == contents(hv.render(fresh, backend="bokeh"))
    assert len(set(figures)) < len(figures)


@pytest.mark.parametrize("series", [counts, signs, race])
@pytest.mark.parametrize("is_away", [False, True])
def test_a_chart_that_comes_back_shows_its_latest_plot(series, is_away):
    """As when its tab is opened again. It may have been refilled in view, or while away."""
    chart = Chart()
    tab = pn.Column(chart.pane)
    root = tab.get_root()
    for shown, fresh in zip(series(), series(), strict=True):
        tab.objects = [] if is_away else [chart.pane]
        chart.show(shown)
        tab.objects = []
        tab.objects = [chart.pane]
        drawn = root.select_one({"type": figure})
        assert contents(drawn) == contents(hv.render(fresh, backend="bokeh"))
