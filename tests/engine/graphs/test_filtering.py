import datetime
import math

import numpy as np
import pandas as pd
import pytest

import cyclescope as cs
from cyclescope.for_apps import EdgeFilter, column_summary, filtered

PAYMENTS = """from,to,amount,date,kind
a,b,600,2024-01-30 09:00,cash
a,b,600,2024-01-31 23:59,wire
b,a,1000,2024-02-01 00:00,wire
b,c,,2024-02-29 12:00,
a,b,2500.5,,card
"""


@pytest.fixture
def payments(tmp_path):
    (tmp_path / "a.csv").write_text(PAYMENTS)
    return cs.read_graph(tmp_path / "a.csv", directed=True)


def chain(values):
    """A record for each value, which `kept` tells apart."""
    ends = np.arange(len(values))
    frame = pd.DataFrame({"source": ends, "target": ends + 1, "x": values, "row": ends})
    return cs.as_graph(frame, source="source", target="target")


def kept(values, **wanted):
    return cs.filter_edges(chain(values), "x", **wanted).record_attributes["row"].tolist()


def test_records_are_judged_alone_and_every_vertex_stays(payments):
    large = cs.filter_edges(payments, "amount", least=1000)
    assert list(large.names) == ["a", "b", "c"]
    assert large.record_attributes["amount"].tolist() == [1000, 2500.5]
    assert large.notes[-1] == (
        "Filtered: kept 2 of 5 records, where 'amount' is at least 1000. "
        "Dropped 1 record with no value there."
    )


def test_repeated_payments_keep_their_times(payments):
    small = cs.filter_edges(payments, "amount", most=1000)
    assert cs.count_cycles(small, 2, time="date")[2] == 2
    wired = cs.filter_edges(small, "kind", among="wire")
    assert cs.count_cycles(wired, 2, time="date")[2] == 1


DATES = ["2024-01-30 09:00", "2024-01-31 23:59", "2024-02-01 00:00", None, "2024-02-29 12:00"]


@pytest.mark.parametrize(
    ("values", "wanted", "rows"),
    [
        ([1, 2, 3, 4], {"least": 2, "most": 3}, [1, 2]),
        ([1, 2, 3, 4], {"least": 1.5, "most": "3.5"}, [1, 2]),
        ([-5, 0, 5], {"most": 0}, [0, 1]),
        ([0.1, 0.3, math.nan, math.inf], {"least": 0.3, "most": math.inf}, [1, 3]),
        ([0.5, 2.0], {"most": 10**400}, [0, 1]),
        ([2**60, 2**60 + 1], {"least": 2**60 + 1}, [1]),
        ([2**60, 2**60 + 1], {"most": float(2**60)}, [0]),
        (pd.Series([10**400, 3], dtype=object), {"least": 4}, [0]),
        (["10", "9", " "], {"least": 10}, [0]),
        (DATES, {"most": "2024-01-31"}, [0, 1]),
        (DATES, {"most": datetime.date(2024, 1, 31)}, [0, 1]),
        (DATES, {"most": "31/1/2024"}, [0, 1]),
        (DATES, {"most": pd.Timestamp("2024-01-31")}, [0]),
        (DATES, {"least": "2024-02", "most": "2024-02"}, [2, 4]),
        (DATES, {"least": "2024-02-01T01:00+01:00"}, [2, 4]),
        (DATES, {"among": ["2024-01-31"]}, [1]),
        (
            pd.to_datetime(DATES).as_unit("ns"),
            {"least": "2024-02-01", "most": "9999-01-01"},
            [2, 4],
        ),
        (["13/1/2024", "2/3/2024"], {"least": "2024-03-01"}, [1]),
        ([20240131, 20240201], {"most": "2024-01-31"}, [0]),
        ([1704067199, 1704067200], {"least": "2024-01-01"}, [1]),
        (pd.to_timedelta(["1h", "3h"]), {"least": "2h"}, [1]),
        (["x", "y", None, "z"], {"among": {"x", "z"}}, [0, 3]),
        (["x", "y"], {"among": []}, []),
        ([1.0, 2.0, math.nan], {"among": ["2"]}, [1]),
        (["1", "2", "other"], {"among": [0, 1]}, [0]),
        ([True, False], {"among": True}, [0]),
        ([None, None], {"least": 1}, []),
    ],
)
def test_what_a_filter_keeps(values, wanted, rows):
    assert kept(values, **wanted) == rows


