"""What drives fishing mortality: the trips where they are counted, and else the catch.

F is found in one of four ways:

- With trips for 70 % of a gear's landings over a run of years, it follows the trips.
- With no trips, and monthly landings or an M above 0.5, it is a random walk. That keeps sampling
  errors and good year classes from being read as fishing.
- For other catches without trips, it is solved from the catch. A catch with no standard error is
  then taken as exact.
- For yearly catches before the last 15/M years (at least 12), it is a smooth curve.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.fitting.priors import Prior
from assessment.integrated.arrays import TINY, Array, Theta, padded, padded_size
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.data.life_priors import centre_of
from assessment.integrated.data.timeline import year_blocks
from assessment.integrated.dynamics.seasons import harmonics

CATCHABILITY_BY_YEAR = "catchability by year"
CATCHABILITY_BY_SEASON = "catchability by season"
FREE_F_BY_YEAR = "free F by year"
CREEP = "creep"
EARLY_F = "early F"
SMOOTHED_F = "smoothed F"
# The SDs of logs in this module are judgement.
_F_LEVEL_SD = 1.5
_EARLY_F_SD = 0.4
_GEAR_SD = 0.7
_SMOOTHED_F_WALK_SD = 0.25
# The yearly rise in the log of catchability, by judgement.
_CREEP = 0.01
_CREEP_SD = 0.015
# Errors in the catch are estimated for each of the last years, and for blocks of earlier ones.
_YEARS_OF_SINGLE_CATCH_ERRORS = 10
_YEARS_IN_A_BLOCK = 5
_LEAST_CATCH_CV = 0.02
# A smoothed F starts from the catch's running mean over this many years. If it followed the catch
# more closely, a lightly fished stock would fit every change in the catch, and be preferred.
_YEARS_OF_A_TREND = 25
_YEARS_BETWEEN_KNOTS = 10
_EFFECTS_PADDED_TO = 64


class _Variation(NamedTuple):
    """How F over effort varies: the names of two groups, and SDs for the data to scale."""

    by_year: str
    by_season: str
    year_sd: float
    walk_sd: float
    season_sds: tuple[float, ...]


_WITH_TRIPS = _Variation(
    by_year=CATCHABILITY_BY_YEAR,
    by_season=CATCHABILITY_BY_SEASON,
    year_sd=0.1,
    walk_sd=0.04,
    season_sds=(0.05, 0.03),
)
_WITHOUT_TRIPS = _Variation(
    by_year=FREE_F_BY_YEAR,
    by_season="free F by season",
    year_sd=0.05,
    walk_sd=0.25,
    season_sds=(0.4, 0.25, 0.15),
)


class Drivers(NamedTuple):
    """What sets F. Row 0 of the axis 1 + t is the time before the data."""

    driver: Array  # [1 + t, g]: effort, or the catch where F is solved.
    design: Array  # [1 + t, g, effect], for the log of what multiplies the driver.
    is_solved: Array | None  # [t, g]; None if F is never solved, which compiles to less work.
    is_counted: Array  # [g]: whether the catch is in fish, not in kg.
    reference_weights: Array  # [t, g]: averages over the steps with effort.
    reference_f: Array  # [g]: stands in for that mean F in gears that have none.


@dataclass(frozen=True, eq=False)
class _Effects:
    """Columns of the design, with their prior. Only those `in_group` have an estimated variance."""

    name: str
    design: Floats  # [1 + t, g, effect]
    centre: float = 0.0
    sd: float = 1.0
    in_group: bool = field(default=False, kw_only=True)


@dataclass(frozen=True, eq=False)
class Design:
    drivers: Drivers
    prior: Prior
    names: tuple[str, ...]

    @classmethod
    def of(cls, dimensions: Dimensions) -> Design:
        steps = dimensions.timeline.padded_steps
        has_effort = dimensions.has_effort
        is_solved = dimensions.is_solved
        own_effort = np.column_stack([gear.effort for gear in dimensions.gears])
        effort = np.where(has_effort, own_effort, _smoothed_effort(dimensions))
        driver = np.where(is_solved, dimensions.catch, effort)
        parts = (_catchability, _free_f, _smoothed_f, _catch_errors, _early_f)
        blocks = [block for part in parts for block in part(dimensions)]
        columns = [each for each in blocks for _ in range(each.design.shape[2])]
        width = padded_size(len(columns), _EFFECTS_PADDED_TO)
        no_columns = _columns(dimensions, 0)
        design = np.concatenate([no_columns, *(each.design for each in blocks)], axis=2)
        drivers = Drivers(
            driver=padded(np.vstack([_early_driver(dimensions, effort), driver]), 1 + steps),
            design=padded(design, 1 + steps, driver.shape[1], width),
            is_solved=padded(1.0 * is_solved, steps) if is_solved.any() else None,
            is_counted=np.array([float(gear.is_counted) for gear in dimensions.gears]),
            reference_weights=padded(has_effort / np.maximum(has_effort.sum(axis=0), 1), steps),
            reference_f=_usual_f(dimensions, dimensions.yearly_kg.sum(axis=0)) * ~has_effort.any(0),
        )
        prior = Prior(
            centre=padded([float(each.centre) for each in columns], width),
            sd=padded([float(each.sd) for each in columns], width),
            groups=tuple(each.name if each.in_group else "" for each in columns),
            origin="Judgement. The marginal likelihood then scales the SD of each group",
        )
        return cls(drivers, prior, tuple(each.name for each in columns))


def driven(theta: Theta, drivers: Drivers) -> Array:
    """[1 + t, g]: F = effort · exp(effects). Where F is solved, the true catch instead."""
    return drivers.driver * jnp.exp(drivers.design @ theta["fishing_effects"])


def _columns(dimensions: Dimensions, count: int) -> Floats:
    return np.zeros((1 + dimensions.timeline.steps, len(dimensions.gears), count))


def _usual_f(dimensions: Dimensions, kg: Floats) -> Floats:
    """[g]: an F near M, shared out as the landings are."""
    m = centre_of(dimensions.records.priors)[2]
    return np.asarray(m * kg / (kg.sum() or 1))


def _catchability(dimensions: Dimensions) -> Iterator[_Effects]:
    """What multiplies the trips: a level, a drift through the years, a season, and creep."""
    creep = _columns(dimensions, 1)
    for gear, record in enumerate(dimensions.gears):
        if record.has_trips.any():
            yield from _effort_effects(dimensions, gear, record.has_trips, _WITH_TRIPS)
            times = dimensions.timeline.times[np.flatnonzero(record.has_trips)]
            creep += _of_gear(dimensions, gear, record.has_trips, np.c_[times - times.mean()])
    if dimensions.has_trips.any():
        yield _Effects(CREEP, creep, _CREEP, _CREEP_SD)


def _free_f(dimensions: Dimensions) -> Iterator[_Effects]:
    for gear, is_free in enumerate(dimensions.is_free.T):
        if is_free.any():
            yield from _effort_effects(dimensions, gear, is_free, _WITHOUT_TRIPS)


def _effort_effects(
    dimensions: Dimensions, gear: int, steps: NDArray[np.bool_], variation: _Variation
) -> Iterator[_Effects]:
    times = dimensions.timeline.times[np.flatnonzero(steps)]
    of_gear = partial(_of_gear, dimensions, gear, steps)
    years, year = np.unique(times.astype(int), return_inverse=True)
    level = np.log(_usual_f(dimensions, dimensions.yearly_kg[years].sum(axis=0))[gear] + 1e-6)
    yield _Effects("level", of_gear(np.ones((len(times), 1))), level, _F_LEVEL_SD)
    yield _Effects(variation.by_year, of_gear(_drift(years, variation)[year]), in_group=True)
    if dimensions.records.has_monthly_landings:
        waves = harmonics(times, variation.season_sds, dimensions.timeline)
        yield _Effects(variation.by_season, of_gear(waves[:, waves.any(axis=0)]), in_group=True)


def _of_gear(dimensions: Dimensions, gear: int, steps: NDArray[np.bool_], rows: Floats) -> Floats:
    design = _columns(dimensions, rows.shape[1])[1:]
    design[steps, gear] = rows
    return _with_early_row(dimensions, design)


def _drift(years: NDArray[np.int64], variation: _Variation) -> Floats:
    """A random walk with noise on top, about its own mean."""
    identity = np.eye(len(years))
    covariance = variation.walk_sd**2 * np.minimum.outer(years, years)
    covariance += variation.year_sd**2 * identity
    centring = identity - 1 / len(years)
    variances, axes = np.linalg.eigh(centring @ covariance @ centring)
    return np.asarray(axes[:, 1:] * np.sqrt(variances[1:]))


def _smoothed_effort(dimensions: Dimensions) -> Floats:
    """[t, g]: a first guess at F, which follows the trend of the catch and is M at its peak."""
    yearly = dimensions.yearly_kg.sum(axis=1)
    running = (
        pd.Series(yearly).rolling(_YEARS_OF_A_TREND, center=True, min_periods=1).mean().to_numpy()
    )
    factor = running / running.max() / (yearly + TINY) * centre_of(dimensions.records.priors)[2]
    per_year = dimensions.catch * dimensions.kg_per_unit / dimensions.timeline.step
    return np.asarray(per_year * np.repeat(factor, dimensions.timeline.per_year)[:, None])


def _smoothed_f(dimensions: Dimensions) -> Iterator[_Effects]:
    """What corrects that guess: a level, a random walk between knots, and a level for each gear."""
    is_smoothed = dimensions.is_smoothed
    if not is_smoothed.any():
        return
    times = dimensions.timeline.times[: dimensions.timeline.steps]
    knots = np.arange(0, times[is_smoothed.any(axis=1)].max(), _YEARS_BETWEEN_KNOTS)
    ramps = np.clip((times[:, None] - knots) / _YEARS_BETWEEN_KNOTS, 0, 1)
    gears = np.eye(len(dimensions.gears))[:, is_smoothed.any(axis=0)]
    for name, columns, sd in (
        (SMOOTHED_F, np.ones((1, 1, 1)), _F_LEVEL_SD),
        ("smoothed F by year", ramps[:, None], _SMOOTHED_F_WALK_SD * np.sqrt(_YEARS_BETWEEN_KNOTS)),
        ("smoothed F by gear", gears[None], _GEAR_SD),
    ):
        yield _Effects(name, _with_early_row(dimensions, is_smoothed[:, :, None] * columns), sd=sd)


def _with_early_row(dimensions: Dimensions, design: Floats) -> Floats:
    """Before the data, all was as in the first year."""
    return np.concatenate([design[: dimensions.timeline.per_year].mean(axis=0)[None], design])


def _catch_errors(dimensions: Dimensions) -> Iterator[_Effects]:
    """The error of a period's total catch, so that standard errors reach the intervals."""
    timeline = dimensions.timeline
    is_solved = dimensions.is_solved
    variance = np.column_stack([gear.catch_variance for gear in dimensions.gears])
    single_from = timeline.years - _YEARS_OF_SINGLE_CATCH_ERRORS
    blocks = year_blocks(np.arange(timeline.years), single_from, _YEARS_IN_A_BLOCK)
    blocks = np.repeat(blocks, timeline.per_year, axis=0)
    kg = (dimensions.catch * is_solved) @ dimensions.kg_per_unit @ blocks
    cv = np.sqrt((variance * is_solved) @ dimensions.kg_per_unit**2 @ blocks) / (kg + TINY)
    matters = cv >= _LEAST_CATCH_CV
    design = _columns(dimensions, int(matters.sum()))
    design[1:] = is_solved[:, :, None] * (blocks * np.sqrt(np.log1p(cv**2)))[:, None, matters]
    yield _Effects("catch errors", design)


