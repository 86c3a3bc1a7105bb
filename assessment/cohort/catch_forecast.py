"""The catches of the next years under a chosen F."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.broadcast import for_each
from assessment._core.arrays import Floats
from assessment.cohort._age_result import AgeVpa, by_year
from assessment.cohort._catch_equation import caught_share
from assessment.cohort._reconstruction import History
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class CatchForecast(Result):
    """The table has a row for each year ahead.

    Its `assumed_share` is the part of the catch that comes from recruits not yet seen.

    Attributes:
        next_catch: The first year's catch in numbers.
        next_yield: The same in weight, or None if the VPA had no weights.
        by_age: The `numbers`, `f` and `catch` at each age in each year.
    """

    title: ClassVar[str] = "Catch forecast"

    next_catch: float
    next_yield: float | None
    by_age: pd.DataFrame = field(repr=False)
    _past: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        name = "yield" if "yield" in self.table else "catch"
        table = self.table
        axes.bar(self._past["year"], self._past[name], color="0.75", label="Landed")
        assumed = table[name] * table["assumed_share"]
        known = table[name] - assumed
        axes.bar(table["year"], known, color="C0", label="Forecast")
        axes.bar(table["year"], assumed, bottom=known, color="C9", label="From assumed recruits")
        axes.set(xlabel="Year", ylabel="Yield" if name == "yield" else "Catch in numbers")
        axes.locator_params(axis="x", integer=True)
        axes.margins(y=0.2)
        axes.legend(loc="upper center", ncols=3, frameon=False, fontsize="small")


def catch_forecast(
    vpa: AgeVpa,
    *,
    f: float | ArrayLike | None = None,
    years: int | None = None,
    recruits: float | ArrayLike | None = None,
) -> CatchForecast:
    """Carry a VPA's survivors forward and apply the catch equation.

    The pattern of F by age, M, weights and maturity are the means of the last three years. The
    forecast inherits the VPA's least certain numbers, those of its last year.

    Args:
        vpa: The result of an age VPA of many cohorts.
        f: Mean F per year over the VPA's `f_ages`: one value, or one for each year ahead. By
            default that of the last three years.
        years: The number of years ahead. By default three, or one for each value of `f`.
        recruits: The numbers at the first age: one value, or one for each year ahead. By default
            the VPA's geometric mean.

    Reference: Cadima, in FAO 1978, lecture 7.
    """
    if not isinstance(vpa, AgeVpa):
        raise InputError(f"A forecast needs a VPA of many cohorts, not {type(vpa).__name__}.")
    if years is None:
        years = int(np.size(f)) if f is not None and np.size(f) > 1 else 3
    years = int(check.between("years", years, 1, 200))
    data = vpa._data
    pattern = vpa._recent_f()
    if not (present := pattern[vpa._averaged].mean()):
        raise UnsuitableDataError("The last three years have no F at the `f_ages` to scale.")
    level = for_each("f", present if f is None else f, years, "years", zero=True)
    rates = np.outer(pattern, level / present)

    def ahead(name: str) -> Floats | None:
        recent = vpa._recent(name)
        return None if recent is None else np.tile(recent[:, None], years)

    m = ahead("m")
    assert m is not None
    survivors = vpa.numbers.to_numpy()[:, -1] * np.exp(-vpa.f.to_numpy()[:, -1] - data.m[:, -1])
    entering = vpa.mean_recruits if recruits is None else recruits
    entering = for_each("recruits", entering, years, "years", zero=True)
    numbers = _project(survivors, entering, rates + m, data.plus_group)
    unseen = _project(0 * survivors, entering, rates + m, data.plus_group)
    future = replace(
        data,
        years=data.years[-1] + 1 + np.arange(years),
        catch=numbers * caught_share(rates, m),
        m=m,
        weight=ahead("weight"),
        maturity=ahead("maturity"),
    )
    table = pd.DataFrame(by_year(future, History(numbers, rates, numbers < 0), vpa._averaged))
    per_fish = caught_share(rates, m) * (1 if future.weight is None else future.weight)
    landed = (numbers * per_fish).sum(axis=0)
    table["assumed_share"] = (unseen * per_fish).sum(axis=0) / np.where(landed > 0, landed, 1)
    warnings = list(vpa.warnings)
    if (guessed := table["year"][table["assumed_share"] > 0.5]).size:
        warnings.append(
            f"From {guessed.iloc[0]} most of the catch comes from recruits that are assumed, "
            "not seen. Try other values of `recruits`."
        )
    cells = {"numbers": numbers, "f": rates, "catch": future.catch}
    by_age = pd.DataFrame({name: future.frame(each).unstack() for name, each in cells.items()})
    return CatchForecast(
        next_catch=float(table["catch"].iloc[0]),
        next_yield=float(table["yield"].iloc[0]) if "yield" in table else None,
        by_age=by_age.rename_axis(["year", "age"]).reset_index(),
        _past=vpa.table,
        table=table,
        warnings=tuple(warnings),
    )


def _project(survivors: Floats, recruits: Floats, z: Floats, plus_group: bool) -> Floats:
    numbers = np.empty_like(z)
    for year, entering in enumerate(recruits):
        numbers[:, year] = np.append(entering, survivors[:-1])
        numbers[-1, year] += survivors[-1] * plus_group
        survivors = numbers[:, year] * np.exp(-z[:, year])
    return numbers
