import networkx as nx
import pytest

import cyclescope as cs
from cyclescope.for_apps import Controls
from cyclescope_explorer.answers.question import Question
from cyclescope_explorer.answers.totals import in_a_sentence, magnitude


@pytest.mark.parametrize(
    ("graph", "question", "sentence"),
    [
        (nx.complete_graph(4), Question(max_length=None),
         "There are 7 cycles in all, the shortest of length 3 and the longest of length 4."),
        (nx.complete_graph(4), Question(max_length=3),
         "There are 4 cycles up to length 3, each of length 3."),
        (nx.complete_graph(5), Question(max_length=4),
         "There are 25 cycles up to length 4, the shortest of length 3."),
        (nx.complete_graph(4), Question("through", 3, through="0"),
         "There are 3 cycles through 0 up to length 3, each of length 3."),
        (nx.path_graph(3), Question("paths", None, source="0", target="2"),
         "There is 1 path from 0 to 2 in all, of length 2."),
        (nx.cycle_graph(9), Question(max_length=8), "There are no cycles up to length 8."),
        (nx.cycle_graph(9), Question(max_length=9), "There is 1 cycle in all, of length 9."),
        (nx.path_graph(3), Question(), "There are no cycles of any length."),
        (nx.path_graph(3), Question("paths", None),
         "There are 3 paths in all, the shortest of length 1 and the longest of length 2."),
        ([(1, 2, 1), (2, 3, -1), (3, 1, 1)], Question("signs", None, sign="weight"),
         "There is 1 cycle in all, of length 3."),
        (nx.cycle_graph(["Cole, J.", "b", "c"]), Question(avoid=("Cole, J.", "b")),
         "There are no cycles of any length that avoid “Cole, J.” and b."),
        ([(1, 2, 2), (2, 3, 2), (3, 1, 2)], Question(weight="weight"), ""),
    ],
)  # fmt: skip
def test_the_sentence(graph, question, sentence):
    graph = cs.as_graph(graph)
    assert in_a_sentence(question.ask(graph, Controls()), question, graph) == sentence


def test_the_size_of_a_count_beyond_a_float():
    assert magnitude(9_996 * 10**400).split() == ["1.00", "×", "10⁴⁰⁴"]
