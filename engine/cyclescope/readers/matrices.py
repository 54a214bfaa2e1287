"""Matrices in the formats of numerical software, read by scipy and numpy."""

import io

import scipy.io

from ..errors import CyclescopeError
from ..graph import Graph
from .assembly import assemble_matrix
from .document import Document, Format
from .limits import check_vertices


def _read_matrix_market(document: Document) -> Graph:
    first, _, rest = document.text.strip().partition("\n")
    banner = "%%MatrixMarket " + first.lstrip("%")[len("MatrixMarket") :].strip().lower()
    data = f"{banner}\n{rest}\n".encode()
    n_rows, n_columns, n_entries, *_ = scipy.io.mminfo(io.BytesIO(data))
    check_vertices(max(n_rows, n_columns))
    if n_entries > len(data):
        raise CyclescopeError(f"The header declares {n_entries:,} entries, and far fewer follow.")
    return assemble_matrix(document, scipy.io.mmread(io.BytesIO(data), spmatrix=False))


MATRIX_MARKET = Format(
    "mtx",
    "Matrix Market",
    ("mtx", "mm"),
    _read_matrix_market,
    lambda document: document.head.lstrip().lower().startswith(("%%matrixmarket", "%matrixmarket")),
)
