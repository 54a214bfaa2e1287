"""Kinds of table that a reader of two columns would get wrong. Any unasked doubt is a failure."""

import io
import zipfile
from warnings import catch_warnings

import pytest

import cyclescope as cs
from specimens import links, read, workbook, zipped

pytestmark = pytest.mark.filterwarnings("error::cyclescope.CyclescopeWarning")

TOWNS = ["Ayr", "Bude", "Cork", "Deal", "Eton"]
ROADS = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 0)]
PAIRS = [(TOWNS[u], TOWNS[v]) for u, v in ROADS]
EDGES = " ".join(sorted("-".join(sorted(pair)) for pair in PAIRS))
ARCS = " ".join(sorted(map(">".join, PAIRS)))


def rows(pattern, titles="", pairs=PAIRS):
    """A line for each pair, which `pattern` has as {u} and {v}, with its number {i}."""
    lines = [pattern.format(u=u, v=v, i=i) for i, (u, v) in enumerate(pairs, 1)]
    return "\n".join([titles, *lines]).lstrip("\n") + "\n"


def matrix(edge, gap, diagonal=None, delimiter=","):
    def cell(u, v):
        if u == v:
            return gap if diagonal is None else diagonal
        return edge if (u, v) in PAIRS or (v, u) in PAIRS else gap

    lines = [["", *TOWNS], *([u, *(cell(u, v) for v in TOWNS)] for u in TOWNS)]
    return "\n".join(map(delimiter.join, lines))


def doubted(content, words, **options):
    with pytest.warns(cs.CyclescopeWarning) as caught:
        graph = read(content, **options)
    assert len(caught) == 1
    (doubt,) = graph.doubts
    assert words in doubt.cause
    return graph, doubt


@pytest.mark.parametrize(
    ("content", "weight"),
    [
        (matrix("Yes", "No"), 1),
        (matrix("TRUE", "FALSE", "NA"), 1),
        (matrix("Y", "N", "-", "\t"), 1),
        (matrix("T", "F"), 1),
        (matrix("WAHR", "FALSCH", delimiter=";"), 1),
        (matrix("oui", "non"), 1),
        (matrix("x", ""), 1),
        (matrix("✓", ""), 1),
        (matrix("50%", "0%"), 0.5),
        (matrix("12,5 %", "", delimiter=";"), 0.125),
        (matrix("$2.50", "$0.00"), 2.5),
        (matrix("3", "Inf", "0"), 3),
        (matrix("3", "∞", "0"), 3),
        (matrix("3", "INF", "-"), 3),
        (matrix("+", "0"), 1),
        (matrix("2", "0", "X"), 2),
        (matrix("2", "", "*"), 2),
        (matrix("2", "0", "\\"), 2),
        (matrix("2", "0", "self"), 2),
        (matrix("2", "."), 2),
        (matrix("2", "n.a.", "0"), 2),
        (matrix("12 km", ""), 12),
        (matrix("1,5 kg", "-", "0 kg", ";"), 1.5),
        (matrix("30min", "0"), 30),
    ],
)
def test_a_matrix_whose_cells_are_not_plain_numbers(content, weight):
    graph = read(content)
    assert links(graph) == EDGES
    assert cs.count_cycles(graph, 3, weight="weight")[3] == weight**3


def test_a_matrix_of_signs():
    graph = read(",a,b,c\na,0,+,0\nb,0,0,-\nc,+,0,0\n")
    assert links(graph) == "a>b b>c c>a"
    assert cs.count_signed_cycles(graph, 3, sign="weight").negative[3] == 1


@pytest.mark.parametrize(("edge", "gap"), [("road", ""), ("likes", "none"), ("●", "○")])
def test_a_matrix_of_other_words_names_the_word_for_an_edge(edge, gap):
    assert links(doubted(matrix(edge, gap), repr(edge))[0]) == EDGES


@pytest.mark.parametrize("gap", ["9999", "-1", "1000000"])
def test_a_number_that_may_stand_for_no_edge_is_named(gap):
    graph, _ = doubted(matrix("4", gap, "0"), f"entries of {gap} ")
    assert graph.n_edges == 10


def test_a_matrix_with_its_names_last_or_below_a_row_of_groups():
    lines = matrix("2", "0").split("\n")
    assert links(read("\n".join(",".join(line.split(",")[::-1]) for line in lines))) == EDGES
    assert links(read("\n".join([",North,,South,,", *lines]))) == EDGES


