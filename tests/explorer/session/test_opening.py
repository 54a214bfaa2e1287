"""Nothing that a visitor did is dropped in silence when graphs are opened, reread or closed."""

import pytest

from cyclescope.for_apps import EdgeFilter, File, Findings
from cyclescope_explorer.session.shelf import MOST_GRAPHS
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT
from sessions import opened, settled

# With the month first, only a-b-c is in time order. With the day first, only a-d-e is.
PAYMENTS = File(
    "payments.csv",
    b"source,target,amount,date\n"
    b"a,b,50,01/03/2024\nb,c,50,02/02/2024\nc,a,50,03/01/2024\n"
    b"a,d,50,03/01/2024\nd,e,50,02/02/2024\ne,a,50,01/03/2024\n"
    b"a,f,5,01/01/2024\nf,g,5,02/02/2024\ng,a,5,03/03/2024\n",
)
LARGE = (EdgeFilter("amount", least=10),)


def payments(**settings):
    source = Source.of_file(PAYMENTS).with_options(directed=True, day_first=False)
    return opened(source, max_length=3, filters=LARGE, time="date", window="90d", **settings)


def reread(state, **options):
    state.reread(**options)
    return settled(state)


def total(state):
    return sum(state.settled_count.result.values())


def test_the_question_outlives_a_reading():
    state = payments(avoid=("b",), cuts=(("f", "g"),), sort="length", layout="layers")
    question = state.question
    assert total(state) == 0
    assert total(reread(state, day_first=True)) == 1
    assert (state.question, state.sort, state.layout) == (question, "length", "layers")
    assert (state.instance.filters, state.instance.cuts) == (LARGE, (("f", "g"),))
    assert state.message == ""


def test_a_threshold_and_a_change_during_the_reading_stay():
    state = opened(Source.of_text("a b 5\nb c 5\nc a 5\nc d 1\nd a 1"), threshold=5, max_length=3)
    state.reread(ignore_case=True)
    state.reread(directed=True)
    state.max_length = 4
    assert (total(settled(state)), state.instance.threshold, state.max_length) == (1, 5, 4)
    assert state.instance.opened.source.given == {"ignore_case": True, "directed": True}


def test_a_question_that_a_reading_cannot_answer_gets_no_answer():
    state = payments()
    question = state.question
    reread(state, types={"date": "name"})
    assert "cannot answer the question. Column 'date' holds no times" in state.message
    assert (state.question, state.answers.get(COUNT)) == (question, None)
    assert (total(reread(state, types={"date": None})), state.message) == (1, "")
    reread(state, types={"date": "name"}).remove_condition("time")
    assert (total(settled(state)), state.message) == (2, "")


def test_a_filter_that_does_not_fit_is_told_of_and_comes_back():
    state = reread(payments(), source="amount", target="target")
    assert "The filter “'amount' is at least 10” is off" in state.message
    reread(state, source=None, target=None)
    assert (state.instance.filters, total(state), state.message) == (LARGE, 1, "")


@pytest.mark.filterwarnings("ignore:The graph has no vertex")
def test_a_name_that_a_reading_loses_is_told_of():
    source = Source.of_text("Ann b\nb c\nc ANN\nAnn c")
    state = reread(opened(source, avoid=("ANN",), cuts=(("c", "ANN"),)), ignore_case=True)
    assert "The conditions name 'ANN'" in state.message
    assert "lacks 1 edge of the cut" in state.message


def test_cuts_outlive_a_change_of_direction():
    state = opened(Source.of_text("b a\na b\nc b\nc a\nc d\nd a"), max_length=4)
    state.cut(("b", "c"))
    state.cut(("a", "b"))
    reread(state, directed=True)
    assert set(state.instance.cuts) == {("c", "b"), ("a", "b"), ("b", "a")}
    state.undo_cut()
    assert state.instance.cuts == (("c", "b"),)

    state.cut(("b", "a"))
    assert reread(state, directed=False).instance.graph.n_edges == 3
    assert reread(state, directed=True).instance.cuts == (("c", "b"), ("b", "a"))
    assert state.message == ""


def test_the_same_file_comes_back_with_its_mended_reading():
    state = reread(payments(), day_first=True)
    before = (state.instance, state.question)
    opened(Source.of_file(PAYMENTS), opened(Source.of_sample("petersen"), state))
    assert (state.instance, state.question) == before
    opened(Source.of_file(PAYMENTS), state, max_length=2)
    assert state.instance.opened.source.given == {"directed": True, "day_first": True}


