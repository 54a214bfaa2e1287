"""Cuts a graph into the pieces that a question needs, in linear time."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..basics.arrays import Array
from ..graphs.graph import Graph, edges_between
from ..kernels.blocks import find_blocks, group_by
from ..kernels.search import ANYWHERE, BACK_TO_ROOT
from .pieces import Piece

Weightings = tuple[Array | None, ...]
UNWEIGHTED: Weightings = (None,)

_TINY_BLOCK = 8


def cycle_pieces(
    graph: Graph, weightings: Weightings = UNWEIGHTED, as_one: bool = False
) -> list[Piece]:
    """The blocks that hold the cycles of length 3 and more.

    Blocks of like size, density and period share a piece, so that a graph with a million of them
    is still a handful of pieces, each of which one method suits.
    """
    edges, block, slack = _edges_by_block(graph)
    if not len(edges):
        return []
    n_blocks = int(block.max()) + 1
    copies, ends = _copies_of_vertices(graph, edges, block)
    block_of_copy, vertex_of_copy = np.divmod(copies, graph.n_vertices)
    sizes = np.bincount(block_of_copy, minlength=n_blocks)
    periods = _periods(block, slack, n_blocks, graph.directed)
    kinds = _kinds(sizes, np.bincount(block, minlength=n_blocks), periods) * (not as_one)

    degrees = np.bincount(ends.ravel(), minlength=len(copies))
    order = np.lexsort((-degrees, block_of_copy, kinds[block_of_copy]))
    rank = np.empty(len(copies), np.int32)
    rank[order] = np.arange(len(copies))
    n_kinds = int(kinds.max()) + 1
    first_copy = np.searchsorted(kinds[block_of_copy[order]], np.arange(n_kinds + 1))
    first_edge, edge_order = group_by(kinds[block], n_kinds)

    pieces = []
    for kind in range(n_kinds):
        own = edge_order[first_edge[kind] : first_edge[kind + 1]]
        vertices = vertex_of_copy[order[first_copy[kind] : first_copy[kind + 1]]]
        tails, heads = rank[ends[:, own]] - np.int32(first_copy[kind])
        piece = Piece(
            vertices,
            tails,
            heads,
            symmetric=not graph.directed,
            weightings=_of_edges(weightings, edges[own]),
            n_roots=len(vertices),
            block_starts=np.concatenate([[0], np.cumsum(sizes[kinds == kind])]),
            period=int(np.gcd.reduce(periods[kinds == kind])),
            edges=edges[own],
        )
        pieces.append(piece)
    return [piece for piece in pieces if piece.longest >= 3]


def through_pieces(graph: Graph, vertex: int, weightings: Weightings = UNWEIGHTED) -> list[Piece]:
    """The blocks at one vertex, which is their only root."""
    edges, block, slack = _edges_by_block(graph)
    at_vertex = (graph.tails[edges] == vertex) | (graph.heads[edges] == vertex)
    kept = np.isin(block, block[at_vertex])
    if not kept.any():
        return []
    edges = edges[kept]
    ends = np.stack([graph.tails[edges], graph.heads[edges]])
    members = np.flatnonzero(np.bincount(ends.ravel()))
    vertices, rank = _with_first(vertex, members, graph.n_vertices)
    piece = Piece(
        vertices,
        rank[ends[0]],
        rank[ends[1]],
        symmetric=not graph.directed,
        weightings=_of_edges(weightings, edges),
        n_roots=1,
        block_starts=np.array([0, len(vertices)]),
        period=int(_periods(np.zeros_like(edges), slack[kept], 1, graph.directed)[0]),
        edges=edges,
    )
    return [piece]


def path_pieces(
    graph: Graph, source: int | None, target: int | None, weightings: Weightings = UNWEIGHTED
) -> list[Piece]:
    """The whole graph as arcs. Paths with only a target are followed backwards from it."""
    edges = np.flatnonzero(graph.tails != graph.heads)
    if not len(edges):
        return []
    tails, heads = graph.tails[edges], graph.heads[edges]
    if not graph.directed:
        tails, heads, edges = np.append(tails, heads), np.append(heads, tails), np.tile(edges, 2)
    if source is None and target is not None:
        source, target, tails, heads = target, None, heads, tails
    n = graph.n_vertices
    period, phase = 1, 0
    if source is not None and target is not None:
        levels = csgraph.dijkstra(_matrix(tails, heads, n), indices=[source], unweighted=True)[0]
        if np.isinf(levels[target]):
            return []
        reached = np.isfinite(levels[tails])
        slack = (levels[tails[reached]] + 1 - levels[heads[reached]]).astype(np.int64)
        period, phase = int(np.gcd.reduce(slack)) or n, int(levels[target])
    vertices, rank = _with_first(source or 0, np.arange(n), n)
    piece = Piece(
        vertices,
        rank[tails],
        rank[heads],
        symmetric=False,
        weightings=_of_edges(weightings, edges),
        n_roots=n if source is None else 1,
        block_starts=np.array([0, n]),
        period=period,
        phase=phase,
        ranked=False,
        target=ANYWHERE if target is None else int(rank[target]),
        extra_vertices=1,
    )
    return [piece]


def search_piece(graph: Graph, usable: Array, roots: Array | None, paths: bool) -> list[Piece]:
    """The marked edges as they are, for the general search. Vertices of high degree come first.

    A cycle belongs to its first vertex, so with `roots` first it has the cycles that touch them.
    """
    edges = np.flatnonzero(usable & (graph.tails != graph.heads))
    tails, heads = graph.tails[edges], graph.heads[edges]
    degrees = np.bincount(np.append(tails, heads), minlength=graph.n_vertices)
    is_root = (degrees > 0) & (roots is None or np.isin(np.arange(graph.n_vertices), roots))
    if not is_root.any():
        return []
    vertices = np.lexsort((-degrees, ~is_root))[: np.count_nonzero(degrees)]
    rank = np.zeros(graph.n_vertices, np.int32)
    rank[vertices] = np.arange(len(vertices))
    piece = Piece(
        vertices,
        rank[tails],
        rank[heads],
        symmetric=not graph.directed,
        weightings=UNWEIGHTED,
        n_roots=int(is_root.sum()),
        block_starts=np.array([0, len(vertices)]),
        ranked=not paths,
        target=ANYWHERE if paths else BACK_TO_ROOT,
        extra_vertices=int(paths),
        edges=edges,
    )
    return [piece]


def separate_cycles(graph: Graph, cycles: list[Array], weightings: Weightings) -> list[Piece]:
    """Some cycles of an undirected graph, in rows by length, as a piece with a block for each."""
    if not sum(map(len, cycles)):
        return []
    vertices = np.concatenate([own.ravel() for own in cycles])
    starts = np.cumsum(np.concatenate([[0], *(np.full(*own.shape) for own in cycles)]))
    tails = np.arange(len(vertices), dtype=np.int32)
    heads = tails + 1
    heads[starts[1:] - 1] = starts[:-1]
    edges = edges_between(graph, vertices, vertices[heads])
    own = _of_edges(weightings, edges)
    return [Piece(vertices, tails, heads, True, own, len(vertices), starts, edges=edges)]


def lies_on_a_cycle(graph: Graph) -> Array:
    """For each edge, whether some cycle of any length uses it."""
    if graph.directed:
        return _within_components(graph)
    on_cycle: Array = graph.tails == graph.heads
    on_cycle[_edges_by_block(graph)[0]] = True
    return on_cycle


def cyclic_edges(tails: Array, heads: Array, n_vertices: int, directed: bool) -> Array:
    """As `lies_on_a_cycle`, for edges by their ends."""
    graph = Graph(range(n_vertices), tails, heads, directed=directed)
    return np.asarray(lies_on_a_cycle(graph)[graph.edge_of_record])


def _within_components(graph: Graph) -> Array:
    arcs = _matrix(graph.tails, graph.heads, graph.n_vertices)
    component = csgraph.connected_components(arcs, connection="strong")[1]
    return np.asarray(component[graph.tails] == component[graph.heads])


def _edges_by_block(graph: Graph) -> tuple[Array, Array, Array]:
    """The edges that lie on a cycle of length 2 or more, with their blocks and slacks."""
    usable = graph.tails != graph.heads
    if graph.directed and graph.n_edges:
        usable &= _within_components(graph)
    edges = np.flatnonzero(usable).astype(np.int32)
    block, slack = find_blocks(graph.tails[edges], graph.heads[edges], graph.n_vertices)
    is_cyclic = np.bincount(block) >= 3
    kept = is_cyclic[block]
    return edges[kept], (np.cumsum(is_cyclic, dtype=np.int32) - 1)[block[kept]], slack[kept]


def _copies_of_vertices(graph: Graph, edges: Array, block: Array) -> tuple[Array, Array]:
    """One copy of a vertex for each of its blocks, as block·N + vertex; and each edge's two."""
    n = graph.n_vertices
    ends = np.stack([graph.tails[edges], graph.heads[edges]])
    # Most edge ends share their vertex's usual block, so only the others need sorting.
    usual = np.full(n, -1, np.int32)
    by_size = group_by(np.bincount(block)[block], len(block) + 1)[1]
    usual[ends[:, by_size].T] = block[by_size, None]
    present = np.flatnonzero(usual >= 0)
    unusual = usual[ends] != block
    keys = np.broadcast_to(block, ends.shape)[unusual].astype(np.int64) * n + ends[unusual]
    others, place = np.unique(keys, return_inverse=True)
    copy_of_end = (np.cumsum(usual >= 0, dtype=np.int32) - 1)[ends]
    copy_of_end[unusual] = len(present) + place
    return np.concatenate([usual[present].astype(np.int64) * n + present, others]), copy_of_end


