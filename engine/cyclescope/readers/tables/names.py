"""Names are never changed, but some show that a table has suffered on its way here."""

import re
import unicodedata
from contextlib import suppress
from decimal import Decimal

from ...basics.arrays import Array
from ...errors import quoted
from ..document import Document

_MOST_COMPARED = 20_000


def warn_of_doubtful_names(document: Document, names: Array) -> None:
    spellings: dict[object, str] = {}
    for name in names[:_MOST_COMPARED]:
        if re.fullmatch(r"\d[.,]\d+E\+\d\d", name):
            document.findings.warn(
                f"A spreadsheet seems to have rounded long names, such as {quoted(name)}, "
                "which may have merged vertices. Export them as text."
            )
            return
        alike = spellings.setdefault(_loosely(name), name)
        if alike != name:
            document.findings.warn(
                f"{quoted(alike)} and {quoted(name)} are two vertices. "
                "If they are meant to be one, spell them alike."
            )
            return


def _loosely(name: str) -> object:
    text = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
    if text[-1:].isdecimal():
        with suppress(ArithmeticError, TypeError):
            if (number := Decimal(text)).is_finite():
                return number
    return text
