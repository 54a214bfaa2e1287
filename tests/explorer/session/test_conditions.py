"""Each condition, entered in the page's list, against brute force, and through link and Python."""

import csv
import io
import json
import random
from collections import Counter
from html import unescape
from urllib.parse import parse_qsl

import networkx as nx
import pytest

import conditions as brute
import cyclescope as cs
from cyclescope import CyclescopeError
from cyclescope.for_apps import Controls
from cyclescope_explorer.answers.conditions import LISTED
from cyclescope_explorer.answers.cuts import least_cut
from cyclescope_explorer.answers.examples import Examples
from cyclescope_explorer.answers.exports import as_csv, question_settings
from cyclescope_explorer.answers.fields import PAGE_CONDITIONS
from cyclescope_explorer.answers.modes import MODES
from cyclescope_explorer.answers.sorting import python_call
from cyclescope_explorer.answers.wording import result_table
from cyclescope_explorer.serving.address import open_address, write_address
from cyclescope_explorer.session.scripts import script
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import State
from cyclescope_explorer.views.answers import about, headline, sentence
from cyclescope_explorer.views.conditions import ConditionList
from cyclescope_explorer.views.selection import Selection
from onlooker import Onlooker
from sessions import counted, opened, settled

pytestmark = pytest.mark.filterwarnings("ignore:The graph has no")


def ledger(directed=True):
    chance, graph = random.Random(3), nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from((v, {"label": "CN"[v % 2]}) for v in range(6))
    for number in range(28 if directed else 16):
        graph.add_edge(
            *chance.sample(range(6), 2),
            t=chance.randrange(8),
            amount=chance.choice([80, 90, 100, 100]),
            km=chance.choice([0.1, 0.2, 0.3, 1.5]),
            rate=chance.choice([0.5, 0.8, 1.25, 2]),
            s=chance.choice([1, 1, -1]),
            id=number,
        )
    return graph


class Hands:
    """Sends what the list's buttons send."""

    def __init__(self, source, **settings):
        source = source if isinstance(source, Source) else Source.of_object(source)
        self.state = opened(source, **({"max_length": 6} | settings))
        self.list = ConditionList(self.state)

    def do(self, action, name, **typed):
        form, typed = self.form, {label.replace("_", " "): text for label, text in typed.items()}
        boxes = {box["label"]: box["value"] for box in form["boxes"]} if form else {}
        assert typed.keys() <= boxes.keys()
        self.list._handle_msg(
            {"action": action, "name": name, "texts": [*(boxes | typed).values()]}
        )
        return self

    def add(self, name, **typed):
        assert name in self.menu
        self.do("add", name)
        return self.do("apply", name, **typed) if self.form else self

    form = property(lambda self: self.list.content["form"])
    menu = property(lambda self: [name for name, _ in self.list.content["menu"]])
    rows = property(lambda self: {row["name"]: row for row in self.list.content["rows"]})


def expected(graph, paths=False, **where):
    where, candidates = cs.Where(**where), brute.routes(graph, paths)
    return brute.counted(where, brute.found(graph, where, candidates, not graph.is_directed()))


def by_length(found):
    return dict(Counter(len(own.route) - 1 for own in found))


def nonzero(counts):
    return {length: count for length, count in counts.items() if count}


def python_result(answer, graph):
    names = {"your_graph": graph}
    exec(script(answer), names)
    return names["result"]


U, V = next(iter(ledger().edges()))
TIME = {"time": {"Column": "t"}}
# What is typed, what that means, and what the sentence says.
CASES = [
    ({"all_of": {"Vertices": "1, 2"}}, {"all_of": [1, 2]}, "cycles through 1 and 2 in all"),
    ({"any_of": {"Vertices": "1\n2\nx"}}, {"any_of": [1, 2]}, "that pass through 1, 2 or x."),
    ({"avoid": {"Vertices": "3"}}, {"avoid": [3]}, "cycles in all that avoid 3."),
    ({"edges": {"Edges": f"{U}->{V}"}}, {"edges": [(U, V)]}, f"that run along {U} → {V}."),
    ({"avoid_edges": {"Edges": f"{U}\t{V}"}}, {"avoid_edges": [(U, V)]}, f"avoid {U} → {V}."),
    ({"chordless": {}}, {"chordless": True}, " chordless cycles"),
    ({"rings": {}}, {"rings": True}, " rings in all"),
    ({"negative": {}}, {"sign": ("s", -1)}, " negative cycles"),
    ({"positive": {}}, {"sign": ("s", 1)}, " positive cycles"),
    (TIME, {"time": "t"}, "Each choice of records counts as one."),
    ({"time": {"Window": "4", "Longest_wait": "2", "Order": "Later or equal"}},
     {"time": "t", "window": 4, "gap": 2, "ties": True},
     "that may have equal times, lie within 4 and wait at most 2 between records."),
    ({"time": {"Window": "3", "Order": "Any order"}}, {"time": "t", "window": 3, "ordered": False},
     " cycles in all that lie within 3."),
    (TIME | {"step": {"Column": "amount", "At_least": "90%", "At_most": "1"}},
     {"time": "t", "step": ("amount", 0.9, 1)},
     "that keep each amount between 90% and 100% of the one before."),
    ({"spread": {"Column": "amount", "At_most": "1,1"}}, {"spread": ("amount", 1.1)},
     "that keep the largest amount at most 1.1 times the smallest."),
    ({"total": {"Column": "km", "At_most": "0.6"}}, {"total": ("km", None, 0.6)},
     "that keep the total of km at 0.6 or less."),
    ({"product": {"Column": "rate", "At_least": "1"}, "distinct": {}},
     {"product": ("rate", 1, None), "distinct": True}, "the product of rate at 1 or more."),
]  # fmt: skip


