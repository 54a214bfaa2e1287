"""How the graph was read, the options that change that, and other ways to get one."""

from dataclasses import replace
from typing import Any

import panel_material_ui as pmui

from cyclescope import CyclescopeError
from cyclescope.for_apps import File

from ...answers.options import READING, in_page
from ...session.generators import GENERATORS, generated
from ...session.sources import Source
from ...session.spotlight import Spotlight
from ...session.state import Answer, State
from ..fields import NumberEntry, choice, refuses
from ..parts import FIELD, Table, Text, Upload, button, column, row, wrapping
from .tab import Tab

_AS_FOUND = "automatic"
_MOST_TYPED = 1_000_000
_MOST_COLUMNS_SHOWN = 12
_FIELDS_IN_A_ROW = 3


class FileTab(Tab):
    name, title = "file", "File"

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._notes, self._preview = Text(kind="help"), Table("Preview", tallest=94)
        self._is_listing, self._shown = False, self
        self._selects = {name: choice(option.label) for name, option in READING.items()}
        for name, select in self._selects.items():
            select.param.watch(lambda event, name=name: self._on_option(name, event.new), "value")
        second = Upload(
            "Add a table of vertex attributes",
            state.resources.upload_bytes,
            self._on_vertex_table,
            lambda message: state.complain(message, "graph"),
        )
        fields = [*self._selects.values(), second]
        starts = range(0, len(fields), _FIELDS_IN_A_ROW)
        self._options = column(*(row(*fields[i : i + _FIELDS_IN_A_ROW]) for i in starts))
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

    def _on_option(self, name: str, label: str) -> None:
        if not self._is_listing:
            source = self.state.reading.source
            source = source.with_options(**{name: self._choices(name).get(label)})
            self.state.open(source, max_length=self.state.max_length)

    def _on_vertex_table(self, file: File) -> None:
        source = replace(self.state.reading.source, vertex_table=file)
        self.state.open(source, max_length=self.state.max_length)

    def _choices(self, name: str) -> dict[str, Any]:
        """With the value in use, which a flag or a doubt may have given in another spelling."""
        source, findings = self.state.reading
        listed = findings.choices if name == "select" else findings.columns
        numbered = {f"{i}: {title}": i for i, title in enumerate(listed[:200], 1)}
        choices, given = dict(READING[name].choices or numbered), getattr(source.options, name)
        return choices if given in (None, *choices.values()) else choices | {str(given): given}

    def refresh(self) -> None:
        if self.state.reading is not self._shown:
            self._shown = self.state.reading
            self.draw(None)

    def draw(self, answer: Answer | None) -> None:
        reading = self.state.reading
        self._options.visible = reading is not None and reading.source.file is not None
        self._preview.visible = self._options.visible and bool(reading.findings.rows)
        if reading is None:
            return
        notes = " ".join(map(in_page, reading.findings.notes))
        self._notes.show(notes or f"{reading.source.name} did not come from a file of yours.")
        rows = [cells[:_MOST_COLUMNS_SHOWN] for cells in reading.findings.rows]
        width = len(rows[0]) if rows else 0
        self._preview.show_cells([str(i + 1) for i in range(width)], rows, [True] * width)
        self._is_listing = True
        for name, select in self._selects.items():
            choices, given = self._choices(name), getattr(reading.source.options, name)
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
            Text("How it was read", kind="heading"),
            self._notes,
            self._preview,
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
