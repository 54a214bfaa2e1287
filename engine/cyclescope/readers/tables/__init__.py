"""Tables, from text, a workbook or a DataFrame: edge lists and matrices.

Each open question (the delimiter, the end rows, matrix or list, the header, the ends) has a module
that scores its possible answers. `weighing` takes the best, and raises a doubt if it is not clear.
`unexplained` then names whatever that reading does not account for.
"""

from ...graphs.graph import Graph
from ..assembly import assemble
from ..document import Document, Format
from .edge_list import edge_records
from .footer import without_footer
from .header import without_units_of_matrix
from .layouts import find_matrix
from .matrix import read_matrix
from .table import Table
from .text import text_table
from .workbook import is_workbook, workbook_table


def table_of(document: Document) -> Table:
    table = workbook_table(document) if is_workbook(document) else text_table(document)
    table = table.below_titles(document)
    document.findings.rows = table.first_rows()
    return table


def _read_table(document: Document) -> Graph:
    return read_table(document, table_of(document))


def read_table(document: Document, table: Table) -> Graph:
    table, options = without_footer(document, table), document.options
    table = without_units_of_matrix(document, table)
    is_settled = options.format == "edgelist" or (options.source, options.target) != (None, None)
    layout = None if is_settled and options.format != "matrix" else find_matrix(document, table)
    if layout:
        document.findings.settled["format"] = "matrix"
        return read_matrix(document, table, layout)
    records, stated, why = edge_records(document, table)
    del table  # Its cells take more memory than the graph will.
    return assemble(document, records, stated, why)


TABLE = Format("table", "a table", ("csv", "tsv", "txt", "edges", "edgelist"), _read_table)
EDGE_LIST = Format("edgelist", "a table", (), _read_table)
MATRIX = Format("matrix", "a table", (), _read_table)
WORKBOOK = Format("xlsx", "an Excel workbook", ("xlsx", "xlsm"), _read_table, is_workbook)
