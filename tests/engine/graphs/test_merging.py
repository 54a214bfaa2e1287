import warnings

import pandas as pd
import pytest

import cyclescope as cs

QUOTES = {
    "source": list("abaa"),
    "target": list("babb"),
    "rate": [0.1, 2.0, 0.3, 0.2],
    "bank": list("wxyz"),
    "desk": ["fx", None, "fx", "fx"],
    "day": ["2024-01-02", "2024-01-01", "2024-01-01", "2024-01-10"],
}


@pytest.fixture
def quotes():
    return cs.as_graph(pd.DataFrame(QUOTES), directed=True, source="source", target="target")


def by_edge(graph, column):
    return graph.record_attributes[column][graph.edge_of_record.argsort()].tolist()


@pytest.mark.parametrize(
    ("by", "how", "banks"), [("rate", "max", "yx"), ("rate", "min", "wx"), ("day", "max", "zx")]
)
def test_the_whole_record_is_kept(quotes, by, how, banks):
    assert by_edge(cs.merge_edges(quotes, by, how), "bank") == list(banks)


@pytest.mark.parametrize(("how", "rate"), [("sum", 0.6), ("mean", 0.2)])
def test_decimals_add_as_written_and_what_differs_goes(quotes, how, rate):
    merged = cs.merge_edges(quotes, "Rate", how)
    assert by_edge(merged, "rate") == [rate, 2.0]
    assert set(merged.record_attributes) == {"rate", "desk"}
    assert merged.notes[:-1] == quotes.notes and "'bank', 'day'" in merged.notes[-1]


@pytest.mark.parametrize(
    ("weights", "how", "merged"),
    [
        ([2**62, 2**62, 1], "sum", 2**63 + 1),
        ([10**30, 10**30 + 2], "mean", 10**30 + 1),
        ([1, 2], "mean", 1.5),
        ([1e-20, 2e-20], "sum", 3e-20),
        ([10**30, 10**30 + 1], "max", 10**30 + 1),
    ],
)
def test_no_digit_is_lost(weights, how, merged):
    graph = cs.merge_edges([("a", "b", weight) for weight in weights], "weight", how)
    assert by_edge(graph, "weight") == [merged]


def test_records_can_be_counted_and_bare_vertices_stay(quotes):
    assert by_edge(cs.merge_edges(quotes, "multiplicity", "sum"), "multiplicity") == [3, 1]
    assert cs.merge_edges(cs.filter_edges(quotes, "rate", least=9), "rate", "sum").n_vertices == 2


@pytest.mark.parametrize(
    ("by", "how", "cause"),
    [("rate", "last", "one of 'max'"), ("bank", "max", "is 'w'"), ("fee", "sum", "no edge attr")],
)
def test_bad_arguments(quotes, by, how, cause):
    with pytest.raises(cs.CyclescopeError, match=cause):
        cs.merge_edges(quotes, by, how)


def test_added_weights_are_told_once(quotes):
    with pytest.warns(cs.CyclescopeWarning, match="'a' -> 'b'.*`merge_edges`") as warned:
        assert cs.count_cycles(quotes, weight="rate")[2] == 1.2
    assert len(warned) == 1
    with warnings.catch_warnings(action="error"):
        cs.count_cycles(quotes, weight="multiplicity")
        cs.count_cycles(quotes, weight="rate", where=cs.Where(product=("rate", 0, None)))
        cs.count_cycles(cs.merge_edges(quotes, "rate", "sum"), weight="rate")
