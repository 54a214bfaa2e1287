"""The one table of a question's fields.

It gives the flags, the keys of links, the exports' settings, the controls and "Show as Python".
"""

from dataclasses import dataclass, field, fields
from typing import Any

LARGEST_SEED = 2**53  # A browser holds no larger whole number exactly.
MOST_SAMPLES = 100_000
PRECISIONS = (0.1, 0.05, 0.02, 0.01, 0.005)  # Of an estimate, in the app.

# What a field holds. Each is also the word for it in a command's help.
TICK, VERTEX, VERTICES, TEXT, WHOLE, NUMBER = "", "VERTEX", "V", "ATTRIBUTE", "N", "X"
EDGES, RANGE, RATIO = "U V", "COLUMN:LEAST:MOST", "COLUMN:MOST"


@dataclass(frozen=True)
class Field:
    label: str
    holds: str
    help: str
    phrase: str = ""
    """For a summary of the question, with {} for the value. Conditions have theirs in `phrases`."""
    metavar: str | None = None
    in_where: bool = False
    """Whether the library takes it only in a `Where`. Every mode then has it."""
    in_lists: bool = True
    link: str | None = ""
    """Its key in a link, if that is not its name. None if the app does without it."""
    usual: Any = None
    """What the app begins with."""
    allowed: Any = None
    """In the app and its links: a range, or a tuple of choices."""
    missing: str = ""
    """What to say where a mode requires it."""
    flag: str | None = ""
    """If that is not its name. None if the command fills it in from other flags."""
    repeats: bool = False
    """Whether its flag may be given again, as all those of vertices and edges may."""


def _field(*about: Any, default: Any = None, **more: Any) -> Any:
    return field(default=default, metadata={"field": Field(*about, **more)})


def _condition(*about: Any, **more: Any) -> Any:
    return _field(*about, in_where=True, **more)


