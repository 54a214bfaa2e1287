"""Checks on the arguments that many functions share."""

import functools
import inspect
from collections.abc import Callable
from numbers import Integral, Real
from typing import ParamSpec, TypeVar

from .errors import CyclescopeError, listed, near_names, quoted

LONGEST_LENGTH = 10_000_000

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def checks_keywords(
    *passed_on: str,
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Refuse a keyword that the function neither names nor passes on, and offer the nearest."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        own = inspect.signature(function).parameters.values()
        known = [*(p.name for p in own if p.kind is not p.VAR_KEYWORD), *passed_on]

        @functools.wraps(function)
        def checked(*args: Arguments.args, **keywords: Arguments.kwargs) -> Result:
            for keyword in keywords:
                if keyword not in known:
                    raise TypeError(
                        f"{function.__name__}() got an unexpected keyword argument "
                        f"{quoted(keyword)}. {_keyword_hint(keyword, known)}"
                    )
            return function(*args, **keywords)

        return checked

    return decorate


def _keyword_hint(keyword: str, known: list[str]) -> str:
    if keyword in ("directed", "two_sided") and "graph" in known:
        return "Give it to as_graph or read_graph."
    alike = [name for name in known if set(name.split("_")) & set(keyword.split("_"))]
    near = near_names(keyword, known) or alike
    return f"Did you mean {quoted(near[0])}?" if near else f"It takes {listed(known)}."


def whole_number(value: object, what: str, least: int = 1, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise CyclescopeError(
            f"{what} must be a whole number, {least} or more, not {quoted(value)}."
        )
    if most is not None and int(value) > most:
        raise CyclescopeError(f"{what} must be at most {most:,}, not {quoted(value)}.")
    return int(value)


def valid_length(value: object) -> int:
    return whole_number(value, "The length", most=LONGEST_LENGTH)


def positive_number(value: object, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0:
        raise CyclescopeError(f"{what} must be a number above 0, not {quoted(value)}.")
    return float(value)
