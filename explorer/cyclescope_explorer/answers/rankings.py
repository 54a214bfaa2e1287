"""Cycles by vertex or by edge, as a ranking."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from .totals import by_length
from .wording import edge_name

TOTAL = "cycles"
_MOST_LENGTHS_SHOWN = 30


def is_ranking(result: Any) -> bool:
    return isinstance(result, pd.DataFrame) and "length" in result.columns.names


def counts_behind(result: Any) -> Mapping[int, Any] | None:
    """By length, also of a ranking: each cycle is in it once for each of its vertices or edges."""
    if not is_ranking(result):
        return by_length(result)
    return {n: sum(column.tolist()) // n for n, column in _unsigned(result).items()}


def _unsigned(result: pd.DataFrame) -> Any:
    return result["positive"] + result["negative"] if result.columns.nlevels > 1 else result


class Ranking:
    """A row for each vertex or edge: its total, its signs, and the lengths that have any."""

    def __init__(self, result: pd.DataFrame, directed: bool) -> None:
        self.is_of_edges, self._directed = result.index.nlevels > 1, directed
        self.noun = "edge" if self.is_of_edges else "vertex"
        lengths = _unsigned(result)
        columns = {TOTAL: lengths.sum(axis=1)}
        if result.columns.nlevels > 1:
            columns |= {s: pd.DataFrame(result[s]).sum(axis=1) for s in ("positive", "negative")}
        used = lengths.columns[lengths.any().to_numpy(bool)][:_MOST_LENGTHS_SHOWN]
        columns |= {f"length {n}": lengths[n] for n in used}
        self._keys = result.index
        self._table = pd.DataFrame({title: cells.to_numpy() for title, cells in columns.items()})
        self.titles = [self.noun, *columns]

    def key(self, row: int) -> Any:
        """A vertex's name, or an edge's ends."""
        return self._keys[row]

    def row_of(self, ends: tuple[str, str]) -> int | None:
        """Of the edge whose ends are spelled so, if the ranking has it."""
        wanted = {tuple(ends)} if self._directed else {tuple(ends), tuple(ends)[::-1]}
        rows = (row for row, (u, v) in enumerate(self._keys) if (str(u), str(v)) in wanted)
        return next(rows, None)

    def name(self, row: int) -> str:
        return self._named(self._keys[row])

    def _named(self, key: Any) -> str:
        return edge_name(key, self._directed) if self.is_of_edges else str(key)

    def total(self, row: int) -> int:
        return int(self._table[TOTAL].iloc[row])

    def order(self, by: str = TOTAL, descending: bool = True, search: str = "") -> list[int]:
        """The rows whose names hold `search`, in the order of one column."""
        table = self._table
        if search or by == self.noun:
            table = table.assign(**{self.noun: [self._named(k).casefold() for k in self._keys]})
            table = table[[search.casefold() in name for name in table[self.noun]]]
        return table.sort_values(by, ascending=not descending, kind="stable").index.tolist()

    def table(self, rows: list[int]) -> pd.DataFrame:
        table = self._table.iloc[rows]
        table.insert(0, self.noun, [self.name(row) for row in rows])
        return table

    @property
    def totals(self) -> "pd.Series[Any]":
        return self._table[TOTAL]

    @property
    def leaders(self) -> list[int]:
        totals = self.totals
        return list(totals.index[(totals == totals.max()) & (totals > 0)])
