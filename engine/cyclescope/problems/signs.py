"""The signs of edges, and what becomes of an edge whose sign is unknown."""

from typing import Any

import numpy as np
import pandas as pd

from ..basics.arrays import Array
from ..doubts import Doubt, warn_of
from ..errors import CyclescopeError, counted, listed, quoted
from ..graphs.attributes import as_number, edge_signs, fault_of_record, record_column, record_signs
from ..graphs.columns import is_amount
from ..graphs.graph import Graph, with_records
from .splitting import lies_on_a_cycle

_WANTED = "a sign (+, -, a number other than 0, or a word such as activates or inhibits)"


def signed_part(
    graph: Graph,
    sign: str,
    skip_unsigned: bool,
    paths: bool = False,
    oriented: bool = False,
    may_skip: bool = True,
) -> Graph:
    """The graph without its unsigned records. Unless told to, it drops none that can count.

    With both directions, every undirected edge is a cycle of length 2. `may_skip` says whether the
    question surely has the option.
    """
    signs = record_signs(graph, sign)
    known = signs != 0
    if not (signs < 0).any() and not is_amount(sign):
        _warn_of_codes(sign, record_column(graph, sign)[known])
    if known.all():
        return graph
    if not (skip_unsigned and known.any()):
        matters = lies_on_a_cycle(graph) | paths | (oriented and not graph.directed)
        faulty = np.flatnonzero(~known & matters[graph.edge_of_record])
        if len(faulty):
            fault = fault_of_record(graph, sign, int(faulty[0]), _WANTED)
            raise CyclescopeError(f"{fault} {_mend(len(faulty) - 1, known.any(), paths, may_skip)}")
    return with_records(graph, known, [])


def _warn_of_codes(sign: str, positive: Array) -> None:
    """Some tools write 1 for activation and 2 for inhibition."""
    codes = sorted(set(map(as_number, pd.unique(positive))) - {None}, key=str)
    if len(codes) > 1 and set(codes) <= set(range(1, 10)):
        cause = (
            f"Every sign in {quoted(sign)} was read as positive, but {listed(codes)} may be codes."
        )
        if codes == [1, 2]:
            cause += " If 2 is negative, read the file with the type 'sign' for that column."
        warn_of([Doubt(cause)])


def _mend(n_others: int, any_signed: bool, paths: bool, may_skip: bool) -> str:
    if not any_signed:
        return "No edge has a sign there. Choose another attribute."
    others = f", like {counted(n_others, 'other')} without a sign" if n_others else ""
    mend = "give the option `skip_unsigned=True`"
    mend = mend if may_skip else f"filter the edges first, or {mend} if the question has it"
    return (
        f"It {'would be on a path' if paths else 'lies on a cycle'}{others}. "
        f"To leave {'them' if n_others else 'it'} out, {mend}."
    )


def sign_weightings(graph: Graph, sign: str) -> tuple[Array, Array]:
    """How many signs each edge has, and what they add up to. Cycles then sum to p + n and p - n."""
    positive, negative = (has.astype(np.int64) for has in edge_signs(graph, sign))
    return positive + negative, positive - negative


def by_sign(both: Any, balance: Any) -> tuple[Any, Any]:
    """p and n, from p + n and p - n: as integers, or arrays of them."""
    return (both + balance) // 2, (both - balance) // 2
