"""Which cycles or paths a question is about."""

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import CyclescopeError, quoted


@dataclass(frozen=True, kw_only=True, repr=False)
class Where:
    """Conditions on cycles or paths, which must all hold. Every question takes one as `where`.

    Parameters
    ----------
    all_of : collection of vertices
        All of them are on it.
    avoid : collection of vertices
        None of them is on it. Names that the graph lacks give a warning.
    chordless : bool
        No other edge, in either direction, joins two of its vertices.
    time : str
        An edge attribute of numbers or dates. What counts is then each choice of one record for
        each edge whose times rise strictly from some start.
    window : number or duration, such as "2d"
        The most that may pass from the first time to the last.

    Examples
    --------
    >>> from cyclescope import count_cycles
    >>> square = [(1, 2), (2, 3), (3, 4), (4, 1), (1, 3)]
    >>> count_cycles(square, where=Where(all_of=[2], chordless=True))
    Counts({1: 0, 2: 0, 3: 1, 4: 0})
    """

    all_of: Collection[Hashable] = ()
    avoid: Collection[Hashable] = ()
    chordless: bool = False
    time: str | None = None
    window: Any = None

    def __post_init__(self) -> None:
        for name in VERTEX_CONDITIONS:
            object.__setattr__(self, name, _names(getattr(self, name)))
        if not isinstance(self.chordless, bool | np.bool_):
            raise CyclescopeError(
                f"`chordless` must be True or False, not {quoted(self.chordless)}."
            )
        if self.time is not None and not isinstance(self.time, str | int):
            raise CyclescopeError(f"`time` must name an edge attribute, not {quoted(self.time)}.")
        object.__setattr__(self, "chordless", bool(self.chordless))

    @cached_property
    def _given(self) -> dict[str, Any]:
        values = ((own.name, getattr(self, own.name), own.default) for own in fields(self))
        return {name: v for name, v, usual in values if v is not usual and (v or usual != ())}

    def __repr__(self) -> str:
        return f"Where({', '.join(f'{name}={value!r}' for name, value in self._given.items())})"


VERTEX_CONDITIONS = ("all_of", "avoid")


def _names(given: Any) -> tuple[Hashable, ...]:
    is_one = isinstance(given, str | bytes) or not isinstance(given, Iterable)
    return (given,) if is_one else tuple(given)


ANY = Where()


def conditions(where: Where) -> dict[str, Any]:
    """Those that are set, by name."""
    return where._given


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
