"""Growth from tagged fish: a length at release, a length at recapture and the time between."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_regression
from assessment._core.stats.regression import estimate
from assessment.errors import InputError, UnsuitableDataError
from assessment.growth.curve import GrowthCurve
from assessment.growth.least_squares import (
    GrowthFit,
    asymptote_warnings,
    best_rate,
    least_squares_covariance,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_FEWEST_FISH = 4
_LONGEST_YEARS = 40
_MOST_OVER_USUAL = 5
# Few fish grow slower than this, and few tags stay on for longer.
_LOWEST_K, _USUAL_YEARS = 0.05, 4


@dataclass(frozen=True, kw_only=True, eq=False)
class IncrementFit(GrowthFit):
    """Increments say nothing of age, so `t0` is None."""

    title: ClassVar[str] = "Growth from increments (Fabens)"

    n: int
    residual_sd: float

    def _draw(self, axes: Axes) -> None:
        fitted = self.table["fitted"]
        draw_regression(axes, fitted, self.table["increment"], fitted, None, self._label())
        axes.set(xlabel="Fitted increment (cm)", ylabel="Increment (cm)")


def increments_table(length_1: ArrayLike, length_2: ArrayLike, dt: ArrayLike) -> pd.DataFrame:
    first = check.positive_numbers("length_1", length_1)
    second = check.positive_numbers("length_2", length_2)
    years = check.positive_numbers("dt", dt)
    check.same_size(length_1=first, length_2=second, dt=years)
    if len(years) < _FEWEST_FISH:
        raise UnsuitableDataError(f"This needs {_FEWEST_FISH} recaptures, and has {len(years)}.")
    if years.max() > _LONGEST_YEARS:
        raise InputError(f"A fish was at large for {years.max():g} years. Give the times in years.")
    if (is_slip := second > _MOST_OVER_USUAL * np.quantile(second, 0.75)).any():
        raise InputError(
            f"Fish {is_slip.argmax() + 1} was {second[is_slip][0]:g} long at recapture, far beyond "
            "the rest. Check its decimal point."
        )
    if (second - first).sum() <= 0:
        raise UnsuitableDataError("The fish did not grow. Check the two columns of lengths.")
    columns = {"length_1": first, "length_2": second, "dt": years, "increment": second - first}
    return pd.DataFrame(columns)


@takes_frame
def growth_increments(length_1: ArrayLike, length_2: ArrayLike, dt: ArrayLike) -> IncrementFit:
    """L∞ in cm and K per year of Fabens' increment = (L∞ − L1) (1 − exp(−K Δt)).

    Assumes that tags don't slow growth, and errors of one size. Fish that seem to shrink are kept,
    since dropping them would bias growth up. Where fish differ much in their own L∞, the fit's L∞
    is too high and its K too low.

    Args:
        length_1: Lengths at release in cm.
        length_2: Lengths at recapture in cm.
        dt: The years between.

    Reference: Fabens 1965.
    """
    table = increments_table(length_1, length_2, dt)
    first, years, grown = table[["length_1", "dt", "increment"]].to_numpy().T

    def fit_at(k: float) -> tuple[float, Floats]:
        """Given K, the model is linear in L∞."""
        share = -np.expm1(-k * years)
        linf = share @ (grown + share * first) / (share @ share)
        return linf, grown - share * (linf - first)

    k = best_rate(lambda rate: float(np.sum(fit_at(rate)[1] ** 2)), max(years.max(), 1))
    linf, residuals = fit_at(k)
    left = np.exp(-k * years)
    jacobian = np.column_stack([1 - left, (linf - first) * years * left])
    errors = np.sqrt(np.diag(least_squares_covariance(jacobian, residuals)))
    df = len(table) - 2
    fields = estimate("linf", linf, errors[0], df, floor=0) | estimate(
        "k", k, errors[1], df, floor=0
    )
    warnings = asymptote_warnings(fields, table["length_2"].to_numpy())
    if k < _LOWEST_K or np.median(years) > _USUAL_YEARS:
        warnings.append(
            f"K is {k:.2g}, from fish at large for {np.median(years):.2g} years. If `dt` is in "
            "months or days, put that word in its header."
        )
    return IncrementFit(
        **fields,
        t0=None,
        phi_prime=GrowthCurve(linf, k).phi_prime,
        n=len(table),
        residual_sd=math.sqrt(residuals @ residuals / df),
        table=table.assign(fitted=grown - residuals, residual=residuals),
        warnings=tuple(warnings),
    )