def test_a_stray_word_in_a_matrix_is_named():
    with pytest.raises(cs.CyclescopeError, match="Line 2: 'closed' is not a number"):
        read(matrix("2", "0").replace("2", "closed", 1))


@pytest.mark.parametrize(
    "content",
    [
        rows("{i},{u},{v},0.{i},150", "Line,Bus A,Bus B,R,Rating"),
        rows("K{i},{u},{v},0,World", "Key,Reporter,Partner,2nd Partner Code,2nd Partner"),
        rows("{i} 7,{u},{v},", "link_id,source,target,toll"),
        rows("{i},{u},{i}-1,{v}", "Week,Team 1,Score,Team 2"),
        rows("2024,{u},{v}"),
        rows("{u},road,{v}"),
    ],
)
def test_the_ends_are_found_among_other_columns(content):
    assert links(read(content)) == EDGES


@pytest.mark.parametrize(
    "titles",
    [
        "src_code,src_name,dst_code,dst_name",
        "from_id,from_label,to_id,to_label",
        "code1,name1,code2,name2",
        "iso_o,country_o,iso_d,country_d",
        "",
    ],
)
@pytest.mark.parametrize("is_exact", [True, False])
def test_codes_beside_names_are_one_reading(titles, is_exact):
    content = rows("{u:.2},{u} Town,{v:.2},{v} Town", titles, PAIRS * 3)
    if not is_exact:
        content = content.replace("Eton Town", "", 1) if titles else content
    graph = read(content, directed=True)
    assert (graph.n_vertices, graph.n_edges) == (5, 6)


@pytest.mark.parametrize(
    "titles",
    [
        "From Bus,To Bus",
        "fbus,tbus",
        "sender_wallet,receiver_wallet",
        "Origin Port,Destination Port",
        "stopFrom,stopTo",
        "von,nach",
        "De,Vers",
        "Origen,Destino",
        "Expéditeur,Destinataire",
        "van,naar",
        "Откуда,Куда",
        "起点,终点",
    ],
)
def test_titles_that_run_one_way_are_found_and_raise_the_direction(titles):
    content = rows("2{i},{v},{u}", "km," + ",".join(titles.split(",")[::-1]))
    assert links(read(content, directed=True)) == ARCS
    if titles != "fbus,tbus":
        assert links(doubted(content, "undirected")[0]) == EDGES


@pytest.mark.parametrize(
    ("title", "forwards", "both"),
    [
        ("Type", "Directed", "Undirected"),
        ("oneway", "yes", "no"),
        ("is_directed", "TRUE", "FALSE"),
        ("One Way", "1", "0"),
        ("one_way_flag", "Y", "N"),
        ("Einbahn", "ja", "nein"),
        ("bidirectional", "false", "true"),
        ("traffic", "one-way", "two-way"),
        ("mark", "->", "<->"),
        ("mark", "→", "↔"),
    ],
)
def test_a_column_says_which_rows_run_one_way(title, forwards, both):
    content = f"source,target,{title}\na,b,{forwards}\nb,c,{both}\nc,a,{forwards}\n"
    assert links(read(content)) == "a>b b>c c>a c>b"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("left,way,right\na,->,b\nc,<-,b\nc,->,a\n", "a>b b>c c>a"),
        ("a\t-->\tb\t0.5\nb\t-->\tc\t0.2\nc\t-->\ta\t0.1\n", "a>b b>c c>a"),
        ("a => b [3]\nb => c [5]\nc => a [2]\nc => d [4]\n", "a>b b>c c>a c>d"),
        ("source,target,oneway\na,b,-1\nb,c,yes\n", "b>a b>c"),
        ("Source,Target,Type\na,b,Undirected\nb,c,Undirected\n", "a-b b-c"),
    ],
)
def test_arrows_and_flags_give_the_arcs(content, expected):
    assert links(read(content)) == expected


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        *(("direction", "in", "out"), ("dir", "1", "-1"), ("mark", "o->", "-->")),
        *(("oneway", "B", "FT"), ("reversible", "True", "False"), ("flow", "A to B", "B to A")),
        *(("way", "forward", "both"), ("op", ">", "<")),
    ],
)
def test_a_column_of_directions_that_is_not_understood_is_named(title, first, second):
    content = f"source,target,{title}\na,b,{first}\nb,c,{second}\n"
    graph, doubt = doubted(content, f"'{title}'")
    assert links(read(content, **doubt.keep)) == links(graph) == "a-b b-c"


