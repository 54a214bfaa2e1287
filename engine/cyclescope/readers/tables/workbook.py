"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from ...errors import CyclescopeError, counted, listed, quoted
from ...graphs.columns import edge_columns
from ..document import Document
from ..limits import check_cells
from ..parts import NAMED_FOR_EDGES, NAMED_FOR_OTHER_THINGS, lists_vertices
from ..unpacking import zip_members
from .table import Table

_CONTENTS = "xl/workbook.xml"
_STRINGS = "xl/sharedStrings.xml"
_ROWS_OF_TITLES, _ROWS_COMPARED = 20, 200


def is_workbook(document: Document) -> bool:
    return _CONTENTS in zip_members(document)


def workbook_table(document: Document) -> Table:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")
        sheet = _choose_sheet(document, _sheets(document, saved_values=False))
        rows = _filled_rows(sheet.values, document.options.decimal)
        formulas = {
            (line, place)
            for line, row in rows.items()
            for place, cell in enumerate(row)
            if cell.startswith("=")
        }
        if formulas:
            sheet = next(s for s in _sheets(document, saved_values=True) if s.title == sheet.title)
            rows = _filled_rows(sheet.values, document.options.decimal)
            _check_formulas(document, sheet, formulas, rows.values())
    return Table.of_rows(list(rows.values()), rows)


def _sheets(document: Document, saved_values: bool) -> list[Any]:
    import openpyxl  # It parses with defusedxml, which refuses entities.

    file = io.BytesIO(document.data)
    if _STRINGS not in zip_members(document):  # Some writers list this part, and leave it out.
        with zipfile.ZipFile(file, "a") as archive:
            archive.writestr(_STRINGS, "<sst/>")
    book = openpyxl.load_workbook(file, read_only=True, data_only=saved_values)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some writers declare them wrongly.
    return list(book.worksheets)


def _filled_rows(values: Iterable[Sequence[object]], decimal: str | None) -> dict[int, list[str]]:
    """By their numbers in the sheet."""
    rows, width = {}, 0
    for line, row in enumerate(values, 1):
        cells = [_text(cell, decimal) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not cells[0].startswith(("# ", "% ")):
            rows[line] = cells
            width = max(width, len(cells))
            check_cells(len(rows) * width)
    return rows


def _choose_sheet(document: Document, sheets: list[Any]) -> Any:
    """Sheets that are plainly of edges come first. Covers and lists of vertices are passed over."""
    sheets = [sheet for sheet in sheets if any(any(row) for row in sheet.values)]
    names = [sheet.title for sheet in sheets]
    if len(sheets) < 2:
        return sheets[document.choose(names, "sheet")]
    tops = {place: top for place, sheet in enumerate(sheets) if (top := _top(sheet))}
    shown = [place for place in tops if sheets[place].sheet_state == "visible"] or list(tops)
    others = [place for place in shown if NAMED_FOR_OTHER_THINGS.search(names[place].lower())]
    plain = [
        place
        for place in shown
        if NAMED_FOR_EDGES.search(names[place].lower())
        or (place not in others and any(map(edge_columns, tops[place][:_ROWS_OF_TITLES])))
    ]
    ends = {cell for place in plain for row in tops[place][1:] for cell in row if cell}
    possible = [
        place
        for place in shown
        if place not in plain + others and not lists_vertices(tops[place], ends)
    ]
    likely = plain + possible or shown or None
    chosen = document.choose(names, "sheet", likely)
    unread = listed(names[:chosen] + names[chosen + 1 :])
    which = ", the first with a table" if chosen and chosen == min(tops, default=0) else ""
    document.findings.leave_out(f"Read the sheet {quoted(names[chosen])}{which}, and not {unread}.")
    return sheets[chosen]


def _top(sheet: Any) -> list[list[str]]:
    """The first rows of its table. A cover sheet has one cell to a row."""
    rows = (row for row in sheet.values if sum(cell is not None for cell in row) > 1)
    return [[_text(cell) for cell in row] for row in islice(rows, _ROWS_COMPARED)]


def _check_formulas(
    document: Document, sheet: Any, formulas: set[tuple[int, int]], rows: Iterable[list[str]]
) -> None:
    """A program that writes a formula leaves its value blank or 0, for Excel to work out."""
    from openpyxl.utils import get_column_letter

    cells = {
        (line, place): cell
        for line, row in enumerate(sheet.iter_rows(), 1)
        for place, cell in enumerate(row)
        if (line, place) in formulas
    }
    # The type 'str' marks a formula that gave empty text.
    unsaved = [at for at, cell in cells.items() if cell.value is None and cell.data_type != "str"]
    if not unsaved and all(cell.value == 0 for cell in cells.values()):
        contents = zipfile.ZipFile(io.BytesIO(document.data)).read(_CONTENTS)
        unsaved = list(cells) if re.search(rb'fullCalcOnLoad="(1|true)"', contents) else []
    if not unsaved:
        return
    line, place = unsaved[0]
    cause = (
        f"The sheet has {counted(len(unsaved), 'formula')} with no saved value, from cell "
        f"{get_column_letter(place + 1)}{line} on"
    )
    advice = "Open the workbook in Excel or LibreOffice, and save it."
    if sum(sum(map(bool, row)) > 1 for row in rows) < 2:
        raise CyclescopeError(f"{cause}. {advice}")
    document.findings.warn(f"{cause}, so edges or their values may be missing. {advice}")


def _text(cell: object, decimal: str | None = None) -> str:
    if isinstance(cell, float):  # With the mark by which it will be read.
        return str(int(cell)) if cell.is_integer() else str(cell).replace(".", decimal or ".")
    if type(cell).__name__ in ("ArrayFormula", "DataTableFormula"):
        return "="
    return "" if cell is None else str(cell)
