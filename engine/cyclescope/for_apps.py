"""What an app needs beyond the public names. It changes with the explorer, and is not public."""

from typing import TYPE_CHECKING

from .basics.lazy import LazyNames

if TYPE_CHECKING:
    from .checks import LONGEST_LENGTH, valid_length, whole_number
    from .doubts import Doubt
    from .experiments import lesson
    from .experiments.crossover import CONTESTS
    from .experiments.series import SERIES_METHODS
    from .experiments.timing import Deadline, Growth, Race, measure_growth, race
    from .graphs.attributes import MULTIPLICITY, as_number, edge_signs, record_signs, vertex_labels
    from .graphs.cutting import without_edges
    from .graphs.filtering import EdgeFilter, filtered, kept_edges
    from .graphs.scales import ColumnSummary, column_summary
    from .graphs.thinning import strengths
    from .methods import AUTO
    from .questions.many import Row, counted_each, table_of_many
    from .questions.readiness import load_usual_kernels, needs_compiling
    from .questions.rehearsing import forecast_question
    from .questions.results import independent_share
    from .questions.routes import Wanted, example_routes
    from .questions.rows import Rows, list_rows, listed_part
    from .readers import FORMATS, File, limits, load, read_file, read_members
    from .readers.document import Findings, ReadOptions
    from .readers.samples import catalogue, shipped_folder
    from .running.controls import Cancelled, Controls
    from .running.executors import connect
    from .running.loading import compile_apart, is_compiling
    from .running.waiting import WORK_CLOCK
else:
    _names = LazyNames(__name__)
    __getattr__, __dir__ = _names.get, _names.listed

# Spelled out, so that a help text need not import the compiler.
METHOD_NAMES = ("halves", "johnson", "sieve", "ayz", "frontier")

__all__ = [  # noqa: RUF022
    # Opening a file or a sample.
    "FORMATS", "Doubt", "File", "Findings", "ReadOptions", "catalogue", "limits", "load",
    "read_file", "read_members", "shipped_folder",
    # Reading attributes, and what is typed, as the engine does.
    "LONGEST_LENGTH", "MULTIPLICITY", "as_number", "edge_signs", "record_signs", "strengths",
    "valid_length", "vertex_labels", "whole_number",
    # Filtering records.
    "ColumnSummary", "EdgeFilter", "column_summary", "filtered", "kept_edges", "without_edges",
    # Making kernels ready.
    "WORK_CLOCK", "compile_apart", "is_compiling", "load_usual_kernels", "needs_compiling",
    # Steering a question, forecasting it, and illustrating its answer.
    "AUTO", "METHOD_NAMES", "Cancelled", "Controls", "Deadline", "Wanted", "connect",
    "example_routes", "forecast_question", "independent_share",
    # Listing what a question counts.
    "Rows", "list_rows", "listed_part",
    # Counting many graphs.
    "Row", "counted_each", "table_of_many",
    # The paper's experiments.
    "CONTESTS", "SERIES_METHODS", "Growth", "Race", "lesson", "measure_growth", "race",
]  # fmt: skip
