"""Cuts delimited text into columns of cells, with pandas' parser."""

import io
import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...arrays import Array
from ...errors import CyclescopeError, quoted
from ..document import damaged
from ..limits import check_cells
from .interning import interned_bytes, narrowed
from .table import Cells, Table

SPACES = " "
_CELL_BYTES = (32, 256)  # Tried in turn. Longer cells are read as strings, which is slower.
_BYTES_PER_CHUNK = 4 << 20
_STRINGS_PER_CHUNK = 4_000_000
_MOST_COLUMNS_AS_BYTES = 100  # A wider table is a matrix, with few distinct cells.


def parse(text: str, delimiter: str, width: int) -> Table:
    check_cells(width * text.count("\n"))
    # One cell is spare, to catch rows that are too long.
    grid = _Grid(text, delimiter, width + 1)
    try:
        attempts = map(grid.as_bytes, _CELL_BYTES if width <= _MOST_COLUMNS_AS_BYTES else ())
        columns = next(filter(None, attempts), None) or grid.as_strings()
    except pd.errors.ParserError as error:
        raise _parser_fault(str(error), width) from None
    table = Table(columns, np.arange(1, len(columns[0].codes) + 1))
    if (spilled := ~columns[-1].equals("")).any():
        raise damaged(
            int(spilled.argmax()) + 1, f"it has more than the {width} cells of the rows above"
        )
    if '"' in text:
        _check_quotes(table)
    return table


class _Grid:
    def __init__(self, text: str, delimiter: str, width: int) -> None:
        self._text, self._delimiter, self._width = text, delimiter, width

    def as_bytes(self, cell_bytes: int) -> list[Cells] | None:
        """None if a cell does not fit."""
        chunks: list[list[Array]] = [[] for _ in range(self._width)]
        for place, cells in self._chunks(f"S{cell_bytes}", _BYTES_PER_CHUNK // cell_bytes):
            if (narrow := narrowed(cells)) is None:
                return None
            chunks[place].append(narrow)
        # Popping lets each column's bytes go before the next column's strings are made.
        return [Cells.joined([interned_bytes(chunks.pop(0))]) for _ in range(self._width)]

    def as_strings(self) -> list[Cells]:
        chunks: list[list[tuple[Array, Array]]] = [[] for _ in range(self._width)]
        for place, cells in self._chunks("O", _STRINGS_PER_CHUNK):
            codes, values = pd.factorize(cells)
            chunks[place].append((codes.astype(np.int32), values))
        return [Cells.joined(column) for column in chunks]

    def _chunks(self, dtype: str, n_cells: int) -> Iterator[tuple[int, Array]]:
        # A first row of the full width keeps pandas from guessing at the shape.
        ruler = self._delimiter.join("x" * self._width) + "\n"
        with pd.read_csv(
            _Slices(ruler, self._text),
            sep=r"\s+" if self._delimiter == SPACES else self._delimiter,
            header=0,
            names=range(self._width),
            index_col=False,
            dtype=dtype,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
            encoding_errors="replace",
            chunksize=max(n_cells // self._width, 100),
        ) as reader:
            for frame in reader:
                for place in range(self._width):
                    yield place, frame.iloc[:, place].to_numpy(dtype)


class _Slices(io.StringIO):
    """A line and then a text, as a file. StringIO would copy the text, at four bytes a letter."""

    def __init__(self, line: str, text: str) -> None:
        super().__init__(line)
        self._text, self._start = text, 0

    def read(self, size: int | None = -1, /) -> str:
        if line := super().read(size):
            return line
        start = self._start
        self._start += len(self._text) if size is None or size < 0 else size
        return self._text[start : self._start]


def _check_quotes(table: Table) -> None:
    """A stray quote swallows the rows up to the next one. A real line break is only in remarks."""
    for column in table.columns:
        for code, value in enumerate(column.values):
            if "\n" in value and any(mark in value.rpartition("\n")[0] for mark in "\t,;|"):
                if column is table.columns[0] or column is table.columns[1]:
                    line = int((column.codes == code).argmax()) + 1
                    raise damaged(line, "a quote opens here and runs over the next lines")


def _parser_fault(message: str, width: int) -> CyclescopeError:
    if found := re.search(r"in line (\d+), saw (\d+)", message):
        cause = f"it has {found[2]} cells, and the rows above have {width}"
        return damaged(int(found[1]) - 1, cause)
    if found := re.search(r"starting at row (\d+)", message):
        return damaged(int(found[1]), "a quote opens here and never closes")
    return CyclescopeError(f"The table is damaged: {quoted(message)}.")
