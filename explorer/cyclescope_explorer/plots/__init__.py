"""Pure functions from results to HoloViews objects."""

from .counts import plot_counts, plot_estimates, plot_negative_share, plot_path_matrix, plot_signs
from .network import plot_graph
from .timings import plot_growth, plot_race

__all__ = [
    "plot_counts",
    "plot_estimates",
    "plot_graph",
    "plot_growth",
    "plot_negative_share",
    "plot_path_matrix",
    "plot_race",
    "plot_signs",
]
