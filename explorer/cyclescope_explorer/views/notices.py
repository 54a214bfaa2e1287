"""Errors and doubts, each with the buttons that settle it."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import param
from panel.custom import JSComponent

from cyclescope.for_apps import Doubt

from ..answers.fields import FIELDS
from ..answers.findings import LONGER_MAY_REMAIN, effect_of_a_cut
from ..answers.options import READING, action_of, in_page, names
from ..answers.rankings import counts_behind
from ..answers.wording import edge_name
from ..session.breaking import is_every_cycle_broken
from ..session.state import QUESTION_PARAMETERS, State
from .parts import STYLESHEET, WIDE, Markup, asset, column, escaped, follow, joined

Buttons = Mapping[str, Callable[[], None]]

_COMPILING = (
    "This is the first question of its kind here, so its code is being compiled. That takes up to "
    "a minute, and only once."
)


class NoticeList(JSComponent):
    items = param.List()
    kind = param.String()
    role = param.String()

    _esm = asset("notices.js")
    _stylesheets = [STYLESHEET]  # noqa: RUF012

    def __init__(self, **params: Any) -> None:
        super().__init__(margin=0, **WIDE, **params)
        self._buttons: dict[str, Buttons] = {}

    def show(self, notices: Mapping[str, Buttons]) -> None:
        self._buttons = {escaped(text): buttons for text, buttons in notices.items()}
        self.items = [{"markup": str(m), "buttons": list(b)} for m, b in self._buttons.items()]
        if notices and self.role == "alert":
            self._send_msg("reveal")

    def _handle_msg(self, message: Any) -> None:
        """A click names its notice, so that a late one cannot settle the next."""
        if action := self._buttons.get(message["markup"], {}).get(message["label"]):
            action()


class Notices:
    def __init__(self, state: State) -> None:
        self._state = state
        self._error = NoticeList(kind="fault", role="alert")
        self._doubts = NoticeList(kind="caution", role="status")
        self._news = NoticeList(kind="news", role="status")
        follow(
            state, [*QUESTION_PARAMETERS, "instance", "answers", "compiling_more"], self._show_news
        )
        follow(state, ["message"], self._show_error)
        follow(state, ["instance"], self._show_doubts)

    def _show_error(self) -> None:
        state = self._state
        buttons: dict[str, Callable[[], None]] = {}
        if names(state.message, ["skip_unsigned"]):
            buttons[FIELDS["skip_unsigned"].label] = state.leave_out_unsigned
        buttons["Dismiss"] = state.withdraw
        self._error.show({_located(state.message): buttons} if state.message else {})

    def _show_news(self) -> None:
        state = self._state
        news: dict[str, Buttons] = {_COMPILING: {}} if state.compiling_more else {}
        if state.instance is not None and state.instance.cuts:
            news[_last_cut(state)] = {"Undo the cut": state.undo_cut}
        self._news.show(news)

    def _show_doubts(self) -> None:
        instance = self._state.instance
        self._doubts.show(dict(map(self._offer, instance.opened.graph.doubts if instance else ())))

    def _offer(self, doubt: Doubt) -> tuple[str, Buttons]:
        state, text = self._state, _located(doubt.cause)
        buttons: dict[str, Callable[[], None]] = {}
        if doubt.other and state.instance.opened.source.can_reread(doubt.other):
            buttons[doubt.action] = partial(state.reread, **doubt.other)
        elif doubt.other:
            text += f" To {action_of(doubt)}, open the file itself with “Open a file”."
        buttons["Keep this reading"] = partial(state.keep, doubt)
        return joined(Markup("<b>In doubt.</b> "), text), buttons

    def __panel__(self) -> Any:
        return column(self._error, self._doubts, self._news)


def _last_cut(state: State) -> Markup:
    edges, graph = state.instance.last_cut, state.instance.opened.graph
    what = edge_name(edges[0], graph.directed) if len(edges) == 1 else f"{len(edges):,} edges"
    before, after, effect = state.uncut_count, state.settled_count, ""
    if before and after and after.question.weight is None:
        old, new = counts_behind(before.result), counts_behind(after.result)
        effect = (
            effect_of_a_cut(old, new, after.question, after.instance.graph) if old and new else ""
        )
    if is_every_cycle_broken(state) and not state.question.kind.paths:
        effect = effect.removesuffix(LONGER_MAY_REMAIN)
    return joined(Markup("<b>"), f"Cut {what}.", Markup("</b> "), effect)


def _located(message: str) -> str:
    return in_page(message) + " The options are in the File tab." * names(message, READING)