@pytest.mark.parametrize(
    ("content", "words", "other"),
    [
        ("# Directed graph: x.txt\n1 2\n2 1\n2 3\n3 2\n", "both ways", "1-2 2-3"),
        ("Source Target Type\nx y 2\ny x 2\ny z 1\nz y 1\n", "feedback", "x>y y>x y>z z>y"),
        ("gene1,gene2,effect\nx,y,represses\ny,z,activates\n", "has a direction", "x>y y>z"),
    ],
)
def test_a_direction_that_the_rows_belie_is_in_doubt(content, words, other):
    graph, doubt = doubted(content, words)
    assert links(read(content, **doubt.keep)) == links(graph)
    assert links(read(content, **doubt.other)) == other


@pytest.mark.parametrize(
    "titles", ["task,depends_on", "gene,activated by", "course,prerequisite", "eater,eaten"]
)
def test_titles_that_say_who_acts_raise_the_direction(titles):
    assert links(doubted(rows("{u},{v}", titles), "undirected")[0]) == EDGES
    assert links(read(rows("{u},{v}", "town,connects to"))) == EDGES


def test_arcs_that_are_not_all_mutual_agree_with_their_comment():
    assert links(read("# Directed graph\n1 2\n2 1\n2 3\n")) == "1>2 2>1 2>3"


def test_a_pair_that_two_lines_serve_in_opposite_orders_is_no_sign_of_arcs():
    content = rows("{u},{v},red", "halt1,halt2,line", [(i, i + 1) for i in range(1, 13)])
    assert read(content + "5,4,blue\n").n_edges == 12


@pytest.mark.parametrize(
    "content",
    [
        "album,track,artist\n"
        + "".join(f"{a},{i + 1},{TOWNS[i + k]}\n" for k, a in enumerate("PQR") for i in range(3)),
        "film,order,cast\n"
        + "".join(f"{a},{i + 1},{TOWNS[i + k]}\n" for k, a in enumerate("PQR") for i in range(3)),
    ],
)
def test_a_rank_is_no_end(content):
    with catch_warnings(action="ignore"):
        assert cs.count_cycles(read(content), 4)[4] == 2


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("list,no.\nP,1\nP,2\nP,3\nQ,1\nQ,2\nR,1\nR,2\n", "only counts the rows"),
        (rows("{u}{i},{v}{i}x", "item,colour code"), "on one edge only"),
        (rows("{u},{u}", "owl,lark"), "loops"),
        ("1 3 4\n2 3 6\n1 5 6\n2 4 5\n", "vertices under"),
        ("7,2,5,1\n3,8,6,2\n4,1,8,7\n5,6,3,4\n2,7,1,8\n8,4,2,6\n1,5,7,3\n6,3,4,5\n", "vertices"),
        ("Ayr,Bude,Cork\nBude,Deal,Eton\nCork,Eton,Ayr\nDeal,Ayr,Bude\nEton,Cork,Deal\n", ""),
    ],
)
def test_a_graph_that_looks_like_an_artefact_is_in_doubt(content, words):
    with pytest.warns(cs.CyclescopeWarning):
        graph = read(content)
    assert any(words in doubt.cause for doubt in graph.doubts)


def test_two_kinds_of_thing_that_share_their_numbers_are_in_doubt():
    content = "ship;harbour\n1;2\n1;3\n2;2\n2;3\n3;3\n1;1\n"
    _, doubt = doubted(content, "two kinds")
    assert cs.count_cycles(read(content, **doubt.other), 4) == {1: 0, 2: 0, 3: 0, 4: 1}


@pytest.mark.parametrize("blank", ["", " ", '""', "\\N", "NULL", "#N/A", "NaN", "n/a", "(blank)"])
@pytest.mark.parametrize("row", ["Ayr,{},9\n", "{},Ayr,9\n"])
def test_a_row_with_a_blank_end_is_left_out(blank, row):
    content = rows("{u},{v},{i}", "source,target,km").replace("Cork,Ayr", f"{row}Cork,Ayr")
    graph, doubt = doubted(content.format(blank), "1 row with a blank end")
    assert (links(graph), "Line 4" in doubt.cause) == (EDGES, True)


