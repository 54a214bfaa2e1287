"""The questions that the app and the command line can ask. A new one is an entry in `MODES`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import cyclescope as cs

LONG_SECONDS = 60  # A longer forecast gets a warning.
ESTIMATED_LENGTH = 12  # What a hint offers, where the question has no greatest length.
_RESTRICTIONS = ("chordless", "time", "window")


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
    tally: str | None = None
    """How the library's query splits the count."""
    implied_by: tuple[str, ...] = ()
    """On the command line, the flags that choose it if --mode is not given."""
    labelled: str | None = None
    """The mode that it becomes with a label."""
    signed: str | None = None
    """On the command line, the mode that it becomes with a sign."""
    has_estimate: bool = False
    compares: bool = False
    with_sign: Mapping[str, Any] = field(default_factory=dict)
    """Further keywords, where a sign is given."""
    summary: str = ""
    """Its name in a sentence, if that is not its title."""

    @property
    def is_ranking(self) -> bool:
        return self.tally in ("by edge", "by vertex")

    @property
    def is_matrix(self) -> bool:
        return self.tally == "by ends"

    @property
    def is_by_sign(self) -> bool:
        return "sign" in self.required

    @property
    def gives_counts(self) -> bool:
        return self.timed is _whole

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
        fields=("weight", *_RESTRICTIONS),
        listed_as="cycles",
        timed=_whole,
        labelled="cycle-labels",
        has_estimate=True,
    ),
    "through": Mode(
        "Cycles through a vertex",
        "Click a vertex, or type its name.",
        "count_cycles",
        fields=("through", "weight", *_RESTRICTIONS),
        listed_as="through",
        required=("through",),
        summary="Cycles",
        timed=_whole,
    ),
    "by-vertex": Mode(
        "Cycles by vertex",
        "Ranks the vertices by their cycles.",
        "cycles_by_vertex",
        tally="by vertex",
        fields=("sign", "skip_unsigned"),
    ),
    "by-edge": Mode(
        "Cycles by edge",
        "Ranks the edges by the cycles that a cut would break.",
        "cycles_by_edge",
        tally="by edge",
        fields=("sign", "skip_unsigned"),
    ),
    "paths": Mode(
        "Paths",
        "Click or type the ends; blank means any.",
        "count_paths",
        fields=("source", "target", "weight"),
        listed_as="paths",
        implied_by=("source", "target"),
        labelled="path-labels",
        signed="signed-paths",
        paths=True,
        timed=_whole,
    ),
    "path-matrix": Mode(
        "Paths between all pairs",
        "Paths of exactly this length, as a heat map.",
        "path_matrix",
        paths=True,
        needs_length=True,
        tally="by ends",
    ),
    "signs": Mode(
        "Signed cycles",
        "Negative: an odd number of − edges.",
        "count_signed_cycles",
        fields=("sign", "skip_unsigned"),
        required=("sign",),
        implied_by=("sign",),
        has_estimate=True,
        timed=lambda signed: signed.positive,
        listed_as="cycles",
    ),
    "cycle-labels": Mode(
        "Label sequences of cycles",
        "Cycles, sorted by the labels along them.",
        "count_labelled_cycles",
        fields=("label",),
        tally="label",
        required=("label",),
    ),
    "path-labels": Mode(
        "Label sequences of paths",
        "Paths, sorted by the labels along them.",
        "count_labelled_paths",
        fields=("label", "source", "target"),
        tally="label",
        required=("label",),
        paths=True,
    ),
    "chance": Mode(
        "Cycles against chance",
        "Random graphs with the same degrees or, given a sign, with the signs shuffled.",
        "compare_with_random",
        fields=("sign", "skip_unsigned", "samples", "seed", "model"),
        implied_by=("samples", "model"),
        compares=True,
        with_sign={"model": "signs"},
    ),
    "estimate": Mode(
        "Estimate cycles",
        "Samples, where exact is out of reach.",
        "estimate_cycles",
        fields=("sign", "skip_unsigned", "seed", "rel_error"),
        is_exact=False,
        needs_length=True,
    ),
}
COMMAND_MODES = MODES | {
    "signed-paths": Mode(
        "Signed paths",
        "Negative: an odd number of − edges.",
        "count_signed_paths",
        fields=("source", "target", "sign", "skip_unsigned"),
        required=("sign",),
        paths=True,
    ),
}
"""With those that the app does without."""
