import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclescope as cs
from specimens import read

PIECES = [*'{}[];,:=+<>"\\#\n', "->", "--", "/*", "*/", "//", "a", "-1", ".5", "é", "key"]
PIECES += ["graph", "digraph", "subgraph", "strict", "node", "edge", '"q"', "weight"]


@pytest.mark.parametrize(
    ("body", "arcs"),
    [
        ("-1 -> .5 -> 2.", {("-1", ".5"), (".5", "2.")}),
        ('"a" + "b" -> "c\\"d" -> "e\\\nf"', {("ab", 'c"d'), ('c"d', "ef")}),
        ('a:p:ne -> "b:c":s [x=1; y=2,][name=z]', {("a", "b:c")}),
        ("<<b>a</b>> -> é [label=<x<br/>y>]", {("<b>a</b>", "é")}),
        ("a -> {b -> c} -> d", {("a", "b"), ("a", "c"), ("b", "c"), ("b", "d"), ("c", "d")}),
        ("subgraph s {a} subgraph s {b} -> c", {("a", "c"), ("b", "c")}),
        ("a, b -> c", {("a", "c"), ("b", "c")}),
        ('NODE [a=b] rankdir=LR /* } */ "node" -> "//" // x -> y\n# z\n', {("node", "//")}),
        ("subgraph {" * 60 + "a->b" + "}" * 60, {("a", "b")}),
        ("0 [name=a] 1 [name=b] 0 -> 1", {("a", "b")}),
    ],
)
def test_the_grammar(body, arcs):
    assert set(read(f"digraph {{ {body} }}").to_networkx().edges) == arcs


@pytest.mark.parametrize(
    ("text", "product"),
    [
        ("digraph { a -> b [weight=2]; b -> a }", 2),
        ("digraph { edge [weight=3] { edge [weight=5] a -> b } b -> a }", 15),
        ("strict digraph { edge [weight=3] a -> b [weight=2] b -> a; a -> b [color=red] }", 6),
    ],
)
def test_defaults_and_amendments(text, product):
    assert cs.count_cycles(read(text), 2, weight="weight")[2] == product


@pytest.mark.parametrize("body", ["a -- b", 'a -> "b', "a /* b", "a [x=", "a -> <b", "2a -> b"])
def test_faults_have_lines(body):
    with pytest.raises(cs.CyclescopeError, match="Line 2"):
        read(f"digraph {{\n{body} }}")


@given(st.lists(st.tuples(*[st.text('ab "{}->;#/é', min_size=1, max_size=4)] * 2), min_size=1))
def test_any_quoted_names_come_back(arcs):
    lines = (" -> ".join('"' + end.replace('"', '\\"') + '"' for end in arc) for arc in arcs)
    assert set(read("digraph {" + "\n".join(lines) + "}").to_networkx().edges) == set(arcs)


@pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")
@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=25))
def test_any_tokens_give_a_graph_or_a_fault_of_the_grammar(pieces):
    try:
        assert read("digraph { z " + " ".join(pieces) + "}").n_vertices
    except cs.CyclescopeError as error:
        assert "It is damaged" not in str(error)  # That is how an accident would be worded.
