"""Cytoscape's simple interaction format. The word between two names gives the direction."""

import re

from ..doubts import direction_doubt
from ..errors import listed, quoted
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects
from .document import Document, Format, damaged
from .tables.numbers import is_number

_MOST_KINDS_OF_INTERACTION = 6
_ONE_WAY = re.compile(
    r"activat|inhibit|repress|stimulat|suppress|regulat|induc|promot|enhanc|block|increas|decreas"
    r"|phosphorylat|ubiquitinat|methylat|acetylat|degrad|cleav|cataly|control|produc|affect|caus"
    r"|target|trigger|convert|transcri|^express|^(-+[>|]|=+>|[-+\u2212]1?|1|→|⊣)$"
)
_MUTUAL = re.compile(
    r"^(pp|ppi|gl|--?-|<-+>)$|interact|bind|complex|associat|neighbou?r|reacts|similar|correlat"
    r"|^co[-_ ]?(express|regulat|control|occur|locali)"
)
# Cytoscape's own codes, such as protein to DNA. Each names the source first.
_CODES = ("pd", "pr", "rc", "cr", "pm", "mp")


def is_one_way(interaction: str) -> bool:
    return not _is_mutual(interaction) and _ONE_WAY.search(interaction.lower()) is not None


def _is_mutual(interaction: str) -> bool:
    return _MUTUAL.search(interaction.lower()) is not None


def _rows(lines: list[str]) -> list[list[str]]:
    """By the specification, one tab anywhere makes tabs the only separator."""
    separator = "\t" if any("\t" in line for line in lines) else None
    return [[word.strip() for word in line.split(separator) if word.strip()] for line in lines]


def _read(document: Document) -> Graph:
    lines = dict(document.lines())
    vertices: dict[str, dict[str, str]] = {}
    triples: dict[tuple[str, str, str], None] = {}  # A repeated line is one edge.
    for number, words in zip(lines, _rows(list(lines.values())), strict=True):
        if len(words) == 2:
            raise damaged(number, f"{quoted(words[0])} has an interaction and no target")
        vertices.update((name, {}) for name in (words[0], *words[2:]))
        triples.update(((words[0], words[1], head), None) for head in words[2:])
    kinds = dict.fromkeys(kind for _, kind, _ in triples)
    coded = [kind for kind in kinds if kind.lower() in _CODES]
    has_arcs = any(map(is_one_way, kinds)) or (bool(coded) and not any(map(_is_mutual, kinds)))
    # Beside mutual interactions, the codes are often meant as one undirected network.
    unknown = [
        k for k in kinds if not (is_one_way(k) or _is_mutual(k) or (has_arcs and k in coded))
    ]
    if unknown and document.options.directed is None:
        taken = "arcs, like the others" if has_arcs else "undirected"
        cause = (
            f"Interactions named {listed(unknown)} may have a direction, and were read as {taken}."
        )
        document.findings.warn(direction_doubt(cause, has_arcs))
    ways = {kind: not _is_mutual(kind) if has_arcs else None for kind in kinds}
    edges = [Edge(tail, head, {"interaction": kind}, ways[kind]) for tail, kind, head in triples]
    return assemble_objects(document, vertices, edges, has_arcs or None)


def _recognises(document: Document) -> bool:
    """The second word is one of a few or a known verb, and never a vertex."""
    rows = [row for row in _rows(list(document.first_lines())) if len(row) > 1]
    if not rows or min(map(len, rows)) < 3 or re.search(r"[,;]| \| ", document.head):
        return False
    kinds = [row[1] for row in rows]
    tails, heads = {row[0] for row in rows}, {word for row in rows for word in row[2:]}
    if any(map(is_number, set(kinds))) or {*kinds} & (tails | heads) or not tails & heads:
        return False
    if {*kinds} == {"-"}:
        return False  # 'a - b' is a line between two names, and no inhibition.
    if any(map(is_number, heads)) and not any(map(is_number, tails)):
        return False  # A column of scores follows the targets.
    if len(set(map(len, rows))) == 1 and len(rows) > 3:
        if any(map(tails.isdisjoint, list(zip(*rows, strict=True))[2:])):
            return False  # Likewise any column that holds no vertices.
    is_few = len(rows) > 2 and len(set(kinds)) <= _MOST_KINDS_OF_INTERACTION
    is_title = kinds[0].lower().startswith(("target", "regulat"))
    return (is_few and kinds.count(kinds[0]) > 1) or (not is_title and all(map(is_one_way, kinds)))


SIF = Format("sif", "SIF", ("sif",), _read, _recognises, lambda _: True)
