"""Parquet and Arrow (Feather) files, read by pyarrow once their sizes have passed the limits."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ..errors import CyclescopeError
from ..graphs.graph import Graph
from . import limits
from .document import Document, Format
from .records import read_nested

_CELL_BYTES = 8
_ROWS_OF_BATCH, _ROWS_OF_UNSHARED_BATCH = 1 << 16, 1 << 8
_ARROW_FILE, _ARROW_STREAM, _OLD_FEATHER = b"ARROW1\0", b"\xff\xff\xff\xff", b"FEA1"
# How a frame of LZ4 or Zstandard starts, or one that both skip.
_PACKED_BUFFER = re.compile(rb"\x04\x22\x4d\x18|\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18")
_NOT_A_SIZE = 1 << 40


def _read(table_of: Callable[[bytes], Any], document: Document) -> Graph:
    return read_nested(document, _frame(table_of, document))


def frame_in(document: Document) -> Any:
    """The file as a DataFrame, or None if it is neither Parquet nor Arrow."""
    if PARQUET.recognises(document):
        return _frame(_parquet_table, document)
    return _frame(_arrow_table, document) if FEATHER.recognises(document) else None


def _frame(table_of: Callable[[bytes], Any], document: Document) -> Any:
    try:
        import pyarrow as pa
    except ImportError:
        raise CyclescopeError(
            "Parquet and Arrow files need pyarrow: install Cyclescope's extra 'arrow'."
        ) from None
    table = table_of(document.data)
    table.validate(full=True)  # pyarrow trusts a file's offsets, and a wrong one would crash it.
    if not table.num_rows:
        raise CyclescopeError("The table has no rows.")
    while any(pa.types.is_struct(kind) for kind in table.schema.types):
        table = table.flatten()
    return table.to_pandas(integer_object_nulls=True)


def _check_unpacked(n_bytes: int) -> None:
    limits.check_size(n_bytes, "Unpacked, the file")


def _joined(batches: Iterable[Any]) -> Any:
    """Measured as they come, since what a file declares may be false."""
    import pyarrow as pa

    kept, n_bytes = [], 0
    for batch in batches:
        n_bytes += max(batch.nbytes, batch.num_rows * batch.num_columns * _CELL_BYTES)
        _check_unpacked(n_bytes)
        kept.append(batch)
    return pa.Table.from_batches(kept) if kept else pa.table({})


def _parquet_table(data: bytes) -> Any:
    import pyarrow as pa
    from pyarrow import parquet

    about = parquet.read_metadata(pa.BufferReader(data))
    groups = [about.row_group(i) for i in range(about.num_row_groups)]
    chunks = [(i, group.column(i)) for group in groups for i in range(group.num_columns)]
    widths = [max(about.schema.column(i).length, _CELL_BYTES) for i in range(about.num_columns)]
    _check_unpacked(
        sum(max(c.total_uncompressed_size, c.num_values * widths[i]) for i, c in chunks)
    )
    # A long text that is stored once for many rows is kept once too, where pyarrow can do that.
    texts = [chunk for _, chunk in chunks if chunk.physical_type == "BYTE_ARRAY"]
    unshared = {c.path_in_schema for c in texts if any("DELTA" in way for way in c.encodings)}
    shared = {chunk.path_in_schema for chunk in texts} - unshared
    file = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=sorted(shared))
    n_rows = _ROWS_OF_UNSHARED_BATCH if unshared else _ROWS_OF_BATCH
    return _joined(batch for i in range(len(groups)) for batch in file.iter_batches(n_rows, [i]))


def _arrow_table(data: bytes) -> Any:
    import pyarrow as pa
    from pyarrow import feather, ipc

    if data.startswith(_OLD_FEATHER):  # It is never packed.
        return feather.read_table(pa.BufferReader(data))
    _check_unpacked(_declared_bytes(data))
    if data.startswith(_ARROW_STREAM):
        return _joined(ipc.open_stream(data))
    file = ipc.open_file(data)
    return _joined(map(file.get_batch, range(file.num_record_batches)))


def _declared_bytes(data: bytes) -> int:
    """Each packed buffer follows its true size, which pyarrow has no way to ask for beforehand."""
    starts = (match.start() for match in _PACKED_BUFFER.finditer(data, 8))
    sizes = (int.from_bytes(data[start - 8 : start], "little") for start in starts)
    return sum(size for size in sizes if size < _NOT_A_SIZE)


PARQUET = Format(
    "parquet",
    "Parquet",
    ("parquet", "pq"),
    partial(_read, _parquet_table),
    lambda document: document.data.startswith(b"PAR1\x15"),
    lambda document: document.data.startswith(b"PAR1"),
)
FEATHER = Format(
    "feather",
    "an Arrow or Feather table",
    ("feather", "arrow", "ipc"),
    partial(_read, _arrow_table),
    lambda document: (
        document.data.startswith((_ARROW_FILE, _ARROW_STREAM))
        or (document.data.startswith(_OLD_FEATHER) and document.data.endswith(_OLD_FEATHER))
    ),
)
