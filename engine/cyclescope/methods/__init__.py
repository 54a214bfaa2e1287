"""The exact methods. A new one is a module with a `Method`, and an entry here."""

from collections.abc import Iterable

from ..errors import CyclescopeError, Unanswerable, listed, quoted
from ..problems.problem import Problem
from .ayz import Ayz
from .frontier import Frontier
from .general.method import Chordless, General
from .halves import Halves
from .johnson import Johnson
from .plain import PLAIN as PLAIN
from .plain import plain_counter as plain_counter
from .protocol import Method
from .sieve import Sieve
from .temporal import Temporal

AUTO = "auto"
METHODS: dict[str, Method] = {m.name: m for m in (Halves(), Johnson(), Sieve(), Ayz(), Frontier())}
# For what none of those supports. They cannot be asked for by name.
SEARCHES: tuple[Method, ...] = (Chordless(), Temporal(), General())


def check_method_name(name: object) -> None:
    if not isinstance(name, str) or name not in (AUTO, *METHODS):
        raise CyclescopeError(
            f"There is no method {quoted(name)}. Choose from {listed([AUTO, *METHODS])}."
        )


def methods_for(problem: Problem, name: str, memory: int) -> list[Method]:
    """The method named, or for `auto` all that can answer, the usual winner first."""
    check_method_name(name)
    able = [method for method in METHODS.values() if method.objection(problem, memory) is None]
    if not able:
        check_supported(problem.needs, [m.supports for m in (*SEARCHES, *METHODS.values())])
        able = [method for method in SEARCHES if problem.needs <= method.supports][:1]
    if name == AUTO:
        return able
    if METHODS[name] not in able:
        other = f"'{able[0].name}' or " * (able[0].name in METHODS)
        reason = METHODS[name].objection(problem, memory)
        raise Unanswerable(f"Method '{name}' {reason}.", f"Use {other}'auto'.")
    return [METHODS[name]]


def check_supported(needs: frozenset[str], offers: Iterable[frozenset[str]]) -> None:
    """Raise unless one of the offers has all that is needed, so that nothing is ever ignored."""
    best = max(offers, key=lambda offer: len(needs & offer))
    if lacking := sorted(needs - best):
        met = " and ".join(f"`{need}`" for need in sorted(needs & best))
        beside = f"does not go with {met}" if met else "is not supported"
        raise CyclescopeError(f"`{lacking[0]}` {beside} in this question.")
