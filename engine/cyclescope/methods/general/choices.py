"""The choices of one link for each edge of a route that meet the conditions.

A *frame* fixes the start, and under a window the first link too. Its *slots* are the edges from
that start. In time order, a pass forwards gives each link the ways to reach it:

    ways(link) = weight(link) · sum of ways(l), for each l in the slot before that it may follow

That counts the choices without visiting them. Where they must be visited, that is done backwards
through the links that can be reached, so time order itself leads into no dead end.
"""

import math
from typing import NamedTuple

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, subroutine
from ...kernels.residues import add, multiply, subtract
from ...kernels.search import STEPS, Meter, spend

NEVER = 2**31 - 2
NONE_LEFT, FOUND, PAUSED = range(3)
# Cells of Chooser.state. One position of the route is *pinned* to a range of its links.
START, SIZE, WANTED = range(3)
_SLOT, _FIRST, _FIRST_STOP, _PIN, _PIN_FIRST, _PIN_STOP, _EARLIEST, _LATEST = range(3, 11)
N_CELLS = 11
SUM, MEAN, MOST, LEAST = range(4)  # How a route's score comes from those of its links.
_STEPS_PER_SLOT, _STEPS_PER_LINK = 25, 6


@bundle
class Conditions(NamedTuple):
    """`problems.rules.Links`, for one weighting and modulus."""

    start: Array
    times: Array
    until: Array
    since: Array  # For each time, the first whose window holds it.
    gap_until: Array
    weights: Array
    sizes: Array  # Of the weights, as floats, and at least 1.
    signs: Array
    steps: Array
    spreads: Array
    totals: Array
    products: Array
    total_extremes: Array
    product_extremes: Array  # Empty unless all are positive.
    scores: Array  # Empty unless the best routes are sought. Less is better.
    edge_scores: Array  # The best of each edge's links.
    score_kind: int
    least_wait: int  # 1, or 0 with ties.
    sign_mask: int
    modulus: int
    is_ordered: bool
    has_window: bool
    rotates: bool  # Any edge may be the first.
    is_filtered: bool  # Some condition is about more than a link and the one before it.
    step_low: float
    step_high: float
    spread: float
    total_low: float
    total_high: float
    product_low: float
    product_high: float


@bundle
class Chooser(NamedTuple):
    state: Array
    to_beat: Array  # The score that a choice must be below.
    edges: Array  # By position on the route.
    # By slot.
    low: Array
    high: Array
    chosen: Array
    # By link.
    is_reached: Array
    ways: Array
    sizes: Array  # A bound on the ways, which does not wrap.


@subroutine
def first_from(times: Array, low: int, high: int, time: int) -> int:
    """The first place in a rising range that holds this time or a later one."""
    while low < high:
        middle = (low + high) >> 1
        if times[middle] < time:
            low = middle + 1
        else:
            high = middle
    return low


@subroutine
def begin_choices(rules: Conditions, chooser: Chooser, pin: int, first: int, stop: int) -> None:
    """Go back to before the first choice that has one of these links at position `pin`."""
    state = chooser.state
    state[START], state[_SLOT], state[_FIRST], state[_FIRST_STOP] = -1, state[SIZE], 0, 0
    state[_PIN], state[_PIN_FIRST], state[_PIN_STOP] = pin, first, stop
    if first < stop:
        state[_EARLIEST] = rules.since[rules.times[first]]
        state[_LATEST] = rules.until[rules.times[stop - 1]]
    else:
        state[START] = state[SIZE]


@subroutine
def _usable(
    rules: Conditions, chooser: Chooser, slot: int, earliest: int, latest: int
) -> tuple[int, int]:
    state = chooser.state
    position = (state[START] + slot) % state[SIZE]
    edge = chooser.edges[position]
    low, high = rules.start[edge], rules.start[edge + 1]
    if position == state[_PIN]:
        low, high = state[_PIN_FIRST], state[_PIN_STOP]
    low = first_from(rules.times, low, high, max(earliest, state[_EARLIEST]))
    return low, first_from(rules.times, low, high, min(latest, state[_LATEST]) + 1)


