"""Adding a vertex to H and taking it away again, in time proportional to its degree."""

from ...kernels.ball import ROOT, Ball, ball_size
from ...kernels.compiling import inlined, subroutine
from ...kernels.residues import are_equal
from ...kernels.search import arcs_of
from .scratch import MOST_DIGIT_BITS, Scratch, Shapes, Subgraph

# A vertex that H has not met is in the group numbered by its closing digit.
MET = 1 << MOST_DIGIT_BITS


@inlined
def _digit(shapes: Shapes, weight: int) -> int:
    for place, colour in enumerate(shapes.palette):
        if are_equal(colour, weight):
            return place + 1
    return 0


@subroutine
def start_subgraphs(ball: Ball, scratch: Scratch, symmetric: bool) -> None:
    """List each vertex's neighbours with their digits, and leave H empty."""
    shapes, subgraph, place = scratch.shapes, scratch.subgraph, scratch.matrix.position
    neighbours, n_arcs = subgraph.neighbours, 0
    for v in range(ball_size(ball)):
        closes = ball.home[v] == 1 and not symmetric  # If symmetric, the root's digit tells.
        subgraph.links[v] = subgraph.group[v] = _digit(shapes, ball.closing[v]) if closes else 0
        neighbours.start[v] = n_arcs
        for arc in arcs_of(ball.out, v):
            neighbours.ends[n_arcs] = ball.out.ends[arc]
            neighbours.weights[n_arcs] = _digit(shapes, ball.out.weights[arc])
            n_arcs += 1
        neighbours.start[v + 1] = n_arcs
        if symmetric:
            continue
        for arc in arcs_of(neighbours, v):
            place[neighbours.ends[arc]] = arc + 1
        for arc in arcs_of(ball.into, v):
            u = ball.into.ends[arc]
            digit = _digit(shapes, ball.into.weights[arc]) << shapes.weight_bits
            if place[u]:
                neighbours.weights[place[u] - 1] |= digit
            elif u != ROOT:
                neighbours.ends[n_arcs], neighbours.weights[n_arcs] = u, digit
                n_arcs += 1
        for arc in arcs_of(ball.out, v):
            place[ball.out.ends[arc]] = 0
        neighbours.start[v + 1] = n_arcs
    subgraph.frontier_size[0] = 0


@inlined
def join(subgraph: Subgraph, v: int, size: int, digit_bits: int) -> None:
    """Make v the last of H's `size` members."""
    neighbours, top = subgraph.neighbours, subgraph.frontier_size[size - 1]
    subgraph.members[size - 1] = v
    for arc in arcs_of(neighbours, v):
        u = neighbours.ends[arc]
        subgraph.links[u] += neighbours.weights[arc] << digit_bits * size
        subgraph.frontier[top] = u
        top += subgraph.group[u] != MET
        subgraph.group[u] = MET
    subgraph.frontier_size[size] = top


@inlined
def part(subgraph: Subgraph, size: int, digit_bits: int) -> None:
    """Undo `join`."""
    neighbours = subgraph.neighbours
    for arc in arcs_of(neighbours, subgraph.members[size - 1]):
        subgraph.links[neighbours.ends[arc]] -= neighbours.weights[arc] << digit_bits * size
    for place in range(subgraph.frontier_size[size - 1], subgraph.frontier_size[size]):
        u = subgraph.frontier[place]
        subgraph.group[u] = subgraph.links[u]


@inlined
def n_neighbours(subgraph: Subgraph, size: int) -> int:
    """n(H)"""
    return int(subgraph.frontier_size[size] - (size - 1))
