"""The graphs that come with Cyclescope."""

import sys
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..errors import CyclescopeError, listed, quoted
from ..graphs.graph import Graph
from . import read_graph


class Sample(NamedTuple):
    title: str
    file: str
    notice: str
    source: str
    length: int  # A good one to start with.
    directed: bool | None = None  # For a format that cannot say.
    is_molecule: bool = False


def shipped_folder(package: str, name: str) -> Path:
    """A folder of data: inside the package in a wheel, and at the top of a checkout."""
    root = Path(str(sys.modules[package.partition(".")[0]].__file__)).parent
    return root / name if (root / name).is_dir() else root.parents[1] / name


@cache
def catalogue() -> dict[str, Sample]:
    path = shipped_folder(__name__, "sample_graphs") / "catalogue.toml"
    return {name: Sample(**entry) for name, entry in tomllib.loads(path.read_text("utf-8")).items()}


def sample_graph(name: str) -> Graph:
    """One of the sample graphs that come with Cyclescope.

    Parameters
    ----------
    name : str
        Such as "petersen" or "karate-club". An unknown name gives an error that lists them.

    Returns
    -------
    Graph
        The sample. Its vertex names are text.

    Examples
    --------
    >>> sample_graph("petersen")
    <Graph: 10 vertices, 15 edges, undirected>
    """
    if name not in catalogue():
        raise CyclescopeError(
            f"There is no sample {quoted(name)}. There are: {listed(catalogue())}."
        )
    sample = catalogue()[name]
    return read_graph(shipped_folder(__name__, "sample_graphs") / sample.file, sample.directed)
