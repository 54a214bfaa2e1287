"""A table's column, stored so that work on it is done once for each distinct value."""

import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...basics.arrays import Array, object_array
from .interning import interned


class Cells(NamedTuple):
    """A column: `values[codes]`. Every value is used, and no two texts are equal.

    A DataFrame's numbers and times stay as they are, and only the cells looked at become text.
    """

    codes: Array
    values: Array
    is_text: bool = True

    @classmethod
    def joined(cls, chunks: Sequence[tuple[Array, Array]]) -> "Cells":
        """From factorised chunks of raw cells, which are trimmed here."""
        raw = [value for _, values in chunks for value in values.tolist()]
        trimmed = [v.strip() if v.isascii() else _normalised(v) for v in raw]
        if len(chunks) == 1 and trimmed == raw:
            return cls(*chunks[0])
        merged, values = interned(object_array(trimmed))
        starts = np.cumsum([0, *(len(values) for _, values in chunks)])
        parts = [merged[start:][codes] for start, (codes, _) in zip(starts, chunks, strict=False)]
        return cls(np.concatenate(parts), values)

    @classmethod
    def of_texts(cls, texts: Sequence[str]) -> "Cells":
        return cls.joined([interned(object_array(texts))])

    def take(self, rows: Array | slice) -> "Cells":
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        return Cells((np.cumsum(used, dtype=np.int32) - 1)[codes], self.values[used], self.is_text)

    def as_text(self) -> "Cells":
        if self.is_text:
            return self
        codes, values = interned(object_array(_spelled(self.values)))
        return Cells(codes[self.codes], values)

    def texts(self, rows: Array | slice = slice(None)) -> list[str]:
        values = self.values[self.codes[rows]]
        return list(values.tolist()) if self.is_text else _spelled(values)

    def distinct_texts(self, at_most: int) -> list[str]:
        values = self.values[:at_most]
        return list(values.tolist()) if self.is_text else _spelled(values)

    def holding(self, texts: set[str]) -> set[str]:
        """Those of the texts that some cell spells."""
        if self.values.dtype.kind not in "iuf":
            return texts.intersection(self.values if self.is_text else self.distinct_texts(10**5))
        whole = [int(text) for text in texts if text.isdecimal() and len(text) < 19]
        held = self.values[pd.Index(self.values).isin(whole)]
        return texts.intersection([*_spelled(held), *self.distinct_texts(len(texts))])

    def equals(self, text: str) -> Array:
        if not text and not self.is_text:
            is_blank = pd.isna(self.values)
            if self.values.dtype == object:
                is_blank |= [isinstance(value, str) and not value.strip() for value in self.values]
            return np.asarray(is_blank[self.codes])
        cells = self.as_text()
        return np.asarray((cells.values == text)[cells.codes])


def text_of(value: Any) -> str:
    """As in a file, where 7, 7.0 and '7' are one name."""
    if isinstance(value, str):
        return _normalised(value)
    if isinstance(value, float | np.floating) and value.is_integer():
        return str(int(value))
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, list | set | np.ndarray):
        return str([text_of(item) for item in value])
    return "" if pd.isna(value) is True else str(value)


def _spelled(values: Array) -> list[str]:
    if values.dtype.kind in "iub":
        return list(map(str, values.tolist()))
    return list(map(text_of, pd.Index(values) if values.dtype.kind in "mM" else values))


def _normalised(text: str) -> str:
    """One spelling for names that look the same."""
    trimmed = text.strip().strip("\ufeff\u200b").strip()
    return unicodedata.normalize("NFC", trimmed)
