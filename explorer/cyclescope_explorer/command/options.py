"""The options that the commands share, and what they give: a source, a question, a preparation."""

from collections.abc import Callable, Collection, Sequence
from functools import reduce
from typing import TYPE_CHECKING, Any

import click

from ..answers.fields import FIELDS
from ..answers.options import FILTER, READING
from ..answers.question import Question
from .flags import Decorator, column_and_way, field_option, reading_option, single_option
from .importing import importing

if TYPE_CHECKING:
    from ..session.sources import Source
    from .preparing import Preparation

HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
NOT_IN_LISTS = frozenset(name for name, own in FIELDS.items() if not own.in_lists)
_PREPARATION = ("filters", "parallel", "threshold", "by")

threads_option = single_option("--threads", type=int, help="Default: all cores.")
scheduler_option = single_option(
    "--scheduler", metavar="ADDRESS", help="Count on this Dask cluster."
)


def format_option(*formats: str) -> Decorator:
    return single_option("--format", "output", type=click.Choice(formats), default=formats[0])


def _together(options: Sequence[Decorator]) -> Decorator:
    return lambda command: reduce(lambda inner, option: option(inner), options[::-1], command)


reading_options = _together(
    [
        *map(reading_option, READING),
        single_option("--vertex-table", metavar="FILE", help="A table of vertex attributes."),
    ]
)


def question_options(without: Collection[str] = (), strength_flag: str = "--by") -> Decorator:
    """A flag for each field but those in `without`, and those that prepare the graph."""
    options = [
        single_option(
            "-l", "--length", "max_length", type=int, help="The greatest length. Default: all."
        ),
        *(
            field_option(name)
            for name, own in FIELDS.items()
            if own.flag is not None and name not in without
        ),
        click.option(
            FILTER.flag, "filters", multiple=True, metavar=FILTER.metavar, help=FILTER.help
        ),
        single_option(
            "--parallel",
            type=column_and_way,
            metavar="COLUMN:HOW",
            help="One record for each edge, by the column's max, min, sum or mean.",
        ),
        single_option("--threshold", type=float, help="First drop the edges weaker than this."),
        single_option(
            strength_flag, "by", metavar="ATTRIBUTE", help="What strength the threshold applies to."
        ),
    ]
    return _together(options)


def take_reading(given: dict[str, Any]) -> dict[str, Any]:
    reading = {name: given.pop(f"read_{name}") for name in READING}
    return reading | {"vertex_table": given.pop("vertex_table")}


def source_of(file: str, vertex_table: str | None, **reading: Any) -> "Source":
    with importing():
        from cyclescope.for_apps import ReadOptions

        from ..session.sources import Source

    return Source.of_path(file, ReadOptions(**reading), vertex_table)


def inputs(
    file: str, given: dict[str, Any], question_of: Callable[[dict[str, Any]], Question]
) -> tuple["Source", Question, "Preparation"]:
    """From the shared options. A bad question is refused before anything heavy is imported."""
    reading = take_reading(given)
    steps = {name: given.pop(name) for name in _PREPARATION}
    question = question_of(given)
    source = source_of(file, **reading)
    with importing():
        from .preparing import Preparation

    return source, question, Preparation(**steps)
