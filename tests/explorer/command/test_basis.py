import json

import pytest

SQUARE = "source,target,km\na,b,1\nb,c,1\nc,d,2\nd,a,2\na,c,9\n"


def test_a_basis_is_least_by_length_or_by_weight(command):
    rows = command("list g.csv --basis", g=SQUARE)[1].splitlines()
    assert rows[0] == "length,vertex_1,vertex_2,vertex_3"
    assert sorted("".join(sorted(row.split(","))) for row in rows[1:]) == ["3abc", "3acd"]
    rows = json.loads(command("list g.csv --basis --weight km --format json")[1])["rows"]
    assert ["".join(sorted(row["vertices"])) for row in rows] == ["abc", "abcd"]


def test_a_tree_has_an_empty_basis(command):
    assert command("list g.csv --basis", g="source,target\na,b\n")[:2] == (0, "length,vertex_1\n")


@pytest.mark.parametrize("flags", ["-l 3", "--through a", "--check", "--records"])
def test_no_flag_is_ignored(command, flags):
    status, out, err = command(f"list g.csv --basis {flags}", g=SQUARE)
    assert (status, out) == (2, "") and flags.split()[0] in err


def test_a_directed_graph_is_refused_with_the_flag_that_mends_it(command):
    status, _, err = command("list g.csv --basis --directed", g=SQUARE)
    assert status == 2 and err.endswith("Add --undirected\n")
