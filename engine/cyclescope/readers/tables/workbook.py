"""Excel workbooks."""

import io
import warnings
from collections.abc import Iterable, Sequence

from ..document import Document
from ..limits import check_cells
from ..unpacking import zip_members
from .table import Table


def is_workbook(document: Document) -> bool:
    return "xl/workbook.xml" in zip_members(document)


def workbook_table(document: Document) -> Table:
    import openpyxl  # It parses with defusedxml, which refuses entities.

    rows, lines, width = [], [], 0
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")
        book = openpyxl.load_workbook(io.BytesIO(document.data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some writers declare them wrongly.
        sheets = [s for s in book.worksheets if any(any(row) for row in s.values)]
        first = next((i for i, sheet in enumerate(sheets) if _holds_table(sheet.values)), 0)
        sheet = sheets[document.choose([sheet.title for sheet in sheets], "sheet", first)]
        for line, row in enumerate(sheet.values, 1):
            cells = [_text(cell) for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not cells[0].startswith(("# ", "% ")):
                rows.append(cells)
                lines.append(line)
                width = max(width, len(cells))
                check_cells(len(rows) * width)
    return Table.of_rows(rows, lines)


def _holds_table(rows: Iterable[Sequence[object]]) -> bool:
    """A cover sheet has one cell to a row."""
    return any(sum(cell is not None for cell in row) > 1 for row in rows)


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)
