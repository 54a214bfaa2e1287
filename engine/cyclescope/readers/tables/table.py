"""A grid of text cells, stored so that work on a column is done once for each distinct value."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, object_array
from ...errors import CyclescopeError, counted, quoted
from ...graphs.columns import edge_columns
from ...graphs.ends import SAMPLED_ROWS, Ends, rank_ends
from ..document import Document
from .interning import interned

_ROWS_OF_PREVIEW = 6
MOST_TITLE_ROWS = 20
_MOST_COMPARED = 40


class Cells(NamedTuple):
    """A column: `values[codes]`. Every value is used, and no two are equal."""

    codes: Array
    values: Array

    @classmethod
    def joined(cls, chunks: Sequence[tuple[Array, Array]]) -> "Cells":
        """From factorised chunks of raw cells, which are trimmed here."""
        raw = [value for _, values in chunks for value in values.tolist()]
        trimmed = [v.strip() if v.isascii() else _normalised(v) for v in raw]
        if len(chunks) == 1 and trimmed == raw:
            return cls(*chunks[0])
        merged, values = interned(object_array(trimmed))
        starts = np.cumsum([0, *(len(values) for _, values in chunks)])
        parts = [merged[start:][codes] for start, (codes, _) in zip(starts, chunks, strict=False)]
        return cls(np.concatenate(parts), values)

    def take(self, rows: Array | slice) -> "Cells":
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        return Cells((np.cumsum(used, dtype=np.int32) - 1)[codes], self.values[used])

    def texts(self) -> list[str]:
        return list(self.values[self.codes])

    def equals(self, text: str) -> Array:
        return np.asarray((self.values == text)[self.codes])


@dataclass(frozen=True)
class Table:
    columns: list[Cells]
    lines: Array  # Where each row stands in the file.
    delimiter: str = ""
    comments: tuple[str, ...] = ()  # Those above the table.

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[str]], lines: Iterable[int]) -> "Table":
        width = max(map(len, rows), default=0)
        raw = ([row[i] if i < len(row) else "" for row in rows] for i in range(width))
        columns = [Cells.joined([interned(object_array(column))]) for column in raw]
        return cls(columns, np.fromiter(lines, np.int64))

    @property
    def n_rows(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return len(self.columns)

    def row(self, row: int) -> list[str]:
        return [column.values[column.codes[row]] for column in self.columns]

    def first_rows(self) -> list[list[str]]:
        return [self.row(row) for row in range(min(self.n_rows, _ROWS_OF_PREVIEW))]

    def take(self, rows: Array | slice) -> "Table":
        return replace(self, columns=[c.take(rows) for c in self.columns], lines=self.lines[rows])

    def without_blank_columns(self) -> "Table":
        return replace(self, columns=[c for c in self.columns if c.values.any()])

    def sample(self, n_rows: int) -> list[list[str]]:
        """The top of each column."""
        return [column.values[column.codes[:n_rows]].tolist() for column in self.columns]

    def rank_ends(self, titles: list[str] | None) -> list[Ends]:
        """The pairs of columns that could be the ends, by what they share in the whole table."""
        columns, whole = self.sample(SAMPLED_ROWS), None
        if self.n_rows > SAMPLED_ROWS and 2 < self.width <= _MOST_COMPARED:
            probes = {cell for column in columns for cell in column}
            whole = [probes.intersection(column.values) for column in self.columns]
        return rank_ends(titles, columns, whole)

    def n_filled(self) -> Array:
        filled = np.zeros(self.n_rows, np.int32)
        for column in self.columns:
            filled += ~column.equals("")
        return filled

    def below_titles(self, document: Document) -> "Table":
        """Without blank rows and columns, and without the title rows at the top."""
        filled = self.n_filled()
        rows = np.flatnonzero(filled)
        if not len(rows):
            raise CyclescopeError("The file holds no edges: it has only blank lines and comments.")
        top = [self.row(row) for row in rows[: MOST_TITLE_ROWS + 1]]
        n_titles = next((i for i, row in enumerate(top) if _is_plain_header(row)), None)
        if n_titles is None or (n_titles and _shares_names(top[:n_titles], top[n_titles + 1 :])):
            n_titles = next((i for i in range(len(top)) if filled[rows[i]] > 1), 0)
            if n_titles and _is_half_an_edge(top[n_titles - 1], top[n_titles:]):
                n_titles -= 1
        if n_titles:
            title = next(cell for cell in top[0] if cell)
            document.note(f"Skipped {counted(n_titles, 'title row')}, from {quoted(title)}.")
        table = self if len(rows) - n_titles == self.n_rows else self.take(rows[n_titles:])
        return table.without_blank_columns()


def _is_plain_header(row: list[str]) -> bool:
    """Titles such as 'u' and 'n1' could be vertices, so they do not count here."""
    ends = edge_columns(row)
    return ends is not None and len(row[ends[0]]) > 2 and not row[ends[0]][-1].isdigit()


def _shares_names(above: list[list[str]], below: list[list[str]]) -> bool:
    names = {cell for row in below for cell in row[:2] if cell}
    return any(row[0] in names and all(row[:2]) for row in above)


def _is_half_an_edge(row: list[str], below: list[list[str]]) -> bool:
    """A lone cell that names a vertex is a damaged row, and no title."""
    return any(cell in other[:2] for cell in row if cell for other in below)


def _normalised(text: str) -> str:
    """One spelling for names that look the same."""
    return unicodedata.normalize("NFC", text.strip().strip("\ufeff\u200b").strip())
