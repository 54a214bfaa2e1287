"""The kernels that an app gets ready before it is asked for them."""

from ..methods import METHODS
from ..methods.listing.chordless import Chordless
from ..methods.temporal import Temporal
from ..running.loading import KernelSet, begin_loading, load, uncompiled
from ..running.warmup import GROUNDWORK, LISTING, TIMED_LISTING, every_set, signed_set
from .estimating import SAMPLER
from .examples import EXAMPLES
from .null_models import REWIRING

_BY_EDGE = ("halves", "johnson", "frontier")


def _usual_sets() -> list[KernelSet]:
    """Those that a visitor is likely to need come first."""
    first, *others = (every_set(method) for method in METHODS.values())
    sets = [GROUNDWORK, *first, EXAMPLES, *(own for sets in others for own in sets), SAMPLER]
    return list({own.name: own for own in sets}.values())


def _rarer_sets() -> list[KernelSet]:
    by_edge = (own for name in _BY_EDGE for own in every_set(METHODS[name], by_edge=True))
    signed = (signed_set(own) for own in METHODS.values() if getattr(own, "takes_duals", False))
    restricted = (own for method in (Chordless(), Temporal()) for own in every_set(method))
    return [*by_edge, REWIRING, *signed, LISTING, TIMED_LISTING, *restricted]


def needs_compiling() -> bool:
    return bool(uncompiled(_usual_sets()))


def load_usual_kernels() -> None:
    """For a thread in the background: no count is held up, so the work clock runs on."""
    for loaded in begin_loading(_usual_sets()):
        loaded.result()


def load_kernels() -> None:
    """Wait for all of them."""
    load([*_usual_sets(), *_rarer_sets()])
