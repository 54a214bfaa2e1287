"""What the Lesson says at each point, as plain text for `assets/lesson.js` to lay out."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from cyclescope.errors import counted
from cyclescope.for_apps import Term, adjacency, closed_walks, walks_inside

from .course import Course

_MOST_WALKS, _MOST_CYCLES, _MOST_ADDENDS = 8, 24, 12
_HIDDEN = "?"


def script(course: Course) -> dict[str, Any]:
    step = course.step
    return {
        "place": course.place,
        "steps": len(course.steps),
        "sum": _running_total(course.added),
        "figures": _figures(course),
        **(_total(course) if step is None else _step(course, step)),
    }


def _step(course: Course, step: Term) -> dict[str, Any]:
    length, is_shown = course.sketch.length, course.is_shown
    missing = length - len(step.members)
    vertices = counted(missing, "vertex", "vertices")
    neighbours = f"{'its neighbour' if len(step.neighbours) == 1 else 'its neighbours'}"
    ways = f"Ways to pick {vertices} from {neighbours} {_names(course, step.neighbours)}, to make"
    factors = [
        (f"Closed walks of {length} edges inside the group, from any start", _signed(step.trace)),
        (
            f"{ways} {length}" if missing else f"It has {length} vertices already, so this is 1",
            _signed(step.binomial),
        ),
        (f"It is {vertices} short: +1 if that is even, −1 if odd", "+1" if step.sign > 0 else "−1"),
    ]
    walks = walks_inside(course.sketch.graph, step.members, length) if is_shown else ()
    return {
        "heading": f"Step {course.place + 1} of {len(course.steps)}: "
        f"the group {_names(course, step.members)}",
        "members": step.members,
        "neighbours": step.neighbours,
        "factors": [(text, value if is_shown else _HIDDEN) for text, value in factors],
        "is_asking": not is_shown,
        **_verdict(course, step),
        **_routes(course, "Its walks", islice(walks, _MOST_WALKS), step.trace if is_shown else 0),
    }


def _verdict(course: Course, step: Term) -> dict[str, str]:
    if course.is_guess_unusable:
        return {"mood": "wrong", "verdict": "Type a whole number, such as 6 or −4."}
    if not course.is_shown:
        return {"mood": "", "verdict": ""}
    product = f"{step.trace:,} × {step.binomial} × {'1' if step.sign > 0 else '(−1)'}"
    adds, guess = f"This group adds {product} = {_signed(step.value)}.", course.guess
    if guess is None:
        return {"mood": "plain", "verdict": adds}
    if guess == step.value:
        return {"mood": "right", "verdict": f"Right! {adds}"}
    hint = ""
    if guess == -step.value:
        hint = " Only the sign is off."
    elif abs(guess) == step.trace:
        hint = " You have the walks right: multiply by the other two."
    elif abs(guess) < abs(step.value):
        hint = " A walk may turn back, and each start counts."
    return {"mood": "wrong", "verdict": f"Not {_signed(guess)}.{hint} {adds}"}


def _total(course: Course) -> dict[str, Any]:
    length, listed, total = course.sketch.length, course.listed, sum(course.added)
    directions = "" if course.sketch.directed else " in 2 directions"
    agrees = len(listed) == course.n_cycles
    opening = (
        f"The steps add up to {_signed(total)}: every walk that repeats a vertex has cancelled."
        if course.steps
        else "No group adds anything here. Add some edges, or choose another length."
    )
    closed = ((*cycle, cycle[0]) for cycle in listed[:_MOST_CYCLES])
    return {
        "heading": f"The total: {counted(course.n_cycles, 'cycle')} of length {length}",
        "lines": [
            opening,
            f"Each cycle is walked from {length} starts{directions}, so divide by "
            f"{course.walks_per_cycle}: {total:,} ÷ {course.walks_per_cycle} = "
            f"{course.n_cycles:,}.",
        ],
        "mood": "right" if agrees else "wrong",
        "verdict": "Johnson’s method hunts for the cycles one by one instead. Its list has "
        f"{len(listed):,}, so the two {'agree' if agrees else 'differ'}.",
        **_routes(course, "Johnson’s list", closed, len(listed)),
    }


def _routes(
    course: Course, title: str, routes: Iterable[tuple[int, ...]], n_in_all: int
) -> dict[str, Any]:
    shown = [{"text": _names(course, route, " → "), "vertices": route} for route in routes]
    some = f", the first {len(shown)} of {n_in_all:,}" if len(shown) < n_in_all else ""
    return {"routes": shown, "routes_title": f"{title}{some}. Choose one to see it."}


def _running_total(added: list[int]) -> str:
    if len(added) < 2:
        return f"Total so far: {_signed(sum(added))}"
    first, *rest = [sum(added[: -_MOST_ADDENDS + 1]), *added[-_MOST_ADDENDS + 1 :]]
    if len(added) < _MOST_ADDENDS:
        first, *rest = added
    terms = "".join(
        f" {'+' if value > 0 else '−'}\N{NO-BREAK SPACE}{abs(value):,}" for value in rest
    )
    return f"Total so far: {_signed(first)}{terms} =\N{NO-BREAK SPACE}{_signed(sum(added))}"


def _figures(course: Course) -> list[tuple[str, str]]:
    sketch = course.sketch
    rows = {
        f"Closed walks of {sketch.length} edges, cycles or not": closed_walks(
            adjacency(sketch.graph), sketch.length
        ),
        "Sets of vertices, which the older sieves of Karp and of Bax and Franklin go through": (
            2 ** len(sketch.names)
        ),
        f"Connected groups of up to {sketch.length} vertices, which this sieve goes through": len(
            course.terms
        ),
        "Groups that add 0, for want of walks or neighbours, and get no step here": (
            len(course.terms) - len(course.steps)
        ),
    }
    return [(text, f"{number:,}") for text, number in rows.items()]


def _names(course: Course, vertices: Iterable[int], between: str = ", ") -> str:
    return between.join(course.sketch.names[vertex] for vertex in vertices)


def _signed(number: int) -> str:
    return f"{number:,}".replace("-", "−")
