"""Writes a table whose last column, `vertices`, holds a cycle or a path in each row."""

from typing import Any

import pandas as pd

from ..answers.wording import digits
from .terminal import write_table


def write_routes(table: pd.DataFrame, output: str, settings: dict[str, Any]) -> None:
    """CSV has a column for each vertex, as in a list. JSON has a list."""
    routes, numbers = table["vertices"].tolist(), table.drop(columns="vertices")
    if output == "csv":
        titles = [f"vertex_{i + 1}" for i in range(max(map(len, routes), default=1))]
        cells = [[*route, *[None] * (len(titles) - len(route))] for route in routes]
        table = numbers.join(pd.DataFrame(cells, table.index, titles, dtype=object))
    elif output == "table":
        joint = " → " if settings["directed"] else " – "
        # In full, since the best scores often differ only in late digits.
        table = numbers.map(digits).assign(vertices=[joint.join(map(str, r)) for r in routes])
    write_table(table, output, settings, is_exact=True, flush_left=["vertices"])
