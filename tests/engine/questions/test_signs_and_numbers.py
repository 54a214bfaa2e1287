import pickle
import sys
from decimal import Decimal

import networkx as nx
import pytest

import cyclescope as cs


def signed(graph, **options):
    counts = cs.count_signed_cycles(graph, None, **options)
    return sum(counts.positive.values()), sum(counts.negative.values())


def triangle(*weights):
    return [(v, (v + 1) % 3, weight) for v, weight in enumerate(weights)]


@pytest.mark.parametrize(
    ("plus", "minus"),
    [
        ("Activation", "Repression"),
        ("activates", "inhibits"),
        ("stimulatory", "inactivates"),
        ("up-regulates", "down_regulation"),
        ("same", "opposite"),
        ("POSITIVE", "negative "),
        ("(+)", "\N{MINUS SIGN}"),
        ("->", "-|"),
    ],
)
def test_the_usual_words(plus, minus):
    assert signed(triangle(plus, 1, 1)) == (1, 0)
    assert signed(triangle(minus, 1, 1)) == (0, 1)


@pytest.mark.parametrize("word", ["+-", "dual", "does not inhibit", "activates or inhibits"])
def test_an_unclear_word_is_no_sign(word):
    with pytest.raises(cs.CyclescopeError, match=r"edge '0' -- '1'.*`skip_unsigned=True`"):
        signed(triangle(word, 1, 1))
    assert signed(triangle(word, 1, 1), skip_unsigned=True) == (0, 0)


@pytest.mark.parametrize("directed", [False, True])
def test_an_unknown_sign_matters_just_on_a_cycle(directed):
    graph = nx.gnm_random_graph(12, 15, seed=4, directed=directed)
    graph.add_edge(0, 0)
    cycles = [{*nx.utils.pairwise(cycle, cyclic=True)} for cycle in nx.simple_cycles(graph)]
    for u, v in graph.edges:
        nx.set_edge_attributes(graph, "+", "weight")
        graph[u][v]["weight"] = None
        spared = sum((u, v) not in c and (directed or (v, u) not in c) for c in cycles)
        assert signed(graph, skip_unsigned=True) == (spared, 0)
        if spared == len(cycles):
            assert signed(graph) == (spared, 0)
        else:
            with pytest.raises(cs.CyclescopeError, match="lies on a cycle"):
                signed(graph)


def test_with_both_directions_every_edge_is_on_a_cycle():
    with pytest.raises(cs.CyclescopeError, match="lies on a cycle"):
        signed([(1, 2, "+"), (2, 3, "?")], oriented=True)


def test_estimates_skip_unsigned_edges():
    edges = [*triangle(1, 1, -1), (0, 3, 0), (3, 1, 1)]
    with pytest.raises(cs.CyclescopeError, match="skip_unsigned"):
        cs.estimate_cycles(edges, 3, sign="weight")
    estimates = cs.estimate_cycles(edges, 3, seed=1, sign="weight", skip_unsigned=True)
    assert estimates[3].value == pytest.approx(1, rel=0.1)
    assert estimates.negative_share[3].value == 1


@pytest.mark.parametrize("signs", [(1, -1), ("activates", "inhibits")])
def test_opposite_signs_survive(signs):
    plus, minus = signs
    graph = cs.as_graph([*triangle(plus, plus, plus), (0, 1, minus), (0, 1, plus)])
    assert signed(graph.to_networkx()) == signed(cs.thin(graph, 1, "multiplicity")) == (1, 1)
    # Each way round the triangle gives one of each, and the three pairs give 2 + 1 + 1 and 2.
    assert signed(cs.as_graph(graph, True)) == (6, 4)
    assert signed(cs.as_graph(graph, True).to_networkx()) == (6, 4)
    assert signed(cs.as_graph(cs.as_graph(graph, True), False)) == (1, 1)
    simple = graph.to_networkx()
    assert not simple.is_multigraph()
    simple.edges[0, 1]["weight"] = -5 if minus == -1 else "represses"
    assert signed(simple) == (0, 1)


@pytest.mark.parametrize(
    ("parts", "total"),
    [([0.7, 0.1], 0.8), ([0.1] * 10, 1), ([7e-31, 1e-31], 8e-31), ([1 / 6] * 2, 1 / 3)],
)
def test_decimals_add_as_written(parts, total):
    edges = [(1, 2, part) for part in parts] + [(2, 3, total * (1 - 1e-14))]
    assert list(cs.thin(edges, total).names) == [1, 2]
    assert max(cs.thinning_sequence(edges, 1)) == total


@pytest.mark.parametrize(
    ("weights", "product"),
    [
        ((1e-200, 1e-200, -2e-200), Decimal("-2e-600")),
        ((1e-160, 1e-160, 1.2345678), Decimal("1.2345678e-320")),
        ((1e200, 1e200, 0.5), Decimal("5e399")),
        ((0.1, 0.1, 0.1), 0.001),
    ],
)
def test_a_product_outside_a_float(weights, product):
    counts = cs.count_cycles(triangle(*weights), weight="weight")
    assert counts == {1: 0, 2: 0, 3: product}
    assert counts.to_frame()["count"][2] == product


def test_long_counts_print():
    limit, digits = sys.get_int_max_str_digits(), "1" + "0" * 4500
    counts = cs.count_cycles(triangle(*[10**1500] * 3), weight="weight")
    assert counts[3] == pickle.loads(pickle.dumps(counts[3])) == 10**4500
    for text in (str(counts), counts._repr_html_(), counts.to_frame().to_csv(), f"{counts[3]:d}"):
        assert digits in text
    assert digits[:20] in repr(counts.to_frame()[["count"]])
    assert f"{counts[3]:,}" == "1" + ",000" * 1500
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize("other", [10_000_000, 1 / 3, 1e-30])
def test_decimals_cancel_beside_any_weight(other):
    records = [(0, 1, 0.1), (0, 1, 0.2), (0, 1, -0.3), (1, 2, other), (2, 0, 1)]
    assert cs.count_cycles(records, 3, weight="weight")[3] == 0
