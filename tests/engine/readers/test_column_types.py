import datetime
import io
import math
import pickle
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cyclescope as cs
from cyclescope.readers import File, read_file
from cyclescope.readers.document import Findings, ReadOptions, type_pairs
from cyclescope.readers.tables.numbers import entry_of


def ring(cells, title="x", delimiter=",", **others):
    """A table of one directed cycle, with a row for each cell."""
    ends = [f"v{i}" for i in range(len(cells))]
    columns = {"source": ends, "target": [*ends[1:], ends[0]], title: cells, **others}
    return pd.DataFrame(columns, dtype=object).to_csv(index=False, sep=delimiter)


def read(text, types=None, name="a.csv", **options):
    findings, options = Findings(), ReadOptions(True, types=type_pairs(types), **options)
    return read_file(File(name, text.encode()), options, findings), findings.types


def library_ring(cells):
    size = len(cells)
    return nx.DiGraph((i, (i + 1) % size, {"x": cell}) for i, cell in enumerate(cells))


def column(graph, title="x"):
    return graph.record_attributes[title].tolist()


@pytest.mark.parametrize(
    ("cells", "numbers", "own"),
    [
        (["$9,500.00", "-$20", "($1,200.50)"], [9500, -20, -1200.5], "money"),
        (["$9,500", "$1,200", "$950"], [9500, 1200, 950], "money"),
        (["€9500", "€ 12", "€-3"], [9500, 12, -3], "money"),
        (["9 500,00 €", "1.200,50 €", "3,25- €"], [9500, 1200.5, -3.25], "money"),
        (["CHF 1'200.50", "CHF 3", "4 CHF"], [1200.5, 3, 4], "money"),
        (["₹1,00,000", "₹12,34,567.50", "₹5"], [100_000, 1_234_567.5, 5], "money"),
        (["1.200,-", "5,--", "2,50"], [1200, 5, 2.5], "number"),
        (["(1,200.00)", "5", "\N{MINUS SIGN}2"], [-1200, 5, -2], "number"),
        (["12%", "0.7 %", "-110%"], [0.12, 0.007, -1.1], "number"),
        (["1.200.000", "9.500", "7"], [1_200_000, 9500, 7], "number"),
        (["9.500", "0.250", "7"], [9.5, 0.25, 7], "number"),
        (["9.500", "1.250", "7.125"], [9.5, 1.25, 7.125], "number"),
        (["1.000", "2.000", "1.500"], [1, 2, 1.5], "number"),
        (["12.500", "1.250", "7.125"], [12.5, 1.25, 7.125], "number"),
        (["9,500", "1,5", "7"], [9.5, 1.5, 7], "number"),
        (["20240130", "20240131", "20240201"], [20240130, 20240131, 20240201], "date"),
        (["1", "-1", "1"], [1, -1, 1], "sign"),
        (["12 km", "1,200.5 km", "3km"], [12, 1200.5, 3], "number"),
        (["Rp 12.000.000", "Rp 500", "\N{EN DASH}7"], [12_000_000, 500, -7], "money"),
    ],
)
def test_numbers_as_people_write_them(cells, numbers, own):
    graph, types = read(ring(cells))
    assert (column(graph), graph.doubts) == (numbers, ())
    assert types == {"source": "name", "target": "name", "x": own}
    product = cs.count_cycles(library_ring(cells), 3, weight="x")[3]
    assert product == pytest.approx(math.prod(numbers))
    assert cs.filter_edges(library_ring(cells), "x", most=min(numbers)).n_edges == 1


@pytest.mark.parametrize(
    ("cells", "own"),
    [
        (["007", "7", "12"], "name"),
        (["+", "-", "+"], "sign"),
        (["1", "-", "1"], "sign"),
        (["activates", "inhibits", "binds"], "sign"),
        (["cash", "wire", "cash"], "category"),
        (["2 km", "900 m", "1 km"], "category"),
        (["aktiviert", "hemmt", "négatif"], "sign"),
        (["CAD2", "EUR1", "kr3"], "category"),
        (["Ann; Bo", "Cy", "Di|Ed"], "names"),
        (["2024-01-02", "", "3 March 2024"], "date"),
        ([f"payment {i}" for i in range(40)], "name"),
        (["1", "2", "3"] * 9 + ["X"], "category"),
    ],
)
def test_text_stays_as_written(cells, own):
    graph, types = read(ring(cells), source="source", target="target")
    assert (column(graph), types["x"], graph.doubts) == (cells, own, ())


