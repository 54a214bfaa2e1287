"""UCINET's DL. Every layout describes a matrix, so a graph is directed unless that is symmetric."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse

from ..doubts import Doubt, direction_doubt
from ..errors import CyclescopeError, listed, quoted
from ..graphs.attributes import as_number
from ..graphs.graph import Graph
from .assembly import assemble_matrix, numbered, told_apart
from .document import Document, Format, damaged
from .limits import check_tree_size, check_vertices

Row = tuple[int, list[str]]
Entry = tuple[int, int, float]

_START = re.compile(r"\s*+dl[\s,]++(n[rcm]?[\s=]++\d|format\b|title\b|labels\b)", re.IGNORECASE)
_DATA = re.compile(r"\bdata[ \t]*+:|^[ \t]*+data[ \t]*+$", re.IGNORECASE | re.MULTILINE)
_WORD = re.compile(r""""([^"\n]*)"|'([^'\n]*)'(?![^\s,])|([^\s,]+)""")
_KEYWORD = re.compile(
    r""""[^"\n]*"
    | \b(?:(?P<owner>row|col|column|matrix|level)\s++)?labels\s*+(?:(?P<list>:)|embedded\b:?)
    | \b(?P<size>n[rcm]?)(?:\s*+=\s*+|[ \t]++)(?P<number>[0-9]{1,18})\b
    | \bformat\s*+[=:]?\s*+(?P<layout>(?:full|upper|lower|edge|node|block|part|rank)\w*
        |(?:fm|uh|lh|[en]l[12])\b|(?<==)\w+)
    | \bdiagonal\s*+=?\s*+(?P<diagonal>absent|present|no|yes)\b""",
    re.IGNORECASE | re.VERBOSE,
)
_LAYOUTS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
}
_OWNERS = {"": ("row", "col"), "column": ("col",), "level": ("matrix",)}


@dataclass
class _Header:
    layout: str = "fullmatrix"
    has_diagonal: bool = True
    sizes: dict[str, int] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)


class _Side:
    """The rows or the columns, which the data names by label or by number."""

    def __init__(self, size: int, labels: list[str], is_embedded: bool, ignore_case: bool) -> None:
        if labels and len(labels) != size:
            raise CyclescopeError(f"There are {len(labels):,} labels for {size:,} vertices.")
        self.size, self._is_embedded, self._ignore_case = size, is_embedded, ignore_case
        self._labels = list(labels)
        self._places = {label: place for place, label in enumerate(labels)}
        self._caseless = {label.casefold(): place for place, label in enumerate(labels)}
        self.respelled: dict[str, str] = {}  # The label that each other spelling stands for.

    def place(self, line: int, word: str, is_new: bool = False) -> int:
        """A matrix's titles are each new, even if two differ only in case."""
        if not self._is_embedded and word.isdecimal() and 0 < int(word[:18]) <= self.size:
            return int(word) - 1
        if word in self._places:
            return self._places[word]
        has_room = self._is_embedded and len(self._labels) < self.size
        if self._ignore_case and word.casefold() in self._caseless and not (is_new and has_room):
            place = self._caseless[word.casefold()]
            self.respelled[word] = self._labels[place]
            return place
        if not has_room:
            raise damaged(line, f"{quoted(word)} is not among the {self.size:,} vertices")
        self._places[word] = self._caseless[word.casefold()] = len(self._labels)
        self._labels.append(word)
        return self._places[word]

    def could_tell_case(self) -> bool:
        """Whether the header's size leaves a vertex for every spelling."""
        return len(self._labels) + len(self.respelled) <= self.size

    def names(self) -> list[str] | None:
        unnamed = [""] * (self.size - len(self._labels))
        return told_apart(self._labels + unnamed) if self._labels else None


def _words(text: str) -> list[str]:
    return ["".join(spellings) for spellings in _WORD.findall(text)]


def _header(text: str) -> _Header:
    header = _Header()
    keywords = [match for match in _KEYWORD.finditer(text) if match[0][0] != '"']
    stops = [match.start() for match in keywords[1:]] + [len(text)]
    for match, stop in zip(keywords, stops, strict=False):
        owner = (match["owner"] or "").lower()
        owners = _OWNERS.get(owner, (owner,))
        if match["size"]:
            header.sizes[match["size"].lower()] = int(match["number"])
        elif layout := (match["layout"] or "").lower():
            spelled = (name for name in _LAYOUTS.values() if name.startswith(layout))
            header.layout = _LAYOUTS.get(layout) or next(spelled, layout)
        elif match["diagonal"]:
            header.has_diagonal = match["diagonal"].lower() in ("present", "yes")
        elif (labels := _words(text[match.end() : stop])) == ["embedded"] or not match["list"]:
            header.embedded.update(owners)
        else:
            header.labels |= dict.fromkeys(owners, labels)
    if header.layout not in _LAYOUTS.values():
        raise CyclescopeError(
            f"The UCINET layout {quoted(header.layout)} is not read. "
            f"Export one of {listed(list(_LAYOUTS.values()))}."
        )
    return header