def test_na_is_missing_among_numbers_a_country_among_codes_and_otherwise_in_doubt():
    assert links(doubted("source,target\n1,2\n2,NA\n2,3\n", "blank end")[0]) == "1-2 2-3"
    assert links(read("source,target\nZA,NA\nNA,BW\n")) == "BW-NA NA-ZA"
    content = "source,target\nAyr,NA\nAyr,Bude\n"
    graph, doubt = doubted(content, "'NA'")
    assert links(read(content, **doubt.keep)) == links(graph) == "Ayr-Bude Ayr-NA"


@pytest.mark.parametrize("word", ["?", "-", "unknown"])
def test_a_word_that_may_mark_a_missing_end_is_named(word):
    graph, _ = doubted(rows("{u},{v}", "source,target") + f"Ayr,{word}\n", repr(word))
    assert word in graph.names


def test_a_table_with_no_whole_edge_is_refused():
    with pytest.raises(cs.CyclescopeError, match="No row has both ends"):
        read("source,target,km\na,,1\n,b,2\n")


@pytest.mark.parametrize("units", ["-,-,km", "text,text,[m]", ",,kg/s", "(name),(name),(%)"])
def test_a_row_of_units_is_left_out(units):
    graph, _ = doubted(rows("{u},{v},{i}", f"source,target,weight\n{units}"), "units")
    assert (links(graph), cs.count_cycles(graph, 3, weight="weight")[3]) == (EDGES, 1 * 2 * 3)


def test_a_short_last_row_is_a_question_or_in_doubt():
    content = rows("{u} {v} 1{i}", pairs=[(u + 1, v + 1) for u, v in ROADS]) + "2 4\n"
    assert read("5 6\n" + content).n_edges == 6
    graph, doubt = doubted(content, "last row")
    assert (graph.n_edges, read(content, **doubt.other).n_edges) == (7, 6)


def test_an_exercise_has_only_the_edges_that_it_announces():
    numbers = [(u + 1, v + 1) for u, v in ROADS]
    edges, expected = rows("{u} {v}", pairs=numbers), "1-2 1-3 1-5 2-3 3-4 4-5"
    assert links(read(f"5 6 1\n{edges}")) == expected
    content = f"5 6\n{edges}2\n1 4\n2 5\n"
    graph, doubt = doubted(content, "3 rows below the 6 edges")
    assert links(read(content, **doubt.keep)) == links(graph) == expected


@pytest.mark.parametrize("n_others", [0, 30])
def test_a_table_of_vertices_above_the_edges_is_left_out(n_others):
    towns = "".join(f"{town},Kent\n" for town in [*TOWNS, *range(n_others)])
    content = f"Nodes\nid,county\n{towns}\nEdges\n" + rows("{u},{v}", "source,target")
    assert links(doubted(content, "another table")[0]) == EDGES


@pytest.mark.parametrize(
    ("titles", "names"),
    [
        ("pupil,friend 1,friend 2", TOWNS),
        ("Name,Wahl1,Wahl2", TOWNS),
        ("Student,First choice,Second choice", TOWNS),
        ("id,friend1,friend2", "12345"),
    ],
)
def test_numbered_choices_each_give_an_edge_from_the_chooser(titles, names):
    made = [[names[v] for u, v in ROADS if u == own] for own in range(5)]
    lines = (",".join([names[i], *made[i], ""][:3]) + f",{i + 2}" for i in range(5))
    content = "\n".join([f"{titles},age", *lines])
    graph, doubt = doubted(content, "was given an edge", directed=True)
    expected = " ".join(sorted(f"{names[u]}>{names[v]}" for u, v in ROADS))
    assert links(graph) == links(read(content, directed=True, **doubt.keep)) == expected
    assert (
        cs.count_cycles(read(content, directed=True, weight=4, **doubt.keep), 3, weight="weight")[3]
        == 2 * 3 * 4
    )
    assert read(content, directed=True, source=1, target=2).n_edges == 5


@pytest.mark.parametrize(
    "titles",
    [
        "Auftraggeber,Begünstigter",
        "Zahler,Zahlungsempfänger",
        "送信者,受信者",
        "Nominator,Nominee",
        ":START_ID,:END_ID",
    ],
)
def test_two_roles_for_the_same_vertices_may_be_a_direction(titles):
    content = rows("{u},{v},{i}", f"{titles},x")
    assert links(read(content, **doubted(content, "read as undirected")[1].other)) == ARCS