@pytest.mark.parametrize("other", ["", "1.5", "$4"])
def test_long_integers_keep_their_digits(other):
    long = [1234567890123456789, 1234567890123456788]
    graph, _ = read(ring([*map(str, long), other]))
    assert column(graph)[:2] == long
    assert cs.filter_edges(graph, "x", among=str(long[1])).n_edges == 1


@pytest.mark.parametrize(("group", "mark"), [".,", ",."])
def test_another_column_shows_the_decimal_mark(group, mark):
    cells, rates = [f"1{group}200", f"9{group}500", "950"], [f"0{mark}5", "2", "3"]
    graph, _ = read(ring(cells, delimiter=";", rate=rates))
    assert (column(graph), graph.doubts) == ([1200, 9500, 950], ())


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("sign", ".,")
def test_thousands_or_decimals_are_a_doubt(sign, delimiter):
    cells = [f"9{sign}500", f"1{sign}200", "950"]
    text = ring(cells, delimiter=delimiter)
    graph, _ = read(text)
    (doubt,) = graph.doubts
    assert column(read(text, **doubt.keep)[0]) == column(graph)
    both = [column(graph), column(read(text, **doubt.other)[0])]
    assert sorted(both) == [[9.5, 1.2, 950], [9500, 1200, 950]]
    with pytest.warns(cs.CyclescopeWarning, match="thousands"):
        cs.thin(library_ring(cells), 1, by="x")


@pytest.mark.parametrize("delimiter", ",\t")
@pytest.mark.parametrize(
    ("title", "thousands"),
    [
        ("x", [12_500, 9000, 1250]),
        ("Betrag", [9512, 1034, 7001]),
        ("Amount paid", [9512, 1034, 7001]),
    ],
)
def test_points_that_may_be_thousands_in_every_cell_are_a_doubt(title, thousands, delimiter):
    cells = [f"{number // 1000}.{number % 1000:03}" for number in thousands]
    text = ring(cells, delimiter=delimiter).replace("x", title, 1)
    (doubt,) = read(text)[0].doubts
    assert column(read(text, **doubt.other)[0], title) == thousands
    kept, _ = read(text, **doubt.keep)
    assert (column(kept, title), kept.doubts) == (list(map(float, cells)), ())


def test_a_stray_is_named_and_leaves_the_column_numeric():
    cells = ["pending", *(f"{100 * i}.50" for i in range(163))]
    graph, types = read(ring(cells))
    (doubt,) = graph.doubts
    assert "'pending'" in doubt.cause and types["x"] == "number"
    assert cs.filter_edges(graph, "x", least="$16,000.00").n_edges == 3
    assert column(read(ring(cells), **doubt.other)[0]) == cells
    assert not read(ring(cells), **doubt.keep)[0].doubts
    with pytest.warns(cs.CyclescopeWarning, match="'pending'"):
        assert cs.filter_edges(library_ring(cells), "x", least=16_000).n_edges == 3


def test_two_currencies_are_a_doubt():
    (doubt,) = read(ring(["$5", "€6", "$7"]))[0].doubts
    assert "'$', '€'" in doubt.cause


def test_a_declared_type_outlasts_filters_and_pickling():
    graph, types = read(ring(["1.10", "1.1", "2"]), {3: "Category"})
    graph = pickle.loads(pickle.dumps(cs.filter_edges(graph, "x", excluding="2")))
    assert column(cs.filter_edges(graph, "x", among="1.1")) == ["1.1"]
    assert types["x"] == "category"
    assert column(read(ring(["007", "8", "9"]), {"X": "number"})[0]) == [7, 8, 9]


