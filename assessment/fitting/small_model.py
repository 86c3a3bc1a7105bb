"""A model of a few parameters, each with its own normal prior."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment._core.stats.regression import t_critical
from assessment.errors import ConvergenceError
from assessment.fitting.optimise import Point


@dataclass(frozen=True, eq=False)
class SmallModel:
    """`likelihood(theta, *data)` gives the negative log-likelihood, and its gradient."""

    likelihood: Callable[..., Any]
    data: tuple[Any, ...]
    centre: Floats
    sd: Floats

    @cached_property
    def free(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.sd)

    @cached_property
    def precision(self) -> Floats:
        return np.diag(1 / np.where(self.sd > 0, self.sd, np.inf) ** 2)

    def objective(self, theta: Floats) -> tuple[float, Floats]:
        value, gradient = self.likelihood(theta, *self.data)
        pull = self.precision @ (theta - self.centre)
        return float(value + pull @ (theta - self.centre) / 2), gradient + pull

    def mode(self, starts: Iterable[Floats], remedy: str) -> Point[SmallModel]:
        """The highest mode that a search from any of `starts` finds."""
        points = [Point.start(self, np.where(self.sd > 0, start, self.centre)) for start in starts]
        modes = [point.optimised(8) for point in points if np.isfinite(point.objective)]
        modes = [point for point in modes if point.has_converged]
        if not modes:
            raise ConvergenceError(f"The fit found no best answer. {remedy}")
        return min(modes, key=lambda point: point.objective)


def from_draws(name: str, draws: Floats) -> dict[str, Any]:
    """The fields `name`, `name_low` and `name_high`: the median and 95 % limits of the rows."""
    quantiles = np.quantile(draws, [0.5, 0.025, 0.975], axis=0)
    return dict(zip((name, f"{name}_low", f"{name}_high"), quantiles, strict=True))


def from_log(name: str, log: Any, sd: Any) -> dict[str, Any]:
    """The fields `name`, `name_low` and `name_high` of a figure whose log is normal."""
    reach = t_critical(np.inf) * np.minimum(sd, 20)
    return {
        name: np.exp(log),
        f"{name}_low": np.exp(log - reach),
        f"{name}_high": np.exp(log + reach),
    }
