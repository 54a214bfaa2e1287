"""`--select all`: one question, asked of each of a file's graphs."""

import time
import warnings
from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import pandas as pd

import cyclescope as cs
from cyclescope.errors import ClusterError, counted, quoted
from cyclescope.for_apps import (
    Controls,
    Findings,
    Row,
    compile_apart,
    connect,
    read_members,
    table_of_many,
)

from ..answers import exports, wording
from ..answers.options import doubt_with_flags, with_flags
from ..answers.question import Question
from ..session.sources import Source
from .names import with_names
from .preparing import Preparation
from .tables import of_lengths_asked, to_the_longest
from .terminal import progress_bar, read_prepared, reading_errors, say, say_compiling, write_table

_ALL = "all"
_MOST_ERRORS_TOLD = 20
_GRAPHS_AT_ONCE = 1000


class Outcome(NamedTuple):
    name: Hashable
    result: Any
    error: str | None = None


_Outcomes = Generator[Outcome, None, None]


@dataclass(frozen=True)
class Collection:
    source: Source
    preparation: Preparation
    members: Sequence[tuple[Hashable, Callable[[], cs.Graph]]]
    doubts: list[str]

    def asked(self, ask: Callable[[cs.Graph], Any]) -> Iterator[Outcome]:
        """One graph's error does not stop the others."""
        with progress_bar() as bar:
            task = bar.add_task(counted(len(self.members), "graph"), total=len(self.members))
            for name, read in self.members:
                try:
                    yield Outcome(name, ask(self.preparation.applied(read())))
                except ClusterError:
                    raise
                except cs.CyclescopeError as error:
                    yield Outcome(name, None, str(error))
                bar.advance(task)

    def sound(self, outcomes: Sequence[Outcome]) -> list[tuple[Hashable, Any]]:
        """The names and results of those with no error. The others are told."""
        bad = [own for own in outcomes if own.error]
        for own in bad[:_MOST_ERRORS_TOLD]:
            say(f"Not counted: {quoted(own.name)}. {with_flags(str(own.error), is_asking=True)}")
        if len(bad) > _MOST_ERRORS_TOLD:
            say(f"Not counted: {len(bad) - _MOST_ERRORS_TOLD:,} more.")
        if len(bad) == len(self.members):
            raise cs.CyclescopeError(f"No graph could be counted. {bad[0].error if bad else ''}")
        return [(own.name, own.result) for own in outcomes if not own.error]

    def settings(self, question: Question) -> dict[str, Any]:
        own = {"cyclescope": cs.__version__, "graph": self.source.name, "graphs": len(self.members)}
        own |= self.preparation.settings | exports.question_settings(question)
        return own | ({"doubts": self.doubts} if self.doubts else {})


def read_one(
    source: Source, preparation: Preparation, command: str, needs_direction: bool = False
) -> cs.Graph:
    """For a command that has no rows for many graphs."""
    if collection_of(source, preparation) is not None:
        raise cs.CyclescopeError(f"{command} is for one graph at a time, not for --select all.")
    graph = read_prepared(source, preparation, findings := Findings())
    # Read as undirected, two modules that import each other would be no cycle.
    if needs_direction and findings.direction_is_presumed:
        raise cs.CyclescopeError(
            f"The file does not say whether its edges have a direction, and {command} depends on "
            "that. Add --directed or --undirected"
        )
    return graph


def collection_of(source: Source, preparation: Preparation) -> Collection | None:
    """None unless all the graphs are asked for. The notes on reading them are told."""
    if source.options.select != _ALL or source.file is None:
        return None
    findings = Findings()
    with reading_errors():
        members = read_members(source.file, source.options, findings)
    if members is None or _ALL in (*findings.choices, *(name for name, _ in members)):
        return None  # A sheet, or a molecule, may have that very name.
    if source.vertex_table:
        raise cs.CyclescopeError("--select all does not go with --vertex-table.")
    compile_apart(say_compiling)
    for note in findings.notes:
        doubt = next((doubt for doubt in findings.doubts if str(doubt) == note), None)
        say(f"In doubt: {doubt_with_flags(doubt)}" if doubt else with_flags(note))
    return Collection(source, preparation, members, list(map(str, findings.doubts)))


