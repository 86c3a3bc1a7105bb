"""What each measure would do in the coming years, with its odds."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arguments.series import name_key
from assessment._core.arrays import Floats
from assessment._core.status_classes import HEALTHY, Limits, likeliest
from assessment._core.threads import in_threads
from assessment.errors import InputError
from assessment.integrated.projection.effects import LEVEL
from assessment.integrated.result import IntegratedFit
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from assessment.integrated.projection.future import Fishing, Futures

NO_CHANGE = "No change"
_AMOUNTS = ("catch_kg", "value", "spawning_kg")


@dataclass(frozen=True)
class Measure:
    """A change to the last year's fishing, kept up from the next. Its parts combine.

    Attributes:
        effort: A multiple of today's, for all gears or by gear.
        mesh: A multiple of the lengths that the gears select, for all or by gear.
        minimum_length: In cm. Smaller fish are avoided, or put back alive.
        closed_months: From 1 to 12. The effort lost is not made up in other months.
        catch_limit_kg: For a year. All gears ease off alike to keep within it.
    """

    name: str
    effort: float | Mapping[str, float] = field(default=1.0, kw_only=True)
    mesh: float | Mapping[str, float] = field(default=1.0, kw_only=True)
    minimum_length: float = field(default=0.0, kw_only=True)
    closed_months: Sequence[int] = field(default=(), kw_only=True)
    catch_limit_kg: float | None = field(default=None, kw_only=True)


@dataclass(frozen=True, kw_only=True, eq=False)
class Projection(Result):
    """The course of the stock under each measure, the first of which is no change.

    Attributes:
        table: By `measure` and `year`: the median and 95 % limits of `catch_kg`, `value` (with
            prices), `spawning_kg`, `spr` and `depletion`. The first three also have a `_change`
            against no change. Then the likeliest `status`, the chance of being `healthy`, and
            that of having stayed `above_limit`, the SPR below which a stock is overfished.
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

    Recruits follow Beverton and Holt's curve, with an uncertain steepness and random year classes.
    Every measure meets the same draws. A trip is taken to catch no better than it does today.

    Args:
        price: The price of a kg: a number, or a function of an array of lengths in cm.
    """
    outlook = Outlook(fit, price, years, Limits(healthy_spr, overfished_spr), draws, seed)
    return outlook.projection(measures)


def spr_by_effort(fit: IntegratedFit, factors: Floats) -> Floats:
    """[year, factor]: each year's SPR, had every gear fished so many times as hard."""
    point = fit._posterior.point
    is_level = point.model.kinds == LEVEL
    thetas = point.theta + np.outer(np.log(factors), is_level)
    return np.array([point.model.figures(theta)[0].spr for theta in thetas]).T


@dataclass(frozen=True, eq=False)
class Outlook:
    """The draws, on which one measure after another can be tried."""

    fit: IntegratedFit
    price: float | Callable[[Floats], Floats] | None
    years: int
    limits: Limits
    draws: int
    seed: int

    def __post_init__(self) -> None:
        check.between("years", self.years, 1, 100)
        check.between("draws", self.draws, 10, 5000)

    def projection(self, measures: Sequence[Measure]) -> Projection:
        names = [NO_CHANGE, *(each.name for each in measures)]
        if len(set(names)) < len(names):
            raise InputError(f"Give each measure its own name, other than {NO_CHANGE!r}.")
        tables = [self.table(Measure(NO_CHANGE)), *in_threads(self.table, measures)]
        return Projection(table=pd.concat(tables, ignore_index=True))

    def table(self, measure: Measure) -> pd.DataFrame:
        unchanged = self._unchanged
        course = unchanged if measure.name == NO_CHANGE else self.course(measure)
        years = self.fit.year + 1 + np.arange(self.years)
        table = pd.DataFrame({"measure": measure.name, "year": years})
        for name, values in course.items():
            for suffix, share in (("", 0.5), ("_low", 0.025), ("_high", 0.975)):
                table[name + suffix] = np.quantile(values, share, axis=0)
            if name in _AMOUNTS:
                ratios = (values + 1e-300) / (unchanged[name] + 1e-300)
                table[f"{name}_change"] = np.median(ratios, axis=0) - 1
        chances = [self.limits.chances(spr) for spr in course["spr"].T]
        lowest = np.minimum.accumulate(course["spr"], axis=1)
        return table.assign(
            status=[likeliest(each) for each in chances],
            healthy=[each[HEALTHY] for each in chances],
            above_limit=(lowest >= self.limits.overfished).mean(axis=0),
        )

    def course(self, measure: Measure) -> dict[str, Floats]:
        return self._futures.follow(self._fishing(measure), self._today)

    @cached_property
    def _futures(self) -> Futures:
        from assessment.integrated.projection.future import Futures

        rng = np.random.default_rng(self.seed)
        return Futures.of(self.fit._posterior, self.years, self.draws, rng)

    @cached_property
    def _today(self) -> Fishing:
        return self._fishing(Measure(NO_CHANGE))

    @cached_property
    def _unchanged(self) -> dict[str, Floats]:
        return self.course(Measure(NO_CHANGE))

    def _fishing(self, measure: Measure) -> Fishing:
        from assessment.integrated.projection.future import Fishing

        model = self.fit._posterior.point.model
        life = self._futures.state.life
        records = model.layout.records
        edges, lengths = records.classes.slice_edges, records.classes.slice_lengths
        meshes = _by_gear("mesh", measure.mesh, records.gears.names)
        if not meshes.all():
            raise InputError("`mesh` must be above zero.")
        kept = np.stack(
            [
                life.selection[:, curve] @ _interpolation(lengths, lengths / mesh)
                for curve, mesh in zip(records.gears.curve_of_gear, meshes, strict=True)
            ],
            axis=1,
        )
        smallest = check.non_negative("minimum_length", measure.minimum_length)
        kept *= np.clip((edges[1:] - smallest) / np.diff(edges), 0, 1)
        at_length = life.at_length.reshape(self.draws, -1, len(lengths)).swapaxes(1, 2)
        landed = kept * model.frame.weight
        prices = self.price(lengths) if callable(self.price) else self.price

        if not set(measure.closed_months) <= set(range(1, 13)):
            raise InputError("`closed_months` are numbers from 1 to 12.")
        is_open = ~np.isin(np.arange(1, 13), measure.closed_months)
        open_share = is_open.reshape(-1, self.fit.step_months).mean(axis=1)
        effort = _by_gear("effort", measure.effort, records.gears.names)
        limit = measure.catch_limit_kg
        return Fishing(
            f=self._futures.last_f * effort[:, None] * open_share,
            selected=kept @ at_length,
            kg=landed @ at_length,
            value=None if prices is None else (landed * prices) @ at_length,
            catch_limit_kg=limit if limit is None else check.non_negative("catch_limit_kg", limit),
        )


def _by_gear(what: str, factors: float | Mapping[str, float], gears: Sequence[str]) -> Floats:
    if not isinstance(factors, Mapping):
        return np.full(len(gears), check.non_negative(what, factors))
    keyed = {name_key(gear): check.non_negative(what, x) for gear, x in factors.items()}
    if keyed.keys() - set(map(name_key, gears)):
        raise InputError(f"`{what}` names a gear that is not one of {', '.join(gears)}.")
    return np.array([keyed.get(name_key(gear), 1.0) for gear in gears])


def _interpolation(known: Floats, wanted: Floats) -> Floats:
    """The matrix that takes values at `known` to values at `wanted`."""
    return np.array([np.interp(wanted, known, row) for row in np.eye(len(known))])
