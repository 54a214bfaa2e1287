"""How the sieve's cost grows with length: τ = a·Δ_eff^l + b."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Array
from ..errors import CyclescopeError

_FEWEST_POINTS = 4
_LEAST_RISE = 2.0
_RATES = np.geomspace(1.02, 5000, 400)


@dataclass(frozen=True)
class GrowthFit:
    delta_eff: float
    a: float
    b: float
    r_squared: float
    """Of the logarithms of the costs."""
    n_points: int

    def predict(self, length: float) -> float:
        with np.errstate(over="ignore"):
            return float(self.a * np.power(self.delta_eff, float(length)) + self.b)


def fit_growth(lengths: Iterable[float], costs: Iterable[float]) -> GrowthFit:
    """Fit cost = a·delta_eff^length + b, with a and b not negative.

    Costs span many powers of ten, so it is their relative errors that are minimised. It takes four
    points with a positive cost, over which the cost at least doubles.

    Parameters
    ----------
    lengths : iterable of float
        The lengths at which a cost was measured.
    costs : iterable of float
        The cost at each, such as seconds or subgraphs visited.

    Returns
    -------
    GrowthFit
        With `delta_eff`, `a`, `b`, `r_squared`, `n_points` and `predict(length)`.

    Examples
    --------
    >>> round(fit_growth(range(3, 9), [2 * 5**n + 40 for n in range(3, 9)]).delta_eff, 6)
    5.0
    """
    from scipy.optimize import minimize_scalar, nnls

    x, y = _usable_points(lengths, costs)

    def solve(rate: float) -> tuple[Array, float]:
        terms = np.stack([rate ** (x - x.max()) * y.max(), np.full_like(x, y.min())], axis=1)
        scaled, residual = nnls(terms / y[:, None], np.ones_like(y))
        return scaled * [y.max(), y.min()], float(residual)

    best = int(np.argmin([solve(rate)[1] for rate in _RATES]))
    bounds = (_RATES[max(best - 1, 0)], _RATES[min(best + 1, len(_RATES) - 1)])
    found = minimize_scalar(lambda r: solve(r)[1] ** 2, bounds=bounds, options={"xatol": 1e-10})
    rate = float(found.x)
    top, b = solve(rate)[0]
    errors = np.log(top * rate ** (x - x.max()) + b) - np.log(y)
    r_squared = 1 - float((errors**2).mean() / np.log(y).var())
    return GrowthFit(rate, float(top * rate ** -x.max()), float(b), r_squared, len(x))


def _usable_points(lengths: Iterable[float], costs: Iterable[float]) -> tuple[Array, Array]:
    try:
        x, y = (np.array([float(value) for value in values]) for values in (lengths, costs))
    except (TypeError, ValueError):
        raise CyclescopeError("Lengths and costs must be lists of numbers.") from None
    if len(x) != len(y):
        raise CyclescopeError(f"There are {len(x)} lengths and {len(y)} costs. Give one for each.")
    usable = np.isfinite(x) & np.isfinite(y) & (y > 0)
    x, y = x[usable], y[usable]
    if len(set(x)) < _FEWEST_POINTS:
        raise CyclescopeError(
            f"Too few points to fit: {len(set(x))} usable, and it takes {_FEWEST_POINTS}. "
            "Count to a greater length."
        )
    if y[x.argmax()] < _LEAST_RISE * y[x.argmin()]:
        raise CyclescopeError(
            "The cost hardly grows over these lengths, so there is no rate to fit."
        )
    return x, y
