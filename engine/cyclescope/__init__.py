"""Exact counts of the simple cycles and simple paths of a network, by length.

The names below are the public interface. The modules behind them are free to change.
"""

from importlib.metadata import version

from .breakdowns import cycles_by_vertex, path_matrix
from .conversion import as_graph
from .counting import count_cycles, count_paths, count_signed_cycles
from .doubts import CyclescopeWarning
from .errors import CyclescopeError
from .estimates import Estimate, Estimates
from .estimating import estimate_cycles
from .examples import example_cycles
from .experiments.crossover import crossover
from .experiments.series import thinning_series
from .forecasting import forecast
from .graph import Graph
from .growth import GrowthFit, fit_growth
from .labelled import LabelCounts, count_labelled_cycles, count_labelled_paths
from .readers import read_graph
from .results import Counts, SignedCounts
from .running.controls import Progress
from .samples import sample_graph
from .thinning import thin, thinning_sequence

__version__ = version("cyclescope")

__all__ = [
    "Counts",
    "CyclescopeError",
    "CyclescopeWarning",
    "Estimate",
    "Estimates",
    "Graph",
    "GrowthFit",
    "LabelCounts",
    "Progress",
    "SignedCounts",
    "as_graph",
    "count_cycles",
    "count_labelled_cycles",
    "count_labelled_paths",
    "count_paths",
    "count_signed_cycles",
    "crossover",
    "cycles_by_vertex",
    "estimate_cycles",
    "example_cycles",
    "fit_growth",
    "forecast",
    "path_matrix",
    "read_graph",
    "sample_graph",
    "thin",
    "thinning_sequence",
    "thinning_series",
]
