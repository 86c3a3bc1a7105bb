"""VPA III: monthly catches by length, sliced into cohorts by the growth curve."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import as_lengths
from assessment.cohort._catch_at_age import CatchAtAge
from assessment.cohort._plots import draw_f
from assessment.cohort._reconstruction import Assumptions, reconstruct
from assessment.cohort.length_vpa import length_vpa
from assessment.errors import UnsuitableDataError
from assessment.growth.curve import Growth, as_curve
from assessment.lengths import LengthFrequency
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class SlicedVpa(Result):
    """The table has a row for each month. Its `mean_f` is weighted by the catches.

    Its `assumed_share` is the part of the month's fish that outlive the data, and so rest on the
    assumed F and not on later catches.

    Attributes:
        mean_f: F per year over all months, weighted by the catches.
        mean_recruits: The fish that enter the first slice in a year.
        slices: The `catch`, `numbers` and `f` of each slice of length in each month.
    """

    title: ClassVar[str] = "VPA of monthly cohorts (VPA III)"

    mean_f: float
    mean_recruits: float
    slices: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        x = np.arange(len(self.table))
        table = self.table
        axes.bar(x, table["numbers"], color="0.75", label="Fish in the sea")
        axes.bar(x, table["recruits"], color="C0", label="Recruits")
        every = max(1, len(x) // 6)
        axes.set_xticks(x[::every], table["month"][::every])
        axes.set(ylabel="At the start of the month", ylim=(0, 1.2 * table["numbers"].max()))
        draw_f(axes, x, table["mean_f"])


def sliced_vpa(
    lengths: LengthFrequency,
    growth: Growth,
    *,
    m: float,
    terminal_f: float,
    plus_from: float | None = None,
) -> SlicedVpa:
    """Cut each month's catch into slices a month's growth wide, and work each cohort back.

    Unlike `length_vpa` it needs no steady state, but it needs the whole catch of every month,
    raised to the landings. It assumes that all fish follow the growth curve, and lie evenly within
    a class. In the last month each slice has the F that a length VPA of all months gives its
    length.

    Args:
        lengths: The catch in numbers by length class in cm, dated, with no month missing.
        growth: The growth curve. Seasons are ignored.
        m: Natural mortality, per year.
        terminal_f: F per year of the longest fish.
        plus_from: The length in cm from which fish form the last slice, as in `length_vpa`.

    Reference: Pauly and Tsukayama 1983; Gayanilo, Sparre and Pauly 2005 (FiSAT II).
    """
    curve = as_curve(growth).annual
    monthly = as_lengths(lengths).by_month()
    m = check.positive("m", m)
    terminal_f = check.positive("terminal_f", terminal_f)
    months = _unbroken_months(monthly)
    exploitation = terminal_f / (terminal_f + m)
    pooled = length_vpa(
        monthly, curve, m=m, terminal_exploitation=exploitation, method="exact", plus_from=plus_from
    )
    shortest = pooled.edges[np.flatnonzero(pooled.catches)[0]]
    ages = np.arange(curve.age_at(shortest), curve.age_at(pooled.edges[-2]) + 1e-9, 1 / 12)
    if len(ages) < 3:
        raise UnsuitableDataError("These lengths span under two months of growth. Check K.")
    lower = curve.length_at(ages)
    catch = _slice(monthly, lower)
    steady_f = np.interp(curve.length_at(ages + 1 / 24), pooled.table["length"], pooled.f)
    last_month = np.maximum(np.append(steady_f[:-2], [terminal_f] * 2), 1e-6) / 12
    count = len(months)
    data = CatchAtAge(ages, np.arange(count), catch, np.full(catch.shape, m / 12), plus_group=True)
    oldest = np.full(count - 1, terminal_f / 12)
    history = reconstruct(data, Assumptions("exact", last_month, last_month, oldest))
    numbers = history.numbers
    f = 12 * history.f

    table = pd.DataFrame(
        {
            "month": months,
            "catch": catch.sum(axis=0),
            "recruits": numbers[0],
            "numbers": numbers.sum(axis=0),
            "mean_f": (f * catch).sum(axis=0) / np.maximum(catch.sum(axis=0), 1e-300),
            "assumed_share": _outliving(numbers) / np.maximum(numbers.sum(axis=0), 1e-300),
        }
    )
    warnings = list(pooled.warnings)
    if (guessed := table["month"][table["assumed_share"] > 0.5]).size:
        warnings.append(
            f"From {guessed.iloc[0]} most fish are still alive when the data ends, so those "
            "months mostly reflect the assumed F."
        )
    if monthly.measured is None and np.ptp(table["catch"]) < 0.05 * table["catch"].mean():
        warnings.append(
            "Every month has about the same number of fish, as samples do. Raise each month to "
            "its landings, or the changes through time mean nothing."
        )
    return SlicedVpa(
        mean_f=float(np.average(f, weights=catch)),
        mean_recruits=float(12 * numbers[0].mean()),
        slices=pd.DataFrame(
            {
                "month": np.tile(months, len(ages)),
                "lower": np.repeat(lower, count),
                "catch": catch.ravel(),
                "numbers": numbers.ravel(),
                "f": f.ravel(),
            }
        ),
        table=table,
        warnings=tuple(warnings),
    )


def _unbroken_months(monthly: LengthFrequency) -> list[str]:
    months = np.asarray(monthly.dates).astype("datetime64[M]")
    if missing := [str(each) for each in np.setdiff1d(np.arange(months[0], months[-1]), months)]:
        raise UnsuitableDataError(
            f"There is no catch for {', '.join(missing[:6])}, and a missing month is not an empty "
            "one. Add it, with zeros if nothing was landed, or use the length VPA."
        )
    if len(months) < 3:
        raise UnsuitableDataError("Slicing needs three or more months. Use the length VPA.")
    return [str(month) for month in months]


def _slice(monthly: LengthFrequency, lower: Floats) -> Floats:
    """The catch between each two limits, and above the last, in each month."""
    limits = np.append(lower, np.inf)
    overlap = np.diff(np.clip(limits[:, None], monthly.edges[:-1], monthly.edges[1:]), axis=0)
    return (overlap / np.diff(monthly.edges)).round(12) @ monthly.counts


def _outliving(numbers: Floats) -> Floats:
    """For each month, how many of its fish are still alive at the start of the last."""
    last = numbers[:-1, -1]
    months = numbers.shape[1]
    alive = np.array([last[months - 1 - month :].sum() for month in range(months)])
    alive[-1] += numbers[-1, -1]
    return alive
