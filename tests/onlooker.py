"""Reads the app's views and presses their buttons, without a browser."""

import html
import re
from unittest.mock import patch
from urllib.parse import parse_qsl

import panel as pn
import panel_material_ui as pmui

from cyclescope_explorer.serving.address import open_address, write_address
from cyclescope_explorer.views.notices import NoticeList
from cyclescope_explorer.views.parts import Saver, Table, Text
from cyclescope_explorer.views.shell import Session
from cyclescope_explorer.views.tabs import TABS
from cyclescope_explorer.views.workspace import Workspace
from sessions import opened, settled


class Onlooker:
    def __init__(self, source=None, /, resources=None, session=None, **settings):
        self.session = session or Session(resources)
        self.state = self.session.state
        if source is not None:
            opened(source, self.state, **settings)
        self._workspace = Workspace(self.state, self.session.spotlight, TABS)
        self._roots = [pn.panel(self._workspace), self.session.controls]

    def reloaded(self):
        """The old page is closed, and a new one opens at its address."""
        session, address = Session(self.state.resources), write_address(self.state)
        self.state.jobs.drop_all()
        session.state.shelf = self.state.shelf
        open_address(session.state, dict(parse_qsl(address[1:])), None)
        settled(session.state)
        return Onlooker(session=session)

    @property
    def tab(self):
        return self._workspace._tabs[self.state.tab][0]

    def shown(self, kind):
        return [view for root in self._roots for view in _visible(root) if isinstance(view, kind)]

    @property
    def text(self):
        markup = [text.markup for text in self.shown(Text)]
        markup += [item["markup"] for notices in self.shown(NoticeList) for item in notices.items]
        cells = [
            cell for table in self.shown(Table) for row in table.content["rows"] for cell in row
        ]
        return "\n".join([html.unescape(re.sub("<.*?>", "", "\n".join(markup))), *cells])

    def rows(self, title):
        (content,) = (table.content for table in self.shown(Table) if table.title == title)
        return [dict(zip(content["titles"], row, strict=True)) for row in content["rows"]]

    def press(self, label):
        for notices in self.shown(NoticeList):
            for item in notices.items:
                if label in item["buttons"]:
                    return notices._handle_msg({"markup": item["markup"], "label": label})
        (button,) = (own for own in self.shown(pmui.Button | Saver) if own.label == label)
        if isinstance(button, Saver):
            return button._handle_msg({})
        return button.param.update(clicks=button.clicks + 1)

    def download(self, label):
        with patch.object(Saver, "save") as save:
            self.press(label)
        content = save.call_args.args[1]
        return content.decode() if isinstance(content, bytes) else content.removeprefix("\ufeff")

    @property
    def python(self):
        self.press("Show as Python")
        markup = next(text.markup for text in self.shown(Text) if text.kind == "code")
        self.press("Show as Python")
        return html.unescape(markup.replace("<p>", "").replace("</p>", "\n"))

    def run_python(self, **names):
        exec(self.python, names)
        return names


def _visible(view):
    if view.visible:
        yield view
        for part in getattr(view, "objects", ()):
            yield from _visible(part)
