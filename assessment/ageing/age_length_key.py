"""The ages of many measured fish, from the few that were aged."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.stats.regression import t_critical
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_FEWEST_AGES_TO_CHECK = 4
# Beyond this share of fish in classes with no aged fish, the ages would be a guess.
_MOST_BORROWED = 0.2


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeComposition(Result):
    """The table has `age` and `catch`, and `year` if there are years, as the age VPAs read them.

    Attributes:
        key: For each length class, the share of each age.
    """

    title: ClassVar[str] = "Ages from an age-length key"

    fish_measured: float
    fish_aged: float
    mean_age: float
    key: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        by_year = self.table.groupby("year") if "year" in self.table else [("", self.table)]
        for year, rows in by_year:
            reach = t_critical(np.inf) * rows["proportion_se"]
            axes.errorbar(rows["age"], rows["proportion"], reach, fmt="o-", label=str(year))
        axes.set(xlabel="Age (years)", ylabel="Share of the fish", ylim=(0, None))
        if "year" in self.table:
            axes.legend(fontsize="small", ncols=2)


@takes_frame
def age_length_key(
    length: ArrayLike,
    age: ArrayLike,
    count: ArrayLike | None = None,
    years: ArrayLike | None = None,
    *,
    width: float = 1.0,
    total_catch: ArrayLike | None = None,
) -> AgeComposition:
    """The share of each age is Σ (a length class's share of all fish × the age's share in it).

    It assumes that the measured fish are a random sample of the catch, and the aged ones a random
    sample of each class. A key holds only for its own year, so each year gets its own. A class with
    no aged fish borrows from the nearest. The errors take fish as drawn one by one.

    Args:
        length: The length in cm of every measured fish, aged or not.
        age: Its age in whole years, or nothing if it was not aged.
        count: The fish that a row stands for.
        years: The year in which each was caught.
        width: The width of the key's classes in cm.
        total_catch: The numbers caught in all, or in each year, to which the ages are raised.

    Reference: Fridriksson 1934; the variance is that of Quinn and Deriso 1999.
    """
    fish = _fish(length, age, count, years, check.positive("width", width))
    ages = np.arange(fish["age"].min(), fish["age"].max() + 1)
    by_year = dict(list(fish.groupby("year")))
    totals = [rows["count"].sum() for rows in by_year.values()]
    if total_catch is not None:
        totals = list(check.positive_numbers("total_catch", total_catch))
        check.same_size(total_catch=totals, years=by_year)
    tables = []
    keys = []
    warnings = []
    for (year, rows), total in zip(by_year.items(), totals, strict=True):
        when = "" if years is None else f" in {year}"
        table, key, borrowed = _composition(rows, ages, when)
        table.insert(1, "catch", total * table["proportion"])
        tables.append(table)
        keys.append(key.rename(columns=lambda each: f"age_{each:g}").reset_index())
        if borrowed:
            warnings.append(
                f"{plain_percent(borrowed, decimals=1)} of the fish{when} are in classes with no "
                "aged fish, and take the ages of the nearest class."
            )

    def stacked(parts: list[pd.DataFrame]) -> pd.DataFrame:
        whole = pd.concat(parts, keys=list(by_year), names=["year"]).reset_index("year")
        return whole.drop(columns=["year"] * (years is None)).reset_index(drop=True)

    table = stacked(tables)
    return AgeComposition(
        fish_measured=fish["count"].sum(),
        fish_aged=fish.dropna()["count"].sum(),
        mean_age=np.average(table["age"], weights=table["catch"]),
        key=stacked(keys),
        table=table,
        warnings=tuple(warnings),
    )


def _fish(
    length: ArrayLike,
    age: ArrayLike,
    count: ArrayLike | None,
    years: ArrayLike | None,
    width: float,
) -> pd.DataFrame:
    lengths = check.positive_numbers("length", length)
    ages = pd.Series(np.ravel(np.asarray(age)))
    ones = np.ones(len(lengths))
    counts = ones if count is None else check.non_negative_numbers("count", count)
    caught = ones if years is None else check.numbers("years", years)
    check.same_size(length=lengths, age=ages, count=counts, years=caught)
    if (check.non_negative_numbers("age", ages.fillna(0)) % 1).any() or ages.max() > 200:
        raise InputError("Each `age` must be a fish's age in whole years.")
    fish = pd.DataFrame({"year": caught.astype(int), "length": lengths, "count": counts})
    fish["age"] = ages.astype(float)
    fish["lower"] = (np.floor(lengths / width + 1e-9) * width).round(9)
    if fish[counts > 0]["age"].isna().all():
        raise UnsuitableDataError("No fish has an age.")
    _refuse_codes_for_unaged(fish[counts > 0].dropna())
    return fish[counts > 0]


def _refuse_codes_for_unaged(aged: pd.DataFrame) -> None:
    """Such a code is the lowest or highest "age", and has the lengths of all the others."""
    ages = np.unique(aged["age"])
    if len(ages) < _FEWEST_AGES_TO_CHECK:
        return
    by_age = aged.groupby("age")["length"]
    middle = by_age.median().loc[ages[1] : ages[-2]]
    youngest = by_age.get_group(ages[0])
    is_zero_a_code = ages[0] == 0 and len(youngest) >= 20 and youngest.median() > middle.iloc[1]
    if is_zero_a_code or ages[-1] > 3 * ages[-2]:
        code = 0 if is_zero_a_code else ages[-1]
        raise InputError(
            f"Age {code:g} does not fit the lengths of the other ages. If it stands for a fish "
            "that was not aged, leave those cells empty."
        )


def _composition(
    fish: pd.DataFrame, ages: Floats, when: str
) -> tuple[pd.DataFrame, pd.DataFrame, float]:
    """The table by age, the key, and the share of fish that had to borrow."""
    measured = fish.groupby("lower")["count"].sum()
    aged = fish.dropna().groupby(["lower", "age"])["count"].sum().unstack(fill_value=0)
    borrowed = measured.drop(aged.index).sum() / measured.sum()
    if borrowed > _MOST_BORROWED:
        raise UnsuitableDataError(
            f"{plain_percent(borrowed)} of the fish{when} are in length classes with no aged fish. "
            "Age some of those, or give a larger `width`."
        )
    aged = aged.reindex(columns=ages, fill_value=0).reindex(measured.index, method="nearest")
    sampled = aged.sum(axis=1)
    share = measured / measured.sum()
    key = aged.div(sampled, axis=0)
    proportion = share @ key
    # One aged fish shows no spread within its class.
    within = (share**2 / (sampled - 1).clip(lower=1)) @ (key * (1 - key))
    between = share @ (key - proportion) ** 2 / measured.sum()
    mean_length = (fish["length"] * fish["count"]).groupby(fish["lower"]).sum() / measured
    table = {
        "proportion": proportion,
        "proportion_se": np.sqrt(within + between),
        "mean_length": (share * mean_length) @ key / proportion.where(proportion > 0),
    }
    return pd.DataFrame(table).set_axis(ages.astype(int)).reset_index(names="age"), key, borrowed
