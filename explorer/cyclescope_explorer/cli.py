"""The `cyclescope` command."""

import os
import re
import sys
from collections.abc import Callable
from typing import Any

import click

import cyclescope as cs
from cyclescope.errors import printable
from cyclescope.readers.document import ReadOptions

from .__main__ import importing
from .modes import MODES, Question

_BAD_INPUT, _INTERRUPTED = 2, 130
_FLAGS = {
    "directed=True": "--directed",
    "directed=False": "--undirected",
    "header=True": "--header",
    "header=False": "--no-header",
    "format": "--input-format",
    "source": "--source-column",
    "target": "--target-column",
}
_MODE_OF_FIELD = {"through": "through", "source": "paths", "target": "paths", "sign": "signs"}
_HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


def _reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    options = [
        click.option("--directed/--undirected", default=None, help="Overrule the file."),
        click.option("--input-format", metavar="NAME", help="Such as edgelist, matrix or gml."),
        click.option("--source-column", metavar="COLUMN", help="By title, or by number from 1."),
        click.option("--target-column", metavar="COLUMN", help="Likewise."),
        click.option("--weight-column", metavar="COLUMN", help="Likewise."),
        click.option("--header/--no-header", default=None, help="Whether row 1 holds titles."),
        click.option("--delimiter", metavar="CHARACTER", help="Or tab, or space."),
        click.option("--decimal", metavar="MARK", help="The decimal mark: . or ,"),
        click.option("--encoding", metavar="NAME", help="Such as cp1251."),
        click.option("--select", metavar="NAME", help="A graph or sheet, by name or number."),
        click.option("--vertex-table", metavar="FILE", help="A table of vertex attributes."),
        click.option("--scheduler", metavar="ADDRESS", help="Count on this Dask cluster."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _take_read_options(given: dict[str, Any]) -> ReadOptions:
    return ReadOptions(
        format=given.pop("input_format"),
        **{end: given.pop(f"{end}_column") for end in ("source", "target", "weight")},
        **{
            n: given.pop(n)
            for n in ("directed", "header", "delimiter", "decimal", "encoding", "select")
        },
    )


@click.command("cyclescope", context_settings=_HELP)
@click.argument("file", required=False)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=5006, help="Or any free one, if busy."
)
@click.option("--no-browser", is_flag=True, help="Print the address only.")
@click.option("--classroom", is_flag=True, help="Serve everyone on the local network, with limits.")
@click.option("--address", metavar="IP", help="With --classroom: listen on this address only.")
@_reading_options
@click.version_option(cs.__version__)
def open_app(
    file: str | None,
    port: int,
    no_browser: bool,
    classroom: bool,
    address: str | None,
    **given: Any,
) -> None:
    """Open the app, on FILE or a sample. To count in the terminal: cyclescope count --help"""
    from . import first_start
    from .sources import Source

    if address and not classroom:
        raise cs.CyclescopeError("--address goes with --classroom.")
    source = (
        Source.of_path(file, _take_read_options(given), given["vertex_table"]) if file else None
    )
    first_start.begin()
    with importing():
        from .server import serve

    serve(source, port, not no_browser, classroom, address, given["scheduler"])


@click.command("cyclescope count", context_settings=_HELP)
@click.argument("file")
@click.option("-l", "--length", "max_length", type=int, help="The greatest length. Default: all.")
@click.option("--mode", type=click.Choice(list(MODES)), help="Default: as the options imply.")
@click.option("--oriented", is_flag=True, help="Count both directions, as the paper does.")
@click.option("--threshold", type=float, help="First drop the edges weaker than this.")
@click.option("--by", metavar="ATTRIBUTE", help="What strength the threshold applies to.")
@click.option("--method", default="auto", metavar="NAME", help="halves, sieve, johnson or ayz.")
@click.option("--format", "output", type=click.Choice(["table", "csv", "json"]), default="table")
@click.option("--through", metavar="VERTEX", help="Only the cycles through it.")
@click.option("--source", metavar="VERTEX", help="Paths from it.")
@click.option("--target", metavar="VERTEX", help="Paths to it.")
@click.option("--weight", metavar="ATTRIBUTE", help="Add up products of these edge weights.")
@click.option("--sign", metavar="ATTRIBUTE", help="Tell positive cycles from negative.")
@click.option("--label", metavar="ATTRIBUTE", help="Count by sequences of these vertex labels.")
@click.option("--seed", type=int, help="For --mode estimate.")
@click.option("--rel-error", type=float, help="For --mode estimate. Default: 0.02.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="For --mode estimate.")
@click.option("--threads", type=int, help="Default: all cores.")
@click.option("--forecast", "only_forecast", is_flag=True, help="Only say how long it would take.")
@_reading_options
def count(file: str, output: str, only_forecast: bool, **given: Any) -> int:
    """Count the cycles or paths of FILE by length. Notes and progress go to standard error."""
    from .sources import Source
    from .terminal import count_in_terminal

    source = Source.of_path(file, _take_read_options(given), given.pop("vertex_table"))
    others = {name: given.pop(name) for name in ("threshold", "by", "threads", "scheduler")}
    if others["by"] is not None and others["threshold"] is None:
        raise cs.CyclescopeError("--by goes with --threshold.")
    finished = count_in_terminal(source, _question(given), output, only_forecast, **others)
    return 0 if finished else _INTERRUPTED


def _question(given: dict[str, Any]) -> Question:
    used = [f for f in given if given[f] is not None and any(f in m.fields for m in MODES.values())]
    mode = given.pop("mode") or next(
        (_MODE_OF_FIELD[f] for f in used if f in _MODE_OF_FIELD), "cycles"
    )
    if "label" in used and mode in ("cycles", "paths"):
        mode = "path-labels" if mode == "paths" else "cycle-labels"
    for field in used:
        if field not in MODES[mode].fields:
            raise cs.CyclescopeError(f"--{field.replace('_', '-')} does not go with --mode {mode}.")
    for field, usual in (("sign", "weight"), ("label", "label")):
        if field in MODES[mode].required and given[field] is None:
            given[field] = usual
    return Question(mode=mode, **given)


def with_flags(message: str) -> str:
    """The library names its options in backquotes. Here they are flags."""
    return re.sub(r"`([\w=]+)`", lambda found: _FLAGS.get(found[1], f"--{found[1]}"), message)


def main() -> None:
    arguments = sys.argv[1:]
    command, arguments = (
        (count, arguments[1:]) if arguments[:1] == ["count"] else (open_app, arguments)
    )
    try:
        sys.exit(command.main(arguments, command.name, standalone_mode=False))
    except (cs.CyclescopeError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"cyclescope: {printable(with_flags(message))}", err=True)
        sys.exit(_BAD_INPUT)
    except click.Abort:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