@pytest.mark.parametrize(
    ("types", "cause"),
    [
        ({"x": "float"}, "no type 'float'. There are: name, number"),
        ({"y": "name"}, "no column 'y'"),
        ({4: "name"}, "no column '4'"),
        ({"source": "date"}, "an end of each edge"),
        *(({"x": own}, f"type '{own}': it holds 'p', 'q'") for own in ("money", "date", "sign")),
    ],
)
def test_a_type_that_cannot_be(types, cause):
    with pytest.raises(cs.CyclescopeError, match=cause):
        read(ring(["p", "q", "p"]), types)


def test_other_formats_have_types():
    text = 'digraph { a -> b [cost="$1,200", code=12]; b -> a [cost="$30", code=7] }'
    graph, types = read(text, {"code": "name"}, "a.dot")
    assert column(graph, "cost") == [1200, 30]
    assert types == {"source": "name", "target": "name", "cost": "money", "code": "name"}


@pytest.mark.parametrize("cells", [["Ann; Bo", "Cy", "Bo|Di"], [["Ann", "Bo"], ["Cy"], ["Bo"]]])
def test_a_filter_looks_into_lists_of_names(cells):
    assert cs.filter_edges(library_ring(cells), "x", among="Bo").n_edges == 2


def test_signs_that_are_codes():
    text = ring(["1", "1", "2"])
    with pytest.warns(cs.CyclescopeWarning, match="may be codes"):
        assert cs.count_signed_cycles(read(text)[0], 3, sign="x").positive[3] == 1
    for codes in (text, ring(["1", "0", "1"])):
        assert cs.count_signed_cycles(read(codes, {"x": "sign"})[0], 3, sign="x").negative[3] == 1


def test_a_rows_number_is_no_weight_of_zero():
    assert not read(ring(["0", "1", "2"], "link"))[0].doubts


def lasts(graph, hours):
    """Whether the ring is in time order, and takes just so long."""
    windows = (datetime.timedelta(hours=hours, seconds=-less) for less in (0, 1))
    return [cs.count_cycles(graph, 3, time="x", window=w)[3] for w in windows] == [1, 0]


@pytest.mark.parametrize(
    ("cells", "hours"),
    [
        (["Mon 01/04/2024", "Tue 02/04/2024", "Wed 03/04/2024"], 48),
        (["Thursday, 1/4/24", "Friday, 1/5/24", "Saturday, 1/6/24"], 48),
        (["23:00 12/04/2024", "01:00 13/04/2024", "02:00 13/04/2024"], 3),
        (["2024-03-25 10:00 GMT+2", "2024-03-25 09:00 UTC", "2024-03-25 05:00 UTC-05:00"], 2),
        (["2024-03-25 10:00 CET", "2024-03-25 06:00 EDT", "2024-03-25 04:00 PDT"], 2),
        ([f"Mon Mar 25 2024 10:00:00 GMT+0{h}00 (Local Time)" for h in (3, 2, 1)], 2),
        ([f"25/Mar/2024:10:00:00 +0{h}00" for h in (3, 2, 1)], 2),
        (["2024013123", "2024020100", "2024020101"], 2),
        (["202401312330", "202402010000", "202402010030"], 1),
        (["20240131233000", "20240201000000", "20240201003000"], 1),
        (["99-12-31", "00-01-01", "00-01-02"], 48),
        (["30/03/24", "31/03/24", "01/04/24"], 48),
        (["Nov-23", "Dec-23", "Jan-24"], 61 * 24),
        (["11/2023", "12/2023", "1/2024"], 61 * 24),
        (["2023-Q4", "2024Q1", "Q2 2024"], (92 + 91) * 24),
        (["2020-W52", "2020-W53-3", "2021W01"], 14 * 24),
        (["2023M11", "2023/12", "2024年1月"], 61 * 24),
        (["30. Dezember 2023", "31 déc. 2023", "1 de enero de 2024"], 48),
        (["0 days 23:00:00", "1 days 00:00:00", "1 days 01:00:00"], 2),
    ],
    ids=str,
)
def test_dates_as_people_write_them(cells, hours):
    graph, types = read(ring(cells))
    assert (types["x"], graph.doubts) == ("date", ())
    assert lasts(graph, hours) and lasts(library_ring(cells), hours)


