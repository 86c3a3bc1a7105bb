"""Growth curves fitted to lengths at age by non-linear least squares."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.checks import Floats
from assessment._core.frames import takes_frame
from assessment._core.plotting import draw_points
from assessment._core.regression import Line, estimate, fit_line
from assessment.errors import ConvergenceError, UnsuitableDataError
from assessment.growth.curve import GrowthCurve
from assessment.growth.least_squares import (
    NO_ASYMPTOTE,
    GrowthFit,
    ages_and_lengths,
    asymptote_warnings,
    best_rate,
    draw_curve,
    least_squares_covariance,
)
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class VonBertalanffy(GrowthFit):
    """The fitted curve. Of two curves fitted to the same fish, the lower `aic` is the better."""

    t0: float
    t0_se: float | None
    t0_low: float | None
    t0_high: float | None
    residual_sd: float
    aic: float | None

    def _draw(self, axes: Axes) -> None:
        draw_points(axes, self.table.age, self.table.length)
        draw_curve(axes, self.table.age, self.curve.length_at, self._label())


@dataclass(frozen=True, kw_only=True, eq=False)
class Gompertz(Result):
    """L(t) = L∞ exp(−exp(−g (t − t_inflection))). `g` is not K, so this is no `growth`."""

    title: ClassVar[str] = "Gompertz growth"

    linf: float
    linf_se: float | None
    linf_low: float | None
    linf_high: float | None
    g: float
    g_se: float | None
    g_low: float | None
    g_high: float | None
    t_inflection: float
    t_inflection_se: float | None
    t_inflection_low: float | None
    t_inflection_high: float | None
    residual_sd: float
    aic: float | None

    def length_at(self, age: ArrayLike) -> Floats:
        """The length in cm at each age in years."""
        return _gompertz(np.asarray(age, dtype=float), self.linf, self.g, self.t_inflection)

    def _draw(self, axes: Axes) -> None:
        draw_points(axes, self.table.age, self.table.length)
        label = f"L∞ = {self.linf:.4g} cm, g = {self.g:.3g} per year"
        draw_curve(axes, self.table.age, self.length_at, label)


@takes_frame
def von_bertalanffy(age: ArrayLike, length: ArrayLike) -> VonBertalanffy:
    """L∞ in cm, K per year and t0 in years of L(t) = L∞ (1 − exp(−K (t − t0))).

    Takes single fish or mean lengths, and needs no first guess. Assumes errors of one size at all
    ages. Reference: von Bertalanffy 1938; Kimura 1980.

    Args:
        age: Ages in years.
        length: Lengths in cm.
    """
    ages, lengths = ages_and_lengths(age, length, fewest_ages=4)
    k, line = _approach(ages, lengths)
    start = [line.intercept, k, ages.min() + math.log(-line.slope / line.intercept) / k]
    fields = _refine(
        lambda t, *curve: GrowthCurve(*curve).length_at(t), ("k", "t0"), start, ages, lengths
    )
    return VonBertalanffy(**fields, phi_prime=GrowthCurve(fields["linf"], fields["k"]).phi_prime)


@takes_frame
def gompertz(age: ArrayLike, length: ArrayLike) -> Gompertz:
    """L∞ in cm, g per year and the age of fastest growth, of an S-shaped growth curve.

    Suits larvae, juveniles and many molluscs. Assumes errors of one size at all ages.
    Reference: Gompertz 1825; Ricker 1975.

    Args:
        age: Ages in years.
        length: Lengths in cm.
    """
    ages, lengths = ages_and_lengths(age, length, fewest_ages=4)
    # The logarithm of a Gompertz curve approaches its limit as a von Bertalanffy curve does.
    g, line = _approach(ages, np.log(lengths / lengths.min()), weights=lengths**2)
    if line.intercept > 20:
        raise UnsuitableDataError(NO_ASYMPTOTE)
    start = [lengths.min() * math.exp(line.intercept), g, ages.min() + math.log(-line.slope) / g]
    return Gompertz(**_refine(_gompertz, ("g", "t_inflection"), start, ages, lengths))


def _gompertz(age: Floats, linf: float, g: float, t_inflection: float) -> Floats:
    return linf * np.exp(-np.exp(np.minimum(-g * (age - t_inflection), 50)))


def _approach(ages: Floats, values: Floats, weights: Floats | None = None) -> tuple[float, Line]:
    """The rate at which `values` near their limit, and their line against exp(−rate × age)."""

    def line_at(rate: float) -> Line:
        return fit_line(np.exp(-rate * (ages - ages.min())), values, weights)

    rate = best_rate(lambda rate: line_at(rate).residual_sum, float(np.ptp(ages)))
    if line_at(rate).slope >= 0 or line_at(rate).intercept <= 0:
        raise UnsuitableDataError("Length does not rise with age. Check the two columns.")
    return rate, line_at(rate)


def _refine(
    model: Callable[..., Floats],
    names: tuple[str, str],
    start: list[float],
    ages: Floats,
    lengths: Floats,
) -> dict[str, Any]:
    """The result's fields, for L∞ and the rate and age that `names` names."""
    floors = (0, 0, -np.inf)
    fit = scipy.optimize.least_squares(
        lambda x: lengths - model(ages, *x), start, "3-point", (floors, np.inf), x_scale="jac"
    )
    if not fit.success:
        raise ConvergenceError("The growth fit did not converge. Add younger and older fish.")
    errors = np.sqrt(np.diag(least_squares_covariance(fit.jac, fit.fun)))
    n, squares = len(ages), float(fit.fun @ fit.fun)
    fields: dict[str, Any] = {}
    for name, value, se, floor in zip(("linf", *names), fit.x, errors, floors, strict=True):
        fields |= estimate(name, value, se, n - 3, floor=floor)
    table = {"age": ages, "length": lengths, "fitted": lengths - fit.fun, "residual": fit.fun}
    return fields | {
        "residual_sd": math.sqrt(squares / (n - 3)),
        "aic": n * (math.log(2 * math.pi * squares / n) + 1) + 8 if squares else None,
        "table": pd.DataFrame(table),
        "warnings": tuple(asymptote_warnings(fields["linf"], lengths)),
    }
