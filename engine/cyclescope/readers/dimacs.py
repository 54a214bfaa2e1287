"""The formats of the DIMACS challenges, and PACE's, which leaves out the letter before an edge."""

import re
from array import array

import numpy as np

from ..errors import CyclescopeError, counted, listed, quoted
from ..graphs.attributes import as_number
from ..graphs.graph import Graph
from ..graphs.records import attribute_columns
from .assembly import Records, assemble, numbered
from .document import Document, Format, damaged
from .limits import check_vertices

_COMMENTS = ("c", "%", "#")
_PROBLEM = re.compile(r"p\s+(?!w?cnf)(\S+)\s+([0-9]{1,18})\s+([0-9]{1,18})")
_VALUES = {"min": ("lower", "capacity", "weight")}
_OF_ARCS = ("sp", "max", "min", "asn")


def _read(document: Document) -> Graph:
    lines = document.lines(_COMMENTS)
    number, line = next(lines, (1, ""))
    problem = _PROBLEM.fullmatch(line)
    if problem is None:
        raise damaged(number, "a DIMACS graph starts with a line such as 'p edge 4 5'")
    kind, n_vertices, n_declared = problem[1].lower(), int(problem[2]), int(problem[3])
    check_vertices(n_vertices, len(document.data))
    titles = _VALUES.get(kind, ("weight", "second value", "third value"))
    ends, are_edges, values, passed_over = array("q"), bytearray(), [], set()
    for number, line in lines:
        letter, *words = ("e " + line if line[0].isdecimal() else line).split()
        if letter not in ("a", "e"):
            if len(letter) > 1 or letter == "p":
                raise damaged(number, f"{quoted(line)} is not an edge")
            passed_over.add(letter)
            continue
        numbers = [as_number(word) for word in words]
        if len(words) < 2 or None in numbers or not (words[0] + words[1]).isdecimal():
            raise damaged(number, "an edge needs two vertex numbers, and then only numbers")
        ends.extend((int(words[0][:18]), int(words[1][:18])))
        are_edges.append(letter == "e")
        values.append(dict(zip(titles, numbers[2:], strict=False)))
    pairs = np.array(ends).reshape(-1, 2)
    first = int(pairs.min(initial=1))  # Some writers count from 0.
    if pairs.max(initial=0) >= first + n_vertices:
        raise CyclescopeError(
            f"An edge names vertex {pairs.max():,}, and the header declares {n_vertices:,}."
        )
    # Writers differ on whether an edge counts once or twice.
    if n_declared not in (len(pairs), 2 * len(pairs), len(pairs) / 2):
        document.findings.warn(
            f"The header declares {counted(n_declared, 'edge')}, and the file has {len(pairs):,}."
        )
    if passed_over:
        document.note(f"Lines that start with {listed(sorted(passed_over))} are not edges.")
    if any(values):
        values = [{"weight": 1} | row for row in values]
    tails, heads = (pairs - first).astype(np.int32).T
    both_ways = np.array(are_edges, dtype=bool)
    directed = not both_ways.all() if len(pairs) else kind in _OF_ARCS
    names, attributes = numbered(n_vertices, first), attribute_columns(values)
    records = Records(names, tails, heads, attributes, None, both_ways if directed else None)
    return assemble(document, records, directed)


def _recognises(document: Document) -> bool:
    """The problem may have any name, if the next line bears it out."""
    lines = document.first_lines(_COMMENTS)
    problem = _PROBLEM.fullmatch(next(lines, ""))
    return bool(problem and (problem[1].isalpha() or re.match(r"[aen]\s+\d", next(lines, ""))))


def _has_only_comments_in_sight(document: Document) -> bool:
    return next(document.first_lines(_COMMENTS), "p ").startswith("p ")


DIMACS = Format(
    "dimacs", "DIMACS", ("col", "clq", "gr"), _read, _recognises, _has_only_comments_in_sight
)
