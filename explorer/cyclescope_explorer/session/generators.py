"""Graphs that a teacher can make in the app, and name in a link."""

from dataclasses import dataclass

import cyclescope as cs
from cyclescope.errors import listed, quoted
from cyclescope.for_apps import whole_number

from ..answers.fields import LARGEST_SEED
from .sources import Source


@dataclass(frozen=True)
class Generator:
    title: str
    function: str  # Of networkx.
    least: int
    most: int
    is_random: bool = False


GENERATORS = {
    "complete": Generator("Complete", "complete_graph", 1, 200),
    "ring": Generator("Ring", "cycle_graph", 3, 10_000),
    "grid": Generator("Grid (size by size)", "grid_2d_graph", 1, 100),
    "erdos-renyi": Generator(
        "Erdős–Rényi (mean degree 4)", "fast_gnp_random_graph", 2, 10_000, True
    ),
    "small-world": Generator("Small world (degree 4)", "watts_strogatz_graph", 5, 10_000, True),
    "preferential": Generator("Preferential attachment", "barabasi_albert_graph", 3, 10_000, True),
}


def generated(kind: str, size: int, seed: int) -> Source:
    if kind not in GENERATORS:
        raise cs.CyclescopeError(
            f"There is no generator {quoted(kind)}. There are: {listed(GENERATORS)}."
        )
    generator = GENERATORS[kind]
    size = whole_number(size, "The size", generator.least, generator.most)
    seeded = (
        {"seed": whole_number(seed, "The seed", 0, LARGEST_SEED)} if generator.is_random else {}
    )
    arguments = {
        "grid": (size, size),
        "erdos-renyi": (size, round(min(4 / max(size - 1, 1), 1), 6)),
        "small-world": (size, 4, 0.1),
        "preferential": (size, 2),
    }.get(kind, (size,))

    def make() -> object:
        import networkx as nx

        return getattr(nx, generator.function)(*arguments, **seeded)

    call = ", ".join([*map(repr, arguments), *(f"{key}={value}" for key, value in seeded.items())])
    return Source(
        f"{generator.title.partition(' (')[0]} {size:,}" + (f", seed {seed}" if seeded else ""),
        f"nx.{generator.function}({call})",
        make,
        about="Generated. This page's address brings it back, with your settings.",
        address={"generate": kind, "size": str(size)}
        | ({"graph_seed": str(seed)} if seeded else {}),
        imports="import networkx as nx",
    )
