"""L∞ and K from the straight-line plots of mean length at age."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_regression
from assessment._core.stats.regression import fit_line
from assessment.errors import InputError, UnsuitableDataError
from assessment.growth.curve import GrowthCurve
from assessment.growth.increments import increments_table
from assessment.growth.least_squares import (
    NO_ASYMPTOTE,
    GrowthFit,
    ages_and_lengths,
    asymptote_warnings,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_AXIS_LABELS = {
    "length": "Length (cm)",
    "mean_length": "Mean length over the interval (cm)",
    "growth_rate": "Growth (cm per year)",
    "next_length": "Length at the next age (cm)",
    "increment": "Growth to the next age (cm)",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class GrowthPlot(GrowthFit):
    """A growth curve from the line y = intercept + slope x. `t0` best fits the ages, given it."""

    title: ClassVar[str] = "Growth from a linear plot"

    plot_name: str
    intercept: float
    slope: float
    r_squared: float
    _axes: tuple[str, str]

    def _draw(self, axes: Axes) -> None:
        x, y = self._axes
        draw_regression(axes, self.table[x], self.table[y], self.table.fitted, None, self._label())
        axes.set(xlabel=_AXIS_LABELS[x], ylabel=_AXIS_LABELS[y], title=f"{self.plot_name} plot")


@takes_frame
def gulland_holt(
    age: ArrayLike | None = None,
    length: ArrayLike | None = None,
    *,
    length_1: ArrayLike | None = None,
    length_2: ArrayLike | None = None,
    dt: ArrayLike | None = None,
) -> GrowthPlot:
    """K = −b per year and L∞ = −a/b in cm, from the line ΔL/Δt = a + b × mean length.

    The ages need not be evenly spaced, but long intervals make K too low. Fish of one age are
    averaged. You may give tagged fish in place of ages. Then there is no t0. Reference: Gulland and
    Holt 1959.

    Args:
        age: Ages in years.
        length: Lengths in cm.
        length_1: Lengths at release in cm.
        length_2: Lengths at recapture in cm.
        dt: The years between.
    """
    if length_1 is not None and length_2 is not None and dt is not None:
        return _from_increments(increments_table(length_1, length_2, dt))
    if age is None or length is None:
        raise InputError(
            f"There is no column `{'age' if age is None else 'length'}`. Give `age` and `length`, "
            "or `length_1`, `length_2` and `dt`."
        )
    ages, lengths = _means_by_age(age, length)
    columns = {
        "mean_length": (lengths[:-1] + lengths[1:]) / 2,
        "growth_rate": np.diff(lengths) / np.diff(ages),
    }
    return _plot("Gulland-Holt", ages, lengths, columns, level=0, step=None)


@takes_frame
def ford_walford(age: ArrayLike, length: ArrayLike) -> GrowthPlot:
    """K = −ln b / Δt per year and L∞ = a / (1 − b) in cm, from the line L(t + Δt) = a + b L(t).

    Needs evenly spaced ages. Fish of one age are averaged. Reference: Ford 1933; Walford 1946.

    Args:
        age: Ages in years.
        length: Lengths in cm.
    """
    ages, lengths = _means_by_age(age, length)
    columns = {"length": lengths[:-1], "next_length": lengths[1:]}
    return _plot("Ford-Walford", ages, lengths, columns, level=1, step=_even_step(ages))


@takes_frame
def chapman(age: ArrayLike, length: ArrayLike) -> GrowthPlot:
    """K = −ln(1 + b) / Δt per year and L∞ = −a/b in cm, from L(t + Δt) − L(t) = a + b L(t).

    Needs evenly spaced ages. Fish of one age are averaged. Reference: Chapman 1961.

    Args:
        age: Ages in years.
        length: Lengths in cm.
    """
    ages, lengths = _means_by_age(age, length)
    columns = {"length": lengths[:-1], "increment": np.diff(lengths)}
    return _plot("Chapman", ages, lengths, columns, level=0, step=_even_step(ages))


def _means_by_age(age: ArrayLike, length: ArrayLike) -> tuple[Floats, Floats]:
    ages, lengths = ages_and_lengths(age, length, fewest_ages=3)
    distinct, group = np.unique(ages, return_inverse=True)
    return distinct, np.bincount(group, lengths) / np.bincount(group)


def _even_step(ages: Floats) -> float:
    steps = np.diff(ages)
    if not np.allclose(steps, steps.mean(), rtol=0.1):
        raise UnsuitableDataError(
            "This plot needs evenly spaced ages. Use Gulland-Holt or the von Bertalanffy fit."
        )
    return float(steps.mean())


def _plot(
    name: str,
    ages: Floats,
    lengths: Floats,
    columns: dict[str, Floats],
    *,
    level: float,
    step: float | None,
) -> GrowthPlot:
    """`level` is the slope if growth never slowed. `step` is None when y is already a rate."""
    table = pd.DataFrame({"age": ages[:-1], "length": lengths[:-1], "dt": np.diff(ages), **columns})
    fit = _line_fit(name, table, list(columns), lengths, level=level, step=step)
    # Given L∞ and K, L∞ − L is proportional to exp(−K t), and the factor fixes t0.
    decay = np.exp(-fit.k * (ages - ages[0]))
    factor = (1 - lengths / fit.linf) @ decay / (decay @ decay)
    if factor <= 0:
        raise UnsuitableDataError("L∞ falls below the youngest fish. Check the ages.")
    warnings = list(fit.warnings)
    if len(table) == 2:
        warnings.append("Three ages fit exactly, so there is no standard error. Add more ages.")
    if (np.diff(lengths) < 0).any():
        warnings.append("Mean length falls between some ages. Check them, or add more fish.")
    return replace(fit, t0=float(ages[0] + math.log(factor) / fit.k), warnings=tuple(warnings))


def _from_increments(table: pd.DataFrame) -> GrowthPlot:
    table["mean_length"] = (table["length_1"] + table["length_2"]) / 2
    table["growth_rate"] = table["increment"] / table["dt"]
    axes = ["mean_length", "growth_rate"]
    lengths = table["length_2"].to_numpy()
    # An error of measurement is divided by the time at large, so brief ones say little.
    return _line_fit("Gulland-Holt", table, axes, lengths, weights=table["dt"].to_numpy() ** 2)


def _line_fit(
    name: str,
    table: pd.DataFrame,
    axes: list[str],
    lengths: Floats,
    *,
    level: float = 0,
    step: float | None = None,
    weights: Floats | None = None,
) -> GrowthPlot:
    x_name, y_name = axes
    line = fit_line(table[x_name], table[y_name], weights)
    if line.slope > level - 1e-9 or line.intercept <= 0:
        raise UnsuitableDataError(NO_ASYMPTOTE)
    if step and line.slope <= level - 1 + 1e-5:
        raise UnsuitableDataError("Growth is over within one step of age. Add younger fish.")
    rate: Callable[[float, float], float] = (
        (lambda a, b: -math.log1p(b - level) / step) if step else (lambda a, b: -b)
    )
    fields = line.derive("linf", lambda a, b: a / (level - b), floor=0)
    fields |= line.derive("k", rate, floor=0)
    warnings = asymptote_warnings(fields, lengths)
    if step is None and fields["k"] * table["dt"].max() > 0.8:
        warnings.append("The intervals are long, so K is too low. Use a non-linear fit.")
    return GrowthPlot(
        **fields,
        t0=None,
        phi_prime=GrowthCurve(fields["linf"], fields["k"]).phi_prime,
        plot_name=name,
        intercept=line.intercept,
        slope=line.slope,
        r_squared=line.r_squared,
        _axes=(x_name, y_name),
        table=table.assign(fitted=line(table[x_name])),
        warnings=tuple(warnings),
    )
