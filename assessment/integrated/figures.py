"""What follows from a set of parameters: the stock year by year, and as the data ends."""

from __future__ import annotations

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from assessment.integrated.arrays import TINY, Array, Theta, padded
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.dynamics import cohorts, recruitment
from assessment.integrated.dynamics.cohorts import TYPES, StockRecruit
from assessment.integrated.dynamics.population import Life, Population, unfished_numbers
from assessment.integrated.projection.reference_points import msy

# These lie between 0 and 1. The others may be any size.
SHARES = ("spr", "depletion", "steepness")
# If nobody fished in the last year, its mix of gears is the usual one.
_TRACE_OF_THE_USUAL_MIX = 1e-6


class Calendar(NamedTuple):
    year_means: Array  # [year, t]
    is_year: Array  # [year]: 0 for padding.
    last_step: Array
    anchor_age: Array

    @classmethod
    def of(cls, dimensions: Dimensions) -> Calendar:
        timeline = dimensions.timeline
        year_means = timeline.year_means()
        is_year = padded(np.ones(timeline.years), len(year_means))
        return cls(
            year_means, is_year, np.int64(timeline.steps - 1), np.int64(dimensions.anchor_age)
        )


class State(NamedTuple):
    """The stock as the last year of data ends, from which it can be projected."""

    life: Life
    stock_recruit: StockRecruit
    numbers: Array  # [n], at the start of the last step.
    unfished_numbers: Array
    f_step: Array  # [t, k]
    season: Array  # [t]: what the season multiplies each step's recruits by.
    last_deviation: Array  # The log of what chance multiplied the last step's by.


def figures_of(
    theta: Theta, stock: Population, calendar: Calendar
) -> tuple[dict[str, Array], State]:
    """The figures by name. Those by year have it as their first axis."""
    life, step = stock.life, stock.inputs.grid.step
    r0, steepness, _ = stock.stock_recruit
    means = calendar.year_means
    last_year = jnp.count_nonzero(calendar.is_year) - 1
    m = jnp.exp(theta["log_m"])

    def highest_f(f_step: Array) -> Array:
        return (f_step @ life.gear_selectivity).max(axis=-1) / step

    def spawning_per_recruit(f_step: Array) -> Array:
        return cohorts.mean_per_recruit(life.m_step + f_step @ life.selected) @ life.spawning_weight

    yearly_f_step = means @ stock.f_step
    unfished_per_recruit = spawning_per_recruit(0 * yearly_f_step[0])
    spawning_kg = means @ (stock.mean_numbers @ life.spawning_weight)
    unfished = unfished_numbers(stock)
    unfished_presence = cohorts.survival_and_presence(life.m_step)[1]
    unfished_kg = means @ (unfished @ (unfished_presence * life.spawning_weight))

    mix = yearly_f_step[last_year] + _TRACE_OF_THE_USUAL_MIX * calendar.is_year @ yearly_f_step
    fmsy_over_m, at_msy = msy(life, steepness, mix * m / (highest_f(mix) + TINY))

    first_place = calendar.anchor_age * TYPES
    at_anchor = jax.lax.dynamic_slice_in_dim(unfished, first_place, TYPES, axis=1).sum(axis=1)
    recruits = means @ at_anchor / step
    gears = stock.catch.shape[1]
    peak_f = stock.f_step * life.gear_selectivity.max(axis=1) / step
    catch_kg = means @ (stock.f_step * (stock.mean_numbers @ life.caught_kg.T)) / step
    f = highest_f(yearly_f_step)
    figures = {
        "spr": spawning_per_recruit(yearly_f_step) / unfished_per_recruit,
        "depletion": spawning_kg / unfished_kg,
        "b_over_b0": spawning_kg / (r0 * unfished_per_recruit),
        "b_over_bmsy": spawning_kg / (r0 * at_msy.spawning_kg),
        "f_over_fmsy": f / (m * fmsy_over_m),
        "spawning_kg": spawning_kg,
        "biomass_kg": means @ (stock.mean_numbers @ (life.at_length @ stock.inputs.grid.weight)),
        "recruits_number": recruits,
        "recruits": recruits * calendar.is_year.sum() / (calendar.is_year @ recruits),
        "f": f,
        "gear_f": (means @ peak_f).reshape(len(means), gears, -1).sum(axis=2),
        "gear_catch_kg": catch_kg.reshape(len(means), gears, -1).sum(axis=2),
        "catch_kg": catch_kg.sum(axis=1),
        "step_f": stock.f_step.reshape(len(stock.f_step), gears, -1).sum(axis=2) / step,
        "msy_kg": r0 * at_msy.yield_kg / step,
        "fmsy_over_m": fmsy_over_m,
        "linf": jnp.exp(theta["log_linf"]),
        "k": jnp.exp(theta["log_k"]),
        "m": m,
        "z": f[last_year] + m,
        "f_over_m": f[last_year] / m,
        "steepness": steepness,
    }
    by_chance, by_season = recruitment.deviations(theta, stock.inputs.cohorts)
    ages = len(stock.inputs.grid.ages)
    state = State(
        life=life,
        stock_recruit=stock.stock_recruit,
        numbers=stock.numbers[calendar.last_step],
        unfished_numbers=unfished[calendar.last_step],
        f_step=stock.f_step,
        season=by_season[ages:],
        last_deviation=jnp.log(by_chance[ages + calendar.last_step]),
    )
    return figures, state
