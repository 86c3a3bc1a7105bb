"""The logistic ogive, which describes both selection and maturity."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import scipy
from numpy.typing import ArrayLike

from assessment._core.arrays import Floats
from assessment._core.plotting import draw_points
from assessment._core.stats.regression import delta_se, estimate
from assessment.errors import ConvergenceError, UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_QUANTILES = {"l25": -math.log(3), "l50": 0.0, "l75": math.log(3), "l95": math.log(19)}


def logistic(length: ArrayLike, l50: Any, l95: Any) -> Floats:
    """The share at each length, for an ogive that passes 0.5 at `l50` and 0.95 at `l95`."""
    return scipy.special.expit(math.log(19) * (np.asarray(length, dtype=float) - l50) / (l95 - l50))


@dataclass(frozen=True, kw_only=True, eq=False)
class Ogive(Result):
    """The lengths in cm at which 25, 50, 75 and 95 % of fish are retained, or are mature."""

    title: ClassVar[str] = "Selection ogive"
    _share_label: ClassVar[str] = "Share retained"

    l25: float
    l50: float
    l75: float
    l95: float
    l50_se: float | None = None
    l50_low: float | None = None
    l50_high: float | None = None
    l95_se: float | None = None
    l95_low: float | None = None
    l95_high: float | None = None

    def at(self, length: ArrayLike) -> Floats:
        """The fitted share at each length in cm."""
        return logistic(length, self.l50, self.l95)

    def _draw(self, axes: Axes) -> None:
        length = self.table["length"]
        draw_points(axes, length, self.table["observed"], self.table.get("used"))
        grid = np.linspace(length.min(), length.max(), 200)
        axes.plot(grid, self.at(grid), color="C1", label=f"L50 = {self.l50:.4g} cm")
        axes.set(xlabel="Length (cm)", ylabel=self._share_label)
        axes.legend()


@dataclass(frozen=True, eq=False)
class LogitLine:
    """logit(share) = intercept + slope × length."""

    intercept: float
    slope: float
    covariance: Floats | None = None
    df: float = np.inf

    def __post_init__(self) -> None:
        if self.slope <= 1e-12:
            raise UnsuitableDataError(
                "The share does not rise with length, so no ogive fits. Check that the columns "
                "are not swapped, and that the data covers small and large fish."
            )

    def __call__(self, length: Floats) -> Floats:
        return scipy.special.expit(self.intercept + self.slope * length)

    def fields(self) -> dict[str, Any]:
        """The estimates of an `Ogive`."""
        found: dict[str, Any] = {}
        for name, logit in _QUANTILES.items():
            found[name] = (logit - self.intercept) / self.slope
            if self.covariance is not None and name in ("l50", "l95"):
                line = [self.intercept - logit, self.slope]
                se = delta_se(lambda a, b: -a / b, line, self.covariance)
                found |= estimate(name, found[name], se, self.df, floor=0)
        if found["l50"] <= 0:
            raise UnsuitableDataError(
                "The share is above a half at every length, so L50 can't be found. "
                "The data needs smaller fish."
            )
        return found

    def extrapolation_warnings(self, length: Floats) -> tuple[str, ...]:
        if length.min() <= -self.intercept / self.slope <= length.max():
            return ()
        return (
            f"L50 lies outside the lengths fitted ({length.min():g} to {length.max():g} cm), so "
            "it is an extrapolation. Sample a wider range of lengths.",
        )


def fit_logit(length: Floats, share: Floats, trials: Floats) -> LogitLine:
    """Binomial maximum likelihood. The covariance is widened where the data is overdispersed."""
    some, not_all = length[share > 0], length[share < 1]
    if not len(some) or not len(not_all) or some.min() >= not_all.max():
        raise UnsuitableDataError(
            "The share does not pass gradually from none to all, so no ogive fits. It needs two "
            "or more lengths in between: measure more fish there, or use narrower classes."
        )
    design = np.column_stack([np.ones_like(length), length])
    line = np.zeros(2)
    for _ in range(100):
        fitted = scipy.special.expit(design @ line)
        variance = np.maximum(fitted * (1 - fitted), 1e-12)
        information = design.T * (trials * variance) @ design
        step = np.linalg.solve(information, design.T @ (trials * (share - fitted)))
        line += step
        if np.abs(design @ step).max() < 1e-9:
            break
    else:
        LogitLine(*line)  # A falling share is the likelier cause, and has the better message.
        raise ConvergenceError("The ogive's fit did not converge. Measure more fish near L50.")
    # Single fish say nothing about overdispersion.
    is_grouped = len(length) > 2 and trials.mean() >= 5
    pearson = trials @ ((share - fitted) ** 2 / variance)
    dispersion = max(1.0, pearson / (len(length) - 2)) if is_grouped else 1.0
    return LogitLine(float(line[0]), float(line[1]), dispersion * np.linalg.inv(information))


def fit_shares(length: Floats, share: Floats) -> LogitLine:
    """An ogive through shares from another fit, for which binomial errors mean nothing."""
    return replace(fit_logit(length, share.clip(0, 1), np.ones_like(length)), covariance=None)
