"""Recruitment: the priors of the stock-recruit curve, and the deviations about it."""

from __future__ import annotations

from dataclasses import dataclass
from math import log
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.nn import sigmoid, softplus
from scipy.special import logit

from assessment._core.arrays import Floats
from assessment.fitting.priors import Prior
from assessment.integrated.arrays import Array, Theta, padded, padded_size
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.data.timeline import year_blocks
from assessment.integrated.dynamics.cohorts import steady_recruits
from assessment.integrated.dynamics.seasons import harmonics

YEAR_CLASSES = "year classes"
TWO_MONTHLY = "two-monthly recruits"
# SDs of logs, by judgement. The data then scales each group up or down.
YEAR_CLASS_SD = 0.5
YEAR_CLASS_CORRELATION = 0.4
_TWO_MONTHLY_SD = 0.3
# For the waves of one, two and three cycles a year.
_SEASON_SD = (1.5, 0.8, 0.4)
_YEARS_OF_TWO_MONTHLY_EFFECTS = 12
# After this many times 1/K, a cohort has merged into the largest classes and can't be told apart.
_GROWTH_SPAN_OF_A_COHORT = 1.6
_YEARS_IN_A_BLOCK = 8
# Steepness lies between 0.2 and 1. This prior on its logit has a median of 0.75 and an SD of 0.13.
_LEAST_STEEPNESS = 0.2
_USUAL_STEEPNESS = 0.75
_STEEPNESS_LOGIT_SD = 0.8
# The lowest R / R0 that fishing before the data can cause.
_LEAST_EARLY_RECRUITS = 0.15
_EFFECTS_PADDED_TO = 128
_SCALED_BY_THE_DATA = "Judgement. The marginal likelihood then scales the SD"


class Cohorts(NamedTuple):
    """Each cohort's deviations. The axis a + t runs from the oldest cohort at the start."""

    design: Array  # [a + t, effect]
    bias_adjustment: Array  # [a + t]
    season_design: Array  # [a + t, harmonic]
    year_of_seasons: Array  # [12, harmonic]: the same through one year.


