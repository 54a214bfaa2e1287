"""The `cyclescope` command: it picks a command, and words its warnings and errors."""

import sys
import warnings
from collections.abc import Callable
from typing import Any

import click

import cyclescope as cs

from ..answers.escaping import legible
from ..answers.options import with_flags
from .commands import best, count, cut, list_routes, show
from .flags import single_option
from .importing import importing
from .options import HELP, reading_options, scheduler_option, source_of, take_reading
from .status import BAD_INPUT, FAILED, INTERRUPTED, until_the_pipe_closes

_MOST_WARNINGS = 20  # Each of many graphs may have its own.


@click.command("cyclescope", context_settings=HELP)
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
@reading_options
@scheduler_option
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
    """Open the app, on FILE or a sample.

    In the terminal: cyclescope show, count, list, best, cut and compile
    """
    if address and not classroom:
        raise cs.CyclescopeError("--address goes with --classroom.")
    source = source_of(file, **take_reading(given)) if file else None
    with importing():
        from ..session import first_start

        first_start.begin()
        from ..serving.server import serve

    serve(source, port, not no_browser, classroom, address, origins, given["scheduler"])


@click.command("cyclescope compile", context_settings=HELP)
def compile_kernels() -> None:
    """Compile all that any question needs, so that nobody waits later."""
    with importing():
        from cyclescope.for_apps import compile_apart, load_kernels

        from .terminal import say, say_compiling

    compile_apart(say_compiling)
    load_kernels()
    say("Everything is compiled.")


def _warning_printer() -> Callable[..., None]:
    """A forecast, a count and a list may each give the same warning, which is told once."""
    told, usual = set[str](), warnings.showwarning

    def tell(message: Warning | str, category: type[Warning], *where: Any) -> None:
        if not issubclass(category, cs.CyclescopeWarning):
            usual(message, category, *where)
        elif (text := str(message)) not in told and len(told) <= _MOST_WARNINGS:
            told.add(text)
            text = "There are more, not shown." if len(told) > _MOST_WARNINGS else text
            print(f"Warning: {legible(with_flags(text, is_asking=True))}", file=sys.stderr)

    return tell


def main() -> None:
    arguments = sys.argv[1:]
    commands = {"show": show, "count": count, "list": list_routes, "best": best, "cut": cut}
    commands["compile"] = compile_kernels
    named = commands.get(arguments[0]) if arguments else None
    command, arguments = (named, arguments[1:]) if named else (open_app, arguments)
    try:
        with until_the_pipe_closes(), warnings.catch_warnings():
            if not sys.warnoptions:
                warnings.simplefilter("ignore")  # Those of libraries are not for our users.
            warnings.simplefilter("always" if named else "ignore", cs.CyclescopeWarning)
            warnings.showwarning = _warning_printer()
            sys.exit(command.main(arguments, command.name, standalone_mode=False))
    except (cs.CyclescopeError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"cyclescope: {legible(with_flags(message, is_asking=bool(named)))}", err=True)
        sys.exit(BAD_INPUT)
    except click.Abort as abort:
        if isinstance(abort.__cause__, EOFError):  # Click takes it for Ctrl-D at a prompt.
            cause = legible(f"EOFError: {abort.__cause__}")
            click.echo(f"cyclescope: Something went wrong in Cyclescope: {cause}", err=True)
            sys.exit(FAILED)
        sys.exit(INTERRUPTED)
