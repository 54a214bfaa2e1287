"""The parameters that many questions share, described once for all their docstrings."""

import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

_PARAMETERS = {
    "graph": """graph : Graph, or anything that `as_graph` takes
    The network.""",
    "max_length": """max_length : int or None
    The greatest length, in edges. None is every length.""",
    "min_length": """min_length : int
    The least length.""",
    "ends": """source, target : vertex, or list or set of them, optional
    From any of the sources to any of the targets. None is anywhere, and a tuple is one name.""",
    "weight": """weight : str, optional
    An edge attribute. Each route then adds the product of its edges' weights.""",
    "sign": """sign : str
    An edge attribute of numbers other than 0, + and -, or words such as "inhibits". A route is
    negative if an odd number of its edges are. A pair with both signs has an edge of each.
skip_unsigned : bool
    Leave out the edges whose sign is unknown, which are otherwise an error if they can count.""",
    "label": """label : str
    The vertex attribute that holds the labels.""",
    "where": """where : Where, optional
    Only the routes that meet these conditions.""",
    "shorthand": """through, chordless, time, window : optional
    Short for `where=Where(all_of=[through], chordless=..., time=..., window=...)`.""",
    "oriented": """oriented : bool
    On an undirected graph, count both directions of each route, and an edge walked there and
    back as a cycle of length 2. This is the paper's convention.""",
    "time_limit": """time_limit : float, optional
    Seconds, not counting any wait for compiling. A warning says if they run out.""",
    "score": """score : {"sum", "mean", "product", "geomean", "min"}
    How the values along a route make its score. A product's values must be above 0.
largest : bool
    The best are those of the greatest score, and not of the least.""",
    "steering": """threads : int, optional
    The search takes one, however many are allowed.
progress, cancel, time_limit : optional
    As in `count_cycles`.""",
    "options": """method : {"auto", "halves", "frontier", "sieve", "johnson", "ayz"}
    One that cannot answer says why.
threads : int, optional
    All cores by default.
executor : ThreadPoolExecutor or distributed.Client, optional
    A pool to share, or a cluster.
progress : callable, optional
    It is given a `Progress` as the work goes on.
cancel : threading.Event, optional
    Once it is set, what is finished returns, marked as not complete.
time_limit : float, optional
    Seconds, not counting any wait for compiling, after which it ends as if cancelled.
memory : int, optional
    The bytes that a method may use. Less makes it slower, never wrong. By default a quarter of
    what is available, or 1 GB on a cluster.""",
}


def documented(function: Function) -> Function:
    """Write out each line of the docstring that is only a $name."""

    def described(found: re.Match[str]) -> str:
        return textwrap.indent(_PARAMETERS[found[2]], found[1])

    function.__doc__ = re.sub(r"(?m)^( *)\$(\w+)$", described, function.__doc__ or "")
    return function
