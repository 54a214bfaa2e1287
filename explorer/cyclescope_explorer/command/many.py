"""`cyclescope count --select all`: a row for each of a file's graphs."""

import time
from collections.abc import Sequence
from contextlib import nullcontext, suppress

import pandas as pd

import cyclescope as cs
from cyclescope.errors import counted, quoted
from cyclescope.for_apps import (
    Controls,
    Findings,
    Row,
    compile_apart,
    connect,
    counted_each,
    filtered,
    read_members,
    table_of_many,
    valid_length,
)

from ..answers import exports, wording
from ..answers.filters import filter_settings, read_filter
from ..answers.options import doubt_with_flags, with_flags
from ..answers.question import Question
from ..session.sources import Source
from .terminal import count_in_terminal, progress_bar, say, say_compiling, write_table

ALL = "all"
_MOST_ERRORS_TOLD = 20


def count_all_in_terminal(
    source: Source,
    question: Question,
    output: str,
    only_forecast: bool,
    *,
    filters: Sequence[str],
    threshold: float | None,
    by: str | None,
    threads: int | None,
    scheduler: str | None,
) -> bool:
    """Whether it ran to its end."""
    assert source.file is not None
    findings = Findings()
    members = read_members(source.file, source.options, findings)
    if members is None or ALL in (*findings.choices, *(name for name, _ in members)):
        # A sheet, or a molecule, may have that very name.
        return count_in_terminal(
            source, question, output, only_forecast,
            filters=filters, threshold=threshold, by=by, threads=threads, scheduler=scheduler,
        )  # fmt: skip
    _check(source, question, only_forecast, threshold, by)
    wanted = [read_filter(text) for text in filters]
    compile_apart(say_compiling)
    for note in findings.notes:
        doubt = next((doubt for doubt in findings.doubts if str(doubt) == note), None)
        say(f"In doubt: {doubt_with_flags(doubt)}" if doubt else with_flags(note))

    def ask(graph: cs.Graph) -> cs.Counts:
        graph = filtered(graph, wanted) if wanted else graph
        graph = graph if threshold is None else cs.thin(graph, threshold, by)
        counts: cs.Counts = question.ask(graph, controls)
        return counts

    rows: list[Row] = []
    start = time.perf_counter()
    with connect(scheduler) if scheduler else nullcontext() as executor:
        controls = Controls(question.method, threads, executor, time_limit=question.time_limit)
        with suppress(KeyboardInterrupt), progress_bar() as bar:
            task = bar.add_task(counted(len(members), "graph"), total=len(members))
            for row in counted_each(members, ask):
                rows.append(row)
                bar.advance(task)
    n_counted, is_complete = _tell_errors(rows), len(rows) == len(members)
    if is_complete and not n_counted:
        raise cs.CyclescopeError(f"No graph could be counted. {rows[0].error if rows else ''}")
    settings = {"cyclescope": cs.__version__, "graph": source.name, "graphs": len(members)}
    settings |= filter_settings(wanted) | exports.question_settings(question)
    settings |= {k: v for k, v in (("threshold", threshold), ("by", by)) if v is not None}
    settings |= {"doubts": list(map(str, findings.doubts))} if findings.doubts else {}
    settings |= {"exact": True, "complete": is_complete}
    write_table(_table(rows, question.max_length, output), output, settings, is_exact=True)
    say(
        f"{'' if is_complete else 'Stopped early. '}Counted {n_counted:,} of "
        f"{counted(len(members), 'graph')}, in {wording.duration(time.perf_counter() - start)}."
    )
    return is_complete


def _check(
    source: Source, question: Question, only_forecast: bool, threshold: float | None, by: str | None
) -> None:
    """What is wrong for every graph is said once."""
    if not question.kind.gives_counts:
        raise cs.CyclescopeError(
            f"--select all does not go with --mode {question.mode}. It counts cycles or paths."
        )
    for flag, is_given in (("--forecast", only_forecast), ("--vertex-table", source.vertex_table)):
        if is_given:
            raise cs.CyclescopeError(f"--select all does not go with {flag}.")
    if by is not None and threshold is None:
        raise cs.CyclescopeError("--by goes with --threshold.")
    if question.max_length is not None:
        valid_length(question.max_length)


def _tell_errors(rows: Sequence[Row]) -> int:
    """The number of the other rows."""
    bad = [row for row in rows if row.error]
    for row in bad[:_MOST_ERRORS_TOLD]:
        say(f"Not counted: {quoted(row.name)}. {with_flags(str(row.error))}")
    if len(bad) > _MOST_ERRORS_TOLD:
        say(f"Not counted: {len(bad) - _MOST_ERRORS_TOLD:,} more.")
    return len(rows) - len(bad)


def _table(rows: Sequence[Row], max_length: int | None, output: str) -> pd.DataFrame:
    """What is missing is null in JSON, and else blank."""
    table = table_of_many(rows, max_length).astype(object)
    table = table.where(table.notna(), None if output == "json" else "")
    if output == "table" and not any(row.error for row in rows):
        table = table.drop(columns="error")
    return table.rename(columns=lambda n: n if n == "error" else f"length {n}").reset_index()
