import networkx as nx
import pytest

import cyclescope as cs
from cyclescope.for_apps import Controls
from cyclescope_explorer.answers.findings import effect_of_a_cut, finding
from cyclescope_explorer.answers.question import Question
from cyclescope_explorer.answers.rankings import Ranking, counts_behind

DIAMOND = [("a", "b", 1), ("a", "c", 1), ("b", "c", -1), ("b", "d", 1), ("c", "d", 1)]
BAND = [(v, (v + step) % 30) for v in range(30) for step in (1, 2)]
QUIET = Controls(progress=lambda _: None)


@pytest.mark.parametrize(
    ("graph", "question", "words"),
    [
        (DIAMOND, Question("by-edge", 3), "b – c lies on the most cycles: 2 of 2 up to length 3"),
        (DIAMOND, Question("by-vertex", None), "3 of 3 in all. So does 1 other vertex."),
        (nx.path_graph(3), Question("by-edge", 3), "There are no cycles of any length."),
        (DIAMOND, Question("signs", 4, sign="weight"), "length 4. Of these, 2 are negative."),
        (DIAMOND, Question(weight="weight"), "sums of weights, and not counts"),
        (nx.complete_graph(5), Question("path-matrix", 3), "length 3 than the 6 from 0 to 1."),
        (BAND, Question("chance", 3, seed=1), "more cycles than chance gives at length 3."),
        (BAND, Question("chance", 3, samples=5), "from chance. With 5 samples"),
        (nx.complete_graph(4), Question("chance", 3), "cannot tell the graph from chance"),
    ],
)  # fmt: skip
def test_the_leading_sentence(graph, question, words):
    graph = cs.as_graph(graph)
    assert words in finding(question.ask(graph, QUIET), question, graph)


def test_a_ranking_sorts_and_searches_and_knows_its_counts():
    result = cs.cycles_by_edge(DIAMOND, 4, sign="weight")
    ranking = Ranking(result, directed=False)
    assert counts_behind(result) == {1: 0, 2: 0, 3: 2, 4: 1}
    assert ranking.table(ranking.order("negative")[:1]).to_dict("records") == [
        {"edge": "b – c", "cycles": 2, "positive": 0, "negative": 2, "length 3": 2, "length 4": 0}
    ]
    assert list(map(ranking.name, ranking.order("edge", True, "D"))) == ["c – d", "b – d"]


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ([0, 0, 4, 3], [0, 0, 2, 1], "4 cycles went, and 3 are left."),
        ([0, 0, 1, 0], [0, 0, 0, 0], "1 cycle went, and none is left."),
        ([2, 9], [1], "Up to length 1, 1 cycle went, and 1 is left."),
        ([1], [0], "Up to length 1, 1 cycle went, and none is left. Longer ones may remain."),
    ],
)
def test_the_effect_of_a_cut(before, after, words):
    counts = (dict(enumerate(own, 1)) for own in (before, after))
    assert effect_of_a_cut(*counts, Question(), cs.as_graph([(1, 2), (3, 4)])) == words


@pytest.mark.parametrize("question", [Question(rings=True), Question(chordless=True)])
def test_a_cut_that_makes_new_cycles_does_not_say_how_many_went(question):
    """Without its chord, the diamond loses both triangles and gains a square."""
    words = effect_of_a_cut({3: 2, 4: 0}, {3: 0, 4: 1}, question, cs.as_graph([(1, 2)]))
    assert words.endswith("s went from 2 to 1. A cut can make new ones.")
