"""Grows plans, by sweeps and by eliminations, and improves them by rotating their joins."""

import math
from typing import NamedTuple

from ...basics.arrays import Array
from ...kernels.bundles import bundle
from ...kernels.chance import uniform
from ...kernels.compiling import inlined, kernel, subroutine
from .parts import (
    COST,
    FIRST_FREE,
    FORCED,
    LEFT,
    LINKS,
    N_PARTS,
    NO_PART,
    RIGHT,
    TOO_WIDE,
    WIDTH,
    Tree,
    add_join,
    set_join,
    vertex_at,
)

REDUCE, SWEEP, ELIMINATE, ANNEAL = range(4)
_MOST_REDUCING_PASSES = 24
_UNSEEN, _PLACED, _GONE = -1, -2, 1e30


@bundle
class Workshop(NamedTuple):
    """The core is what the reductions leave: parts with at most two vertices on their rims."""

    core: Array  # Its last cell holds how many there are.
    start: Array  # With `touching`: the core's parts at each vertex.
    touching: Array
    top: Array  # For each part, one that holds it.
    waiting: Array
    since: Array
    listed: Array
    scores: Array
    seed: Array
    apex: int
    anchor: int


@kernel
def shape(tree: Tree, shop: Workshop, step: int, rounds: int, worth_annealing: float) -> float:
    """Take a step, and anneal what comes of it if it is good enough. Gives the plan's cost."""
    if step == REDUCE:
        _reduce(tree, shop)
        return 0.0
    if step != ANNEAL:
        tree.counters[N_PARTS] = tree.counters[FIRST_FREE]
        whole = _sweep(tree, shop) if step == SWEEP else _eliminate(tree, shop)
        if whole == NO_PART and shop.start[len(shop.waiting)]:
            return TOO_WIDE
        for i in range(shop.core[-1]):
            if tree.parts[shop.core[i], WIDTH] == 0:
                whole = add_join(tree, whole, shop.core[i])
    if _cost(tree) < worth_annealing:
        _anneal(tree, shop, rounds, 0.3 if step != ANNEAL else 0.12)
    return _cost(tree)


@subroutine
def _cost(tree: Tree) -> float:
    total = 0.0
    for part in range(tree.counters[N_PARTS]):
        total += tree.figures[part, COST]
    return total


@subroutine
def _index(tree: Tree, shop: Workshop) -> None:
    start, n = shop.start, len(shop.waiting)
    for v in range(n + 2):
        start[v] = 0
    for i in range(shop.core[-1]):
        for place in range(tree.parts[shop.core[i], WIDTH]):
            start[vertex_at(tree, shop.core[i], place) + 2] += 1
    for v in range(2, n + 2):
        start[v] += start[v - 1]
    for i in range(shop.core[-1]):
        for place in range(tree.parts[shop.core[i], WIDTH]):
            v = vertex_at(tree, shop.core[i], place)
            shop.touching[start[v + 1]] = shop.core[i]
            start[v + 1] += 1


@inlined
def _other_end(tree: Tree, part: int, v: int) -> int:
    last = vertex_at(tree, part, tree.parts[part, WIDTH] - 1)
    return vertex_at(tree, part, 0) if last == v else last


@subroutine
def _reduce(tree: Tree, shop: Workshop) -> None:
    """Join parts in parallel and in series, so that chains and their like become one link."""
    top, core, parallel = shop.top, shop.core, shop.since
    for _ in range(_MOST_REDUCING_PASSES):
        _index(tree, shop)
        first_new = tree.counters[N_PARTS]
        for v in range(len(parallel)):
            parallel[v] = NO_PART
        for v in range(len(parallel)):
            first, stop = shop.start[v], shop.start[v + 1]
            for at in range(first, stop):
                part = shop.touching[at]
                w = _other_end(tree, part, v)
                mate = shop.touching[first] if stop - first == 2 and at > first else parallel[w]
                if mate != NO_PART and top[mate] == NO_PART and top[part] == NO_PART:
                    top[mate] = top[part] = add_join(tree, mate, part)
                parallel[w] = part
            for at in range(first, stop):
                parallel[_other_end(tree, shop.touching[at], v)] = NO_PART
        if tree.counters[N_PARTS] == first_new:
            break
        n_kept = 0
        for i in range(core[-1]):
            core[n_kept] = core[i]
            n_kept += top[core[i]] == NO_PART
        for part in range(first_new, tree.counters[N_PARTS]):
            core[n_kept] = part
            n_kept += 1
        core[-1] = n_kept
    _index(tree, shop)
    tree.counters[FIRST_FREE] = tree.counters[N_PARTS]


