"""networkx's text formats: edge lists with dictionaries, and adjacency lists of both kinds."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from ..doubts import direction_doubt
from ..errors import CyclescopeError, quoted
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects, with_default_weight
from .document import Document, Format, damaged

Neighbours = list[tuple[str, dict[str, str]]]

_DICTIONARY = re.compile(r"([\s,;|])\{(?=['\d]|\}$)")
_ITEM = re.compile(r"""'([^']*)': (?:np\.\w+\()?(?:'([^']*)'|"([^"]*)"|([^,()\[{]+))""")
_DEGREE = re.compile(r"(.*\S)[\s,;|]([0-9]{1,9})")
_STAMP = re.compile(r"#.*\n# GMT ")  # networkx heads only its adjacency lists so.


def _split_dictionary(line: str) -> tuple[str, str, dict[str, str]]:
    """What comes before it, the separator, and its items: matched as text, never evaluated."""
    start = _DICTIONARY.search(line) if line.endswith("}") else None
    if start is None:
        return line, "", {}
    found = _ITEM.findall(line[start.end() : -1])
    items = {key: "".join(spellings).strip() for key, *spellings in found}
    return line[: start.start()], start[1], items


def _read_with_dicts(document: Document) -> Graph:
    edges, separator = [], " "
    for number, line in document.lines("#"):
        pair, found, items = _split_dictionary(line)
        separator = found or separator
        if separator == " " and pair.endswith((",", ";")):
            ends = pair[:-1].split(pair[-1])
        else:
            ends = pair.split(None if separator == " " else separator)
        if len(ends) != 2 or not all(end.strip() for end in ends):
            raise damaged(
                number, "it is not two names and then {…}. Names with spaces need tabs between them"
            )
        edges.append(Edge(ends[0].strip(), ends[1].strip(), items))
    if document.options.two_sided:
        return on_two_sides(document, [], edges)
    return assemble_objects(document, {}, with_default_weight(edges), None)


def on_two_sides(document: Document, lefts: list[str], edges: list[Edge]) -> Graph:
    """Tails and heads are different vertices, named as they are in a table of edges."""
    document.note("The graph is bipartite, and its two sides are named L… and R….")
    edges = [edge._replace(tail=f"L{edge.tail}", head=f"R{edge.head}") for edge in edges]
    names = [*(f"L{name}" for name in lefts), *(end for edge in edges for end in edge[:2])]
    return assemble_objects(
        document, {name: {} for name in names}, with_default_weight(edges), None
    )


def _recognises_dicts(document: Document) -> bool:
    line = next(document.first_lines("#"), "")
    return bool(_split_dictionary(line)[1]) and not line.startswith("{{")  # That is a set of sets.


def _multiline_rows(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[str, Neighbours]]:
    """A line with a vertex and its degree, and then a line for each neighbour."""
    lines = iter(lines)
    for number, line in lines:
        heading = _DEGREE.fullmatch(line)
        if heading is None:
            raise damaged(number, "a vertex and the number of its neighbours should stand here")
        found = [_split_dictionary(text) for _, text in islice(lines, int(heading[2]))]
        if len(found) < int(heading[2]):
            raise damaged(number, f"the file ends before the neighbours of {quoted(heading[1])} do")
        yield heading[1], [(name.strip(), items) for name, _, items in found]


def _read_multiline(document: Document) -> Graph:
    return _from_neighbours(document, list(_multiline_rows(document.lines("#"))))


def _recognises_multiline(document: Document) -> bool:
    """The first neighbour has a dictionary, or else every neighbour has a heading of its own."""
    lines = document.first_lines("#")
    heading = next((h for h in map(_DEGREE.fullmatch, lines) if not h or int(h[2])), None)
    neighbour = next(lines, "")
    if heading is None or not neighbour:
        return False
    name, separator, _ = _split_dictionary(neighbour)
    if separator:
        return separator not in name.strip() or _STAMP.match(document.head) is not None
    if re.search(r"[\s,;|]", neighbour):
        return False
    try:
        rows = dict(_multiline_rows(document.lines("#")))
    except CyclescopeError:
        return False
    return all(name in rows for neighbours in rows.values() for name, _ in neighbours)


def _adjacency_rows(lines: list[str]) -> list[list[str]]:
    separator = next((mark for mark in "\t,;" if any(mark in line for line in lines)), None)
    if all(re.match(r"[^\s:]+:(\s|$)", line) for line in lines):  # As in "a: b, c".
        lines = [line.replace(":", separator or " ", 1) for line in lines]
    rows = ([word.strip() for word in line.split(separator) if word.strip()] for line in lines)
    return [row for row in rows if row]


def _read_adjacency_list(document: Document) -> Graph:
    if _recognises_multiline(document):
        return _read_multiline(document)
    rows = _adjacency_rows([line for _, line in document.lines("#")])
    return _from_neighbours(document, [(row[0], [(v, {}) for v in row[1:]]) for row in rows])


def _recognises_adjacency_list(document: Document) -> bool:
    """Lines of many lengths, in which each word starts one line. A long list may have slips."""
    if _STAMP.match(document.head):
        return True
    rows = _adjacency_rows(list(islice(document.first_lines("#"), 200)))
    widths = set(map(len, rows))
    has_colons = all(": " in line + " " for line in islice(document.first_lines("#"), 3))
    share = 0.9 if len(widths) > 4 else 1
    if (len(widths) < 3 and not has_colons) or len({row[0] for row in rows}) < share * len(rows):
        return False
    rows = _adjacency_rows([line for _, line in document.lines("#")])
    firsts = {row[0] for row in rows}
    known = [name in firsts for row in rows for name in row[1:]]
    if not known or not firsts.issuperset(rows[0]):  # The first may be titles.
        return False
    return len(firsts) >= share * len(rows) and sum(known) >= share * len(known)


def _from_neighbours(document: Document, rows: list[tuple[str, Neighbours]]) -> Graph:
    vertices: dict[str, dict[str, str]] = {
        name: {} for tail, heads in rows for name in (tail, *(head for head, _ in heads))
    }
    edges = [Edge(tail, head, items) for tail, heads in rows for head, items in heads]
    if document.options.two_sided:
        return on_two_sides(document, [tail for tail, _ in rows], edges)
    n_doubts = len(document.findings.doubts)
    graph = assemble_objects(document, vertices, with_default_weight(edges), None)
    # networkx lists an undirected edge under the earlier of its ends.
    place = {tail: place for place, (tail, _) in enumerate(rows)}
    looks_back = any(place.get(edge.head, len(rows)) < place[edge.tail] for edge in edges)
    is_open = document.options.directed is None and len(document.findings.doubts) == n_doubts
    if looks_back and is_open and (_STAMP.match(document.head) or graph.n_edges == len(edges)):
        cause = "Some vertices list earlier ones as neighbours, as in a directed graph."
        document.findings.warn(direction_doubt(cause))
    return graph


NETWORKX = Format("networkx", "a networkx edge list", (), _read_with_dicts, _recognises_dicts)
MULTILINE = Format(
    "multiline_adjlist", "a multiline adjacency list", (), _read_multiline, _recognises_multiline
)
ADJACENCY_LIST = Format(
    "adjlist",
    "an adjacency list",
    ("adjlist",),
    _read_adjacency_list,
    _recognises_adjacency_list,
    lambda _: True,
)
