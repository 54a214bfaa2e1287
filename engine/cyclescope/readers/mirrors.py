"""Pairs that come in both orders, in a list that is read as undirected."""

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import counted
from .document import Document


def without_mirror_images(
    document: Document,
    tails: Array,
    heads: Array,
    attributes: dict[str, Array],
    stated: bool | None,
) -> Array | slice:
    """A list that gives every edge both ways means each of them once."""
    weights = attributes.get("weight")
    forwards, backwards = tails < heads, tails > heads
    if not forwards.any() or not backwards.any():
        return slice(None)
    keys = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    there, back = np.sort(keys[forwards]), np.sort(keys[backwards])
    if np.array_equal(there, back):
        if weights is None or _weights_match(keys, weights, forwards, backwards):
            document.note("Every edge is listed both ways, and was taken once.")
            return np.asarray(~backwards)
        document.findings.warn(
            "Every edge is listed both ways, with unequal weights, which were added. "
            "If the rows are arcs, give the option `directed=True`."
        )
    elif stated is None and document.options.directed is None:
        found = there[np.minimum(np.searchsorted(there, back), len(there) - 1)] == back
        if n_mutual := len(pd.unique(back[found])):
            document.findings.warn(
                f"Check the direction: {counted(n_mutual, 'pair comes', 'pairs come')} in both "
                "orders and others do not, as in a directed graph. "
                "If the rows are arcs, give the option `directed=True`."
            )
    return slice(None)


def _weights_match(keys: Array, weights: Array, forwards: Array, backwards: Array) -> bool:
    codes = pd.factorize(weights if weights.dtype != object else weights.astype(str))[0]
    there, back = (codes[way][np.lexsort((codes[way], keys[way]))] for way in (forwards, backwards))
    return np.array_equal(there, back)
