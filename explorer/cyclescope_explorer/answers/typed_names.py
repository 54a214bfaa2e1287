"""Lists of vertices and of edges, as people type them or paste them from a spreadsheet."""

import re
from collections.abc import Container, Iterable

import cyclescope as cs
from cyclescope.errors import quoted

Pair = tuple[str, str]

_LINE_BREAK = re.compile(r"[\r\n]+")
_CELL = re.compile(r' *"((?:[^"]|"")*+)" *(?![^,;\t\r\n])|([\r\n]+)|[^,;\t\r\n]+')
_NEEDS_QUOTES = re.compile(r'[,;\t\r\n"]|^\s|\s$|^$')
_ARROW = re.compile(r"\s*(?:-+>|→)\s*|\s+(?:-+|–)\s+")
_JOINT = re.compile(r"\s*(?:-+>|→|-+|–)\s*|\s+")


class _Quoted(str):
    """A cell that is one name, whatever it holds."""


def read_names(text: str, known: Container[str]) -> tuple[str, ...]:
    """Each once, in order. A name may hold commas if it is quoted, or has a line to itself."""
    lines = [line.strip() for line in _LINE_BREAK.split(text)]
    if any(line in known and _NEEDS_QUOTES.search(line) for line in lines if line):
        # Then a comma in a name that the graph lacks is no separator either.
        rows = [_rows(n) if n[0] == '"' and n not in known else [[n]] for n in lines if n]
        return tuple(dict.fromkeys(str(name) for own in rows for row in own for name in row))
    return tuple(dict.fromkeys(str(name) for row in _rows(text) for name in row))


def read_edges(text: str, known: Container[str]) -> tuple[Pair, ...]:
    return tuple(dict.fromkeys(pair for row in _rows(text) for pair in _edges_in(row, known)))


def _edges_in(row: list[str], known: Container[str]) -> list[Pair]:
    """A line is two columns, or one edge whose names hold commas, or an edge in each cell."""
    is_two = len(row) == 2
    if is_two and (_Quoted in map(type, row) or all(v in known for v in row)):
        return [(str(row[0]), str(row[1]))]
    if whole := _ends(", ".join(row), known, must_be_known=True):
        return [whole]
    if is_two and not any(v not in known and _ends(v, known) for v in row):
        return [(row[0], row[1])]
    return [_edge(cell, known) for cell in row]


def _edge(cell: str, known: Container[str]) -> Pair:
    if ends := _ends(cell, known):
        return ends
    raise cs.CyclescopeError(f"{quoted(cell)} is no edge. Write its two ends, as in a -> b.")


def _ends(cell: str, known: Container[str], must_be_known: bool = False) -> Pair | None:
    """A name may hold dashes and spaces, so the graph's names say where to split."""
    for joint in _JOINT.finditer(cell):
        ends = cell[: joint.start()], cell[joint.end() :]
        if ends[0] in known and ends[1] in known:
            return ends
    parts = _ARROW.split(cell)
    return (parts[0], parts[1]) if len(parts) == 2 and all(parts) and not must_be_known else None


def _rows(text: str) -> list[list[str]]:
    rows: list[list[str]] = [[]]
    for found in _CELL.finditer(text):
        if found[2]:
            rows.append([])
        elif found[1] is not None:
            rows[-1].append(_Quoted(found[1].replace('""', '"')))
        elif found[0].strip():
            rows[-1].append(found[0].strip())
    return [row for row in rows if row]


def write_names(names: Iterable[str]) -> str:
    return "\n".join(_in_quotes(name) if _NEEDS_QUOTES.search(name) else name for name in names)


def write_edges(pairs: Iterable[Pair]) -> str:
    def line(ends: Pair) -> str:
        is_plain = not any(_NEEDS_QUOTES.search(end) or _ARROW.search(end) for end in ends)
        return " -> ".join(ends) if is_plain else ", ".join(map(_in_quotes, ends))

    return "\n".join(map(line, pairs))


def _in_quotes(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
