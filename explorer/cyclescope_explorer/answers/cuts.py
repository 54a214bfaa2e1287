"""A cut of the fewest edges that breaks cycles: how to ask for it, and what to say of it."""

from collections.abc import Callable
from dataclasses import replace

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import Controls

from .fields import CONDITIONS
from .question import Question
from .sorting import python_call
from .status import Status
from .unsigned import without_unsigned
from .wording import edge_name, phrases

EVERY_CYCLE = Question("by-edge", None)
_MOST_NAMED = 4


def to_break(question: Question, graph: cs.Graph) -> Question:
    """Only what says which cycles. It is `EVERY_CYCLE` if that leaves none out."""
    own = replace(question.for_mode("by-edge"), oriented=False)
    own = own if own.skip_unsigned else replace(own, sign=None)
    is_bounded = own.longest(graph) < graph.n_vertices
    return replace(own, max_length=own.max_length if is_bounded else None, distinct=None)


def least_cut(
    graph: cs.Graph, question: Question, controls: Controls, tell: Callable[[str], None]
) -> cs.Cut:
    """`tell` is given words for the best cut so far."""

    def report(progress: cs.Progress) -> None:
        if (cut := progress.result) is not None:
            tell(f"Best cut so far: {counted(cut.cost, 'edge')} (lower bound {cut.lower_bound:,})")

    query = question.query()
    return cs.break_cycles(
        without_unsigned(graph, query),
        max_length=question.max_length,
        where=query.where,
        threads=controls.threads,
        progress=report,
        cancel=controls.cancel,
        time_limit=None,  # `cancel` holds it.
    )


def cut_in_python(question: Question, status: Status) -> str:
    remark = "# The search on the page did not finish. Give this one a longer time_limit.\n"
    return remark * (not status.is_finished) + python_call("cut", "break_cycles", question.query())


def cycles_meant(question: Question, directed: bool) -> str:
    """As in "every such cycle up to length 4 (chordless)"."""
    length = f"up to length {question.max_length:,}" if question.max_length else "of any length"
    conditions = ", ".join(phrases(question, (*CONDITIONS, "skip_unsigned"), directed))
    return f"such cycle {length} ({conditions})" if conditions else f"cycle {length}"


def account_of_cut(cut: cs.Cut, question: Question, status: Status, directed: bool) -> list[str]:
    """What it breaks, then its proof or its gap, and what it may leave."""
    size = len(cut.removed)
    if not size:
        return [f"There is no {cycles_meant(question, directed)} to break."]
    names = ", ".join(edge_name(ends, directed) for ends in cut.removed[:_MOST_NAMED])
    edges = counted(size, "edge") + f" ({names})" * (size <= _MOST_NAMED)
    sentences = [f"Cutting {edges} breaks every {cycles_meant(question, directed)}."]
    if status.is_finished:
        sentences.append("It is proved that no fewer will do.")
    else:
        least = int(cut.lower_bound)
        gap = f"At least {least:,} must go, so it has at most {size - least:,} too many."
        sentences += [status.sentence, "This is the best cut so far."]
        sentences.append(gap if least else "No lower bound is known yet.")
    if question.chordless or question.rings:
        kind = "rings" if question.rings else "chordless"
        sentences.append(f"Other cycles may remain, and the cut may make some of them {kind}.")
    elif question != EVERY_CYCLE:
        sentences.append("Other cycles may remain.")
    return sentences
