"""The result of a VPA of many cohorts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment.cohort._catch_at_age import CatchAtAge
from assessment.cohort._catch_equation import caught_share
from assessment.cohort._plots import draw_f
from assessment.cohort._reconstruction import RECENT_YEARS, Assumptions, History, mean_f
from assessment.errors import InputError
from assessment.result import Result, to_plain
from assessment.wording import first_few, plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MATRICES = {"numbers": "Numbers at the start of the year", "f": "F, per year"}
_LARGE_PLUS_GROUP = 0.2
_IMPLAUSIBLE_F = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeVpa(Result):
    """The stock's history. The table has a row for each year; biomass is at the year's start.

    Attributes:
        mean_f: The last year's plain mean of F over the ages in `f_ages`.
        mean_recruits: The geometric mean at the first age, without the last two years if there
            are five or more, as those rest on one or two catches.
        biomass: The last year's, or None without weights.
        numbers: The fish alive at the start of each year (columns) at each age (rows).
        f: Fishing mortality per year, in the same layout.
    """

    title: ClassVar[str] = "Age VPA"

    method: str
    plus_group: bool
    f_ages: str
    mean_f: float
    mean_recruits: float
    biomass: float | None
    spawning_biomass: float | None
    numbers: pd.DataFrame = field(repr=False)
    f: pd.DataFrame = field(repr=False)
    _data: CatchAtAge = field(repr=False)
    _averaged: Mask = field(repr=False)
    _assumed: Assumptions | None = field(default=None, repr=False)
    _refit: Callable[[CatchAtAge], AgeVpa] | None = field(default=None, repr=False)

    @property
    def fitted_catch(self) -> pd.DataFrame:
        """The catches that the catch equation gives from `numbers` and `f`."""
        return self.numbers * caught_share(self.f.to_numpy(), self._data.m)

    def stock_and_recruits(self) -> tuple[Floats, Floats]:
        """Each year's spawning biomass, and the recruits born in it, for `stock_recruitment`."""
        if "spawning_biomass" not in self.table:
            raise InputError("Give the VPA `weight` and `maturity`, to find the spawning biomass.")
        lag = round(self._data.ages[0])
        recruits = self.table["recruits"].to_numpy()[lag:]
        return self.table["spawning_biomass"].to_numpy()[: len(recruits)], recruits

    def to_dict(self) -> dict[str, Any]:
        matrices = {name: getattr(self, name).reset_index() for name in _MATRICES}
        return super().to_dict() | to_plain(matrices)

    def __str__(self) -> str:
        title, rest = super().__str__().split("\n\n", 1)
        numbers = self.numbers.to_string(float_format="{:,.1f}".format)
        f = self.f.to_string(float_format="{:.3f}".format)
        blocks = [f"{_MATRICES['numbers']}\n{numbers}", f"{_MATRICES['f']}\n{f}"]
        return "\n\n".join([title, *blocks, rest])

    def _draw(self, axes: Axes) -> None:
        table, name = self.table, self._size_column
        axes.bar(
            table["year"], table[name], color="0.75", label=name.replace("_", " ").capitalize()
        )
        axes.set(
            xlabel="Year", ylabel="At the start of the year", ylim=(0, 1.2 * table[name].max())
        )
        axes.locator_params(axis="x", integer=True)
        draw_f(axes, table["year"], table["mean_f"])

    @property
    def _size_column(self) -> str:
        """The best measure of the stock's size that the inputs allow."""
        return next(n for n in ("spawning_biomass", "biomass", "numbers") if n in self.table)

    def _recent(self, name: str) -> Floats | None:
        values = getattr(self._data, name)
        return None if values is None else values[:, -RECENT_YEARS:].mean(axis=1)

    def _recent_f(self) -> Floats:
        f, numbers = (each.to_numpy()[:, -RECENT_YEARS:] for each in (self.f, self.numbers))
        return mean_f(f, numbers, axis=1)


def require_back_vpa(vpa: AgeVpa) -> tuple[Assumptions, Callable[[CatchAtAge], AgeVpa]]:
    """What the VPA assumed, and the function that repeats it on other data."""
    if not isinstance(vpa, AgeVpa) or vpa._assumed is None or vpa._refit is None:
        raise InputError("This needs the result of `age_vpa` or `tuned_vpa`.")
    return vpa._assumed, vpa._refit


