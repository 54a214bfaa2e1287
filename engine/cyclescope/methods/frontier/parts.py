"""A plan: a binary tree of joins over the links, with each part's rim and expected cost.

A rim entry packs a vertex with a sum over its links inside the part. The sum's low bits count
them, and its high bits hash them, so that equal sums outside the part betray twins.
"""

import math
from typing import NamedTuple

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.compiling import inlined, subroutine

MOST_SLOTS = 31
COUNT_BITS, SUM_BITS = 20, 40
COUNT_MASK, SUM_MASK = (1 << COUNT_BITS) - 1, (1 << SUM_BITS) - 1
TOO_WIDE = 1e40
NO_PART = -1

# Columns of Tree.parts, and of Tree.figures.
LEFT, RIGHT, WIDTH, LINKS, FORCED = range(5)
STATES, TWINNED_STATES, PAIRS, COST = range(4)
# Cells of Tree.counters.
N_PARTS, FIRST_FREE = range(2)

# Fitted to the tables of lattices and random graphs.
_CHOICES_IF_ONE_INSIDE, _CHOICES_IF_ONE_OUTSIDE, _MANY_CHOICES = 1.64, 1.78, 2.24
_PAIRINGS_PER_VERTEX, _PAIRINGS_PER_TWO = 0.132, 0.013
_DEPTH_IF_FLAT, _DEPTH_PER_TANGLE, _MOST_TANGLE = 0.85, 0.85, 0.85
_FIT_IF_STAYING, _FIT_IF_LEAVING = 0.86, 0.49
_NANOSECONDS_PER_JOIN, _NANOSECONDS_PER_PAIR, _NANOSECONDS_PER_STATE = 400.0, 25.0, 15.0


@bundle
class Tree(NamedTuple):
    """The links are the first parts. Those before `FIRST_FREE` are the same in every plan."""

    parts: Array
    figures: Array
    rims: Array
    totals: Array  # For each vertex, the sum over all its links.
    counters: Array
    link_states: float
    terms_per_link: float
    most_terms: float
    has_twins: bool
    most_small: float  # A join whose smaller part has more states may not fit the memory.


@inlined
def vertex_at(tree: Tree, part: int, place: int) -> int:
    return int(tree.rims[part, place] >> SUM_BITS)


@inlined
def outside(tree: Tree, entry: int) -> int:
    return int((tree.totals[entry >> SUM_BITS] - entry) & SUM_MASK)


@subroutine
def add_join(tree: Tree, left: int, right: int) -> int:
    if left == NO_PART:
        return right
    part = tree.counters[N_PARTS]
    tree.counters[N_PARTS] = part + 1
    set_join(tree, part, left, right)
    return int(part)


@subroutine
def set_join(tree: Tree, part: int, left: int, right: int) -> None:
    parts, rims, figures = tree.parts, tree.rims, tree.figures
    n_left, n_right = parts[left, WIDTH], parts[right, WIDTH]
    i = j = width = n_slots = 0
    fit = states = 1.0
    while (i < n_left or j < n_right) and n_slots < MOST_SLOTS:
        a = rims[left, i] >> SUM_BITS if i < n_left else 1 << 30
        b = rims[right, j] >> SUM_BITS if j < n_right else 1 << 30
        entry = rims[left, i] if a <= b else rims[right, j]
        if a == b:
            entry = a << SUM_BITS | (entry + rims[right, j]) & SUM_MASK
        n_outside = outside(tree, entry) & COUNT_MASK
        if a == b:
            fit *= _FIT_IF_STAYING if n_outside else _FIT_IF_LEAVING
        if n_outside:
            rims[part, width] = entry
            states *= _choices(entry, n_outside)
            width += 1
        i, j, n_slots = i + (a <= b), j + (b <= a), n_slots + 1
    n_links = parts[left, LINKS] + parts[right, LINKS]
    parts[part, LEFT], parts[part, RIGHT], parts[part, WIDTH] = left, right, width
    parts[part, LINKS], parts[part, FORCED] = n_links, parts[left, FORCED] + parts[right, FORCED]

    pairings = _pairings(n_links, width, len(parts) // 2)
    twinned = _twinned_states(tree, part) if tree.has_twins else states
    # Twins pair up in fewer ways too.
    states, twinned = states * pairings, twinned * pairings ** _share(twinned, states)
    most = math.exp(n_links * tree.link_states) if n_links < 24 else TOO_WIDE
    figures[part, STATES], figures[part, TWINNED_STATES] = min(states, most), min(twinned, most)
    # Only the part that is counted first may merge its twins.
    big, small = (left, right) if is_larger(tree, left, right) else (right, left)
    n_big, n_small = figures[big, TWINNED_STATES], figures[small, STATES]
    pairs = max(n_big * n_small * fit, 0.7 * n_big)
    terms, fewer = _terms(tree, big), _terms(tree, small)
    per_pair = _NANOSECONDS_PER_PAIR + min(terms, fewer) * (3 + 0.5 * max(terms, fewer))
    per_state = _NANOSECONDS_PER_STATE + terms
    cost = _NANOSECONDS_PER_JOIN + pairs * per_pair + (n_big + n_small) * per_state
    if n_small > tree.most_small:
        cost = min(cost * 4 * n_small / tree.most_small, 0.1 * TOO_WIDE)
    figures[part, PAIRS], figures[part, COST] = pairs, cost
    if i < n_left or j < n_right:
        figures[part, COST] = TOO_WIDE


@inlined
def is_larger(tree: Tree, part: int, other: int) -> bool:
    return bool(tree.figures[part, STATES] >= tree.figures[other, STATES])


@inlined
def _choices(entry: int, n_outside: int) -> float:
    """About how many times over a rim vertex multiplies the states."""
    if entry & COUNT_MASK == 1:
        return _CHOICES_IF_ONE_INSIDE
    return _CHOICES_IF_ONE_OUTSIDE if n_outside == 1 else _MANY_CHOICES


@inlined
def _pairings(n_links: int, width: int, all_links: int) -> float:
    """The ways to pair up the ends of paths, which a part with few links inside cannot realise.

    Nor can a flat one, where paths cannot cross. A flat graph of m links has rims below √m.
    """
    tangle = min(width * width / all_links, _MOST_TANGLE)
    depth = min(math.log(n_links / max(width, 1)), _DEPTH_IF_FLAT + _DEPTH_PER_TANGLE * tangle)
    return math.exp(
        width * depth * (_PAIRINGS_PER_VERTEX + _PAIRINGS_PER_TWO * width * (depth > 0))
    )


@inlined
def _share(fewer: float, states: float) -> float:
    return math.log(fewer) / math.log(states) if fewer < states else 1.0


@inlined
def _twinned_states(tree: Tree, part: int) -> float:
    """Twins can change places, so each further one adds less."""
    states = 1.0
    for place in range(tree.parts[part, WIDTH]):
        entry = tree.rims[part, place]
        own, rank = outside(tree, entry), 1
        for earlier in range(place):
            rank += outside(tree, tree.rims[part, earlier]) == own
        states *= 1 + (_choices(entry, own & COUNT_MASK) - 1) / rank
    return states


@inlined
def _terms(tree: Tree, part: int) -> float:
    """About how many lengths a state has."""
    inner_links = max(tree.parts[part, LINKS] - tree.parts[part, WIDTH], 0)
    return float(1 + min(inner_links * tree.terms_per_link, tree.most_terms))
