"""Which cycles or paths a question is about."""

from collections.abc import Collection, Hashable, Iterable, Set
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from ..errors import CyclescopeError, quoted

Bounded = tuple[str, float | None, float | None]


@dataclass(frozen=True, kw_only=True, repr=False)
class Where:
    """Conditions on cycles or paths, which must all hold. Every question takes one as `where`.

    Parameters
    ----------
    all_of, any_of, avoid : collection of vertices
        All of them are on it; at least one is; none is. An empty `any_of` matches nothing. In
        `any_of` and `avoid`, names that the graph lacks give a warning.
    edges, avoid_edges : collection of (source, target)
        All of them are on it; none is.
    chordless : bool
        No other edge, in either direction, joins two of its vertices.
    rings : bool
        No sum of shorter cycles gives it. Like `chordless`, it is judged in the whole graph, with
        what is avoided.
    sign : (attribute, 1 or -1)
        Only the positive ones, or the negative.
    time : attribute
        Of numbers or dates. The times rise from some start.
    window, gap : number, or duration such as "2d"
        The most from the first time to the last; and from each to the next.
    ties : bool
        Equal times may follow each other.
    ordered : bool
        False asks only for the window.
    step : (attribute, least, most)
        Each record's value over that of the one before it in time.
    spread : (attribute, most)
        The largest value over the smallest.
    total, product : (attribute, least, most)
        Ends are included, and None is open.
    distinct : bool
        Each cycle counts once, however many choices of records qualify.

    Notes
    -----
    With `time`, `spread`, `total` or `product`, what counts is a choice of one record for each
    edge. It counts once if some start, and if undirected some direction, meets the conditions.

    Examples
    --------
    >>> from cyclescope import count_cycles
    >>> square = [(1, 2), (2, 3), (3, 4), (4, 1), (1, 3)]
    >>> count_cycles(square, where=Where(all_of=[2], chordless=True))
    Counts({1: 0, 2: 0, 3: 1, 4: 0})
    """

    all_of: Collection[Hashable] = ()
    any_of: Collection[Hashable] | None = None
    avoid: Collection[Hashable] = ()
    edges: Collection[tuple[Hashable, Hashable]] = ()
    avoid_edges: Collection[tuple[Hashable, Hashable]] = ()
    chordless: bool = False
    rings: bool = False
    sign: tuple[str, int] | None = None
    time: str | None = None
    window: Any = None
    gap: Any = None
    ties: bool = False
    ordered: bool = True
    step: Bounded | None = None
    spread: tuple[str, float] | None = None
    total: Bounded | None = None
    product: Bounded | None = None
    distinct: bool = False

    def __post_init__(self) -> None:
        for name in self._given:
            if name in _READERS:
                object.__setattr__(self, name, _READERS[name](name, getattr(self, name)))
        del self.__dict__["_given"]

    @cached_property
    def _given(self) -> dict[str, Any]:
        values = ((own.name, getattr(self, own.name), own.default) for own in fields(self))
        return {name: v for name, v, usual in values if v is not usual}

    def __repr__(self) -> str:
        return f"Where({', '.join(f'{name}={value!r}' for name, value in self._given.items())})"


def _names(name: str, given: Any) -> tuple[Any, ...]:
    is_one = isinstance(given, str | bytes) or not isinstance(given, Iterable)
    return () if given is None else (given,) if is_one else tuple(given)


def _pairs(name: str, given: Any) -> tuple[Any, ...]:
    return tuple(_parts(name, pair, "pairs (source, target)", 2) for pair in _names(name, given))


def _parts(name: str, given: Any, form: str, n_parts: int) -> tuple[Any, ...]:
    parts = () if isinstance(given, str | Set) else _names(name, given)
    if len(parts) != n_parts:
        raise CyclescopeError(f"`{name}` takes {form}, not {quoted(given)}.")
    return parts


def _tick(name: str, given: Any) -> bool:
    if not isinstance(given, bool | np.bool_):
        raise CyclescopeError(f"`{name}` must be True or False, not {quoted(given)}.")
    return bool(given)


def _attribute(name: str, given: Any) -> Any:
    if not isinstance(given, str | int):
        raise CyclescopeError(f"`{name}` must name an edge attribute, not {quoted(given)}.")
    return given


def _number(name: str, given: Any) -> Any:
    if isinstance(given, bool) or not isinstance(given, Real | Decimal) or given != given:
        raise CyclescopeError(f"`{name}` is bounded by numbers, not by {quoted(given)}.")
    return given.item() if isinstance(given, np.generic) else given


def _sign(name: str, given: Any) -> tuple[Any, ...]:
    attribute, sign = _parts(name, given, "(attribute, 1) or (attribute, -1)", 2)
    if isinstance(sign, bool) or sign not in (1, -1):
        raise CyclescopeError(f"`sign` keeps 1, the positive ones, or -1; not {quoted(sign)}.")
    return _attribute(name, attribute), int(sign)


def _spread(name: str, given: Any) -> tuple[Any, ...]:
    attribute, most = _parts(name, given, "(attribute, most)", 2)
    if _number(name, most) < 1:
        raise CyclescopeError(
            f"`spread` is the largest value over the smallest, so it is 1 or more, not {most}."
        )
    return _attribute(name, attribute), _number(name, most)


def _bounded(name: str, given: Any) -> tuple[Any, ...]:
    attribute, *ends = _parts(name, given, "(attribute, least, most)", 3)
    least, most = (None if end is None else _number(name, end) for end in ends)
    if least is not None and most is not None and least > most:
        raise CyclescopeError(f"The range of `{name}` runs backwards, from {least} to {most}.")
    return _attribute(name, attribute), least, most


_READERS = {
    **dict.fromkeys(["all_of", "any_of", "avoid"], _names),
    **dict.fromkeys(["edges", "avoid_edges"], _pairs),
    **dict.fromkeys(["chordless", "rings", "ties", "ordered", "distinct"], _tick),
    **dict.fromkeys(["step", "total", "product"], _bounded),
    "sign": _sign,
    "time": _attribute,
    "spread": _spread,
}
ANY = Where()


def conditions(where: Where) -> dict[str, Any]:
    """Those that are set, by name."""
    return where._given


def chooses_records(where: Where) -> bool:
    return any(own is not None for own in (where.time, where.spread, where.total, where.product))


def check_together(where: Where) -> None:
    """What one condition needs of another, once the keywords have joined them."""
    given = conditions(where).keys()
    for name in ("window", "gap", "ties", "ordered", "step"):
        if name in given and where.time is None:
            raise CyclescopeError(
                f"`{name}` needs `time`, the edge attribute that holds the times."
            )
        if name in given & {"gap", "step"} and not where.ordered:
            raise CyclescopeError(
                f"`{name}` is from one record to the next, so it needs time order."
            )


def joined(where: object, through: Hashable | None = None, **keywords: Any) -> Where:
    """`where`, with the keywords that are short for some of its conditions."""
    where = ANY if where is None else where
    if not isinstance(where, Where):
        raise CyclescopeError(f"`where` must be a cyclescope.Where, not {quoted(where)}.")
    given = {name: v for name, v in keywords.items() if v is not getattr(ANY, name)}
    for name in given.keys() & conditions(where).keys():
        if given[name] != getattr(where, name):
            raise CyclescopeError(f"`{name}` is given twice: in `where`, and otherwise beside it.")
    if through is not None:
        given["all_of"] = (through, *where.all_of)
    return replace(where, **given) if given else where
