"""The exact methods. A new one is a module with a `Method`, and an entry here."""

from ..errors import CyclescopeError, Unanswerable, listed, quoted
from ..problems.problem import Problem
from .ayz import Ayz
from .frontier import Frontier
from .halves import Halves
from .johnson import Johnson
from .protocol import Method
from .sieve import Sieve

AUTO = "auto"
METHODS: dict[str, Method] = {m.name: m for m in (Halves(), Johnson(), Sieve(), Ayz(), Frontier())}


def check_method_name(name: object) -> None:
    if not isinstance(name, str) or name not in (AUTO, *METHODS):
        raise CyclescopeError(
            f"There is no method {quoted(name)}. Choose from {listed([AUTO, *METHODS])}."
        )


def methods_for(problem: Problem, name: str, memory: int) -> list[Method]:
    """The method named, or for `auto` all that can answer, the usual winner first."""
    check_method_name(name)
    if problem.methods:
        if name != AUTO:
            raise Unanswerable(
                f"Method '{name}' cannot count {problem.methods[0].name} cycles.", "Use 'auto'."
            )
        return list(problem.methods)
    able = [method for method in METHODS.values() if method.objection(problem, memory) is None]
    if name == AUTO:
        return able
    if METHODS[name] not in able:
        raise Unanswerable(
            f"Method '{name}' {METHODS[name].objection(problem, memory)}.",
            f"Use '{able[0].name}' or 'auto'.",
        )
    return [METHODS[name]]
