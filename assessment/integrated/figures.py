"""What follows from a set of parameters: the stock year by year, and the fit to each sample."""

from __future__ import annotations

from typing import NamedTuple

import jax
import jax.numpy as jnp

from assessment.integrated.arrays import Array, Frame, Observations, Parameters
from assessment.integrated.dynamics.population import (
    Life,
    follow_cohorts,
    population_of,
    steady_mean_numbers,
    steady_numbers,
)
from assessment.integrated.observations.likelihood import boats_of, landings_sd, predict


class Yearly(NamedTuple):
    """A value for each year."""

    spr: Array
    depletion: Array
    spawning_kg: Array
    recruits: Array  # Those that reach the anchor length.
    f: Array  # At the length that is fished hardest.
    gear_f: Array  # [year, g], each at its gear's best length.


class State(NamedTuple):
    """The stock as the last year of data ends, from which it can be projected."""

    life: Life
    f: Array  # [g, t]
    recruits: Array  # [a + t]
    numbers: Array  # [a, j] at the start of the last step.
    unfished_numbers: Array


class Fitted(NamedTuple):
    sample_shares: Array  # [b, l]: what each boat would draw, given its likely tilt or school.
    mean_shares: Array  # [b, l]: what boats of all kinds would draw together.
    log_landings: Array
    landings_sd: Array
    log_index: Array


def stock_figures(theta: Parameters, frame: Frame) -> tuple[Yearly, State]:
    stock = population_of(theta, frame)
    life = stock.life
    no_f = jnp.zeros_like(stock.curve_f)
    unfished, mean_unfished, _ = follow_cohorts(life, no_f, no_f[:, 0], stock.recruits, frame.step)

    def spawning_per_recruit(curve_f: Array) -> Array:
        return (steady_mean_numbers(life, curve_f, frame.step) * life.spawning_weight).sum()

    def spawning_kg(mean_numbers: Array) -> Array:
        return frame.year_means @ jnp.einsum("taj,aj->t", mean_numbers, life.spawning_weight)

    yearly_f = frame.year_means @ stock.curve_f.T
    peak_selection = frame.curve_of_gear @ life.selection.max(axis=1)
    anchor_age = jnp.argmin(jnp.abs(frame.ages))
    reaching_anchor = steady_numbers(life, no_f[:, 0], frame.step)[anchor_age].sum()
    steps = stock.f.shape[1]
    passing = jax.lax.dynamic_slice(stock.recruits, (len(frame.ages) - anchor_age,), (steps,))
    yearly = Yearly(
        spr=jax.vmap(spawning_per_recruit)(yearly_f) / spawning_per_recruit(no_f[:, 0]),
        depletion=spawning_kg(stock.mean_numbers) / spawning_kg(mean_unfished),
        spawning_kg=spawning_kg(stock.mean_numbers),
        recruits=frame.year_means @ passing * reaching_anchor / frame.step,
        f=(yearly_f @ life.selection).max(axis=1),
        gear_f=frame.year_means @ stock.f.T * peak_selection,
    )
    last = jnp.count_nonzero(frame.step_weights) - 1
    return yearly, State(life, stock.f, stock.recruits, stock.numbers[last], unfished[last])


def fitted_values(theta: Parameters, frame: Frame, seen: Observations) -> Fitted:
    expected = predict(theta, frame, seen, population_of(theta, frame))
    shares = expected.shares[seen.sample_curve, seen.sample_period]
    boats = boats_of(theta, seen, expected.shares)
    unseen = boats_of(theta, seen._replace(counts=0 * seen.counts), expected.shares)
    by_kind = shares[:, :, None] * boats.preference[seen.sample_curve]
    by_kind /= by_kind.sum(axis=1, keepdims=True)
    return Fitted(
        sample_shares=jnp.einsum("blk,bk->bl", by_kind, jax.nn.softmax(boats.log_chance)),
        mean_shares=jnp.einsum("blk,bk->bl", by_kind, jax.nn.softmax(unseen.log_chance)),
        log_landings=expected.log_landings,
        landings_sd=landings_sd(theta, seen),
        log_index=expected.log_index,
    )
