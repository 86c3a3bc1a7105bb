"""Total mortality from the mean length of the catch."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.lengths.classes import (
    Lengths,
    as_lengths,
    class_table,
    closed_classes,
    linf_warnings,
    sample_warnings,
)
from assessment._core.plotting import draw_classes
from assessment._core.stats.counts import Sample
from assessment.errors import UnsuitableDataError
from assessment.growth.curve import Growth, as_curve
from assessment.mortality._total import TotalMortality, fully_selected, mortality_fields

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class MeanLengthMortality(TotalMortality):
    """Z, and the `mean_length` in cm of the fish longer than `from_length` (L′)."""

    title: ClassVar[str] = "Total mortality from mean length (Beverton and Holt)"

    mean_length: float
    from_length: float

    def _draw(self, axes: Axes) -> None:
        draw_classes(axes, self.table.lower, self.table.upper, self.table["count"])
        axes.axvline(self.from_length, color="C0", ls="--", label="L′: fish above it are used")
        axes.axvline(self.mean_length, color="C1", label=f"Their mean: Z = {self.z:.3g} per year")
        axes.legend()


def beverton_holt_z(
    lengths: Lengths,
    growth: Growth,
    *,
    from_length: float | None = None,
    fish_measured: float | None = None,
    m: float | None = None,
) -> MeanLengthMortality:
    """Z per year as K (L∞ − L̄) / (L̄ − L′), where L̄ is the mean length of fish above L′.

    Assumes steady recruitment and mortality, and full selection from L′ on.
    Reference: Beverton and Holt 1956.

    Args:
        lengths: Catch in numbers by length class in cm. The samples are pooled.
        growth: The growth curve, or a result that has one.
        from_length: L′ in cm, moved to the nearest class limit. Default: the upper limit of the
            fullest class, or its lower limit if it is the first.
        fish_measured: The fish measured, if the counts are raised.
        m: Natural mortality per year, to split Z into F and M.
    """
    data = as_lengths(lengths)
    curve = as_curve(growth)
    sample = Sample.of(data, fish_measured)
    warnings = linf_warnings(data, curve.linf) + sample_warnings(data) + sample.warnings
    used = fully_selected(
        data.midpoints, data.total * closed_classes(data), "length", from_length, None
    )
    if np.count_nonzero(data.total[used]) < 2:
        raise UnsuitableDataError(
            "Fewer than two classes above L′ hold fish. Sample more large fish, or set a lower "
            "`from_length`."
        )
    first = float(data.edges[:-1][used][0])
    if from_length is not None and not np.isclose(first, from_length):
        warnings.append(f"L′ was moved to the class limit at {first:g} cm.")
    if data.plus_group and data.total[-1]:
        warnings.append("The plus group counts as one class, which makes Z too high. Split it.")

    def mean_length(counts: Floats) -> float:
        return float(np.average(data.midpoints[used], weights=counts[used]))

    def z(counts: Floats) -> float:
        return curve.k * (curve.linf - mean_length(counts)) / (mean_length(counts) - first)

    if z(data.total) <= 0:
        raise UnsuitableDataError(
            f"The mean length above L′ ({mean_length(data.total):.4g} cm) is not below L∞, so Z "
            "would be negative. Check `linf` and `from_length`."
        )
    return MeanLengthMortality(
        **mortality_fields(z(data.total), sample.se(z), np.inf, m, warnings),
        mean_length=mean_length(data.total),
        from_length=first,
        table=class_table(data, count_by_length=data.total * data.midpoints, used=used),
    )
