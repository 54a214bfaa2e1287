"""Brute force over the choices of records, under any conditions. It uses no engine code."""

import itertools
import math
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

import networkx as nx

import cyclescope as cs
import oracle


class Found(NamedTuple):
    route: tuple  # A cycle ends where it began.
    records: tuple  # For each edge, the records that stand for it: one, if they are chosen.


def random_graph(chance):
    """With loops, parallel records and ties. A record's `id` is its place in the input."""
    directed, n = chance.random() < 0.55, chance.choice([3, 4, 5, 5, 6, 6])
    records = [
        (
            chance.randrange(n),
            chance.randrange(n),
            {
                "id": number,
                "t": chance.randrange(chance.choice([3, 12])),
                "amount": chance.choice([80, 90, 100, 100, 110]),
                "km": chance.choice([0.1, 0.2, 0.3, 1.5, -0.2]),
                "rate": chance.choice([0.5, 0.8, 1.25, 2, 1]),
                "s": chance.choice([1, 1, -1]),
                "z": chance.choice([1, -1]),
                "w": chance.choice([2, -3, 5, 10**12]),
            },
        )
        for number in range(chance.randint(n, 3 * n if directed else 2 * n + 2))
    ]
    ours = cs.as_graph(records, directed=directed)
    labels = {v: chance.choice("CN") for v in ours.names}
    theirs = nx.MultiDiGraph(records) if directed else nx.MultiGraph(records)
    nx.set_node_attributes(theirs, labels, "label")
    return ours.annotated(
        [],
        {
            "label": cs.as_graph(theirs).vertex_attributes["label"][
                [list(theirs).index(v) for v in ours.names]
            ]
        },
    ), theirs


def random_conditions(chance, graph, paths):
    names, pairs = list(graph), list(graph.edges())
    some = lambda items, most: chance.sample(items, chance.randint(1, min(most, len(items))))  # noqa: E731
    offered = {
        "all_of": some(names, 2),
        "any_of": some(names, 5)[: chance.choice([0, 1, 2, 2, 5, 5])],
        "avoid": some(names, 1),
        "edges": some(pairs, 2),
        "avoid_edges": some(pairs, 2),
        "chordless": True,
        "sign": (chance.choice("ssz"), chance.choice([1, -1])),
        "spread": ("amount", chance.choice([1, 1.1, 1.25])),
        "total": ("km", *chance.choice([(None, 0.6), (0.3, None), (0.3, 1.8)])),
        "product": (
            chance.choice(["rate", "rate", "km"]),
            *chance.choice([(1, None), (None, 1), (0, 1.25)]),
        ),
        "distinct": True,
    }
    if not paths and not graph.is_directed():
        offered["rings"] = True
    given = {
        name: offered[name]
        for name in chance.sample(list(offered), chance.choice([0, 1, 1, 2, 2, 3]))
    }
    if chance.random() < 0.45:
        timed = {
            "window": chance.choice([0, 2, 5]),
            "ties": True,
            "distinct": True,
            "ordered": False,
        }
        timed |= {
            "gap": chance.choice([1, 3]),
            "step": ("amount", *chance.choice([(0.9, 1), (1, None)])),
        }
        given |= {"time": "t"} | {name: timed[name] for name in timed if chance.random() < 0.35}
        if "gap" in given or "step" in given:
            given.pop("ordered", None)
    return cs.Where(**given)


def exact(number):
    return Fraction(str(number))


def is_within(value, bounded):
    _, least, most = bounded
    return (least is None or value >= exact(least)) and (most is None or value <= exact(most))


def is_in_order(where, records):
    return all(
        (a["t"] <= b["t"] if where.ties else a["t"] < b["t"])
        and (where.gap is None or b["t"] - a["t"] <= where.gap)
        and (where.step is None or is_within(Fraction(b["amount"], a["amount"]), where.step))
        for a, b in itertools.pairwise(records)
    )


def qualifies(where, records, is_cycle, either_way):
    column = lambda key: [exact(record[key]) for record in records]  # noqa: E731
    starts = range(len(records) if is_cycle else 1)
    orders = [
        way[i:] + way[:i] for way in (records, records[::-1])[: 1 + either_way] for i in starts
    ]
    return (
        (where.sign is None or math.prod(column(where.sign[0])) == where.sign[1])
        and (where.total is None or is_within(sum(column("km")), where.total))
        and (where.product is None or is_within(math.prod(column(where.product[0])), where.product))
        and (
            where.spread is None
            or max(column("amount")) <= exact(where.spread[1]) * min(column("amount"))
        )
        and (where.window is None or max(column("t")) - min(column("t")) <= where.window)
        and (
            where.time is None
            or not where.ordered
            or any(is_in_order(where, own) for own in orders)
        )
    )


def rings(graph):
    """As sets of edges: the cycles that are no sum of shorter ones."""
    edge_sets = [
        frozenset(map(frozenset, itertools.pairwise(oracle.closed(c))))
        for c in oracle.cycles(graph)
        if len(c) > 2
    ]
    sums, found = {frozenset()}, set()
    for _, alike in itertools.groupby(sorted(edge_sets, key=len), len):
        alike = list(alike)
        found |= set(alike) - sums
        for own in alike:
            sums |= {own ^ other for other in sums}
    return found


def has_the_shape(graph, where, route):
    key = tuple if graph.is_directed() else frozenset
    steps = set(map(key, itertools.pairwise(route)))
    among = {key((u, v)) for u, v in graph.edges() if u != v and u in route and v in route}
    return (
        set(where.all_of) <= set(route)
        and (where.any_of is None or set(where.any_of) & set(route))
        and not set(where.avoid) & set(route)
        and set(map(key, where.edges)) <= steps
        and not set(map(key, where.avoid_edges)) & steps
        and (not where.chordless or among <= steps)
        and (not where.rings or steps in rings(graph))
    )


def routes(graph, paths=False, sources=None, targets=None, oriented=False):
    if not paths:
        return list(map(oracle.closed, oracle.cycles(graph, oriented)))
    every = oracle.paths(graph, oriented=oriented or sources is not None or targets is not None)
    return [p for p in every if p[0] in (sources or p) and p[-1] in (targets or p)]


def found(graph, where, candidates, either_way, split=None):
    """Every qualifying choice, whatever `distinct` says."""
    chooses = any(own is not None for own in (where.time, where.spread, where.total, where.product))
    keys = [key for key in (where.sign and where.sign[0], split) if key]
    for route in candidates:
        if not has_the_shape(graph, where, route):
            continue
        options = []
        for u, v in itertools.pairwise(route):
            groups = defaultdict(list)
            for record in graph[u][v].values():
                groups[record["id"] if chooses else tuple(record[key] for key in keys)].append(
                    record
                )
            options.append(list(groups.values()))
        for choice in itertools.product(*options):
            if qualifies(where, [own[0] for own in choice], route[0] == route[-1], either_way):
                yield Found(route, choice)


def sign_of(own, key):
    return math.prod(records[0][key] for records in own.records)


def counted(where, every, split=None):
    """With `distinct`, one for each route, or for each sign of it."""
    if not where.distinct:
        return list(every)
    return list({(own.route, split and sign_of(own, split)): own for own in every}.values())
