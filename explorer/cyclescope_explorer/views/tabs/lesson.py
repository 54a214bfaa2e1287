"""How the sieve works, one connected subgraph at a time."""

import math
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np
import panel_material_ui as pmui

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import lesson

from ...plots.network import edge_layer, highlight_layer, vertex_layer
from ...plots.scene import Scene
from ...plots.style import BLUE, GREEN, GREY, ORANGE
from ...session.spotlight import Spotlight
from ...session.state import Answer, State
from ..drawing import Canvas, ink
from ..fields import NumberEntry, choice
from ..parts import (
    WIDE,
    Markup,
    Table,
    Text,
    badge,
    beside,
    button,
    column,
    every,
    joined,
    row,
    wrapping,
)
from .tab import Tab

_FIRST_GRAPH = [
    ("A", "B"),
    ("B", "C"),
    ("C", "D"),
    ("D", "A"),
    ("A", "C"),
    ("D", "E"),
    ("E", "F"),
    ("F", "A"),
]
_STEP_MILLISECONDS = 900


def _formula(length: str, size: str, neighbours: str) -> str:
    """The term for H, in MathML, which browsers typeset by themselves."""
    missing = f"<mrow>{length}<mo>−</mo>{size}</mrow>"
    return (
        "<msup><mrow><mo stretchy='false'>(</mo><mo>−</mo><mn>1</mn><mo stretchy='false'>)</mo>"
        f"</mrow>{missing}</msup>"
        f"<mrow><mo mathsize='2em'>(</mo><mfrac linethickness='0'><mrow>{neighbours}</mrow>"
        f"{missing}</mfrac><mo mathsize='2em'>)</mo></mrow>"
        "<mspace width='0.2em'/><mi>tr</mi><mspace width='0.2em'/><msubsup>"
        f"{_letter('A')}{_letter('H')}{length}</msubsup>"
    )


def _letter(symbol: str) -> str:
    return f"<mtext style='font-style: italic'>{symbol}</mtext>"


_ELL = "<mtext>ℓ</mtext>"
_SUM = Markup(
    f"<math display='block'><mtext>oriented cycles</mtext><mo>=</mo><mfrac><mn>1</mn>{_ELL}</mfrac>"
    f"<munder><mo mathsize='1.5em'>∑</mo>{_letter('H')}</munder>"
    f"{_formula(_ELL, _letter('|H|'), _letter('n(H)'))}</math>"
)


