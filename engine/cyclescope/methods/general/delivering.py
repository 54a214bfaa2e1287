"""What becomes of a route that the search has closed: an amount in a tally, or rows."""

from ...basics.arrays import Array
from ...kernels.arcs import row_for
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.residues import add, multiply
from ...kernels.search import STEPS, Meter, Search, spend
from ...kernels.tally import (
    BY_EDGE,
    BY_END,
    BY_VERTEX,
    EMPTY_WORD,
    TOTAL,
    Tally,
    credit,
    longer_word,
)
from .aiming import may_win
from .choices import (
    FOUND,
    NEVER,
    NONE_LEFT,
    PAUSED,
    SIZE,
    START,
    WANTED,
    begin_choices,
    best_score,
    first_from,
    has_choice,
    next_choice,
    next_frame,
    qualifies_earlier,
    turn_round,
)
from .limits import ends_within_limits
from .state import N_CELLS_FILLED, N_ROWS, PENDING, SCORE_CEILING, Arcs, Judge, Rows, Stack
from .timing import may_close_in_time

_STEPS_PER_ROUTE = 20


@subroutine
def _arc_between(arcs: Arcs, tail: int, head: int) -> int:
    low, high = arcs.out_start[tail] + 0, arcs.out_start[tail + 1] - 1
    while low < high:
        middle = (low + high) >> 1
        if arcs.out_ends[middle] > head:
            low = middle + 1
        else:
            high = middle
    return int(low)


@subroutine
def open_route(arcs: Arcs, stack: Stack, judge: Judge, size: int, meter: Meter) -> bool:
    """Whether the path of this size may qualify. If so, the chooser stands before its choices."""
    chooser, closing = judge.chooser, -1
    meter.readings[STEPS] += _STEPS_PER_ROUTE
    if not arcs.paths:
        closing = judge.edge_of_arc[_arc_between(arcs, stack.path[size - 1], stack.path[0])]
        if judge.is_timed and not may_close_in_time(judge, closing, judge.taken[size - 1]):
            return False
    if not ends_within_limits(judge, size - 1, closing):
        return False
    if judge.goal.is_set and not may_win(judge.goal, size - 1, closing):
        return False
    for position in range(1, size):
        chooser.edges[position - 1] = judge.branch_edges[judge.taken[position]]
    chooser.edges[size - 1] = closing
    chooser.state[SIZE], chooser.state[WANTED] = size - arcs.paths, judge.wanted_sign
    first, stop = _group(judge)
    begin_choices(judge.conditions, chooser, 0, first, stop)
    if judge.goal.is_set:
        chooser.to_beat[0] = judge.goal.ceilings[SCORE_CEILING]
        meter.readings[STEPS] += 2 * size
        return bool(best_score(judge.conditions, chooser, size) < chooser.to_beat[0])
    return True


@subroutine
def _group(judge: Judge) -> tuple[int, int]:
    """The links of the first edge that this part of the search answers for."""
    rules, edge, cell = judge.conditions, judge.chooser.edges[0], 2 * judge.taken[1]
    early, late = 0, NEVER
    if judge.is_timed:
        early, late = judge.timeline.early[cell], judge.timeline.late[cell]
    first = first_from(rules.times, rules.start[edge], rules.start[edge + 1], early)
    return first, first_from(rules.times, first, rules.start[edge + 1], late + 1)


@inlined
def _is_reversed(arcs: Arcs, stack: Stack, judge: Judge, size: int) -> bool:
    """Whether the other direction has the first claim to the route."""
    return bool(judge.merges_directions and stack.path[1 - arcs.paths] > stack.path[size - 1])


@inlined
def _may_repeat(judge: Judge) -> bool:
    """Whether one choice can be in order from two starts, or in both directions."""
    rules = judge.conditions
    is_tied = rules.least_wait == 0 or judge.chooser.state[SIZE] == 1
    return bool(rules.is_ordered and is_tied and (rules.rotates or judge.merges_directions))


@subroutine
def _next_own_choice(judge: Judge, is_reversed: bool, meter: Meter) -> int:
    while True:
        outcome = next_choice(judge.conditions, judge.chooser, meter)
        if outcome != FOUND or not _may_repeat(judge):
            return outcome
        if not qualifies_earlier(judge.conditions, judge.chooser, is_reversed):
            return FOUND


@subroutine
def _is_first_find(judge: Judge, is_reversed: bool, meter: Meter) -> int:
    """FOUND, with a choice in hand, if the route qualifies here and in no earlier search."""
    rules, chooser = judge.conditions, judge.chooser
    first, stop = _group(judge)
    outcome, edge = has_choice(rules, chooser, 0, first, stop, meter), chooser.edges[0]
    if outcome != FOUND or (first == rules.start[edge] and not is_reversed):
        return outcome
    outcome = has_choice(rules, chooser, 0, rules.start[edge], first, meter)
    if outcome == NONE_LEFT and is_reversed:
        turn_round(chooser)
        edge = chooser.edges[0]
        outcome = has_choice(rules, chooser, 0, rules.start[edge], rules.start[edge + 1], meter)
        turn_round(chooser)
    if outcome == NONE_LEFT:
        return has_choice(rules, chooser, 0, first, stop, meter)
    return PAUSED if outcome == PAUSED else NONE_LEFT