@dataclass(frozen=True)
class Fields:
    """In the order of the exports' columns."""

    mode: str = "cycles"
    max_length: int | None = 8
    oriented: bool = _field(
        "Both directions", TICK, "Count both directions, as the paper does.", "both directions",
        default=False, in_lists=False,
    )  # fmt: skip
    method: str = "auto"
    through: str | None = _field(
        "Vertex", VERTEX, "Only the cycles through it.", "through {}",
        missing="Choose the vertex to count through.", flag=None,
    )  # fmt: skip
    source: str | tuple[str, ...] | None = _field(
        "From", VERTEX, "Paths from it. Repeatable: from any.", "from {}", "V"
    )
    target: str | tuple[str, ...] | None = _field(
        "To", VERTEX, "Paths to it. Repeatable: to any.", "to {}", "V"
    )
    weight: str | None = _field("Weight", TEXT, "Multiply these edge weights.", "weighted by {}")
    sign: str | None = _field(
        "Sign", TEXT, "Tell positive from negative.", "signs in attribute {}",
        missing="Choose the edge attribute that holds the signs.",
    )  # fmt: skip
    label: str | None = _field(
        "Label", TEXT, "Count by sequences of these vertex labels.", "labels in attribute {}",
        in_lists=False, missing="Choose the vertex attribute that holds the labels.",
    )  # fmt: skip
    seed: int | None = _field(
        "Seed", WHOLE, "For --mode estimate or chance.",
        in_lists=False, usual=1, allowed=range(LARGEST_SEED + 1),
    )  # fmt: skip
    rel_error: float | None = _field(
        "Precision", NUMBER, "For --mode estimate. Default: 0.02.",
        in_lists=False, link="precision", usual=0.02, allowed=PRECISIONS,
    )  # fmt: skip
    time_limit: float | None = _field(
        "Time limit", NUMBER, "Stop then, and keep what is finished.",
        metavar="SECONDS", in_lists=False, link=None,
    )  # fmt: skip
    skip_unsigned: bool | None = _field(
        "Leave out unsigned edges", TICK, "Leave out the edges whose sign is unknown.",
        "without unsigned edges",
    )  # fmt: skip
    chordless: bool | None = _field("Chordless", TICK, "Only the cycles that no edge cuts across.")
    time: str | None = _field(
        "Time", TEXT, "Only the cycles in the order of these times.", metavar="COLUMN"
    )
    window: str | None = _field(
        "Window", TEXT, "With --time: a number, or such as 2d.", metavar="SPAN"
    )
    samples: int | None = _field(
        "Samples", WHOLE, "Random graphs, for --mode chance. Default: 100.",
        in_lists=False, usual=100, allowed=range(2, MOST_SAMPLES + 1),
    )  # fmt: skip
    avoid: tuple[str, ...] | None = _condition(
        "Avoid", VERTICES, "Only those that miss it. Repeatable."
    )
    all_of: tuple[str, ...] | None = _condition(
        "Through", VERTICES, "Only those through it. Repeatable: through all. V may be @FILE.",
        flag="--through",
    )  # fmt: skip
    any_of: tuple[str, ...] | None = _condition(
        "Any of", VERTICES, "Only those through at least one of these. Repeatable."
    )
    edges: tuple[tuple[str, str], ...] | None = _condition(
        "Edges", EDGES, "Only those along this edge. Repeatable.", flag="--edge"
    )
    avoid_edges: tuple[tuple[str, str], ...] | None = _condition(
        "Avoid edges", EDGES, "Only those that miss this edge. Repeatable.", flag="--avoid-edge"
    )
    edge_files: tuple[str, ...] | None = _field(
        "Avoid edges", TEXT, "Likewise, for a CSV of pairs.",
        metavar="@FILE", link=None, flag="--avoid-edges", repeats=True,
    )  # fmt: skip
    negative: bool | None = _condition(
        "Negative", TICK, "Only the negative ones, by --sign or else the weights."
    )
    positive: bool | None = _condition("Positive", TICK, "Only the positive ones.")
    signs_in: str | None = _condition("Sign", TEXT, "For negative or positive.", flag=None)
    rings: bool | None = _condition("Rings", TICK, "Only those that no sum of shorter ones gives.")
    gap: str | None = _condition(
        "Gap", TEXT, "With --time: the longest wait between records.", metavar="SPAN"
    )
    ties: bool | None = _condition("Ties", TICK, "With --time: equal times may follow each other.")
    any_order: bool | None = _condition("Any order", TICK, "With --time: ask only for the window.")
    step: tuple[Any, ...] | None = _condition(
        "Step", RANGE, "With --time: each value over the one before, as in amount:0.9:1."
    )
    spread: tuple[Any, ...] | None = _condition(
        "Spread", RATIO, "The largest value over the smallest, as in amount:1.1."
    )
    total: tuple[Any, ...] | None = _condition("Total", RANGE, "The values' sum, as in km::40.")
    product: tuple[Any, ...] | None = _condition(
        "Product", RANGE, "The values' product, as in rate:1:"
    )
    distinct: bool | None = _condition(
        "Distinct", TICK, "Each once, however many choices of records qualify."
    )
    min_length: int | None = _field(
        "Least length", WHOLE, "Leave out the shorter ones.", "of length {} or more", link=None
    )
    model: str | None = _field(
        "Model", TEXT, "For --mode chance: degrees, reciprocity or signs.",
        metavar="NAME", in_lists=False, link=None,
    )  # fmt: skip


FIELDS: dict[str, Field] = {f.name: f.metadata["field"] for f in fields(Fields) if f.metadata}
VERTEX_FIELDS = tuple(name for name, own in FIELDS.items() if own.holds == VERTEX)
WHERE_FIELDS = tuple(name for name, own in FIELDS.items() if own.in_where)
CONDITIONS = ("chordless", "time", "window", *WHERE_FIELDS)
"""Those that say which cycles, beside the vertices."""
PAGE_FIELDS = tuple(name for name, own in FIELDS.items() if own.link is not None)
PAGE_CONDITIONS = tuple(name for name in CONDITIONS if name in PAGE_FIELDS)


def flag_of(name: str) -> str:
    return FIELDS[name].flag or f"--{name.replace('_', '-')}"