@subroutine
def _sweep(tree: Tree, shop: Workshop) -> int:
    """Place vertex after vertex, greedily by a random taste, and join their links to the rest."""
    start, waiting, since, listed, seed = (
        shop.start,
        shop.waiting,
        shop.since,
        shop.listed,
        shop.seed,
    )
    n, whole, early, n_listed = len(waiting), NO_PART, NO_PART, 0
    for v in range(n):
        waiting[v] = start[v + 1] - start[v]
        since[v] = _UNSEEN if waiting[v] else _PLACED
    first = shop.anchor if uniform(seed) < 0.8 else -1
    for i in range(shop.core[-1]):
        part = shop.core[i]
        if tree.parts[part, FORCED] and tree.parts[part, WIDTH] and early == NO_PART:
            whole = early = part
            first = vertex_at(tree, part, int(uniform(seed) * tree.parts[part, WIDTH]))
            first = _other_end(tree, part, first) if first == shop.apex else first
    if shop.apex >= 0:
        since[shop.apex] = _PLACED
        for at in range(start[shop.apex], start[shop.apex + 1]):
            part = shop.touching[at]
            if tree.parts[part, WIDTH] == 1 and part != early:
                whole = add_join(tree, whole, part)
    noise, for_age = 0.8 * uniform(seed) ** 2, 0.06 * uniform(seed) ** 2
    for_new, for_waiting = 1.5 * uniform(seed) ** 2, 0.1 * uniform(seed)
    cursor = first if first >= 0 and first != shop.apex else int(uniform(seed) * n)
    for clock in range(n):
        for _ in range(0 if n_listed else n):
            if since[cursor] == _UNSEEN:
                listed[0], n_listed = cursor, 1
                break
            cursor = (cursor + 1) % n
        if not n_listed:
            break
        best, least = 0, _GONE
        for i in range(n_listed):
            v = listed[i]
            score = (waiting[v] > 0) + for_age * since[v] + for_waiting * waiting[v]
            for at in range(start[v], start[v + 1]):
                w = _other_end(tree, shop.touching[at], v)
                score += for_new * (since[w] == _UNSEEN) - (since[w] == _PLACED and waiting[w] == 1)
            score += noise * uniform(seed)
            if score < least:
                best, least = i, score
        v, n_listed = listed[best], n_listed - 1
        listed[best], since[v] = listed[n_listed], _PLACED
        for is_last_link in (True, False):  # First those that let a vertex go.
            for at in range(start[v], start[v + 1]):
                part = shop.touching[at]
                w = _other_end(tree, part, v)
                if since[w] == _PLACED and part != early and (waiting[w] == 1) == is_last_link:
                    whole = add_join(tree, whole, part)
                    if tree.figures[whole, COST] == TOO_WIDE:
                        return NO_PART
        for at in range(start[v], start[v + 1]):
            w = _other_end(tree, shop.touching[at], v)
            waiting[w] -= 1
            if since[w] == _UNSEEN and shop.touching[at] != early:
                since[w], listed[n_listed] = clock, w
                n_listed += 1
    return whole


