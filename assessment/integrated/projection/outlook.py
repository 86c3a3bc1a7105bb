"""What each measure would do in the coming years, with its odds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.status_classes import Limits
from assessment._core.threads import in_threads
from assessment.errors import InputError
from assessment.integrated.dynamics import cohorts
from assessment.integrated.projection.futures import Futures, Price
from assessment.integrated.projection.measures import NO_CHANGE, Measure
from assessment.integrated.result import IntegratedFit
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_AMOUNTS = ("catch_kg", "value", "spawning_kg")
_FIGURES = ("catch_kg", "spawning_kg", "spr", "depletion", "value")
_QUANTILES = {"": 0.5, "_low": 0.025, "_high": 0.975}


@dataclass(frozen=True, kw_only=True, eq=False)
class Projection(Result):
    """The course of the stock under each measure, the first of which is no change.

    Attributes:
        table: By `measure` and `year`: the median and 95 % limits of `catch_kg`, `value` (with
            prices), `spawning_kg`, `spr` and `depletion`. The first three also have a `_change`
            against no change. Then the `status` and `fishing` of the medians, the chance of being
            `healthy`, and that of being `above_limit`, below which a stock is overfished. Both
            chances are those of the depletion in that year.
    """

    title: ClassVar[str] = "Projections"

    def _draw(self, axes: Axes) -> None:
        for name, rows in self.table.groupby("measure", sort=False):
            if name == NO_CHANGE:
                axes.fill_between(rows.year, rows.depletion_low, rows.depletion_high, alpha=0.15)
            axes.plot(rows.year, rows.depletion, label=name)
        axes.set(xlabel="Year", ylabel="Spawners, over the unfished stock's", ylim=(0, 1))
        axes.locator_params(axis="x", integer=True)
        axes.legend(ncols=2)


def project(
    fit: IntegratedFit,
    measures: Sequence[Measure] = (),
    *,
    price: float | Callable[[Floats], Floats] | None = None,
    years: int = 5,
    healthy_spr: float = 0.4,
    overfished_spr: float = 0.2,
    draws: int = 200,
    seed: int = 1,
) -> Projection:
    """Follow draws of the fit into the future, under no change and under each measure.

    Recruits follow the fitted Beverton-Holt curve, with random year classes. Every measure meets
    the same draws. A trip is taken to catch no better than it does today.

    Args:
        price: The price of a kg: a number, or a function of an array of lengths in cm.
    """
    outlook = Outlook(fit, price, years, Limits(healthy_spr, overfished_spr), draws, seed)
    return outlook.projection(measures)


def spr_by_effort(fit: IntegratedFit, factors: Floats) -> Floats:
    """[year, factor]: each year's SPR in the main fit, had every gear fished so much harder."""
    point = fit._posterior.main.point
    timeline = point.model.dimensions.timeline
    state = point.model.likelihood.outputs(point.theta).state
    life = state.life
    yearly_z = (timeline.year_means()[: timeline.years] @ state.f_step) @ life.selected
    z_step = life.m_step + yearly_z[:, None] * np.append(0, factors)[:, None]
    spawning = cohorts.mean_per_recruit(z_step) @ life.spawning_weight
    return np.asarray(spawning[:, 1:] / spawning[:, :1])


def last_catch_kg(fit: IntegratedFit) -> pd.Series:
    """The last year's fitted catch by gear. Without `has_tonnes`, only their ratios hold."""
    gears = fit._posterior.main.point.model.dimensions.records.gears.names
    return pd.Series(fit._posterior.interval("gear_catch_kg")[0, -1], gears).round(6)


def has_tonnes(fit: IntegratedFit) -> bool:
    return fit.spawning_t is not None


def tells_months_apart(fit: IntegratedFit) -> bool:
    records = fit._posterior.main.point.model.dimensions.records
    return fit.step_months <= 2 and records.has_monthly_landings


@dataclass(frozen=True, eq=False)
class Outlook:
    """The draws, on which one measure after another can be tried."""

    fit: IntegratedFit
    price: Price | None
    years: int
    limits: Limits
    draws: int
    seed: int

    def __post_init__(self) -> None:
        check.between("years", self.years, 1, 100)
        check.between("draws", self.draws, 10, 5000)

    @cached_property
    def futures(self) -> Futures:
        from assessment.integrated.projection.draws import futures_of

        rng = np.random.default_rng(self.seed)
        return futures_of(self.fit._posterior, self.years, self.draws, rng)

    def projection(self, measures: Sequence[Measure]) -> Projection:
        names = [NO_CHANGE, *(each.name for each in measures)]
        if len(set(names)) < len(names):
            raise InputError(f"Give each measure its own name, other than {NO_CHANGE!r}.")
        if not has_tonnes(self.fit) and any(x.catch_limit_kg is not None for x in measures):
            raise InputError("A catch limit in kg needs `weight_a`, since fish were counted.")
        futures = self.futures
        courses = in_threads(
            lambda x: futures.follow(x, self.price), [Measure(NO_CHANGE), *measures]
        )
        tables = [self._table(*each, courses[0]) for each in zip(names, courses, strict=True)]
        return Projection(table=pd.concat(tables, ignore_index=True))

    def _table(
        self, name: str, course: dict[str, Floats], unchanged: dict[str, Floats]
    ) -> pd.DataFrame:
        columns = {"measure": name, "year": self.fit.year + 1 + np.arange(self.years)}
        for figure in (each for each in _FIGURES if each in course):
            quantiles = np.quantile(course[figure], [*_QUANTILES.values()], axis=0)
            if figure in _AMOUNTS and not has_tonnes(self.fit):
                quantiles[:] = np.nan
            columns |= {figure + x: each for x, each in zip(_QUANTILES, quantiles, strict=True)}
            if figure in _AMOUNTS:
                columns[f"{figure}_change"] = np.median(change(course, unchanged, figure), axis=0)
        return pd.DataFrame(columns).assign(
            status=lambda table: table["depletion"].map(self.limits.classify),
            fishing=lambda table: table["spr"].map(self.limits.classify_fishing),
            healthy=(course["depletion"] >= self.limits.healthy).mean(axis=0),
            above_limit=(course["depletion"] >= self.limits.overfished).mean(axis=0),
        )


def change(course: dict[str, Floats], unchanged: dict[str, Floats], figure: str) -> Floats:
    """Each draw's figure as a fraction above or below what no change gives."""
    return (course[figure] + 1e-300) / (unchanged[figure] + 1e-300) - 1
