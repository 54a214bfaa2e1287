"""`cyclescope count`: the result on standard output, and all else on standard error."""

import io
import sys
import time
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import Any

import pandas as pd
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

import cyclescope as cs
from cyclescope.for_apps import Controls, Findings, compile_apart, connect

from ..answers import exports, wording
from ..answers.modes import ESTIMATED_LENGTH, LONG_SECONDS
from ..answers.options import doubt_with_flags, with_flags
from ..answers.question import Question
from ..answers.totals import in_a_sentence
from ..session.directions import AsArcs
from ..session.sources import Source
from .names import with_names
from .preparing import Preparation
from .printing import aligned, write_out
from .tables import of_lengths_asked, to_the_longest


def count_in_terminal(
    source: Source,
    question: Question,
    preparation: Preparation,
    output: str,
    only_forecast: bool,
    threads: int | None,
    scheduler: str | None,
) -> bool:
    """Whether the count ran to its end. Bad input raises before any result is printed."""
    findings, start = Findings(), time.perf_counter()
    graph = read_prepared(source, preparation, findings)
    as_arcs = AsArcs.if_quick(source, findings, time.perf_counter() - start)
    question = with_names(question, graph)
    compile_apart(say_compiling)
    settings = settings_of(source, graph, preparation, question)
    with connect(scheduler) if scheduler else nullcontext() as executor:
        controls = Controls(threads=threads, executor=executor)
        forecast = question.forecast(graph, controls, of_every_method=only_forecast)
        if only_forecast:
            describe(graph, question, {})
            write_table(_forecast_table(forecast, output), output, settings, is_exact=False)
            return True
        start = time.perf_counter()
        result, error = _count(graph, question, controls, forecast)
    if result is not None:
        settings |= exports.result_settings(result)
        table = of_lengths_asked(wording.result_table(result), question)
        if output == "table" and question.max_length is None and wording.is_complete(result):
            table = to_the_longest(table)
        write_table(table, output, settings, settings["exact"])
        if sentence := in_a_sentence(result, question, graph):
            say(sentence)
        _conclude(result, question, time.perf_counter() - start, bool(graph.doubts))
    if as_arcs and error is None:
        with suppress(KeyboardInterrupt), warnings.catch_warnings(action="ignore"):
            if line := as_arcs.compared(
                result, question, preparation.applied, Controls(threads=threads)
            ):
                say(f"{line} To read arcs, add --directed")
    if isinstance(error, cs.CyclescopeError):
        raise error
    return error is None and (wording.is_complete(result) or not question.kind.is_exact)


def read_prepared(
    source: Source, preparation: Preparation, findings: Findings | None = None
) -> cs.Graph:
    with reading_errors():
        graph = source.read(findings or Findings())
    for doubt in graph.doubts:  # At once, since a wrong reading may be the cause of an error.
        say(f"In doubt: {doubt_with_flags(doubt)}")
    return preparation.applied(graph)


@contextmanager
def reading_errors() -> Iterator[None]:
    """They name the flags for reading, where other errors name those for asking."""
    try:
        yield
    except cs.CyclescopeError as error:
        raise cs.CyclescopeError(with_flags(str(error))) from None


def settings_of(
    source: Source, graph: cs.Graph, preparation: Preparation, question: Question
) -> dict[str, Any]:
    settings = exports.graph_settings(source.name, graph, preparation.threshold)
    return settings | preparation.settings | exports.question_settings(question)


def _count(
    graph: cs.Graph, question: Question, controls: Controls, forecast: dict[str, float]
) -> tuple[Any, BaseException | None]:
    """The result, or what was finished and the reason for stopping."""
    latest: list[Any] = []
    with progress_bar() as bar:
        task = bar.add_task("", total=1.0, visible=False)

        def show(progress: cs.Progress) -> None:
            if not latest:
                describe(graph, question, forecast)
            latest[:] = [progress.result]
            bar.update(
                task, completed=progress.share, description=wording.status(progress), visible=True
            )

        try:
            return question.ask(graph, replace(controls, progress=show)), None
        except (KeyboardInterrupt, cs.CyclescopeError) as error:
            return latest[0] if latest else None, error