@subroutine
def _gather(tree: Tree, shop: Workshop, v: int) -> int:
    """List the parts that now hold v's links, largest first."""
    top, listed, n_listed = shop.top, shop.listed, 0
    for at in range(shop.start[v], shop.start[v + 1]):
        part = shop.touching[at]
        while top[part] != NO_PART:
            part = top[part]
        if part != shop.touching[at]:
            top[shop.touching[at]] = part
        is_new = True
        for i in range(n_listed):
            is_new &= listed[i] != part
        if is_new:
            place, n_listed = n_listed, n_listed + 1
            while place and tree.parts[listed[place - 1], LINKS] < tree.parts[part, LINKS]:
                listed[place] = listed[place - 1]
                place -= 1
            listed[place] = part
    return n_listed


@subroutine
def _score(tree: Tree, shop: Workshop, v: int) -> None:
    """About how many new pairs of neighbours there would be without v."""
    n_parts, n_near, n_pairs = _gather(tree, shop, v), -1, 0
    for i in range(n_parts):
        width = tree.parts[shop.listed[i], WIDTH]
        n_pairs += (width - 1) * (width - 2)
        for place in range(width):
            w = vertex_at(tree, shop.listed[i], place)
            n_near += shop.since[w] != v
            shop.since[w] = v
    for i in range(n_parts):
        for place in range(tree.parts[shop.listed[i], WIDTH]):
            shop.since[vertex_at(tree, shop.listed[i], place)] = _UNSEEN
    fill = max(n_near * (n_near - 1) - n_pairs, 0) / 2 + 0.3 * n_near
    shop.scores[v] = fill + 1.5 * uniform(shop.seed) if n_parts > 1 else _GONE


@subroutine
def _eliminate(tree: Tree, shop: Workshop) -> int:
    """Take out the vertex of least fill, again and again, and join the parts at it."""
    top, scores, n, whole = shop.top, shop.scores, len(shop.waiting), NO_PART
    for part in range(len(top)):
        top[part] = NO_PART
    for v in range(n):
        shop.since[v] = _UNSEEN
    n_left = 0
    for v in range(n):
        if shop.start[v + 1] > shop.start[v]:
            _score(tree, shop, v)
            shop.waiting[n_left] = v
            n_left += 1
    while n_left:
        best = 0
        for i in range(n_left):
            if scores[shop.waiting[i]] < scores[shop.waiting[best]]:
                best = i
        v, n_left = shop.waiting[best], n_left - 1
        shop.waiting[best] = shop.waiting[n_left]
        n_parts, joined = _gather(tree, shop, v), shop.listed[0]
        for i in range(1, n_parts):
            top[joined] = top[shop.listed[i]] = tree.counters[N_PARTS]
            joined = add_join(tree, joined, shop.listed[i])
            if tree.figures[joined, COST] == TOO_WIDE:
                return NO_PART
        if n_parts > 1 and tree.parts[joined, WIDTH] == 0:
            whole = add_join(tree, whole, joined)
        for place in range(tree.parts[joined, WIDTH] if n_parts > 1 else 0):
            _score(tree, shop, vertex_at(tree, joined, place))
    return whole


@subroutine
def _anneal(tree: Tree, shop: Workshop, rounds: int, first_heat: float) -> None:
    """((a b) c) becomes ((a c) b), which changes the cost of two joins only."""
    parts, figures, first = tree.parts, tree.figures, tree.counters[FIRST_FREE]
    for round_ in range(rounds):
        heat = first_heat * (rounds - round_ - 1) / rounds + 1e-3
        for top in range(first, tree.counters[N_PARTS]):
            toss = int(uniform(shop.seed) * 4)
            inner, c = parts[top, toss & 1], parts[top, 1 - (toss & 1)]
            if inner < first:
                inner, c = c, inner
            if inner < first:
                continue
            a, b = parts[inner, LEFT + (toss >> 1)], parts[inner, RIGHT - (toss >> 1)]
            before = figures[inner, COST] + figures[top, COST]
            allowed = before * math.exp(-heat * math.log(1 - uniform(shop.seed)))
            set_join(tree, inner, a, c)
            if figures[inner, COST] >= allowed:
                set_join(tree, inner, a, b)
                continue
            set_join(tree, top, inner, b)
            if figures[inner, COST] + figures[top, COST] >= allowed:
                set_join(tree, inner, a, b)
                set_join(tree, top, inner, c)
