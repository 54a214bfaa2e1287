"""The pieces that views are built from. All of them show users' text as text."""

import html
import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pandas as pd
import panel as pn
import panel_material_ui as pmui
import param
from panel.custom import JSComponent
from panel.io.state import set_curdoc

from cyclescope.errors import quoted
from cyclescope.for_apps import File, shipped_folder

from ..answers.status import Status
from ..answers.wording import legible, table_cells

ASSETS = shipped_folder(__name__, "assets")


def asset(name: str) -> str:
    return (ASSETS / name).read_text("utf-8")


STYLESHEET = asset("explorer.css")
WIDE = {"sizing_mode": "stretch_width"}
MOST_ROWS = 500
_INEXACT = ("Estimated", "Sampled")


class Markup(str):
    """Text that the project wrote itself, and that is not to be escaped."""


def escaped(text: str) -> str:
    return text if isinstance(text, Markup) else html.escape(legible(text))


def badge(text: str, is_sure: bool = False) -> Markup:
    return Markup(f'<span class="badge{"" if is_sure else " doubt"}">{escaped(text)}</span>')


def badges(status: Status, finished: str = "Exact", running: str = "Counting") -> Markup:
    """Only what is exact and current looks sure."""
    is_sure = status.is_finished and not status.is_out_of_date
    labels = status.labels(finished, running)
    return joined(*(badge(label, is_sure and label not in _INEXACT) for label in labels))


def swatch(colour: str, shape: str = "●") -> Markup:
    """The mark that stands before an entry of a key."""
    style = f"color:{colour};font-size:1.5em;line-height:0"
    return Markup(f'<span style="{style}">{shape}</span>&nbsp;')


def joined(*parts: str) -> Markup:
    return Markup("".join(map(escaped, parts)))


class Text(JSComponent):
    """Lines of text, which take no room while there are none."""

    markup = param.String()
    kind = param.String()
    role = param.String()

    _esm = asset("text.js")
    _stylesheets = [STYLESHEET]  # noqa: RUF012

    def __init__(self, *lines: str, **params: Any) -> None:
        super().__init__(margin=0, **WIDE, **params)
        self.show(*lines)

    def show(self, *lines: str) -> None:
        self.markup = "".join(f"<p>{escaped(line)}</p>" for line in lines if line)


class Table(JSComponent):
    """Every cell is text, so that no digit is lost. Rows can be chosen by mouse or keyboard."""

    content = param.Dict(default={"titles": [], "words": [], "rows": []})
    selected = param.Integer(default=-1)
    clickable = param.Boolean(default=False)
    tallest = param.Integer(default=260)
    order = param.List(doc="The column that it is sorted by, and whether downwards.")
    title = param.String()

    _esm = asset("table.js")
    _stylesheets = [STYLESHEET]  # noqa: RUF012

    def __init__(
        self,
        title: str,
        on_click: Callable[[int], None] | None = None,
        on_sort: Callable[[int], None] | None = None,
        **params: Any,
    ) -> None:
        super().__init__(
            title=title, clickable=on_click is not None, margin=(3, 4), **WIDE, **params
        )
        self._on_click, self.css_classes = on_click, ["tabular"]
        self._on_sort = on_sort

    def show(self, frame: pd.DataFrame, is_exact: bool = True, most: int = MOST_ROWS) -> None:
        frame = frame.head(most)
        words = [
            len(frame) > 0 and isinstance(frame.iat[0, i], str | tuple)
            for i in range(frame.shape[1])
        ]
        titles = [str(title).replace("_", " ") for title in frame.columns]
        self.show_cells(titles, table_cells(frame, is_exact), words)

    def show_cells(
        self, titles: Sequence[str], rows: Iterable[Sequence[str]], words: Sequence[bool]
    ) -> None:
        self.content = {
            "titles": list(titles),
            "rows": [list(row) for row in rows],
            "words": list(words),
        }

    def _handle_msg(self, message: Any) -> None:
        if self._on_click and message.get("row") in range(len(self.content["rows"])):
            self._on_click(int(message["row"]))
        elif self._on_sort and message.get("column") in range(len(self.content["titles"])):
            self._on_sort(int(message["column"]))


class Saver(JSComponent):
    """Has the browser save a file. Panel's own download button ignores a file that it has had."""

    label = param.String(doc="Of its button. Without one, it shows nothing.")
    disabled = param.Boolean(default=False)

    _esm = asset("saver.js")
    _stylesheets = [STYLESHEET]  # noqa: RUF012

    def __init__(self, on_press: Callable[[], None] | None = None, **params: Any) -> None:
        size = {"margin": 2} if on_press else {"margin": 0, "width": 0, "height": 0}
        super().__init__(**(size | params))
        self._on_press = on_press

    def save(self, name: str, text: str | bytes) -> None:
        content = text.encode("utf-8", "replace") if isinstance(text, str) else text
        # An empty buffer would not arrive.
        self._send_msg({"name": name, "content": content or ""})

    def _handle_msg(self, _: Any) -> None:
        if self._on_press and not self.disabled:
            self._on_press()