def test_the_cases_and_the_list_cover_every_condition():
    assert {name for typed, *_ in CASES for name in typed} == set(LISTED)
    assert {name for _, where, _ in CASES for name in where} == set(cs.Where.__dataclass_fields__)
    assert {f for name, own in LISTED.items() for f in (name, *own.details)} == {*PAGE_CONDITIONS}


@pytest.mark.parametrize(("typed", "where", "words"), CASES, ids=[" ".join(c[1]) for c in CASES])
def test_a_condition_from_its_form_to_its_removal(typed, where, words):
    graph = ledger(directed="rings" not in typed)
    hands = Hands(graph)
    state, plain = hands.state, hands.state.question
    for name, texts in typed.items():
        hands.add(name, **texts)
    answer, wanted = counted(state), by_length(expected(graph, **where))
    assert nonzero(answer.result) == wanted != by_length(expected(graph))
    assert wanted and words in sentence(answer)
    assert list(hands.rows) == list(typed)
    assert all(row["text"] in about(answer) for row in hands.rows.values())
    assert python_result(answer, graph) == answer.result

    for name, row in hands.rows.items():  # A form gives back what it shows.
        if row["has_form"]:
            hands.do("edit", name).do("apply", name)
    assert (state.question, hands.form) == (answer.question, None)
    for name in typed:
        hands.do("remove", name)
    assert (state.question, hands.rows, state.faults) == (plain, {}, {})


def test_every_field_goes_through_a_link():
    names = ("Oak Print", 'a "b", c', " padded", "ü&=\n")
    settings = {
        "all_of": names[:1], "any_of": names, "avoid": names[1:], "chordless": True,
        "edges": (("Oak Print", "Birch Print"),), "avoid_edges": (names[:2], names[2:]),
        "negative": True, "positive": True, "signs_in": "amount", "rings": True, "time": "date",
        "window": "1 week", "gap": "2d", "ties": True, "any_order": True, "distinct": True,
        "step": ("amount", 0.9, None), "spread": ("amount", 1.1), "total": ("amount", -3, 1e20),
        "product": ("a:b", None, 2),
    }  # fmt: skip
    assert settings.keys() == set(PAGE_CONDITIONS)
    state, other = opened(Source.of_sample("payments"), max_length=2, **settings), State()
    open_address(other, dict(parse_qsl(write_address(state)[1:])), None)
    assert settled(other).question.given(PAGE_CONDITIONS) == settings


@pytest.mark.parametrize("mode", [name for name in MODES if name != "chance"])
def test_no_mode_ignores_a_condition(mode):
    graph, paths = ledger(), MODES[mode].paths
    where = {"avoid": [3], "time": "t", "window": 6, "sign": ("s", -1)}
    hands = Hands(graph, max_length=3).add("avoid", Vertices="3").add("negative")
    state = hands.add("time", Window="6").state
    state.param.update(through="1")
    state.choose_mode(mode)
    found = [own for own in expected(graph, paths, **where) if len(own.route) <= 4]
    answer = counted(state)
    result, wanted = answer.result, len(found)
    if mode == "through":
        total, wanted = sum(result.values()), sum(1 in own.route for own in found)
    elif MODES[mode].is_ranking:
        total, wanted = result.to_numpy().sum(), sum(len(own.route) - 1 for own in found)
    elif mode == "path-matrix":
        total, wanted = result.to_numpy().sum(), by_length(found)[3]
    elif mode == "estimate":
        total = pytest.approx(sum(own.value for own in result.values()), rel=0.1)
    else:
        total = sum((result.negative if mode == "signs" else result).values())
    assert (answer.question.mode, total) == (mode, wanted) and wanted
    assert "avoiding 3, negative by s, in order of t, within 6" in about(answer)
    assert "negative time-ordered" in sentence(answer)
    again = python_result(answer, graph)
    assert result_table(again).iloc[:, :2].equals(result_table(result).iloc[:, :2])


