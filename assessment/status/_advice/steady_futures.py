"""Thompson and Bell's model by age, in the form in which an integrated fit is projected."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import expit, logit

from assessment._core.arguments.series import ALL_GEARS
from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import logistic
from assessment._core.stats.draws import Z_95, normal_scores
from assessment.errors import UnsuitableDataError
from assessment.integrated.dynamics import cohorts
from assessment.integrated.projection.futures import PRECISION, Futures
from assessment.integrated.projection.measures import NO_CHANGE, Measure
from assessment.status._advice.steady import SteadyRates, steady_rates
from assessment.status.outcome import Estimate, StockAssessment

_AGES = 72
_SLICES = 64
# The plus group starts at the age where M times age reaches this.
_FOLLOWED_DEATHS = 4.0
_STEPS_A_YEAR = (12, 6, 4, 3, 2, 1)
_EFFORTS = np.geomspace(0.001, 30, 121)


def steady_futures(assessment: StockAssessment, years: int, draws: int) -> Futures:
    """A steady state that yields 1 kg a year, with constant recruitment and even fishing.

    The draws differ in F alone, so that their SPRs have the assessment's interval.
    """
    rates = steady_rates(assessment)
    lifespan = _FOLLOWED_DEATHS / rates.m
    steps = next((each for each in _STEPS_A_YEAR if each * lifespan <= _AGES), 1)
    edges = np.linspace(0, rates.growth.linf, _SLICES + 1)
    lengths = (edges[:-1] + edges[1:]) / 2
    at_length = _at_length(rates, edges, steps)
    weight = (lengths / rates.growth.linf) ** rates.b
    selectivity = logistic(lengths, *rates.selection)
    spawning_weight = (weight * logistic(lengths, *rates.maturity)) @ at_length
    m_step = np.full(at_length.shape[1], rates.m / steps)

    def z_step(efforts: Floats) -> Floats:
        return m_step + np.outer(efforts * rates.f / steps, selectivity @ at_length)

    def spr(efforts: Floats) -> Floats:
        unfished = cohorts.mean_per_recruit(m_step) @ spawning_weight
        return np.asarray(cohorts.mean_per_recruit(z_step(efforts)) @ spawning_weight / unfished)

    # The model gives the change; the level is the headline's, so that the two agree.
    levels = _spr_draws(assessment.estimates["spr"], draws)
    sprs = spr(_EFFORTS)
    wanted = spr(np.ones(1)) * levels / np.median(levels)
    efforts = np.interp(-wanted, -sprs, _EFFORTS)
    shift = logit(levels) - logit(spr(efforts))

    def for_each_draw(values: Floats) -> Floats:
        return np.broadcast_to(values.astype(PRECISION), (draws, *values.shape))

    ones = for_each_draw(np.ones(()))
    per_recruit = Futures(
        gears=(ALL_GEARS,),
        slice_edges=edges,
        weight=weight,
        numbers=cohorts.per_recruit(z_step(efforts)).astype(PRECISION),
        unfished_numbers=for_each_draw(cohorts.per_recruit(m_step)),
        f_step=np.multiply.outer(efforts * rates.f / steps, np.ones((steps, 1))),
        selectivity=for_each_draw(selectivity[None]),
        at_length=for_each_draw(at_length),
        m_step=for_each_draw(m_step),
        spawning_weight=for_each_draw(spawning_weight),
        # At a steepness of 1, recruits don't depend on the spawners.
        stock_recruit=cohorts.StockRecruit(ones, ones, for_each_draw(spawning_weight)),
        deviations=np.ones((years, steps, draws), PRECISION),
        shifts={"spr": shift, "depletion": shift},
    )
    catch_kg = per_recruit.follow(Measure(NO_CHANGE), years=1)["catch_kg"].astype(PRECISION)
    if not (catch_kg > 0).all():
        raise UnsuitableDataError("Thompson and Bell's model gives no catch at these rates.")
    return replace(
        per_recruit,
        numbers=per_recruit.numbers / catch_kg,
        unfished_numbers=per_recruit.unfished_numbers / catch_kg,
        stock_recruit=per_recruit.stock_recruit._replace(r0=1 / catch_kg[:, 0]),
    )


def _at_length(rates: SteadyRates, edges: Floats, steps: int) -> Floats:
    """[s, n]: the share of each age's time that is spent in each slice. All fish grow alike."""
    ages = min(math.ceil(steps * _FOLLOWED_DEATHS / rates.m), _AGES) + 1
    with np.errstate(divide="ignore"):
        reached = -np.log(1 - edges / rates.growth.linf) / rates.growth.k * steps
    since = np.maximum(reached[:, None] - np.arange(ages), 0)
    below = np.minimum(since, 1)
    below[:, -1] = -np.expm1(-rates.m / steps * since[:, -1])
    return np.repeat(np.diff(below, axis=0), cohorts.TYPES, axis=1)


def _spr_draws(spr: Estimate, draws: int) -> Floats:
    """Normal in the logit on each side of the estimate. Without an interval all are alike."""
    given = [spr.value if each is None else each for each in (spr.low, spr.value, spr.high)]
    low, middle, high = logit(np.array(given, dtype=float).clip(0.001, 0.999))
    scores = normal_scores(draws) / Z_95
    return np.asarray(expit(middle + scores * np.where(scores < 0, middle - low, high - middle)))
