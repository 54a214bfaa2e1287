"""A search backwards from the root, for the arcs by which one can get home in time.

It widens by one arc a round, reads each record once, and knows beforehand what the next round
will cost. So its caller can stop it wherever searching forwards is cheaper.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, subroutine
from ...problems.timelines import NONE
from .layout import NEVER, Layout, first_above, first_after

# Cells of Homeward.state. The radius is NEVER once a wider one would find nothing of use.
RADIUS, SPENT, _NEXT_COST, _SINCE, _N_REACHED, _N_FRONTIER, _N_LINKS = range(7)
# Columns of Homeward.links. DISTANCE counts the fewest arcs home, with this one.
NEXT, HEAD, RECORD, LAST_TIME, DISTANCE = range(5)
_COST_OF_A_VERTEX = 4  # As so many records.


@bundle
class Homeward(NamedTuple):
    state: Array
    reached: Array  # The root first.
    frontier: Array  # Rows of a vertex, and the stop of its records in `into` for the next round.
    improved: Array
    links: Array  # The arcs that lead home, in a linked list for each tail, the nearest first.
    # By vertex.
    latest: Array  # The last time at which one can leave it and get home, or NONE.
    unread: Array  # Its first record in `into` that is still to read.
    improved_in: Array  # A round.
    first_link: Array
    last_link: Array


def new_homeward(layout: Layout) -> Homeward:
    n = len(layout.out.start)
    reached, improved, unread, improved_in, last_link = np.empty((5, n), np.int32)
    latest, first_link = np.full((2, n), NONE, np.int32)
    frontier, links = np.empty((n, 2), np.int32), np.empty((len(layout.times) + n, 5), np.int32)
    return Homeward(
        *(np.zeros(7, np.int64), reached, frontier, improved, links),
        *(latest, unread, improved_in, first_link, last_link),
    )


@subroutine
def restart(layout: Layout, homeward: Homeward, root: int, since: int, until: int) -> None:
    """Begin a search among the records after `since`, up to `until`."""
    state = homeward.state
    for i in range(state[_N_REACHED]):
        v = homeward.reached[i]
        homeward.latest[v] = homeward.first_link[v] = NONE
    state[RADIUS] = state[SPENT] = state[_N_REACHED] = state[_N_LINKS] = 0
    state[_SINCE] = since
    _reach(homeward, root)
    homeward.latest[root], homeward.improved[0] = until + 1, root
    _plan_round(layout, homeward, 1)


@inlined
def widen(layout: Layout, homeward: Homeward, radius: int, budget: int, barred: Array) -> None:
    """Go up to this radius, while all the rounds together read no more records than the budget.

    A vertex that is NONE in `barred` may begin a way home, but none passes through it.
    """
    state = homeward.state
    while state[RADIUS] < radius and state[SPENT] + state[_NEXT_COST] <= budget:
        _round(layout, homeward, barred)


@subroutine
def _round(layout: Layout, homeward: Homeward, barred: Array) -> None:
    into, state, root = layout.into, homeward.state, homeward.reached[0]
    state[RADIUS] += 1
    state[SPENT] += state[_NEXT_COST]
    n_improved = 0
    for i in range(state[_N_FRONTIER]):
        v, stop = homeward.frontier[i, 0], homeward.frontier[i, 1]
        for place in range(homeward.unread[v], stop):
            u, time, record = into.ends[place], into.times[place], into.records[place]
            if u == root:
                continue
            if homeward.latest[u] == NONE:
                _reach(homeward, u)
            if layout.before[record] <= state[_SINCE]:
                _link(layout, homeward, u, record, state[RADIUS])
            if time > homeward.latest[u]:
                homeward.latest[u] = time
                if homeward.improved_in[u] != state[RADIUS] and barred[u] != NONE:
                    homeward.improved_in[u], homeward.improved[n_improved] = state[RADIUS], u
                    n_improved += 1
        homeward.unread[v] = stop
    _plan_round(layout, homeward, n_improved)


@inlined
def _reach(homeward: Homeward, v: int) -> None:
    homeward.reached[homeward.state[_N_REACHED]] = v
    homeward.state[_N_REACHED] += 1
    homeward.unread[v] = homeward.improved_in[v] = NONE


@inlined
def _link(layout: Layout, homeward: Homeward, tail: int, record: int, distance: int) -> None:
    links, link = homeward.links, homeward.state[_N_LINKS]
    homeward.state[_N_LINKS] += 1
    links[link, NEXT], links[link, HEAD], links[link, RECORD] = NONE, layout.heads[record], record
    links[link, LAST_TIME] = layout.times[layout.arc_stop[record] - 1]
    links[link, DISTANCE] = distance
    if homeward.first_link[tail] == NONE:
        homeward.first_link[tail] = link
    else:
        links[homeward.last_link[tail], NEXT] = link
    homeward.last_link[tail] = link


@subroutine
def _plan_round(layout: Layout, homeward: Homeward, n_improved: int) -> None:
    into, state, n_frontier, cost = layout.into, homeward.state, 0, 0
    for i in range(n_improved):
        v = homeward.improved[i]
        if homeward.unread[v] == NONE:
            homeward.unread[v] = first_after(into, v, state[_SINCE])
        start, stop = homeward.unread[v], into.start[v + 1]
        if start < stop and into.times[start] < homeward.latest[v]:
            stop = first_above(into.times, start, stop, homeward.latest[v] - 1)
            homeward.frontier[n_frontier, 0], homeward.frontier[n_frontier, 1] = v, stop
            n_frontier, cost = n_frontier + 1, cost + _COST_OF_A_VERTEX + stop - start
    state[_N_FRONTIER], state[_NEXT_COST] = n_frontier, cost
    if not n_frontier:
        state[RADIUS] = NEVER


@subroutine
def link_from(layout: Layout, homeward: Homeward, v: int) -> None:
    """The next round for one vertex alone, which looks its arcs up and reads no hub's records."""
    start, stop = layout.out.start[v], layout.out.start[v + 1]
    if homeward.latest[v] == NONE:
        _reach(homeward, v)
    homeward.first_link[v] = NONE
    for i in range(homeward.state[_N_REACHED]):
        record = first_above(layout.heads, start, stop, homeward.reached[i] - 1)
        if record < stop and layout.heads[record] == homeward.reached[i]:
            _link(layout, homeward, v, record, 1)
