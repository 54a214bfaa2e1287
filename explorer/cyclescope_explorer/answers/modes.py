"""The questions that the app and the command line can ask. A new one is an entry in `MODES`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import cyclescope as cs

if TYPE_CHECKING:
    from cyclescope.for_apps import Controls

VERTEX_FIELDS = ("through", "source", "target")
RESTRICTIONS = ("chordless", "time", "window")
RANKED_MODES = ("by-edge", "by-vertex")
PRECISIONS = (0.1, 0.05, 0.02, 0.01, 0.005)  # Of an estimate, in the app.
LONG_SECONDS = 60  # A longer forecast gets a warning.
ESTIMATED_LENGTH = 12  # What a hint offers, where the question has no greatest length.
LARGEST_SEED = 2**53  # A browser holds no larger whole number exactly.
_NEEDS = {
    "through": "Choose the vertex to count through.",
    "sign": "Choose the edge attribute that holds the signs.",
    "label": "Choose the vertex attribute that holds the labels.",
}


@dataclass(frozen=True)
class Question:
    mode: str = "cycles"
    max_length: int | None = 8
    oriented: bool = False
    method: str = "auto"
    through: str | None = None
    source: str | None = None
    target: str | None = None
    weight: str | None = None
    sign: str | None = None
    label: str | None = None
    seed: int | None = None
    rel_error: float | None = None
    time_limit: float | None = None
    skip_unsigned: bool | None = None
    chordless: bool | None = None
    time: str | None = None
    window: str | None = None
    samples: int | None = None

    @property
    def kind(self) -> Mode:
        return MODES[self.mode]

    @property
    def can_be_estimated(self) -> bool:
        is_plain = self.weight is None and self.time is None and not self.chordless
        return self.mode in ("cycles", "signs") and is_plain

    def longest(self, graph: cs.Graph) -> int:
        """The greatest length that it asks for."""
        return self.max_length or max(graph.n_vertices - self.kind.paths, 1)

    def keywords(self) -> dict[str, Any]:
        """The mode's own arguments that are set."""
        values = {field: getattr(self, field) for field in self.kind.fields}
        for field in self.kind.required:
            if values[field] is None:
                raise cs.CyclescopeError(_NEEDS[field])
        if self.mode == "chance" and self.sign is not None:
            values["model"] = "signs"
        return {field: value for field, value in values.items() if value is not None}

    def ask(self, graph: cs.Graph, controls: Controls) -> Any:
        options = vars(controls) | {"method": self.method}
        return self.kind.function(
            graph, self.max_length, **self.keywords(), oriented=self.oriented, **options
        )

    def ask_timed(self, graph: cs.Graph, max_length: int, controls: Controls) -> cs.Counts:
        """The same question for a timed run, which sets the length and the method."""
        timed, listener = self.kind.timed, controls.progress
        assert timed is not None
        if listener is not None:
            controls = replace(
                controls, progress=lambda p: listener(replace(p, result=timed(p.result)))
            )
        return timed(
            replace(self, max_length=max_length, method=controls.method).ask(graph, controls)
        )

    def forecast(
        self, graph: cs.Graph, controls: Controls, of_every_method: bool = False
    ) -> dict[str, float]:
        """Each method's expected seconds, quickest first. Empty where there is no forecast."""
        from cyclescope.for_apps import forecast_question

        keywords = self.keywords() | {"oriented": self.oriented}
        if not self.kind.is_exact:
            return {}
        controls = replace(controls, method=self.method)
        return forecast_question(
            self.kind.function, graph, self.max_length, keywords, controls, of_every_method
        )

    def python(self, graph: cs.Graph) -> str:
        """The call that asks it, of a variable named `graph`."""
        keywords = self.keywords()
        keywords |= {
            f: graph.names[graph.index(keywords[f])] for f in VERTEX_FIELDS if f in keywords
        }
        keywords |= {"oriented": True} if self.oriented else {}
        keywords |= {"method": self.method} if self.method != "auto" else {}
        arguments = ["graph", repr(self.max_length), *(f"{k}={v!r}" for k, v in keywords.items())]
        return f"cs.{self.kind.function_name}({', '.join(arguments)})"


@dataclass(frozen=True)
class Mode:
    title: str
    help: str
    function_name: str
    """In `cyclescope`, which imports the function only when it is asked."""
    fields: tuple[str, ...] = ()
    required: tuple[str, ...] = ()
    paths: bool = False
    is_exact: bool = True
    """Whether it has a choice of methods, and a forecast."""
    needs_length: bool = False
    """Whether it cannot be asked for every length."""
    timed: Callable[[Any], cs.Counts] | None = None
    """Picks the `Counts` out of a result, where Growth and Race make sense."""
    listed_as: str | None = None
    """The mode that counts the rows of its list, if it has one."""

    @property
    def function(self) -> Callable[..., Any]:
        function: Callable[..., Any] = getattr(cs, self.function_name)
        return function


def _whole(counts: cs.Counts) -> cs.Counts:
    return counts


MODES = {
    "cycles": Mode(
        "Cycles",
        "Closed routes that repeat no vertex.",
        "count_cycles",
        fields=("weight", *RESTRICTIONS),
        listed_as="cycles",
        timed=_whole,
    ),
    "through": Mode(
        "Cycles through a vertex",
        "Click a vertex, or type its name.",
        "count_cycles",
        fields=("through", "weight", *RESTRICTIONS),
        listed_as="through",
        required=("through",),
        timed=_whole,
    ),
    "by-vertex": Mode(
        "Cycles by vertex",
        "Ranks the vertices by their cycles.",
        "cycles_by_vertex",
        fields=("sign", "skip_unsigned"),
    ),
    "by-edge": Mode(
        "Cycles by edge",
        "Ranks the edges by the cycles that a cut would break.",
        "cycles_by_edge",
        fields=("sign", "skip_unsigned"),
    ),
    "paths": Mode(
        "Paths",
        "Click or type the ends; blank means any.",
        "count_paths",
        fields=("source", "target", "weight"),
        listed_as="paths",
        paths=True,
        timed=_whole,
    ),
    "path-matrix": Mode(
        "Paths between all pairs",
        "Paths of exactly this length, as a heat map.",
        "path_matrix",
        paths=True,
        needs_length=True,
    ),
    "signs": Mode(
        "Signed cycles",
        "Negative: an odd number of − edges.",
        "count_signed_cycles",
        fields=("sign", "skip_unsigned"),
        required=("sign",),
        timed=lambda signed: signed.positive,
        listed_as="cycles",
    ),
    "cycle-labels": Mode(
        "Label sequences of cycles",
        "Cycles, sorted by the labels along them.",
        "count_labelled_cycles",
        fields=("label",),
        required=("label",),
    ),
    "path-labels": Mode(
        "Label sequences of paths",
        "Paths, sorted by the labels along them.",
        "count_labelled_paths",
        fields=("label", "source", "target"),
        required=("label",),
        paths=True,
    ),
    "chance": Mode(
        "Cycles against chance",
        "Random graphs with the same degrees or, given a sign, with the signs shuffled.",
        "compare_with_random",
        fields=("sign", "skip_unsigned", "samples", "seed"),
    ),
    "estimate": Mode(
        "Estimate cycles",
        "Samples, where exact is out of reach.",
        "estimate_cycles",
        fields=("sign", "skip_unsigned", "seed", "rel_error", "time_limit"),
        is_exact=False,
        needs_length=True,
    ),
}
