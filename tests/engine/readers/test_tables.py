import io

import openpyxl
import pytest

import cyclescope as cs
from specimens import read

pytestmark = pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")

EXPECTED = {("Zoë", "007"): 1.5, ("007", "NA"): 2, ("NA", "Zoë"): 3, ("NA", "7"): 4}
ROWS = "Zoë,007,1.5\n007,NA,2\nNA,Zoë,3\nNA,7,4\n"
CLEAN = "source,target,weight\n" + ROWS


def weights(graph):
    return {(u, v): weight for u, v, weight in graph.to_networkx().edges(data="weight")}


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        ROWS,
        CLEAN.encode("cp1252"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("ë", "e\u0308", 1),
        CLEAN.replace(",", ";").replace(".", ","),
        ROWS.replace(",", " ").replace(".", ","),
        CLEAN.replace(",", "\t").replace("\n", "\t\r\n"),
        CLEAN.replace(",", " , ").replace("\n", " \n\n"),
        CLEAN.replace("\n", ",,\n,,,,\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Friends, 2024\nAs exported\n\n" + CLEAN.upper().split("\n")[0] + "\n" + ROWS,
        "A list of my friends\n" + ROWS.replace(",", " "),
        "# Made up\n" + CLEAN.replace("\nNA,7", "\n% a remark\nNA,7"),
        "# source target weight\n" + ROWS.replace(",", " "),
        CLEAN + CLEAN.split("\n")[0],
        'Weight,note,To,From\n1.5,"a, b",007,"Zoë"\n2,,NA,007\n3,,Zoë,NA\n4,"""",7,NA',
        ",person,friend,weight\n" + "".join(f"{i},{row}\n" for i, row in enumerate(ROWS.split())),
        ",Zoë,007,NA,7\nZoë,,1.5,,\n007,,,2,\nNA,3,,,4\n7,,,,\n",
        '"Zoë" "007" "NA" "7"\n"Zoë" 0 1.5 0 0\n"007" 0 0 2 0\n"NA" 3 0 0 4\n"7" 0 0 0 0\n',
        "ZOË,007,who,na,7,remark\n0,1.5,Zoë,0,0,x\n0,0,007,2,0,y\n3,0,NA,0,4,\n0,0,7,0,0,\n",
        "From/to;7;NA;007;Zoë\nZoë;0;0;1,5;0\n007;0;2;0;0\nNA;4;0;0;3\n7;0;0;0;0\n",
    ],
)
def test_as_people_save_them(content):
    assert weights(read(content, directed=True)) == EXPECTED


def test_long_numbers_and_hashtags_are_names():
    assert set(read("12345678901234567890,12345678901234567891\n").names) == {
        "12345678901234567890",
        "12345678901234567891",
    }
    assert read("#a,#b\n#b,c\nc,#a\n").n_edges == 3


def test_uneven_rows_name_the_option_that_settles_them():
    content = "1 2 3 4\n2 3\n3 4\n"
    with pytest.raises(cs.CyclescopeError, match="adjlist"):
        read(content)
    assert read(content, format="adjlist").n_edges == 5


def test_a_comma_that_may_be_thousands_is_not_guessed():
    content = 'source,target,weight\na,b,"1,234"\n'
    assert any("`decimal=" in note for note in read(content).notes)
    assert [weights(read(content, decimal=mark))["a", "b"] for mark in ".,"] == [1234, 1.234]


@pytest.mark.parametrize("twin", ["ann", "1.0"])
def test_names_that_may_be_one_stay_two_with_a_warning(twin):
    graph = read(f"source,target\nAnn,1\n{twin},x\n")
    assert graph.n_vertices == 4
    assert any("are two vertices" in note for note in graph.notes)


def test_the_file_says_the_direction_unless_the_caller_does():
    assert read("% asym\n1 2\n").directed
    assert read("# Directed graph\n1 2\n").directed
    assert not read("% asym\n1 2\n", directed=False).directed


def test_edges_given_both_ways_do_not_double():
    graph = read("1 2\n2 1\n2 3\n3 2\n3 1\n1 3\n")
    assert cs.count_cycles(graph, weight="multiplicity")[3] == 1


def test_only_some_pairs_in_both_orders_is_worth_a_warning():
    assert any("Check the direction" in note for note in read("1 2\n2 1\n2 3\n").notes)
    assert not any("Check the direction" in note for note in read("1 2\n3 2\n2 4\n").notes)


def test_the_sides_of_a_bipartite_konect_file_stay_apart():
    assert cs.count_cycles(read("% bip unweighted\n1 1\n1 2\n2 1\n2 2\n")) == {
        1: 0,
        2: 0,
        3: 0,
        4: 1,
    }


def test_a_cover_sheet_is_passed_over():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Exported on Monday"])
    edges = book.create_sheet("Edges")
    for row in CLEAN.split():
        edges.append(row.split(","))
    book.save(file)
    graph = read(file.getvalue(), "book.xlsx", directed=True)
    assert weights(graph) == EXPECTED
    assert any("'Edges', the first with a table" in note for note in graph.notes)


def test_weights_taken_as_an_end_are_pointed_out():
    graph = read("target,weight\na,1\nb,2\n")
    assert any("'weight' is a word for something" in note for note in graph.notes)
