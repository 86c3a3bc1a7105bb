"""Growth curves fitted to lengths at age by non-linear least squares."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_points
from assessment._core.stats.regression import Line, estimate, fit_line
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

_SURFACE_FACTORS = (0.1, 3.0)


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


@dataclass(frozen=True, kw_only=True, eq=False)
class GeneralisedGrowth(Result):
    """L(t) = L∞ (1 − exp(−K D (t − t0)))^(1/D). Unless D is 1, this K suits no other method."""

    title: ClassVar[str] = "Generalised von Bertalanffy growth"

    linf: float
    linf_se: float | None
    linf_low: float | None
    linf_high: float | None
    k: float
    k_se: float | None
    k_low: float | None
    k_high: float | None
    t0: float
    t0_se: float | None
    t0_low: float | None
    t0_high: float | None
    d: float
    d_se: float | None = None
    d_low: float | None = None
    d_high: float | None = None
    residual_sd: float
    aic: float | None

    def length_at(self, age: ArrayLike) -> Floats:
        """The length in cm at each age in years."""
        return _generalised(np.asarray(age, dtype=float), self.linf, self.k, self.t0, self.d)

    def _draw(self, axes: Axes) -> None:
        draw_points(axes, self.table.age, self.table.length)
        label = f"L∞ = {self.linf:.4g} cm, K = {self.k:.3g} per year, D = {self.d:.3g}"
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
    start = _first_guess(ages, lengths)
    fields = _refine(
        lambda t, *curve: GrowthCurve(*curve).length_at(t), ("k", "t0"), start, ages, lengths
    )
    return VonBertalanffy(**fields, phi_prime=GrowthCurve(fields["linf"], fields["k"]).phi_prime)


@takes_frame
def generalised_von_bertalanffy(
    age: ArrayLike, length: ArrayLike, *, d: float | None = None
) -> GeneralisedGrowth:
    """L∞ in cm, K per year and t0 in years of L(t) = L∞ (1 − exp(−K D (t − t0)))^(1/D).

    The surface factor D is 3 (1 − the exponent with which gill area grows with weight). At 1 this
    is the plain curve, and below 1 growth is S-shaped. Assumes errors of one size at all ages.

    Args:
        age: Ages in years.
        length: Lengths in cm.
        d: The surface factor, from 0.1 to 3. By default fitted, which needs young and old fish.

    Reference: Pauly 1981, as given in the CMFRI and BOBP training manual, 2016.
    """
    ages, lengths = ages_and_lengths(age, length, fewest_ages=4 if d else 5)
    power = 1.0 if d is None else check.between("d", d, *_SURFACE_FACTORS)
    # Length to the power D follows the plain curve.
    limit, rate, t0 = _first_guess(ages, lengths**power)
    start = [limit ** (1 / power), rate / power, t0]
    if d is not None:
        fields = _refine(partial(_generalised, d=power), ("k", "t0"), start, ages, lengths)
        return GeneralisedGrowth(**fields, d=power)
    undecided = "The data does not fix the surface factor. Give `d`, or use the plain curve."
    try:
        fields = _refine(_generalised, ("k", "t0", "d"), [*start, power], ages, lengths)
    except ConvergenceError:
        raise ConvergenceError(undecided) from None
    if not fields["d_low"] or fields["d_high"] > _SURFACE_FACTORS[1]:
        fields["warnings"] += (undecided,)
    return GeneralisedGrowth(**fields)


def _generalised(age: Floats, linf: float, k: float, t0: float, d: float) -> Floats:
    grown = -np.expm1(np.minimum(-k * d * (age - t0), 50))
    return linf * np.sign(grown) * np.abs(grown) ** (1 / d)


def _first_guess(ages: Floats, lengths: Floats) -> list[float]:
    """L∞, K and t0 of the plain curve."""
    k, line = _approach(ages, lengths)
    return [line.intercept, k, ages.min() + math.log(-line.slope / line.intercept) / k]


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
    names: tuple[str, ...],
    start: list[float],
    ages: Floats,
    lengths: Floats,
) -> dict[str, Any]:
    """The result's fields, for L∞ and the rate, age and any exponent that `names` names."""
    floors = (0, 0, -np.inf, 0)[: len(start)]
    fit = scipy.optimize.least_squares(
        lambda x: lengths - model(ages, *x), start, "3-point", (floors, np.inf), x_scale="jac"
    )
    if not fit.success:
        raise ConvergenceError("The growth fit did not converge. Add younger and older fish.")
    errors = np.sqrt(np.diag(least_squares_covariance(fit.jac, fit.fun)))
    n = len(ages)
    squares = float(fit.fun @ fit.fun)
    df = n - len(start)
    fields: dict[str, Any] = {}
    for name, value, se, floor in zip(("linf", *names), fit.x, errors, floors, strict=True):
        fields |= estimate(name, value, se, df, floor=floor)
    table = {"age": ages, "length": lengths, "fitted": lengths - fit.fun, "residual": fit.fun}
    return fields | {
        "residual_sd": math.sqrt(squares / df),
        "aic": n * (math.log(2 * math.pi * squares / n) + 1) + 2 * (len(start) + 1)
        if squares
        else None,
        "table": pd.DataFrame(table),
        "warnings": tuple(asymptote_warnings(fields, lengths)),
    }
