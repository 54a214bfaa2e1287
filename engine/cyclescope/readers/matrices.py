"""Matrices in the formats of numerical software, read by scipy and numpy."""

import io
import math
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
import scipy.io
from scipy import sparse

from ..doubts import Doubt
from ..errors import CyclescopeError, quoted
from ..graphs.graph import Graph
from .assembly import Records, assemble, assemble_matrix
from .document import Document, Format, damaged
from .limits import check_cells, check_size, check_vertices
from .stoichiometry import is_stoichiometric, read_reactions
from .unpacking import zip_members

_NPY = b"\x93NUMPY"
_MAT_HEADER_BYTES, _MAT_COMPRESSED = 128, 15
_SIZES = re.compile(r"^[ \t]*+[^%\s].*", re.MULTILINE)
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])(?:[dDqQ]|(?=[-+]\d{3}\b))")
_NOT_IN_NUMBERS = re.compile(r"[^-+0-9.eE\s]|[-+](?<=[\d.][-+])")
_NOT_A_NUMBER = re.compile(
    r"(?<!\S)(?![-+]?(?:(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?|nan|inf)(?!\S))\S+", re.IGNORECASE
)


def _read_matrix_market(document: Document) -> Graph:
    """scipy stops at a number's first odd character, and trusts the header, so both are checked."""
    first, _, rest = document.text.strip().partition("\n")
    banner = "%%MatrixMarket " + first.lstrip("%")[len("MatrixMarket") :].strip().lower()
    sizes = _SIZES.search(rest)
    if sizes is None:
        raise CyclescopeError("The file ends before the line that gives the matrix's size.")
    body = _plain_numbers(rest[sizes.end() :], rest.count("\n", 0, sizes.end()) + 2)
    if any(mark in body for mark in ".eE"):
        banner = banner.replace(" integer", " real")
    data = f"{banner}\n{rest[: sizes.end()]}{body}\n".encode()
    n_rows, n_columns, n_entries, layout, field, symmetry = scipy.io.mminfo(io.BytesIO(data))
    check_vertices(max(n_rows, n_columns), len(data))
    if symmetry != "general" and n_rows != n_columns:
        raise CyclescopeError(
            f"A {symmetry} matrix must be square, and this one is {n_rows:,} by {n_columns:,}."
        )
    if not n_rows or not n_columns:
        raise CyclescopeError("The matrix is empty.")
    if n_entries > len(data):
        raise CyclescopeError(f"The header declares {n_entries:,} entries, and far fewer follow.")
    if field == "complex":
        raise CyclescopeError("An adjacency matrix must hold real numbers, not complex ones.")
    if layout == "array":
        check_cells(n_entries)
        diagonal = -n_rows if symmetry == "skew-symmetric" else n_rows
        n_wanted = n_entries if symmetry == "general" else (n_entries + diagonal) // 2
        if (n_found := sum(1 for _ in re.finditer(r"\S+", body))) != n_wanted:
            raise CyclescopeError(f"The array needs {n_wanted:,} entries, and has {n_found:,}.")
    return _from_matrix(document, scipy.io.mmread(io.BytesIO(data), spmatrix=False))


def _plain_numbers(body: str, first_line: int) -> str:
    if not _NOT_IN_NUMBERS.search(body):
        return body
    body = _FORTRAN_EXPONENT.sub("e", re.sub("%.*", "", body))
    if odd := _NOT_A_NUMBER.search(body):
        line = first_line + body.count("\n", 0, odd.start())
        raise damaged(line, f"{quoted(odd[0])} is not a number")
    return body


def _read_matlab(document: Document) -> Graph:
    if document.data.startswith(b"MATLAB 7.3"):
        raise CyclescopeError("Version 7.3 files are HDF5. In Matlab, save it again with '-v7'.")
    n_bytes = len(document.data) + _unpacked_matlab_bytes(document.data)
    check_size(n_bytes, "Unpacked, the file")
    file: Any = io.BytesIO(document.data)
    wanted = []
    for name, shape, kind in scipy.io.whosmat(file):
        if kind in ("cell", "char") or (kind == "struct" and math.prod(shape) > 1):
            continue
        check_vertices(max(shape, default=0), n_bytes)
        if kind not in ("sparse", "logical"):  # A logical matrix may be sparse too.
            _check_dense(shape, 1, n_bytes)
        wanted.append(name)
    variables = dict(_fields(scipy.io.loadmat(file, spmatrix=False, variable_names=wanted)))
    shapes = {
        name: value.shape
        for name, value in variables.items()
        if value.dtype.kind in "biuf" and min(value.shape) > 1
    }
    models = [name for name in shapes if is_stoichiometric(name, variables)]
    names = [*models, *(name for name in shapes if name not in models)]
    if models and document.options.select is None:
        name = names[document.choose(names, "matrix", range(len(models)))]
    else:
        name = _choose_matrix(document, shapes)
    document.note(f"The matrix is the variable {name}.")
    matrix = _checked(document, variables[name])
    if name in models:
        check_cells(matrix.size)
        return read_reactions(document, name, variables)
    return _from_array(document, matrix)


def _choose_matrix(document: Document, shapes: dict[str, tuple[int, ...]]) -> str:
    """Beside a square matrix, the others are mostly coordinates or attributes."""
    names = [name for name, shape in shapes.items() if len(shape) == 2]
    square = [name for name in names if shapes[name][0] == shapes[name][1]]
    if document.options.two_sided or not square:
        return names[document.choose(names, "matrix")]
    names = square + [name for name in names if shapes[name][0] != shapes[name][1]]
    return names[document.choose(names, "matrix", range(len(square)))]


