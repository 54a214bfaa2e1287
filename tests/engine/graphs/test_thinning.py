import pytest

import cyclescope as cs


@pytest.mark.parametrize("small", [2, 2.5])
@pytest.mark.parametrize("vast", [10**400, -(10**400), 10**308], ids=["over", "negative", "sum"])
def test_a_weight_beyond_a_float_is_above_any_threshold(vast, small):
    graph = cs.as_graph([("a", "b", vast), ("a", "b", vast), ("b", "c", small), ("c", "d", 7)])
    assert [cs.thin(graph, t).n_edges for t in (2, 3, 8, 1.7e308)] == [3, 2, 1, 1]
    assert [thinned.n_edges for thinned in cs.thinning_sequence(graph, 1).values()] == [3, 2, 1]


def test_a_threshold_beyond_a_float_is_refused():
    with pytest.raises(cs.CyclescopeError, match="too large"):
        cs.thin([("a", "b", 10**400)], 10**399)
