"""Total mortality from the catch curve of aged fish."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments.frames import takes_frame
from assessment._core.plotting import draw_regression
from assessment.mortality._ages import by_age
from assessment.mortality._total import (
    TotalMortality,
    descending_limb,
    fit_descending_limb,
    fully_selected,
    limb_warnings,
    log_or_nan,
    mortality_fields,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeCatchCurve(TotalMortality):
    """Z, and the line ln C = intercept − Z × age from `from_age` to `to_age`."""

    title: ClassVar[str] = "Catch curve by age"

    intercept: float
    r_squared: float
    points: int
    from_age: float
    to_age: float

    def _draw(self, axes: Axes) -> None:
        table = self.table
        label = f"Z = {self.z:.3g} per year"
        draw_regression(axes, table.age, table.log_catch, table.fitted, table.used, label)
        axes.set(xlabel="Age (years)", ylabel="ln(catch)")


@takes_frame
def age_catch_curve(
    age: ArrayLike,
    catch: ArrayLike,
    *,
    from_age: float | None = None,
    to_age: float | None = None,
    plus_group: bool = False,
    m: float | None = None,
) -> AgeCatchCurve:
    """Z per year as the slope of ln(catch) against age.

    Assumes age groups of equal span, steady mortality and full selection; for one year's catch,
    also steady recruitment. By default, the line starts after the fullest age (or at it, if it is
    the first) and ends before the first empty one. Reference: Ricker 1975.

    Args:
        age: Ages in years.
        catch: Catch in numbers at each age.
        from_age: The first age to use.
        to_age: The last age to use.
        plus_group: The last age also holds all older fish, so it is left out.
        m: Natural mortality per year, to split Z into F and M.
    """
    ages, catches = by_age(age, catch, "catch")
    closed = ages < ages[-1] if plus_group else np.ones(len(ages), dtype=bool)
    log_catch = log_or_nan(catches)
    candidates = closed & fully_selected(ages, catches * closed, "age", from_age, to_age)
    used = descending_limb(log_catch, candidates, skip_peak=False, stop_at_gap=to_age is None)
    line = fit_descending_limb(ages, log_catch, used, "age")
    fitted = np.where(used, line(ages), np.nan)
    table = {"age": ages, "catch": catches, "log_catch": log_catch, "fitted": fitted, "used": used}
    return AgeCatchCurve(
        **mortality_fields(-line.slope, line.slope_se, line.df, m, limb_warnings(line)),
        intercept=line.intercept,
        r_squared=line.r_squared,
        points=int(used.sum()),
        from_age=float(ages[used][0]),
        to_age=float(ages[used][-1]),
        table=pd.DataFrame(table),
    )