class Upload(JSComponent):
    """Panel's own inputs leave the size limit to the browser. This one keeps it on the server."""

    text = param.String()

    _esm = asset("upload.js")
    _stylesheets = [STYLESHEET]  # noqa: RUF012

    def __init__(
        self,
        text: str,
        most_bytes: int,
        on_file: Callable[[File], None],
        on_error: Callable[[str], None],
    ) -> None:
        super().__init__(text=text, margin=4, **WIDE)
        self._most_bytes, self._on_file, self._on_error = most_bytes, on_file, on_error
        self._received = io.BytesIO()

    def _handle_msg(self, message: Any) -> None:
        name, fault = str(message["name"]), ""
        if not message.get("offset"):
            self._received = io.BytesIO()
        if message.get("unreadable") or message["offset"] != self._received.tell():
            fault = "did not arrive whole. Try again"
        elif max(message["size"], message["offset"] + len(message["data"])) > self._most_bytes:
            fault = f"is larger than this server's limit of {self._most_bytes >> 20:,} MB"
        elif (
            self._received.write(bytes(message["data"])) and self._received.tell() < message["size"]
        ):
            self._send_msg({"next": self._received.tell()})
            return
        data, self._received = self._received.getvalue(), io.BytesIO()
        self._send_msg({"next": 0})
        if fault:
            self._on_error(f"{quoted(name)} {fault}.")
        else:
            self._on_file(File(name, data))


def button(
    label: str, action: Callable[[], object], variant: str = "outlined", **params: Any
) -> Any:
    params = {"size": "small", "margin": 4} | params
    return pmui.Button(label=label, variant=variant, on_click=lambda _: action(), **params)


def download(
    label: str, filename: str | Callable[[], str], make: Callable[[], str | bytes]
) -> Saver:
    """A button that makes its file anew at each press, and its name too if that is a function."""

    def save() -> None:
        saver.save(filename() if callable(filename) else filename, make())

    saver = Saver(save, label=label)
    return saver


def _filled(layout: Any, parts: Sequence[Any]) -> Any:
    """Hidden widgets join their layout when one first shows: each one slows the first page."""
    views = [pn.panel(part) for part in parts]
    hidden = [v for v in views if isinstance(v, pn.widgets.WidgetBase) and not v.visible]

    def fill(_: object) -> None:
        if len(layout) < len(views):
            layout.objects = views

    for view in hidden:
        view.param.watch(fill, "visible")
    layout.objects = [view for view in views if view not in hidden]
    return layout


def column(*parts: Any, **params: Any) -> Any:
    return _filled(pn.Column(**({"margin": 0, **WIDE} | params)), parts)


def row(*parts: Any, **params: Any) -> Any:
    return _filled(pn.Row(**({"margin": 0, **WIDE} | params)), parts)


class Wrapping(pn.FlexBox):
    """Prepares late children as a Column does. In a notebook they would ask a CDN for styles."""

    def _update_model(self, events: Any, msg: Any, root: Any, *rest: Any) -> None:
        super()._update_model(events, msg, root, *rest)
        if "objects" in events and (view := pn.state._views.get(root.ref["id"])):
            view[0]._preprocess(root, self)


def wrapping(*parts: Any, **params: Any) -> Any:
    return _filled(Wrapping(**({"margin": 0, "align_items": "center", **WIDE} | params)), parts)


def follow(owner: Any, names: Iterable[str], update: Callable[[], None]) -> None:
    """Call `update` now, and whenever one of these parameters changes."""
    owner.param.watch(lambda *_: update(), list(names))
    update()


def bind(
    widget: Any,
    owner: Any,
    name: str,
    blank: Any = None,
    write: Callable[[Any], None] | None = None,
) -> Any:
    """Keep a widget's value and a parameter equal. The widget shows None as `blank`."""

    def to_owner(event: Any) -> None:
        # A widget passes through None by itself whenever its value is not among its options.
        if event.new is None:
            return
        value = None if event.new == blank else event.new
        if value != getattr(owner, name):
            write(value) if write else setattr(owner, name, value)

    def to_widget() -> None:
        value = getattr(owner, name)
        widget.value = blank if value is None else value

    follow(owner, [name], to_widget)
    widget.param.watch(to_owner, "value")
    return widget


def every(milliseconds: int, action: Callable[[], None]) -> Callable[[], None]:
    """Call `action` again and again on the page's own thread. Gives a function that stops it."""
    document = pn.state.curdoc
    if document is None or document.session_context is None:
        stop: Callable[[], None] = pn.state.add_periodic_callback(action, milliseconds).stop
        return stop

    def act() -> None:
        with set_curdoc(document):
            action()

    # Panel's own timer marks the page as busy, and the whole page then redraws at every tick.
    timer = document.add_periodic_callback(act, milliseconds)
    return lambda: document.remove_periodic_callback(timer)
