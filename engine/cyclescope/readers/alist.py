"""MacKay's alist format for LDPC codes, read as the code's Tanner graph."""

from itertools import islice

import numpy as np

from ..errors import CyclescopeError
from ..graphs.graph import Graph
from .assembly import Records, assemble
from .document import Document, Format, damaged
from .limits import check_vertices


def _read(document: Document) -> Graph:
    rows = []
    for number, line in document.lines("#"):
        if not all(word.isdecimal() and len(word) < 10 for word in line.split()):
            raise damaged(number, "an alist file holds only whole numbers")
        rows.append((number, [int(word) for word in line.split()]))
    if len(rows) < 4 or len(rows[0][1]) != 2:
        raise CyclescopeError(
            "An alist file starts with its two sizes, and three lines of degrees."
        )
    n_bits, n_checks = rows[0][1]
    check_vertices(n_bits + n_checks, len(document.data))
    for (number, degrees), size in zip(rows[2:4], (n_bits, n_checks), strict=True):
        if len(degrees) != size:
            raise damaged(
                number, f"it lists {len(degrees):,} degrees, and the header says {size:,}"
            )
    # Lists may be padded with zeros, and one with no entries may be a blank line.
    lists = ((number, [v for v in values if v]) for number, values in rows[4:] if any(values))
    sides: list[set[tuple[int, int]]] = [set(), set()]
    for side, n_others in enumerate((n_checks, n_bits)):
        for own, degree in enumerate(rows[2 + side][1]):
            number, others = next(lists, (rows[-1][0] + 1, [])) if degree else (0, [])
            if len(others) != degree or max(others, default=0) > n_others:
                raise damaged(number, f"it should list {degree} numbers from 1 to {n_others:,}")
            sides[side].update((v - 1, own) if side else (own, v - 1) for v in others)
    if sides[0] != sides[1]:
        raise CyclescopeError("The lists by column and by row describe different matrices.")
    bits, checks = np.array(sorted(sides[0]), np.int32).reshape(-1, 2).T
    names = [f"v{i + 1}" for i in range(n_bits)] + [f"c{i + 1}" for i in range(n_checks)]
    labels = np.repeat(np.array(["variable", "check"], object), [n_bits, n_checks])
    records = Records(names, bits, checks + n_bits, {}, {"label": labels})
    return assemble(document, records, False, "a Tanner graph is")


def _recognises(document: Document) -> bool:
    if not document.head.lstrip()[:1].isdecimal():
        return False
    rows = [line.split() for _, line in islice(document.lines("#"), 4)]
    if len(rows) < 4 or len(rows[1]) != 2:
        return False
    return rows[0] == [str(len(rows[2])), str(len(rows[3]))] != ["2", "2"]


def _is_not_a_list_of_pairs(document: Document) -> bool:
    return len({len(line.split()) for _, line in islice(document.lines("#"), 4)}) > 1


ALIST = Format("alist", "an LDPC alist", ("alist",), _read, _recognises, _is_not_a_list_of_pairs)
