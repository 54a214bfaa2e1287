"""Tables, in text or in a workbook: edge lists and adjacency matrices."""

from ...graph import Graph
from ..document import Document, Format
from .edge_list import read_edge_list
from .matrix import find_matrix, read_matrix
from .table import Table
from .text import text_table
from .workbook import is_workbook, workbook_table


def table_of(document: Document) -> Table:
    table = workbook_table(document) if is_workbook(document) else text_table(document)
    table = table.below_titles(document)
    document.findings.rows = table.first_rows()
    return table


def _read_table(document: Document) -> Graph:
    table, options = table_of(document), document.options
    is_settled = options.format == "edgelist" or (options.source, options.target) != (None, None)
    layout = None if is_settled and options.format != "matrix" else find_matrix(document, table)
    return read_matrix(document, table, layout) if layout else read_edge_list(document, table)


TABLE = Format("table", "a table", ("csv", "tsv", "txt", "edges", "edgelist"), _read_table)
EDGE_LIST = Format("edgelist", "a table", (), _read_table)
MATRIX = Format("matrix", "a table", (), _read_table)
WORKBOOK = Format("xlsx", "an Excel workbook", ("xlsx", "xlsm"), _read_table, is_workbook)