def averaged_ages(
    data: CatchAtAge, f_ages: tuple[float, float] | None, name: str = "f_ages"
) -> Mask:
    """The ages in mean F: by default from the age most caught to the last but one true age."""
    if f_ages is None:
        first = min(int(data.catch.sum(axis=1).argmax()), data.true_ages - 2)
        f_ages = data.ages[first], data.ages[data.true_ages - 2]
    if len(f_ages) != 2 or f_ages[0] > f_ages[1] or not np.isin(f_ages, data.ages).all():
        raise InputError(
            f"`{name}` must be a first and a last age from {data.ages[0]:g} to {data.ages[-1]:g}."
        )
    return (data.ages >= f_ages[0]) & (data.ages <= f_ages[1])


def by_year(data: CatchAtAge, history: History, averaged: Mask) -> dict[str, Any]:
    numbers = history.numbers
    columns = {
        "year": data.years,
        "catch": data.catch.sum(axis=0),
        "recruits": numbers[0],
        "numbers": numbers.sum(axis=0),
        "mean_f": mean_f(history.f[averaged], numbers[averaged], axis=0),
    }
    if data.weight is not None:
        columns["yield"] = (data.catch * data.weight).sum(axis=0)
        columns["biomass"] = (numbers * data.weight).sum(axis=0)
        if data.maturity is not None:
            columns["spawning_biomass"] = (numbers * data.weight * data.maturity).sum(axis=0)
    return columns


def result_fields(data: CatchAtAge, history: History, averaged: Mask) -> dict[str, Any]:
    table = pd.DataFrame(by_year(data, history, averaged))
    recruits = history.numbers[0, : -2 if len(data.years) >= 5 else None]
    recruits = recruits[recruits > 0]
    ages = np.array(data.labels)[averaged]
    last = table.iloc[-1].to_dict()
    return {
        "plus_group": data.plus_group,
        "f_ages": f"{ages[0]} to {ages[-1]}",
        "mean_f": last["mean_f"],
        "mean_recruits": float(np.exp(np.log(recruits).mean())) if len(recruits) else 0.0,
        "biomass": last.get("biomass"),
        "spawning_biomass": last.get("spawning_biomass"),
        "numbers": data.frame(history.numbers),
        "f": data.frame(history.f),
        "table": table,
        "_data": data,
        "_averaged": averaged,
    }


def history_warnings(data: CatchAtAge, history: History, method: str) -> list[str]:
    def cells(mask: Mask) -> str:
        found = [f"age {data.labels[a]} in {data.years[y]}" for a, y in np.argwhere(mask)]
        return first_few(found, 3)

    warnings = []
    if (empty := history.numbers == 0).any():
        warnings.append(
            f"With no catch to work back from, {cells(empty)} count as empty, though fish may "
            "have been there. If that is common, start the plus group at a younger age."
        )
    if history.restarted.any():
        warnings.append(
            f"A cohort was never caught after {cells(history.restarted)}, so it is worked back "
            "from there with an assumed F."
        )
    if (extreme := history.f > _IMPLAUSIBLE_F).any():
        warnings.append(
            f"F is above {_IMPLAUSIBLE_F} at {cells(extreme)}. Check those catches and the ageing."
        )
    if data.plus_group and (share := data.catch[-1].sum() / data.catch.sum()) > _LARGE_PLUS_GROUP:
        warnings.append(
            f"The plus group holds {plain_percent(share)} of the catch, and its F is assumed. "
            "Split it into more ages if you can."
        )
    return warnings + pope_warnings(method, history.f, data.m)


def pope_warnings(method: str, f: Floats, m: Floats) -> list[str]:
    if method != "pope" or (f.max() <= 1.2 and m.max() <= 0.3):
        return []
    return [
        f"Pope's approximation holds for F up to 1.2 and M up to 0.3 a step; here they reach "
        f"{f.max():.2f} and {m.max():.2f}. Use the exact method."
    ]