def test_edits_of_typed_edges_are_one_graph():
    state = payments()
    state.type_edges("a-b\nb-c\nc-a")
    reread(settled(state), directed=True).max_length = 3
    for n in range(MOST_GRAPHS):
        state.type_edges(f"a-b\nb-c\nc-a\nc-v{n}")
        settled(state)
    assert list(state.shelf.titles.values()) == ["payments.csv", "Typed edges"]
    assert (state.instance.graph.directed, state.max_length, total(state)) == (True, 3, 1)


def test_arrows_that_are_edited_into_dashes_lose_their_direction():
    state = opened(Source.of_text("a->b"))
    state.type_edges("a-b")
    assert not settled(state).instance.graph.directed


def test_files_of_one_name_keep_their_titles():
    sources = [Source.of_file(File("g.txt", f"a b\nb v{n}".encode())) for n in range(4)]
    state = None
    for source in sources:
        state = opened(source, state)
    titles = [state.shelf.titles[source.key] for source in sources]
    assert titles == ["g.txt", "g.txt (2)", "g.txt (3)", "g.txt (4)"]


def test_closing_a_graph_brings_back_the_one_before_and_then_a_sample():
    state = payments()
    question = state.question
    opened(Source.of_text("a b"), state).close()
    assert (list(settled(state).shelf.titles.values()), state.question) == (
        ["payments.csv"],
        question,
    )
    state.close()
    assert [view.source.name for view in settled(state).shelf] == ["Les Misérables"]
    assert state.instance.title == "Les Misérables"
    state.undo_close()
    assert (state.instance.opened.source.name, state.question) == ("payments.csv", question)
    assert state.settled_count is not None
    state.undo_close()
    assert state.instance.opened.graph.n_edges == 1 and len(state.shelf.titles) == 3
    state.close()
    assert not opened(Source.of_text("c d"), state).closed


@pytest.mark.parametrize(
    ("source", "rings"),
    [
        (Source.of_sample("caffeine"), {5: 1, 6: 1}),
        (Source.of_sample("c60"), {5: 12, 6: 20}),
        (Source.of_file(File("naphthalene.smi", b"c1ccc2ccccc2c1\n")), {6: 2}),
    ],
)
def test_a_molecule_opens_on_its_rings(source, rings):
    if source.file:
        pytest.importorskip("rdkit")
    state = opened(source)
    assert {length: n for length, n in state.settled_count.result.items() if n} == rings
    assert not opened(Source.of_sample("petersen"), state).rings


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a-b", "a ~ b"),
        ("1-2\n2-3", "1 ~ 2; 2 ~ 3"),
        ("a - b\nb - c", "a ~ b; b ~ c"),
        ("a-b, b-c", "a ~ b; b ~ c"),
        ("a-b b-c c-a", "a ~ b; a ~ c; b ~ c"),
        ("a-b-c", "a ~ b; b ~ c"),
        ("a->b", "a > b"),
        ("a->b, b->c c<-d", "a > b; b > c; d > c"),
        ("a->b\nb-c", "a > b; b > c; c > b"),
        ("a -> b, c\nc -> a", "a > b; a > c; c > a"),
        ("1 -> 2, 3\n3 -> 1", "1 > 2; 1 > 3; 3 > 1"),
        ("a->b 3\nb->a -2", "a > b 3; b > a -2"),
        ("a-b,-3\nb-c", "a ~ b -3; b ~ c 1"),
        ("-1 -2\n-2 3", "-1 ~ -2; -2 ~ 3"),
        ("-1->-2", "-1 > -2"),
        ("Jean-Luc Mary-Ann", "Jean-Luc ~ Mary-Ann"),
        ("Jean-Luc - Bob", "Jean-Luc ~ Bob"),
        ("0-1,1-1\n1-1,1-2", "0-1 ~ 1-1; 1-1 ~ 1-2"),
        ("New York - Rome\nRome - Oslo", "New York ~ Rome; Rome ~ Oslo"),
        ("Room 1 -> Room 2", "Room 1 > Room 2"),
    ],
)
def test_edges_are_read_as_people_type_them(text, edges):
    graph = Source.of_text(text).read(Findings())
    mark, found = "~>"[graph.directed], graph.to_networkx().edges(data="weight", default="")
    assert "; ".join(sorted(f"{u} {mark} {v} {w}".strip() for u, v, w in found)) == edges