def count_each_in_terminal(
    collection: Collection,
    question: Question,
    output: str,
    only_forecast: bool,
    threads: int | None,
    scheduler: str | None,
) -> bool:
    """Whether it ran to its end."""
    question = with_names(question, None)
    _check(question, only_forecast)
    outcomes: list[Outcome] = []
    start = time.perf_counter()
    with connect(scheduler) if scheduler else nullcontext() as executor:
        controls = Controls(question.method, threads, executor, time_limit=question.time_limit)
        is_joint = question.kind.is_ranking and not question.given(("sign", "skip_unsigned"))
        ask = _ranked_together if is_joint else _one_by_one
        with suppress(KeyboardInterrupt), closing(ask(collection, question, controls)) as found:
            outcomes += found  # What came before Ctrl-C stays.
    n_graphs, n_counted = len(collection.members), len(collection.sound(outcomes))
    is_complete = len(outcomes) == n_graphs
    settings = collection.settings(question) | {"exact": True, "complete": is_complete}
    write_table(_table(outcomes, question, output), output, settings, is_exact=True)
    say(
        f"{'' if is_complete else 'Stopped early. '}Counted {n_counted:,} of "
        f"{counted(n_graphs, 'graph')}, in {wording.duration(time.perf_counter() - start)}."
    )
    return is_complete


def _one_by_one(collection: Collection, question: Question, controls: Controls) -> _Outcomes:
    """Each result is counts by length, or else a list of rows."""
    for outcome in collection.asked(lambda graph: question.ask(graph, controls)):
        if not (outcome.error or wording.is_complete(outcome.result)):
            return
        if not (outcome.error or question.kind.gives_counts):
            outcome = outcome._replace(
                result=wording.result_table(outcome.result).to_dict("records")
            )
        yield outcome


def _ranked_together(collection: Collection, question: Question, controls: Controls) -> _Outcomes:
    """For small graphs, far quicker than one by one."""
    read = collection.asked(lambda graph: graph)
    options = question.keywords() | vars(controls)
    options["by"] = question.mode.removeprefix("by-")
    while batch := list(islice(read, _GRAPHS_AT_ONCE)):
        graphs = {place: own.result for place, own in enumerate(batch) if not own.error}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".* could not be counted")  # Each is told by name.
            table = cs.count_many(graphs, question.max_length, **options)
        if not table.attrs["complete"]:
            return
        rows: list[list[dict[Hashable, Any]]] = [[] for _ in batch]
        errors = [own.error for own in batch]
        for row in _titled(table).to_dict("records"):
            place = row.pop("graph")
            errors[place] = row.pop("error")
            rows[place] += [] if errors[place] else [row]
        yield from map(Outcome, (own.name for own in batch), rows, errors)


def _check(question: Question, only_forecast: bool) -> None:
    """What is wrong for every graph is said once."""
    if question.kind.compares or not question.kind.is_exact:
        raise cs.CyclescopeError(
            f"--select all does not go with --mode {question.mode}. It gives exact counts."
        )
    if only_forecast:
        raise cs.CyclescopeError("--select all does not go with --forecast.")
    question.query()


def _table(outcomes: Sequence[Outcome], question: Question, output: str) -> pd.DataFrame:
    """What is missing is null in JSON, and else blank."""
    if question.kind.gives_counts:
        table = _row_for_each(outcomes, question.max_length)
    else:
        table = _rows_for_each(outcomes)
    table = table.where(table.notna(), None if output == "json" else "")
    if output == "table" and not any(own.error for own in outcomes):
        table = table.drop(columns="error")
    table = of_lengths_asked(table, question)
    return to_the_longest(table) if output == "table" and question.max_length is None else table


def _row_for_each(outcomes: Sequence[Outcome], max_length: int | None) -> pd.DataFrame:
    rows = [
        Row(name, None if error else {n: own for n, own in counts.items() if own}, error)
        for name, counts, error in outcomes
    ]
    return _titled(table_of_many(rows, max_length))


def _titled(table: pd.DataFrame) -> pd.DataFrame:
    titled = table.astype(object).rename(columns=lambda n: n if n == "error" else f"length {n}")
    return titled.reset_index()


def _rows_for_each(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """Each graph's own rows, one under another. A small graph has 0 at the lengths it lacks."""
    titles = max(([*own.result[0]] for own in outcomes if own.result), key=len, default=[])
    rows: list[list[Any]] = []
    for name, own, error in outcomes:
        if error:
            rows.append([name, *[None] * len(titles), error])
        rows += ([name, *(row.get(title, 0) for title in titles), None] for row in own or ())
    return pd.DataFrame(rows, columns=["graph", *titles, "error"], dtype=object)