@pytest.mark.parametrize(
    ("column", "wanted", "cause"),
    [
        ("amont", {"least": 1}, "no edge attribute 'amont'. There are: .*'amount'"),
        (2, {"least": 1}, "by its title"),
        ("amount", {}, "give a range"),
        ("amount", {"least": 1, "among": [1]}, "not both"),
        ("amount", {"least": 5, "most": 1}, "runs backwards"),
        ("amount", {"least": "much"}, "give a number, not 'much'"),
        ("amount", {"least": math.nan}, "give a number"),
        ("amount", {"least": "2024-01-01"}, "give a number"),
        ("date", {"least": 5}, "give a date"),
        ("date", {"least": "3/4/2024"}, "year first"),
        ("kind", {"least": 1}, "no range. Choose among its values: 'cash', 'wire', 'card'"),
        ("kind", {"among": ["wier"]}, "Did you mean 'wire'"),
        ("multiplicity", {"least": 2}, "Thin by"),
    ],
)
def test_a_bad_filter_names_its_cause(payments, column, wanted, cause):
    with pytest.raises(cs.CyclescopeError, match=cause):
        cs.filter_edges(payments, column, **wanted)


def test_a_value_that_is_no_number_is_named():
    with pytest.raises(cs.CyclescopeError, match="edge '2' -- '3' is 'lots'"):
        kept(["1", "2", "lots"], least=1)


def test_a_choice_that_no_record_has_is_noted(payments):
    note = cs.filter_edges(payments, "kind", among=["cash", "wier"]).notes[-1]
    assert "No record's 'kind' is 'wier'. Did you mean 'wire'?" in note


def test_one_record_must_pass_every_filter(payments):
    filters = [EdgeFilter("amount", least=1000), EdgeFilter("kind", among=("wire",))]
    assert filtered(payments, filters[:1]).n_edges == 2
    assert filtered(payments, filters).n_edges == 1


def test_a_graph_with_no_records_left_can_be_filtered_and_counted(payments):
    bare = cs.filter_edges(cs.filter_edges(payments, "amount", most=0), "kind", among="wire")
    assert (bare.n_vertices, sum(cs.count_cycles(bare, 3).values())) == (3, 0)


def test_summaries(payments):
    amount, date, kind = (column_summary(payments, name) for name in ("amount", "date", "kind"))
    assert (amount.kind, amount.least, amount.most, amount.n_missing) == ("number", 600, 2500.5, 1)
    assert (amount.counts[0], sum(amount.counts), len(amount.bins)) == (2, 4, 25)
    assert (date.kind, date.most, sum(date.counts)) == ("date", pd.Timestamp("2024-02-29 12:00"), 4)
    assert (kind.categories, kind.counts) == (("wire", "cash", "card"), (2, 1, 1))


@pytest.mark.parametrize(
    ("values", "counts"),
    [
        ([7, 7], (2,)),
        ([1, 3, 3], (1, 0, 2)),
        ([2**60, 2**60 + 1], (2,)),
        (pd.Series([10**400, -(10**400)], dtype=object), (1, *[0] * 22, 1)),
        (["1", "1", "lots"], (2, 1)),
        ([None, None], ()),
    ],
)
def test_any_column_has_a_summary(values, counts):
    assert column_summary(chain(values), "x").counts == counts


def test_excluding_keeps_the_records_with_no_value(payments):
    others = cs.filter_edges(payments, "kind", excluding=["wire", "card"])
    assert len(others.edge_of_record) == 2
    assert "is none of 'wire', 'card'. Kept 1 record with no value" in others.notes[-1]
    large = cs.filter_edges(payments, "amount", least=0, excluding=600)
    assert large.record_attributes["amount"].tolist() == [1000, 2500.5]
    assert "Did you mean 'wire'?" in cs.filter_edges(payments, "kind", excluding="wyre").notes[-1]
