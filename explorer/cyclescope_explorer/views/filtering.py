"""Keeping some of the edges: by any column, or by their strength, which is thinning."""

import sys
from functools import partial
from typing import Any

import numpy as np
import panel as pn

import cyclescope as cs
from cyclescope.errors import quoted
from cyclescope.for_apps import ColumnSummary, EdgeFilter, as_number, column_summary

from ..answers.filters import ungrouped
from ..answers.options import in_page
from ..plots.histograms import plot_column, plot_strengths
from ..session.instances import Opened
from ..session.state import State
from .fields import Slider, TextEntry, choice
from .notices import Buttons, NoticeList
from .parts import WIDE, Markup, Text, column, follow, row

_THINNING = "strength (thinning)"
_THINNING_HELP = "An edge's strength is its weight, or how often it is listed."


class Filtering:
    def __init__(self, state: State) -> None:
        self._state, self._opened = state, None
        self._by = choice("Filter edges by", [_THINNING])
        self._thinning, self._range = _Thinning(state), _ColumnFilter(state)
        self._controls, self._left = column(), Text(kind="help")
        self._applied = NoticeList(kind="plain small")
        self._by.param.watch(lambda _: self._show_controls(), "value")
        follow(state, ["instance"], self._update)

    def _update(self) -> None:
        state, instance = self._state, self._state.instance
        if instance is not None and instance.opened is not self._opened:
            self._opened = instance.opened
            self._list_columns(instance.opened)
        self._by.visible = instance is not None and bool(self._by.options)
        self._show_controls()
        if instance is None:
            return
        applied: dict[str, Buttons] = {
            str(wanted): {"Remove": partial(state.filter, wanted.column, None)}
            for wanted in instance.filters
        }
        if instance.threshold is not None:
            thinned = f"Thinned at {instance.threshold:.6g}"
            applied[thinned] = {"Remove": partial(state.thin, None)}
        self._applied.show(applied)
        fault = instance.opened.thinning_fault
        left = f"Left: {' · '.join(instance.summary.split(' · ')[:2])}."
        self._left.show(left if applied else "", f"No thinning. {fault}" if fault else "")

    def _list_columns(self, opened: Opened) -> None:
        """A column's value is a tuple of its title, which cannot be mistaken for thinning."""
        options: dict[str, Any] = {_THINNING: _THINNING} if len(opened.levels) > 1 else {}
        options |= {f"{title} ": (title,) for title in opened.graph.record_attributes}
        used = [(wanted.column,) for wanted in self._state.instance.filters]
        self._by.param.update(options=options, value=next(iter([*used, *options.values()]), None))

    def _show_controls(self) -> None:
        by = self._by.value if self._by.visible else None
        self._thinning.show(by == _THINNING)
        self._range.show(by[0] if isinstance(by, tuple) else None)
        shown = [self._thinning.pane if by == _THINNING else self._range.pane] if by else []
        if self._controls.objects != shown:
            self._controls.objects = shown

    def __panel__(self) -> Any:
        return column(self._by, self._controls, self._applied, self._left, margin=(6, 0, 0, 0))


class _Thinning:
    def __init__(self, state: State) -> None:
        self._state, self._is_updating = state, False
        self._histogram = Text(kind="bars")
        self._slider = Slider("Thinning", is_captioned=False, waits_for_release=True)
        self._threshold = TextEntry("Thin at", width=104, margin=(8, 4, 0, 4))
        self._slider.param.watch(self._on_slide, "value")
        self._threshold.param.watch(self._on_typed, "value")
        self.pane = column(
            row(column(self._histogram, self._slider), self._threshold),
            Text(_THINNING_HELP, kind="help"),
        )

    def _on_typed(self, event: Any) -> None:
        if self._is_updating:
            return
        threshold, fault = as_number(ungrouped(event.new).replace(",", ".") or "0"), ""
        if threshold is None or abs(threshold) > sys.float_info.max:
            wanted = "a number" if threshold is None else "below 1e308"
            fault = f"The threshold must be {wanted}, not {quoted(event.new)}."
        else:
            self._state.thin(threshold)
        self._state.set_fault("threshold", fault)

    def _on_slide(self, event: Any) -> None:
        levels = self._state.instance.opened.levels
        if not self._is_updating:
            self._state.thin(levels[min(event.new, len(levels) - 1)].item())

    def show(self, is_chosen: bool) -> None:
        self._state.set_fault("threshold", "")
        if not is_chosen:
            return
        opened, threshold = self._state.instance.opened, self._state.instance.threshold
        self._histogram.show(Markup(plot_strengths(opened.strengths, opened.levels, threshold)))
        last = len(opened.levels) - 1
        self._is_updating = True
        self._slider.param.update(
            end=last, value=min(int(np.searchsorted(opened.levels, threshold or 0)), last)
        )
        self._threshold.value = f"{opened.levels[0] if threshold is None else threshold:.12g}"
        self._is_updating = False


