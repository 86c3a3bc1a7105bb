"""The length-weight relationship, and the test of its exponent."""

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
from assessment._core.plotting import draw_points
from assessment._core.stats.regression import Line, estimate, fit_line, two_sided_p
from assessment.biology._fish import fulton, lengths_and_weights
from assessment.errors import UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Fulton's K runs from about 0.04 in ribbonfish to 4 in pomfrets, and 50 in crabs by carapace.
_USUAL_FULTON = (0.015, 100)


@dataclass(frozen=True, kw_only=True, eq=False)
class LengthWeight(Result):
    """W = a L^b, with W in g and L in cm.

    Attributes:
        bias_factor: a L^b is the median weight; times this, it is the mean.
        t: Student's t for b = `tested_b`, with n − 2 degrees of freedom.
        allometry: `isometric`, or `positive` or `negative` where b differs at the 5 % level.
    """

    title: ClassVar[str] = "Length-weight relationship"

    a: float
    a_low: float
    a_high: float
    b: float
    b_se: float
    b_low: float
    b_high: float
    r_squared: float
    n: int
    bias_factor: float
    tested_b: float
    t: float
    p_value: float
    allometry: str

    def weight_at(self, length: ArrayLike) -> Floats:
        """The median weight in g at each length in cm."""
        return self.a * np.asarray(length, dtype=float) ** self.b

    def _draw(self, axes: Axes) -> None:
        draw_points(axes, self.table.length, self.table.weight_g)
        grid = np.linspace(self.table.length.min(), self.table.length.max(), 200)
        axes.plot(grid, self.weight_at(grid), "C1", label=f"W = {self.a:.3g} L^{self.b:.3f}")
        axes.set(xlabel="Length (cm)", ylabel="Weight (g)")
        axes.legend()


@takes_frame
def length_weight(length: ArrayLike, weight_g: ArrayLike, *, tested_b: float = 3.0) -> LengthWeight:
    """a and b of W = a L^b by regression of ln W on ln L, with a t test of b = 3.

    Assumes that weights scatter in proportion to their size. Fish far from the line are named in a
    warning, and kept. Reference: Le Cren 1951; Froese 2006.

    Args:
        length: Each fish's length in cm.
        weight_g: Its weight in g.
        tested_b: The exponent to test against. Fish that keep their shape have 3.
    """
    lengths, weights = lengths_and_weights(length, weight_g)
    line = log_line(lengths, weights)
    log_a = estimate("a", line.intercept, line.intercept_se, line.df)
    if max(abs(log_a["a_low"]), abs(log_a["a_high"])) > 100:
        raise UnsuitableDataError("The lengths are too alike to fix a and b. Weigh all sizes.")
    # The floor keeps rounding error in an exact fit from looking significant.
    t = (line.slope - check.positive("tested_b", tested_b)) / max(line.slope_se, 1e-9)
    p_value = two_sided_p(t, line.df)
    fitted = np.exp(line(np.log(lengths)))
    residuals = np.log(weights / fitted)
    table = {"length": lengths, "weight_g": weights, "fitted": fitted, "log_residual": residuals}
    return LengthWeight(
        a=math.exp(line.intercept),
        a_low=math.exp(log_a["a_low"]),
        a_high=math.exp(log_a["a_high"]),
        **estimate("b", line.slope, line.slope_se, line.df),
        r_squared=line.r_squared,
        n=len(lengths),
        bias_factor=math.exp(line.residual_sum / line.df / 2),
        tested_b=float(tested_b),
        t=t,
        p_value=p_value,
        allometry="isometric" if p_value >= 0.05 else "positive" if t > 0 else "negative",
        table=pd.DataFrame(table),
        warnings=tuple(_warnings(lengths, weights, line.slope, residuals)),
    )


def log_line(lengths: Floats, weights: Floats) -> Line:
    line = fit_line(np.log(lengths), np.log(weights))
    if line.slope <= 1e-9:
        raise UnsuitableDataError("Weight does not rise with length. Check the two columns.")
    return line


def _warnings(lengths: Floats, weights: Floats, b: float, residuals: Floats) -> list[str]:
    warnings = []
    if not _USUAL_FULTON[0] < np.median(fulton(lengths, weights)) < _USUAL_FULTON[1]:
        warnings.append("No fish has this weight for its length. Check for mm as cm, or kg as g.")
    if not 2.5 <= b <= 3.5:
        warnings.append(f"b ({b:.3g}) is outside the usual 2.5 to 3.5. Look at the plot.")
    if len(lengths) < 30 or lengths.max() < 1.5 * lengths.min():
        warnings.append("The fish are few or much alike in length. Weigh 30 or more, of all sizes.")
    deviations = np.abs(residuals - np.median(residuals))
    robust_sd = max(1.4826 * float(np.median(deviations)), 0.02)
    if (odd := np.flatnonzero(deviations > 5 * robust_sd)).size:
        named = "; ".join(f"{lengths[i]:g} cm, {weights[i]:g} g" for i in odd[:5])
        warnings.append(f"Far from the line lie {odd.size} fish ({named}). Check for slips.")
    return warnings
