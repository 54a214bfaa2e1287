"""How the graph was read, the options that change that, and other ways to get one."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import panel_material_ui as pmui

from cyclescope import CyclescopeError, Graph
from cyclescope.for_apps import File

from ...answers.account import Section, account_of, repeating_command
from ...answers.escaping import legible
from ...answers.options import READING, in_page, type_label
from ...session.generators import GENERATORS, generated
from ...session.sources import Source
from ...session.spotlight import Spotlight
from ...session.state import Answer, State
from ..fields import NumberEntry, choice, refuses
from ..parts import FIELD, Table, Text, Upload, button, column, row, wrapping
from .tab import Tab

_AS_FOUND = "automatic"
_MOST_TYPED = 1_000_000
_MOST_COLUMNS_TYPED = 60
_UNSQUEEZED = {"styles": {"flex": "none", "max-height": "none"}}  # The tab scrolls instead.
# As many to a row as leaves each label its room.
_SHARING_A_ROW = {"min_width": 164, "styles": {"flex": "1 1 164px"}}
_WITH_A_TITLE = {"min_width": 210, "styles": {"flex": "1 1 210px"}}


class FileTab(Tab):
    name, title = "file", "File"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._account, self._types = column(**_UNSQUEEZED), wrapping()
        self._is_listing = False
        self._shown: tuple[object, object] = (self, self)
        self._selects = {
            name: choice(option.label, **_SHARING_A_ROW)
            for name, option in READING.items()
            if name != "types"
        }
        for name, select in self._selects.items():
            select.param.watch(partial(self._on_option, name), "value")
        second = Upload(
            "Add a table of vertex attributes",
            state.resources.upload_bytes,
            self._on_vertex_table,
            lambda message: state.complain(message, "graph"),
        )
        heading = Text("Read it another way", kind="heading")
        fields = wrapping(*self._selects.values())
        self._options = column(heading, fields, self._types, second, **_UNSQUEEZED)
        self._typed = pmui.TextAreaInput(
            label="Type or paste edges, one a line",
            placeholder="a b\nb c\nc a",
            rows=2,
            max_length=_MOST_TYPED,
            **FIELD,
        )
        kinds = {generator.title: name for name, generator in GENERATORS.items()}
        self._kind = choice("Generator", kinds, width=200)
        self._size, self._seed = (
            NumberEntry(label, 0, value=value, width=104)
            for label, value in (("Size", 8), ("Graph seed", 1))
        )

    def _generate(self) -> None:
        if refuses(self.state, self._size, self._seed):
            return
        try:
            self.state.open(generated(self._kind.value, self._size.value, self._seed.value))
        except CyclescopeError as error:
            self.state.complain(str(error), "graph")

    def _on_option(self, name: str, event: Any) -> None:
        if not self._is_listing:
            self._reopen(self._source.with_options(**{name: self._choices(name).get(event.new)}))

    def _on_type(self, title: str, event: Any) -> None:
        kind = READING["types"].choices.get(event.new)
        self._reopen(self._source.with_options(types={title: kind}))

    def _on_vertex_table(self, file: File) -> None:
        self._reopen(replace(self._source, vertex_table=file))

    def _reopen(self, source: Source) -> None:
        self.state.open(source, max_length=self.state.max_length)

    @property
    def _source(self) -> Source:
        source: Source = self.state.reading.source
        return source

    @property
    def _graph(self) -> Graph | None:
        """None if the last reading failed, so that the open graph is an earlier one."""
        instance, reading = self.state.instance, self.state.reading
        is_own = instance and reading and instance.opened.source is reading.source
        return instance.opened.graph if is_own else None

    def _choices(self, name: str) -> dict[str, Any]:
        """With the value in use, which a flag or a doubt may have given in another spelling."""
        source, findings = self.state.reading
        listed = findings.choices if name == "select" else findings.columns
        numbered = {f"{i}: {title}": i for i, title in enumerate(listed[:200], 1)}
        choices, given = dict(READING[name].choices or numbered), getattr(source.options, name)
        return choices if given in (None, *choices.values()) else choices | {str(given): given}

    def refresh(self) -> None:
        reading, graph = self._shown
        if self.state.reading is not reading or self._graph is not graph:
            self._shown = (self.state.reading, self._graph)
            self.draw(None)

    def draw(self, answer: Answer | None) -> None:
        reading = self.state.reading
        self._options.visible = reading is not None and reading.source.file is not None
        if reading is not None:
            sections = self._account_sections()
            self._account.objects = [part for own in sections for part in _parts_of(own)]
            self._show_options()
            self._show_types()

    def _account_sections(self) -> list[Section]:
        source, findings = self.state.reading
        if source.file is None:
            note = f"{source.name} did not come from a file of yours."
            return [Section("How it was read", [note])]
        path = None if source.is_typed else source.name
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
            select = choice(
                legible(type_label(title)),
                [as_found, *READING["types"].choices],
                value=given.get(title, as_found),
                **_WITH_A_TITLE,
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
        read = button(
            "Read edges",
            lambda: self.state.open(Source.of_text(self._typed.value_input or "")),
            align="end",
            margin=(6, 4),
        )
        return column(
            self._account,
            self._options,
            Text("Your own graph", kind="heading"),
            row(self._typed, read),
            wrapping(
                self._kind,
                self._size,
                self._seed,
                button("Generate", self._generate, align="center"),
            ),
        )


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
