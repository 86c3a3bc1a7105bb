"""Non-linear least squares for quantities above zero, with intervals on the log scale."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment._core.stats.regression import t_critical
from assessment.errors import ConvergenceError

# An interval whose ends differ by more than this factor says too little to act on.
WIDE_INTERVAL = 5


@dataclass(frozen=True, eq=False)
class LogFit:
    """`covariance` is that of the parameters' logs. One that ends on a bound counts as fixed."""

    parameters: Floats
    covariance: Floats
    on_bound: Mask
    df: int
    sigma: float

    def derive(self, name: str, function: Callable[[Floats], Any]) -> dict[str, Any]:
        """The result fields `name`, `name_se`, `name_low` and `name_high`."""
        value = float(function(self.parameters))
        steps = np.exp(1e-6 * np.eye(len(self.parameters)))
        rises = [
            function(self.parameters * step) - function(self.parameters / step) for step in steps
        ]
        gradient = np.array(rises) / 2e-6 / (value or math.nan)
        cv = math.sqrt(abs(gradient @ self.covariance @ gradient))
        spread = t_critical(self.df) * cv
        keys = (name, f"{name}_se", f"{name}_low", f"{name}_high")
        if not spread < 20:
            return dict.fromkeys(keys) | {name: value}
        ends = value * math.exp(-spread), value * math.exp(spread)
        return dict(zip(keys, (value, value * cv, *ends), strict=True))


def fit_positive(
    residuals: Callable[[Floats], Floats],
    starts: Iterable[ArrayLike],
    low: ArrayLike,
    high: ArrayLike,
    *,
    also_estimated: int = 0,
) -> LogFit:
    """The best fit from any of `starts`. `also_estimated` counts what `residuals` profiles out."""
    bounds = np.log(low), np.log(high)
    fits = [
        scipy.optimize.least_squares(
            lambda logs: residuals(np.exp(logs)),
            np.clip(np.log(start), bounds[0] + 1e-3, bounds[1] - 1e-3),
            bounds=bounds,
            xtol=1e-12,
            ftol=1e-12,
            gtol=1e-12,
            max_nfev=300,
        )
        for start in starts
    ]
    converged = [fit for fit in fits if fit.success]
    if not converged:
        raise ConvergenceError("The fit did not converge. Try a simpler model, or add more years.")
    best = min(converged, key=lambda fit: fit.cost)
    on_bound = np.minimum(best.x - bounds[0], bounds[1] - best.x) < 1e-3
    df = len(best.fun) - len(best.x) - also_estimated
    variance = 2 * best.cost / df
    covariance = np.zeros((len(best.x), len(best.x)))
    if not on_bound.all():
        _, sizes, axes = np.linalg.svd(best.jac[:, ~on_bound], full_matrices=False)
        # The floor leaves a direction that the data can't see with a huge variance, not with none.
        inverse = axes.T / np.maximum(sizes, 1e-12) ** 2 @ axes
        covariance[np.ix_(~on_bound, ~on_bound)] = variance * inverse
    return LogFit(np.exp(best.x), covariance, on_bound, df, math.sqrt(variance))


def is_vague(fields: dict[str, Any], name: str) -> bool:
    """Whether the interval of the estimate `name` is missing or too wide to act on."""
    low, high = fields[f"{name}_low"], fields[f"{name}_high"]
    return low is None or high > WIDE_INTERVAL * low