def test_chance_takes_what_it_can_and_refuses_the_rest():
    graph = ledger()
    hands = Hands(graph, max_length=3, samples=5).add("avoid", Vertices="3").add("time")
    state, earlier = hands.state, counted(hands.state)
    state.choose_mode("chance")
    assert hands.rows["time"]["fault"] == "Rewired graphs have no times."
    assert counted(state) is earlier and "Rewired graphs have no times" in state.message
    assert not {"time", "total", "negative"} & {*hands.do("remove", "time").menu}
    wanted = by_length(expected(graph, avoid=[3]))
    assert counted(state).result["observed"].tolist() == [0, wanted[2], wanted[3]]


def test_the_menu_offers_what_the_columns_and_the_question_allow():
    of_shape = ["all_of", "any_of", "avoid", "edges", "avoid_edges", "chordless"]
    assert Hands(nx.cycle_graph(4)).menu == [*of_shape, "rings"]
    assert Hands(nx.cycle_graph(4), mode="paths").menu == of_shape
    assert Hands(nx.DiGraph([(1, 2, {"kind": "wire"}), (2, 1, {"kind": "cash"})])).menu == of_shape
    hands = Hands(ledger())
    assert not {"step", "distinct", "rings"} & {*hands.menu}
    assert {"step", "distinct"} <= {*hands.add("time").menu}
    assert not {"time", "positive"} & {*hands.add("negative").menu}


def test_a_condition_that_loses_its_meaning_stays_and_says_why():
    hands = Hands(ledger()).add("time").add("distinct").add("step", Column="amount", At_least="1")
    hands.state.weight = "km"
    assert "no one weight" in hands.rows["distinct"]["fault"]
    assert "needs time order" in hands.do("remove", "time").rows["step"]["fault"]
    assert hands.state.refuses_to_run()
    assert not hands.do("remove", "step").do("remove", "distinct").state.faults
    hands.state.param.update(window="3", total=("gone", 1, 2))  # As a link may.
    assert hands.rows["time"]["fault"] == "No column of times is chosen."
    assert hands.rows["total"]["fault"] == "There is no column 'gone'."


@pytest.mark.parametrize(
    ("name", "typed", "label", "cause"),
    [
        ("all_of", {"Vertices": "Oak Prnt"}, "Vertices", "Did you mean 'Oak Print'?"),
        ("any_of", {"Vertices": " ,\n"}, "Vertices", "at least one name"),
        ("avoid_edges", {"Edges": "Oak Print"}, "Edges", "'Oak Print' is no edge"),
        ("edges", {"Edges": "Oak Print -> Oak Print"}, "Edges", "There is no edge from"),
        ("time", {"Window": "7"}, "Window", "needs a unit"),
        ("time", {"Longest_wait": "soon"}, "Longest wait", "not 'soon'"),
        ("time", {"Order": "Any order"}, "Window", "Give one"),
        ("time", {"Order": "Any order", "Longest_wait": "1d"}, "Longest wait", "no wait"),
        ("total", {}, "At least", "Give a number"),
        ("total", {"At_least": "5", "At_most": "2"}, "At least", "is above"),
        ("product", {"At_most": "inf"}, "At most", "must be a number, not 'inf'"),
        ("spread", {"At_most": "0.9"}, "At most", "1 or more"),
    ],
)
def test_a_bad_entry_is_refused_at_its_box_until_it_is_cancelled(name, typed, label, cause):
    hands = Hands(Source.of_sample("payments"), max_length=2)
    state, before = hands.state, hands.state.question
    fault = hands.add(name, **typed).form["fault"]
    assert fault["label"] == label and cause in fault["text"]
    assert state.refuses_to_run()
    hands.do("cancel", name)
    assert (state.question, state.faults, hands.form) == (before, {}, None)


def test_a_sum_may_be_typed_with_its_currency():
    hands = Hands(ledger(), max_length=2).add("total", At_least="$9,500.50", At_most="10000 €")
    assert hands.state.total[1:] == (9500.5, 10000)


