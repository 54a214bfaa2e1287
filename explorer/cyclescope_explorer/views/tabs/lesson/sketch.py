"""The Lesson's small graphs, the edits that can be made to one, and its form in a link."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_uppercase
from urllib.parse import quote, unquote

import numpy as np

import cyclescope as cs
from cyclescope.errors import printable, quoted
from cyclescope.for_apps import MOST_VERTICES as MOST_VERTICES

LEAST_VERTICES = 2
SHORTEST = 3
_LONGEST_NAME = 40
_LETTERS = tuple(ascii_uppercase[:MOST_VERTICES])
_EDGE = f"[A-{_LETTERS[-1]}]{{1,2}}"
_LINK = re.compile(rf"([0-9])_(directed|undirected)_({_EDGE}(?:-{_EDGE})*)((?:_[^_]*)*)")


@dataclass(frozen=True)
class Sketch:
    """A graph, and the length of the cycles to count in it. Edges hold places among `names`."""

    names: tuple[str, ...]
    edges: frozenset[tuple[int, int]]
    directed: bool
    length: int

    @classmethod
    def of_graph(cls, graph: cs.Graph, length: int) -> "Sketch":
        if not LEAST_VERTICES <= graph.n_vertices <= MOST_VERTICES:
            raise cs.CyclescopeError(
                f"The lesson needs a graph of {LEAST_VERTICES} to {MOST_VERTICES} vertices."
            )
        names = tuple(_tidy(name) for name in graph.names)
        edges = frozenset(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
        return cls(names, edges, graph.directed, length).with_length(length)

    @classmethod
    def of_link(cls, text: str) -> "Sketch":
        """Such as 4_undirected_AB-BC-D. Letters stand for places, whose names may follow."""
        found = _LINK.fullmatch(text)
        if found is None:
            raise cs.CyclescopeError(f"{quoted(text)} is no graph for the lesson.")
        directed = found[2] == "directed"
        ends = [[_LETTERS.index(letter) for letter in part] for part in found[3].split("-")]
        n_vertices = max(map(max, ends)) + 1
        names = tuple(_tidy(unquote(name)) for name in found[4].split("_")[1:])
        edges = frozenset(_edge(*pair, directed=directed) for pair in ends if len(pair) == 2)
        sketch = cls(names or _LETTERS[:n_vertices], edges, directed, int(found[1]))
        is_whole = LEAST_VERTICES <= n_vertices == len(sketch.names)
        if not is_whole or sketch.length not in sketch.lengths:
            raise cs.CyclescopeError(f"The length or names in {quoted(text)} do not fit its graph.")
        return sketch

    @property
    def link(self) -> str:
        last = len(self.names) - 1
        parts = [_LETTERS[u] + _LETTERS[v] for u, v in sorted(self.edges)]
        parts += [] if any(last in edge for edge in self.edges) else [_LETTERS[last]]
        own = () if self.names == _LETTERS[: last + 1] else self.names
        names = (quote(name, safe="").replace("_", "%5F") for name in own)
        kind = "directed" if self.directed else "undirected"
        return "_".join([str(self.length), kind, "-".join(parts), *names])

    @cached_property
    def graph(self) -> cs.Graph:
        ends = np.array(sorted(self.edges), int).reshape(-1, 2).T
        return cs.Graph(self.names, *ends, directed=self.directed)

    @property
    def lengths(self) -> range:
        return range(SHORTEST, max(len(self.names), SHORTEST) + 1)

    def with_length(self, length: int) -> "Sketch":
        return replace(self, length=min(max(length, SHORTEST), self.lengths[-1]))

    def flipped(self, u: int, v: int) -> "Sketch":
        """With the edge from u to v, or without it if it is there."""
        return replace(self, edges=self.edges ^ {_edge(u, v, directed=self.directed)})

    def with_direction(self, directed: bool) -> "Sketch":
        edges = frozenset(_edge(*edge, directed=directed) for edge in self.edges)
        return replace(self, edges=edges, directed=directed)

    def grown(self) -> "Sketch":
        if len(self.names) == MOST_VERTICES:
            return self
        name = next(letter for letter in _LETTERS if letter not in self.names)
        return replace(self, names=(*self.names, name))

    def shrunk(self) -> "Sketch":
        """Without the last vertex."""
        if len(self.names) == LEAST_VERTICES:
            return self
        edges = frozenset(edge for edge in self.edges if len(self.names) - 1 not in edge)
        return replace(self, names=self.names[:-1], edges=edges).with_length(self.length)


def _edge(u: int, v: int, *, directed: bool) -> tuple[int, int]:
    return (u, v) if directed else (min(u, v), max(u, v))


def _tidy(name: object) -> str:
    return printable(str(name))[:_LONGEST_NAME]


SKETCHES = {
    title: Sketch.of_link(link)
    for title, link in {
        "Square with a diagonal": "4_undirected_AB-BC-CD-DA-AC",
        "House": "4_undirected_AB-BC-CD-DE-EA-BE",
        "Bow tie": "4_undirected_AB-BC-CA-AD-DE-EA",
        "Four friends": "4_undirected_AB-AC-AD-BC-BD-CD",
        "Two squares": "4_undirected_AB-BC-CD-DA-AC-DE-EF-FA",
        "One-way streets": "4_directed_AB-BA-BC-CD-DA-CE-EA-DE",
    }.items()
}
FIRST_SKETCH = next(iter(SKETCHES.values()))
