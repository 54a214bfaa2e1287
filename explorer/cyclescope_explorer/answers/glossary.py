"""Plain words for the names that someone who has not read the paper cannot know."""

from cyclescope.for_apps import METHODS

THE_PAPER = (
    "Timings, as in the paper behind Cyclescope (Giscard, Kriege and Wilson, 2019). "
    "Its method, the sieve, counts cycles by adding and subtracting closed walks."
)
GROWTH_FACTOR = "the factor by which each further length multiplies the sieve's work"

_GISTS = {name: method.gist for name, method in METHODS.items()}
_GISTS["python"] = "a plain search, which needs no compiling"


def explained(method: str) -> str:
    return f"{method} ({_GISTS[method]})" if method in _GISTS else method