@pytest.mark.parametrize(
    "titles", ["HomeTeam,AwayTeam", "word,synonym", "start_node,end_node", "人物甲,人物乙"]
)
def test_equal_roles_are_no_direction(titles):
    assert links(read(rows("{u},{v},{i}", f"{titles},x"))) == EDGES


def test_facts_run_from_head_to_tail():
    assert links(read(rows("{u},is,{v}", "head,relation,tail"), directed=True)) == ARCS


@pytest.mark.parametrize(
    "content",
    [
        repr(PAIRS),
        f"edges = {[list(pair) for pair in PAIRS]}",
        repr(PAIRS).replace("), ", "),\n "),
        " ".join(f"({u},{v})" for u, v in PAIRS),
        "{" + ", ".join(f"{{{u}, {v}}}" for u, v in PAIRS) + "}",
        rows("('{u}', '{v}'),"),
        rows("'{u}','{v}'", "'source','target'"),
        rows("{u} - {v}"),
        rows("{u},{v},{i}", "A,B,km", PAIRS[:3]) + rows("{u},{v},{i}", "A,B,km", PAIRS[3:]),
        rows("{u}\N{FULLWIDTH COMMA}{v}"),
        rows("{u},{v},{i}", "source,target,weight") + "Total,Total,21\n",
    ],
)
def test_rows_as_programs_print_them_and_people_type_them(content):
    assert links(read(content, "rows.txt")) == EDGES


def test_a_matrix_as_numpy_prints_it():
    assert links(read("[[0. 1. 0.]\n [0. 0. 1.]\n [1. 0. 0.]]", "a.txt")) == "1>2 2>3 3>1"


@pytest.mark.parametrize("pattern", ["{u} - {v}", "{u} - {v}: {i}", "{u:<12}{v:<12}{i}"])
@pytest.mark.parametrize("delimiter", [None, "tab"])
def test_gaps_between_names_that_hold_spaces(pattern, delimiter):
    pairs = [(f"{u} Bay", f"{v} Bay") for u, v in PAIRS]
    graph = read(rows(pattern, pairs=pairs), "rows.txt", delimiter=delimiter, directed=True)
    assert set(graph.to_networkx().edges) == set(pairs)


def test_ids_that_pandas_wrote_as_floats():
    content = rows("{u},{v}.0", "source,target", ROADS) + "3,\n"
    assert links(doubted(content, "blank end")[0]) == "0-1 0-2 0-4 1-2 2-3 3-4"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (rows("{u},{v}", "source,target\nQuelle,Ziel"), "more titles"),
        (rows("{u},{v}", "source,target") + "Ayr,(null)\nBude,#NV\n", "2 rows with a blank end"),
        (rows("{u},{v},${i},500.00", "source,target,amount"), "cut in two"),
        (rows("{u},reports to,{v}", "a,relation,b"), "has a direction"),
    ],
)
def test_what_a_list_leaves_unexplained_is_named(content, words):
    assert links(doubted(content, words)[0]) == EDGES


def test_a_matrix_of_two_units_is_refused():
    with pytest.raises(cs.CyclescopeError, match="km' is not a number"):
        read(matrix("2 km", "").replace("2 km", "900 m", 2).replace("900 m", "2 km", 1))


@pytest.mark.parametrize(
    "other",
    [
        {"towns.csv": rows("{u},Kent", "town,county", PAIRS[:3])},
        {"about.txt": "Roads run from one town to another\nin no order\n"},
        {"edge_labels.txt": "1\n2\n1\n"},
        {"edges.txt": "This file tells of the roads.\nEach one has two ends.\n"},
    ],
)
def test_an_archives_member_is_chosen_by_its_first_rows(other):
    assert links(read(zipped(other | {"notes.csv": rows("{u},{v}", "source,target")}))) == EDGES


def test_a_workbooks_own_numbers_outlast_the_decimal_option():
    book = workbook(roads=[("source", "target", "weight"), ("a", "b", 1.125), ("b", "c", "0,5")])
    assert read(book, decimal=",").record_attributes["weight"].tolist() == [1.125, 0.5]


def test_an_outline_is_refused_as_a_tree():
    with pytest.raises(cs.CyclescopeError, match="dependency tree"):
        read("app\n  core\n    util\n  web\n    util\n", "needs.txt")