def _periods(block: Array, slack: Array, n_blocks: int, directed: bool) -> Array:
    """For each block, the greatest number that divides the length of every closed walk."""
    if not directed:
        return np.where(np.bincount(block[slack % 2 == 1], minlength=n_blocks) > 0, 1, 2)
    periods = np.zeros(n_blocks, slack.dtype)
    np.gcd.at(periods, block, slack)
    return periods


def _kinds(sizes: Array, edge_counts: Array, periods: Array) -> Array:
    traits = np.stack([np.log2(sizes), np.log2(edge_counts / sizes), np.minimum(periods, 3)])
    codes = np.array([1 << 16, 1 << 8, 1]) @ traits.astype(np.int64)
    return np.unique(np.where(sizes <= _TINY_BLOCK, 0, codes), return_inverse=True)[1]


def _with_first(first: int, members: Array, n_vertices: int) -> tuple[Array, Array]:
    """The members with one moved to the front, and each vertex's place among them."""
    vertices = np.concatenate([[first], members[members != first]])
    rank = np.zeros(n_vertices, np.int32)
    rank[vertices] = np.arange(len(vertices))
    return vertices, rank


def _of_edges(weightings: Weightings, edges: Array) -> Weightings:
    return tuple(None if weights is None else weights[edges] for weights in weightings)


def _matrix(tails: Array, heads: Array, n: int) -> "sparse.csr_array[np.float64]":
    return sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(n, n))
