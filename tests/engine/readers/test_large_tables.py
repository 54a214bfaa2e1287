import random

import numpy as np
import pytest

from cyclescope.readers.tables import interning, parsing
from specimens import read


def arcs(graph):
    records = graph.edge_of_record
    ends = (graph.names[end[records]] for end in (graph.tails, graph.heads))
    return list(zip(*ends, strict=True))


def as_text(rows):
    return "source,target\n" + "".join(f"{tail},{head}\n" for tail, head in rows)


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(parsing, "_BYTES_PER_CHUNK", 1)
    monkeypatch.setattr(parsing, "_STRINGS_PER_CHUNK", 1)


@pytest.mark.parametrize("n_bytes", [7, 8, 9, 31, 32, 33, 255, 256, 257, 5000])
def test_names_that_differ_in_their_last_byte_far_down_the_file(n_bytes):
    stem = "é" * 2 + "x" * (n_bytes - 5)
    short = [(str(i % 70), str(i % 31)) for i in range(450)]
    rows = [*short, (stem + "a", stem + "b"), (stem + "b", "3"), (stem + "c", stem), *short]
    graph = read(as_text(rows), directed=True)
    assert arcs(graph) == rows
    assert graph.n_vertices == 74


def test_padding_is_trimmed_in_every_chunk():
    rows = [(f"v{i % 9}", f"v{i % 7}") for i in range(400)]
    padded = [(tail + " " * (i // 100), head) for i, (tail, head) in enumerate(rows)]
    assert arcs(read(as_text(padded), directed=True)) == rows


def test_colliding_fingerprints_merge_no_vertices(monkeypatch):
    monkeypatch.setattr(interning, "_fingerprints", lambda cells: np.zeros(len(cells), np.uint64))
    monkeypatch.setattr(interning, "hash", len, raising=False)
    choose = random.Random(1).randrange
    rows = [(f"n{choose(50)}", f"n{choose(50)}") for _ in range(300)]
    graph = read(as_text(rows), directed=True)
    assert arcs(graph) == rows
    assert graph.n_vertices == len({name for row in rows for name in row})
