"""The type of a column, decided once from its distinct values, for every use of the column.

A reader marks the column's dtype with the type, so that any part of it keeps the type of the whole.
"""

import re
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from ..doubts import Doubt
from ..errors import CyclescopeError, counted, listed, quoted
from .amounts import BLANKS, DASHES, Amounts, NumberStyle, is_measure, is_number
from .attributes import amounts_of, as_number, distinct_values, is_missing, signs_of
from .columns import is_amount, is_money, weight_column
from .date_order import in_iso_order, needs_order
from .dates import as_dates, packed_dates, unix_ticks
from .durations import as_seconds

ColumnType = Literal["name", "number", "money", "date", "sign", "category", "names"]
TYPES: tuple[ColumnType, ...] = get_args(ColumnType)

_MARK = "cyclescope type"
_SAMPLED = 200
_FEW = 30  # Distinct values, as of a category or a code.
_STRAY_SHARE = 0.1
# As in a list of references, or of the ways that OSMnx has joined into one street.
_SEVERAL_NUMBERS = re.compile(r"[\d.]+( ?[;|] ?[\d.]+)+|\['?[\d.]+'?(, '?[\d.]+'?)+\]")
_LEADING_ZERO = re.compile(r"\n0\d+\n")
_SEPARATOR = re.compile(r"\s*[;|,]\s*")
_LIST = re.compile(r"[^;|]+([;|][^;|]+)+|[^\s,]+(,[^\s,]+)+|\[.*,.*\]")
_COLLECTIONS = (list, tuple, set, frozenset, np.ndarray)
_DOTTED_MONTH = re.compile(r"(0[1-9]|1[012])\.(19|20)\d\d")
_DOTTED = re.compile(r"\d\d?\.")


class Typed(NamedTuple):
    type: ColumnType
    values: Array  # One for each of the values given: that same array, if none has changed.
    doubts: tuple[Doubt, ...] = ()
    strays: str = ""  # A sentence on the cells that were to be numbers, and are now empty.


def column_type(title: str, column: Array) -> ColumnType:
    """The type that a reader gave it, or else the one that its cells show."""
    return marked_type(column) or typed(title, *distinct_values(column)).type


def marked(column: Array, own: ColumnType) -> Array:
    return column.view(np.dtype(column.dtype.str, metadata={_MARK: own}))


def marked_type(column: Array) -> ColumnType | None:
    marks = column.dtype.metadata
    return marks.get(_MARK) if marks else None


def typed(
    title: str,
    codes: Array,
    values: Array,
    declared: ColumnType | None = None,
    style: NumberStyle = NumberStyle(),  # noqa: B008 (it is immutable)
    day_first: bool | None = None,
    is_weight: bool = False,
) -> Typed:
    """The column `values[codes]`, as the type that is `declared` or that its cells show."""
    column = _Column(title, codes, values, style, is_weight)
    if declared in ("number", "money"):
        return column.as_numbers(declared)
    if declared == "date":
        return column.as_dates(day_first)
    if declared == "sign":
        return column.as_signs()
    if declared:
        return Typed(declared, values)
    return column.inferred(day_first)


def names_in(cell: object) -> list[str]:
    """The members of a list, or of text such as 'a; b'."""
    if isinstance(cell, _COLLECTIONS):
        return [str(member) for member in cell]
    return [name.strip("'\"") for name in _SEPARATOR.split(str(cell).strip("[] "))]


def is_blank(value: object) -> bool:
    return is_missing(value) or (isinstance(value, str) and value in BLANKS)