def test_a_row_longer_than_the_titles_is_named():
    _, doubt = doubted(
        rows("{u},{v},{i}", "source,target,km") + "Ayr,Rye, Sussex,4\n", "more cells"
    )
    assert "line 8" in doubt.cause


def test_a_list_of_vertices_above_the_arcs_is_not_read_quietly():
    names = "".join(f"{i},Donor {i}\n" for i in range(1, 6))
    arcs = rows("{u},{v},1.0", pairs=[(u + 1, v + 1) for u, v in ROADS])
    with pytest.raises((cs.CyclescopeError, cs.CyclescopeWarning), match="list of vertices"):
        read(f"5,6\n{names}{arcs}", directed=True)


@pytest.mark.parametrize(
    "cell",
    [
        *("{};{}", "{}; {}", "{}|{}", "{}#{}", '"{},{}"', '"{}, {}"', "\"['{}', '{}']\""),
        *("{} / {}", "{} & {}", "{} and {}", "{}+{}", "{} {}", '"{}\n{}"'),
    ],
)
def test_a_cell_with_several_names_gives_an_edge_for_each(cell):
    content = (
        f"source,target\nAyr,{cell.format('Bude', 'Cork')}\nBude,Cork\n"
        f"Cork,Deal\nEton,{cell.format('Ayr', 'Deal')}\n"
    )
    graph, doubt = doubted(content, "several names")
    assert links(read(content, **doubt.keep)) == links(graph) == EDGES
    assert read(content, **doubt.other).n_edges == 4


def test_the_mark_in_lists_of_any_length_is_not_the_delimiter():
    content = "paper,authors\np1,Al; Bo; Cy\np2,Bo; Di\np3,Al; Di\np4,Cy; Ed\n"
    assert cs.count_cycles(doubted(content, "several names")[0], 6)[6] == 1


def test_rules_under_other_titles_are_still_rules():
    assert links(read("gene,rule\na,b & c\nb,a\nc,a | b\n")) == "a>b a>c b>a b>c c>a"


def test_names_that_differ_by_a_no_break_space_are_in_doubt():
    with pytest.warns(cs.CyclescopeWarning, match="are two vertices"):
        assert read("source,target\nSt\xa0Ives,Rye\nAyr,St Ives\n").n_vertices == 4


def test_a_spreadsheets_serial_days_can_be_declared_dates():
    graph = read("source,target,day\na,b,45365\nb,c,45366.5\n", types={"day": "date"})
    assert cs.filter_edges(graph, "day", least="2024-03-15 12:00").n_edges == 1
    assert cs.filter_edges(graph, "day", most="2024-03-14").n_edges == 1


def test_members_that_never_stand_alone_show_by_recurring():
    casts = ["Al#Bo#Cy", "Bo#Di", "Cy#Di#Ed#Flo", "Al#Ed", "Ed#Flo"]
    content = rows("{u},{v}", "film,actor", zip(TOWNS, casts, strict=True))
    graph, _ = doubted(content, "several names")
    assert (graph.n_vertices, graph.n_edges) == (11, 13)


@pytest.mark.parametrize(
    "names",
    [
        ["Lee, Ann", "Ek, Bo", "Lee, Bo", "Ek, Ann, Jr", "Bo, Lee"],
        ["Rye, Kent, UK", "Deal, Kent, UK", "York, UK", "Kent, UK", "Cork, Ireland"],
        ["New York", "York", "New Deal", "Deal", "Trinidad and Tobago"],
        ["k0/a", "k1/b", "k2/c", "k0/d", "k1/e"],
        ["sp|P1|A", "sp|P2|B", "tr|P3|A", "sp|P4", "tr|P5|B"],
    ],
)
def test_names_with_parts_stay_whole(names):
    pairs = [(f"k{u % 3}", names[v]) for u, v in ROADS]
    assert {*read(rows("{u}\t{v}", "source\ttarget", pairs)).names} == {*names, "k0", "k1", "k2"}


def test_names_that_differ_in_case_have_an_option():
    content = "source,target\nMdm2,TP53\nTp53,ATM\nATM,MDM2\n"
    graph, doubt = doubted(content, "are two vertices")
    assert (doubt.other, doubt.keep) == ({"ignore_case": True}, {"ignore_case": False})
    assert links(read(content, ignore_case=False)) == links(graph)
    assert cs.count_cycles(read(content, ignore_case=True)) == {1: 0, 2: 0, 3: 1}


