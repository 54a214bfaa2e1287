"""`cyclescope best`: the ranking on standard output, and all else on standard error."""

from typing import Any, NamedTuple

import pandas as pd

import cyclescope as cs
from cyclescope.errors import counted

from ..answers.question import Question
from ..answers.totals import noun_of
from ..answers.unsigned import without_unsigned
from ..answers.wording import digits
from ..session.sources import Source
from .many import read_one
from .names import with_names
from .preparing import Preparation
from .routes import write_routes
from .searching import stoppable
from .status import until_the_pipe_closes
from .terminal import describe, say, settings_of


class Scoring(NamedTuple):
    by: str | None
    score: str
    largest: bool
    k: int


def best_in_terminal(
    source: Source,
    question: Question,
    preparation: Preparation,
    scoring: Scoring,
    output: str,
    threads: int | None,
) -> bool:
    """Whether the search ran to its end."""
    graph = read_one(source, preparation, "best")
    question = with_names(question, graph)
    query = question.query()
    part = without_unsigned(graph, query)
    describe(graph, question, {})
    with stoppable(question, threads, _status) as controls:
        own: dict[str, Any] = scoring._asdict() | controls | {"where": query.where}
        own |= {"max_length": query.max_length, "min_length": query.min_length}
        if query.paths:
            table = cs.best_paths(part, source=query.source, target=query.target, **own)
        else:
            table = cs.best_cycles(part, **own)
    is_complete = bool(table.attrs["complete"])
    settings = settings_of(source, graph, preparation, question)
    settings |= {"threshold_by": settings["by"]} if "by" in settings else {}
    with until_the_pipe_closes():
        write_routes(table, output, settings | scoring._asdict() | {"complete": is_complete})
    say(_conclusion(len(table), scoring.k, noun_of(question), is_complete))
    return is_complete


def _status(table: pd.DataFrame) -> str:
    return f"best so far: {digits(table['score'].iloc[0])}" if len(table) else "searching"


def _conclusion(n_found: int, k: int, noun: str, is_complete: bool) -> str:
    if not is_complete:
        found = "These are the best so far, and there may be better."
        return f"Stopped early. {found if n_found else f'No {noun} was found so far.'}"
    if not n_found:
        return f"No {noun} qualifies."
    return f"Ranked the {'only' if n_found < k else 'best'} {counted(n_found, noun)}."
