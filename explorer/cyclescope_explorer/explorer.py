"""The app, in a notebook cell."""

import warnings
from typing import Any

import panel as pn
import panel_material_ui as pmui

import cyclescope as cs
from cyclescope.for_apps import valid_length

from .session.sources import FIRST_SAMPLE, Source
from .session.state import COUNT, Answer
from .views.notebook_link import InOrder, KernelLink
from .views.parts import WIDE
from .views.shell import Session, theme

_SECONDS_FOR_A_FIRST_COUNT = 2
_SECONDS_FOR_A_NEW_COUNT = 10  # At most. One that starts by itself is forecast at under a second.
_NOT_COUNTED = "The question that the controls show has no result yet."


class Explorer(pn.viewable.Viewer):
    """The app, which a notebook shows when it is the last value of a cell.

    Parameters
    ----------
    graph : graph-like, optional
        Anything that `cyclescope.as_graph` takes. By default, a sample.
    max_length : int, optional
        The longest length to count at first.

    Attributes
    ----------
    graph : cyclescope.Graph
        The graph that is counted, as filtered, cut and thinned.
    result : object
        The answer to the question that the controls show, or None if it is not counted yet.
    max_length : int
        The length on the slider. It can be set.

    Examples
    --------
    >>> import cyclescope as cs
    >>> explorer = Explorer(cs.sample_graph("petersen"), max_length=6)
    >>> explorer.graph
    <Graph: 10 vertices, 15 edges, undirected>
    """

    _loads_panel = False

    def __init__(self, graph: object = None, *, max_length: int | None = None) -> None:
        super().__init__()
        self._session = Session()
        self._state = self._session.state
        source = Source.of_sample(FIRST_SAMPLE) if graph is None else Source.of_object(graph)
        settings = {} if max_length is None else {"max_length": valid_length(max_length)}
        self._state.open(source, may_count_all=False, **settings)
        self._state.await_jobs(("open",), None)
        if self._state.instance is None:
            raise cs.CyclescopeError(self._state.message)
        self._state.await_jobs(("run",), _SECONDS_FOR_A_FIRST_COUNT)

    @property
    def graph(self) -> cs.Graph:
        """The graph that is counted: the open one, as filtered, cut and thinned."""
        graph: cs.Graph = self._state.instance.graph
        return graph

    @property
    def result(self) -> Any:
        """The answer to the question that the controls show, which may be partial.

        After a change it waits for the new count, if that is quick enough to start by itself.
        Otherwise it warns and gives None, until Count is pressed.
        """
        state = self._state
        state.await_jobs(("open",), _SECONDS_FOR_A_NEW_COUNT)
        for slot in ("forecast", "run"):
            if self._answer is None and (slot == "forecast" or state.is_previewing):
                state.await_jobs((slot,), _SECONDS_FOR_A_NEW_COUNT)
        if self._answer is None:
            advice = "It is being counted." if state.is_counting else "Press Count."
            warnings.warn(f"{_NOT_COUNTED} {state.message or advice}", stacklevel=2)
        return self._answer and self._answer.result

    @property
    def _answer(self) -> Answer | None:
        answer: Answer | None = self._state.answers.get(COUNT)
        is_current = (
            answer and self._state.is_up_to_date(answer) and not self._state.jobs.get("open")
        )
        return answer if is_current else None

    @property
    def max_length(self) -> int:
        """The length ℓ. Setting it moves the slider, and turns "Every length" off."""
        return self._state.bounded_length

    @max_length.setter
    def max_length(self, length: int) -> None:
        self._state.max_length = valid_length(length)

    def __panel__(self) -> Any:
        session = self._session
        look = {"elevation": 0, "theme_config": theme(), "margin": 0, **WIDE}
        link = KernelLink(session.view("cell"), session.start, session.pause)
        # Panel's own boxes would keep their dark ink in a dark notebook.
        ink = {"--design-background-text-color": "var(--mui-palette-text-primary)"}
        paper = pmui.Paper(link.box, sx=ink, **look)
        paper.param.watch(lambda event: self._state.param.update(dark=event.new), "dark_theme")
        return InOrder(paper, design=pmui.MaterialDesign, margin=0, **WIDE)

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        # Unless the notebook loads Panel itself, each output brings the scripts. Those of an
        # earlier one may have been cleared, and a reload would then leave this one blank.
        if Explorer._loads_panel or not pn.extension._loaded:
            Explorer._loads_panel = True
            pn.extension(inline=True)  # Inline, so that nothing comes from a CDN.
        return super()._repr_mimebundle_(include, exclude)
