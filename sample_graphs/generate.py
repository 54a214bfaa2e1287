"""Writes the sample graphs: python sample_graphs/generate.py"""

import csv
import datetime
import itertools
import random
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import networkx as nx

FOLDER = Path(__file__).parent


def write_graphml(name: str, graph: Any, positions: dict[Any, Any] | None = None) -> None:
    for vertex, (x, y) in (positions or {}).items():
        graph.nodes[vertex].update(x=round(float(x), 3), y=round(float(y), 3))
    nx.write_graphml(graph, FOLDER / f"{name}.graphml", named_key_ids=True)


def write_table(name: str, header: list[str], rows: Iterable[Iterable[object]]) -> None:
    with (FOLDER / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def fullerene() -> Any:
    """A vertex for each end of each edge of the icosahedron."""
    solid, graph = nx.icosahedral_graph(), nx.Graph()
    for corner in solid:
        graph.add_edges_from(((corner, other), (other, corner)) for other in solid[corner])
        graph.add_edges_from(
            ((corner, u), (corner, v)) for u, v in solid.subgraph(solid[corner]).edges
        )
    return nx.convert_node_labels_to_integers(graph, first_label=1, ordering="sorted")


def caffeine() -> Any:
    graph = nx.Graph()
    nx.add_cycle(graph, ["N1", "C2", "N3", "C4", "C5", "C6"])
    nx.add_path(graph, ["C5", "N7", "C8", "N9", "C4"])
    graph.add_edges_from([("C2", "O2"), ("C6", "O6"), ("C8", "H8")])
    for nitrogen, carbon in (("N1", "C10"), ("N3", "C11"), ("N7", "C12")):
        nx.add_star(graph, [carbon, nitrogen, *(f"H{carbon[1:]}{mark}" for mark in "abc")])
    nx.set_node_attributes(graph, {atom: atom[0] for atom in graph}, "label")
    return graph


def factions(chance: random.Random) -> Iterable[tuple[str, str, str]]:
    members = [f"{side}{number}" for side in "AB" for number in range(1, 13)]
    for u, v in itertools.combinations(members, 2):
        if chance.random() < (0.45 if u[0] == v[0] else 0.14):
            is_exception = chance.random() < 0.08
            yield u, v, "+" if (u[0] == v[0]) != is_exception else "-"


def contacts(chance: random.Random) -> Iterable[tuple[str, str, int]]:
    """Visitors come in turn, stay an hour, and meet mostly those they came with."""
    for minute in range(600):
        present = [v for v in range(120) if 0 <= minute - 4.5 * v < 60]
        for _ in range(len(present) // 3):
            u = chance.choice(present)
            others = [v for v in present if v != u]
            (v,) = chance.choices(others, [12 if v // 4 == u // 4 else 1 for v in others])
            yield f"v{min(u, v) + 1}", f"v{max(u, v) + 1}", minute


def payments(chance: random.Random) -> list[tuple[str, str, int, str]]:
    """A quarter's trade. Large sums go round two rings, but round only one within a week."""
    trades = ["Foods", "Freight", "Metals", "Print"]
    trees = ["Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple", "Oak", "Rowan", "Yew"]
    firms = [f"{tree} {trade}" for tree in trees for trade in trades]
    chance.shuffle(firms)
    rows = []
    for payer in firms:
        for payee in chance.sample([firm for firm in firms if firm != payer], 3):
            for _ in range(chance.randint(1, 3)):
                rows.append((chance.uniform(0, 90), payer, payee, chance.randint(20, 320)))
    for _ in range(25):  # These run one way along the list, and so close no ring.
        first, second = sorted(chance.sample(range(9, len(firms)), 2))
        rows.append(
            (chance.uniform(0, 90), firms[first], firms[second], chance.randint(1100, 9900))
        )
    for ring, first_day, days_apart in ((firms[:5], 42.4, 1.2), (firms[5:9], 10.5, 19)):
        for i, (payer, payee) in enumerate(itertools.pairwise([*ring, ring[0]])):
            rows.append((first_day + i * days_apart, payer, payee, 9500 - 120 * i))
    start = datetime.datetime(2024, 1, 1)
    return [
        (payer, payee, amount, f"{start + datetime.timedelta(days=day):%Y-%m-%d %H:%M}")
        for day, payer, payee, amount in sorted(rows)
    ]


def exchange_rates(chance: random.Random) -> list[tuple[str, str, float]]:
    """Made-up quotes. Each loses a fee on a fair rate, but for those along three planted trips."""
    worth = {"USD": 1, "EUR": 1.1, "GBP": 1.3, "JPY": 0.007, "CHF": 1.15, "CAD": 0.75}
    worth |= {"AUD": 0.65, "NZD": 0.6, "SEK": 0.095, "NOK": 0.09, "SGD": 0.74, "MXN": 0.055}
    factors = {pair: 1 - chance.uniform(0.006, 0.012) for pair in itertools.permutations(worth, 2)}
    for trip, gain in (("USD EUR JPY", 1.004), ("GBP CHF SEK NOK", 1.003), ("AUD NZD SGD", 1.001)):
        stops = trip.split()
        for pair in itertools.pairwise([*stops, stops[0]]):
            factors[pair] = gain ** (1 / len(stops))
    return [(u, v, float(f"{worth[u] / worth[v] * own:.6g}")) for (u, v), own in factors.items()]


def imports(chance: random.Random) -> Any:
    """Each layer imports from the two below it, and three imports run the wrong way."""
    layers = [
        ["main"],
        ["web.routes", "web.admin", "cli"],
        ["views.cart", "views.search", "views.account"],
        ["services.orders", "services.billing", "services.stock", "services.mail"],
        ["models.order", "models.product", "models.user"],
        ["db.session", "db.cache"],
        ["utils.log", "utils.text"],
        ["config"],
    ]
    graph = nx.DiGraph()
    for depth, layer in enumerate(layers[:-1]):
        graph.add_edges_from((chance.choice(layer), module) for module in layers[depth + 1])
        below = [module for lower in layers[depth + 1 : depth + 3] for module in lower]
        for module in layer:
            graph.add_edges_from(
                (module, other) for other in chance.sample(below, min(2, len(below)))
            )
    graph.add_edge("utils.log", "web.routes")
    graph.add_edges_from([("models.user", "services.mail"), ("services.mail", "models.user")])
    graph.add_edge("models.order", "views.cart")
    return graph


def main() -> None:
    write_table(
        "les-miserables",
        ["source", "target", "weight"],
        nx.les_miserables_graph().edges(data="weight"),
    )
    write_graphml("karate-club", nx.karate_club_graph())
    petersen = nx.petersen_graph()
    write_graphml(
        "petersen", petersen, nx.shell_layout(petersen, [range(5, 10), range(5)], rotate=1e-9)
    )
    complete = nx.complete_graph(range(1, 13))
    write_graphml("complete", complete, nx.circular_layout(complete))
    write_graphml("c60", fullerene())
    squares = {f"{'abcdefg'[x]}{y + 1}": (x, y) for x in range(7) for y in range(7)}
    grid = nx.relabel_nodes(nx.grid_2d_graph(7, 7), {at: name for name, at in squares.items()})
    write_graphml("grid", grid, squares)
    words = [f"{number:04b}" for number in range(16)]
    write_graphml("de-bruijn", nx.DiGraph((word, word[1:] + bit) for word in words for bit in "01"))
    write_table("factions", ["source", "target", "sign"], factions(random.Random(1)))
    write_table("contacts", ["source", "target", "minute"], contacts(random.Random(2)))
    write_graphml("caffeine", caffeine())
    write_table("payments", ["from", "to", "amount", "date"], payments(random.Random(3)))
    write_graphml("imports", imports(random.Random(4)))
    write_table("exchange-rates", ["from", "to", "rate"], exchange_rates(random.Random(5)))


if __name__ == "__main__":
    main()
