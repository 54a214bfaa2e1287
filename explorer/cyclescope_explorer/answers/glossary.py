"""Plain words for the names that someone who has not read the paper cannot know."""

THE_PAPER = (
    "Timings, as in the paper behind Cyclescope (Giscard, Kriege and Wilson, 2019). "
    "Its method, the sieve, counts cycles by adding and subtracting closed walks."
)
GROWTH_FACTOR = "the factor by which each further length multiplies the sieve's work"

METHOD_GISTS = {
    "halves": "joins paths of half the length",
    "johnson": "visits the cycles one by one",
    "sieve": "adds and subtracts closed walks",
    "ayz": "Alon, Yuster and Zwick's matrix formulas",
    "frontier": "sweeps across the graph, edge by edge",
    "python": "a plain search, which needs no compiling",
}


def explained(method: str) -> str:
    return f"{method} ({METHOD_GISTS[method]})" if method in METHOD_GISTS else method