class _ColumnFilter:
    """A range for numbers and dates, and a choice for categories."""

    def __init__(self, state: State) -> None:
        self._state, self._is_updating = state, False
        self._column: str | None = None
        self._summarized: object = None
        self._summary = ColumnSummary("category", (), 0)
        self._histogram, self._help = Text(kind="bars"), Text(kind="help")
        self._ends = [TextEntry("At least"), TextEntry("At most")]
        self._among = pn.widgets.CheckBoxGroup(
            label="Values to keep",
            margin=(2, 10),
            styles={"max-height": "110px", "overflow-y": "auto"},
            **WIDE,
        )
        for widget in (*self._ends, self._among):
            widget.param.watch(self._on_change, "value")
        self._of_range = column(self._histogram, row(*self._ends, margin=(5, 0, 0, 0)))
        self.pane = column()

    def show(self, title: str | None) -> None:
        state, self._column = self._state, title
        state.set_fault("filter", "")
        if title is None:
            return
        if self._summarized != (state.instance.opened, title):
            self._summarized = (state.instance.opened, title)
            self._summary = column_summary(state.instance.opened.graph, title)
        summary = self._summary
        wanted = next((own for own in state.instance.filters if own.column == title), None)
        self._is_updating = True
        if summary.kind == "category":
            pairs = zip(summary.categories, summary.counts, strict=True)
            chosen = [str(value) for value in (wanted and wanted.among) or ()]
            options = {f"{name} ({count:,})": name for name, count in pairs}
            options |= {name: name for name in chosen if name not in summary.categories}
            self._among.param.update(options=options, value=chosen)
        else:
            ends = (wanted.least, wanted.most) if wanted else (None, None)
            for box, end in zip(self._ends, ends, strict=True):
                box.value = "" if end is None else str(end)
            self._histogram.show(Markup(plot_column(summary, *ends)))
        self._is_updating = False
        self._help.show(_described(summary))
        shown = [self._among if summary.kind == "category" else self._of_range, self._help]
        if self.pane.objects != shown:
            self.pane.objects = shown

    def _on_change(self, _: object) -> None:
        if self._is_updating or self._column is None:
            return
        given: dict[str, Any] = {"among": tuple(self._among.value) or None}
        if self._summary.kind != "category":
            given = dict(zip(("least", "most"), map(self._end, self._ends), strict=True))
        filters = self._state.instance.filters  # A link may exclude values, which no control shows.
        given["excluding"] = next((f.excluding for f in filters if f.column == self._column), None)
        is_open = all(value is None for value in given.values())
        try:
            self._state.filter(self._column, None if is_open else EdgeFilter(self._column, **given))
        except cs.CyclescopeError as error:
            self._state.set_fault("filter", in_page(str(error)))
        else:
            self._state.set_fault("filter", "")

    def _end(self, box: TextEntry) -> Any:
        text = box.value.strip()
        number = as_number(ungrouped(text)) if self._summary.kind == "number" else None
        return (text or None) if number is None else number


def _described(summary: ColumnSummary) -> str:
    missing = f" A filter drops the {summary.n_missing:,} with no value." * bool(summary.n_missing)
    if summary.kind == "category":
        shown = len(summary.categories)
        some = f" These are the commonest {shown} of {summary.n_categories:,}."
        return f"Tick the values to keep.{some * (shown < summary.n_categories)}{missing}"
    form = "%Y-%m-%d" if summary.kind == "date" else ",.12g"
    least, most = (format(end, form) for end in summary.bins[:: len(summary.bins) - 1])
    return f"The records run from {least} to {most}.{missing}"
