"""The commands that ask a question of a file, with their flags.

Each imports what is heavy only once its arguments have passed.
"""

from typing import Any

import click

import cyclescope as cs

from ..answers.modes import COMMAND_MODES
from .flags import single_option
from .importing import importing
from .options import (
    HELP,
    NOT_IN_LISTS,
    format_option,
    inputs,
    question_options,
    reading_options,
    scheduler_option,
    source_of,
    take_reading,
    threads_option,
)
from .questions import question_of_basis, question_to_count, question_to_list, question_to_search
from .status import DONE, FOUND, INTERRUPTED, until_the_pipe_closes

_SCORES = ("sum", "mean", "product", "geomean", "min")
_SECONDS_FOR_A_CUT = 60.0


@click.command("cyclescope show", context_settings=HELP)
@click.argument("file")
@reading_options
def show(file: str, **given: Any) -> int:
    """Show how FILE is read: its first edges, types and doubts, and the flags that repeat that."""
    reading = take_reading(given)
    source = source_of(file, **reading)
    with importing():
        from .showing import show_in_terminal

    show_in_terminal(source, file, reading["vertex_table"])
    return DONE


@click.command("cyclescope count", context_settings=HELP)
@click.argument("file")
@question_options()
@single_option(
    "--mode", type=click.Choice(list(COMMAND_MODES)), help="Default: as the options imply."
)
@single_option("--method", default="auto", metavar="NAME", help="Such as sieve: see --forecast.")
@format_option("table", "csv", "json")
@threads_option
@click.option("--forecast", "only_forecast", is_flag=True, help="Only say how long it would take.")
@reading_options
@scheduler_option
def count(file: str, output: str, only_forecast: bool, **given: Any) -> int:
    """Count the cycles or paths of FILE by length. Notes and progress go to standard error.

    With --select all, each graph of an SDF, SMILES or graph6 file gets its own rows.
    """
    how = (output, only_forecast, given.pop("threads"), given.pop("scheduler"))
    source, question, preparation = inputs(file, given, question_to_count)
    with importing():
        from .many import collection_of, count_each_in_terminal
        from .terminal import count_in_terminal

    if (collection := collection_of(source, preparation)) is not None:
        finished = count_each_in_terminal(collection, question, *how)
    else:
        finished = count_in_terminal(source, question, preparation, *how)
    return DONE if finished else INTERRUPTED


@click.command("cyclescope list", context_settings=HELP)
@click.argument("file")
@question_options(without=NOT_IN_LISTS)
@single_option(
    "--limit", type=click.IntRange(0), metavar="N", help="Stop after so many cycles or paths."
)
@click.option("--records", is_flag=True, help="A row for each record of each, with its columns.")
@click.option("--basis", is_flag=True, help="A minimum cycle basis, by length or by --weight.")
@click.option("--check", is_flag=True, help="Exit with 3 if there is anything to list.")
@format_option("csv", "json")
@reading_options
@scheduler_option
def list_routes(
    file: str, output: str, limit: int | None, records: bool, basis: bool, check: bool, **given: Any
) -> int:
    """List the cycles or paths of FILE, shorter ones first. Notes go to standard error."""
    scheduler = given.pop("scheduler")
    if basis and (records or check):
        raise cs.CyclescopeError(f"--basis does not go with --{'check' if check else 'records'}.")
    if scheduler and (basis or check):
        raise cs.CyclescopeError(f"--scheduler does not go with --{'check' if check else 'basis'}.")
    asked = inputs(file, given, question_of_basis if basis else question_to_list)
    with importing():
        from .basis import basis_in_terminal
        from .checking import check_in_terminal
        from .listing import ListOutput, list_in_terminal

    wanted = ListOutput(output, limit, records)
    if check:
        return FOUND if check_in_terminal(*asked, wanted) else DONE
    with until_the_pipe_closes():
        if basis:
            basis_in_terminal(*asked, wanted)
        else:
            list_in_terminal(*asked, wanted, scheduler)
    return DONE


@click.command("cyclescope best", context_settings=HELP)
@click.argument("file")
@single_option("--by", "column", metavar="COLUMN", help="What is scored. Default: the length.")
@single_option(
    "--score", type=click.Choice(_SCORES), default="sum", help="Of its values. Default: sum."
)
@click.option("--largest", is_flag=True, help="The largest score is best, not the smallest.")
@single_option("-k", type=click.IntRange(1), default=10, metavar="N", help="How many. Default: 10.")
@click.option("--paths", is_flag=True, help="Paths, as with --source or --target.")
@question_options(
    without=NOT_IN_LISTS - {"time_limit"} | {"weight"}, strength_flag="--threshold-by"
)
@format_option("table", "csv", "json")
@threads_option
@reading_options
def best(file: str, output: str, threads: int | None, paths: bool, **given: Any) -> int:
    """The best cycles or paths of FILE, best first. Ctrl-C keeps the best so far."""
    scoring = [given.pop(name) for name in ("column", "score", "largest", "k")]
    if given["by"] is not None and given["threshold"] is None:
        raise cs.CyclescopeError("--threshold-by goes with --threshold.")
    asked = inputs(file, given | {"mode": "paths" if paths else None}, question_to_search)
    with importing():
        from .best import Scoring, best_in_terminal

    return DONE if best_in_terminal(*asked, Scoring(*scoring), output, threads) else INTERRUPTED


@click.command("cyclescope cut", context_settings=HELP)
@click.argument("file")
@click.option("--vertices", is_flag=True, help="Remove vertices, not edges.")
@single_option("--cost", metavar="COLUMN", help="What each costs to remove. Default: 1.")
@click.option("--keep", multiple=True, nargs=2, metavar="U V", help="It may not go. Repeatable.")
@click.option("--keep-edges", multiple=True, metavar="@FILE", help="Likewise, for a CSV of pairs.")
@click.option("--keep-vertex", multiple=True, metavar="V", help="Likewise, with --vertices.")
@question_options(without=NOT_IN_LISTS | {"weight", "source", "target", "min_length"})
@single_option(
    "--time-limit",
    type=float,
    default=_SECONDS_FOR_A_CUT,
    metavar="SECONDS",
    help=f"Stop then, with the best cut so far. Default: {_SECONDS_FOR_A_CUT:g}.",
)
@format_option("table", "csv", "json")
@threads_option
@reading_options
def cut(file: str, output: str, threads: int | None, **given: Any) -> int:
    """The fewest edges, or the cheapest, whose removal leaves FILE no cycle.

    With -l or conditions, only those cycles are broken. Ctrl-C keeps the best cut so far.
    """
    own = {n: given.pop(n) for n in ("vertices", "cost", "keep", "keep_edges", "keep_vertex")}
    if own["vertices"] and (own["keep"] or own["keep_edges"]):
        raise cs.CyclescopeError("With --vertices, name what may not go by --keep-vertex.")
    if own["keep_vertex"] and not own["vertices"]:
        raise cs.CyclescopeError(
            "--keep-vertex goes with --vertices. For an edge, give --keep U V."
        )
    asked = inputs(file, given, question_to_search)
    with importing():
        from .cutting import Removal, cut_in_terminal

    return DONE if cut_in_terminal(*asked, Removal(**own), output, threads) else INTERRUPTED
