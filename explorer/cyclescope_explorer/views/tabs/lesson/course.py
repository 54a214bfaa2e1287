"""A pupil's way through the sieve's sum: the step reached, and what has been shown of it."""

import re
from functools import cached_property

from cyclescope.for_apps import Term, as_number, johnsons_list, sieve_terms

from .sketch import Sketch

_TOTAL, _SHOWN = "total", "-shown"
_PROGRESS = re.compile(f"([0-9]{{1,4}})({_SHOWN})?")


class Course:
    """A step is a term that is not 0. After the last one comes the total."""

    def __init__(self, sketch: Sketch) -> None:
        self.sketch = sketch
        self.terms = sieve_terms(sketch.graph, sketch.length)
        self.steps = [term for term in self.terms if term.value]
        self.go_to(0)

    @property
    def step(self) -> Term | None:
        """None at the total."""
        return self.steps[self.place] if self.place < len(self.steps) else None

    @property
    def added(self) -> list[int]:
        """What has been added so far. A step that is not yet shown must not be given away."""
        return [term.value for term in self.steps[: self.place + self.is_shown]]

    @property
    def walks_per_cycle(self) -> int:
        return self.sketch.length * (1 if self.sketch.directed else 2)

    @property
    def n_cycles(self) -> int:
        return sum(term.value for term in self.steps) // self.walks_per_cycle

    @cached_property
    def listed(self) -> list[tuple[int, ...]]:
        return johnsons_list(self.sketch.graph, self.sketch.length)

    @property
    def progress(self) -> str:
        """For a link: "3", "3-shown" or "total", and nothing at the start."""
        if self.step is None:
            return _TOTAL if self.steps else ""
        return f"{self.place + 1}{_SHOWN * self.is_shown}" if self.place or self.is_shown else ""

    def resume(self, progress: str) -> None:
        """Text that is no `progress` leads to the start."""
        if found := _PROGRESS.fullmatch(progress):
            self.go_to(int(found[1]) - 1)
            self.is_shown = bool(found[2])
        else:
            self.go_to(len(self.steps) if progress == _TOTAL else 0)

    def go_to(self, place: int) -> None:
        self.place = min(max(place, 0), len(self.steps))
        self.is_shown = False
        self.guess: int | None = None
        self.is_guess_unusable = False

    def show(self) -> None:
        self.is_shown, self.is_guess_unusable = True, False

    def check(self, typed: str) -> None:
        """What is no whole number leaves the step hidden, for another try."""
        if self.is_shown:
            return
        number = as_number(typed[:30].replace(",", "").replace(" ", ""))
        if number is None or number % 1:
            self.is_guess_unusable = True
        else:
            self.guess = int(number)
            self.show()

    def advance(self) -> None:
        """Show this step, or else go on to the next."""
        if self.is_shown:
            self.go_to(self.place + 1)
        else:
            self.show()
