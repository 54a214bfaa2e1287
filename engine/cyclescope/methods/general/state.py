"""What the general search works on, and works in."""

from typing import NamedTuple

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from .choices import Chooser, Conditions

# Cells of Stack.state.
LAST, N_NEAR, FLOOR, BEYOND, FIRST_TAKEN, PENDING, HAS_BOUNDS, IS_NEAR_ONLY = range(8)
N_CELLS = 8
# Cells of Rows.filled.
N_ROWS, N_CELLS_FILLED = range(2)
# Cells of Goal.cells and Goal.ceilings.
LAST_STEP, HAS_GIVEN_UP, NEXT_TABLE, TABLE_COST, N_WAITING = range(5)
SCORE_CEILING, SUM_CEILING = range(2)
# Cells of Table.cells and Table.gains.
MADE_AT, N_MEMBERS = range(2)
ALL_GAINS, USABLE_GAINS = range(2)
UNMADE = -2


@bundle
class Arcs(NamedTuple):
    """Each vertex lists its neighbours from the last to the first."""

    out_start: Array
    out_ends: Array
    in_start: Array
    in_ends: Array
    symmetric: bool
    ranked: bool  # A root's search leaves out the vertices before it.
    paths: bool


@bundle
class Stack(NamedTuple):
    chordless: bool
    one_way: bool  # Of a route and its reverse, only one is searched.
    shuffles: bool  # Branches are taken at random.
    looks_far: bool  # Distances home are found for the whole length, and not for half.
    split_at: int  # The position at which paths are dealt out among parts.
    n_targets: int
    seed: Array
    state: Array
    branches: Array  # The vertices that may come next, for one position after another.
    # By position on the path.
    path: Array
    next_branch: Array
    stop_branch: Array
    n_closers: Array
    # By vertex.
    blocked: Array
    closes: Array
    home: Array  # The fewest arcs to the end, the closing one too; or 0 if that is not near.
    near: Array
    away: Array
    queue: Array


@bundle
class Limits(NamedTuple):
    """Sums along a route, a column for each, that may not pass their ceilings."""

    costs: Array  # By edge: the least of its links.
    vertex_costs: Array
    ceilings: Array
    cheapest: Array  # What one more arc adds at least, or 0 if that is more.
    spent: Array  # By position.
    rest: Array  # [k, vertex]: the least cost to the end in k arcs; at the last k, in any number.
    spread_extremes: Array  # By edge.
    band: Array  # By position: the least and the greatest value that the spread still allows.
    step_reach: Array  # [k]: the least and the greatest ratio that up to k + 1 steps can make.


@bundle
class Timeline(NamedTuple):
    """Each vertex's links out, the earliest first, and when each branch may be reached.

    A cycle is searched from its root, and may start in time anywhere. So a path's times may fall
    once. *Lane* 0 is for before that fall, and lane 1 for after it. Branch b has the cells
    2b + lane.
    """

    start: Array
    times: Array
    ends: Array
    edges: Array
    values: Array
    early: Array  # NEVER where the lane is closed.
    late: Array
    low: Array
    high: Array
    place: Array  # By vertex: its branch, if it is one.
    arrival: Array  # By vertex and lane, for looking ahead.
    is_queued: Array


@bundle
class Table(NamedTuple):
    """The cheapest walks to the end that avoid the path up to the position where it was made."""

    cells: Array
    gains: Array  # Of its members.
    members: Array
    distances: Array  # By vertex. Infinite for one that no winning route can use.


@bundle
class Goal(NamedTuple):
    """What a search for the best routes knows of their costs. For any other, all is empty."""

    is_set: bool
    takes_max: bool  # A route costs what its dearest edge does.
    steps_per_root: int  # After these it is given up.
    top_gain: float
    least_start: float  # The least potential of a path's source.
    ceilings: Array
    cells: Array
    costs: Array  # By edge.
    # Each vertex's arcs in, as in `Arcs` but the cheapest first.
    sources: Array
    reduced: Array
    ends: Array  # Where a path may end.
    # By vertex.
    potentials: Array
    gains: Array
    later_gains: Array  # Its own, and those of all vertices after it.
    cheapest: Array  # Of the reduced costs of its usable arcs out.
    by_arcs: Array  # [vertex, k]: the root's table for up to k arcs. Empty for long routes.
    # By position.
    spent: Array
    gained: Array
    of_root: Table
    of_path: Table
    heap: Array
    heap_keys: Array


@bundle
class Judge(NamedTuple):
    """All that a search with conditions needs. Given None for it, a kernel has no such code."""

    conditions: Conditions
    chooser: Chooser
    limits: Limits
    timeline: Timeline
    goal: Goal
    edge_of_arc: Array
    piece_edge_of_arc: Array
    branch_edges: Array
    taken: Array  # By position: the branch that led there.
    classes: Array  # With `distinct`, what a route adds for each sign that it is split by.
    magnitude: Array  # A bound on the sums so far.
    wanted_sign: int
    is_timed: bool
    are_choices: bool
    is_weighted: bool
    distinct: bool
    merges_directions: bool  # Both are searched, and a choice that is in order in both counts once.


@bundle
class Rows(NamedTuple):
    """Routes one after another, with the link that leaves each vertex. Empty for a count."""

    filled: Array
    sizes: Array
    vertices: Array
    links: Array