def test_several_numbers_in_a_cell_are_text_unless_they_are_weights():
    content = rows("{u},{v},{i}0", "source,target,frequency").replace("50", "50;50")
    assert "50;50" in read(content).record_attributes["frequency"]
    doubted(content.replace("frequency", "weight"), "'50;50'")


@pytest.mark.parametrize(
    "content",
    [
        rows("| {u} | {v} |", "| source | target |\n|---|---|"),
        rows("|{u}|{v}|{i}|", "# Roads\n\n|source|target|km|\n|:--|:-:|--:|"),
        rows("{u} | {v}", "source | target\n--- | ---"),
        rows(" {u} | {v}", " source | target\n--------+-------") + "(6 rows)\n",
        rows("| {u} | {v} |", "+--+--+\n| source | target |\n+--+--+") + "+--+--+\n",
        rows("{u}  {v}", "source  target\n------  ------"),
        *(rows("{u}_{v}_{i}", "source_target_km").replace("_", mark) for mark in "#~^\x01"),
        rows("{u}::{v}::{i}"),
        rows("{u}~{v}"),
        rows("{u},{v}", "```csv\nsource,target") + "```\n",
        *map(rows, ["({u}, {v})", "[{u}, {v}, {i}],", "edge({u},{v})."]),
        rows("{u}#{v}#by road, then on foot" + "#{i}" * 15),
        rows("{u}#{v}#by road, then on foot" + "#{i}" * 15, "#".join("uvabcdefghklmnopqr")),
    ],
)
def test_other_ways_to_draw_the_cells(content):
    assert links(read(content)) == EDGES


@pytest.mark.parametrize("name", ["http://x.org/o#{}", "std::io::{}", "{}~1", "a#b#{}"])
@pytest.mark.parametrize("delimiter", [",", " ", "\t"])
def test_a_rare_delimiter_inside_every_name_is_none(name, delimiter):
    pairs = [(name.format(u), name.format(v)) for u, v in PAIRS]
    assert {*read(rows(f"{{u}}{delimiter}{{v}}", pairs=pairs)).names} == {*map(name.format, TOWNS)}


def test_a_workbook_that_lists_its_shared_strings_and_lacks_them():
    numbers = [(u + 1, v + 1) for u, v in ROADS]
    archive = zipfile.ZipFile(io.BytesIO(workbook(edges=numbers)))
    parts = {name: archive.read(name) for name in archive.namelist() if "sharedStr" not in name}
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    entry = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"</Types>", entry.encode())
    assert links(read(zipped(parts), "book.xlsx")) == "1-2 1-3 1-5 2-3 3-4 4-5"


def test_a_sheet_of_vertices_is_passed_over():
    book = workbook(
        Places=[["Label", "County"], *([town, "Kent"] for town in TOWNS)],
        Roads=[["Source", "Target"], *PAIRS],
    )
    assert links(read(book, "book.xlsx")) == EDGES


@pytest.mark.parametrize("corner", ["", "unit"])
def test_units_in_a_matrix_are_no_vertex(corner):
    titles, *lines = matrix("7", "0").splitlines()
    graph, _ = doubted("\n".join([titles, corner + ",km" * 5, *lines]), "taken for units")
    assert (links(graph), graph.n_vertices) == (EDGES, 5)


def test_a_stray_mark_below_a_matrix():
    graph = read(matrix("7", "0") + "\n,,,,,\n,,,,,-\n")
    assert (links(graph), graph.n_vertices) == (EDGES, 5)


@pytest.mark.parametrize("titles", ["", "source target"])
@pytest.mark.parametrize("middle", ["Deal", "Port Deal"])
def test_names_cut_at_a_space_are_refused(titles, middle):
    pairs = [("Ayr", "New Bude"), ("New Bude", middle), (middle, "Old Cork"), ("Old Cork", "Ayr")]
    with pytest.raises(cs.CyclescopeError, match="'New Bude' seems to be one name"):
        read(rows("{u} {v}", titles, pairs))
    assert read(rows('"{u}" "{v}"', titles, pairs)).n_vertices == 4


