"""The kernels that an app gets ready before it is asked for them."""

from ..methods import METHODS, SEARCHES
from ..methods.frontier.spilling import spill_a_toy
from ..problems.problem import Need
from ..running.deadline import Deadline
from ..running.loading import KernelSet, begin_loading, load, uncompiled
from ..running.warmup import GROUNDWORK, every_set, signed_set, toy_piece
from .best import POTENTIALS
from .breaking import CUTS
from .estimating import SAMPLER
from .examples import EXAMPLES
from .listing import JUDGED_LISTING, LISTING
from .null_models import RECIPROCAL_REWIRING, REWIRING


def _spill_a_toy() -> None:
    spill_a_toy(toy_piece(directed=False))


_SPILLING = KernelSet("tables on disk", _spill_a_toy)


def _usual_sets() -> list[KernelSet]:
    """Those that a visitor is likely to need come first."""
    first, *others = (every_set(method) for method in METHODS.values())
    sets = [GROUNDWORK, *first, EXAMPLES, *(own for sets in others for own in sets), SAMPLER]
    return list({own.name: own for own in sets}.values())


def _rarer_sets() -> list[KernelSet]:
    named = METHODS.values()
    by_edge = (
        own for m in named if Need.BY_EDGE in m.supports for own in every_set(m, by_edge=True)
    )
    signed = (signed_set(method) for method in named if method.takes_duals)
    restricted = (own for method in SEARCHES for own in every_set(method))
    judged = every_set(SEARCHES[-1], by_edge=True)
    rewiring = (REWIRING, RECIPROCAL_REWIRING)
    return [
        *by_edge,
        _SPILLING,
        *rewiring,
        *signed,
        LISTING,
        JUDGED_LISTING,
        POTENTIALS,
        CUTS,
        *restricted,
        *judged,
    ]


def needs_compiling() -> bool:
    return bool(uncompiled(_usual_sets()))


def load_usual_kernels() -> None:
    """For a thread in the background."""
    for loaded in begin_loading(_usual_sets()):
        loaded.result()


def load_kernels() -> None:
    """Wait for all of them."""
    load([*_usual_sets(), *_rarer_sets()], Deadline())
