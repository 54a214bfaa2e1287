"""The File tab's account and controls, and the line on direction."""

import panel as pn
import pytest

from cyclescope.for_apps import File
from cyclescope_explorer.session import directions
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.spotlight import Spotlight
from cyclescope_explorer.views.fields import NumberEntry
from cyclescope_explorer.views.notices import NoticeList
from cyclescope_explorer.views.parts import Table, Text
from cyclescope_explorer.views.tabs.file import FileTab
from onlooker import Onlooker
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


def choose(page, label, value):
    select = next(own for own in page.shown(pn.widgets.Select) if own.label == label)
    select.value = value
    settled(page.state)


def test_an_option_keeps_the_question():
    page = Onlooker(Source.of_file(File("g.csv", SQUARE)), tab="file", avoid=("b",), max_length=3)
    question = page.state.question
    choose(page, "Case of names", "ignored")
    choose(page, "Type of code", "name")
    assert page.state.settled_count.question == question


def test_a_failed_file_is_mended_only_on_purpose():
    page = Onlooker(Source.of_file(File("good.csv", SQUARE)))
    state = opened(Source.of_file(File("bad.txt", SQUARE)).with_options(source="buyer"), page.state)
    assert "'bad.txt' could not be read. The options below are for mending" in page.text
    assert "still shows 'good.csv'" in page.text
    state.tab = "counts"
    state.tab = "file"
    assert "cyclescope count good.csv" in page.text
    page.press("Mend it")
    assert "cyclescope count good.csv" not in page.text
    page.press("Back to that graph")
    choose(page, "Case of names", "ignored")
    assert state.instance.python.endswith("('good.csv', ignore_case=True)")
    assert "bad.txt" not in page.text

    opened(Source.of_file(File("bad.csv", SQUARE)).with_options(source="buyer"), state)
    choose(page, "Source column", "automatic")
    assert (state.instance.title, state.failed) == ("bad.csv", None)


def test_a_refused_vertex_table_is_forgotten_and_a_good_one_can_be_removed():
    page = Onlooker(Source.of_file(File("g.csv", SQUARE)), tab="file", max_length=3)
    state = page.state
    state.set_vertex_table(File("empty.csv", b""))
    assert "empty.csv" in settled(state).message
    choose(page, "Case of names", "ignored")
    assert (state.message, state.instance.opened.source.options.ignore_case) == ("", True)
    state.set_vertex_table(File("teams.csv", b"id,team\na,x\nb,x\nc,y\nd,y\n"))
    assert settled(state).label == "team"
    page.press("Remove")
    assert (settled(state).label, state.instance.graph.vertex_attributes) == (None, {})


def test_a_refused_size_quotes_its_generators_range():
    page = Onlooker(Source.of_sample("petersen"), tab="file")
    for kind, allowed in (("complete", "1 to 200"), ("ring", "3 to 10,000")):
        choose(page, "Generator", kind)
        (size,) = (box for box in page.shown(NumberEntry) if box.label == "Size")
        size.is_invalid = True
        page.press("Generate")
        assert f"from {allowed}." in page.state.message


@pytest.mark.parametrize(
    ("change", "line"),
    [
        (lambda state: None, "3 cycles in all; as arcs, 1."),
        (lambda state: state.param.update(max_length=3), "2 cycles to length 3; as arcs, 1."),
        (lambda state: state.param.update(avoid=("b",)), "in all that avoids b; as arcs, none."),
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


@pytest.mark.parametrize(("titles", "n_buttons"), [("source,target", 1), ("payer,payee", 0)])
def test_the_line_on_direction_repeats_no_button_of_a_doubt(monkeypatch, titles, n_buttons):
    monkeypatch.setattr(directions, "_SECONDS_TO_COUNT", 60)
    page = Onlooker(Source.of_file(File("g.csv", f"{titles}\na,b\nb,c\na,c\n".encode())))
    settled(page.state)
    items = [item for notices in page.shown(NoticeList) for item in notices.items]
    (line,) = [item for item in items if "as arcs, none" in item["markup"]]
    assert len(line["buttons"]) == n_buttons
    assert sum(label.startswith("Read as") for item in items for label in item["buttons"]) == 1
