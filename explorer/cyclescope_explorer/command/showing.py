"""`cyclescope show`: how a file is read. It counts nothing, and so it loads no kernel."""

from collections.abc import Iterator

import cyclescope as cs
from cyclescope.for_apps import Findings

from ..answers.account import Section, account_of, repeating_command
from ..answers.escaping import legible
from ..answers.options import doubt_with_flags, with_flags
from ..answers.wording import graph_summary
from ..session.sources import Source
from .printing import aligned, write_out


def show_in_terminal(source: Source, path: str, vertex_table: str | None) -> None:
    """Where the reading fails, what was seen until then comes before the error."""
    findings, graph, fault = Findings(), None, ""
    try:
        graph = source.read(findings)
    except cs.CyclescopeError as error:
        fault = with_flags(str(error))
    command = repeating_command(path, source.given, findings, vertex_table)
    sections = account_of(findings, graph, command, with_flags, doubt_with_flags)
    blocks = ["\n".join(_lines(section)) for section in sections if not section.is_empty]
    if graph is not None:
        max_degree = int(graph.degrees.max(initial=0))
        blocks.insert(0, graph_summary(graph.n_vertices, graph.n_edges, graph.directed, max_degree))
    write_out("\n".join(f"{block}\n" for block in blocks))
    if graph is None:
        raise cs.CyclescopeError(fault)


def _lines(section: Section) -> Iterator[str]:
    yield section.title
    table = aligned(section.table, [True] * len(section.table[0])) if section.table else []
    for line in (*table, *map(legible, section.lines)):
        yield f"  {line}".rstrip(" ")
