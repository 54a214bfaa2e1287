"""Small files that ask for much, read in a process with a cap on its memory and time."""

import io
import json
import os
import struct
import subprocess
import sys
import zipfile

import numpy as np
import pytest
import scipy.io

import cyclescope as cs
from specimens import read, written

CAPPED_READER = """
import json, pathlib, resource, signal, sys
import cyclescope as cs
resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
for path in pathlib.Path(sys.argv[1]).iterdir():
    signal.alarm(20)
    try:
        said = repr(cs.read_graph(path))
    except cs.CyclescopeError as error:
        said = str(error)
    print(json.dumps([path.name, said]), flush=True)
"""
BANNER = "%%MatrixMarket matrix "
BLANKS = "\n" * 300_000


def understated_zip(method, member="g.csv"):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        archive.writestr(member, b"\n" * 1_000_000)
    return file.getvalue().replace(struct.pack("<I", 1_000_000), struct.pack("<I", 10))


def npy_header(*shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return written(lambda file: np.lib.format.write_array_header_1_0(file, header))


def overstated_matlab():
    data = written(lambda file: scipy.io.savemat(file, {"A": np.ones((7, 7))}))
    return data.replace(struct.pack("<ii", 7, 7), struct.pack("<ii", 19_000, 19_000))


def group(letter):
    return "{" + " ".join(f"{letter}{i}" for i in range(5000)) + "}"


def cases():
    repeated = [{"id": i} for i in [*range(100_000), 99_999]]
    unlike = [{"source": 1, "target": 2, f"k{i}": 1} for i in range(20_000)]
    return {
        "oblong.mtx": (BANNER + "array real symmetric\n2 300\n" + "1\n" * 600, "square"),
        "long.mtx": (BANNER + "array real symmetric\n2 2\n" + "1\n" * 600, "needs 3 entries"),
        "empty.mtx": (BANNER + "array real general\n0 5\n", "empty"),
        "comma.mtx": (BANNER + "coordinate real general\n2 2 1\n1 2 1,5\n", "Line 3: '1,5'"),
        "claim.mtx": (BANNER + "coordinate pattern general\n19000000 19000000 1\n1 2", "limit"),
        "claim.net": ("*Vertices 20000000\n*Edges\n1 2\n", "limit"),
        "claim.col": ("p edge 20000000 1\ne 1 2\n", "limit"),
        "claim.dl": ("dl n=20000000 format=el1 data:\n1 2\n", "limit"),
        "short.dl": ("dl n=900000 data:\n0 1\n", "ends short"),
        "claim.s6": (":~~?@????\n", "limit"),
        "claim.npy": (npy_header(15_000, 15_000), "far fewer"),
        "cells.npy": (npy_header(30_000, 30_000), "limit"),
        "flat.npy": (npy_header(0, 10**12), "is needed"),
        "claim.mat": (overstated_matlab(), "far fewer"),
        "bzip2.zip": (understated_zip(zipfile.ZIP_BZIP2), "larger than the limit"),
        "lzma.zip": (understated_zip(zipfile.ZIP_LZMA), "larger than the limit"),
        "deflated.zip": (understated_zip(zipfile.ZIP_DEFLATED), "larger than the limit"),
        "bzip2.npz": (understated_zip(zipfile.ZIP_BZIP2, "a.npy"), "larger than the limit"),
        "repeated.json": (json.dumps({"nodes": repeated, "links": []}), "Two nodes"),
        "unlike.json": (json.dumps(unlike), "limit"),
        "quotes.json": ('{"' + '\\"' * 200_000, "broken"),
        "product.dot": (f"digraph {{ {group('a')} -> {group('b')} }}", "limit"),
        "comments.dot": ("graph {" + "/* " * 200_000, "Line 1"),
        "blank.net": (BLANKS[:60_000] + "*Vertices 2" + BLANKS + "*Edges\n1 2", "1 edge"),
        "blank.gml": (BLANKS[:60_000] + "graph [ node [ id 1 ]" + BLANKS + "]", "1 vert"),
        "blank.sif": (BLANKS + "a pp b" + BLANKS, "1 edge"),
        "spaces.sif": ("a" + " " * 60_000 + "pp b\n", "1 edge"),
        "blank.dl": ("dl n=1" + BLANKS + "data:" + BLANKS + "1", "1 edge"),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="The cap on memory is Linux's.")
def test_each_gets_a_quick_answer_or_refusal(tmp_path):
    files = cases()
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    run = subprocess.run(
        [sys.executable, "-c", CAPPED_READER, tmp_path],
        capture_output=True,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    said = dict(map(json.loads, run.stdout.splitlines()))
    wrong = {n: said.get(n) for n, (_, words) in files.items() if words not in said.get(n, "")}
    assert not wrong, run.stderr


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_an_honest_member_is_read_however_it_is_packed(method):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        archive.writestr("g.csv", "a,b\nb,c\n")
    assert read(file.getvalue()).n_edges == 2


@pytest.mark.parametrize("save", [np.save, np.savez_compressed])
def test_arrays_have_the_limit_on_cells(monkeypatch, save):
    monkeypatch.setattr("cyclescope.readers.limits.MOST_DENSE_CELLS", 99)
    with pytest.raises(cs.CyclescopeError, match="100 cells"):
        read(written(lambda file: save(file, np.ones((10, 10), bool))))
