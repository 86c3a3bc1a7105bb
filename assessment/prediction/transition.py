"""The years between a change in fishing and the new steady state."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError
from assessment.prediction._plots import draw_relative
from assessment.prediction.equilibrium import as_stocks, combined, follow, stock_warnings, totals
from assessment.prediction.stock import Stock
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COHORTS_A_YEAR = 24
# A cohort is followed until its survivors are this many e-folds below the recruits.
_EXTINCT = 25.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Transition(Result):
    """Yield and biomass year by year. Year 0 is the steady state before the change.

    Attributes:
        first_year_change: The change in yield in the first year, as a fraction of the old yield.
        long_term_change: The same in the new steady state.
        recovery_year: The year from which yield stays at or above the old yield, or None if that
            does not happen in the years shown.
    """

    title: ClassVar[str] = "Years of transition"

    old_yield: float
    new_yield: float
    first_year_change: float
    long_term_change: float
    long_term_biomass_change: float
    long_term_value_change: float | None
    recovery_year: int | None

    def _draw(self, axes: Axes) -> None:
        present = {name: self.table.iloc[0].get(name) for name in ("yield", "value", "biomass")}
        draw_relative(axes, self.table["year"], self.table, present)
        axes.set_xlabel("Years since the change")
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize="small")


def transition(
    before: Stock | Sequence[Stock], after: Stock | Sequence[Stock], *, years: int = 10
) -> Transition:
    """Follow every cohort through a lasting change of effort, mesh or season.

    It assumes a steady state before the change, and constant recruitment. A stock by age has one
    cohort for each age class; a stock by length recruits evenly through the year.

    Args:
        before: The stock or stocks as they are fished now.
        after: The same under the new measure, such as `before.with_effort(0.8)`.
        years: The number of years to show.

    Reference: Sparre and Venema 1992, chapter 8.
    """
    old = as_stocks(before)
    new = as_stocks(after)
    years = int(check.between("years", years, 1, 200))
    if len(old) != len(new) or not all(map(_is_same_stock, old, new)):
        raise InputError("`after` must be the stocks of `before`, with only their fishing changed.")
    start = combined(old, [follow(stock, 1.0).totals() for stock in old])
    end = combined(new, [follow(stock, 1.0).totals() for stock in new])
    if not start["yield"][0]:
        raise UnsuitableDataError("There is no yield before the change to compare with.")
    parts = [
        totals(b, b.f[None], _mean_numbers(a, b, years)) for a, b in zip(old, new, strict=True)
    ]
    path = {
        name: np.append(start.get(name, np.nan), values)
        for name, values in combined(new, parts).items()
    }

    def change(name: str) -> float | None:
        known = name in start and name in end and start[name][0] > 0
        return float(end[name][0] / start[name][0] - 1) if known else None

    short = np.flatnonzero(path["yield"] < start["yield"][0] * (1 - 1e-9))
    recovery = int(short[-1]) + 1 if len(short) else 1
    lasts = recovery <= years and end["yield"][0] >= start["yield"][0] * (1 - 1e-9)
    return Transition(
        old_yield=float(start["yield"][0]),
        new_yield=float(end["yield"][0]),
        first_year_change=float(path["yield"][1] / path["yield"][0] - 1),
        long_term_change=change("yield") or 0.0,
        long_term_biomass_change=change("biomass") or 0.0,
        long_term_value_change=change("value"),
        recovery_year=recovery if lasts else None,
        table=pd.DataFrame({"year": np.arange(years + 1), **path}),
        warnings=tuple(stock_warnings(new)),
    )


def _is_same_stock(old: Stock, new: Stock) -> bool:
    same_classes = np.array_equal(old._classes.duration, new._classes.duration)
    return same_classes and old.recruits == new.recruits


def _mean_numbers(old: Stock, new: Stock, years: int) -> Floats:
    """The mean numbers in each class (columns) in each year after the change (rows)."""
    classes = old._classes
    spacing = 1 / _COHORTS_A_YEAR
    if classes.linf is None:
        spacing = 1 / max(1, round(1 / classes.duration[0]))
    limits = classes.times
    if np.isinf(limits[-1]):
        slowest = min(stock.m[-1] + stock.f[:, -1].sum() for stock in (old, new))
        limits[-1] = limits[-2] + min(_EXTINCT / slowest, 1000)
    old_hazard = _hazard(old, limits)
    new_hazard = _hazard(new, limits)

    # Each cohort's time since recruitment at the change; negative for those still to come.
    age = spacing * np.arange(-round(years / spacing), np.ceil(limits[-1] / spacing))[:, None]
    head_start = np.interp(age, limits, new_hazard) - np.interp(age, limits, old_hazard)
    deaths = np.empty((years, len(classes.size)))
    for year in range(years):
        passed = np.clip(limits, age + year, age + year + 1)
        alive = np.exp(head_start - np.interp(passed, limits, new_hazard))
        deaths[year] = -np.diff(alive, axis=1).sum(axis=0)
    return old.recruits * spacing * deaths / (new.m + new.f.sum(axis=0))


def _hazard(stock: Stock, limits: Floats) -> Floats:
    """The mortality summed from recruitment to each limit."""
    by_class = (stock.m + stock.f.sum(axis=0)) * np.diff(limits)
    rough = stock._classes.approximate
    by_class[rough] = -np.log(np.maximum(follow(stock, 1.0).survival[0, rough], 1e-12))
    return np.append(0, np.cumsum(by_class))
