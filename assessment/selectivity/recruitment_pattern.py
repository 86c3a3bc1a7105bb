"""The seasons of recruitment, from lengths traced back along the growth curve."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.lengths.classes import (
    Lengths,
    as_lengths,
    closed_classes,
    linf_warnings,
    sample_warnings,
)
from assessment._core.stats.peaks import prominent_peaks
from assessment.errors import UnsuitableDataError
from assessment.growth.curve import Growth, as_curve
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A class that takes longer than this to grow through says little about the month of birth.
_LONGEST_STAY_YEARS = 1 / 3
# A pulse stands this far above the troughs beside it, in per cent of the year's recruits.
_LEAST_PULSE_PERCENT = 2.0


@dataclass(frozen=True, kw_only=True, eq=False)
class RecruitmentPattern(Result):
    """The number of pulses a year, and the months (1 is January) in which the two largest peak."""

    title: ClassVar[str] = "Recruitment pattern"

    pulses: int
    peak_month: int | None
    second_peak_month: int | None

    def _draw(self, axes: Axes) -> None:
        axes.bar(self.table.month, self.table.percent)
        axes.axhline(100 / 12, color="C1", label="Even recruitment")
        axes.set_xticks(self.table.month, list("JFMAMJJASOND"))
        axes.set(xlabel="Month at age zero", ylabel="Recruits (%)")
        axes.legend()


def recruitment_pattern(lengths: Lengths, growth: Growth) -> RecruitmentPattern:
    """The per cent of fish that were of age zero in each month of the year.

    Each class is spread evenly over the dates of birth that its limits imply, and each month's
    sample counts equally. Classes that take over four months to grow through are left out.
    Assumes that all fish follow one curve, without seasons; variation between fish blurs the
    pulses. Without a true t0 the months are only relative. Reference: Pauly 1982.

    Args:
        lengths: Dated samples by length class in cm.
        growth: The growth curve, or a result that has one.
    """
    data = as_lengths(lengths).by_month()
    curve = as_curve(growth).annual
    warnings = linf_warnings(data, curve.linf) + sample_warnings(data)
    classes = np.flatnonzero(closed_classes(data) & (data.edges[1:] < curve.linf))
    young = curve.age_at(data.edges[classes])
    old = curve.age_at(data.edges[classes + 1])
    brief = old - young <= _LONGEST_STAY_YEARS
    counts = data.counts[classes[brief]]
    young = young[brief, None]
    old = old[brief, None]
    sampled = counts.sum(axis=0) > 0
    if not sampled.any():
        raise UnsuitableDataError(
            "Every class with fish takes over four months to grow through, which hides the month "
            "of birth. Use narrower classes, or sample smaller fish."
        )
    shares = counts[:, sampled] / counts[:, sampled].sum(axis=0)
    times = data.times[sampled]
    born = [_time_in(month, times - young) - _time_in(month, times - old) for month in range(12)]
    percent = 100 * (np.array(born) * shares / (old - young)).sum(axis=(1, 2)) / len(times)

    if (months := len(np.unique(np.floor(times % 1 * 12)))) < 6:
        warnings.append(
            f"Only {months} months of the year were sampled, so the gear's selection can look "
            "like a pulse. Sample through the year."
        )
    if curve.t0 == 0:
        warnings.append("With `t0` at 0 the months are relative: trust only the pattern's shape.")
    peaks = [*_peak_months(percent), None, None]
    return RecruitmentPattern(
        pulses=len(peaks) - 2,
        peak_month=peaks[0],
        second_peak_month=peaks[1],
        table=pd.DataFrame({"month": np.arange(1, 13), "percent": percent}),
        warnings=tuple(warnings),
    )


def _time_in(month: int, until: Floats) -> Floats:
    """The years spent in one month of the calendar, from year zero `until` each time."""
    return np.floor(until) / 12 + np.clip(until % 1 - month / 12, 0, 1 / 12)


def _peak_months(percent: Floats) -> list[int]:
    """The months of the pulses, the highest first."""
    lowest = int(np.argmin(percent))
    year = np.append(np.roll(percent, -lowest), percent[lowest])
    peaks = sorted(prominent_peaks(year, _LEAST_PULSE_PERCENT), key=lambda i: -year[i])
    return [(peak + lowest) % 12 + 1 for peak in peaks]
