"""Total mortality from the length-converted catch curve."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import (
    Lengths,
    as_lengths,
    class_table,
    closed_classes,
    linf_warnings,
    sample_warnings,
    within,
)
from assessment._core.plotting import draw_regression
from assessment.growth.curve import Growth, GrowthCurve, as_curve
from assessment.lengths import LengthFrequency
from assessment.mortality._total import (
    FEWEST_POINTS,
    TotalMortality,
    descending_limb,
    fit_descending_limb,
    limb_warnings,
    log_or_nan,
    mortality_fields,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Near L∞ a small error in length is a large one in age. The second share is the fallback.
_LAST_SHARES_OF_LINF = (0.9, 0.95)


@dataclass(frozen=True, kw_only=True, eq=False)
class CatchCurve(TotalMortality):
    """Z, and the line ln(C/Δt) = intercept − Z × age from `from_length` to `to_length`."""

    title: ClassVar[str] = "Length-converted catch curve"

    intercept: float
    r_squared: float
    points: int
    from_length: float
    to_length: float

    def _draw(self, axes: Axes) -> None:
        table = self.table
        label = f"Z = {self.z:.3g} per year"
        draw_regression(axes, table.age, table.log_catch_rate, table.fitted, table.used, label)
        axes.set(xlabel="Relative age (years)", ylabel="ln(catch / Δt)")


def catch_curve(
    lengths: Lengths,
    growth: Growth,
    *,
    from_length: float | None = None,
    to_length: float | None = None,
    m: float | None = None,
) -> CatchCurve:
    """Z per year as the slope of ln(C/Δt) against the age at each class's mid-point.

    Assumes steady recruitment and mortality, full selection of the classes used, and samples that
    together stand for a whole year's catch. Seasons in the growth curve are averaged out. By
    default, the line starts one class after the highest point, and ends at 90 % of L∞ or before the
    first empty class. Reference: Pauly 1983; Sparre and Venema 1992.

    Args:
        lengths: Catch in numbers by length class in cm. The samples are pooled.
        growth: The growth curve, or a result that has one.
        from_length: Use classes whose mid-point is at least this, in cm.
        to_length: Use classes whose mid-point is at most this, in cm.
        m: Natural mortality per year, to split Z into F and M.
    """
    data = as_lengths(lengths)
    curve = as_curve(growth).annual
    warnings = linf_warnings(data, curve.linf) + sample_warnings(data)
    age, duration, log_rate = convert_to_ages(data, curve)
    used = choose_classes(data, curve, from_length, to_length)
    line = fit_descending_limb(age, log_rate, used, "length")
    fitted = np.where(used, line(age), np.nan)
    return CatchCurve(
        **mortality_fields(-line.slope, line.slope_se, line.df, m, warnings + limb_warnings(line)),
        intercept=line.intercept,
        r_squared=line.r_squared,
        points=int(used.sum()),
        from_length=float(data.edges[:-1][used][0]),
        to_length=float(data.edges[1:][used][-1]),
        table=class_table(
            data, age=age, dt=duration, log_catch_rate=log_rate, fitted=fitted, used=used
        ),
    )


def convert_to_ages(data: LengthFrequency, curve: GrowthCurve) -> tuple[Floats, Floats, Floats]:
    """Each class's mid-point age, Δt and ln(C/Δt). NaN for a class that fish never outgrow."""
    outgrown = closed_classes(data) & (data.edges[1:] < curve.linf * (1 - 1e-12))
    age, duration = np.full((2, len(outgrown)), np.nan)
    age[outgrown] = curve.age_at(data.midpoints[outgrown])
    duration[outgrown] = curve.time_between(data.edges[:-1][outgrown], data.edges[1:][outgrown])
    return age, duration, log_or_nan(data.total / duration)


def choose_classes(
    data: LengthFrequency, curve: GrowthCurve, from_length: float | None, to_length: float | None
) -> Mask:
    """The fully selected classes: the user's limits, and the automatic rule for any not given."""
    *_, log_rate = convert_to_ages(data, curve)
    allowed = within(data.midpoints, "length", from_length, to_length)
    for share in _LAST_SHARES_OF_LINF if to_length is None else (1.0,):
        candidates = allowed & (data.edges[1:] <= share * curve.linf * (1 + 1e-12))
        used = descending_limb(
            log_rate, candidates, skip_peak=from_length is None, stop_at_gap=to_length is None
        )
        if used.sum() > FEWEST_POINTS:
            break
    return used
