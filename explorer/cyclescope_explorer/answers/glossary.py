"""Plain words for the names that someone who has not read the paper cannot know."""

THE_PAPER = (
    "These time the methods, as the paper behind Cyclescope did (Giscard, Kriege and Wilson, "
    "2019). Its own method, the sieve, adds and subtracts closed walks until only cycles are left."
)
GROWTH_FACTOR = "the factor by which each further length multiplies the sieve's work"

METHOD_GISTS = {
    "halves": "joins paths of half the length",
    "johnson": "visits the cycles one by one",
    "sieve": "adds and subtracts closed walks",
    "ayz": "Alon, Yuster and Zwick's matrix formulas",
    "frontier": "sweeps across the graph, edge by edge",
}


def explained(method: str) -> str:
    return f"{method} ({METHOD_GISTS[method]})" if method in METHOD_GISTS else method
