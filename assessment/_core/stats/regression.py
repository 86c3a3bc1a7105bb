"""Straight-line regression, and standard errors for whatever is derived from a fit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from assessment._core.arrays import Floats
from assessment.errors import UnsuitableDataError


def t_critical(df: float) -> float:
    """The multiple of a standard error that spans 95 %. Infinite `df` gives the normal value."""
    return float(scipy.special.stdtrit(min(df, 1e9), 0.975))


def two_sided_p(t: float, df: float) -> float:
    return float(2 * scipy.special.stdtr(df, -abs(t)))


def estimate(
    name: str, value: float, se: float | None, df: float = np.inf, *, floor: float = -np.inf
) -> dict[str, Any]:
    """The result fields `name`, `name_se`, `name_low` and `name_high`.

    The interval is cut at `floor`, for quantities that can't be lower.
    """
    keys = (name, f"{name}_se", f"{name}_low", f"{name}_high")
    if se is None or not np.isfinite(se) or df < 1:
        return dict(zip(keys, (float(value), None, None, None), strict=True))
    margin = t_critical(df) * se
    values = (value, se, max(value - margin, floor), value + margin)
    return dict(zip(keys, map(float, values), strict=True))


def delta_se(function: Callable[..., Any], parameters: ArrayLike, covariance: Floats) -> float:
    """The standard error of `function(*parameters)` by the delta method."""
    centre = np.asarray(parameters, dtype=float)
    steps = 1e-6 * np.where(centre == 0, 1, np.abs(centre))
    rises = [function(*(centre + step)) - function(*(centre - step)) for step in np.diag(steps)]
    gradient = np.array(rises) / (2 * steps)
    return float(np.sqrt(max(gradient @ covariance @ gradient, 0)))


@dataclass(frozen=True, eq=False)
class Line:
    """y = intercept + slope x. The covariance is NaN when two points leave no residual."""

    intercept: float
    slope: float
    covariance: Floats
    df: int
    r_squared: float
    residual_sum: float

    def __call__(self, x: ArrayLike) -> Floats:
        return self.intercept + self.slope * np.asarray(x, dtype=float)

    @property
    def intercept_se(self) -> float:
        return float(np.sqrt(self.covariance[0, 0]))

    @property
    def slope_se(self) -> float:
        return float(np.sqrt(self.covariance[1, 1]))

    def derive(
        self, name: str, function: Callable[[float, float], Any], *, floor: float = -np.inf
    ) -> dict[str, Any]:
        """The four result fields of `function(intercept, slope)`."""
        se = delta_se(function, [self.intercept, self.slope], self.covariance)
        return estimate(name, function(self.intercept, self.slope), se, self.df, floor=floor)


def fit_line(x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None) -> Line:
    """Least squares, with optional relative weights."""
    xs = np.asarray(x, dtype=float)
    ys = np.asarray(y, dtype=float)
    if len(xs) < 2 or np.ptp(xs) <= 1e-12 * np.abs(xs).max():
        raise UnsuitableDataError("A line needs two or more points that differ. Add more data.")
    w = np.ones_like(xs) if weights is None else np.asarray(weights, dtype=float)
    x_mean = np.average(xs, weights=w)
    y_mean = np.average(ys, weights=w)
    dx = xs - x_mean
    dy = ys - y_mean
    sxx = w @ dx**2
    syy = w @ dy**2
    slope = w @ (dx * dy) / sxx
    residual_sum = w @ (dy - slope * dx) ** 2
    df = len(xs) - 2
    variance = residual_sum / df if df else np.nan
    unscaled = np.array([[sxx / w.sum() + x_mean**2, -x_mean], [-x_mean, 1]]) / sxx
    return Line(
        intercept=float(y_mean - slope * x_mean),
        slope=float(slope),
        covariance=variance * unscaled,
        df=df,
        r_squared=float(1 - residual_sum / syy) if syy else 0.0,
        residual_sum=float(residual_sum),
    )
