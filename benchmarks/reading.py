"""Reads a large CSV of payments under a cap on memory.

python benchmarks/reading.py [--megabytes 500] [--cap-gb 4]
"""

import argparse
import resource
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from measuring import Measured, measure, print_head, print_row

from cyclescope import read_graph

_ROWS_AT_ONCE, _BYTES_PER_ROW, _ROWS_PER_ACCOUNT = 10_000, 75, 10
_FIRST_DAY, _SECONDS_IN_A_YEAR = np.datetime64("2024-01-01T00:00:00"), 365 * 86_400


def write_payments(path: Path, n_bytes: int) -> tuple[int, int, int]:
    """Gives the numbers of accounts, of distinct arcs and of rows that it wrote."""
    random, arcs = np.random.default_rng(1), []
    n_accounts = max(n_bytes // (_BYTES_PER_ROW * _ROWS_PER_ACCOUNT), 2)
    with path.open("w") as file:
        file.write("source,target,amount,date\n")
        while file.tell() < n_bytes:
            tails, heads = random.integers(n_accounts, size=(2, _ROWS_AT_ONCE))
            amounts = random.integers(1, 10**6, _ROWS_AT_ONCE) / 100
            dates = _FIRST_DAY + random.integers(_SECONDS_IN_A_YEAR, size=_ROWS_AT_ONCE)
            columns = (tails, heads, amounts, dates.astype(str))
            file.writelines(
                "user{}@example.org,user{}@example.org,{:.2f},{}\n".format(*row)
                for row in zip(*(column.tolist() for column in columns), strict=True)
            )
            arcs.append(tails * n_accounts + heads)
    distinct = np.unique(np.concatenate(arcs))
    n_named = len(np.union1d(*np.divmod(distinct, n_accounts)))
    return n_named, len(distinct), len(arcs) * _ROWS_AT_ONCE


def sizes_read(path: Path, cap: int) -> tuple[int, int, int]:
    """For a child process, whose cap ends with it."""
    resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
    with warnings.catch_warnings(action="error"):  # Nothing in the file is in doubt.
        graph = read_graph(path, directed=True)
    return graph.n_vertices, graph.n_edges, len(graph.edge_of_record)


def run(call: Callable[[], Any]) -> Measured:
    measured = measure(call, most_bytes=float("inf"))
    assert measured is not None
    return measured


def main(megabytes: float, cap_gb: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "payments.csv")
        # In a child too, so that the readers inherit none of its memory.
        written = run(partial(write_payments, path, int(megabytes * 1e6))).value
        size = path.stat().st_size
        ours = run(partial(sizes_read, path, int(cap_gb * 1e9)))
        theirs = run(lambda: len(pd.read_csv(path)))
    assert ours.value == written, f"It read {ours.value}, and not {written}."
    assert theirs.value == written[-1]
    print("{:,} vertices, {:,} edges and {:,} rows,".format(*written), end=" ")
    print(f"from {size / 1e6:,.0f} MB, under a cap of {cap_gb:g} GB.\n")
    print_head(["Reader", "Seconds", "Of pandas'", "Peak GB", "Of the file", "Of pandas'"])
    for name, own in (("read_graph", ours), ("pandas.read_csv", theirs)):
        time = (own.seconds, own.seconds / theirs.seconds)
        memory = (own.peak_bytes / base for base in (1e9, size, theirs.peak_bytes))
        print_row([name, *(f"{figure:.2f}" for figure in (*time, *memory))])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=float, default=500)
    parser.add_argument("--cap-gb", type=float, default=4)
    main(**vars(parser.parse_args()))
