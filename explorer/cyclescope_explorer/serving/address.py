"""The page's address holds the sample or generator and the settings. It never names a file.

For a file it holds a checksum, which finds it only among the graphs that this visitor has opened.
The settings of a file, and those that are too long for an address, stay on the visitor's shelf, and
the address holds their digest.
"""

import hashlib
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
from ..session.generators import generated
from ..session.shelf import View
from ..session.sources import FIRST_SAMPLE, Source
from ..session.state import State
from ..views.tabs import TABS
from ..views.tabs.lesson import Sketch

_GRAPH_KEYS = ("sample", "generate", "size", "graph_seed", "directed", "opened", "view")
_PANELS_OWN = ("theme", "bokeh-session-id")
_LONGEST_LINKED = 10_000
_LONGEST_QUERY = 4_000  # Proxies refuse 8 kB, and Bokeh repeats the query in a header.
_EVERY_LENGTH = "all"
_NOT_HELD = (
    "This address is of a file, which only the browser that opened it can see, and only until "
    "Close is pressed, the server stops or the page has been shut for an hour. Open the file again."
)
_SETTINGS_NOT_HELD = (
    "This is the address's graph, but not its question. A file's settings, and those too long for "
    "a link, are held only for the browser that made them, and only for a while."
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


def _cut_sizes(text: str) -> tuple[int, ...]:
    return tuple(map(within(1, _LONGEST_LINKED), text.split(":")))


# By key in the address: the state's parameter, and how to read it.
_SETTINGS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "mode": ("mode", one_of(*State.param.mode.objects)),
    "length": ("max_length", _length),
    "method": ("method", one_of(*State.param.method.objects)),
    **{FIELDS[name].link or name: (name, reader(FIELDS[name])) for name in PAGE_FIELDS},
    "threshold": ("threshold", _finite),
    "filter": ("filters", lambda text: read_filters(text.split("\n"))),
    "cut": ("cuts", _cuts),
    "cut_sizes": ("cut_sizes", _cut_sizes),
    "lesson": ("lesson", lambda text: Sketch.of_link(text).link),
    "lesson_step": ("lesson_step", str),
    "sort": ("sort", str),
    "layout": ("layout", str),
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
    if sum(settings.get("cut_sizes", ())) > len(settings.get("cuts", ())):
        raise cs.CyclescopeError("Its 'cut_sizes' add up to more edges than its 'cut' has.")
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
    """The query that brings this view back. The shelf remembers what it stands for."""
    if (view := state.view) is None:
        return ""
    address = _address(view)
    state.shelf.mark(address, view.bookmark)
    return f"?{address}"


def _address(view: View) -> str:
    source, settings = view.source, _linked_settings(view)
    graph = dict(source.address) or {"opened": source.key}
    if source.address and source.options.directed is not None:
        graph["directed"] = str(int(source.options.directed))
    query = urlencode(graph | settings)
    if source.address and len(query) <= _LONGEST_QUERY:
        return query
    if view.page["tab"] == "lesson":  # It needs no file, and no question.
        return urlencode({"tab": "lesson"} | {k: v for k, v in view.page.items() if v})
    digest = hashlib.blake2s(ascii((query, source.reading_key)).encode(), digest_size=6)
    return urlencode(graph | {"view": digest.hexdigest()})


def _linked_settings(view: View) -> dict[str, Any]:
    """By key, those that are not as usual."""
    instance = view.instance
    values = view.settings | view.page | vars(view.question) | {"threshold": instance.threshold}
    values["filters"] = "\n".join(filter_settings(instance.filters).get("filter", ())) or None
    cuts = [[str(end) for end in ends] for ends in instance.cuts]
    values["cuts"] = json.dumps(cuts, ensure_ascii=False, separators=(",", ":")) if cuts else None
    values["cut_sizes"] = instance.cut_sizes if max(instance.cut_sizes, default=1) > 1 else None
    values["max_length"] = values["max_length"] or _EVERY_LENGTH
    usual = {
        name: State.param[name].default
        for name in values
        if name in State.param and name != "max_length"
    }
    return {
        key: written(value)
        for key, (name, _) in _SETTINGS.items()
        if (value := values[name]) is not None and value != usual.get(name)
    }


def open_address(state: State, query: Mapping[str, str], usual: Source | None) -> None:
    """For a new page, and for Back and Forward. A bad address gets a message."""
    own = {key: text for key, text in query.items() if key not in _PANELS_OWN}
    views = state.shelf.of_every_page if state.instance is None else ()
    if view := next((v for v in views if own == dict(parse_qsl(_address(v)))), None):
        state.bring_back(view, whole_page=True)
    elif bookmark := state.shelf.marked(urlencode(own)):
        state.go_to(bookmark)
    elif view := state.held(own.get("opened", "" if own or not usual else usual.key)):
        state.bring_back(view, whole_page=True)
        if "view" in own:
            state.complain(_SETTINGS_NOT_HELD, "graph")
    elif "opened" in own and state.instance is not None:
        state.complain(_NOT_HELD, "graph")
    else:
        _open_anew(state, own, usual)


def _open_anew(state: State, query: Mapping[str, str], usual: Source | None) -> None:
    usual = usual or Source.of_sample(FIRST_SAMPLE)
    try:
        source, settings = read_address(query, usual)
    except cs.CyclescopeError as error:
        state.open(usual)
        state.complain(f"This address cannot be used. {error}", "graph")
    else:
        is_new = state.instance is None
        page = {} if is_new else {"tab": State.param.tab.default, "lesson": "", "lesson_step": ""}
        # A link always opens the same view, however quick the machine.
        state.open(source, may_count_all=query.keys() <= {"opened", "view"}, **page | settings)
        if query.get("opened", source.key) != source.key:
            state.complain(_NOT_HELD, "graph")
        elif "view" in query:
            state.complain(_SETTINGS_NOT_HELD, "graph")
