"""Cutting edges, and setting one count beside another: a kept one, an uncut one, one of arcs."""

from dataclasses import replace
from typing import Any, NamedTuple

import param

import cyclescope as cs
from cyclescope.for_apps import AUTO

from ..answers.rankings import counts_behind
from ..answers.wording import BEFORE_THE_CUT, KEPT
from .answering import COUNT, Answering
from .asking import QUESTION_PARAMETERS, Answer
from .instances import Instance
from .jobs import Resources


class Beside(NamedTuple):
    """An earlier answer that shares a chart and a table with the count."""

    earlier: Answer
    label: str


class Comparing(Answering):
    compared = param.Parameter(default=None, doc="An Answer that is kept to compare with.")
    before_cut = param.Parameter(default=None, doc="The Answer that the last cut changed.")
    both_directions = param.String(default="", doc="The count beside the same one for arcs.")

    def __init__(self, resources: Resources | None = None, **params: Any) -> None:
        super().__init__(resources, **params)
        self._set_beside_arcs: Answer | None = None
        self.param.watch(self._count_as_arcs, [*QUESTION_PARAMETERS, "instance", "answers"])

    @property
    def uncut_count(self) -> Answer | None:
        """The count before the last cut, while that cut is all that tells it from the count."""
        before: Answer | None = self.before_cut
        after = self.answers.get(COUNT)
        if before is None or after is None:
            return None
        cuts = (*before.instance.cuts, *after.instance.last_cut)
        unbounded = {"max_length": None, "method": AUTO}
        questions = {replace(each.question, **unbounded) for each in (before, after)}
        is_alike = len(questions) == 1 and after.instance == replace(before.instance, cuts=cuts)
        return before if is_alike and before.instance != after.instance else None

    @property
    def beside(self) -> Beside | None:
        kept, answer = self._kept_by_hand, self.answers.get(COUNT)
        earlier = kept or (self.compared and self.uncut_count)
        if answer and earlier and earlier.result is not answer.result and _alike(earlier, answer):
            return Beside(earlier, KEPT if kept else BEFORE_THE_CUT)
        return None

    def cut(self, *edges: tuple[Any, Any]) -> None:
        """Count again without these edges, beside the count with them. It is one step to undo."""
        instance, gone = self.instance, set(self.instance.cuts)
        new = [ends for ends in dict.fromkeys(edges) if ends not in gone]
        sizes = (*instance.cut_sizes, len(new))
        after = replace(instance, cuts=(*instance.cuts, *new), cut_sizes=sizes)
        if new and self._is_sound(after, "cut"):
            self._recount(after, self.settled_count)

    def undo_cut(self) -> None:
        instance = self.instance
        if instance.cuts:
            cuts = instance.cuts[: -len(instance.last_cut)]
            self._recount(replace(instance, cuts=cuts, cut_sizes=instance.cut_sizes[:-1]), None)

    def _recount(self, instance: Instance, before: Answer | None) -> None:
        compared = self._kept_by_hand or before
        self.param.update(instance=instance, before_cut=before, compared=compared)
        self.count()

    @property
    def _kept_by_hand(self) -> Answer | None:
        return None if self.compared is self.before_cut else self.compared

    def keep_result(self) -> None:
        self.compared = replace(self.answers[COUNT])

    def _is_sound(self, instance: Instance, about: str) -> bool:
        try:
            _ = instance.kept
        except cs.CyclescopeError as error:
            self.complain(str(error), about)
            return False
        return True

    def _count_as_arcs(self, *_: object) -> None:
        """Only once the real count has ended, and not after a cut, which names no direction."""
        answer = self.settled_count
        if answer is self._set_beside_arcs:
            return
        self._set_beside_arcs, self.both_directions = answer, ""
        self.jobs.drop("arcs")
        if answer and (as_arcs := answer.instance.opened.as_arcs) and not answer.instance.cuts:
            asked = (answer.result, answer.question, answer.instance.narrowed)
            self.jobs.start(
                "arcs",
                lambda job: as_arcs.compared(*asked, job.controls(reporting=False)),
                lambda job: self.param.update(both_directions=job.result or ""),
            )


def _alike(*answers: Answer) -> bool:
    """Whether their numbers are of one kind, so that a difference means something."""
    kinds = {(a.question.kind.paths, a.question.weight is None) for a in answers}
    return len(kinds) == 1 and all(counts_behind(answer.result) for answer in answers)