@subroutine
def next_frame(rules: Conditions, chooser: Chooser, meter: Meter) -> int:
    """Go on to the next frame whose last slot can be reached."""
    state = chooser.state
    while True:
        if state[_FIRST] == state[_FIRST_STOP]:
            state[START] += 1
            if state[START] >= (state[SIZE] if rules.rotates else 1):
                return NONE_LEFT
            state[_FIRST], state[_FIRST_STOP] = _usable(rules, chooser, 0, 0, NEVER)
            continue
        first, is_alone = state[_FIRST], rules.is_ordered and rules.has_window
        state[_FIRST] = first + 1 if is_alone else state[_FIRST_STOP]
        if _fill(rules, chooser, first, state[_FIRST], meter):
            return FOUND
        if spend(meter, 0):
            return PAUSED


@inlined
def _fill(rules: Conditions, chooser: Chooser, first: int, stop: int, meter: Meter) -> bool:
    earliest, latest = 0, NEVER
    for slot in range(chooser.state[SIZE]):
        if slot:
            first, stop = _usable(rules, chooser, slot, earliest, latest)
        chooser.low[slot], chooser.high[slot] = first, stop
        meter.readings[STEPS] += _STEPS_PER_SLOT + _STEPS_PER_LINK * (stop - first)
        if slot and rules.is_ordered:
            first = _follow(rules, chooser, slot, meter)
        else:
            for link in range(first, stop):
                chooser.is_reached[link] = 1
                chooser.ways[link], chooser.sizes[link] = rules.weights[link], rules.sizes[link]
        if first == stop:
            return False
        if rules.is_ordered:
            earliest = rules.times[first] + rules.least_wait
            latest = latest if slot else rules.until[rules.times[first]]
    return True


@inlined
def _follow(rules: Conditions, chooser: Chooser, slot: int, meter: Meter) -> int:
    """Give the slot's links their ways. Returns the first that is reached, or the slot's end."""
    times, modulus, first_reached = rules.times, rules.modulus, chooser.high[slot]
    oldest = newest = chooser.low[slot - 1]
    ways, n_reached, size = 0, 0, 0.0
    for link in range(chooser.low[slot], chooser.high[slot]):
        while newest < chooser.high[slot - 1] and times[newest] + rules.least_wait <= times[link]:
            ways, size = add(ways, chooser.ways[newest], modulus), size + chooser.sizes[newest]
            n_reached, newest = n_reached + chooser.is_reached[newest], newest + 1
        while oldest < newest and rules.gap_until[times[oldest]] < times[link]:
            ways = subtract(ways, chooser.ways[oldest], modulus)
            n_reached, oldest = n_reached - chooser.is_reached[oldest], oldest + 1
        own_ways, own_reached = ways, n_reached
        if len(rules.steps):
            own_ways, own_reached = 0, 0
            meter.readings[STEPS] += 2 * (newest - oldest)
            for before in range(oldest, newest):
                if _is_a_step(rules, before, link):
                    own_ways = add(own_ways, chooser.ways[before], modulus)
                    own_reached += chooser.is_reached[before]
        chooser.is_reached[link] = own_reached > 0
        chooser.ways[link] = multiply(own_ways, rules.weights[link], modulus)
        chooser.sizes[link] = size * rules.sizes[link]
        if own_reached:
            first_reached = min(first_reached, link)
    return int(first_reached)


@inlined
def _is_a_step(rules: Conditions, before: int, link: int) -> bool:
    value, former = rules.steps[link], rules.steps[before]
    return bool(rules.step_low * former <= value <= rules.step_high * former)


@subroutine
def _may_follow(rules: Conditions, before: int, link: int) -> bool:
    then, now = rules.times[before], rules.times[link]
    is_in_time = then + rules.least_wait <= now <= rules.gap_until[then]
    return bool(is_in_time and (len(rules.steps) == 0 or _is_a_step(rules, before, link)))


@subroutine
def next_choice(rules: Conditions, chooser: Chooser, meter: Meter) -> int:
    """Go on to the next choice, which is then in `chosen`. After a pause it can be called again."""
    state, chosen = chooser.state, chooser.chosen
    last, slot = state[SIZE] - 1, state[_SLOT]
    while True:
        if slot > last:
            outcome = next_frame(rules, chooser, meter)
            if outcome != FOUND:
                state[_SLOT] = slot
                return outcome
            slot, chosen[last] = last, chooser.low[last] - 1
        link = chosen[slot] = chosen[slot] + 1
        follows = rules.is_ordered and slot < last
        if link == chooser.high[slot] or (
            follows and rules.times[link] > rules.times[chosen[slot + 1]]
        ):
            slot += 1
            continue
        if (
            chooser.is_reached[link]
            and (not follows or _may_follow(rules, link, chosen[slot + 1]))
            and (not rules.is_filtered or _may_complete(rules, chooser, slot))
        ):
            if slot == 0:
                state[_SLOT] = 0
                meter.readings[STEPS] += _STEPS_PER_SLOT
                return FOUND
            slot -= 1
            chosen[slot] = chooser.low[slot] - 1
        if spend(meter, _STEPS_PER_SLOT):
            state[_SLOT] = slot
            return PAUSED