def _read(document: Document) -> Graph:
    check_tree_size(len(document.data), "UCINET DL")
    text, data = document.text, _DATA.search(document.text)
    if data is None:
        raise CyclescopeError("A UCINET DL file needs 'DATA:' after its header.")
    header = _header(text[: data.start()])
    n_rows, n_columns = (header.sizes.get(key, header.sizes.get("n", 0)) for key in ("nr", "nc"))
    if not n_rows or not n_columns:
        raise CyclescopeError("A UCINET DL header needs N, or NR and NC.")
    n_matrices = header.sizes.get("nm") or 1
    check_vertices(max(n_rows, n_columns), len(text))
    if n_matrices > len(text):
        raise CyclescopeError(f"The header declares {n_matrices:,} matrices, and far fewer follow.")
    ignore_case = document.options.ignore_case is not False
    rows, columns = (
        _Side(size, header.labels.get(owner, []), owner in header.embedded, ignore_case)
        for size, owner in ((n_rows, "row"), (n_columns, "col"))
    )
    has_two_modes = n_rows != n_columns or header.layout.endswith("2")
    if not has_two_modes and "n" in header.sizes:
        has_own_names = "row" in header.labels or "row" in header.embedded
        rows = columns = rows if has_own_names else columns
    titles = header.labels.get("matrix", [])
    titles = told_apart(titles) if len(titles) == n_matrices else numbered(n_matrices)
    chosen = document.choose(titles, "matrix")
    lines = enumerate(text[data.end() :].split("\n"), text.count("\n", 0, data.end()) + 1)
    body = [(number, words) for number, line in lines if line and (words := _words(line))]
    read = _list_entries if "list" in header.layout else _matrix_entries
    entries = [entry for place, entry in read(header, body, rows, columns) if place == chosen]
    _note_case(document, rows if rows.respelled else columns)
    return _graph(document, header, entries, rows, columns, has_two_modes)


def _note_case(document: Document, side: _Side) -> None:
    if not side.respelled:
        return
    spelling, label = next(iter(side.respelled.items()))
    cause = f"UCINET's labels ignore case, so {quoted(spelling)} is {quoted(label)}."
    if document.options.ignore_case is None and side.could_tell_case():
        action = "Keep the spellings apart"
        document.findings.warn(Doubt(cause, action, {"ignore_case": False}, {"ignore_case": True}))
    else:
        document.note(cause)


def _graph(
    document: Document,
    header: _Header,
    entries: list[Entry],
    rows: _Side,
    columns: _Side,
    has_two_modes: bool,
) -> Graph:
    tails, heads, weights = ([entry[part] for entry in entries] for part in range(3))
    places = np.array([tails, heads], dtype=np.int32)
    matrix = sparse.csr_array((np.array(weights), tuple(places)), (rows.size, columns.size))
    names, column_names = rows.names(), columns.names()
    has_two_modes |= rows is not columns and (names is None or names != column_names)
    if document.options.two_sided is None:
        document.options = replace(document.options, two_sided=has_two_modes)
    n_doubts = len(document.findings.doubts)
    graph = assemble_matrix(document, matrix, names, column_names)
    is_presumed = document.options.directed is None and len(document.findings.doubts) == n_doubts
    if graph.directed and is_presumed and "list" in header.layout:
        if matrix.multiply(matrix.T).count_nonzero() == np.count_nonzero(matrix.diagonal()):
            cause = "UCINET's lists hold arcs, but no pair comes in both orders."
            document.findings.warn(direction_doubt(cause, directed=True))
    return graph


def _value(line: int, word: str) -> float:
    value = as_number(word)
    if value is None:
        raise damaged(line, f"{quoted(word)} is not a number")
    return value if abs(value) < 2**53 else float(value)


def _list_entries(
    header: _Header, body: list[Row], rows: _Side, columns: _Side
) -> Iterator[tuple[int, Entry]]:
    """Each entry, after the place of its matrix."""
    place = 0
    for line, (first, *rest) in body:
        if first in ("!", "|") and not rest:
            place += 1
            if place > header.sizes.get("nm", 1):
                raise damaged(line, "there are more matrices than the header declares")
            continue
        if place == (header.sizes.get("nm") or 1):
            raise damaged(line, "there are more matrices than the header declares")
        tail, weight = rows.place(line, first), 1.0
        if header.layout.startswith("edge") and len(rest) > 1:
            rest, weight = rest[:1], _value(line, rest[1])
        for word in rest:
            yield place, (tail, columns.place(line, word), weight)


def _matrix_entries(
    header: _Header, body: list[Row], rows: _Side, columns: _Side
) -> Iterator[tuple[int, Entry]]:
    """Rows may run over several lines."""
    words = ((line, word) for line, words in body for word in words if word not in ("!", "|"))

    def take() -> tuple[int, str]:
        word = next(words, None)
        if word is None:
            raise CyclescopeError(f"The data ends short of {rows.size:,} by {columns.size:,}.")
        return word

    is_half = header.layout != "fullmatrix"
    if rows.size != columns.size and (is_half or not header.has_diagonal):
        raise CyclescopeError("A half matrix, or one without its diagonal, must be square.")
    for place in range(header.sizes.get("nm") or 1):
        heads = [
            columns.place(*take(), is_new=True) if "col" in header.embedded else j
            for j in range(columns.size)
        ]
        for i in range(rows.size):
            tail = rows.place(*take(), is_new=True) if "row" in header.embedded else i
            start = i if header.layout == "upperhalf" else 0
            for j in range(start, i + 1 if header.layout == "lowerhalf" else columns.size):
                if (i != j or header.has_diagonal) and (weight := _value(*take())):
                    yield place, (tail, heads[j], weight)
                    if is_half and i != j:
                        yield place, (heads[j], tail, weight)
    if extra := next(words, None):
        raise damaged(extra[0], f"the data goes on past {rows.size:,} by {columns.size:,}")


UCINET = Format("ucinet", "UCINET DL", ("dl",), _read, lambda d: _START.match(d.head))
