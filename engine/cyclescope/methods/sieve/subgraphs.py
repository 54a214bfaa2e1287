"""The sieve's sum, by a reverse search that visits each connected subgraph at the root once.

H grows by a vertex of its frontier, and never again by one that stands before that there.
"""

from ...kernels.ball import ROOT, Ball, Builder, split_depth
from ...kernels.compiling import inlined, kernel, subroutine
from ...kernels.residues import add, add_product, multiply, subtract
from ...kernels.roots import NO_ROOT, next_ball, root_in_hand
from ...kernels.search import VISITED, Meter, Network, Search, degree, spend
from ...kernels.tally import BY_END, BY_VERTEX, BY_WORD, Tally, credit
from .growing import join, n_neighbours, part, start_subgraphs
from .last_levels import sum_last_two_levels
from .scratch import BINOMIAL_ROWS, SHAPE, WALK_STEPS, Scratch
from .walks import NO_SHAPE, count_walks, credit_words, matrix_from_ball, recall, walks_in

STEPS_PER_SUBGRAPH = 20


@kernel
def sieve_roots(
    network: Network,
    ball: Ball,
    builder: Builder,
    scratch: Scratch,
    search: Search,
    tally: Tally,
    meter: Meter,
) -> None:
    while next_ball(ball, builder, network, search, meter, NO_ROOT):
        scratch.totals[:] = 0
        _sieve_ball(ball, scratch, network.symmetric, search, tally, meter)
        if tally.kind <= BY_VERTEX:
            column = root_in_hand(search, meter) if tally.kind == BY_VERTEX else 0
            for row, total in enumerate(scratch.totals):
                credit(tally, row, column, total, search.modulus)


@subroutine
def _sieve_ball(
    ball: Ball, scratch: Scratch, symmetric: bool, search: Search, tally: Tally, meter: Meter
) -> None:
    subgraph, bits = scratch.subgraph, scratch.shapes.digit_bits
    grouped = bits > 0 and search.longest > 2
    deepest = search.longest - 2 if grouped else search.longest
    split_at, ticket = split_depth(ball, search), 0
    start_subgraphs(ball, scratch, symmetric)
    subgraph.shapes[0], subgraph.cursor[0] = NO_SHAPE, 0
    size, v, entering = 1, ROOT, True
    while size:
        if entering and size == split_at:
            ticket += 1
            entering = ticket % search.parts == search.part
            size -= not entering
        if entering:
            on_walks = scratch.counters[WALK_STEPS]
            links = subgraph.links[v]
            join(subgraph, v, size, bits)
            subgraph.cursor[size] = subgraph.cursor[size - 1]
            slot = 0
            if bits:
                slot = recall(scratch, subgraph.shapes[size - 1], links, size, symmetric, search)
                subgraph.shapes[size] = scratch.shapes.memo[slot, SHAPE]
            if size >= split_at or not search.part:
                meter.readings[VISITED] += 1
                _add_terms(ball, scratch, size, slot, search, tally, meter)
            steps = STEPS_PER_SUBGRAPH + degree(subgraph.neighbours, v)
            if size == deepest:
                if grouped:
                    steps += sum_last_two_levels(scratch, size, symmetric, search, meter)
                subgraph.cursor[size] = subgraph.frontier_size[size]
            if spend(meter, steps + scratch.counters[WALK_STEPS] - on_walks):
                return
        if not size:
            return
        entering = subgraph.cursor[size] < subgraph.frontier_size[size]
        if entering:
            v = subgraph.frontier[subgraph.cursor[size]]
            subgraph.cursor[size] += 1
            size += 1
        else:
            part(subgraph, size, bits)
            size -= 1


@inlined
def _add_terms(
    ball: Ball, scratch: Scratch, size: int, slot: int, search: Search, tally: Tally, meter: Meter
) -> None:
    """H's term for each size n: (-1)^(n-|H|) C(n(H), n-|H|) walks(H, n)."""
    outside, modulus, matrix = n_neighbours(scratch.subgraph, size), search.modulus, scratch.matrix
    first, last = max(search.shortest, size), min(search.longest, size + outside)
    if first > last:
        return
    memoised, row = scratch.shapes.digit_bits > 0, 0
    if not memoised:
        n_arcs = matrix_from_ball(ball, scratch, size)
        if tally.kind == BY_WORD:
            for n in range(first, last + 1):
                factor = _signed_binomial(scratch, outside, n - size, modulus)
                credit_words(ball, scratch, size, n_arcs, n, factor, modulus, tally, meter)
            return
        row = count_walks(scratch, size, n_arcs, False, search)
    for n in range(first, last + 1):
        factor, i = _signed_binomial(scratch, outside, n - size, modulus), n - search.shortest
        walks = walks_in(scratch.shapes, slot, i) if memoised else matrix.walks[i]
        scratch.totals[i] = add_product(scratch.totals[i], factor, walks, modulus)
        if tally.kind == BY_END:
            for v in range(1, size):
                end = ball.vertex[scratch.subgraph.members[v]]
                amount = multiply(factor, matrix.vectors[row, v], modulus)
                credit(tally, ball.vertex[ROOT] - search.first_root, end, amount, modulus)


@inlined
def _signed_binomial(scratch: Scratch, n: int, k: int, modulus: int) -> int:
    """(-1)^k C(n, k), from as much of Pascal's triangle as has been needed."""
    table = scratch.binomials
    while scratch.counters[BINOMIAL_ROWS] <= n:
        row = scratch.counters[BINOMIAL_ROWS]
        table[row, 0] = 1
        for j in range(1, table.shape[1]):
            table[row, j] = add(table[row - 1, j - 1], table[row - 1, j], modulus) if row else 0
        scratch.counters[BINOMIAL_ROWS] = row + 1
    return subtract(0, table[n, k], modulus) if k % 2 else int(table[n, k])
