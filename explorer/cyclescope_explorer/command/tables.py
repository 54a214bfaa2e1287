"""Which lengths a result's table shows. A length is a row, or else a column such as "length 3"."""

import re

import pandas as pd

from ..answers.question import Question

_OF_A_LENGTH = re.compile(r"(?:length|positive|negative) (\d+)")
_COUNTS = ("count", "positive", "negative", "observed", "mean")


def of_lengths_asked(table: pd.DataFrame, question: Question) -> pd.DataFrame:
    if question.min_length is None:
        return table
    return _within(table, question.min_length, float("inf"))


def to_the_longest(table: pd.DataFrame) -> pd.DataFrame:
    """Without the zeros past the longest cycle or path. The first length always stays."""
    if "length" in table:
        has_any = table[[title for title in _COUNTS if title in table]].astype(bool).any(axis=1)
        lengths = [length for length in table["length"].tolist() if length]
        used = table["length"][has_any].tolist()
    else:
        columns = _column_lengths(table)
        lengths = list(columns.values())
        used = [length for title, length in columns.items() if any(table[title].tolist())]
    return _within(table, 1, max(used, default=min(lengths, default=1)))


def _within(table: pd.DataFrame, least: float, most: float) -> pd.DataFrame:
    if "length" in table:  # A graph that was not counted has a row with no length.
        return table.loc[[n in (None, "") or least <= n <= most for n in table["length"].tolist()]]
    columns = _column_lengths(table).items()
    return table.drop(columns=[title for title, n in columns if not least <= n <= most])


def _column_lengths(table: pd.DataFrame) -> dict[str, int]:
    matches = (_OF_A_LENGTH.fullmatch(str(title)) for title in table.columns)
    return {found[0]: int(found[1]) for found in matches if found}
