"""A column with bounds, as flags and links spell it. It loads nothing, so that --help is quick."""

import math
from typing import Any


def column_and_numbers(text: str, n_numbers: int) -> tuple[Any, ...]:
    """As in amount:0.9:1. A title may hold colons of its own, and a blank is None."""
    column, *words = text.rsplit(":", n_numbers)
    numbers = [_number(word) if word.strip() else None for word in words]
    if not column or len(numbers) != n_numbers or set(numbers) == {None}:
        raise ValueError(text)
    return column, *numbers


def _number(word: str) -> int | float:
    number = float(word)
    if math.isnan(number):
        raise ValueError(word)
    return int(word) if math.isfinite(number) and word.strip().lstrip("+-").isdigit() else number
