"""The forecast of any exact question, from the arguments that would ask it."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

from ..graphs.graph import Graph
from ..kernels.tally import BY_EDGE, BY_VERTEX
from ..problems.problem import Problem
from ..problems.signs import signed_part
from ..running.controls import Controls
from .breakdowns import (
    cycles_by_edge,
    cycles_by_vertex,
    matrix_problem,
    path_matrix,
    pose_breakdown,
)
from .comparing import compare_with_random, forecast_comparison
from .counting import count_cycles, count_paths, count_signed_cycles
from .forecasting import forecast_problem
from .labelled import count_labelled_cycles, count_labelled_paths, labelled_problem
from .posing import cycle_problem, path_problem, sign_weightings, weightings_of
from .restricting import check_restrictions, restricted_problem


def forecast_question(
    question: Callable[..., Any],
    graph: Graph,
    max_length: int | None,
    keywords: Mapping[str, Any],
    controls: Controls,
    of_every_method: bool = False,
) -> dict[str, float]:
    """Each method's expected seconds for `question(graph, max_length, **keywords)`.

    If not `of_every_method`, it leaves out those that are not worth compiling for this count.
    """
    if question is compare_with_random:
        return forecast_comparison(graph, max_length, controls, of_every_method, **keywords)
    problem = _PROBLEMS[question](graph, max_length, **keywords)
    return forecast_problem(problem, controls, of_every_method)


def _cycles(
    graph: Graph,
    max_length: int | None,
    through: Hashable | None = None,
    weight: str | None = None,
    oriented: bool = False,
    chordless: bool = False,
    time: str | None = None,
    window: object = None,
) -> Problem:
    vertex = None if through is None else graph.index(through)
    check_restrictions(chordless, time, window, weight, oriented and not graph.directed)
    weightings = weightings_of(graph, weight)[0]
    return restricted_problem(graph, max_length, vertex, weightings, chordless, time, window)


def _paths(
    graph: Graph,
    max_length: int | None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: str | None = None,
    oriented: bool = False,
) -> Problem:
    return path_problem(graph, max_length, source, target, weightings_of(graph, weight)[0])


def _signed(
    graph: Graph,
    max_length: int | None,
    sign: str,
    skip_unsigned: bool = False,
    oriented: bool = False,
) -> Problem:
    graph = signed_part(graph, sign, skip_unsigned, oriented)
    return cycle_problem(graph, max_length, None, sign_weightings(graph, sign)[0])


def _breakdown(tally: int) -> Callable[..., Problem]:
    return lambda *given, **keywords: pose_breakdown(tally, *given, **keywords).problem


def _labelled(plain: Callable[..., Problem]) -> Callable[..., Problem]:
    def pose(graph: Graph, max_length: int | None, label: str, **keywords: Any) -> Problem:
        return labelled_problem(plain(graph, max_length, **keywords), graph, label)[0]

    return pose


_PROBLEMS: dict[Callable[..., Any], Callable[..., Problem]] = {
    count_cycles: _cycles,
    count_paths: _paths,
    count_signed_cycles: _signed,
    count_labelled_cycles: _labelled(_cycles),
    count_labelled_paths: _labelled(_paths),
    cycles_by_vertex: _breakdown(BY_VERTEX),
    cycles_by_edge: _breakdown(BY_EDGE),
    path_matrix: lambda graph, length, oriented=False: matrix_problem(graph, length),
}
