"""Text for standard output."""

import sys
from collections.abc import Iterable, Sequence

from rich.cells import cell_len

from ..answers.escaping import legible


def aligned(table: Iterable[Iterable[str]], are_left: Sequence[bool]) -> list[str]:
    """A line for each row, with users' text made safe."""
    rows = [[legible(cell) for cell in row] for row in table]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    widths[-1] *= not are_left[-1]  # No line ends in padding.
    return ["  ".join(map(_padded, row, widths, are_left)) for row in rows]


def _padded(cell: str, width: int, is_left: bool) -> str:
    padding = " " * (width - cell_len(cell))
    return cell + padding if is_left else padding + cell


def write_out(text: str) -> None:
    """What the console cannot encode is spelled out."""
    encoding = sys.stdout.encoding or "utf-8"
    sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding))
    sys.stdout.flush()
