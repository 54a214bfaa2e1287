"""The File tab's account and controls, and the line on direction."""

import panel as pn
import pytest

from cyclescope.for_apps import File
from cyclescope_explorer.session import directions
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.spotlight import Spotlight
from cyclescope_explorer.views.parts import Table, Text
from cyclescope_explorer.views.tabs.file import FileTab
from sessions import opened, settled

SQUARE = b"source,target,amount,code\na,b,5,01\nb,c,5,2\nc,a,1,3\nc,d,5,4\na,d,5,5\n"


class Tab:
    def __init__(self):
        self.state = opened(Source.of_file(File("my file.csv", SQUARE)), tab="file")
        tab = FileTab(self.state, Spotlight(self.state))
        tab.on_open()
        self._root = pn.panel(tab)

    @property
    def text(self):
        return " ".join(text.markup for text in self._root.select(Text))

    @property
    def tables(self):
        return {t.title: t.content["rows"] for t in self._root.select(Table)}

    def choose(self, label, value):
        (select,) = (own for own in self._root.select(pn.widgets.Select) if own.label == label)
        select.value = value
        settled(self.state)


def test_types_are_chosen_column_by_column():
    tab = Tab()
    tab.choose("Type of code", "name")
    tab.choose("Type of amount", "category")
    tab.choose("Case of names", "ignored")
    assert tab.tables["First edges"][0] == ["a", "b", "5", "01"]
    assert "cyclescope count &#x27;my file.csv&#x27;" in tab.text
    assert "--type code:name" in tab.text
    assert tab.state.instance.python.endswith(
        "('my file.csv', ignore_case=True, types={'code': 'name', 'amount': 'category'})"
    )
    tab.choose("Type of code", "automatic")
    assert tab.state.instance.opened.source.options.types == (("amount", "category"),)


def test_a_doubts_type_joins_those_that_were_chosen():
    tab = Tab()
    tab.choose("Type of code", "name")
    tab.state.reread(types={"amount": "money"})
    types = settled(tab.state).instance.opened.source.given["types"]
    assert types == {"code": "name", "amount": "money"}


def test_a_failed_reading_shows_no_edges_of_the_one_before():
    tab = Tab()
    tab.state.reread(source="buyer")
    assert "buyer" in settled(tab.state).message
    assert list(tab.tables) == ["First rows of the file"]
    assert "cyclescope count" not in tab.text


@pytest.mark.parametrize(
    ("change", "line"),
    [
        (lambda state: None, "3 cycles in all; as arcs, 1."),
        (lambda state: state.param.update(max_length=3), "2 cycles to length 3; as arcs, 1."),
        (lambda state: state.param.update(avoid=("b",)), "avoiding b in all; as arcs, none."),
        (lambda state: state.cut(("a", "b")), None),
        (lambda state: state.reread(directed=False), None),
    ],
)
def test_the_line_on_direction_follows_the_question(monkeypatch, change, line):
    monkeypatch.setattr(directions, "_SECONDS_TO_COUNT", 60)
    state = opened(Source.of_file(File("g.csv", SQUARE)), max_length=4)
    change(state)
    told = settled(state).both_directions
    assert told.endswith(line) if line else told == ""
