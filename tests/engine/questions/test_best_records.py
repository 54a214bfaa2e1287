"""The records behind a row of a list are those that brute force gives it."""

import random
from collections import Counter
from itertools import pairwise

import pytest

import conditions
import cyclescope as cs
from cyclescope.for_apps import (
    Controls,
    Deadline,
    Query,
    allowed_scores,
    best_rows,
    list_rows,
    row_records,
)
from oracle import SCORES

pytestmark = pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")


def case(seed):
    chance = random.Random(seed)
    ours, theirs = conditions.random_graph(chance)
    paths = chance.random() < 0.3
    where = conditions.random_conditions(chance, theirs, paths)
    candidates = [route for route in conditions.routes(theirs, paths) if len(route) <= 4]
    by_route = {}
    for own in conditions.found(theirs, where, candidates, not ours.directed):
        by_route.setdefault(edges_of(ours, own.route), []).append(own)
    return chance, ours, Query(3, where, paths=paths), by_route


def edges_of(graph, route):
    return frozenset(map(tuple if graph.directed else frozenset, pairwise(route)))


def ids(found):
    return frozenset(record["id"] for records in found.records for record in records)


def checked_records(graph, query, rows, place):
    """The row's edges, and a table that follows them from its first vertex."""
    route = graph.names[rows.routes[place]].tolist()
    route += route[: not query.paths]
    table = row_records(graph, query, Deadline(), rows, place)
    steps = table[["position", "source", "target"]].drop_duplicates().to_numpy().tolist()
    assert steps == [[i, *step] for i, step in enumerate(pairwise(route))]
    assert table["record"].tolist() == table["id"].tolist()
    return edges_of(graph, route), table


@pytest.mark.parametrize("seed", range(40))
def test_each_row_of_a_list_has_its_own_choice_of_records(seed):
    _, graph, query, by_route = case(seed)
    expected = Counter(ids(own) for choices in by_route.values() for own in choices)
    if query.where.distinct:
        expected = Counter(frozenset().union(*map(ids, choices)) for choices in by_route.values())
    assert expected == Counter(
        frozenset(checked_records(graph, query, rows, place)[1]["id"])
        for rows in list_rows(graph, query, Deadline())
        for place in range(len(rows.routes))
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_best_come_in_order_with_records_that_qualify_and_give_the_score(seed):
    chance, graph, query, by_route = case(seed)
    score, largest = chance.choice(list(SCORES)), chance.random() < 0.5
    best = max if largest else min

    def value(found):
        return SCORES[score]([best(r["rate"] for r in records) for records in found.records])

    expected = sorted((best(map(value, own)) for own in by_route.values()), reverse=largest)
    found, is_complete = best_rows(graph, query, Controls(), "rate", 6, score, largest)
    assert is_complete
    assert [rows.readings["score"][0] for rows in found] == pytest.approx(expected[:6])
    for rows in found:
        edges, table = checked_records(graph, query, rows, 0)
        assert len(table) == rows.length
        assert SCORES[score](table["rate"].tolist()) == pytest.approx(rows.readings["score"][0])
        assert any(set(table["id"]) <= ids(own) for own in by_route[edges])


@pytest.mark.parametrize("seed", range(20))
def test_the_longest_have_all_the_records_that_qualify(seed):
    _, graph, query, by_route = case(seed)
    found, _ = best_rows(graph, query, Controls(), None, 4, largest=True)
    assert [rows.length for rows in found] == sorted(map(len, by_route), reverse=True)[:4]
    for rows in found:
        edges, table = checked_records(graph, query, rows, 0)
        assert set(table["id"]) == set().union(*map(ids, by_route[edges]))


@pytest.mark.parametrize(
    ("by", "largest", "sign"), [("km", True, -1), ("km", False, 1), (None, True, 0)]
)
def test_a_best_row_has_the_sign_of_its_records(by, largest, sign):
    records = [("a", "b", 1, 1), ("a", "b", 2, -1), ("b", "a", 1, 1)]
    graph = cs.as_graph([(u, v, {"km": km, "s": s}) for u, v, km, s in records], directed=True)
    (rows,), _ = best_rows(graph, Query(sign="s"), Controls(), by, 5, largest=largest)
    assert rows.signs.tolist() == [sign]


def test_only_full_columns_of_numbers_are_scored_and_only_positive_ones_multiplied():
    graph = cs.as_graph(
        [
            ("a", "b", {"rate": 2.5, "gain": -3, "gap": 1.5, "kind": "x", "day": "2024-01-05"}),
            ("b", "a", {"rate": 0.5, "gain": 4, "kind": "y", "day": "2024-01-06"}),
        ]
    )
    assert allowed_scores(graph) == {"rate": list(SCORES), "gain": ["sum", "mean", "min"]}
