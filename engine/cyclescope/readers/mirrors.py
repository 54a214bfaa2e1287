"""Pairs that come in both orders, in a list that is read as undirected."""

import numpy as np
import pandas as pd

from ..basics.arrays import Array, object_array
from ..doubts import direction_doubt
from ..errors import counted, quoted
from ..graphs.columns import are_numbered, is_amount, is_counter
from .document import Document

_OWN_NAMES = ("label", "name", "shared name", "shared_name", "suid")
_MOST_SWAPPED = 12


def without_mirror_images(
    document: Document,
    tails: Array,
    heads: Array,
    attributes: dict[str, Array],
    stated: bool | None,
) -> Array | slice:
    """A list that gives every edge both ways means each of them once, unless the two differ."""
    forwards, backwards = tails < heads, tails > heads
    if not forwards.any() or not backwards.any():
        return slice(None)
    keys = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    there, back = np.sort(keys[forwards]), np.sort(keys[backwards])
    if not np.array_equal(there, back):
        if _is_open(document, stated):
            found = there[np.minimum(np.searchsorted(there, back), len(there) - 1)] == back
            mutual = pd.unique(back[found])
            if (n_mutual := len(mutual)) and not _are_parallel(document, keys, mutual, attributes):
                cause = (
                    f"Check the direction: {counted(n_mutual, 'pair comes', 'pairs come')} in both "
                    "orders and others do not, as in a directed graph."
                )
                document.findings.warn(direction_doubt(cause))
        return slice(None)

    differing = _differing(keys, attributes, forwards, backwards)
    if not differing:
        document.note("Every edge is listed both ways, and was taken once.")
        return np.asarray(~backwards)
    title = "weight" if "weight" in differing else differing[0]
    fate = "were added" if title == "weight" else "were both kept"
    cause = f"Every edge is listed both ways, with unequal values of {quoted(title)}, which {fate}."
    if _is_open(document, stated) and (title == "weight" or not _has_numbered_ends(document)):
        document.findings.warn(direction_doubt(cause))
    else:
        document.note(cause)
    if title == "weight":
        return slice(None)
    records = pd.MultiIndex.from_arrays([keys, *(_codes(attributes[t]) for t in differing)])
    return np.asarray(~(backwards & records.isin(records[forwards])))


def _are_parallel(
    document: Document, keys: Array, mutual: Array, attributes: dict[str, Array]
) -> bool:
    """Under 'stop1' and 'stop2', a few pairs may come twice, once for each line that has them."""
    if not _has_numbered_ends(document) or 10 * len(mutual) > len(keys):
        return False
    rows = np.isin(keys, mutual)
    return any(
        pd.MultiIndex.from_arrays([keys[rows], _codes(column[rows])]).is_unique
        for title, column in attributes.items()
        if not (is_amount(title) or is_counter(title))
    )


def _has_numbered_ends(document: Document) -> bool:
    settled = document.findings.settled
    return are_numbered(str(settled.get("source")), str(settled.get("target")))


def _is_open(document: Document, stated: bool | None) -> bool:
    is_asked = any("directed" in doubt.other for doubt in document.findings.doubts)
    return stated is None and document.options.directed is None and not is_asked


def _differing(
    keys: Array, attributes: dict[str, Array], forwards: Array, backwards: Array
) -> list[str]:
    """The attributes that are not the same both ways. Those of the two ends change places."""

    def match(there: Array, back: Array) -> bool:
        if there.dtype.kind != back.dtype.kind:
            return False
        codes = np.split(_codes(np.concatenate([there[forwards], back[backwards]])), 2)
        ways = zip(codes, (forwards, backwards), strict=True)
        one_way, other_way = (c[np.lexsort((c, keys[way]))] for c, way in ways)
        return np.array_equal(one_way, other_way)

    compared = {
        title: column
        for title, column in attributes.items()
        if not is_counter(title) and title.casefold() not in _OWN_NAMES
    }
    partners = list(compared.values())[:_MOST_SWAPPED]
    return [t for t, own in compared.items() if not any(match(own, c) for c in (own, *partners))]


def _codes(column: Array) -> Array:
    hashable = column if column.dtype != object else object_array([str(v) for v in column])
    return pd.factorize(hashable)[0]
