"""The signs of edges, and what becomes of an edge whose sign is unknown."""

import numpy as np

from ..errors import CyclescopeError, counted
from ..graphs.attributes import fault_of_record, record_signs
from ..graphs.graph import Graph
from .splitting import lies_on_a_cycle

_WANTED = "a sign (+, -, a number other than 0, or a word such as activates or inhibits)"


def signed_part(graph: Graph, sign: str, skip_unsigned: bool, oriented: bool = False) -> Graph:
    """The graph without its unsigned records. Unless told to, it drops none from a cycle."""
    known = record_signs(graph, sign) != 0
    if known.all():
        return graph
    if not (skip_unsigned and known.any()):
        # With both directions, every undirected edge is a cycle of length 2.
        matters = lies_on_a_cycle(graph) | (oriented and not graph.directed)
        faulty = np.flatnonzero(~known & matters[graph.edge_of_record])
        if len(faulty):
            fault = fault_of_record(graph, sign, int(faulty[0]), _WANTED)
            raise CyclescopeError(f"{fault} {_mend(len(faulty) - 1, known.any())}")
    edges = graph.edge_of_record[known]
    return Graph(
        graph.names,
        graph.tails[edges],
        graph.heads[edges],
        directed=graph.directed,
        record_attributes={key: column[known] for key, column in graph.record_attributes.items()},
    )


def _mend(n_others: int, any_signed: bool) -> str:
    if not any_signed:
        return "No edge has a sign there. Choose another attribute."
    others = f", like {counted(n_others, 'other')} without a sign" if n_others else ""
    return (
        f"It lies on a cycle{others}. "
        f"To leave {'them' if n_others else 'it'} out, give the option `skip_unsigned=True`."
    )
