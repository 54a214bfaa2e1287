"""Click's options, made so that no repeated flag is dropped in silence."""

from collections.abc import Callable
from typing import Any

import click

from ..answers.fields import (
    EDGES,
    FIELDS,
    NUMBER,
    RANGE,
    RATIO,
    TICK,
    VERTEX,
    VERTICES,
    WHOLE,
    flag_of,
)
from ..answers.options import READING
from ..answers.ranges import column_and_numbers

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def single_option(*names: str, default: Any = None, **more: Any) -> Decorator:
    """It may be repeated only with the same value. Left to Click, the last would win."""

    def only_value(_: click.Context, option: click.Parameter, values: tuple[Any, ...]) -> Any:
        if len(set(values)) <= 1:
            return values[0] if values else default
        if option.secondary_opts:
            raise click.UsageError(
                f"Give {option.opts[0]} or {option.secondary_opts[0]}, not both."
            )
        raise click.UsageError(f"{option.opts[-1]} takes one value, and was given several.")

    return click.option(*names, multiple=True, callback=only_value, **more)


def reading_option(name: str) -> Decorator:
    own = READING[name]
    names = (own.flag, f"read_{name}")
    about: dict[str, Any] = {"metavar": own.metavar, "help": own.help}
    if name == "types":
        return click.option(*names, multiple=True, callback=_column_types, **about)
    return single_option(*names, **about)


def _column_types(
    _: click.Context, __: click.Parameter, texts: tuple[str, ...]
) -> tuple[tuple[str, str], ...] | None:
    """A title may hold colons of its own."""
    types: dict[str, str] = {}
    known = READING["types"].choices
    for text in texts:
        column, _colon, kind = text.rpartition(":")
        if not column or kind not in known:
            raise click.BadParameter(
                f"write it as in amount:number, not {text!r}. The types are {', '.join(known)}."
            )
        if types.setdefault(column, kind) != kind:
            raise click.BadParameter(f"{column!r} was given two types.")
    return tuple(types.items()) or None


def field_option(name: str) -> Decorator:
    own, names = FIELDS[name], (flag_of(name), name)
    if own.holds == TICK:
        return click.option(*names, is_flag=True, default=None, help=own.help)
    about: dict[str, Any] = {"metavar": own.metavar or own.holds, "help": own.help}
    if own.holds in (VERTEX, VERTICES, EDGES) or own.repeats:
        return click.option(*names, multiple=True, nargs=1 + (own.holds == EDGES), **about)
    return single_option(*names, type=_TYPES.get(own.holds), **about)


def _column_and_numbers(text: str, n_numbers: int, example: str) -> tuple[Any, ...]:
    try:
        return column_and_numbers(text, n_numbers)
    except ValueError:
        raise click.BadParameter(f"write it as in {example}, not {text!r}.") from None


def column_and_way(text: str) -> tuple[str, str]:
    column, _, way = text.rpartition(":")
    if not column or way not in ("max", "min", "sum", "mean"):
        raise click.BadParameter(f"write COLUMN:max, :min, :sum or :mean, not {text!r}.")
    return column, way


_TYPES: dict[str, Any] = {
    WHOLE: int,
    NUMBER: float,
    RANGE: lambda text: _column_and_numbers(text, 2, "amount:0.9:1, km::40 or rate:1:"),
    RATIO: lambda text: _column_and_numbers(text, 1, "amount:1.1"),
}
