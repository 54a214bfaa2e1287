"""Other ways to draw the graph, as `state.layout` names them. None of them changes a count."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import param

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import find_vertices

from ..plots.layout import lay_out_in_layers
from ..plots.scene import Scene, scene_among
from .instances import Instance
from .jobs import Job
from .spotlight import Spotlight
from .state import State

WHOLE, LAYERS, TANGLE = "", "layers", "tangle"
_SLOT, _SECONDS_FOR_LAYERS = "arrangement", 2.0


class Arrangement(NamedTuple):
    scene: Scene
    caption: str
    tangles: Sequence[Sequence[object]] = ()
    """The members of each, if one of them is drawn."""
    place: int = 0


def tangle_layout(place: int) -> str:
    return f"{TANGLE}-{place + 1}"


class Arranging(param.Parameterized):
    """Tangles and layers are of the graph that is counted: as cut, filtered and thinned."""

    arrangement = param.Parameter(default=None, doc="None for the spotlight's own scene.")

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__()
        self._state, self._spotlight = state, spotlight
        state.param.watch(self._arrange, ["layout", "instance"])
        state.param.watch(self._follow_selection, ["selected", "selected_edge"])
        spotlight.param.watch(self._arrange, "scene")
        spotlight.param.watch(self._follow_route, ["routes", "shown"])
        self._arrange()

    @property
    def kind(self) -> str:
        """What `state.layout` asks for. Anything that this graph cannot have is the whole."""
        layout, instance = self._state.layout, self._state.instance
        if layout == LAYERS and instance and instance.opened.graph.directed:
            return LAYERS
        return TANGLE if re.fullmatch(rf"{TANGLE}-[0-9]{{1,9}}", layout) else WHOLE

    def step(self, by: int) -> None:
        if self.arrangement and (n_tangles := len(self.arrangement.tangles)):
            self._state.layout = tangle_layout((self.arrangement.place + by) % n_tangles)

    def _arrange(self, *_: object) -> None:
        state, scene, kind = self._state, self._spotlight.scene, self.kind
        instance, layout = state.instance, state.layout
        state.jobs.drop(_SLOT)
        if kind == WHOLE or scene is None or scene.graph is not instance.opened.graph:
            self.arrangement = None
            return

        def work(job: Job) -> Arrangement:
            if kind == LAYERS:
                return _in_layers(scene, instance, job)
            return _tangle(scene, instance, int(layout.rpartition("-")[2]) - 1, job)

        def on_done(job: Job) -> None:
            self.arrangement = job.result or Arrangement(scene, job.error or scene.caption)

        if self.arrangement is None or self.arrangement.scene.graph is not scene.graph:
            self.arrangement = Arrangement(scene, "Arranging…")
        state.jobs.start(_SLOT, work, on_done)

    def _follow_selection(self, *_: object) -> None:
        state = self._state
        self._bring_into_view(state.selected_edge or [state.selected] * bool(state.selected))

    def _follow_route(self, *_: object) -> None:
        spotlight = self._spotlight
        route = spotlight.routes[spotlight.shown] if spotlight.routes else []
        self._bring_into_view([spotlight.scene.names[place] for place in route])

    def _bring_into_view(self, names: Sequence[str]) -> None:
        """Move to the tangle that holds them all, or else to the whole graph."""
        now, wanted = self.arrangement, set(names)
        if now is None or not now.tangles or wanted <= now.scene.place.keys():
            return
        holders = (i for i, own in enumerate(now.tangles) if wanted <= set(map(str, own)))
        place = next(holders, now.place)
        self._state.layout = WHOLE if place == now.place else tangle_layout(place)


def _tangle(whole: Scene, instance: Instance, place: int, job: Job) -> Arrangement:
    graph, table = whole.graph, cs.tangles(instance.graph, cancel=job.cancel)
    job.check()
    if table.empty:
        left = "the graph has no cycle" if instance.is_whole else "no cycle is left"
        return Arrangement(whole, f"There is no tangle, as {left}. {whole.caption}".strip())
    place, members = min(max(place, 0), len(table) - 1), table["members"].tolist()
    n_vertices, n_edges = (int(table[size].iloc[place]) for size in ("vertices", "edges"))
    # An undirected loop is a tangle of its own.
    with_loops = graph.directed or n_vertices == 1
    scene = scene_among(graph, np.array(find_vertices(graph, members[place])), with_loops)
    caption = (
        f"Tangle {place + 1:,} of {len(table):,}: {counted(n_vertices, 'vertex', 'vertices')} and "
        f"{counted(n_edges, 'edge')}. Each cycle stays within one tangle."
    )
    if len(scene.vertices) < n_vertices:
        caption += f" Only its {len(scene.vertices):,} best-connected vertices are drawn."
    return Arrangement(scene, f"{caption} Counts cover the whole graph.", members, place)


def _in_layers(scene: Scene, instance: Instance, job: Job) -> Arrangement:
    """As few edges as possible run back: they are a least cut of what is drawn."""
    n, kept, (tails, heads) = len(scene.vertices), instance.kept[scene.edges], scene.ends.T
    cut = cs.Cut([], 0, 0, True)
    if kept.any():
        arcs = pd.DataFrame(scene.ends[kept], columns=["source", "target"])
        threads = job.controls().threads
        cut = cs.break_cycles(
            cs.as_graph(arcs, directed=True),
            threads=threads,
            cancel=job.cancel,
            time_limit=_SECONDS_FOR_LAYERS,
        )
    job.check()
    runs_down = kept & ~np.isin(tails * n + heads, [u * n + v for u, v in cut.removed])
    positions = lay_out_in_layers(n, tails[runs_down], heads[runs_down])
    runs_back = positions[tails, 1] <= positions[heads, 1]
    n_back, n_kept = int((runs_back & kept).sum()), int(kept.sum())
    caption = "No edge that is counted runs back, so those drawn make no cycle."
    if n_back:
        least = "No order has fewer." if cut.complete else "Another order may have fewer."
        runs = "runs" if n_back == 1 else "run"
        caption = f"{n_back:,} of {counted(n_kept, 'edge')} {runs} back. {least}"
    layered = replace(scene, positions=positions, runs_back=runs_back)
    return Arrangement(layered, f"{caption} {scene.caption}".strip())