@inlined
def _may_complete(rules: Conditions, chooser: Chooser, first: int) -> bool:
    """Whether the links chosen from this slot on leave room for the rest. At slot 0 it is exact."""
    state, signs, earliest, latest = chooser.state, 0, NEVER, 0
    least, most, total, product = 1e308, 0.0, 0.0, 1.0
    for slot in range(first, state[SIZE]):
        link = chooser.chosen[slot]
        earliest, latest = min(earliest, rules.times[link]), max(latest, rules.times[link])
        if rules.sign_mask:
            signs ^= rules.signs[link]
        if len(rules.spreads):
            least, most = min(least, rules.spreads[link]), max(most, rules.spreads[link])
        if len(rules.totals):
            total += rules.totals[link]
        if len(rules.products):
            product *= rules.products[link]
    low_total, high_total, low_product, high_product = total, total, product, product
    for slot in range(first):
        edge = chooser.edges[(state[START] + slot) % state[SIZE]]
        if len(rules.totals):
            low_total += rules.total_extremes[edge, 0]
            high_total += rules.total_extremes[edge, 1]
        if len(rules.product_extremes):
            low_product *= rules.product_extremes[edge, 0]
            high_product *= rules.product_extremes[edge, 1]
    if len(rules.scores) and best_score(rules, chooser, first) >= chooser.to_beat[0]:
        return False
    is_product_known = first == 0 or len(rules.product_extremes) > 0
    if is_product_known and (high_product < rules.product_low or low_product > rules.product_high):
        return False
    return bool(
        latest <= rules.until[earliest]
        and most <= least * rules.spread
        and rules.total_low <= high_total
        and low_total <= rules.total_high
        and (first > 0 or signs & rules.sign_mask == state[WANTED])
    )


@subroutine
def best_score(rules: Conditions, chooser: Chooser, first: int) -> float:
    """That of the links chosen from this slot on, with the best of each edge before it."""
    size, total, most, least = chooser.state[SIZE], 0.0, -math.inf, math.inf
    for slot in range(size):
        if slot < first:
            score = rules.edge_scores[chooser.edges[(chooser.state[START] + slot) % size]]
        else:
            score = rules.scores[chooser.chosen[slot]]
        total, most, least = total + score, max(most, score), min(least, score)
    return float((total, total / size, most, least)[rules.score_kind])


@subroutine
def qualifies_earlier(rules: Conditions, chooser: Chooser, is_reversed: bool) -> bool:
    """Whether the choice in hand is in order from an earlier start; or, reversed, from any."""
    size, start = chooser.state[SIZE], chooser.state[START]
    for other in range(start):
        if _is_in_order(rules, chooser, other - start + size, 1):
            return True
    for other in range(0 if rules.rotates else size - 1, size if is_reversed else 0):
        if _is_in_order(rules, chooser, other, size - 1):
            return True
    return False


@inlined
def _is_in_order(rules: Conditions, chooser: Chooser, slot: int, stride: int) -> bool:
    size = chooser.state[SIZE]
    for _ in range(size - 1):
        before, slot = chooser.chosen[slot], (slot + stride) % size
        if not _may_follow(rules, before, chooser.chosen[slot]):
            return False
    return True


@subroutine
def has_choice(
    rules: Conditions, chooser: Chooser, pin: int, first: int, stop: int, meter: Meter
) -> int:
    begin_choices(rules, chooser, pin, first, stop)
    return next_choice(rules, chooser, meter)


@subroutine
def turn_round(chooser: Chooser) -> None:
    edges, size = chooser.edges, chooser.state[SIZE]
    for position in range(size // 2):
        other = size - 1 - position
        edges[position], edges[other] = edges[other], edges[position]
