"""Other libraries' tables, as pandas DataFrames."""

from typing import Any

import pandas as pd

from ..basics.arrays import object_array

_FRAME_LIBRARIES = ("polars", "pyarrow", "duckdb", "dask", "modin", "cudf", "narwhals")


def as_frame(obj: Any) -> pd.DataFrame | None:
    """None if the object is no table."""
    if isinstance(obj, pd.DataFrame):
        return obj
    if isinstance(obj, pd.Series) and obj.index.nlevels > 1:  # As from groupby or stack.
        return obj.to_frame("weight" if obj.name is None else obj.name)
    if type(obj).__module__.partition(".")[0] not in _FRAME_LIBRARIES:
        return None
    import narwhals

    frame = narwhals.from_native(obj, pass_through=True)
    if frame is obj and type(obj).__name__.startswith("RecordBatch"):
        frame = narwhals.from_arrow(obj, backend="pyarrow")
    frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    if not isinstance(frame, narwhals.DataFrame):
        return None
    # Column by column, since Polars' own conversion needs pyarrow.
    return pd.DataFrame(
        {
            title: object_array(column.to_list())
            if column.dtype.is_nested() or (column.dtype.is_integer() and column.null_count())
            else column.to_numpy()
            for whole in frame.iter_columns()
            for title, column in _fields(whole.name, whole)
        }
    )


def _fields(title: str, column: Any) -> list[tuple[str, Any]]:
    """A struct gives a column for each field, named as in a Parquet file."""
    names = [field.name for field in getattr(column.dtype, "fields", ())]
    inner = [own for n in names for own in _fields(f"{title}.{n}", column.struct.field(n))]
    return inner or [(title, column)]
