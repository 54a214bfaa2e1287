"""`cyclescope list --basis`."""

import pandas as pd

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import compile_apart

from ..answers.question import Question
from ..session.sources import Source
from .listing import ListOutput
from .many import read_one
from .preparing import Preparation
from .routes import write_routes
from .terminal import describe, say, say_compiling, settings_of


def basis_in_terminal(
    source: Source, question: Question, preparation: Preparation, output: ListOutput
) -> None:
    graph = read_one(source, preparation, "--basis")
    if graph.directed:
        raise cs.CyclescopeError(
            "A basis ignores direction, and this graph has one. Add --undirected"
        )
    describe(graph, question, {})
    compile_apart(say_compiling)
    cycles = sorted(cs.cycle_basis(graph, question.weight), key=len)
    shown = cycles[: output.limit]
    table = pd.DataFrame({"length": list(map(len, shown)), "vertices": shown})
    settings = settings_of(source, graph, preparation, question) | output.settings
    write_routes(table, output.format, settings | {"basis": True})
    fewer = f" Listed the first {len(shown):,}." if len(shown) < len(cycles) else ""
    say(
        f"A minimum cycle basis has {counted(len(cycles), 'cycle')}, "
        f"of total length {sum(map(len, cycles)):,}.{fewer}"
    )
