"""The page's address holds the sample or generator and the settings. It never names a file.

For a file it holds a checksum, which finds it only among the graphs that this visitor has opened.
"""

import json
import math
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import parse_qsl, urlencode

import cyclescope as cs
from cyclescope.errors import listed, quoted

from ..answers.fields import FIELDS, PAGE_FIELDS
from ..answers.filters import filter_settings, read_filters
from ..answers.link_values import one_of, reader, within, written, yes_or_no
from ..answers.question import Question
from ..session.generators import generated
from ..session.instances import Instance
from ..session.shelf import View
from ..session.sources import FIRST_SAMPLE, Source
from ..session.state import State
from ..views.tabs import TABS
from ..views.tabs.lesson import Sketch

_GRAPH_KEYS = ("sample", "generate", "size", "graph_seed", "directed", "opened")
_PANELS_OWN = ("theme", "bokeh-session-id")
_LONGEST_LINKED = 10_000
_EVERY_LENGTH = "all"
_NOT_HELD = (
    "This address is of a file, which only the browser that opened it can see, and only until an "
    "hour after it was closed, or until the server stops. Open the file again."
)


def _finite(text: str) -> float:
    if not math.isfinite(float(text)):
        raise ValueError(text)
    return float(text)


def _length(text: str) -> int | None:
    return None if text == _EVERY_LENGTH else within(1, _LONGEST_LINKED)(text)


def _cuts(text: str) -> tuple[tuple[str, str], ...]:
    try:
        cuts = tuple((source, target) for source, target in json.loads(text))
    except (TypeError, RecursionError):
        raise ValueError(text) from None
    return tuple((str(source), str(target)) for source, target in cuts)


# By key in the address: the state's parameter, and how to read it.
_SETTINGS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "mode": ("mode", one_of(*State.param.mode.objects)),
    "length": ("max_length", _length),
    "method": ("method", one_of(*State.param.method.objects)),
    **{FIELDS[name].link or name: (name, reader(FIELDS[name])) for name in PAGE_FIELDS},
    "threshold": ("threshold", _finite),
    "filter": ("filters", lambda text: read_filters(text.split("\n"))),
    "cut": ("cuts", _cuts),
    "lesson": ("lesson", lambda text: Sketch.of_link(text).link),
    "tab": ("tab", one_of(*(tab.name for tab in TABS))),
}


def read_address(query: Mapping[str, str], usual: Source) -> tuple[Source, dict[str, Any]]:
    """The graph that an address names, or else the usual one, and its settings."""
    settings = {}
    for key, text in query.items():
        if key in _SETTINGS:
            name, read = _SETTINGS[key]
            settings[name] = _value(key, text, read)
        elif key not in (*_GRAPH_KEYS, *_PANELS_OWN):
            known = listed([*_GRAPH_KEYS, *_SETTINGS])
            raise cs.CyclescopeError(f"It has no setting {quoted(key)}. There are: {known}.")
    source = Source.of_sample(query["sample"]) if "sample" in query else usual
    if "generate" in query:
        size, seed = (
            _value(key, query.get(key, default), int)
            for key, default in (("size", "10"), ("graph_seed", "1"))
        )
        source = generated(query["generate"], size, seed)
    if "directed" in query:
        source = source.with_options(directed=_value("directed", query["directed"], yes_or_no))
    return source, settings


def _value(key: str, text: str, read: Callable[[str], Any]) -> Any:
    try:
        return read(text)
    except ValueError:
        raise cs.CyclescopeError(f"{quoted(text)} will not do for its {quoted(key)}.") from None


def write_address(state: State) -> str:
    """The query that brings this view back."""
    return _query(state.instance, state.question, state.tab, state.lesson)


def _query(instance: Instance | None, question: Question, tab: str, lesson: str = "") -> str:
    if instance is None or not (source := instance.opened.source).address:
        if tab == "lesson":  # It needs no file.
            return f"?{urlencode({'tab': tab} | ({'lesson': lesson} if lesson else {}))}"
        return f"?opened={instance.opened.source.key}" if instance else ""
    graph: dict[str, Any] = dict(source.address)
    if source.options.directed is not None:
        graph["directed"] = int(source.options.directed)
    values = vars(question) | {"threshold": instance.threshold, "tab": tab, "lesson": lesson}
    values["filters"] = "\n".join(filter_settings(instance.filters).get("filter", ())) or None
    cuts = [[str(end) for end in ends] for ends in instance.cuts]
    values["cuts"] = json.dumps(cuts, ensure_ascii=False, separators=(",", ":")) if cuts else None
    values["max_length"] = values["max_length"] or _EVERY_LENGTH
    usual = {
        name: State.param[name].default
        for name in values
        if name in State.param and name != "max_length"
    }
    changed = {
        key: written(value)
        for key, (name, _) in _SETTINGS.items()
        if (value := values[name]) is not None and value != usual.get(name)
    }
    return f"?{urlencode(graph | changed)}"


def _view_at(state: State, query: Mapping[str, str]) -> View | None:
    """The view that this visitor left at this address."""
    if "opened" in query:
        return state.shelf.get(query["opened"])
    own = {key: text for key, text in query.items() if key not in _PANELS_OWN}
    for view in state.shelf:
        if own == dict(parse_qsl(_query(view.instance, view.question, view.tab)[1:])):
            return view
    return None


def open_address(state: State, query: Mapping[str, str], usual: Source | None) -> None:
    """A bad address gets a message, and the usual graph."""
    if view := _view_at(state, query):
        state.bring_back(view, whole_page=True)
        return
    usual = usual or Source.of_sample(FIRST_SAMPLE)
    try:
        source, settings = read_address(query, usual)
    except cs.CyclescopeError as error:
        state.open(usual)
        state.complain(f"This address cannot be used. {error}", "graph")
    else:
        # A link always opens the same view, however quick the machine.
        state.open(source, may_count_all=query.keys() <= {*_PANELS_OWN, "opened"}, **settings)
        if query.get("opened", source.key) != source.key:
            state.complain(_NOT_HELD, "graph")