def _check_dense(shape: tuple[int, ...], cell_bytes: int, n_bytes: int) -> None:
    check_cells(math.prod(shape))
    if math.prod(shape) * cell_bytes > n_bytes:
        raise CyclescopeError(
            f"The header declares {math.prod(shape):,} entries, and far fewer follow."
        )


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
        if position + size > len(data) + tag.size:
            raise CyclescopeError(f"A variable declares {size:,} bytes, and far fewer follow.")
        if kind == _MAT_COMPRESSED:
            start = zlib.decompressobj().decompress(data[position : position + 1024], tag.size)
            total += tag.unpack(start)[1]
        position += size
    return total


def _fields(variables: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in variables.items():
        if getattr(value, "ndim", 0) != 2:
            continue
        if value.dtype.names and value.size == 1:  # A struct, as in the SuiteSparse collection.
            yield from _fields({f"{name}.{key}": value[key].item() for key in value.dtype.names})
        else:
            yield name, value


def _checked(document: Document, matrix: Any) -> Any:
    """scipy trusts a file's indices, and a wrong one would crash it."""
    check_vertices(max(matrix.shape, default=0), len(document.data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _array_shape(file: IO[bytes], n_bytes: int) -> tuple[int, ...]:
    """The shape in an array's header, once it has passed the limits."""
    layout = np.lib.format
    is_first_version = layout.read_magic(file) == (1, 0)
    shape, _, kind = (
        layout.read_array_header_1_0 if is_first_version else layout.read_array_header_2_0
    )(file)
    if kind.hasobject:
        raise CyclescopeError(
            "The array holds pickled objects, which can run code. Save it as numbers."
        )
    _check_dense(shape, kind.itemsize, n_bytes)
    return shape


def _read_numpy(document: Document) -> Graph:
    file = io.BytesIO(document.data)
    if document.data.startswith(_NPY):
        _array_shape(io.BytesIO(document.data), len(document.data))
        return _from_array(document, np.load(file, allow_pickle=False))
    archive = zipfile.ZipFile(io.BytesIO(document.data))
    shapes = {
        name.removesuffix(".npy"): _array_shape(archive.open(name), archive.getinfo(name).file_size)
        for name in zip_members(document)
    }
    with np.load(file, allow_pickle=False) as arrays:
        if {"format", "shape", "data"} <= set(shapes):
            check_vertices(int(arrays["shape"].max()), len(document.data))
            matrix = sparse.load_npz(io.BytesIO(document.data))
            return _from_matrix(document, _checked(document, matrix))
        return _from_array(document, arrays[_choose_matrix(document, shapes)])


def _from_matrix(document: Document, matrix: Any) -> Graph:
    is_two_sided = document.options.two_sided or len(set(matrix.shape)) == 2
    if is_two_sided and document.options.directed and min(matrix.shape) and matrix.min() < 0:
        document.findings.warn(
            "Every arc runs from a row to a column, whatever its sign. If the signs give "
            "directions, as in a stoichiometric or incidence matrix, save the arcs as a list."
        )
    return assemble_matrix(document, matrix)


def _from_array(document: Document, array: Any) -> Graph:
    """A dense array that is not square may be a list of edges, or a matrix with two sides."""
    if sparse.issparse(array):
        return _from_matrix(document, array)
    if array.ndim != 2 or array.dtype.kind not in "biuf" or not array.size:
        shape = " by ".join(map(str, array.shape)) or "one value"
        raise CyclescopeError(
            f"A matrix of real numbers is needed, and this array is {shape}, of {array.dtype}."
        )
    check_cells(array.size)
    two_sided = document.options.two_sided
    if array.shape[0] != array.shape[1] and not two_sided:
        rows = array.T if array.shape[0] == 2 else array
        is_binary = array.min() >= 0 and array.max() <= 1
        could_be_edges = rows.shape[1] in (2, 3) and (rows[:, :2] == np.round(rows[:, :2])).all()
        if could_be_edges and (two_sided is False or not is_binary):
            return _from_rows(document, rows)
        if two_sided is None and not is_binary:
            cause = "The array is not square, and was read as a matrix with two sides."
            document.findings.warn(Doubt(cause, keep={"two_sided": True}))
    check_vertices(max(array.shape), len(document.data))
    # Sparse first, since a dense copy in 64 bits may be eight times the size.
    places = np.nonzero(array)
    values = array[places]
    kind = np.float64 if values.dtype.kind == "f" else values.dtype.newbyteorder("=")
    return _from_matrix(document, sparse.coo_array((values.astype(kind), places), array.shape))


def _from_rows(document: Document, rows: Any) -> Graph:
    attributes = {}
    if rows.shape[1] == 3:
        attributes["weight"] = rows[:, 2].astype(float if rows.dtype.kind == "f" else np.int64)
        if document.options.two_sided is None:
            cause = "The array has three columns, and was read as edges with weights."
            action = "Read as a two-sided matrix"
            document.findings.warn(Doubt(cause, action, {"two_sided": True}, {"two_sided": False}))
    document.note("The array is not square, and was read as pairs of vertices.")
    names, ends = np.unique(rows[:, :2], return_inverse=True)
    tails, heads = ends.reshape(-1, 2).T
    records = Records([str(int(name)) for name in names], tails, heads, attributes)
    return assemble(document, records, None)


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
