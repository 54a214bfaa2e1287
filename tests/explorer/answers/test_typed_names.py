import pytest

import cyclescope as cs
from cyclescope_explorer.answers.typed_names import read_edges, read_names, write_edges, write_names

KNOWN = {"a", "b", "c", "a-1", "New York", "Smith, Jo", "Jo", '5" pipe'}
ODD = ["a", "x, y", 'say "z"', " pad ", "two\nlines", "p -> q", "t\tab;", "", "a-1", "Smith, Jo"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("a, b;c\tNew York\r\n\r\n a ", ("a", "b", "c", "New York")),
        ('"Smith, Jo", b', ("Smith, Jo", "b")),
        ("Smith, Jo\nBrown, Jo", ("Smith, Jo", "Brown, Jo")),
        ('5" pipe, 6" pipe\nb', ('5" pipe', '6" pipe', "b")),
    ],
)
def test_names(text, names):
    assert read_names(text, KNOWN) == names


@pytest.mark.parametrize(
    "text", ["a->b, b → c", "a\tb\nb,c", "a-b, b-c", "a b\nb -- c", "a -> b; b->c; a->b"]
)
def test_edges(text):
    assert read_edges(text, KNOWN) == (("a", "b"), ("b", "c"))


def test_the_graphs_names_say_where_an_edge_splits():
    found = read_edges("a-1-b\nNew York a\nSmith, Jo -> a\nx-1 -> y", KNOWN)
    assert found == (("a-1", "b"), ("New York", "a"), ("Smith, Jo", "a"), ("x-1", "y"))
    with pytest.raises(cs.CyclescopeError, match="'a -> b -> c' is no edge"):
        read_edges("a -> b -> c", KNOWN)


@pytest.mark.parametrize("known", [set(), KNOWN, set(ODD)])
def test_what_a_form_shows_reads_back(known):
    pairs = tuple((u, v) for u in ODD for v in ODD)
    assert read_names(write_names(ODD), known) == tuple(ODD)
    assert read_edges(write_edges(pairs), known) == pairs