def _early_driver(dimensions: Dimensions, effort: Floats) -> Floats:
    """[g]: the first year's effort. A gear whose F is solved has a share of an F near M."""
    if dimensions.starts_unfished:
        return np.zeros(effort.shape[1])
    early_kg = dimensions.early_catch * dimensions.kg_per_unit
    usual = _usual_f(dimensions, early_kg if early_kg.any() else dimensions.yearly_kg.sum(axis=0))
    first_effort = effort[: dimensions.timeline.per_year].mean(axis=0)
    return np.where(dimensions.is_solved[0], usual / 2, first_effort)


def _early_f(dimensions: Dimensions) -> Iterator[_Effects]:
    """F before the data. The observations in `start` hold what is known of it."""
    if dimensions.starts_unfished:
        return

    def of_gears(gears: Floats) -> Floats:
        design = _columns(dimensions, gears.shape[1])
        design[0] = gears
        return design

    has_effort = ~dimensions.is_solved[0]
    if dimensions.records.life.start_depletion:
        yield _Effects(EARLY_F, of_gears(np.ones((len(has_effort), 1))), sd=2 * _F_LEVEL_SD)
        return
    if has_effort.any():
        sd = _F_LEVEL_SD if dimensions.has_equilibrium_catch else _EARLY_F_SD
        yield _Effects(EARLY_F, of_gears(np.c_[has_effort]), sd=sd)
    is_free = ~has_effort & (dimensions.early_catch > 0)
    if is_free.any():
        yield _Effects(EARLY_F, of_gears(np.c_[is_free]), sd=_F_LEVEL_SD)
    if is_free.sum() > 1:
        own = np.eye(len(is_free))[:, is_free]
        yield _Effects("early F by gear", of_gears(own), sd=_GEAR_SD)
