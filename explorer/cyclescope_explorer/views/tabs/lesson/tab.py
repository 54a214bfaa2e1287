"""The Lesson's tab: it passes the script to the page, and the pupil's moves to the course."""

from collections.abc import Callable
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from ....session.spotlight import Spotlight
from ....session.state import Answer, State
from ...parts import WIDE, asset, follow
from ..tab import Tab
from .course import Course
from .script import script
from .sketch import FIRST_SKETCH, LEAST_VERTICES, MOST_VERTICES, SKETCHES, Sketch

_OPEN_GRAPH = "The open graph"
_MOST_UNDONE = 100


class Board(JSComponent):
    """The whole Lesson is one component, so that a step never lays the page out again."""

    content = param.Dict(default={})
    markup = param.String(default=asset("lesson.html"))

    _esm = asset("lesson-graph.js") + asset("lesson.js")
    _stylesheets = [asset("lesson.css")]  # noqa: RUF012

    def __init__(self, on_move: Callable[[str, Any], None]) -> None:
        super().__init__(margin=0, **WIDE)
        self._on_move = on_move

    def _handle_msg(self, message: Any) -> None:
        self._on_move(message["move"], message.get("value"))


class LessonTab(Tab):
    name, title, beside_drawing = "lesson", "Lesson", False
    stands_alone = True

    def __init__(self, state: State, spotlight: Spotlight) -> None:
        super().__init__(state, spotlight)
        self._course = Course(FIRST_SKETCH)
        self._earlier: list[Sketch] = []
        self._chosen_title = ""
        self._is_served = bool(pn.state.curdoc and pn.state.curdoc.session_context)
        self.board = Board(self.move)
        follow(state, ["lesson", "lesson_step", "instance"], self._show)

    def draw(self, answer: Answer | None) -> None:
        """The lesson has a graph of its own."""

    @property
    def _sketch(self) -> Sketch:
        return Sketch.of_link(self.state.lesson) if self.state.lesson else FIRST_SKETCH

    def _choices(self) -> dict[str, Sketch]:
        graph = self.state.instance and self.state.instance.opened.graph
        if graph and LEAST_VERTICES <= graph.n_vertices <= MOST_VERTICES:
            return SKETCHES | {_OPEN_GRAPH: Sketch.of_graph(graph, self._sketch.length)}
        return SKETCHES

    def move(self, name: str, value: Any) -> None:
        course, sketch = self._course, self._sketch
        if name == "choose":
            self._chosen_title = value
        match name:
            case "go":
                course.go_to(int(value))
            case "step":
                course.go_to(course.place + int(value))
            case "check":
                course.check(str(value))
            case "show":
                course.show()
            case "advance":
                course.advance()
            case "undo" if self._earlier:
                self._change_to(self._earlier.pop())
            case _ if (edited := self._edited(name, value)) != sketch:
                self._earlier = [*self._earlier[-_MOST_UNDONE:], sketch]
                if name == "choose":
                    course.go_to(0)
                self._change_to(edited)
        self.state.lesson_step = self._course.progress
        self._show()

    def _change_to(self, sketch: Sketch) -> None:
        """At the total, an edit shows its effect. Anywhere else the steps start again."""
        course = self._course
        step = course.progress if course.step is None else ""
        self.state.param.update(lesson=sketch.link, lesson_step=step)

    def _edited(self, name: str, value: Any) -> Sketch:
        sketch = self._sketch
        match name:
            case "choose":
                return self._choices().get(value, sketch)
            case "length":
                return sketch.with_length(int(value))
            case "flip" if set(value) <= set(range(len(sketch.names))):
                return sketch.flipped(*value)
            case "direct":
                return sketch.with_direction(bool(value))
            case "grow":
                return sketch.grown()
            case "shrink":
                return sketch.shrunk()
        return sketch

    def _show(self) -> None:
        sketch, choices = self._sketch, self._choices()
        if sketch != self._course.sketch:
            self._course = Course(sketch)
        if self.state.lesson_step != self._course.progress:
            self._course.resume(self.state.lesson_step)
        # The open graph may be one of the ready ones, too.
        same = [t for t, other in choices.items() if other.with_length(sketch.length) == sketch]
        title = self._chosen_title if self._chosen_title in same else next(iter(same), "")
        self.board.content = script(self._course) | {
            "names": sketch.names,
            "edges": sorted(sketch.edges),
            "directed": sketch.directed,
            "length": sketch.length,
            "lengths": list(sketch.lengths),
            "link": sketch.link,
            "titles": list(choices),
            "title": title,
            "can": {
                "grow": len(sketch.names) < MOST_VERTICES,
                "shrink": len(sketch.names) > LEAST_VERTICES,
                "undo": bool(self._earlier),
            },
            "is_served": self._is_served,
        }

    def __panel__(self) -> Any:
        return self.board
