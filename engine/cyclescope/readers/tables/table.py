"""A grid of cells: what a text file, a sheet, a DataFrame and JSON records all become."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Array
from ...errors import CyclescopeError, counted, quoted
from ...graphs.columns import edge_columns
from ..document import Document
from .cells import Cells
from .ends import SAMPLED_ROWS, Ends, rank_ends

__all__ = ["MOST_TITLE_ROWS", "Cells", "Table"]

_ROWS_OF_PREVIEW = 6
MOST_TITLE_ROWS = 20
_MOST_COMPARED = 40


@dataclass(frozen=True)
class Table:
    columns: list[Cells]
    lines: Array  # Where each row stands in the file.
    delimiter: str = ""
    comments: tuple[str, ...] = ()  # Those above the table.
    titles: list[str] | None = None  # If they came apart from the rows, as a DataFrame's do.
    labels: list[Hashable] | None = None  # A caller's own titles. Its names then stay objects too.

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[str]], lines: Iterable[int]) -> "Table":
        width = max(map(len, rows), default=0)
        raw = ([row[i] if i < len(row) else "" for row in rows] for i in range(width))
        return cls(list(map(Cells.of_texts, raw)), np.fromiter(lines, np.int64))

    @property
    def n_rows(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def n_written_rows(self) -> int:
        return self.n_rows + (self.titles is not None)

    def row(self, row: int) -> list[str]:
        return [column.texts(np.array([row]))[0] for column in self.columns]

    def where(self, row: int) -> str:
        return f"{'line' if self.titles is None else 'row'} {self.lines[row]:,}"

    def fault(self, row: int, cause: str) -> CyclescopeError:
        return CyclescopeError(f"{self.where(row).capitalize()}: {cause}.")

    def option_for(self, place: int) -> Hashable:
        """How the caller would ask for this column."""
        return place + 1 if self.labels is None else self.labels[place]

    def top(self, n_rows: int) -> "Table":
        """The first rows as text, with any titles as the first of them."""
        head = [] if self.titles is None else [self.titles]
        n_below = n_rows - len(head)
        rows = [*head, *zip(*self.sample(n_below), strict=True)]
        lines = [*[0] * len(head), *self.lines[:n_below]]
        return replace(Table.of_rows(rows, lines), delimiter=self.delimiter)

    def below_first_row(self) -> "Table":
        return self.take(slice(1, None)) if self.titles is None else self

    def first_rows(self) -> list[list[str]]:
        top = self.top(_ROWS_OF_PREVIEW)
        return [top.row(row) for row in range(top.n_rows)]

    def take(self, rows: Array | slice) -> "Table":
        return replace(self, columns=[c.take(rows) for c in self.columns], lines=self.lines[rows])

    def without_blank_columns(self) -> "Table":
        if self.titles is not None:
            return self
        return replace(self, columns=[c for c in self.columns if c.values.any()])

    def sample(self, n_rows: int) -> list[list[str]]:
        """The top of each column."""
        return [column.texts(slice(n_rows)) for column in self.columns]

    def rank_ends(self, titles: list[str] | None) -> list[Ends]:
        """The pairs of columns that could be the ends, by what they share in the whole table."""
        columns, whole = self.sample(SAMPLED_ROWS), None
        if self.n_rows > SAMPLED_ROWS and 2 < self.width <= _MOST_COMPARED:
            probes = {cell for column in columns for cell in column}
            whole = [column.holding(probes) for column in self.columns]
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
        n_titles = next((i for i in range(len(top)) if _is_header(top[i:])), None)
        if n_titles is None or (n_titles and _shares_names(top[:n_titles], top[n_titles + 1 :])):
            if (start := self._later_header(filled)) is not None:
                cause = (
                    f"Skipped {counted(int((rows < start).sum()), 'row')} above the titles of "
                    f"{self.where(start)}, which may be another table."
                )
                document.findings.warn(cause)
                document.findings.left_out.append(cause)
                return self.take(rows[rows >= start]).without_blank_columns()
            n_titles = next((i for i in range(len(top)) if filled[rows[i]] > 1), 0)
            if n_titles and _is_half_an_edge(top[n_titles - 1], top[n_titles:]):
                n_titles -= 1
        if n_titles:
            title = next(cell for cell in top[0] if cell)
            skipped = f"Skipped {counted(n_titles, 'title row')}, from {quoted(title)}."
            document.findings.leave_out(skipped)
        table = self if len(rows) - n_titles == self.n_rows else self.take(rows[n_titles:])
        return table.without_blank_columns()

    def _later_header(self, filled: Array) -> int | None:
        """Where a list of edges starts below a gap or a heading, as after a list of vertices."""
        is_gap = filled <= 1
        starts = np.flatnonzero(is_gap[:-1] & ~is_gap[1:])[:MOST_TITLE_ROWS] + 1
        return next((int(row) for row in starts if _is_plain_header(self.row(row))), None)


def _is_header(rows: list[list[str]]) -> bool:
    """Whether the first names two ends, or the rows below it as a matrix does."""
    names = [row[0] for row in rows[1:4]]
    is_matrix = len(names) == 3 and not rows[0][0] and all(names) and rows[0][1:4] == names
    return (is_matrix and len(set(names)) == 3) or _is_plain_header(rows[0])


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