class LessonTab(Tab):
    name, title, beside_drawing = "lesson", "Lesson", False

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._canvas = Canvas(self._on_vertex, height=360)
        self._clicked: int | None = None
        self._length = NumberEntry("Cycle length ℓ", 3, lesson.MOST_VERTICES, value=4, width=120)
        self._ends = [choice(label, width=84) for label in ("Edge", "to")]
        self._toggle = button(
            "Add or remove", lambda: self._flip(*(end.value for end in self._ends)), align="center"
        )
        self._step = pmui.IntSlider(
            label="Subgraph", start=1, end=2, value=1, size="small", margin=(0, 12), **WIDE
        )
        self._play = button("Play", self._play_or_pause, "contained", width=70)
        self._stop_playing: Callable[[], None] | None = None
        self._subgraph, self._term, self._total = Text(), Text(), Text(role="status")
        self._comparison = Table("Walks and subgraphs")
        self._length.param.watch(lambda _: self._recompute(), "value")
        self._step.param.watch(lambda _: self._show_step(), "value")
        state.param.watch(lambda _: self._show_step(), "dark")
        state.param.watch(lambda _: self._stop_playing and self._play_or_pause(), "tab")
        state.param.watch(lambda *_: state.withdraw("lesson"), ["tab", "instance"])
        self._use(cs.as_graph(_FIRST_GRAPH))

    def draw(self, answer: Answer | None) -> None:
        """The lesson has a graph of its own."""

    def _use_open_graph(self) -> None:
        graph = self.state.instance and self.state.instance.graph
        if graph and 1 < graph.n_vertices <= lesson.MOST_VERTICES:
            self.state.withdraw()
            self._use(graph)
        else:
            self.state.complain(
                f"The lesson needs a graph of 2 to {lesson.MOST_VERTICES} vertices. "
                "Type or generate one in the File tab.",
                "lesson",
            )

    def _use(self, graph: cs.Graph) -> None:
        self._names, self._directed = [str(name) for name in graph.names], graph.directed
        self._edges = set(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
        for end, place in zip(self._ends, (0, -1), strict=True):
            end.param.update(
                options={name: i for i, name in enumerate(self._names)},
                value=place % len(self._names),
            )
        self._recompute()

    def _on_vertex(self, vertex: int) -> None:
        first, self._clicked = self._clicked, vertex if self._clicked is None else None
        if first is None:
            self._show_step()
        else:
            self._flip(first, vertex)

    def _flip(self, u: int, v: int) -> None:
        if u != v:
            self._edges ^= {(u, v) if self._directed else (min(u, v), max(u, v))}
        self._recompute()

    def _recompute(self) -> None:
        n, length = len(self._names), self._length.value
        graph = cs.Graph(
            self._names,
            *np.array(sorted(self._edges), int).reshape(-1, 2).T,
            directed=self._directed,
        )
        angles = 2 * np.pi * np.arange(n) / n
        self._scene = Scene(
            graph,
            np.arange(n),
            np.arange(graph.n_edges),
            np.stack([np.sin(angles), np.cos(angles)], 1),
        )
        self._terms = lesson.sieve_terms(graph, length)
        self._totals = list(accumulate(term.value for term in self._terms))
        self._cycles = self._totals[-1] // (length * (1 if self._directed else 2))
        rows = [
            (
                f"Closed walks of {length} steps",
                f"{lesson.closed_walks(lesson.adjacency(graph), length):,}",
            ),
            ("… of which repeat no vertex", f"{self._totals[-1]:,}"),
            (f"Simple cycles of length {length}", f"{self._cycles:,}"),
            (
                f"Connected subgraphs of up to {length} vertices, which this sieve sums over",
                f"{len(self._terms):,}",
            ),
            (
                "All vertex subsets, which the sieves of Karp and of Bax and Franklin sum over",
                f"{2**n:,}",
            ),
        ]
        self._comparison.show_cells(("In this graph", "number"), rows, (True, False))
        was_at_end = self._step.value == self._step.end
        self._step.param.update(
            end=len(self._terms),
            value=len(self._terms) if was_at_end else min(self._step.value, len(self._terms)),
        )
        self._show_step()

    def _move(self, by: float) -> None:
        self._step.value = int(min(max(self._step.value + by, 1), len(self._terms)))

    def _play_or_pause(self) -> None:
        if self._stop_playing:
            self._stop_playing()
            self._stop_playing = None
        else:
            if self._step.value == len(self._terms):
                self._step.value = 1
            self._stop_playing = every(_STEP_MILLISECONDS, self._advance)
        self._play.label = "Pause" if self._stop_playing else "Play"

    def _advance(self) -> None:
        self._move(1)
        if self._stop_playing and self._step.value == len(self._terms):
            self._play_or_pause()

    def _show_step(self) -> None:
        place, scene, length = (
            min(self._step.value, len(self._terms)) - 1,
            self._scene,
            self._length.value,
        )
        term = self._terms[place]
        inside = [edge for edge in self._edges if set(edge) <= set(term.members)]
        rings = dict.fromkeys(term.neighbours, GREEN) | dict.fromkeys(term.members, ORANGE)
        rings |= {} if self._clicked is None else {self._clicked: BLUE}
        colours = [ORANGE if v in term.members else GREY for v in range(len(self._names))]
        base = edge_layer(scene) * vertex_layer(scene, colours=colours)
        self._canvas.show(scene, base, highlight_layer(scene, inside, rings, ink(self.state)))
        members, neighbours = (
            ", ".join(self._names[v] for v in group) for group in (term.members, term.neighbours)
        )
        self._subgraph.show(
            f"H = {{{members}}}, in orange. Its neighbours, in green: {neighbours or 'none'}."
        )
        self._term.show(_worked(term, length))
        total = (
            f"Running total: {self._totals[place]:,}, after {place + 1} of {len(self._terms)} "
            "subgraphs."
        )
        ways = "" if self._directed else " and 2 directions"
        end = joined(
            badge("Done", True),
            f"{self._totals[-1]:,} ÷ {length} starting points{ways} = "
            f"{counted(self._cycles, 'cycle')} of length {length}.",
        )
        self._total.show(total, end if place + 1 == len(self._terms) else "")

    def __panel__(self) -> Any:
        editing = wrapping(
            self._length,
            *self._ends,
            self._toggle,
            button("Use the open graph", self._use_open_graph, "text"),
        )
        left = column(
            self._canvas.chart,
            Text("Click two vertices to add or remove the edge between them.", kind="help"),
            editing,
        )
        moves = [
            button(label, partial(self._move, by))
            for label, by in (
                ("Restart", -math.inf),
                ("‹ Back", -1),
                ("Step ›", 1),
                ("To the end", math.inf),
            )
        ]
        idea = Text(
            "tr counts the closed walks inside a connected subgraph H. With its n(H) neighbours "
            "in the binomial, every walk that repeats a vertex cancels.",
            kind="help",
        )
        right = column(
            Text(_SUM),
            idea,
            row(self._step),
            wrapping(self._play, *moves),
            self._subgraph,
            self._term,
            self._total,
            self._comparison,
        )
        return beside(left, right)


def _worked(term: lesson.Term, length: int) -> Markup:
    numbers = (f"<mn>{number}</mn>" for number in (length, len(term.members), len(term.neighbours)))
    factors = (
        f"<mtext>({'+' if term.sign > 0 else '−'}1) × {term.binomial} × {term.trace:,}</mtext>"
    )
    value = f"{term.value:,}".replace("-", "−")
    return Markup(
        f"<math display='block'>{_formula(*numbers)}<mo>=</mo>{factors}<mo>=</mo><mn>"
        f"{value}</mn></math>"
    )
