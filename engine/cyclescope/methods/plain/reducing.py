"""Takes out the vertices at which a cycle has no choice, and counts the cycles that this closes.

A *link* stands for all the paths between its ends over vertices that were taken out. Links in
series multiply, and links side by side add. Most molecules vanish altogether.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from ..budget import StepBudget

# The weight of the paths of each length. One path of weight 1, which is usual, is just its length.
Link: TypeAlias = int | dict[int, int]
Links: TypeAlias = list[dict[int, Link]]


def terms(link: Link) -> Iterable[tuple[int, int]]:
    return ((link, 1),) if isinstance(link, int) else link.items()


class Reduction:
    """`cycles` has the oriented cycles that are no longer in `out`."""

    def __init__(self, out: Links, into: Links, longest: int, budget: StepBudget) -> None:
        self.cycles: dict[int, int] = defaultdict(int)
        self._out, self._into, self._longest, self._budget = out, into, longest, budget

    def run(self) -> None:
        if self._out is self._into:
            self._undirected()
        else:
            self._directed()

    def _undirected(self) -> None:
        links = self._out
        waiting = [v for v, own in enumerate(links) if len(own) < 3]
        for v in waiting:
            own = links[v]
            if len(own) == 2:
                (a, first), (b, second) = own.popitem(), own.popitem()
                at_a, at_b = links[a], links[b]
                del at_a[v], at_b[v]
                are_lengths = type(first) is int and type(second) is int
                link = first + second if are_lengths else self.in_series(first, second)  # type: ignore[operator]
                if b in at_a:
                    self.credit(self.in_series(at_a[b], link), 2)
                    link = _side_by_side(at_a[b], link)
                    waiting += (a, b)
                at_a[b] = at_b[a] = link
            elif len(own) == 1:
                a = own.popitem()[0]
                del links[a][v]
                waiting.append(a)

    def _directed(self) -> None:
        """A cycle passes a vertex's only way in, or out, once. So it can use one new link only."""
        out, into = self._out, self._into
        waiting = list(range(len(out)))
        for v in waiting:
            before, after = into[v], out[v]
            if len(before) > 1 and len(after) > 1:
                continue
            into[v], out[v] = {}, {}
            if len(before) != 1 or len(after) != 1:
                self._budget.spend(3 * (len(before) + len(after)))
                waiting += (*before, *after)
            for b in after:
                del into[b][v]
            for a, first in before.items():
                from_a = out[a]
                del from_a[v]
                for b, second in after.items():
                    link = self.in_series(first, second)
                    if a == b:
                        self.credit(link, 1)
                        waiting.append(a)
                        continue
                    if b in from_a:
                        link = _side_by_side(from_a[b], link)
                        waiting += (a, b)
                    from_a[b] = into[b][a] = link

    def in_series(self, first: Link, second: Link) -> Link:
        if isinstance(first, int):
            if isinstance(second, int):
                return first + second
            first = {first: 1}
        self._budget.spend(3 + len(first) * (1 if isinstance(second, int) else len(second)))
        product: dict[int, int] = {}
        for more, factor in terms(second):
            for length, weight in first.items():
                if length + more <= self._longest:
                    product[length + more] = product.get(length + more, 0) + weight * factor
        return product

    def credit(self, closed: Link, factor: int) -> None:
        for length, weight in terms(closed):
            self.cycles[length] += factor * weight


def _side_by_side(first: Link, second: Link) -> Link:
    total = dict(terms(first))
    for length, weight in terms(second):
        total[length] = total.get(length, 0) + weight
    return total
