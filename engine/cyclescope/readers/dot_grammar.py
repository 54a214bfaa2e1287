"""The grammar of DOT, after graphviz.org/doc/info/lang.html. Time is linear in the text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from ..errors import CyclescopeError, quoted
from .assembly import Edge
from .document import damaged
from .limits import check_expansion, check_nesting

Attributes = dict[str, str]
Members = dict[str, None]  # A set that keeps its order.

_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    rf"""(?:[ \t\n\r\f\v]++ | //[^\n]*+ | \#[^\n]*+ | /\*.*?\*/)*+
    (?: (?P<mark> -> | -- | [{{}}\[\];,:=+<] )
      | (?P<word> [{_LETTER}][{_LETTER}0-9]*+
          | -?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?(?![{_LETTER}.]) )
      | "(?P<string> (?:[^"\\]++|\\.)*+ )"
      | (?P<end> \Z )
      | (?P<stray> \S{{1,20}}|. ) )""",
    re.VERBOSE | re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_UNESCAPED = {'\\"': '"', "\\\n": ""}
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_IDS = ("word", "string")


class Token(NamedTuple):
    kind: str  # A mark or a keyword is its own kind.
    text: str
    position: int


@dataclass
class DotGraph:
    name: str
    directed: bool
    strict: bool
    vertices: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)


@dataclass
class _Scope:
    """A graph or subgraph. One with a name may be opened again."""

    node: Attributes = field(default_factory=dict)
    edge: Attributes = field(default_factory=dict)
    members: Members = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)


def tokens(text: str) -> Iterator[Token]:
    """The last token, `end`, repeats for ever."""
    position = 0
    while match := _TOKEN.match(text, position):
        kind = str(match.lastgroup)
        value, start, position = match[kind], match.start(kind), match.end()
        if kind == "string":
            value = _ESCAPE.sub(lambda escape: _UNESCAPED.get(escape[0], escape[0]), value)
        elif kind == "mark" and value == "<":
            if stop := _end_of_html(text, start):
                kind, value, position = "string", text[start + 1 : stop - 1], stop
            else:
                kind = "stray"
        elif kind == "mark" or (kind == "word" and value.lower() in _KEYWORDS):
            kind = value.lower()
        yield Token(kind, value, start)


def _end_of_html(text: str, start: int) -> int | None:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    return None


class Parser:
    """A method for each rule. Only subgraphs recurse, and their depth is limited."""

    def __init__(self, text: str) -> None:
        self._text, self._tokens = text, tokens(text)
        self._next = next(self._tokens)
        self._n_values = 0

    def graphs(self) -> Iterator[DotGraph]:
        while self._next.kind != "end":
            strict = bool(self._take("strict"))
            directed = self._expect("'graph' or 'digraph'", "graph", "digraph").kind == "digraph"
            self._graph = DotGraph(self._id() if self._next.kind in _IDS else "", directed, strict)
            self._known_edges: dict[tuple[str, ...], Attributes] = {}
            self._block(_Scope(), 1)
            self._take(";")
            yield self._graph

    def _block(self, scope: _Scope, depth: int) -> None:
        check_nesting(depth)
        self._expect("'{'", "{")
        while not self._take("}"):
            if not self._take(";"):
                self._statement(scope, depth)

    def _statement(self, scope: _Scope, depth: int) -> None:
        if owner := self._take("graph", "node", "edge"):
            if self._next.kind != "[":
                raise self._fault("'['")
            defaults = {"node": scope.node, "edge": scope.edge}.get(owner.kind, {})
            defaults.update(self._attributes())
            return
        first = self._id() if self._next.kind in _IDS else None
        if first is not None and self._take("="):
            self._id()
            return
        chain = [self._ends(scope, depth, first)]
        operator, other = ("->", "--") if self._graph.directed else ("--", "->")
        while self._take(operator):
            chain.append(self._ends(scope, depth))
        if self._next.kind == other:
            raise self._fault(f"in this kind of graph, '{operator}'")
        attributes = self._attributes()
        if len(chain) == 1 and first is not None:
            self._spend(len(chain[0]) * len(attributes))
            for name in chain[0]:
                self._graph.vertices[name].update(attributes)
        for tails, heads in pairwise(chain):
            self._spend(len(tails) * len(heads) * (1 + len(scope.edge) + len(attributes)))
            for tail, head in product(tails, heads) if tails and heads else ():
                self._add_edge(tail, head, scope.edge, attributes)

    def _ends(self, scope: _Scope, depth: int, first: str | None = None) -> Members:
        if first is None and self._next.kind in ("subgraph", "{"):
            return self._subgraph(scope, depth)
        names: Members = {}
        while not names or self._take(","):
            name = self._id() if names or first is None else first
            while self._take(":"):  # A port is a place on the vertex.
                self._id()
            if name not in self._graph.vertices:
                self._spend(len(scope.node))
                self._graph.vertices[name] = dict(scope.node)
            names[name] = scope.members[name] = None
        return names

    def _subgraph(self, outer: _Scope, depth: int) -> Members:
        name = self._id() if self._take("subgraph") and self._next.kind in _IDS else None
        scope = _Scope() if name is None else outer.subgraphs.setdefault(name, _Scope())
        scope.node, scope.edge = outer.node | scope.node, outer.edge | scope.edge
        self._spend(len(scope.node) + len(scope.edge) + len(scope.members))
        if name is None or self._next.kind == "{":
            self._block(scope, depth + 1)
        outer.members.update(scope.members)
        return scope.members

    def _add_edge(self, tail: str, head: str, defaults: Attributes, own: Attributes) -> None:
        """In a strict graph, or under the same key, a second mention amends the first."""
        attributes = defaults | own
        if self._graph.strict or "key" in own:
            ends = (tail, head) if self._graph.directed else sorted((tail, head))
            identity = (*ends, "" if self._graph.strict else own["key"])
            if identity in self._known_edges:
                self._known_edges[identity].update(own)
                return
            self._known_edges[identity] = attributes
        self._graph.edges.append(Edge(tail, head, attributes))

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                key = self._id()
                attributes[key] = self._id() if self._take("=") else "true"
                self._take(";", ",")
        return attributes

    def _id(self) -> str:
        parts = [self._expect("a name", *_IDS)]
        while parts[0].kind == "string" and self._take("+"):
            parts.append(self._expect("a quoted name", "string"))
        return "".join(part.text for part in parts)

    def _take(self, *kinds: str) -> Token | None:
        token = self._next
        if token.kind not in kinds:
            return None
        self._next = next(self._tokens)
        return token

    def _expect(self, wanted: str, *kinds: str) -> Token:
        if token := self._take(*kinds):
            return token
        raise self._fault(wanted)

    def _fault(self, wanted: str) -> CyclescopeError:
        kind, text, position = self._next
        found = "the file ends" if kind == "end" else f"{quoted(text)} does"
        line = self._text.count("\n", 0, position) + 1
        return damaged(line, f"{wanted} should stand where {found}")

    def _spend(self, n_values: int) -> None:
        """Subgraphs and defaults multiply what a short text says."""
        self._n_values += n_values
        check_expansion(self._n_values, len(self._text))
