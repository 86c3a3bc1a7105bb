"""The yield of a water body, from the yields of others like it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_regression
from assessment._core.stats.regression import fit_line, t_critical, two_sided_p
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class ExtrapolatedYield(Result):
    """Yield = `factor` × predictor^`exponent`, in the unit of the known yields.

    The estimate is a median, and its interval is for one new water, not for the mean of many.
    """

    title: ClassVar[str] = "Potential yield from similar waters"

    potential_yield: float
    potential_yield_low: float
    potential_yield_high: float
    predictor: float
    factor: float
    exponent: float
    exponent_se: float
    r_squared: float
    _label: str = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        table = self.table
        draw_regression(axes, table["predictor"], table["yield"], table["fitted"], None, "Fitted")
        axes.vlines(self.predictor, self.potential_yield_low, self.potential_yield_high, color="k")
        axes.plot(self.predictor, self.potential_yield, "k^", label="Predicted, with 95 % interval")
        axes.set(xlabel=self._label, ylabel="Yield", xscale="log", yscale="log")
        axes.legend()


def area_yield(area: ArrayLike, yields: ArrayLike, *, new_area: float) -> ExtrapolatedYield:
    """Fit yield = a × area^b to known waters on logs, and predict another.

    It assumes that the known waters are fully fished, and like the new one in all but size.

    Args:
        area: Each known water's area, or its basin's area or its length, in any one unit.
        yields: Each one's yearly yield.
        new_area: The same measure of the water to predict.

    Reference: Welcomme 1976, as given in FAO 1978, lecture 10.
    """
    sizes = check.positive_numbers("area", area, at_least=3)
    return extrapolate(sizes, yields, check.positive("new_area", new_area), "Area")


def extrapolate(known: Floats, yields: ArrayLike, new: float, label: str) -> ExtrapolatedYield:
    landed = check.positive_numbers("yields", yields)
    check.same_size(waters=known, yields=landed)
    line = fit_line(np.log(known), np.log(landed))
    at = np.array([1, math.log(new)])
    centre = float(line(at[1]))
    margin = t_critical(line.df) * math.sqrt(
        abs(at @ line.covariance @ at) + line.residual_sum / line.df
    )
    warnings = []
    if not known.min() <= new <= known.max():
        warnings.append(
            f"{label} {new:.4g} is outside the known waters' range ({known.min():.4g} to "
            f"{known.max():.4g}), where the relation may not hold."
        )
    if line.slope <= 0 or (
        line.slope_se and two_sided_p(line.slope / line.slope_se, line.df) > 0.05
    ):
        warnings.append(f"Yield does not clearly rise with {label.lower()}. Add similar waters.")
    return ExtrapolatedYield(
        potential_yield=math.exp(centre),
        potential_yield_low=math.exp(centre - margin),
        potential_yield_high=math.exp(centre + margin),
        predictor=new,
        factor=math.exp(line.intercept),
        exponent=line.slope,
        exponent_se=line.slope_se,
        r_squared=line.r_squared,
        _label=label,
        table=pd.DataFrame(
            {"predictor": known, "yield": landed, "fitted": np.exp(line(np.log(known)))}
        ),
        warnings=tuple(warnings),
    )