def test_months_with_points_and_periods_are_dates():
    assert lasts(read(ring(["11.2023", "12.2023", "01.2024"]))[0], 61 * 24)
    assert lasts(library_ring(list(pd.period_range("2023-11", periods=3, freq="M"))), 61 * 24)


def test_a_filter_takes_all_of_a_quarter():
    graph, _ = read(ring(["2023-09-30", "2023-10-01", "2023-12-31 23:59", "2024-01-01"]))
    assert cs.filter_edges(graph, "x", least="2023-Q4", most="2023-Q4").n_edges == 2


def test_a_short_year_that_may_be_first_is_a_doubt():
    text = ring(["24-03-30", "24-03-31", "24-04-01"])
    graph, _ = read(text)
    (doubt,) = graph.doubts
    assert lasts(graph, 48) and lasts(read(text, **doubt.keep)[0], 48)
    assert column(read(text, **doubt.other)[0]) == ["2030-03-24", "2031-03-24", "2001-04-24"]


def test_packed_dates_need_a_unit_unless_they_are_declared_numbers():
    text = ring(["20240130", "20240131", "20240201"])
    with pytest.raises(cs.CyclescopeError, match="needs a unit"):
        cs.count_cycles(read(text)[0], time="x", window=7)
    assert cs.count_cycles(read(text, {"x": "number"})[0], time="x", window=71)[3] == 1


@pytest.mark.parametrize(
    ("cells", "hours"),
    [
        (["2021", "2022", "2023"], 730 * 24),
        (["202311", "202312", "202401"], 61 * 24),
        (["1700000000", "1700000001", "1700003600"], 1),
    ],
)
def test_numbers_declared_as_dates(cells, hours):
    assert lasts(read(ring(cells), {"x": "date"})[0], hours)


@pytest.mark.parametrize(
    "days",
    [
        lambda n: datetime.timedelta(n),
        lambda n: pd.Timedelta(days=n),
        lambda n: np.timedelta64(n, "D"),
        lambda n: datetime.timedelta(999_999_000 + n),
    ],
)
def test_durations_of_any_size(days):
    graph = library_ring([days(n) for n in (1, 2, 3)])
    assert lasts(graph, 48)
    assert cs.filter_edges(graph, "x", least=days(2)).n_edges == 2


def test_single_precision_is_as_written_in_any_graph():
    graph = library_ring(np.array([0.1, 0.2, 0.4], np.float32))
    assert cs.count_cycles(graph, time="x", window=np.float32(0.3))[3] == 1
    assert cs.filter_edges(graph, "x", most=0.2).n_edges == 2


def test_objects_and_text_in_one_column():
    graph = library_ring([Decimal("0.5"), "$1,200.00", 3])
    assert cs.count_cycles(graph, 3, weight="x")[3] == 1800


def test_the_option_of_read_graph():
    graph = cs.read_graph(io.StringIO(ring(["1", "2", "3"])), types={"x": "name"})
    assert column(graph) == ["1", "2", "3"]


def test_entries_of_a_matrix():
    cells = ["Yes", "y", "TRUE", "x", "no", "N", "false", "Inf", "12%"]
    assert list(map(entry_of, cells)) == [*"11110000", "12%"]


@pytest.mark.parametrize("form", ["USD{}", "{}EUR"])
def test_a_currency_code_with_no_space(form):
    cells = [form.format(amount) for amount in ("12.50", "3", "7.25")]
    graph, types = read(ring(cells))
    assert (column(graph), types["x"], graph.doubts) == ([12.5, 3, 7.25], "money", ())


def test_lists_of_ids_among_ids_are_kept():
    cells = [*map(str, range(100, 120)), "[120, 121]"]
    graph, _ = read(ring(cells))
    assert (column(graph), graph.doubts) == (cells, ())
