"""`cyclescope list --check`: a gate, which neither counts first nor compiles."""

from dataclasses import replace
from typing import Any

import numpy as np

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import Controls, without_compiling, without_edges

from ..answers.lists import Listing
from ..answers.question import Question
from ..answers.totals import noun_of
from ..answers.wording import edge_name
from ..session.sources import Source
from .listing import ListOutput, n_routes_in, shows_readings, write_records, write_texts
from .many import read_one
from .names import with_names
from .preparing import Preparation
from .status import until_the_pipe_closes
from .terminal import describe, say, settings_of

_USUAL_LIMIT = 1000  # One new edge may close billions of cycles.


def check_in_terminal(
    source: Source, question: Question, preparation: Preparation, output: ListOutput
) -> bool:
    """Whether there is anything to list. It says no only after a whole search."""
    graph = read_one(source, preparation, "--check", needs_direction=True)
    question = with_names(question, graph)
    output = replace(output, limit=_USUAL_LIMIT if output.limit is None else output.limit)
    settings = settings_of(source, graph, preparation, question) | output.settings
    describe(graph, question, {})
    listing = Listing(_from_the_girth(_without_stale(question, graph), graph), graph)
    show = _show_records if output.has_records else _show_rows
    with without_compiling():
        n_found = show(listing, question, output, settings)
    noun = noun_of(question)
    if not n_found:
        say(f"Check passed: no {noun} qualifies.")
    elif n_found < output.table_limit:
        say(f"Check failed: found {counted(n_found, noun)}.")
    else:
        say(f"Check failed: found at least {counted(n_found, noun)}. To see more, raise --limit.")
    return n_found > 0


def _show_rows(
    listing: Listing, question: Question, output: ListOutput, settings: dict[str, Any]
) -> int:
    """How many were found. With a limit of 0, one is still looked for."""
    found = list(listing.rows(limit=output.limit or 1))
    shown = found if output.limit else []
    longest = max((rows.length for rows in shown), default=1)
    with until_the_pipe_closes():
        if output.format == "json":
            write_texts(listing.as_json(iter(shown), settings))
        else:
            write_texts(listing.as_csv(iter(shown), longest, shows_readings(question)))
    return sum(len(rows.routes) for rows in found)


def _show_records(
    listing: Listing, question: Question, output: ListOutput, settings: dict[str, Any]
) -> int:
    """Likewise. A table that is not complete has left some out."""
    table = listing.records(Controls(), output.table_limit)
    with until_the_pipe_closes():
        write_records(table, n_routes_in(table), question, output, settings)
    return n_routes_in(table) or int(not table.attrs["complete"])


def _from_the_girth(question: Question, graph: cs.Graph) -> Question:
    """Plain Python would be slow to rule out each shorter length in turn."""
    query = question.query()  # It refuses bad lengths.
    girth = None if query.paths else cs.girth(without_edges(graph, question.avoid_edges or ()))
    least = min(girth or 1, query.longest(graph.n_vertices))
    return replace(question, min_length=max(least, query.min_length))


def _without_stale(question: Question, graph: cs.Graph) -> Question:
    """Names all of the baseline that the graph lacks, where the library would name a few."""
    names = np.array(list(map(str, graph.names)), object)
    if question.avoid:
        known = set(names)
        for name in question.avoid:
            if name not in known:
                say(f"No longer in the graph: vertex {name}")
        question = replace(question, avoid=tuple(v for v in question.avoid if v in known))
    if question.avoid_edges:
        edges = set(zip(names[graph.tails], names[graph.heads], strict=True))
        edges |= set() if graph.directed else {(head, tail) for tail, head in edges}
        for pair in dict.fromkeys(question.avoid_edges):
            if pair not in edges:
                say(f"No longer in the graph: edge {edge_name(pair, graph.directed)}")
        present = tuple(pair for pair in question.avoid_edges if pair in edges)
        question = replace(question, avoid_edges=present)
    return question
