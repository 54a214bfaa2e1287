"""What is done to a graph between reading it and asking of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import cyclescope as cs
from cyclescope.for_apps import filtered

from ..answers.filters import filter_settings, read_filter


@dataclass(frozen=True)
class Preparation:
    """In the order in which they apply."""

    filters: Sequence[str]
    parallel: tuple[str, str] | None
    threshold: float | None
    by: str | None

    def __post_init__(self) -> None:
        for text in self.filters:  # A bad one is refused before a large file is read.
            read_filter(text)
        if self.by is not None and self.threshold is None:
            raise cs.CyclescopeError("--by goes with --threshold.")

    def applied(self, graph: cs.Graph) -> cs.Graph:
        graph = filtered(graph, [read_filter(text) for text in self.filters])
        graph = graph if self.parallel is None else cs.merge_edges(graph, *self.parallel)
        return graph if self.threshold is None else cs.thin(graph, self.threshold, self.by)

    @property
    def settings(self) -> dict[str, Any]:
        parallel = self.parallel and ":".join(self.parallel)
        own = {"parallel": parallel, "threshold": self.threshold, "by": self.by}
        given = {name: value for name, value in own.items() if value is not None}
        return filter_settings(map(read_filter, self.filters)) | given
