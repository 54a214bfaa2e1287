"""Numbers as people write them: with either decimal mark, in groups, as money or as percentages."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, object_array
from ..doubts import Doubt
from ..errors import quoted

BLANKS = frozenset(
    ("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N")
) | {"n.a."}
DASHES = frozenset(("-", "\N{EN DASH}", "\N{EM DASH}", ".", ".."))

_NO_NUMBER = BLANKS | DASHES
_MOST_EXACT = 2**53
_MOST_DIGITS = 4000  # Python refuses to read much longer integers.
_WRITTEN = re.compile(r"(\D{0,8}?)(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?(\D{0,8})")
_SPACED = re.compile(r"(?<=\d)[ \u00a0\u2009\u202f'\u2019](?=\d{3}(\D|$))")
_NO_CENTS = re.compile(r"(?<=\d[.,])[-\u2013]{1,2}(?!\d)")  # The dash of '20,-' is no minus.
_ISO_CODES = (
    r"USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|RMB|HKD|SGD|INR|KRW|SEK|NOK|DKK|PLN|CZK|HUF|RON|RUB|TRY"
    r"|BRL|MXN|ZAR|AED|BTC|ETH|THB|IDR|MYR|PHP|VND|TWD|ILS|SAR|EGP|NGN|KES|UAH|ARS|CLP|COP|PKR"
)
_CODES = _ISO_CODES + r"|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp\.?|RM|TL|lei|грн\.?|\u0440\u0443\u0431\.?"
# A code needs a space beside it, because CAD2 is a name, unless a cell such as CAD2.50 shows more.
_PRICE = re.compile(rf"(?:{_ISO_CODES})-?\d+[.,]\d\d|\d[.,]\d\d\d?(?:{_ISO_CODES})")
_ISO_CODE = re.compile(_ISO_CODES)
_CURRENCY = re.compile(
    rf"[A-Z]{{0,2}}\$|[£¥฿円元\u20a0-\u20bf]|(?:{_CODES})(?=\s)|(?<=\s)(?:{_CODES})"
)
_MEASURE = re.compile(
    r"([-+]?\d[\d.,' ]*?)\s?([kcmµn]?m|mi(?:les?)?|ft|[km]g|lbs?|[kMG]Wh?|kV|[kMG]bps|km/h|mph"
    r"|ms|sec|mins?|minutes|hrs?|hours|days|(?<=\s)[gthsdlL])"
)
_WITH_DECIMAL_POINTS = frozenset(("$", "US$", "£", "¥", "₹", "USD", "GBP", "JPY", "INR"))
_SIGNS = {"0": "", "+0": "", "-0": "-", "(0)": "-", "0-": "-"}
_OTHER = {".": ",", ",": "."}
_PLAIN = re.compile(r"\d+\.?\d*|\.\d+")
_BARE = re.compile(r"-?\d{1,30}(\.\d{1,30})?")
_NOT_ZERO = re.compile("[^eE]*[1-9]")
_INFINITE = re.compile(r"[-+]?inf(inity)?", re.I)
_GROUPED = {  # By the decimal mark. In India, groups are of two digits.
    ".": re.compile(r"[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
# These search a column's numbers, one to a line.
_EITHER = r"[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_UNCLEAR = re.compile(f"^{_EITHER}", re.M)
_SHOWS = {
    mark: re.compile(
        rf"^(?!{_EITHER})[-+]?([\d{other}]*[{mark}]\d*([eE].*)?"
        rf"|[1-9]\d{{0,2}}([{other}]\d{{2,3}})+[{other}]\d{{3}})$",
        re.M,
    )
    for mark, other in _OTHER.items()
}
_SMALL_WHOLE = re.compile(r"^[-+]?[1-9]\d{0,2}$", re.M)
_UNGROUPED = re.compile(r"^[-+]?\d{4,}$", re.M)
_PADDED = re.compile(r"[.,]\d\d0$", re.M)
_UNPADDED = re.compile(r"[.,]\d\d[1-9]$", re.M)
_FROM_TEN = re.compile(r"\d\d[.,]")


class NumberStyle(NamedTuple):
    """What is known of the decimal mark from outside a column."""

    decimal: str | None = None  # The caller's word.
    delimiter: str | None = ""  # None for a format whose own numbers have points.
    marks: frozenset[str] = frozenset()  # Those that the table's columns show.
    is_money: bool = False  # By the column's title.


class Amounts(NamedTuple):
    values: Array  # NaN for a blank or a stray.
    is_stray: Array  # Where the text is neither a number nor a blank.
    currencies: frozenset[str] = frozenset()
    unclear: str | None = None  # A number that could be read with the other decimal mark.
    mark: str = "."

    def mark_doubt(self, title: str) -> Doubt | None:
        if self.unclear is None:
            return None
        roles = ("a decimal mark", "a mark of thousands")
        taken, other = roles if self.mark in self.unclear else roles[::-1]
        sign = "comma" if "," in self.unclear else "point"
        cause = (
            f"In {quoted(title)}, the {sign} of {quoted(self.unclear)} was read as {taken}, but "
            f"could be {other}."
        )
        rival = {"decimal": _OTHER[self.mark]}
        return Doubt(cause, f"Read the {sign} as {other}", rival, {"decimal": self.mark})


class _Parts(NamedTuple):
    sign: str
    digits: str
    exponent: str
    currency: str


def is_number(text: str) -> bool:
    """Whether it has the shape of one, with either decimal mark."""
    is_price = ("." in text or "," in text) and _PRICE.search(text)
    return _parts(_with_code_apart(text) if is_price else text) is not None


def is_measure(text: str) -> bool:
    """Whether it is a number with a unit, such as '12 km'."""
    return _MEASURE.fullmatch(text) is not None


def marks_shown(texts: Iterable[str]) -> frozenset[str]:
    """The decimal marks that a column shows beyond doubt, if it is one of numbers."""
    found = [_parts(text) for text in texts if text not in _NO_NUMBER]
    digits = [parts.digits for parts in found if parts]
    return _marks("\n".join(digits)) if 2 * len(digits) > len(found) else frozenset()


def read_amounts(texts: Array, style: NumberStyle) -> Amounts:
    """All the texts of a column, with one decimal mark."""
    is_filled = ~np.fromiter(map(_NO_NUMBER.__contains__, texts), bool, len(texts))
    is_stray, filled = np.zeros(len(texts), bool), texts[is_filled]
    lines = "\n".join(filled)
    numbers = None if "_" in lines else _parsed(filled)  # Python would read 1_0 as 10.
    currencies = frozenset[str]()
    if numbers is not None:
        mark, unclear = _decimal_mark(lines, style, currencies)
    if numbers is None or (mark == "," and "." in lines):
        if _ISO_CODE.search(lines) and _PRICE.search(lines):
            filled = object_array(list(map(_with_code_apart, filled)))
        plain, currencies, mark, unclear = _respelled(_without_unit(filled), style)
        is_stray[is_filled] = plain == ""
        is_filled &= ~is_stray
        is_stray[is_stray] = [not text.isspace() for text in texts[is_stray]]
        numbers = _parsed(plain[plain != ""])
    assert numbers is not None
    return Amounts(with_gaps(numbers, is_filled), is_stray, currencies, unclear, mark)


def _with_code_apart(text: str) -> str:
    return _ISO_CODE.sub(r" \g<0> ", text).strip()


def _without_unit(texts: Array) -> Array:
    """Only if every number but 0 has the same one, since nothing is converted."""
    units, bare = set(), []
    for text in texts:
        if match := _MEASURE.fullmatch(text):
            units.add(match[2])
        if len(units) > 1 or (not match and _NOT_ZERO.match(text) and is_number(text)):
            return texts
        bare.append(match[1] if match else text)
    return object_array(bare)


def _respelled(texts: Array, style: NumberStyle) -> tuple[Array, frozenset[str], str, str | None]:
    """The texts as Python reads them; their currencies; and what `_decimal_mark` gives."""
    is_bare = np.fromiter(map(bool, map(_BARE.fullmatch, texts)), bool, len(texts))
    found = list(map(_parts, texts[~is_bare]))
    currencies = frozenset(parts.currency for parts in found if parts) - {""}
    lines = "\n".join([*texts[is_bare], *(parts.digits for parts in found if parts)])
    mark, unclear = _decimal_mark(lines, style, currencies)
    plain = texts.copy()
    plain[~is_bare] = [_plain(*own, mark) for own in zip(texts[~is_bare], found, strict=True)]
    if mark == ",":
        plain[is_bare] = [_plain(t, _parts(t), mark) if "." in t else t for t in texts[is_bare]]
    return plain, currencies, mark, unclear


def with_gaps(numbers: Array, is_filled: Array) -> Array:
    """The numbers in the filled places, and NaN in the others. No long integer loses digits."""
    if is_filled.all():
        return numbers
    is_long = numbers.dtype.kind == "i" and np.abs(numbers).max(initial=0) >= _MOST_EXACT
    spread = np.full(
        len(is_filled), np.nan, object if is_long or numbers.dtype == object else float
    )
    spread[is_filled] = numbers
    return spread


def _parts(text: str) -> _Parts | None:
    match = _WRITTEN.fullmatch(text) or _WRITTEN.fullmatch(_SPACED.sub("", text))
    if match and match[4] and _NO_CENTS.search(text):
        return _parts(_NO_CENTS.sub("00", text))
    if not match or not (around := _surroundings(match[1], match[4])):
        return None
    sign, currency, is_percentage = around
    if (match[4] == "-" and match[2].isdecimal()) or (is_percentage and match[3]):
        return None
    return _Parts(sign, match[2], "e-2" if is_percentage else match[3] or "", currency)


@lru_cache(maxsize=256)
def _surroundings(before: str, after: str) -> tuple[str, str, bool] | None:
    """The sign, the currency, and whether it is a percentage."""
    frame = f"{before}0{after}".replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}0", "-0")
    currency = match[0] if (match := _CURRENCY.search(frame)) else ""
    frame = "".join(frame.replace(currency, "", 1).split())
    sign = _SIGNS.get(frame if currency else frame.replace("0%", "0"))
    return None if sign is None else (sign, currency, "%" in frame)


def _plain(text: str, parts: _Parts | None, mark: str) -> str:
    """As Python reads it, or empty if it is no number."""
    if parts is None:
        return text if _INFINITE.fullmatch(text) else ""
    digits = parts.digits
    if _GROUPED[mark].fullmatch(digits):
        digits = digits.replace(_OTHER[mark], "")
    digits = digits.replace(mark, ".")
    plain = parts.sign + digits + parts.exponent
    is_sound = _PLAIN.fullmatch(digits) and (float(plain) or not _NOT_ZERO.match(plain))
    return plain if is_sound else ""


def _parsed(texts: Array) -> Array | None:
    try:
        return texts.astype(np.int64)
    except (OverflowError, ValueError):
        pass
    try:
        numbers = texts.astype(np.float64)
    except ValueError:
        return None
    if any(map(_NOT_ZERO.match, texts[numbers == 0])):  # Too small for a float.
        return None
    if not any(map(_is_whole, texts[np.abs(numbers) >= _MOST_EXACT])):
        return numbers
    return object_array([int(text) if _is_whole(text) else float(text) for text in texts])


def _is_whole(text: str) -> bool:
    return text.lstrip("+-").isdecimal() and len(text) < _MOST_DIGITS


def _marks(lines: str) -> frozenset[str]:
    """A mark shows as itself, or as the other one in several groups of thousands."""
    if "," not in lines and "." not in lines:
        return frozenset()
    if "," not in lines and _SHOWS["."].search(lines):
        return frozenset(".")
    return frozenset(mark for mark, shows in _SHOWS.items() if shows.search(lines))


def _decimal_mark(
    lines: str, style: NumberStyle, currencies: frozenset[str]
) -> tuple[str, str | None]:
    """The mark; and a number such as 9.500, if nothing settles what it means."""
    if style.decimal or ("." not in lines and "," not in lines):
        return style.decimal or ".", None
    if len(shown := _marks(lines)) == 1:
        return min(shown), None
    if not (match := _UNCLEAR.search(lines)):
        return "," if shown else ".", None
    example = match[0]
    sign, has_semicolons = example[-4], style.delimiter == ";"
    if shown or _OTHER[sign] in lines:
        return ",", example
    if _UNGROUPED.search(lines):
        return sign, example if sign == "," else None
    # Who writes 1.200 for 1.2 does not write 950 for 950.000.
    looks_grouped = bool(currencies or (_PADDED.search(lines) and _SMALL_WHOLE.search(lines)))
    if sign == ",":
        if style.marks == {"."} or (currencies and currencies <= _WITH_DECIMAL_POINTS):
            return ".", None
        if has_semicolons and not looks_grouped:
            return ",", None if style.marks == {","} else example
        return "," if style.marks == {","} and not looks_grouped else ".", example
    if style.marks == {"."} or (style.delimiter is None and not currencies):
        return ".", None
    if has_semicolons and style.marks == {","}:
        return ",", None
    is_european = has_semicolons or "," in style.marks or bool(currencies - _WITH_DECIMAL_POINTS)
    # Money has no third decimal, and 12.500 beside 9.000 needs none. Plain 1.000 is a usual weight.
    is_round = _FROM_TEN.search(lines) and not _UNPADDED.search(lines)
    is_unclear = is_european or looks_grouped or style.is_money or is_round
    return "," if is_european and looks_grouped else ".", example if is_unclear else None