@pytest.mark.parametrize(
    "content",
    [
        "name,age,city\nAnn,31,Ayr\nBo,45,Bude\nCy,28,Ayr\nDi,52,Cork\n",
        "club,player,minute\nAyr,Ann,3\nAyr,Bo,9\nCork,Cy,12\nAyr,Ann,40\nCork,Cy,77\n",
        "county,white,black\nAyr,1200,340\nBude,5000,210\nCork,777,98\nDeal,4310,1500\n",
    ],
)
def test_an_end_that_only_describes_the_other(content):
    _, doubt = doubted(content, "describes vertices")
    read(content, **doubt.keep)


def test_a_block_of_vertices_above_untitled_edges():
    towns = "".join(f"{town},{town[0]}shire\n" for town in TOWNS)
    doubted(towns + rows("{u},{v},{i}"), "From line 1 to line 5 the rows are shorter")


def test_sources_that_are_written_once_for_a_group():
    doubted("source,target\nAyr,Bude\n,Cork\n,Deal\nBude,Cork\n,Deal\n", "merged cells")


def test_a_few_kinds_that_share_some_numbers_with_many_things():
    pairs = [(100 + i, mint) for i in range(20) for mint in (7, 8, 105)[i % 2 :]]
    content = rows("{u},{v}", "hoard,mint", pairs)
    _, doubt = doubted(content, "two kinds")
    assert read(content, **doubt.other).n_vertices == 23


def test_a_long_adjacency_list_with_a_vertex_on_two_lines():
    names = [f"town {letter}" for letter in "abcdefghijkl"]
    lines = [",".join(names[i:]) for i in range(12)] + ["town l,town a"]
    assert read("\n".join(lines), directed=True).n_edges == 12 * 11 // 2 + 1


@pytest.mark.parametrize("call", ["tensor({})", "np.array({}, dtype=int32)"])
def test_an_array_as_python_shows_it(call):
    graph = read(call.format("[[4, 5],\n  [5, 6],\n  [6, 4],\n  [6, 7]]"))
    assert links(graph) == "4-5 4-6 5-6 6-7"


def test_text_with_a_row_for_each_end():
    doubted("4,5,6,6,7\n5,6,4,7,4\n", "sources and targets")


def test_a_pointer_to_a_large_file():
    with pytest.raises(cs.CyclescopeError, match="Git LFS"):
        read("version https://git-lfs.github.com/spec/v1\noid sha256:00ff\nsize 12\n")


BANKS = dict(zip(TOWNS, ["North", "South", "West", "North", "South"], strict=True))


def ledger(titles):
    """The towns are accounts, each with its bank before it."""
    return "\n".join([titles, *(f"{BANKS[u]},{u},{BANKS[v]},{v}" for u, v in PAIRS)])


@pytest.mark.parametrize(
    "titles",
    [
        "From Bank,Account,To Bank,Account",
        "From Bank,Account,To Bank,Account.1",
        "source,payer wallet,target,payee wallet",
    ],
)
def test_ends_that_only_group_other_columns_are_a_doubt(titles):
    with pytest.warns(cs.CyclescopeWarning, match="pair of ends"):
        (doubt,) = read(ledger(titles), directed=True).doubts
    assert links(read(ledger(titles), directed=True, **doubt.other)) == ARCS
    assert read(ledger(titles), directed=True, **doubt.keep).n_vertices == 3
    assert "join" not in doubt.cause


@pytest.mark.parametrize(
    ("titles", "end"),
    [
        ("chr1,pos1,chr2,pos2", "chr{0},{1}0000"),
        ("chrom1,start1,end1,chrom2,start2,end2", "chr{0},{1}0000,{1}5000"),
        ("building a,room a,building b,room b", "B{0},R{1}"),
    ],
)
def test_a_doubt_says_that_two_columns_may_name_each_end(titles, end):
    places = [end.format(i // 6, i % 6 + 1) for i in range(36)]
    lines = [f"{places[i]},{places[(5 * i + 7) % 36]}" for i in range(36)]
    with pytest.warns(cs.CyclescopeWarning, match="two columns to name a vertex"):
        read("\n".join([titles, *lines]), directed=True)


@pytest.mark.parametrize(
    "content",
    [
        ledger("source bank,source,target bank,target"),
        rows("{u},{v},{i},{i}", "source,target,start time,end time"),
        rows("{u},{v},{i},8{i}", "source,target,source port,target port"),
    ],
)
def test_columns_that_describe_the_ends_are_no_doubt(content):
    assert links(read(content, directed=True)) == ARCS
