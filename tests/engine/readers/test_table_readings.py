"""Each kind of question that a table raises: settled quietly where it is clear, else a doubt."""

import pytest

import cyclescope as cs
from specimens import read

pytestmark = pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")

ABC, NUMBERED, KITE = "a-b b-c a-c", "1-2 2-3 1-3", "1-2 2-3 1-3 3-4 1-4"


def edges(graph):
    return {"-".join(sorted(edge)) for edge in graph.to_networkx().edges()}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        # The ends.
        ("node1,node2,start,end\na,b,2001,2005\nb,c,2002,2006\nc,a,2003,2007", ABC),
        ("x,a,b\ny,b,c\nx,c,a\n", ABC),
        ("id,when,p,q\n1,2024-01-02,a,b\n2,2024-01-02,b,c\n3,2024-02-01,c,a\n", ABC),
        ('"V1" "V2"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n"4" 3 4\n"5" 4 1\n', KITE),
        ("aa bb\n1 a b\n2 b c\n3 c a\n", ABC),
        ("source,target\na,b,1\nb,c,2\nc,a,3\n", ABC),
        # Matrix or list.
        ('"","a","b","c"\n"a",NA,1,NA\n"b",NA,NA,1\n"c",1,NA,NA\n', ABC),
        ('"","V1","V2","V3"\n"1",0,1,1\n"2",1,0,1\n"3",1,1,0\n', "1-2 2-3 1-3"),
        ('"","X1","X2","X3"\n"1",0,1,1\n"2",1,0,1\n"3",1,1,0\n', NUMBERED),
        (",a,b,c,Total\na,0,1,1,2\nb,1,0,1,2\nc,1,1,0,2\nTotal,2,2,2,6\n", ABC),
        (",go,mid,end\ngo,0,1,0\nmid,0,0,1\nend,1,0,0\n", "go-mid end-mid end-go"),
        ("0,3,4\n3,0,4\n4,4,0\n", NUMBERED),
        ("0 1 1\n1 0 1\n1 1 0\n", NUMBERED),
        ("source,target,w,t,k\n1,2,5,1,1\n2,3,1,2,1\n3,1,2,3,2\n3,4,2,3,2\n4,1,7,4,1", KITE),
        ("1 1 0 0 1\n0 1 1 1 0\n", "c1-r1 c2-r1 c5-r1 c2-r2 c3-r2 c4-r2"),
        (",x,y,z\na,1,1,0\nb,0,1,1\n", "a-x a-y b-y b-z"),
        # Which rows are edges.
        ("a b\nb c 2\nc a 3\n", ABC),
        ("0,1\na,b\nb,c\nc,a\n", ABC),
        ("0,1\n1,2\n2,0\n", "0-1 1-2 0-2"),
        (",0,1\n0,1,2\n1,2,3\n2,3,1\n", NUMBERED),
        ("Person,Friend\na,b\nb,c\nc,a\n", ABC),
        ("3\t3\n1\t2\t1\n2\t3\t1\n3\t1\t1\n-1\t-1\t-1\n", NUMBERED),
        ("3\n1 2\n2 3\n3 1\n", NUMBERED),
        ("source,target,weight\na,b,1\nb,c,2\nc,a,3\nTotal,,6\n", ABC),
        ("a b\nb c\nc a\nEND\n", ABC),
        ("a,b\n# a remark\nb,c\nc,a\n(3 rows)\n", ABC),
        # The separator.
        ("gene1,gene2,papers\na,b,11;12\nb,c,13;14\nc,a,15;16\n", ABC),
        ("a b x,y\nb c y,z\nc a z,w\n", ABC),
        ("a\tb\tone, two\nb\tc\tthree, four\nc\ta\tfive, six\n", ABC),
        ("1 2\t5\n2 3\t5\n3 1\t5\n3 4\t5\n4 1\t5\n", KITE),
    ],
)  # fmt: skip
def test_a_clear_table_is_read_quietly(content, expected):
    graph = read(content)
    assert (edges(graph), graph.doubts) == (set(expected.split()), ())


@pytest.mark.parametrize(
    ("content", "cause", "n_edges", "n_otherwise"),
    [
        ("1 2 5\n2 3 1\n3 1 2\n", "could be a matrix", 3, 9),
        ("Ash,Elm\nAnn,Bob\nBob,Cyd\n", "could be a header", 3, 2),
        ("0,1\n10,20\n20,30\n30,0\n30,1\n0,10\n", "could be a header", 6, 5),
        ("3 3\n1 2\n2 3\n3 1\n", "numbers of vertices and edges", 3, 4),
        ("1 2\n2 3\n3 1\n0 0\n", "last row", 3, 4),
        ("source,target,value\na,b,2\nb,c,0\nc,a,NA\n", "no edge", 3, 1),
        ("sender,receiver\na,b\nb,a\n", "undirected", 1, 2),
        ("1 2\n2 1\n2 3\n", "both orders", 2, 3),
        ("user,item\n1,2\n2,1\n1,1\n3,1\n", "two kinds", 3, 4),
        (",a,b,c,e\na,,1,,\nb,,,1,\nc,1,,,\nd,,,,1\n", "row or a column", 4, 4),
    ],
)
def test_a_doubt_offers_both_readings_and_either_settles_it(content, cause, n_edges, n_otherwise):
    graph = read(content)
    doubt = next(doubt for doubt in graph.doubts if cause in doubt.cause)
    kept, other = read(content, **doubt.keep), read(content, **doubt.other)
    assert (graph.n_edges, kept.n_edges, other.n_edges) == (n_edges, n_edges, n_otherwise)
    assert not any(cause in doubt.cause for doubt in kept.doubts + other.doubts)


def test_unknown_titles_above_row_names_leave_only_the_direction_in_doubt():
    graph = read("owl lark\n1 a b\n2 b c\n3 c a\n")
    assert edges(graph) == set(ABC.split())
    assert [doubt.other for doubt in graph.doubts] == [{"directed": True}]


def test_pairs_that_differ_both_ways_keep_both_values():
    graph = read("source,target,sign\na,b,+\nb,a,-\nb,c,+\nc,b,+\nc,a,+\na,c,+\n", directed=False)
    signed = cs.count_signed_cycles(graph, 3, sign="sign")
    assert (signed.positive[3], signed.negative[3], graph.doubts) == (1, 1, ())


def test_the_attributes_of_the_ends_change_places_in_a_mirror_image():
    graph = read("source,target,age1,age2\na,b,30,40\nb,a,40,30\n")
    assert (len(graph.edge_of_record), graph.doubts) == (1, ())


def test_one_very_wide_row_is_refused_with_its_line():
    with pytest.raises(cs.CyclescopeError, match="Line 3: it has 50,000 cells"):
        read("a,b\nb,c\n" + ",".join(map(str, range(50_000))) + "\nc,a\n")
