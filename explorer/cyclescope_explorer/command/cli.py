"""The `cyclescope` command."""

import os
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from typing import TYPE_CHECKING, Any

import click

import cyclescope as cs

from ..answers.escaping import legible
from ..answers.fields import FIELDS
from ..answers.modes import COMMAND_MODES
from ..answers.options import FILTER, READING, with_flags
from .flags import Decorator, column_and_way, field_option, single_option
from .importing import importing
from .questions import question_to_count, question_to_list

# All that is heavy is imported by the commands, once their arguments have passed.
if TYPE_CHECKING:
    from ..session.sources import Source

_FAILED, _BAD_INPUT, _INTERRUPTED = 1, 2, 130
_PREPARATION = ("filters", "parallel", "threshold", "by")
_MOST_WARNINGS = 20  # Each of many graphs may have its own.
_HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


def _reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    options = [
        *(
            single_option(o.flag, f"read_{name}", metavar=o.metavar, help=o.help)
            for name, o in READING.items()
        ),
        single_option("--vertex-table", metavar="FILE", help="A table of vertex attributes."),
        single_option("--scheduler", metavar="ADDRESS", help="Count on this Dask cluster."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _question_options(is_list: bool) -> Decorator:
    options = [
        single_option(
            "-l", "--length", "max_length", type=int, help="The greatest length. Default: all."
        ),
        *(
            field_option(name)
            for name, own in FIELDS.items()
            if own.flag is not None and (own.in_lists or not is_list)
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
        single_option("--by", metavar="ATTRIBUTE", help="What strength the threshold applies to."),
    ]
    return lambda command: reduce(lambda inner, option: option(inner), options[::-1], command)


def _take_reading(given: dict[str, Any]) -> dict[str, Any]:
    reading = {name: given.pop(f"read_{name}") for name in READING}
    return reading | {"vertex_table": given.pop("vertex_table")}


def _source(file: str, vertex_table: str | None, **reading: Any) -> "Source":
    with importing():
        from cyclescope.for_apps import ReadOptions

        from ..session.sources import Source

    return Source.of_path(file, ReadOptions(**reading), vertex_table)


@click.command("cyclescope", context_settings=_HELP)
@click.argument("file", required=False)
@single_option(
    "--port", type=click.IntRange(0, 65535), default=5006, help="Or any free one, if busy."
)
@click.option("--no-browser", is_flag=True, help="Print the address only.")
@click.option("--classroom", is_flag=True, help="Serve everyone on the local network, with limits.")
@single_option("--address", metavar="IP", help="With --classroom: listen on this address only.")
@click.option(
    "--allow-websocket-origin",
    "origins",
    metavar="HOST[:PORT]",
    multiple=True,
    help="Also accept pages opened at this host, such as a proxy or JupyterHub. Repeatable.",
)
@_reading_options
@click.version_option(package_name="cyclescope")
def open_app(
    file: str | None,
    port: int,
    no_browser: bool,
    classroom: bool,
    address: str | None,
    origins: tuple[str, ...],
    **given: Any,
) -> None:
    """Open the app, on FILE or a sample. In the terminal: cyclescope count, list and compile"""
    if address and not classroom:
        raise cs.CyclescopeError("--address goes with --classroom.")
    source = _source(file, **_take_reading(given)) if file else None
    with importing():
        from ..session import first_start

        first_start.begin()
        from ..serving.server import serve

    serve(source, port, not no_browser, classroom, address, origins, given["scheduler"])


@click.command("cyclescope count", context_settings=_HELP)
@click.argument("file")
@_question_options(is_list=False)
@single_option(
    "--mode", type=click.Choice(list(COMMAND_MODES)), help="Default: as the options imply."
)
@single_option("--method", default="auto", metavar="NAME", help="Such as sieve: see --forecast.")
@single_option("--format", "output", type=click.Choice(["table", "csv", "json"]), default="table")
@single_option("--threads", type=int, help="Default: all cores.")
@click.option("--forecast", "only_forecast", is_flag=True, help="Only say how long it would take.")
@_reading_options
def count(file: str, output: str, only_forecast: bool, **given: Any) -> int:
    """Count the cycles or paths of FILE by length. Notes and progress go to standard error.

    With --select all, each graph of an SDF, SMILES or graph6 file gets its own rows.
    """
    reading = _take_reading(given)
    steps = {name: given.pop(name) for name in _PREPARATION}
    how = (output, only_forecast, given.pop("threads"), given.pop("scheduler"))
    question = question_to_count(given)
    source = _source(file, **reading)
    with importing():
        from .many import collection_of, count_each_in_terminal
        from .preparing import Preparation
        from .terminal import count_in_terminal

    preparation = Preparation(**steps)
    if (collection := collection_of(source, preparation)) is not None:
        finished = count_each_in_terminal(collection, question, *how)
    else:
        finished = count_in_terminal(source, question, preparation, *how)
    return 0 if finished else _INTERRUPTED


@click.command("cyclescope list", context_settings=_HELP)
@click.argument("file")
@_question_options(is_list=True)
@single_option(
    "--limit", type=click.IntRange(0), metavar="N", help="Stop after so many cycles or paths."
)
@click.option("--records", is_flag=True, help="A row for each record of each, with its columns.")
@single_option("--format", "output", type=click.Choice(["csv", "json"]), default="csv")
@_reading_options
def list_routes(file: str, output: str, limit: int | None, records: bool, **given: Any) -> int:
    """List the cycles or paths of FILE, shorter ones first. Notes go to standard error."""
    reading = _take_reading(given)
    steps = {name: given.pop(name) for name in _PREPARATION}
    scheduler = given.pop("scheduler")
    question = question_to_list(given)
    source = _source(file, **reading)
    with importing():
        from .listing import ListOutput, list_in_terminal
        from .preparing import Preparation

    wanted = ListOutput(output, limit, records)
    with suppress(BrokenPipeError):  # Left to Click, a reader that has had enough is a failure.
        list_in_terminal(source, question, Preparation(**steps), wanted, scheduler)
        return 0
    _drop_output()
    return 0


@click.command("cyclescope compile", context_settings=_HELP)
def compile_kernels() -> None:
    """Compile all that any question needs, so that nobody waits later."""
    with importing():
        from cyclescope.for_apps import compile_apart, load_kernels

        from .terminal import say, say_compiling

    compile_apart(say_compiling)
    load_kernels()
    say("Everything is compiled.")


def _drop_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _warning_printer() -> Callable[..., None]:
    """A forecast, a count and a list may each give the same warning, which is told once."""
    told, usual = set[str](), warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *where: Any) -> None:
        if not issubclass(category, cs.CyclescopeWarning):
            usual(message, category, *where)
        elif (text := str(message)) not in told and len(told) <= _MOST_WARNINGS:
            told.add(text)
            text = "There are more, not shown." if len(told) > _MOST_WARNINGS else text
            print(f"Warning: {legible(with_flags(text, is_asking=True))}", file=sys.stderr)

    return show


def main() -> None:
    arguments = sys.argv[1:]
    commands = {"count": count, "list": list_routes, "compile": compile_kernels}
    named = commands.get(arguments[0]) if arguments else None
    command, arguments = (named, arguments[1:]) if named else (open_app, arguments)
    try:
        with warnings.catch_warnings():
            if not sys.warnoptions:
                warnings.simplefilter("ignore")  # Those of libraries are not for our users.
            warnings.simplefilter("always" if named else "ignore", cs.CyclescopeWarning)
            warnings.showwarning = _warning_printer()
            sys.exit(command.main(arguments, command.name, standalone_mode=False))
    except (cs.CyclescopeError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"cyclescope: {legible(with_flags(message, is_asking=bool(named)))}", err=True)
        sys.exit(_BAD_INPUT)
    except click.Abort as abort:
        if isinstance(abort.__cause__, EOFError):  # Click takes it for Ctrl-D at a prompt.
            cause = legible(f"EOFError: {abort.__cause__}")
            click.echo(f"cyclescope: Something went wrong in Cyclescope: {cause}", err=True)
            sys.exit(_FAILED)
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
