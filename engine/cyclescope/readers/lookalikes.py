"""Formats that have no mark, and whose shape alone tells them from a table of edges."""

import re
from itertools import combinations, islice

from ..graphs.columns import edge_columns
from .document import Document
from .molecules import are_smiles

_GAPS = ("-1", "-")
_LINES_COMPARED = 200
# As cargo, npm, pipdeptree, Gradle and Maven draw them.
_BRANCH = re.compile(r"(\[INFO\] )?[│| ]*+([├└][─┬]+ |[+\\`|]-{1,3} (?![|+-])|- \S+ \[required)")
_NUMBER = re.compile(r"[-+]?[\d.]+([eE][-+]?\d+)?")


def is_base_matrix(document: Document) -> bool:
    """A wide table of shifts, with -1 or a dash for each empty block."""
    lines = islice(document.first_lines(("#", "%")), 200)
    rows = [re.findall(r"[^\s,;\[\]]+", line) for line in lines]
    rows = [row for row in rows if row]
    rows = rows[1:] if rows and len(rows[0]) <= 3 else rows  # Its sizes may come first.
    if len(rows) < 2 or len(rows[0]) <= max(len(rows), 3) or len(set(map(len, rows))) > 1:
        return False
    values = {word for row in rows for word in row} - {*_GAPS}
    if not all(map(str.isdecimal, values)) or values <= {"0", "1"}:
        return False
    # One row of -1 may end a list of edges, and a column of them may hold its signs.
    n_columns = sum(any(word in _GAPS for word in column) for column in zip(*rows, strict=True))
    n_rows = sum(any(word in _GAPS for word in row) for row in rows)
    return n_columns > 2 and n_rows > 1 and document.options.two_sided is None


def is_metis(document: Document) -> bool:
    """Two sizes, and then line i has the neighbours of vertex i, each of which has i in turn."""
    sizes = next(document.first_lines("%"), "").split()
    if not 2 <= len(sizes) <= 4 or not all(size.isdecimal() and len(size) < 12 for size in sizes):
        return False
    n_vertices, n_edges = int(sizes[0]), int(sizes[1])
    if not 2 < n_vertices <= document.data.count(b"\n") <= n_vertices + 100:
        return False
    layout = (sizes[2] if sizes[2:] else "").zfill(3)
    skipped = (layout[0] == "1") + (layout[1] == "1") * (int(sizes[3]) if sizes[3:] else 1)
    lines = [line for line in document.text.lstrip().split("\n") if not line.startswith("%")]
    arcs = {
        (str(tail), head)
        for tail, line in enumerate(lines[1:], 1)
        for head in line.split()[skipped :: 1 + (layout[2] == "1")]
    }
    return 0 < len(arcs) == 2 * n_edges and all(u != v and (v, u) in arcs for u, v in arcs)


def is_trivial_graph_format(document: Document) -> bool:
    """Vertices with their labels, a line with only #, and then edges between those vertices."""
    before, mark, after = document.head.partition("\n#\n")
    if not mark or "#" in before:
        return False
    ids = [line.split()[0] for line in before.split("\n") if line.strip()]
    edges = [line.split()[:2] for line in after.split("\n", 20)[:20] if line.strip()]
    known = set(ids)
    return bool(edges) and len(known) == len(ids) and all(map(known.issuperset, edges))


def is_gal(document: Document) -> bool:
    """The number of areas, and for each a line with its id and degree, then one of neighbours."""
    lines = (line.split() for line in document.first_lines())
    header = next(lines, [])
    size = header[0] if len(header) == 1 else header[1] if header[:1] == ["0"] else ""
    if not size.isdecimal() or len(size) > 12:
        return False
    areas, named = set(), set()
    for words in lines:
        if len(words) != 2 or not words[1].isdecimal() or words[0] in areas:
            return False
        neighbours = next(lines, []) if words[1] != "0" else []
        if str(len(neighbours)) != words[1]:
            return False
        areas.add(words[0])
        named.update(neighbours)
        if len(areas) == min(int(size), _LINES_COMPARED // 4) < int(size):
            return bool(named)
    return len(areas) == int(size) and bool(named) and named <= areas


def is_gwt(document: Document) -> bool:
    """A line with 0, the number of areas, the map and its key, and then weighted pairs."""
    header, *rows = [line.split() for line in islice(document.first_lines(), 20)] or [[]]
    is_header = len(header) == 4 and header[0] == "0" and header[1].isdecimal()
    return is_header and not _NUMBER.fullmatch(header[3]) and set(map(len, rows)) == {3}


def is_drawn_tree(document: Document) -> bool:
    lines = list(islice(document.first_lines(), _LINES_COMPARED))
    n_branches = sum(_BRANCH.match(line) is not None for line in lines)
    return n_branches > 1 or 2 * n_branches == len(lines) > 0 or _is_outline(document)


def _is_outline(document: Document) -> bool:
    """One name to a line, at several depths."""
    lines = document.head.rstrip().split("\n", _LINES_COMPARED)[:_LINES_COMPARED]
    found = [re.fullmatch(r"([ \t]*+)[^\s,;|\d][^\s,;|]*+", line) for line in lines]
    return all(found) and len({len(match[1]) for match in found if match}) > 2


def lines_above_edges(document: Document) -> int | None:
    """Where a line gives the numbers of vertices and edges, and a line for each follows."""
    sizes = re.split(r"[\s,;]+", next(document.first_lines(("#", "%")), ""))
    if len(sizes) != 2 or not all(size.isdecimal() and len(size) < 12 for size in sizes):
        return None
    n_vertices, n_edges = map(int, sizes)
    if n_vertices < 2 or not 0 <= document.data.count(b"\n") - n_vertices - n_edges <= 100:
        return None
    lines = list(islice(document.lines(("#", "%")), 1, n_vertices + _LINES_COMPARED))
    rows = [re.split(r"[\s,;]+", line) for _, line in lines]
    vertices, edges = rows[:n_vertices], rows[n_vertices:]

    def shapes(rows: list[list[str]]) -> set[tuple[bool, ...]]:
        return {(len(row) > 2, *(word.isdecimal() for word in row[:2])) for row in rows}

    is_listed = len({row[0] for row in vertices}) == n_vertices and bool(edges)
    if is_listed and shapes(vertices).isdisjoint(shapes(edges)):
        return lines[n_vertices][0] - 1
    return None


def smiles_column(document: Document) -> int | None:
    """From 1. A list of edges may carry SMILES too, but then it has two columns for ends."""
    lines = list(islice(document.first_lines("#"), _LINES_COMPARED))
    mark = next((mark for mark in "\t;," if lines and mark in lines[0]), None)
    rows = [[cell.strip(' "') for cell in line.split(mark)] for line in lines]
    if len(rows) < 2 or edge_columns(rows[0]):
        return None
    columns = list(zip(*rows[1:], strict=False))
    places = [place for place, column in enumerate(columns) if are_smiles(column)]
    if len(places) != 1 or (places == [0] and mark in (None, "\t")):  # That is a SMILES file.
        return None
    names = [
        {cell for cell in column if cell and not _NUMBER.fullmatch(cell)} for column in columns
    ]
    has_ends = any(one & other for one, other in combinations(names[:20], 2))
    return None if has_ends else places[0] + 1
