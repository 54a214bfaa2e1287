"""Matrices in the formats of numerical software, read by scipy and numpy."""

import io
import math
import struct
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
import scipy.io
from scipy import sparse

from ..errors import CyclescopeError
from ..graph import Graph
from .assembly import Records, assemble, assemble_matrix
from .document import Document, Format
from .limits import check_cells, check_size, check_vertices
from .unpacking import zip_members

_NPY = b"\x93NUMPY"
_MAT_HEADER_BYTES, _MAT_COMPRESSED = 128, 15


def _read_matrix_market(document: Document) -> Graph:
    first, _, rest = document.text.strip().partition("\n")
    banner = "%%MatrixMarket " + first.lstrip("%")[len("MatrixMarket") :].strip().lower()
    data = f"{banner}\n{rest}\n".encode()
    n_rows, n_columns, n_entries, *_ = scipy.io.mminfo(io.BytesIO(data))
    check_vertices(max(n_rows, n_columns))
    if n_entries > len(data):
        raise CyclescopeError(f"The header declares {n_entries:,} entries, and far fewer follow.")
    return assemble_matrix(document, scipy.io.mmread(io.BytesIO(data), spmatrix=False))


def _read_matlab(document: Document) -> Graph:
    if document.data.startswith(b"MATLAB 7.3"):
        raise CyclescopeError("Version 7.3 files are HDF5. In Matlab, save it again with '-v7'.")
    check_size(_unpacked_matlab_bytes(document.data), "Unpacked, the file")
    file: Any = io.BytesIO(document.data)
    for _, shape, kind in scipy.io.whosmat(file):
        check_vertices(max(shape, default=0))
        check_cells(0 if kind in ("sparse", "logical") else math.prod(shape))
    variables = scipy.io.loadmat(file, spmatrix=False)
    matrices = dict(_square_matrices(variables))
    name = list(matrices)[document.choose(list(matrices), "square matrix")]
    document.note(f"The matrix is the variable {name}.")
    return assemble_matrix(document, _checked(matrices[name]))


def _unpacked_matlab_bytes(data: bytes) -> int:
    """Each compressed variable starts by stating its size."""
    tag, position, total = (
        struct.Struct("<II" if data[126:128] == b"IM" else ">II"),
        _MAT_HEADER_BYTES,
        0,
    )
    while position + tag.size <= len(data):
        kind, size = tag.unpack_from(data, position)
        position += tag.size
        if kind == _MAT_COMPRESSED:
            start = zlib.decompressobj().decompress(data[position : position + 1024], tag.size)
            total += tag.unpack(start)[1]
        position += size
    return total


def _square_matrices(variables: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in variables.items():
        if getattr(value, "ndim", 0) != 2:
            continue
        if value.dtype.names and value.size == 1:  # A struct, as in the SuiteSparse collection.
            yield from _square_matrices(
                {f"{name}.{key}": value[key].item() for key in value.dtype.names}
            )
        elif value.dtype.kind in "biuf" and value.shape[0] == value.shape[1] > 1:
            yield name, value


def _checked(matrix: Any) -> Any:
    """scipy trusts a file's indices, and a wrong one would crash it."""
    check_vertices(max(matrix.shape, default=0))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _load_array(file: IO[bytes]) -> Any:
    layout = np.lib.format
    is_first_version = layout.read_magic(file) == (1, 0)
    shape, _, kind = (
        layout.read_array_header_1_0 if is_first_version else layout.read_array_header_2_0
    )(file)
    if kind.hasobject:
        raise CyclescopeError(
            "The array holds pickled objects, which can run code. Save it as numbers."
        )
    check_size(math.prod(shape) * kind.itemsize, "The array")
    file.seek(0)
    return np.load(file, allow_pickle=False)


def _read_numpy(document: Document) -> Graph:
    if document.data.startswith(_NPY):
        return _from_array(document, _load_array(io.BytesIO(document.data)))
    archive = zipfile.ZipFile(io.BytesIO(document.data))
    arrays = {
        name.removesuffix(".npy"): _load_array(archive.open(name)) for name in zip_members(document)
    }
    if {"format", "shape", "data"} <= set(arrays):
        check_vertices(int(arrays["shape"].max()))
        return assemble_matrix(document, _checked(sparse.load_npz(io.BytesIO(document.data))))
    names = [name for name, array in arrays.items() if array.ndim == 2]
    return _from_array(document, arrays[names[document.choose(names, "matrix")]])


def _from_array(document: Document, array: Any) -> Graph:
    if array.ndim != 2 or array.dtype.kind not in "iu" or array.shape.count(2) != 1:
        return assemble_matrix(document, array)
    document.note("The array is not square, and was read as pairs of vertices.")
    names, ends = np.unique(array if array.shape[1] == 2 else array.T, return_inverse=True)
    tails, heads = ends.reshape(-1, 2).T
    return assemble(document, Records(list(map(str, names)), tails, heads, {}), None)


def _is_numpy(document: Document) -> bool:
    return document.data.startswith(_NPY) or bool(zip_members(document))


MATLAB = Format(
    "mat", "a Matlab file", ("mat",), _read_matlab, lambda d: d.data.startswith(b"MATLAB ")
)
NUMPY = Format("numpy", "a NumPy array", ("npy", "npz"), _read_numpy, _is_numpy)
MATRIX_MARKET = Format(
    "mtx",
    "Matrix Market",
    ("mtx", "mm"),
    _read_matrix_market,
    lambda document: document.head.lstrip().lower().startswith(("%%matrixmarket", "%matrixmarket")),
)
