"""The offer to break every cycle, and then the cut with its proof or its gap."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from ..answers import exports
from ..answers.cuts import EVERY_CYCLE, account_of_cut, cut_in_python, cycles_meant, to_break
from ..session.breaking import Breaking, is_every_cycle_broken, made_cut
from ..session.state import Answer, State
from .notices import Buttons, NoticeList
from .parts import Markup, Saver, Text, badge, badges, joined

_THERE_AND_BACK = "Going along one edge and back is not among them."


class BreakingView:
    def __init__(self, state: State) -> None:
        self._state, self._breaking = state, Breaking(state)
        self._lines = NoticeList(kind="plain", role="status")
        self._python, self._saver = Text(kind="code"), Saver()
        self._in_python: Answer | None = None
        self._breaking.param.watch(lambda *_: self.refresh(), ["sought", "interruption"])

    def refresh(self) -> None:
        state, breaking = self._state, self._breaking
        answer = None if breaking.sought else made_cut(state) or breaking.waiting
        lines: dict[str, Buttons] = {}
        if breaking.sought:
            meant = cycles_meant(breaking.sought.question, state.instance.opened.graph.directed)
            text = f"Looking for the fewest edges that break every {meant}…"
            lines[text] = {"Stop the search": breaking.stop}
        else:
            lines |= self._result(answer) if answer else {}
            lines |= {} if state.instance is None or is_every_cycle_broken(state) else self._offer()
        self._lines.show(lines)
        is_shown = answer is not None and answer is self._in_python
        self._python.show(*(_script(answer).split("\n") if answer and is_shown else ()))

    def _offer(self) -> dict[str, Buttons]:
        state, search = self._state, self._breaking.search
        asked = to_break(state.question, state.instance.opened.graph)
        text = "Cut the fewest edges that break every cycle of any length"
        buttons = {"Break every cycle": partial(search, EVERY_CYCLE)}
        made = made_cut(state)
        if asked not in (EVERY_CYCLE, made and made.question):
            text += ", or only those ranked"
            buttons["Break only those ranked"] = partial(search, asked)
        return {f"{self._breaking.interruption} {text}.".lstrip(): buttons}

    def _result(self, answer: Answer) -> dict[str, Buttons]:
        cut, graph = answer.result, answer.instance.opened.graph
        first, *rest = account_of_cut(cut, answer.question, answer.status, graph.directed)
        rest += [_THERE_AND_BACK] * self._state.question.oriented
        buttons: dict[str, Callable[[], None]] = {}
        if answer is self._breaking.waiting:
            rest.append("Nothing is cut yet.")
            buttons["Make this cut"] = self._breaking.make
        if cut.removed:
            buttons["Save the cut"] = partial(self._save, answer)
            buttons["Show as Python"] = partial(self._toggle_python, answer)
        marks = badges(answer.status, "Least cut" * bool(cut.removed))
        marks = joined(badge("In doubt") if graph.doubts else "", marks)
        return {joined(marks, Markup("<b>"), first, Markup("</b> "), " ".join(rest)): buttons}

    def _save(self, answer: Answer) -> None:
        """Under the titles that the command line's --avoid-edges knows."""
        cut = answer.result
        table = pd.DataFrame(cut.removed, columns=["source", "target"], dtype=object)
        meant = cycles_meant(answer.question, answer.instance.opened.graph.directed)
        settings = answer.instance.settings | {"breaks": f"every {meant}"}
        settings |= {"cost": cut.cost, "lower_bound": cut.lower_bound} | answer.status.settings
        self._saver.save("cyclescope-cut.csv", "\ufeff" + exports.as_csv(table, settings))

    def _toggle_python(self, answer: Answer) -> None:
        self._in_python = None if answer is self._in_python else answer
        self.refresh()

    @property
    def parts(self) -> list[Any]:
        return [self._lines, self._python, self._saver]


def _script(answer: Answer) -> str:
    return f"{answer.instance.python}\n{cut_in_python(answer.question, answer.status)}"
