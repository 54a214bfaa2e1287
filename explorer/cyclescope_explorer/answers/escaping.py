"""Users' text, made safe to print."""

import re

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_REORDERING = re.compile(r"[\u2028-\u202e\u2066-\u2069]")


def inert(text: str) -> str:
    """Control characters spelled out, so that none drives a terminal. All others are data."""
    return _CONTROL.sub(_spelled, text)


def legible(text: str) -> str:
    """For the eye, where a name must not reorder or break the text around it either."""
    return _REORDERING.sub(_spelled, inert(text))


def _spelled(found: re.Match[str]) -> str:
    return ascii(found[0])[1:-1]
