"""One cycle or path alone, as a ring.

It is SVG, as a plot would cost the server more. The names stand level and evenly spaced down both
sides, so a long cycle makes a taller ring and its names stay legible.
"""

import html
import math
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..answers.escaping import legible

MOST_DRAWN = 120  # Vertices. The middle of a longer route is left out.
_WIDTH, _MARGIN, _RADIUS = 240, 16, 62
_LEVEL, _BARE_LEVEL = 42, 36  # From one name down to the next, with and without values between.
_NAME_HEIGHT, _WIDEST_NAME, _LETTER, _VALUE_LETTER = 20, 112, 6.9, 6.3
_POINTS_PER_EDGE, _HEAD = 120, 7

Point = tuple[float, float]


class _Name(NamedTuple):
    whole: str
    shown: str
    x: float
    y: float
    width: float

    def covers(self, point: Point) -> bool:
        across, down = abs(point[0] - self.x), abs(point[1] - self.y)
        return across < self.width / 2 + 2 and down < _NAME_HEIGHT / 2 + 2


def plot_ring(
    route: Sequence[str], marks: Sequence[str], is_cycle: bool, has_arrows: bool, title: str
) -> str:
    """Clockwise from the top. A cycle's `route` ends where it began. `marks` go by edge."""
    texts, marks = _abridged([*map(legible, route)], [*map(legible, marks)], is_cycle)
    n = len(texts)
    height = max((_LEVEL if any(marks) else _BARE_LEVEL) * n / 2, 2 * _RADIUS)
    names = [_name(text, _on_ring(i / n, height)) for i, text in enumerate(texts)]
    parts = []
    for i, mark in enumerate(marks):
        turns = [(i + j / _POINTS_PER_EDGE) / n for j in range(_POINTS_PER_EDGE + 1)]
        ends = names[i], names[(i + 1) % n]
        points = [_on_ring(turn, height) for turn in _finer_at_the_poles(turns)]
        points = [point for point in points if not any(end.covers(point) for end in ends)]
        parts += [_edge(points, has_arrows), _mark(mark, points, height)]
    parts += [_pill(name, is_first=i == 0) for i, name in enumerate(names)]
    spoken = f"{legible(title)}: {(' to ' if has_arrows else ', ').join(texts + texts[:is_cycle])}"
    box = f"{-_WIDTH / 2:g} {-_MARGIN} {_WIDTH} {height + 2 * _MARGIN + 4:g}"
    return (
        f'<svg viewBox="{box}" role="img" aria-label="{html.escape(spoken)}" '
        f'fill="currentColor" font-size="12.5" text-anchor="middle">{"".join(parts)}</svg>'
    )


def _abridged(route: list[str], marks: list[str], is_cycle: bool) -> tuple[list[str], list[str]]:
    names, half = route[: len(route) - is_cycle], MOST_DRAWN // 2
    if len(names) <= MOST_DRAWN:
        return names, marks
    gap = f"… {len(names) - 2 * half + 1:,} more …"
    last = len(names) - half + 1
    return [*names[:half], gap, *names[last:]], [*marks[:half], *marks[last - 1 :]]


def _on_ring(turn: float, height: float) -> Point:
    """Half circles at the top and the bottom, and straight sides. `turn` is from 0 to 1."""
    y = height * (1 - abs(1 - 2 * turn))
    into_cap = max(_RADIUS - min(y, height - y), 0)
    return math.copysign(math.sqrt(max(_RADIUS**2 - into_cap**2, 0)), 0.5 - turn), y


def _finer_at_the_poles(turns: list[float]) -> list[float]:
    """There the ring runs level, so even steps down would cut across it."""
    step = turns[1] - turns[0]
    near = (pole + side * step / 4**i for pole in (0, 0.5, 1) for side in (-1, 1) for i in (1, 2))
    return sorted({*turns, *(turn for turn in near if turns[0] < turn < turns[-1])})


def _width(text: str) -> float:
    """In usual letters. The browser's font is not known here."""
    return sum(
        1.9 if unicodedata.east_asian_width(c) in "WF" else 1.3 if c.isupper() or c in "mw…" else 1
        for c in text
    )


def _shortened(text: str, letters: float) -> str:
    """In the middle, since long names often differ only at one end."""
    shown, kept = text, min(len(text), int(letters))
    while _width(shown) > letters and kept > 2:
        kept -= 1
        shown = f"{text[: (kept + 1) // 2]}…{text[len(text) - kept // 2 :]}"
    return shown


def _name(text: str, at: Point) -> _Name:
    room = min(2 * abs(at[0]) - 4, _WIDEST_NAME) if abs(at[0]) > 1 else _WIDEST_NAME
    shown = _shortened(text, (room - 6) / _LETTER)
    return _Name(text, shown, *at, max(_width(shown) * _LETTER + 6, _NAME_HEIGHT + 4))


def _pill(name: _Name, is_first: bool) -> str:
    """The first has a heavier rim."""
    left, top = name.x - name.width / 2, name.y - _NAME_HEIGHT / 2
    return (
        f'<g class="name"><title>{html.escape(name.whole)}</title><rect x="{left:.1f}" '
        f'y="{top:.1f}" width="{name.width:.1f}" height="{_NAME_HEIGHT}" rx="8" fill="#e69f00" '
        f'fill-opacity="0.22" stroke="#e69f00" stroke-width="{2.5 if is_first else 1}"/>'
        f'<text x="{name.x:.1f}" y="{name.y + 4.3:.1f}">{html.escape(name.shown)}</text></g>'
    )


def _edge(points: list[Point], has_arrow: bool) -> str:
    tip, head = points[-1], ""
    if has_arrow:
        base = next((p for p in reversed(points) if math.dist(p, tip) >= _HEAD), points[0])
        points = points[: points.index(base) + 1]
        dx, dy = ((t - b) * _HEAD / math.dist(tip, base) for t, b in zip(tip, base, strict=True))
        wings = [(tip[0] - dx + s * dy, tip[1] - dy - s * dx) for s in (-0.55, 0.55)]
        head = f'<polygon points="{_spelled([tip, *wings])}"/>'
        points.append((tip[0] - dx, tip[1] - dy))
    sparse = points[:1]
    for point in points[1:]:
        sparse += [point] * (math.dist(point, sparse[-1]) > 5 or point == points[-1])
    line = f'points="{_spelled(sparse)}" fill="none" stroke="currentColor" stroke-width="1.6"'
    return f"<polyline {line}/>{head}"


def _mark(text: str, points: list[Point], height: float) -> str:
    """Outside the middle of its edge."""
    if not text:
        return ""
    steps = [math.dist(*pair) for pair in pairwise(points)]
    left, place = sum(steps) / 2, 0
    while left > 0:
        left, place = left - steps[place], place + 1
    x, y = points[place]
    if abs(x) < _RADIUS / 3:
        x, y, anchor, room = 0, height + 15, "middle", float(_WIDEST_NAME)
    else:
        x = math.copysign(abs(x) + (5 if abs(x) > _RADIUS - 4 else 9), x)
        y, anchor, room = y + 4, "start" if x > 0 else "end", _WIDTH / 2 - abs(x)
    # A number is squeezed and never cut, as half of one would mislead.
    fit = f' textLength="{room:.0f}" lengthAdjust="spacingAndGlyphs"'
    fit *= _width(text) * _VALUE_LETTER > room
    size = 17 if text in ("+", "−", "±") else 11.5
    return (
        f'<text class="mark" x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size}"'
        f"{fit}>{html.escape(text)}</text>"
    )


def _spelled(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
