"""The one loop over a search's roots: it builds their balls, meters each, and stops when told."""

from .ball import Ball, Builder, ball_steps, build_ball
from .compiling import inlined
from .search import ROOTS_BEGUN, STEPS, STEPS_BEFORE_ROOT, Meter, Network, Search, spend

NO_ROOT = -1
_STEPS_PER_ROOT = 10


@inlined
def next_root(search: Search, meter: Meter) -> bool:
    """Close the account of the root in hand, and tell whether to go on to another."""
    readings = meter.readings
    n_begun = readings[ROOTS_BEGUN]
    if n_begun:
        if spend(meter, _STEPS_PER_ROOT):
            return False
        meter.steps_by_root[n_begun - 1] = readings[STEPS] - readings[STEPS_BEFORE_ROOT]
    readings[ROOTS_BEGUN], readings[STEPS_BEFORE_ROOT] = n_begun + 1, readings[STEPS]
    return bool(search.first_root + n_begun < search.stop_root)


@inlined
def root_in_hand(search: Search, meter: Meter) -> int:
    return int(search.first_root + meter.readings[ROOTS_BEGUN] - 1)


@inlined
def next_ball(
    ball: Ball, builder: Builder, network: Network, search: Search, meter: Meter, kept: int
) -> bool:
    """Go on to the next root whose ball holds any path. `kept` is one whose ball is there."""
    while next_root(search, meter):
        root = root_in_hand(search, meter)
        if root == kept == search.first_root:
            return True
        has_paths = build_ball(ball, builder, network, root, search.longest)
        meter.readings[STEPS] += ball_steps(ball)
        if has_paths:
            return True
    return False
