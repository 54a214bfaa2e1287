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


def read_names(text: str, known: Container[str]) -> tuple[str, ...]:
    """Each once, in order. A name may hold commas if it is quoted, or has a line to itself."""
    lines = [line.strip() for line in _LINE_BREAK.split(text)]
    if any(line in known and _NEEDS_QUOTES.search(line) for line in lines if line):
        # Then a comma in a name that the graph lacks is no separator either.
        rows = [_rows(n) if n[0] == '"' and n not in known else [[n]] for n in lines if n]
        return tuple(dict.fromkeys(name for own in rows for row in own for name in row))
    return tuple(dict.fromkeys(name for row in _rows(text) for name in row))


def read_edges(text: str, known: Container[str]) -> tuple[Pair, ...]:
    pairs: list[Pair] = []
    for row in _rows(text):
        if len(row) == 2 and (all(v in known for v in row) or not all(map(_ARROW.search, row))):
            split = [_ends(cell, known) for cell in row if cell not in known]
            are_two = len(split) == 2 and all(split)
            pairs += filter(None, split) if are_two else [(row[0], row[1])]
        elif whole := len(row) > 1 and _ends(", ".join(row), known, must_be_known=True):
            pairs.append(whole)
        else:
            pairs += (_edge(cell, known) for cell in row)
    return tuple(dict.fromkeys(pairs))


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
            rows[-1].append(found[1].replace('""', '"'))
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
