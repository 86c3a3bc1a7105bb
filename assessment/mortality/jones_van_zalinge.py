"""Total mortality from the cumulated catch curve."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.lengths.classes import (
    Lengths,
    as_lengths,
    class_table,
    from_each_class_on,
    linf_warnings,
    sample_warnings,
)
from assessment._core.plotting import draw_regression
from assessment._core.stats.counts import Sample
from assessment._core.stats.regression import fit_line
from assessment.growth.curve import Growth, as_curve
from assessment.mortality._total import (
    TotalMortality,
    fit_descending_limb,
    limb_warnings,
    log_or_nan,
    mortality_fields,
)
from assessment.mortality.catch_curve import choose_classes, convert_to_ages

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class CumulatedCatchCurve(TotalMortality):
    """Z, and Z/K: the slope over the classes from `from_length` to `to_length`."""

    title: ClassVar[str] = "Cumulated catch curve (Jones and van Zalinge)"

    z_over_k: float
    points: int
    from_length: float
    to_length: float

    def _draw(self, axes: Axes) -> None:
        table = self.table
        label = f"Z = {self.z:.3g} per year"
        draw_regression(axes, table.log_gap, table.log_cumulated, table.fitted, table.used, label)
        axes.set(xlabel="ln(L∞ − L)", ylabel="ln(catch longer than L)")


def jones_van_zalinge(
    lengths: Lengths,
    growth: Growth,
    *,
    from_length: float | None = None,
    to_length: float | None = None,
    fish_measured: float | None = None,
    m: float | None = None,
) -> CumulatedCatchCurve:
    """Z per year as K times the slope of ln(catch longer than L) against ln(L∞ − L).

    The assumptions and the choice of classes are the length-converted catch curve's. Cumulated
    points are not independent, so the standard error comes from the counts, not from the line.
    Reference: Jones and van Zalinge 1981.

    Args:
        lengths: Catch in numbers by length class in cm. The samples are pooled.
        growth: The growth curve, or a result that has one.
        from_length: Use classes whose mid-point is at least this, in cm.
        to_length: Use classes whose mid-point is at most this, in cm.
        fish_measured: The fish measured, if the counts are raised.
        m: Natural mortality per year, to split Z into F and M.
    """
    data = as_lengths(lengths)
    curve = as_curve(growth).annual
    sample = Sample.of(data, fish_measured)
    warnings = linf_warnings(data, curve.linf) + sample_warnings(data) + sample.warnings
    used = choose_classes(data, curve, from_length, to_length)
    # A cumulated catch always falls, so only the plain curve can show that the catch rises.
    age, _, log_rate = convert_to_ages(data, curve)
    warnings += limb_warnings(fit_descending_limb(age, log_rate, used, "length"))
    log_gap = log_or_nan(curve.linf - data.edges[:-1])
    cumulated = from_each_class_on(data.total)

    def z(counts: Floats) -> float:
        return curve.k * fit_line(log_gap[used], np.log(from_each_class_on(counts)[used])).slope

    line = fit_line(log_gap[used], np.log(cumulated[used]))
    return CumulatedCatchCurve(
        **mortality_fields(curve.k * line.slope, sample.se(z), np.inf, m, warnings),
        z_over_k=line.slope,
        points=int(used.sum()),
        from_length=float(data.edges[:-1][used][0]),
        to_length=float(data.edges[1:][used][-1]),
        table=class_table(
            data,
            cumulated=cumulated,
            log_gap=log_gap,
            log_cumulated=log_or_nan(cumulated),
            fitted=np.where(used, line(log_gap), np.nan),
            used=used,
        ),
    )
