"""Lines such as `a -> b`, as people, AEON and Tetrad write them, and the arcs of `go mod graph`."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ..errors import listed, quoted
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects
from .document import Document, Format, damaged
from .limits import check_tree_size
from .tables.numbers import is_number


class Link(NamedTuple):
    left: str
    arrow: str
    right: str
    label: str = ""


_NOT_LINKS = ("#", "%", "//", "$")  # AEON's update functions start with $.
_ARROW = re.compile(r"(<[-=]{1,3}>?|-{1,3}[>|?]\??|={1,2}>|[→←↔⊣]|(?<=\s)-{2,3}(?=\s))")
_NAME = re.compile(r'"([^"]+)"|([^,;:|"<>\[\]{}=\t]+)')
_TETRAD_LINK = re.compile(r"\d+\.\s+(\S+)\s+([-<o]-[->o])\s+(\S+)")
_TETRAD_VERTICES, _TETRAD_EDGES = "Graph Nodes:", "Graph Edges:"
_REQUIREMENT = re.compile(r"[^\s,;]+ ([^\s,;]+@v?\d+\.\d+\.\d+\S*|(go|toolchain)@\S+)")
_TITLES = (("source", "target"), ("from", "to"))
_LINES_COMPARED = 500


def _edge(link: Link, has_signs: bool = False) -> Edge:
    left, arrow, right, label = link
    to_left, to_right = arrow[0] in "<←↔", arrow[-1] in ">|?→↔⊣"
    attributes: dict[str, object] = {"interaction": arrow}
    if label:
        attributes["label"] = label
    if has_signs:
        attributes["sign"] = _sign(arrow)
    tail, head = (right, left) if to_left and not to_right else (left, right)
    return Edge(tail, head, attributes, to_left != to_right)


def _sign(arrow: str) -> int | None:
    """In AEON, -? has no known sign, and a further ? says that the arc may have no effect."""
    if "-?" in arrow:
        return None
    return -1 if "|" in arrow or arrow == "⊣" else 1


def _links(line: str) -> list[Link]:
    """Those of `a -> b -> c, d : label`, and none if the line is something else."""
    chain, *labels = re.split(r":\s", line.removesuffix(";"), maxsplit=1)
    *parts, last = _ARROW.split(chain)
    lasts = [last] if '"' in last else last.split(",")
    found = [_NAME.fullmatch(part.strip()) for part in (*parts[::2], *lasts)]
    names = [name[1] or name[2] for name in found if name]
    if not parts or len(names) < len(found):
        return []
    arrows, label = parts[1::2], "".join(labels).strip()
    steps = [min(place, len(arrows) - 1) for place in range(len(names) - 1)]
    return [
        Link(names[i], arrows[i], name, label) for i, name in zip(steps, names[1:], strict=True)
    ]


def _all_links(lines: Iterable[tuple[int, str]]) -> Iterator[Link]:
    for number, line in lines:
        if not (links := _links(line)):
            raise damaged(number, f"{quoted(line)} is not names with arrows between them")
        yield from links


def _read_arrows(document: Document) -> Graph:
    check_tree_size(len(document.data), "lines of arrows")
    links = list(_all_links(document.lines(_NOT_LINKS)))
    if links and (links[0].left.lower(), links[0].right.lower()) in _TITLES:
        del links[0]
    if reaction := next((link for link in links if " + " in link.left + link.right), None):
        side = reaction.left if " + " in reaction.left else reaction.right
        document.findings.warn(
            f"{quoted(side)} was read as one vertex. If it is a side of a reaction, write a line "
            "for each substrate and product."
        )
    arrows = {link.arrow for link in links}
    has_signs = document.suffix == "aeon" or any(_sign(arrow) != 1 for arrow in arrows)
    if n_functions := document.text.count("\n$") + document.text.startswith("$"):
        document.findings.leave_out(f"Left out the lines that start with $ ({n_functions:,}).")
    return assemble_objects(document, {}, [_edge(link, has_signs) for link in links], True)


def _recognises_arrows(document: Document) -> bool:
    lines = list(islice(document.first_lines(_NOT_LINKS), _LINES_COMPARED))
    if document.suffix == "sif" or not lines or not all(map(_links, lines)):
        return False
    links = [link for line in lines for link in _links(line)]
    # Where every line is like `a -> b,3`, the last cell may be a weight.
    n_commas = {_ARROW.split(line.partition(": ")[0])[-1].count(",") for line in lines}
    if len(n_commas) == 1 and n_commas != {0} and '"' not in lines[0]:
        if not {_links(line)[-1].right for line in lines} <= {link.left for link in links}:
            return False
    return '"' in lines[0] or _spaces_are_in_names(links)


def _spaces_are_in_names(links: list[Link]) -> bool:
    """In `a -> b 3`, the last word may be a weight or another target, and no part of the name."""
    lefts, rights = ({link[side] for link in links} for side in (0, 2))
    spaced = {name for name in lefts | rights if " " in name}
    if spaced & lefts & rights:
        return True
    words = {word for name in spaced for word in name.split()}
    is_a_column = rights <= spaced and len({name.count(" ") for name in rights}) == 1
    return not (is_a_column or words & (lefts | rights) or any(map(is_number, words)))


def _read_tetrad(document: Document) -> Graph:
    check_tree_size(len(document.data), "Tetrad")
    vertices: dict[str, dict[str, str]] = {}
    edges, section = [], ""
    for number, line in document.lines():
        if line.endswith(":"):
            section = line
        elif section == _TETRAD_VERTICES:
            vertices |= {name.strip("()"): {} for name in re.findall(r"[^\s,;]+", line)}
        elif section == _TETRAD_EDGES:
            if not (link := _TETRAD_LINK.match(line)):
                raise damaged(number, "an edge such as '1. a --> b' should stand here")
            edges.append(_edge(Link(*link.groups())))
    marks = {edge.attributes["interaction"] for edge in edges} - {"-->", "<--"}
    if marks and document.options.directed is None and any(edge.directed for edge in edges):
        document.findings.warn(
            f"Edges marked {listed(sorted(marks))} leave the direction of cause open. Those with "
            "one arrowhead were read as arcs, and the others as running both ways."
        )
    return assemble_objects(document, vertices, edges, True)


def _read_modules(document: Document) -> Graph:
    check_tree_size(len(document.data), "a graph of modules")
    edges = []
    for number, line in document.lines():
        if len(ends := line.split()) != 2:
            raise damaged(number, "a module and one that it requires should stand here")
        edges.append(Edge(ends[0], ends[1], {}))
    return assemble_objects(document, {}, edges, True)


def _recognises_modules(document: Document) -> bool:
    lines = list(islice(document.first_lines(), _LINES_COMPARED))
    return bool(lines) and all(map(_REQUIREMENT.fullmatch, lines))


ARROWS = Format(
    "arrows", "lines of arrows", ("aeon",), _read_arrows, _recognises_arrows, lambda _: True
)
TETRAD = Format(
    "tetrad",
    "a Tetrad graph",
    (),
    _read_tetrad,
    lambda document: next(document.first_lines(), "") == _TETRAD_VERTICES,
)
MODULES = Format("gomod", "modules and what they require", (), _read_modules, _recognises_modules)
