"""Exact counts of the simple cycles and simple paths of a network, by length.

The names below are the public interface, each imported when it is first used. The modules behind
them are free to change.
"""

from typing import TYPE_CHECKING

from .basics.lazy import LazyNames

if TYPE_CHECKING:
    from .doubts import CyclescopeWarning
    from .errors import CyclescopeError
    from .experiments.crossover import crossover
    from .experiments.growth import GrowthFit, fit_growth
    from .experiments.series import thinning_series
    from .graphs.conversion import as_graph
    from .graphs.filtering import filter_edges
    from .graphs.graph import Graph
    from .graphs.thinning import thin, thinning_sequence
    from .questions.breakdowns import cycles_by_edge, cycles_by_vertex, path_matrix
    from .questions.comparing import compare_with_random
    from .questions.counting import count_cycles, count_paths, count_signed_cycles
    from .questions.estimates import Estimate, Estimates
    from .questions.estimating import estimate_cycles
    from .questions.examples import example_cycles
    from .questions.forecasting import forecast
    from .questions.labelled import LabelCounts, count_labelled_cycles, count_labelled_paths
    from .questions.listing import list_cycles, list_paths
    from .questions.many import count_many
    from .questions.results import Counts, SignedCounts
    from .readers import read_graph
    from .readers.samples import sample_graph
    from .running.controls import Progress
    from .version import __version__ as __version__
else:
    _names = LazyNames(__name__)
    __getattr__, __dir__ = _names.get, _names.listed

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
    "compare_with_random",
    "count_cycles",
    "count_labelled_cycles",
    "count_labelled_paths",
    "count_many",
    "count_paths",
    "count_signed_cycles",
    "crossover",
    "cycles_by_edge",
    "cycles_by_vertex",
    "estimate_cycles",
    "example_cycles",
    "filter_edges",
    "fit_growth",
    "forecast",
    "list_cycles",
    "list_paths",
    "path_matrix",
    "read_graph",
    "sample_graph",
    "thin",
    "thinning_sequence",
    "thinning_series",
]