class _Column:
    def __init__(
        self, title: str, codes: Array, values: Array, style: NumberStyle, is_weight: bool
    ) -> None:
        self.title, self.codes = title, codes
        self.style = style._replace(is_money=is_money(title))
        self.is_weight = is_weight or weight_column([title]) is not None
        self.is_amount = is_weight or is_amount(title)
        self.values = values.astype(object) if values.dtype.kind in "UT" else values
        self.is_native = self.values.dtype != object
        self.sample = self._sample()

    def _sample(self) -> Array:
        """Filled cells from all along the column, which rule out a type at little cost."""
        for cells in (self.values[_spread(self.codes)], _spread(self.values)):
            is_filled = ~pd.isna(cells) if self.is_native else [not is_blank(c) for c in cells]
            if np.any(is_filled):
                return np.asarray(cells[is_filled])
        return self.values[:0]

    def inferred(self, day_first: bool | None) -> Typed:
        values, sample = self.values, self.sample
        if values.dtype.kind in "mM":
            return Typed("date", values)
        if values.dtype.kind in "iuf":
            return Typed(self._type_of_numbers(values), values)
        if not len(sample) or all(isinstance(cell, bool | np.bool_) for cell in sample):
            return Typed("category", values)
        if self._holds_dotted_months():
            months = object_array(
                [v.replace(".", "/") if isinstance(v, str) else v for v in values]
            )
            return Typed("date", in_iso_order(self.title, months)[0])
        if (numbers := self._inferred_numbers()) is not None:
            return numbers
        if len(values) <= _FEW and _most(signs_of(sample) != 0) and not any(map(_is_size, values)):
            return Typed("sign", values)
        if self._holds_durations() or _most(~np.isnat(as_dates(sample))):
            return self._dated(day_first)
        if 4 * sum(map(_is_list, sample)) > len(sample):
            return Typed("names", values)
        return Typed("name" if len(values) > max(_FEW, len(self.codes) / 2) else "category", values)

    def _type_of_numbers(self, numbers: Array) -> ColumnType:
        if numbers.dtype == object:
            return "number"
        numbers = numbers[~np.isnan(numbers)] if numbers.dtype.kind == "f" else numbers
        if np.isin(numbers[:_FEW], (-1, 0, 1)).all() and (numbers == -1).any():
            return "sign" if np.isin(numbers, (-1, 0, 1)).all() else "number"
        is_date = not self.is_amount and packed_dates(_spread(numbers)) is not None
        return "date" if is_date and packed_dates(numbers) is not None else "number"

    def _inferred_numbers(self) -> Typed | None:
        cells = [c for c in self.sample if not (isinstance(c, str) and c in DASHES)]
        if not _most(list(map(_is_quantity, cells))):
            return None
        texts = [value for value in self.values if isinstance(value, str)]
        if not texts:
            return Typed("number", self.values)
        if not self.is_amount and _LEADING_ZERO.search("\n".join(["", *texts, ""])):
            return Typed("name", self.values)
        if "-" in texts[:_FEW] and len(texts) <= _FEW and not any(map(_is_size, self.values)):
            return None  # Beside 1, a dash is a sign.
        amounts = amounts_of(self.values, self.style)
        if amounts.is_stray.any():
            share = self._share_of_strays(amounts.is_stray, ~pd.isna(amounts.values))
            strays = map(str, self.values[amounts.is_stray])
            if not self.is_weight and all(map(_SEVERAL_NUMBERS.fullmatch, strays)):
                return None
            if self.is_amount or amounts.currencies:
                if share >= 0.5:
                    return None
            elif share > _STRAY_SHARE or _are_codes(amounts.values, len(self.codes)):
                return None
        own = "money" if amounts.currencies else self._type_of_numbers(amounts.values)
        return self._numbers(own, amounts)

    def as_numbers(self, own: ColumnType) -> Typed:
        if self.values.dtype.kind in "biuf":
            return Typed(own, self.values)
        amounts = amounts_of(object_array(list(self.values)), self.style)
        self._check(own, amounts.is_stray, ~pd.isna(amounts.values))
        return self._numbers(own, amounts)

    def _numbers(self, own: ColumnType, amounts: Amounts) -> Typed:
        doubts, strays, title = [amounts.mark_doubt(self.title)], "", quoted(self.title)
        if len(amounts.currencies) > 1:
            currencies = listed(sorted(amounts.currencies))
            doubts.append(Doubt(f"The amounts in {title} are in {currencies}, and not converted."))
        if n_strays := int(amounts.is_stray[self.codes].sum()) if amounts.is_stray.any() else 0:
            strays = (
                f"{title} holds numbers, but for {counted(n_strays, 'cell')} taken as empty: "
                f"{listed(self.values[amounts.is_stray])}."
            )
        return Typed(own, amounts.values, tuple(filter(None, doubts)), strays)

    def as_dates(self, day_first: bool | None) -> Typed:
        if self.values.dtype.kind in "mM" or not len(self.sample) or self._holds_durations():
            return Typed("date", self.values)
        if all(as_number(cell) is not None for cell in self.sample):
            return Typed("date", self._dates_of_numbers())
        dated = self._dated(day_first)
        is_date = ~np.isnat(as_dates(dated.values))
        self._check("date", ~is_date & self._is_filled(), is_date)
        return dated

    def _dates_of_numbers(self) -> Array:
        """Packed dates, Unix times, a spreadsheet's days, or years with or without months."""
        numbers = self.as_numbers("number").values
        is_filled = ~pd.isna(numbers)
        filled = np.array(numbers[is_filled].tolist())
        least, most = filled.min(), filled.max()
        months = 100 * filled + 1 if most < 10**4 else filled
        found = packed_dates(100 * months + 1 if most < 10**6 else filled)
        if found is None and 10**4 <= least <= most < 10**5:
            seconds = np.round(filled * 86400.0).astype("m8[s]")
            found = np.datetime64("1899-12-30") + seconds
        if found is None and (ticks := unix_ticks(least, most)):
            found = np.array(pd.to_datetime(filled * (10**9 // ticks), unit="ns"))
        if found is None:
            raise self._unfit("date", is_filled)
        dates = np.full(len(numbers), "NaT", found.dtype)
        dates[is_filled] = found
        return dates

    def _dated(self, day_first: bool | None) -> Typed:
        """Dates such as 13/4/2024 go year first, so that a thinned graph reads them alike."""
        if not any(map(needs_order, self.sample)):
            return Typed("date", self.values)
        ordered, doubt = in_iso_order(self.title, self.values, day_first)
        as_written = Typed("date", self.values, (doubt,) if doubt else ())
        changed = np.flatnonzero(ordered != self.values)
        changed = changed[[isinstance(value, str) for value in self.values[changed]]]
        if day_first is None and len(changed):
            # With points they may be version numbers; and a fault is best named as it was written.
            is_dotted = _DOTTED.match(self.values[changed[0]])
            is_open = doubt is not None and doubt.other != {"day_first": True}
            if is_open or is_dotted or np.isnat(as_dates(ordered[changed])).any():
                return as_written
        return as_written._replace(values=ordered)

    def _holds_dotted_months(self) -> bool:
        """As a number, 12.2023 would come after 01.2024. No number has that leading zero."""
        texts = list(map(str, self.sample))
        return all(map(_DOTTED_MONTH.fullmatch, texts)) and min(texts).startswith("0")

    def _holds_durations(self) -> bool:
        """5m may be in metres."""
        return all(
            as_seconds(cell) is not None and not str(cell).endswith("m") for cell in self.sample
        )

    def as_signs(self) -> Typed:
        """Where there are just two codes, 1 is positive, and 0 or 2 negative."""
        is_filled = self._is_filled()
        numbers = [as_number(value) for value in self.values]
        if {n for n, has in zip(numbers, is_filled, strict=True) if has} in ({0, 1}, {1, 2}):
            signs = np.array([1 if number == 1 else -1 for number in numbers])
            return Typed("sign", signs if is_filled.all() else np.where(is_filled, signs, np.nan))
        is_sign = (signs_of(self.values) != 0) | [number == 0 for number in numbers]
        self._check("sign", is_filled & ~is_sign, is_sign)
        has_words = any(n is None for n in object_array(numbers)[is_filled])
        return Typed("sign", self.values) if has_words else self.as_numbers("sign")

    def _is_filled(self) -> Array:
        return np.array([not is_blank(value) for value in self.values], bool)

    def _share_of_strays(self, is_stray: Array, is_sound: Array) -> float:
        n_strays, n_sound = (int(marks[self.codes].sum()) for marks in (is_stray, is_sound))
        return n_strays / max(n_strays + n_sound, 1)

    def _check(self, own: ColumnType, is_stray: Array, is_sound: Array) -> None:
        if self._share_of_strays(is_stray, is_sound) >= 0.5:
            raise self._unfit(own, is_stray)

    def _unfit(self, own: ColumnType, is_stray: Array) -> CyclescopeError:
        return CyclescopeError(
            f"Column {quoted(self.title)} cannot be of the type {quoted(own)}: it holds "
            f"{listed(self.values[is_stray])}."
        )


def _spread(items: Array) -> Array:
    if len(items) <= _SAMPLED:
        return items
    # At even steps, they could all fall on one phase of a pattern.
    return np.asarray(items[np.sort(np.random.default_rng(0).integers(len(items), size=_SAMPLED))])


def _most(marks: Any) -> bool:
    return bool(2 * np.sum(marks) > len(marks))


def _is_quantity(cell: object) -> bool:
    if isinstance(cell, str):
        return is_number(cell) or (is_measure(cell) and as_seconds(cell) is None)
    return isinstance(cell, float) or as_number(cell) is not None


def _is_size(cell: object) -> bool:
    """A number that says more than a sign."""
    return as_number(cell) not in (None, -1, 0, 1)


def _is_list(cell: object) -> bool:
    return bool(_LIST.fullmatch(cell)) if isinstance(cell, str) else isinstance(cell, _COLLECTIONS)


def _are_codes(numbers: Array, n_rows: int) -> bool:
    """A few small whole numbers, over and over, among which X is one more code."""
    filled = numbers[~pd.isna(numbers)]
    return 2 * len(filled) < n_rows and bool(np.isin(filled, range(_FEW)).all())
