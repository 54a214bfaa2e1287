"""A metabolic model as COBRA saves it: the matrix S has a row for each metabolite and a column for
each reaction, which consumes where the entry is negative and produces where it is positive."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from ..basics.arrays import Array
from ..doubts import direction_doubt
from ..graphs.graph import Graph
from .assembly import Records, assemble, told_apart
from .document import Document


def is_stoichiometric(name: str, variables: Mapping[str, Any]) -> bool:
    """A square S may be any signed matrix, unless the reactions stand beside it."""
    if name.rpartition(".")[2] != "S":
        return False
    matrix = variables[name]
    is_model = matrix.shape[0] != matrix.shape[1] or f"{name[:-1]}rxns" in variables
    return bool(is_model and matrix.min() < 0)


def read_reactions(document: Document, name: str, variables: Mapping[str, Any]) -> Graph:
    entries = sparse.coo_array(variables[name])
    entries.eliminate_zeros()
    n_metabolites, n_reactions = entries.shape

    def beside(field: str, size: int) -> Array | None:
        value = variables.get(name[:-1] + field)
        return value.ravel() if isinstance(value, np.ndarray) and value.size == size else None

    def names(field: str, size: int, letter: str) -> list[str]:
        given = beside(field, size)
        if given is None:
            return [f"{letter}{i + 1}" for i in range(size)]
        return ["".join(map(str, np.ravel(cell))) for cell in given]

    lower, upper, flags = (beside(field, n_reactions) for field in ("lb", "ub", "rev"))
    if lower is not None:
        runs_back = lower < 0
    else:
        runs_back = np.zeros(n_reactions, bool) if flags is None else flags != 0
    only_back = runs_back & (False if upper is None else upper <= 0)
    is_consumed = (entries.data < 0) != only_back[entries.col]
    metabolites, reactions = entries.row, entries.col + n_metabolites
    records = Records(
        told_apart(names("mets", n_metabolites, "r") + names("rxns", n_reactions, "c")),
        np.where(is_consumed, metabolites, reactions),
        np.where(is_consumed, reactions, metabolites),
        {"weight": entries.data},
        {"side": np.repeat(np.array(["row", "column"], object), entries.shape)},
        (runs_back & ~only_back)[entries.col],
    )
    document.note("In a stoichiometric matrix, a reaction joins its substrates to its products.")
    if document.options.directed is None:
        cause = "The stoichiometric matrix was read as undirected, but its signs give directions."
        document.findings.warn(direction_doubt(cause))
    return assemble(document, records, None)
