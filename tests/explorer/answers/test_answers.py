"""Unusual answers, on their way to the page and to files."""

import json
import warnings
from decimal import Decimal

import holoviews as hv
import pandas as pd
import pytest

import cyclescope as cs
from cyclescope.methods.bounds import AtLeast
from cyclescope_explorer import Explorer
from cyclescope_explorer.answers import exports, wording
from cyclescope_explorer.answers.fields import LARGEST_SEED
from cyclescope_explorer.serving.address import read_address
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import COUNT, State
from cyclescope_explorer.views.answers import headline, plots_of, table_of
from cyclescope_explorer.views.report import as_report


def settled(state):
    state.await_jobs(("open", "run"), 60)
    return state


@pytest.mark.parametrize(
    ("weight", "product", "shown"),
    [
        (1e-200, Decimal("1e-600"), "1e-600"),
        (10**1500, Decimal("1e4500"), "1" + ",000" * 1500),
    ],
    ids=["tiny", "long"],
)
def test_sums_beyond_a_float_are_shown_and_exported(weight, product, shown):
    state = State()
    state.open(Source.of_object([(*ends, weight) for ends in ("ab", "bc", "ca")]), weight="weight")
    answer = settled(state).answers[COUNT]
    assert wording.table_cells(table_of(answer), True)[2] == ["3", shown]
    table = wording.result_table(answer.result)
    assert f">{shown}<" in as_report(state, answer, {}, "")
    assert Decimal(exports.as_csv(table).split()[3].removeprefix("3,")) == product
    read = json.loads(exports.as_json(table, {}), parse_int=Decimal, parse_float=Decimal)
    assert read["rows"][2]["count"] == product
    bars = hv.render(plots_of(answer)[0]).renderers[0].data_source.data
    assert list(bars["top"]) == pytest.approx([product.adjusted()])
    assert b"<edge" in exports.as_graphml(state.instance.graph)


def test_a_lower_bound_is_never_under_a_second():
    assert wording.expectation(0.08) == "under a second"
    assert wording.expectation(AtLeast(0.08)) == "at least 80 ms"


def test_the_doubt_of_an_object_is_shown_and_not_warned_of():
    payments = pd.DataFrame({"from": list("aba"), "to": list("bcc")})
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always", cs.CyclescopeWarning)
        explorer = Explorer(payments, max_length=3)
    assert not [w for w in warned if w.category is cs.CyclescopeWarning]
    state = settled(explorer._state)
    assert "In doubt" in headline(state.answers[COUNT])
    state.reread(**explorer.graph.doubts[0].other)
    assert "Exact" in headline(settled(state).answers[COUNT])
    assert (explorer.graph.directed, explorer.result[3]) == (True, 0)


@pytest.mark.parametrize("key", ["seed", "graph_seed"])
def test_all_seeds_have_one_bound(key):
    query, usual = {"generate": "small-world"}, Source.of_sample("petersen")
    source, settings = read_address(query | {key: str(LARGEST_SEED)}, usual)
    assert State(**settings).seed <= LARGEST_SEED
    assert len(source.make()) == 10
    with pytest.raises(cs.CyclescopeError, match="seed"):
        read_address(query | {key: str(LARGEST_SEED + 1)}, usual)
