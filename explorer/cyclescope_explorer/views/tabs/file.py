"""How the graph was read, the options that change that, and other ways to get one."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from cyclescope import Graph
from cyclescope.errors import quoted

from ...answers.account import Section, account_of, repeating_command
from ...answers.escaping import legible
from ...answers.options import READING, in_page, type_label
from ...session.opening import FILE
from ...session.sources import Source
from ...session.spotlight import Spotlight
from ...session.state import Answer, State
from ..fields import choice
from ..notices import Buttons, NoticeList
from ..own_graph import OwnGraph
from ..parts import Table, Text, Upload, column, wrapping
from .tab import Tab

_AS_FOUND = "automatic"
_MOST_COLUMNS_TYPED = 60
_UNSQUEEZED = {"styles": {"flex": "none", "max-height": "none"}}  # The tab scrolls instead.
# As many to a row as leaves each label its room.
_SHARING_A_ROW = {"min_width": 164, "styles": {"flex": "1 1 164px"}}
_PAPER = "var(--mui-palette-background-paper, Canvas)"
_ALWAYS_IN_SIGHT = {"position": "sticky", "top": "0", "z-index": "2", "background": _PAPER}


class FileTab(Tab):
    name, title = FILE, "File"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._account, self._types = column(**_UNSQUEEZED), wrapping()
        self._failure = NoticeList(kind="caution", role="status", styles=_ALWAYS_IN_SIGHT)
        self._table_in_use = NoticeList(kind="plain small")
        self._is_listing = False
        self._shown: tuple[object, ...] = (self, self)
        self._selects = {
            name: choice(option.label, **_SHARING_A_ROW)
            for name, option in READING.items()
            if name != "types"
        }
        for name, select in self._selects.items():
            select.param.watch(partial(self._on_option, name), "value")
        self._add_table = Upload(
            "Add a table of vertex attributes",
            state.resources.upload_bytes,
            state.set_vertex_table,
            lambda message: state.complain(message, "graph"),
        )
        heading = Text("Read it another way", kind="heading")
        fields = wrapping(*self._selects.values())
        tables = (self._add_table, self._table_in_use)
        self._options = column(heading, fields, self._types, *tables, **_UNSQUEEZED)
        self._own_graph, self._pane = pn.panel(OwnGraph(state)), column(**_UNSQUEEZED)
        state.param.watch(lambda _: self.refresh() if state.tab == FILE else None, "failed")

    def _on_option(self, name: str, event: Any) -> None:
        if not self._is_listing:
            self._reopen(**{name: self._choices(name).get(event.new)})

    def _on_type(self, title: str, event: Any) -> None:
        self._reopen(types={title: READING["types"].choices.get(event.new)})

    def _reopen(self, **options: Any) -> None:
        self.state.reopen(self.state.latest(self._source).with_options(**options))

    @property
    def _source(self) -> Source:
        source: Source = self.state.reading.source
        return source

    @property
    def _graph(self) -> Graph | None:
        """None for a reading that failed."""
        return None if self.state.is_mending else self.state.instance.opened.graph

    def _choices(self, name: str) -> dict[str, Any]:
        """With the value in use, which a flag or a doubt may have given in another spelling."""
        source, findings = self.state.reading
        listed = findings.choices if name == "select" else findings.columns
        numbered = {f"{i}: {title}": i for i, title in enumerate(listed[:200], 1)}
        choices, given = dict(READING[name].choices or numbered), getattr(source.options, name)
        return choices if given in (None, *choices.values()) else choices | {str(given): given}

    def refresh(self) -> None:
        now = (self.state.reading, self.state.failed)
        if any(new is not old for new, old in zip(now, self._shown, strict=True)):
            self._shown = now
            self.draw(None)

    def draw(self, answer: Answer | None) -> None:
        reading = self.state.reading
        self._options.visible = reading is not None and reading.source.file is not None
        self._failure.show(self._told_of_failure())
        if reading is not None:
            sections = self._account_sections()
            self._account.objects = [part for own in sections for part in _parts_of(own)]
            self._show_options()
            self._show_types()
            self._show_vertex_table()
        self._arrange()

    def _arrange(self) -> None:
        """The box for edges comes first unless a file is shown, so that a reading leaves it be."""
        source = self.state.reading and self._source
        parts = [self._failure, self._account, self._options]
        is_of_a_file = source and source.file and source.typed is None
        parts.insert(len(parts) if is_of_a_file else 1, self._own_graph)
        if self._pane.objects != parts:
            has_moved = bool(self._pane.objects)
            self._pane.objects = parts
            if has_moved and source and source.typed is not None:
                self.state.wants_to_type = True

    def _told_of_failure(self) -> dict[str, Buttons]:
        state = self.state
        if state.failed is None:
            return {}
        source, own = state.failed.source, state.instance and state.instance.opened.source
        is_open = own and own.key == source.key
        failure = f"{quoted(source.name)} could not be read{' that way' if is_open else ''}."
        if not state.is_mending:
            return {failure: {"Mend it": state.mend, "Forget it": state.forget_failed}}
        failure += " The options below are for mending that."
        if not own:
            return {failure: {}}
        shown = "its last good reading" if is_open else quoted(own.name)
        back = "Back to that reading" if is_open else "Back to that graph"
        return {f"{failure} The rest of the page still shows {shown}.": {back: state.forget_failed}}

    def _show_vertex_table(self) -> None:
        self._add_table.visible = not self.state.is_mending
        table, remove = self._source.vertex_table, replace(self._source, vertex_table=None)
        buttons = {"Remove": partial(self.state.reopen, remove)}
        self._table_in_use.show({f"Vertex table: {table.name}": buttons} if table else {})

    def _account_sections(self) -> list[Section]:
        source, findings = self.state.reading
        if source.file is None:
            note = f"{source.name} did not come from a file of yours."
            return [Section("How it was read", [note])]
        path = source.name if source.typed is None else None
        second = source.vertex_table and source.vertex_table.name
        command = repeating_command(path, source.given, findings, second)
        return account_of(findings, self._graph, command, in_page, lambda d: in_page(str(d)))

    def _show_types(self) -> None:
        """A type that was given can always be taken back, also where it stopped the reading."""
        source, findings = self.state.reading
        given, selects = source.given.get("types", {}), []
        titles = max([*findings.types], findings.columns, key=len)[:_MOST_COLUMNS_TYPED]
        for title in dict.fromkeys([*titles, *given]):
            is_found = title in findings.types and title not in given
            as_found = f"{_AS_FOUND}: {findings.types[title]}" if is_found else _AS_FOUND
            label = legible(type_label(title))
            select = choice(
                label,
                [as_found, *READING["types"].choices],
                value=given.get(title, as_found),
                min_width=210,
                styles={"flex": f"1 1 max(210px, {len(label) * 7 + 40}px)"},
            )
            select.param.watch(partial(self._on_type, title), "value")
            selects.append(select)
        self._types.objects = selects

    def _show_options(self) -> None:
        self._is_listing = True
        for name, select in self._selects.items():
            choices, given = self._choices(name), getattr(self._source.options, name)
            current = next((label for label, value in choices.items() if value == given), _AS_FOUND)
            select.param.update(options=[_AS_FOUND, *choices], value=current, disabled=not choices)
        self._is_listing = False

    def __panel__(self) -> Any:
        return column(self._pane)


def _parts_of(section: Section) -> Iterator[Any]:
    if not section.is_empty:
        yield Text(section.title, kind="subheading")
    if section.table:
        titles, *rows = ([legible(cell) for cell in row] for row in section.table)
        table = Table(section.title, tallest=320)
        table.show_cells(titles, rows, [True] * len(titles))
        yield table
    if section.lines:
        yield Text(*section.lines, kind="code" if section.is_code else "help")
