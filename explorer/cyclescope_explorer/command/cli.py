"""The `cyclescope` command."""

import os
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from typing import TYPE_CHECKING, Any

import click

import cyclescope as cs

from ..answers.escaping import legible
from ..answers.fields import FIELDS, NUMBER, TICK, VERTICES, WHOLE, flag_of
from ..answers.modes import ESTIMATED_LENGTH, MODES
from ..answers.options import FILTER, READING, with_flags
from ..answers.question import Question
from .importing import importing

# All that is heavy is imported by the commands, once their arguments have passed.
if TYPE_CHECKING:
    from ..session.sources import Source

_FAILED, _BAD_INPUT, _INTERRUPTED = 1, 2, 130
_TYPES = {WHOLE: int, NUMBER: float}
_HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


def _reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    options = [
        *(
            click.option(o.flag, f"read_{name}", default=None, metavar=o.metavar, help=o.help)
            for name, o in READING.items()
        ),
        click.option("--vertex-table", metavar="FILE", help="A table of vertex attributes."),
        click.option("--scheduler", metavar="ADDRESS", help="Count on this Dask cluster."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _question_options(is_list: bool) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    options = [
        click.option(
            "-l", "--length", "max_length", type=int, help="The greatest length. Default: all."
        ),
        *(
            click.option(
                flag_of(name),
                is_flag=own.holds == TICK,
                multiple=own.holds == VERTICES,
                default=None,
                type=_TYPES.get(own.holds),
                metavar=own.metavar or own.holds or None,
                help=own.help,
            )
            for name, own in FIELDS.items()
            if own.in_lists or not is_list
        ),
        click.option(
            FILTER.flag, "filters", multiple=True, metavar=FILTER.metavar, help=FILTER.help
        ),
        click.option("--threshold", type=float, help="First drop the edges weaker than this."),
        click.option("--by", metavar="ATTRIBUTE", help="What strength the threshold applies to."),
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
@click.option(
    "--port", type=click.IntRange(0, 65535), default=5006, help="Or any free one, if busy."
)
@click.option("--no-browser", is_flag=True, help="Print the address only.")
@click.option("--classroom", is_flag=True, help="Serve everyone on the local network, with limits.")
@click.option("--address", metavar="IP", help="With --classroom: listen on this address only.")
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
    """Open the app, on FILE or a sample. In the terminal: cyclescope count, cyclescope list"""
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
@click.option("--mode", type=click.Choice(list(MODES)), help="Default: as the options imply.")
@click.option("--method", default="auto", metavar="NAME", help="Such as sieve: see --forecast.")
@click.option("--format", "output", type=click.Choice(["table", "csv", "json"]), default="table")
@click.option("--threads", type=int, help="Default: all cores.")
@click.option("--forecast", "only_forecast", is_flag=True, help="Only say how long it would take.")
@_reading_options
def count(file: str, output: str, only_forecast: bool, **given: Any) -> int:
    """Count the cycles or paths of FILE by length. Notes and progress go to standard error.

    With --select all, each graph of an SDF, SMILES or graph6 file gets a row.
    """
    reading = _take_reading(given)
    others = {n: given.pop(n) for n in ("filters", "threshold", "by", "threads", "scheduler")}
    question = _question(given)
    source = _source(file, **reading)
    with importing():
        from .many import ALL, count_all_in_terminal
        from .terminal import count_in_terminal

    in_terminal = count_all_in_terminal if reading["select"] == ALL else count_in_terminal
    finished = in_terminal(source, question, output, only_forecast, **others)
    return 0 if finished else _INTERRUPTED


@click.command("cyclescope list", context_settings=_HELP)
@click.argument("file")
@_question_options(is_list=True)
@click.option("--limit", type=click.IntRange(0), metavar="N", help="Stop after so many rows.")
@click.option("--format", "output", type=click.Choice(["csv", "json"]), default="csv")
@_reading_options
def list_routes(file: str, output: str, limit: int | None, **given: Any) -> int:
    """List the cycles or paths of FILE, shorter ones first. Notes go to standard error."""
    reading = _take_reading(given)
    others = {name: given.pop(name) for name in ("filters", "threshold", "by", "scheduler")}
    signs = {name: given.pop(name) for name in ("sign", "skip_unsigned")}
    if signs["skip_unsigned"] and signs["sign"] is None:
        raise cs.CyclescopeError("--skip-unsigned goes with --sign.")
    question = replace(_question(given), **signs)
    source = _source(file, **reading)
    with importing():
        from .listing import list_in_terminal

    with suppress(BrokenPipeError):  # Left to Click, a reader that has had enough is a failure.
        list_in_terminal(source, question, output, limit, **others)
        return 0
    _drop_output()
    return 0


def _drop_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _question(given: dict[str, Any]) -> Question:
    given = {name: value for name, value in given.items() if value not in (None, ())}
    used = [name for name in given if any(name in mode.fields for mode in MODES.values())]
    implied = [name for name, mode in MODES.items() if set(mode.implied_by) & set(used)]
    name = given.pop("mode", None) or min(
        implied, key=lambda n: not MODES[n].compares, default="cycles"
    )
    name = MODES[name].labelled or name if "label" in used else name
    mode = MODES[name]
    if "skip_unsigned" in used and "sign" not in used and not mode.is_by_sign:
        raise cs.CyclescopeError("--skip-unsigned goes with --sign.")
    if not mode.is_exact and "max_length" not in given:
        raise cs.CyclescopeError(f"An estimate needs a greatest length. Add -l {ESTIMATED_LENGTH}")
    for field in used:
        if field not in mode.fields:
            raise cs.CyclescopeError(_mismatch(field, name))
    usual: dict[str, Any] = {
        field: own
        for field, own in (("sign", "weight"), ("label", "label"))
        if field in mode.required
    }
    return replace(Question(name, None), **(usual | given))


def _mismatch(field: str, mode: str) -> str:
    modes = " or ".join(name for name, other in MODES.items() if field in other.fields)
    return f"{flag_of(field)} does not go with --mode {mode}. It goes with {modes}."


def main() -> None:
    arguments = sys.argv[1:]
    named = {"count": count, "list": list_routes}.get(arguments[0]) if arguments else None
    command, arguments = (named, arguments[1:]) if named else (open_app, arguments)
    try:
        with warnings.catch_warnings():
            if not sys.warnoptions:
                warnings.simplefilter("ignore")  # Those of libraries are not for our users.
            warnings.simplefilter("ignore", cs.CyclescopeWarning)  # Doubts are told with flags.
            sys.exit(command.main(arguments, command.name, standalone_mode=False))
    except (cs.CyclescopeError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"cyclescope: {legible(with_flags(message))}", err=True)
        sys.exit(_BAD_INPUT)
    except click.Abort as abort:
        if isinstance(abort.__cause__, EOFError):  # Click takes it for Ctrl-D at a prompt.
            cause = legible(f"EOFError: {abort.__cause__}")
            click.echo(f"cyclescope: Something went wrong in Cyclescope: {cause}", err=True)
            sys.exit(_FAILED)
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