def test_what_is_typed_holds_on_leaving_the_form_and_cancel_takes_it_back():
    hands = Hands(nx.complete_graph(4), avoid=("0",)).do("edit", "avoid")
    assert hands.do("leave", "avoid", Vertices="1").form and hands.state.avoid == ("1",)
    assert hands.do("cancel", "avoid").state.avoid == ("0",)
    hands.do("edit", "avoid").state.avoid = ("2",)
    assert hands.form is None  # It would show, and then bring back, the old list.


def test_a_watch_list_keeps_and_names_what_the_graph_lacks():
    absent = [f"no one {i}" for i in range(30)]
    hands = Hands(nx.complete_graph(4)).add("any_of", Vertices="\r\n".join(["0", *absent, "0"]))
    answer, row = counted(hands.state), hands.rows["any_of"]
    assert nonzero(answer.result) == {3: 3, 4: 3}
    assert (row["text"], row["absent"]) == ("through any of 31 vertices", ", ".join(absent))
    assert "'no one 0'" in row["note"] and "the graph has no 'no one 0'" in unescape(
        headline(answer)
    )
    exported = as_csv(result_table(answer.result), question_settings(answer.question))
    cell = next(csv.DictReader(io.StringIO(exported)))["setting_any_of"]
    assert json.loads(cell) == ["0", *absent]


def test_the_selection_must_be_on_it_or_is_avoided():
    state = opened(Source.of_object(nx.complete_graph(5)), max_length=3)
    line = Selection(state)._line

    def triangles(label, **selection):
        state.param.update(selection)
        line._handle_msg({"markup": line.items[0]["markup"], "label": label})
        return settled(state).answers["counts"].result[3]

    assert triangles("Must be on it", selected="0") == 6
    assert triangles("Avoid it") == 4
    assert triangles("Must be on it", selected_edge=("1", "2")) == 2
    assert line.items == [{"markup": "<b>1 – 2</b>", "buttons": ["Must be on it", "Avoid it"]}]
    assert triangles("Avoid it", selected_edge=("2", "1")) == 2
    assert state.question.given(PAGE_CONDITIONS) == {"avoid": ("0",), "avoid_edges": (("2", "1"),)}


def test_python_leaves_out_unsigned_edges_as_the_page_does():
    """A square with one − edge and a chord of no sign, beside a negative triangle."""
    edges = [(0, 1, -1), (1, 2, 1), (2, 3, 1), (3, 0, 1), (4, 5, -1), (5, 6, 1), (6, 4, 1)]
    graph = nx.Graph([(0, 2), *((u, v, {"s": s}) for u, v, s in edges)])
    hands = Hands(graph, skip_unsigned=True).add("negative")
    answer = counted(hands.state)
    assert nonzero(answer.result) == {3: 1, 4: 1}
    assert python_result(answer, graph) == answer.result
    ranked = answer.question.for_mode("by-edge").ask(hands.state.instance.graph, Controls())
    assert ranked.to_numpy().sum() == 7
    hands.state.rings = True  # Without its chord, the square would pass for a ring.
    answer = counted(hands.state)
    assert nonzero(answer.result) == {3: 1}
    assert python_result(answer, graph) == answer.result
    ranked = answer.question.for_mode("by-edge").ask(hands.state.instance.graph, Controls())
    assert ranked.to_numpy().sum() == 3
    assert "Filter them out" in python_call("rings", "list_cycles", answer.question.query())
    with pytest.raises(CyclescopeError, match="Filter them out"):
        least_cut(hands.state.instance.graph, hands.state.question, Controls(), print)


def test_the_negative_cycles_are_listed():
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(graph, {e: "-" if e == (0, 1) else "+" for e in graph.edges}, "effect")
    page = Onlooker(Source.of_object(graph), max_length=3, tab="cycles")
    page.shown(ConditionList)[0]._handle_msg({"action": "add", "name": "negative"})
    state = settled(page.state)
    assert "There are 3 negative cycles" in page.text
    routes = [{*row["vertices"].split()} & {*"01234"} for row in page.rows("Cycles")]
    assert sorted(map(sorted, routes)) == [["0", "1", third] for third in "234"]
    state.choose_mode("signs")
    assert Examples(state.question, state.instance.graph, 3).noun == "negative cycle of length 3"


def test_released_links_open_as_conditions():
    for query, text in (
        ("sample=payments&length=3&time=date&window=1+week", "in order of date, within 1 week"),
        ("sample=petersen&length=6&mode=through&through=0&chordless=1", "chordless"),
    ):
        state = State()
        open_address(state, dict(parse_qsl(query)), None)
        assert [row["text"] for row in ConditionList(settled(state)).content["rows"]] == [text]
        assert dict(parse_qsl(write_address(state)[1:])) == dict(parse_qsl(query))
        assert counted(state).status.is_finished
