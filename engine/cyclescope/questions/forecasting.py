"""How long a count will take, before it starts."""

import math
from dataclasses import replace

from ..checks import checks_keywords
from ..graphs.graph import Graph
from ..kernels.machine import seconds_per_step
from ..kernels.tally import TOTAL
from ..methods import METHODS, PLAIN, methods_for
from ..methods.bounds import AtLeast, bounded_like
from ..methods.budget import SECONDS_PER_STEP
from ..methods.protocol import Method, Sweep
from ..methods.work import TaskContext
from ..preparing.conversion import as_graph
from ..problems.problem import Need, Problem
from ..running.controls import Controls
from ..running.loading import is_compiling, load, uncompiled
from ..running.outlook import problem_seconds
from ..running.plain_first import PlainFirst
from ..running.takeover import LONG_FROM
from ..running.warmup import sets_for_problem
from .docstrings import documented
from .labelled import refuse_if_too_many
from .posing import pose
from .query import Query
from .where import Where, joined

_WORTH_A_TRIAL_SECONDS, _TRIAL_SECONDS = 0.02, 0.08
_STEP_TIME_MARGIN = 2.5  # A step may be this much quicker than usual, and a bound must still hold.
_PATIENCE_FOR_PLANS = 0.05
_SECONDS_TO_START = 0.001
_SECONDS_PER_ARC = 6e-8


@checks_keywords()
@documented
def forecast(
    graph: object, max_length: int | None, *, threads: int | None = None, where: Where | None = None
) -> dict[str, float]:
    """Forecast how long `count_cycles` will take, by each method that can answer.

    The figures come from random probes of each method's search, and leave out compiling.

    Parameters
    ----------
    $graph
    $max_length
    threads : int, optional
        All cores by default.
    $where

    Returns
    -------
    dict
        Seconds by method, quickest first. A lower bound has the attribute `at_least = True`.

    Examples
    --------
    >>> sorted(forecast([(1, 2), (2, 3), (3, 1)], 3))
    ['ayz', 'frontier', 'halves', 'johnson', 'sieve']
    """
    query = Query(max_length, joined(where))
    return forecast_query(as_graph(graph), query, Controls(threads=threads))


def forecast_query(
    graph: Graph,
    query: Query,
    controls: Controls,
    of_every_method: bool = True,
    quiet: bool = False,
) -> dict[str, float]:
    """If not `of_every_method`, it compiles only what the count itself would."""
    problem = pose(graph, query, controls.deadline, quiet=quiet).problem
    controls.check()
    if query.tally == Need.BY_LABEL:
        refuse_if_too_many(problem)
    methods = methods_for(problem, controls.method, controls.memory)
    if len(methods) > 1:
        methods = [m for m in methods if _is_worth_asking(m, problem, controls.memory)]
    if of_every_method or not problem.pieces:
        return _forecast(problem, methods, controls)
    plain_tier = PlainFirst(problem, methods[0], controls)
    if plain_tier.finishes():
        return {PLAIN: _SECONDS_TO_START + plain_tier.budget.spent * SECONDS_PER_STEP}
    sets = {method: sets_for_problem(method, problem) for method in methods}
    at_hand = [m for m in methods if m is methods[0] or not uncompiled(sets[m])]
    if uncompiled(sets[methods[0]]) and not is_compiling():
        sure = [
            m for m in methods if all(m.is_sure_to_win(p, problem.longest) for p in problem.pieces)
        ]
        at_hand = sure or at_hand
    seconds = _forecast(problem, at_hand, controls)
    for method in sorted(methods, key=lambda method: not method.sweeps_to_the_end):
        if method not in at_hand and method.seconds_to_compile < min(
            seconds.values(), default=math.inf
        ):
            seconds |= _forecast(problem, [method], controls, may_refuse=False)
    return dict(sorted(seconds.items(), key=lambda item: item[1]))


def _forecast(
    problem: Problem, methods: list[Method], controls: Controls, may_refuse: bool = True
) -> dict[str, float]:
    load(
        [own for method in methods for own in sets_for_problem(method, problem)], controls.deadline
    )
    setting_up = _SECONDS_TO_START + _SECONDS_PER_ARC * sum(p.n_arcs for p in problem.pieces)
    seconds = problem_seconds(problem, methods, problem.min_length, controls.check)
    for method in methods:
        if method.sweeps_to_the_end:
            if math.isinf(seconds[method.name]) and len(methods) == 1 and may_refuse:
                for piece in problem.pieces:  # Its stage says why it cannot.
                    method.stage(piece, Sweep(method, problem.min_length, problem.longest))
        elif method.spans_lengths and seconds[method.name] < _WORTH_A_TRIAL_SECONDS:
            seconds[method.name] = _tried(method, problem, seconds[method.name])
        if isinstance(seconds[method.name], AtLeast):
            seconds[method.name] = AtLeast(seconds[method.name] / _STEP_TIME_MARGIN)
    return {
        name: bounded_like(setting_up + seconds[name] / controls.n_threads, [seconds[name]])
        for name in sorted(seconds, key=seconds.__getitem__)
        if math.isfinite(seconds[name]) or not METHODS[name].sweeps_to_the_end
    }


def _is_worth_asking(method: Method, problem: Problem, memory: int) -> bool:
    """Merely to plan for a large graph can take longer than to count its short cycles."""
    if not all(method.fits(p, min(problem.longest, p.longest), memory) for p in problem.pieces):
        return False
    patience = _PATIENCE_FOR_PLANS * (10 if problem.longest >= LONG_FROM else 1)
    return not method.sweeps_to_the_end or all(
        method.is_contender(piece, problem.longest, patience) for piece in problem.pieces
    )


def _tried(method: Method, problem: Problem, expected: float) -> float:
    """A search that is said to be quick can be put to the test."""
    if not problem.pieces:
        return expected
    steps_left = int(_TRIAL_SECONDS / seconds_per_step())
    for piece in problem.pieces:
        longest = min(problem.longest, piece.longest)
        lengths = range(piece.next_length(problem.min_length), longest + 1, piece.period)
        if piece.tally != TOTAL and piece.rules is None:
            piece = replace(piece, tally=TOTAL)
        if lengths:
            stage = method.stage(piece, Sweep(method, lengths[-1], lengths[-1]))
            task = replace(stage.single_tasks()[0], step_limit=steps_left)
            if (outcome := task.perform(stage.piece, TaskContext())) is None:
                return AtLeast(_TRIAL_SECONDS)
            steps_left = max(steps_left - outcome.steps, 1)
    return float(expected)
