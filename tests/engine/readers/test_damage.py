import gzip
import pickle
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclescope as cs
from specimens import ALIST, CSV, MOL, RULES, SPECIMENS, TEXTS, read, workbook, written, zipped

pytestmark = pytest.mark.filterwarnings("ignore::cyclescope.CyclescopeWarning")

ENTITIES = (
    '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "aa">]><graphml><graph><node id="&a;"/></graph>'
    "</graphml>"
)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("# nothing\n", "no edges"),
        ("source,target\n", "no edges"),
        ('source,target\na,b\n"c,d\n', "Line 3: a quote"),
        ("a,b\nb,c\n" * 200 + "a,b,c,d,e\n", "Line 401: it has 5 cells"),
        (",a,b,c,d\na,0,1,1,1\nb,1,0,x,0\nc,1,1,0,1\nd,1,0,1,0\n", "Line 3: 'x' is not a number"),
        (TEXTS["g.graphml"][:-30], r"Line \d+: the XML is broken"),
        (TEXTS["g.gml"][:-8], r"Line \d+: the file ends"),
        (TEXTS["g.json"][:-8], "Line 1: the JSON is broken"),
        (TEXTS["g.mtx"].replace("4 3", "9 3"), "Line 5"),
        ("*Vertices 2\n*Edges\n1 3\n", "Line 3: '3' is not a vertex"),
        ("digraph {\n a -> ;\n}", r"Line \d"),
        (MOL.replace("  3  4  1", "  3  9  1"), "Line 11: a bond"),
        (ALIST.replace("1 0\n", "7 0\n"), "Line 7"),
        (gzip.compress(CSV)[:-12], "archive is damaged"),
        (bytes(range(256)), "binary"),
        (pickle.dumps([(1, 2)]), "pickle"),
        (written(lambda file: np.save(file, np.array([[{}]]))), "pickled"),
        (ENTITIES, "entities"),
        ("<graphml>" + "<a>" * 100, "nested deeper"),
        ("graph [ " + "a [ " * 100, "nested deeper"),
        ('{"a":' * 100, "nested deeper"),
        ("graph {" + "{" * 100, "nested deeper"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(CSV)))), "nested deeper"),
        ("*Vertices 4000000000\n", "the limit"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n1 1\n",
            "the limit",
        ),
        ("%%MatrixMarket matrix array real general\n90000 90000\n1\n", "far fewer"),
        (":~~~~~~~~\n", "the limit"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "bytes",
)
def test_the_message_names_the_damage(content, words):
    with pytest.raises(cs.CyclescopeError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("content", "words"),
    [(",2\n2,3\n3,4\n", "Line 1.* no "), ("source,target\na,b\n\nc,\n", "Line 4.* no 'target'")],
)
def test_a_row_with_a_blank_end_is_named(content, words):
    with pytest.warns(cs.CyclescopeWarning, match=words):
        read(content)


@pytest.mark.parametrize(
    "pack",
    [bytes, gzip.compress, lambda data: zipped({"g.csv": data}), lambda _: workbook(s=[[1, 2]])],
)
def test_size_is_limited_after_unpacking_too(monkeypatch, pack):
    monkeypatch.setattr("cyclescope.readers.limits.MOST_BYTES", 8000)
    with pytest.raises(cs.CyclescopeError, match="larger than the limit"):
        read(pack(b"1,2\n" * 5000))


@pytest.mark.parametrize("name", [*SPECIMENS, "g.alist", "g.bnet"])
@settings(max_examples=60)
@given(st.data())
def test_a_mangled_file_gives_a_graph_or_our_error(name, data):
    content = bytearray(SPECIMENS.get(name, (RULES if name == "g.bnet" else ALIST).encode()))
    for _ in range(data.draw(st.integers(0, 3))):
        place, size = data.draw(st.integers(0, len(content))), data.draw(st.integers(0, 4))
        content[place : place + size] = data.draw(
            st.binary(max_size=3) | st.sampled_from([b"\n", b'"', b"-1", b"]", b" "])
        )
    stop = data.draw(st.just(len(content)) | st.integers(0, len(content)))
    with suppress(cs.CyclescopeError):
        graph = read(bytes(content[:stop]), name)
        assert graph.n_vertices > 0
        assert len(cs.count_cycles(graph, 4)) == 4