@dataclass(frozen=True, eq=False)
class Design:
    """`groups` names the variance that each of the standard normal effects shares."""

    cohorts: Cohorts
    groups: tuple[str, ...]
    has_seasons: bool

    @classmethod
    def of(cls, dimensions: Dimensions) -> Design:
        timeline, records = dimensions.timeline, dimensions.records
        # When each cohort reaches the anchor length, in years from the start.
        steps = np.arange(-dimensions.ages, timeline.padded_steps) + dimensions.anchor_age + 0.5
        times = steps * timeline.step
        blocks = {YEAR_CLASSES: _year_classes(dimensions, times)}
        is_monthly = records.has_monthly_lengths or records.has_monthly_landings
        has_seasons = is_monthly and timeline.per_year > 2
        if has_seasons:
            blocks[TWO_MONTHLY] = _two_monthly(dimensions, times)
        groups = [name for name, block in blocks.items() for _ in block.T]
        width = padded_size(len(groups), _EFFECTS_PADDED_TO)
        months = (np.arange(12) // timeline.step_months + 0.5) * timeline.step
        cohorts = Cohorts(
            design=padded(np.hstack([*blocks.values()]), len(times), width),
            bias_adjustment=np.zeros(len(times)),
            season_design=harmonics(times, _SEASON_SD, timeline),
            year_of_seasons=harmonics(months, _SEASON_SD, timeline),
        )
        return cls(cohorts, (*groups, *[""] * (width - len(groups))), has_seasons)


def priors(dimensions: Dimensions, design: Design) -> dict[str, Prior]:
    given = dimensions.records.life.steepness
    share = ((given or _USUAL_STEEPNESS) - _LEAST_STEEPNESS) / (1 - _LEAST_STEEPNESS)
    yearly_kg = dimensions.yearly_kg.sum(axis=1)
    is_harmonic = design.has_seasons & design.cohorts.year_of_seasons.any(axis=0)
    return {
        # The stock's scale. Without trips, nothing else says that F is somewhere near M.
        "log_yield": Prior(
            centre=log(np.average(yearly_kg, weights=yearly_kg)),
            sd=3 if dimensions.has_effort.any() else 1,
            origin="Judgement, narrowed with the real stocks in view",
        ),
        "logit_steepness": Prior(
            centre=logit(min(share, 1 - 1e-9)),
            sd=0 if given else _STEEPNESS_LOGIT_SD,
            origin="Given" if given else "Judgement",
        ),
        "recruit_effects": Prior(
            centre=0,
            sd=1.0 * (np.array(design.groups) != ""),
            groups=design.groups,
            origin=_SCALED_BY_THE_DATA,
        ),
        "season_effects": Prior(
            centre=0,
            sd=1.0 * is_harmonic,
            groups=("spawning season",) * len(is_harmonic),
            origin=_SCALED_BY_THE_DATA,
        ),
    }


def steepness(theta: Theta) -> Array:
    return _LEAST_STEEPNESS + (1 - _LEAST_STEEPNESS) * sigmoid(theta["logit_steepness"])


def deviations(theta: Theta, cohorts: Cohorts) -> tuple[Array, Array]:
    """[a + t]: what multiplies each cohort's recruits, by chance and by its season of birth."""
    by_chance = jnp.exp(cohorts.design @ theta["recruit_effects"] + cohorts.bias_adjustment)
    mean_season = jnp.exp(cohorts.year_of_seasons @ theta["season_effects"]).mean()
    return by_chance, jnp.exp(cohorts.season_design @ theta["season_effects"]) / mean_season


def bias_adjustment(cohorts: Cohorts, prior_sd: Floats, covariance_factor: Floats) -> Floats:
    """What keeps the deviations' mean at 1, so that R0 is the mean and not the median.

    It is minus half the variance of the estimated deviations. That is the prior's variance for a
    cohort that the data shows well, and zero for one that it doesn't (Methot and Taylor 2011).
    """
    prior_variance = cohorts.design**2 @ prior_sd**2
    posterior_variance = ((cohorts.design @ covariance_factor) ** 2).sum(axis=1)
    return np.asarray(-np.maximum(prior_variance - posterior_variance, 0) / 2)


def equilibrium_recruits(steepness: Array, spr: Array) -> Array:
    """R / R0 under a steady F, with a smooth floor, since the stock did survive to be sampled."""
    above_floor = steady_recruits(steepness, spr) - _LEAST_EARLY_RECRUITS
    return _LEAST_EARLY_RECRUITS + softplus(10 * above_floor) / 10


def _year_classes(dimensions: Dimensions, times: Floats) -> Floats:
    """Autocorrelated from year to year. Those that no sample can show share blocks of years."""
    timeline = dimensions.timeline
    visible_years = int(np.ceil(_GROWTH_SPAN_OF_A_COHORT / dimensions.k))
    years = np.arange(max(int(np.floor(times[0])), -visible_years), timeline.years + 1)
    first_sampled = dimensions.sample_steps.min() // timeline.per_year
    blocks = year_blocks(years, first_sampled - visible_years, _YEARS_IN_A_BLOCK)
    means = blocks / blocks.sum(axis=0)
    covariance = YEAR_CLASS_SD**2 * YEAR_CLASS_CORRELATION ** np.abs(years[:, None] - years)
    factor = np.linalg.cholesky(means.T @ covariance @ means)
    year = np.minimum(np.floor(times), timeline.years)
    return np.asarray((year[:, None] == years) @ blocks @ factor)


def _two_monthly(dimensions: Dimensions, times: Floats) -> Floats:
    timeline = dimensions.timeline
    spacing = max(timeline.step, 1 / 6)
    monthly = dimensions.records.gears.landings.query("months == 1")["start"]
    first_step = min([dimensions.sample_steps.min(), *timeline.step_of(monthly.nsmallest(1))])
    first = max(first_step // timeline.per_year - 1, timeline.years - _YEARS_OF_TWO_MONTHLY_EFFECTS)
    knots = np.arange(first, timeline.years + spacing / 2, spacing)
    return _TWO_MONTHLY_SD * np.maximum(1 - np.abs(times[:, None] - knots) / spacing, 0)