def progress_bar() -> Progress:
    columns = (TextColumn("{task.description}"), BarColumn(), TaskProgressColumn())
    console = Console(stderr=True)
    return Progress(*columns, console=console, transient=True, disable=not sys.stderr.isatty())


def say(line: str) -> None:
    print(wording.legible(line), file=sys.stderr, flush=True)


def say_compiling(names: list[str]) -> None:
    shown = [name for name in names if name != "groundwork"] or names
    say(f"Compiling, once on this machine: {', '.join(shown)}.")


def describe(graph: cs.Graph, question: Question, forecast: dict[str, float]) -> None:
    max_degree = int(graph.degrees.max(initial=0))
    for line in graph.notes:
        if line not in map(str, graph.doubts):
            say(with_flags(line))
    say(wording.graph_summary(graph.n_vertices, graph.n_edges, graph.directed, max_degree))
    if forecast:
        say(
            "Expected: "
            + ", ".join(f"{m} {wording.expected_duration(s)}" for m, s in forecast.items())
            + "."
        )
    if min(forecast.values(), default=0) > LONG_SECONDS:
        kept = "samples" if question.kind.compares else "lengths"
        say(f"That is long. Ctrl-C keeps the finished {kept}.{_estimate_hint(question)}")


def _estimate_hint(question: Question) -> str:
    """The flags end the line, so that no full stop is pasted with them."""
    if not question.can_be_estimated:
        return ""
    signs = " --sign weight" if question.sign == "weight" else ""  # Only --mode signs implies it.
    length = f" -l {ESTIMATED_LENGTH}" if question.max_length is None else ""
    dropped = "any --mode" if question.method == "auto" else "--method and any --mode"
    return f" For a far quicker estimate, drop {dropped}, and add --mode estimate{signs}{length}"


def _forecast_table(forecast: dict[str, float], output: str) -> pd.DataFrame:
    table = pd.DataFrame(list(forecast.items()), columns=["method", "seconds"])
    bounds = [wording.is_lower_bound(seconds) for seconds in forecast.values()]
    if any(bounds) and output == "table":
        cells = zip(bounds, forecast.values(), strict=True)
        table["seconds"] = ["at least " * bound + wording.rounded(s) for bound, s in cells]
    elif any(bounds):
        table["at_least"] = bounds
    return table


def _conclude(result: Any, question: Question, seconds: float, is_in_doubt: bool) -> None:
    if isinstance(result, cs.Estimates):
        precision = "" if result.complete else ", short of the precision asked for"
        say(
            f"Estimates, with 95% intervals, from {result.n_samples:,} roots{precision} (seed "
            f"{result.seed})."
        )
    elif wording.is_comparison(result):
        stopped = [] if wording.is_complete(result) else ["Stopped early."]
        for line in (*stopped, *wording.comparison_remarks(result, question)):
            say(line)
    elif wording.is_complete(result):
        methods = " and ".join(wording.methods_used(result))
        verdict = "Counted" if is_in_doubt else "Exact,"
        say(f"{verdict} in {wording.duration(seconds)}{f', by {methods}' if methods else ''}.")
    else:
        say(f"Stopped early. The lengths shown are {'finished' if is_in_doubt else 'exact'}.")
    if is_in_doubt:
        say("The result is in doubt: it holds only if the file was read as you meant. See above.")


def write_table(
    table: pd.DataFrame,
    output: str,
    settings: dict[str, Any],
    is_exact: bool,
    flush_left: Collection[str] = (),
) -> None:
    if output == "csv":
        text = exports.as_csv(table)
    elif output == "json":
        text = exports.as_json(table, settings)
    else:
        rows = [list(map(str, table.columns)), *wording.table_cells(table, is_exact)]
        are_left = [title in flush_left for title in table.columns]
        text = "".join(f"{line}\n" for line in aligned(rows, are_left))
    if output == "csv" and not sys.stdout.isatty() and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # A file must hold every name as it is.
    write_out(text)
