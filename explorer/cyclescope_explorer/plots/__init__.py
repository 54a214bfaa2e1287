"""Pure functions from results to HoloViews objects."""

from .counts import plot_counts, plot_estimates, plot_negative_share, plot_path_matrix, plot_signs
from .experiments import plot_crossover, plot_series_counts, plot_series_growth
from .network import plot_graph
from .timings import plot_growth, plot_race

__all__ = [
    "plot_counts",
    "plot_crossover",
    "plot_estimates",
    "plot_graph",
    "plot_growth",
    "plot_negative_share",
    "plot_path_matrix",
    "plot_race",
    "plot_series_counts",
    "plot_series_growth",
    "plot_signs",
]
