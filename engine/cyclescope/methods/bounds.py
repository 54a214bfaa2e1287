"""Times that are known only from below."""

from collections.abc import Iterable


class AtLeast(float):
    """Seconds that are only a lower bound, because the probes could not see all the work."""

    at_least = True

    def __repr__(self) -> str:
        return f"<at least {self:.3g}>"

    def __str__(self) -> str:
        return repr(float(self))


def bounded_like(seconds: float, parts: Iterable[float]) -> float:
    """A total is a lower bound if one of its larger parts is."""
    every = list(parts)
    is_bound = any(isinstance(part, AtLeast) and 4 * part > max(every) for part in every)
    return AtLeast(seconds) if is_bound else float(seconds)
