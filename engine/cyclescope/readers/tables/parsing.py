"""Cuts delimited text into columns of cells, with pandas' parser."""

import io
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...basics.arrays import Array
from ...errors import CyclescopeError, quoted
from ..document import damaged
from ..limits import check_cells
from .interning import interned_by_pandas, interned_bytes, narrowed
from .table import Cells, Table

SPACES = " "
_CELL_BYTES = (32, 256)  # Tried in turn. Longer cells are read as strings, which is slower.
_BYTES_PER_CHUNK = 4 << 20
_STRINGS_PER_CHUNK = 4_000_000
_MOST_COLUMNS_AS_BYTES = 100  # A wider table is a matrix, with few distinct cells.


class Grid:
    """A text's cells. It does not keep the text, which can go before they become strings."""

    def __init__(self, text: str, delimiter: str, width: int) -> None:
        check_cells(width * text.count("\n"))
        self._width, self._has_quotes = width, '"' in text
        # One column is spare, to catch rows that are too long.
        read = partial(_read_columns, text, delimiter, width + 1)
        attempts = (
            read(f"S{n_bytes}", _BYTES_PER_CHUNK // n_bytes, narrowed)
            for n_bytes in (_CELL_BYTES if width <= _MOST_COLUMNS_AS_BYTES else ())
        )
        try:
            self._bytes = next(filter(None, attempts), [])
            self._strings = [] if self._bytes else read("O", _STRINGS_PER_CHUNK, interned_by_pandas)
        except pd.errors.ParserError as error:
            raise _parser_fault(str(error), width) from None

    def take_table(self) -> Table:
        """Once only: each column's bytes go as its strings are made."""
        columns = [Cells.joined(chunks) for chunks in self._strings]
        while self._bytes:
            columns.append(Cells.joined([interned_bytes(self._bytes.pop(0))]))
        table = Table(columns, np.arange(1, len(columns[0].codes) + 1))
        if (spilled := ~columns[-1].equals("")).any():
            cause = f"it has more than the {self._width} cells of the rows above"
            raise damaged(int(spilled.argmax()) + 1, cause)
        if self._has_quotes:
            _check_quotes(table)
        return table


def _read_columns(
    text: str,
    delimiter: str,
    width: int,
    dtype: str,
    cells_per_chunk: int,
    pack: Callable[[Array], Any],
) -> list[list[Any]]:
    """Each column's packed chunks, or no columns if `pack` gives None for a chunk."""
    columns: list[list[Any]] = [[] for _ in range(width)]
    # A first row of the full width keeps pandas from guessing at the shape.
    ruler = delimiter.join("x" * width) + "\n"
    with pd.read_csv(
        _Slices(ruler, text),
        sep=r"\s+" if delimiter == SPACES else delimiter,
        header=0,
        names=range(width),
        index_col=False,
        dtype=dtype,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
        low_memory=False,
        encoding_errors="replace",
        chunksize=max(cells_per_chunk // width, 100),
    ) as reader:
        for frame in reader:
            for place, chunks in enumerate(columns):
                chunks.append(pack(frame.iloc[:, place].to_numpy(dtype)))
                if chunks[-1] is None:
                    return []
    return columns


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
    for column in table.columns[:2]:
        for code, value in enumerate(column.values):
            if "\n" in value and any(mark in value.rpartition("\n")[0] for mark in "\t,;|"):
                line = int((column.codes == code).argmax()) + 1
                raise damaged(line, "a quote opens here and runs over the next lines")


def _parser_fault(message: str, width: int) -> CyclescopeError:
    if found := re.search(r"in line (\d+), saw (\d+)", message):
        cause = f"it has {found[2]} cells, and the rows above have {width}"
        return damaged(int(found[1]) - 1, cause)
    if found := re.search(r"starting at row (\d+)", message):
        return damaged(int(found[1]), "a quote opens here and never closes")
    return CyclescopeError(f"The table is damaged: {quoted(message)}.")
