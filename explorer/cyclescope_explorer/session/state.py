"""Everything that one explorer knows. Views watch it and call it; it makes no widgets.

`Asking` holds the question, `Answering` answers it and `Opening` supplies its graph. This adds
filters, and what a selected vertex offers.
"""

from dataclasses import replace
from typing import Any

import param

from cyclescope.for_apps import EdgeFilter

from ..answers.modes import MODES
from .answering import COUNT, CYCLES, RANKING
from .asking import QUESTION_PARAMETERS, Answer
from .instances import Instance
from .jobs import Resources
from .narrowing import thinned
from .opening import Opening

__all__ = ["COUNT", "CYCLES", "QUESTION_PARAMETERS", "RANKING", "Answer", "State"]


class State(Opening):
    wants_to_type = param.Boolean(default=False, doc="Until the box for edges has the focus.")
    ranking = param.Parameter(default=None, doc="The Answer that colours the drawing.")
    dark = param.Boolean(default=False)

    def __init__(self, resources: Resources | None = None, **params: Any) -> None:
        super().__init__(resources, **params)
        self.param.watch(self._choose_ranking, ["answers", "tab", "mode"])

    def thin(self, threshold: float | None) -> None:
        if self.instance:
            self._narrow(thinned(self.instance, threshold))

    def filter(self, column: str, wanted: EdgeFilter | None) -> None:
        """Each column has one filter at most. Raises if the graph refuses it."""
        filters = {old.column: old for old in self.instance.filters} | {column: wanted}
        instance = replace(self.instance, filters=tuple(filter(None, filters.values())))
        _ = instance.kept
        self._narrow(instance)

    def _narrow(self, instance: Instance) -> None:
        if instance != self.instance:
            self.instance = instance

    def leave_out_unsigned(self) -> None:
        self.skip_unsigned = True
        self.count()

    def pick(self, vertex: str) -> None:
        """A click on a vertex selects it, or lets it go. It changes no question."""
        self.selected = None if vertex == self.selected else vertex

    def ask_of_selected(self, field: str) -> None:
        """Count the paths whose "source" or "target" is the selected vertex."""
        mode = self.mode if field in self.fields else "paths"
        ends = {end: None for end in ("source", "target") if getattr(self, end) == self.selected}
        self.param.update(ends | {"mode": mode, field: self.selected})
        self.count()

    def _choose_ranking(self, *_: object) -> None:
        answer = self.answers.get(RANKING if self.tab == RANKING else COUNT)
        is_asked = self.tab == RANKING or MODES[self.mode].is_ranking
        is_ranked = answer and is_asked and answer.question.kind.is_ranking
        if (ranking := answer if is_ranked else None) is not self.ranking:
            self.ranking = ranking
