"""Bounds on what a file may ask of the reader. docs/formats.md lists them."""

from ..errors import CyclescopeError

MOST_BYTES = 2 << 30  # Of a file, and again of what it unpacks to.
MOST_PARSED_BYTES = 256 << 20  # For formats that are parsed into a tree of objects.
MOST_VERTICES = 20_000_000  # That a header may declare.
MOST_UNLISTED_VERTICES = 1_000_000  # Beyond one for each byte of the file.
MOST_IMPLIED_VALUES = 3_000_000  # Beyond a few for each value that the file spells out.
MOST_DENSE_CELLS = 400_000_000
MOST_NESTING = 64
MOST_ARCHIVE_DEPTH = 3
MOST_ARCHIVE_MEMBERS = 10_000


def check_size(n_bytes: int, what: str = "The file", most: int | None = None) -> None:
    most = most or MOST_BYTES
    if n_bytes > most:
        raise CyclescopeError(
            f"{what} is larger than the limit of {most >> 20:,} MB. Thin or split it first."
        )


def check_tree_size(n_bytes: int, kind: str) -> None:
    check_size(n_bytes, f"For {kind}, the file", MOST_PARSED_BYTES)


def check_vertices(declared: int, n_bytes: int | None = None) -> None:
    """With the file's size, a short header cannot claim gigabytes."""
    most = (
        MOST_VERTICES if n_bytes is None else min(MOST_VERTICES, MOST_UNLISTED_VERTICES + n_bytes)
    )
    if not 0 <= declared <= most:
        which = "" if most == MOST_VERTICES else " for a file of this size"
        raise CyclescopeError(
            f"The header declares {declared:,} vertices, and the limit{which} is {most:,}."
        )


def check_expansion(n_values: int, n_given: int) -> None:
    """For defaults, groups and sparse attributes, which multiply what a file spells out."""
    most = min(MOST_DENSE_CELLS, MOST_IMPLIED_VALUES + 4 * n_given)
    if n_values > most:
        raise CyclescopeError(
            f"The file implies more edges and attributes than the limit of {most:,} for its size. "
            "Save the graph as an edge list."
        )


def check_cells(n_cells: int) -> None:
    if n_cells > MOST_DENSE_CELLS:
        raise CyclescopeError(
            f"The table has {n_cells:,} cells, and the limit is {MOST_DENSE_CELLS:,}. "
            "Save the graph as an edge list."
        )


def check_nesting(depth: int) -> None:
    if depth > MOST_NESTING:
        raise CyclescopeError(f"The file is nested deeper than the limit of {MOST_NESTING} levels.")


def lower_for_shared_server() -> None:
    """For a process that reads many people's files at once."""
    global MOST_BYTES, MOST_PARSED_BYTES, MOST_VERTICES, MOST_DENSE_CELLS
    MOST_BYTES = MOST_PARSED_BYTES = 20 << 20
    MOST_VERTICES, MOST_DENSE_CELLS = 200_000, 10_000_000
