"""How long a count will take, before it starts."""

from .checks import checks_keywords
from .conversion import as_graph
from .methods import methods_for
from .problems import Problem
from .questions import cycle_problem
from .running.controls import Controls
from .running.outlook import problem_seconds
from .running.warmup import make_ready

_SECONDS_TO_START = 0.001
_SECONDS_PER_ARC = 6e-8


@checks_keywords()
def forecast(
    graph: object, max_length: int | None, *, threads: int | None = None
) -> dict[str, float]:
    """The expected seconds of `count_cycles` for each method that can answer, quickest first.

    The figures come from random probes of each method's search, and leave out compiling.

    >>> sorted(forecast([(1, 2), (2, 3), (3, 1)], 3))
    ['ayz', 'halves', 'johnson', 'sieve']
    """
    return forecast_problem(cycle_problem(as_graph(graph), max_length), Controls(threads=threads))


def forecast_problem(problem: Problem, controls: Controls) -> dict[str, float]:
    methods = methods_for(problem, controls.method, controls.memory)
    for method in methods:
        make_ready(method, controls.check)
    setting_up = _SECONDS_TO_START + _SECONDS_PER_ARC * sum(p.n_arcs for p in problem.pieces)
    seconds = problem_seconds(problem, methods, problem.min_length)
    ranked = sorted(seconds, key=seconds.__getitem__)
    return {name: setting_up + seconds[name] / controls.n_threads for name in ranked}