@subroutine
def amount_of_route(arcs: Arcs, stack: Stack, judge: Judge, size: int, meter: Meter) -> int:
    """The weight of an open route's choices. A pause leaves it short, as the count is then void."""
    rules, chooser, amount = judge.conditions, judge.chooser, 0
    is_reversed, modulus = _is_reversed(arcs, stack, judge, size), rules.modulus
    if not (judge.are_choices or judge.is_weighted):
        return 1
    if judge.distinct:
        for split in range(len(judge.classes)):
            chooser.state[WANTED] = judge.wanted_sign + 2 * split
            if _is_first_find(judge, is_reversed, meter) == FOUND:
                amount = add(amount, judge.classes[split], modulus)
    elif rules.is_ordered and not (rules.is_filtered or _may_repeat(judge)):
        last = chooser.state[SIZE] - 1
        while next_frame(rules, chooser, meter) == FOUND:
            for link in range(chooser.low[last], chooser.high[last]):
                amount = add(amount, chooser.ways[link], modulus)
                judge.magnitude[0] += chooser.sizes[link]
            if spend(meter, 0):
                break
    else:
        while _next_own_choice(judge, is_reversed, meter) == FOUND:
            weight, magnitude = 1, 1.0
            for slot in range(chooser.state[SIZE] if judge.is_weighted else 0):
                weight = multiply(weight, rules.weights[chooser.chosen[slot]], modulus)
                magnitude *= rules.sizes[chooser.chosen[slot]]
            amount = add(amount, weight, modulus)
            judge.magnitude[0] += magnitude
    return amount


@subroutine
def tally_route(
    arcs: Arcs, stack: Stack, judge: Judge, size: int, search: Search, tally: Tally, meter: Meter
) -> None:
    amount, modulus = amount_of_route(arcs, stack, judge, size, meter), search.modulus
    path, row = stack.path, size - search.shortest
    if amount == 0:
        return
    if stack.one_way and (size > 2 or arcs.paths):
        amount = add(amount, amount, modulus)
    if tally.kind == TOTAL:
        credit(tally, row, 0, amount, modulus)
    elif tally.kind == BY_END:
        credit(tally, path[0] - search.first_root, path[size - 1], amount, modulus)
    elif tally.kind in (BY_VERTEX, BY_EDGE):
        row, by_edge = row_for(tally, row, meter), tally.kind == BY_EDGE
        # An edge that is walked there and back is on one cycle.
        for position in range(1 if by_edge and size == 2 and arcs.symmetric else size):
            column = path[position]
            if by_edge:
                arc = _arc_between(arcs, column, path[(position + 1) % size])
                column = judge.piece_edge_of_arc[arc]
            credit(tally, row, column, amount, modulus)
    else:
        word = EMPTY_WORD
        for position in range(size):
            word = longer_word(tally, word, int(tally.labels[path[position]]), meter)
        credit(tally, 0, word, amount, modulus)


@inlined
def is_full(rows: Rows, longest: int) -> bool:
    n_rows, n_cells = rows.filled[N_ROWS], rows.filled[N_CELLS_FILLED]
    return bool(n_rows == len(rows.sizes) or n_cells + longest > len(rows.vertices))


@inlined
def write_row(arcs: Arcs, stack: Stack, rows: Rows, size: int, start: int) -> None:
    first = rows.filled[N_CELLS_FILLED]
    # One way round, the search sets out towards the later vertex, which reads backwards.
    is_turned, position = stack.one_way and not arcs.paths, start
    for cell in range(first, first + size):
        rows.vertices[cell] = stack.path[position]
        if is_turned:
            position = position - 1 if position else size - 1
        else:
            position = position + 1 if position + 1 < size else 0
    rows.sizes[rows.filled[N_ROWS]] = size
    rows.filled[N_ROWS], rows.filled[N_CELLS_FILLED] = rows.filled[N_ROWS] + 1, first + size


@subroutine
def write_pending(
    arcs: Arcs, stack: Stack, judge: Judge, rows: Rows, longest: int, meter: Meter
) -> bool:
    """Write rows for the open route. Tells whether the search must pause before it is done."""
    chooser, size = judge.chooser, stack.state[PENDING]
    is_reversed, n_edges = _is_reversed(arcs, stack, judge, size), chooser.state[SIZE]
    while not is_full(rows, longest):
        if judge.distinct:
            outcome = _is_first_find(judge, is_reversed, meter)
        else:
            outcome = _next_own_choice(judge, is_reversed, meter)
        if outcome == FOUND:
            first, is_turned = rows.filled[N_CELLS_FILLED], stack.one_way and not arcs.paths
            for slot in range(n_edges):
                rows.links[first + slot] = chooser.chosen[n_edges - 1 - slot if is_turned else slot]
            write_row(arcs, stack, rows, size, chooser.state[START])
            if judge.goal.is_set:
                chooser.to_beat[0] = best_score(judge.conditions, chooser, 0)
        if outcome == PAUSED:
            return True
        if outcome == NONE_LEFT or judge.distinct:
            stack.state[PENDING] = 0
            return is_full(rows, longest)
    return True


@kernel
def mark_usable(judge: Judge, edges: Array, is_usable: Array, first: int, meter: Meter) -> int:
    """For a route's links in turn, whether a qualifying choice has it. Gives how far it got."""
    rules, chooser, size, place = judge.conditions, judge.chooser, len(edges), 0
    chooser.state[SIZE], chooser.state[WANTED] = size, judge.wanted_sign
    for position in range(size):
        chooser.edges[position] = edges[position]
    for position in range(size):
        for link in range(rules.start[edges[position]], rules.start[edges[position] + 1]):
            if place >= first:
                outcome = has_choice(rules, chooser, position, link, link + 1, meter)
                if outcome == NONE_LEFT and judge.merges_directions:
                    turn_round(chooser)
                    outcome = has_choice(rules, chooser, size - 1 - position, link, link + 1, meter)
                    turn_round(chooser)
                if outcome == PAUSED:
                    return place
                is_usable[place] = outcome == FOUND
                if spend(meter, 0):
                    return place + 1
            place += 1
    return place
