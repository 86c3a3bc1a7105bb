"""L∞ and Z/K from one length frequency, with no ages and no growth curve."""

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
    from_each_class_on,
    sample_warnings,
)
from assessment._core.plotting import draw_regression
from assessment._core.stats.counts import Sample
from assessment._core.stats.regression import Line, estimate, fit_line
from assessment.errors import UnsuitableDataError
from assessment.mortality._total import FEWEST_POINTS, fully_selected
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class PowellWetherall(Result):
    """L∞ in cm and Z/K, from the classes between `from_length` and `to_length`."""

    title: ClassVar[str] = "Powell-Wetherall plot"

    linf: float
    linf_se: float | None
    linf_low: float | None
    linf_high: float | None
    z_over_k: float
    z_over_k_se: float | None
    z_over_k_low: float | None
    z_over_k_high: float | None
    points: int
    from_length: float
    to_length: float

    def _draw(self, axes: Axes) -> None:
        table = self.table
        label = f"L∞ = {self.linf:.4g} cm, Z/K = {self.z_over_k:.3g}"
        draw_regression(axes, table.lower, table.excess, table.fitted, table.used, label)
        last = table[table.used].iloc[-1]
        axes.plot([last.lower, self.linf], [last.fitted, 0], ":", color="C1")
        axes.set(xlabel="L′ (cm)", ylabel="Mean length above L′, less L′ (cm)", ylim=(0, None))


def powell_wetherall(
    lengths: Lengths,
    *,
    from_length: float | None = None,
    to_length: float | None = None,
    weighted: bool = True,
    fish_measured: float | None = None,
) -> PowellWetherall:
    """L∞ = −a/b in cm and Z/K = −(1 + b)/b, from the line L̄ − L′ = a + b L′.

    L̄ is the mean length of the fish above each class's lower limit L′. Assumes a steady state and
    full selection. Growth that varies between fish makes both estimates too high. By default, the
    line runs from after the fullest class to the last but one with fish. The standard errors come
    from the counts. Reference: Powell 1979; Wetherall 1986.

    Args:
        lengths: Catch in numbers by length class in cm. The samples are pooled.
        from_length: Use classes whose mid-point is at least this, in cm.
        to_length: Use classes whose mid-point is at most this, in cm.
        weighted: Weight each point by the fish behind its mean, as Wetherall did.
        fish_measured: The fish measured, if the counts are raised.
    """
    data = as_lengths(lengths)
    sample = Sample.of(data, fish_measured)
    lower = data.edges[:-1]
    warnings = sample_warnings(data) + sample.warnings
    if data.plus_group and data.total[-1]:
        warnings.append("The plus group counts as one class, which makes L∞ too low. Split it.")
    used = fully_selected(
        data.midpoints, data.total * closed_classes(data), "length", from_length, to_length
    )
    # In the last class with fish, L̄ − L′ is half a class whatever the mortality.
    used[np.flatnonzero(data.total)[-1] :] = False
    if used.sum() < FEWEST_POINTS:
        raise UnsuitableDataError(
            f"Only {used.sum()} classes are fully selected, and the plot needs {FEWEST_POINTS}. "
            "Use narrower classes, or choose them with `from_length` and `to_length`."
        )

    def excess(counts: Floats) -> Floats:
        fish = from_each_class_on(counts)
        summed = from_each_class_on(counts * data.midpoints)
        return summed / np.where(fish > 0, fish, np.nan) - lower

    def fit(counts: Floats) -> Line:
        weights = from_each_class_on(counts)[used] if weighted else None
        return fit_line(lower[used], excess(counts)[used], weights)

    def linf(counts: Floats) -> float:
        line = fit(counts)
        return -line.intercept / line.slope

    def z_over_k(counts: Floats) -> float:
        return -1 - 1 / fit(counts).slope

    line = fit(data.total)
    if not -1 + 1e-9 < line.slope < -1e-9:
        raise UnsuitableDataError(
            f"The slope ({line.slope:.3g}) is not between −1 and 0, so it gives no L∞ or Z/K. "
            "Pool a whole year, or choose other classes with `from_length` and `to_length`."
        )
    if linf(data.total) > 1.5 * data.edges[1:][data.total > 0][-1]:
        warnings.append("L∞ is far beyond the longest fish, so it is a long extrapolation.")
    return PowellWetherall(
        **estimate("linf", linf(data.total), sample.se(linf), floor=0),
        **estimate("z_over_k", z_over_k(data.total), sample.se(z_over_k), floor=0),
        points=int(used.sum()),
        from_length=float(lower[used][0]),
        to_length=float(data.edges[1:][used][-1]),
        warnings=tuple(warnings),
        table=class_table(
            data,
            cumulated=from_each_class_on(data.total),
            excess=excess(data.total),
            fitted=np.where(used, line(lower), np.nan),
            used=used,
        ),
    )
