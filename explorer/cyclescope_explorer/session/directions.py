"""Where a file does not say its direction: the same count, with the rows read as arcs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from types import SimpleNamespace

import cyclescope as cs
from cyclescope.for_apps import AUTO, Cancelled, Controls, Deadline, Findings

from ..answers.question import Question
from ..answers.totals import beside_arcs, by_length
from ..answers.wording import is_complete
from .sources import Source

_SECONDS_TO_READ, _SECONDS_TO_COUNT = 0.3, 0.5
_SMALL_BYTES = 50_000  # The first reading of such a file is mostly imports.


@dataclass(frozen=True, eq=False)
class AsArcs:
    source: Source

    @classmethod
    def if_quick(cls, source: Source, findings: Findings, seconds: float) -> "AsArcs | None":
        """From the first reading and its time. None too where the direction is known."""
        if source.file is None or not findings.direction_is_presumed:
            return None
        is_quick = seconds < _SECONDS_TO_READ or len(source.file.data) < _SMALL_BYTES
        return cls(source.with_options(directed=True)) if is_quick else None

    @cached_property
    def _graph(self) -> cs.Graph:
        """It is read anew, since an undirected graph forgets which end came first."""
        return self.source.read(Findings())

    def compared(
        self,
        result: object,
        question: Question,
        prepare: Callable[[cs.Graph], cs.Graph],
        controls: Controls,
    ) -> str:
        """A sentence with both counts, or none. `prepare` does what was done before `result`."""
        if by_length(result) is None or question.weight is not None or not is_complete(result):
            return ""
        try:
            graph = prepare(self._graph)
            # A bare Deadline would stand still while kernels compile.
            cancel = SimpleNamespace(is_set=Deadline(_SECONDS_TO_COUNT, controls.cancel).is_set)
            as_arcs = replace(question, method=AUTO, time_limit=None).ask(
                graph, replace(controls, cancel=cancel)
            )
        except (cs.CyclescopeError, Cancelled):  # Some questions mean nothing for arcs.
            return ""
        return beside_arcs(result, as_arcs, question, graph)
