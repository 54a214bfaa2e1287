"""`cyclescope cut`: what to remove on standard output, and all else on standard error."""

from typing import Any, NamedTuple

import pandas as pd

import cyclescope as cs
from cyclescope.errors import counted

from ..answers.question import Question
from ..answers.unsigned import without_unsigned
from ..answers.wording import digits
from ..session.sources import Source
from .many import read_one
from .names import NameReader, with_names
from .preparing import Preparation
from .searching import stoppable
from .status import until_the_pipe_closes
from .terminal import describe, say, settings_of, write_table


class Removal(NamedTuple):
    """What may go, and at what cost."""

    vertices: bool
    cost: str | None
    keep: tuple[tuple[str, str], ...]
    keep_edges: tuple[str, ...]
    keep_vertex: tuple[str, ...]

    def kept(self, graph: cs.Graph) -> tuple[Any, ...]:
        reader = NameReader(graph)
        from_files = (pair for word in self.keep_edges for pair in reader.edges(word))
        return (*reader.vertices(self.keep_vertex), *reader.pairs(self.keep), *from_files)


def cut_in_terminal(
    source: Source,
    question: Question,
    preparation: Preparation,
    removal: Removal,
    output: str,
    threads: int | None,
) -> bool:
    """False after Ctrl-C. The time limit is a usual end, since any cut will serve as a baseline."""
    graph = read_one(source, preparation, "cut", needs_direction=True)
    question, kept = with_names(question, graph), removal.kept(graph)
    query = question.query()
    part = without_unsigned(graph, query)
    remove = "vertices" if removal.vertices else "edges"
    describe(graph, question, {})
    with stoppable(question, threads, _status) as controls:
        cut = cs.break_cycles(
            part, remove, removal.cost, query.max_length, keep=kept, where=query.where, **controls
        )
    is_interrupted = controls["cancel"].is_set() and not cut.complete
    # These are the titles that --avoid and --avoid-edges know.
    titles = ["vertex"] if removal.vertices else ["source", "target"]
    rows = [[own] if removal.vertices else own for own in cut.removed]
    settings = settings_of(source, graph, preparation, question)
    settings |= {"remove": remove, "cost_column": removal.cost, "keep": kept}
    settings |= {"cost": cut.cost, "lower_bound": cut.lower_bound, "complete": cut.complete}
    with until_the_pipe_closes():
        table = pd.DataFrame(rows, columns=titles, dtype=object)
        write_table(table, output, settings, is_exact=True, flush_left=titles)
    say(_conclusion(cut, removal, is_interrupted))
    return not is_interrupted


def _status(cut: cs.Cut) -> str:
    return f"best so far: {digits(cut.cost)} · lower bound: {digits(cut.lower_bound)}"


def _conclusion(cut: cs.Cut, removal: Removal, is_interrupted: bool) -> str:
    if cut.complete and not cut.removed:
        return "There is no cycle to break."
    nouns = ("vertex", "vertices") if removal.vertices else ("edge", "edges")
    cost = "" if removal.cost is None else f", at a cost of {digits(cut.cost)}"
    advice = f"Remove {counted(len(cut.removed), *nouns)}{cost}."
    if cut.complete:
        return f"{advice} That is proved least."
    return (
        f"{'Stopped early' if is_interrupted else 'Stopped at the time limit'}. {advice} That is "
        f"the best cut so far, and the least is no lower than {digits(cut.lower_bound)}."
    )
