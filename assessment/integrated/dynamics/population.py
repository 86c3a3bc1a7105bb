"""The stock through time: the processes of this folder, put together."""

from __future__ import annotations

from typing import NamedTuple

import jax
import jax.numpy as jnp

from assessment.integrated.arrays import TINY, Array, Theta
from assessment.integrated.dynamics import baranov, cohorts, fishing, recruitment
from assessment.integrated.dynamics.cohorts import TYPES, StockRecruit
from assessment.integrated.dynamics.growth import Grid, lengths_at_age
from assessment.integrated.dynamics.mortality import natural_mortality
from assessment.integrated.dynamics.selectivity import Curves, selectivity


class Inputs(NamedTuple):
    """What each process is given, besides the parameters."""

    grid: Grid
    curves: Curves
    cohorts: recruitment.Cohorts
    drivers: fishing.Drivers


class Life(NamedTuple):
    """What doesn't change with time."""

    at_length: Array  # [n, s]: the share of the fish in each slice.
    m_step: Array  # [n]: M times a step.
    spawning_weight: Array  # [n], in kg.
    selectivity: Array  # [c, e, s]
    gear_selectivity: Array  # [k, s]
    selected: Array  # [k, n]
    caught_kg: Array  # [k, n]: the selectivity times the weight.


class Population(NamedTuple):
    """Every F here is multiplied by the step, and is for a selectivity of 1."""

    inputs: Inputs
    life: Life
    stock_recruit: StockRecruit
    is_active: Array  # [t, k]: 1 under each gear's epoch in that step.
    f_step: Array  # [t, k]
    numbers: Array  # [t, n]: at the start of each step.
    mean_numbers: Array  # [t, n]: through it.
    catch: Array  # [t, g], in each gear's unit.
    catch_to_take: Array  # [t, g]: that from which F was solved, and 0 elsewhere.
    early_z_step: Array  # [n], before the data.
    early_catch: Array  # [g]: a year's.
    start_depletion: Array  # B/B0 at the start, but for the season.


def life_of(theta: Theta, inputs: Inputs) -> Life:
    grid = inputs.grid
    lengths, at_length = lengths_at_age(theta, grid)
    by_curve = selectivity(theta, inputs.curves.family, grid.slice_lengths)
    by_gear = jnp.tensordot(inputs.curves.curve_of_gear, by_curve, 1).reshape(-1, len(grid.weight))
    # One product serves for all three, since the table of lengths is large.
    by_slice = jnp.vstack([by_gear, by_gear * grid.weight, grid.weight * grid.mature])
    by_age = by_slice @ at_length.T
    selected, caught_kg = jnp.split(by_age[:-1], 2)
    return Life(
        at_length=at_length,
        m_step=natural_mortality(theta, lengths, grid.maturity_length) * grid.step,
        spawning_weight=by_age[-1],
        selectivity=by_curve,
        gear_selectivity=by_gear,
        selected=selected,
        caught_kg=caught_kg,
    )


def population_of(theta: Theta, inputs: Inputs) -> Population:
    life = life_of(theta, inputs)
    drivers, step = inputs.drivers, inputs.grid.step
    by_gear = jnp.einsum("tce,gc->tge", inputs.curves.epoch, inputs.curves.curve_of_gear)
    steps, gears, epochs = by_gear.shape
    is_active = by_gear.reshape(steps, -1)

    def by_epoch(values: Array) -> Array:
        return jnp.repeat(values, epochs, axis=-1)

    def over_epochs(values: Array) -> Array:
        return values.reshape(*values.shape[:-1], gears, epochs).sum(axis=-1)

    driven = by_epoch(fishing.driven(theta, drivers))
    is_solved = 0 if drivers.is_solved is None else by_epoch(drivers.is_solved)
    early_f_step = driven[0] * is_active[0] * step
    known_f_step = driven[1:] * is_active * (1 - is_solved) * step
    catch_to_take = driven[1:] * is_active * is_solved
    caught = jnp.where(by_epoch(drivers.is_counted)[:, None], life.selected, life.caught_kg)

    reference_f_step = (known_f_step * by_epoch(drivers.reference_weights)).sum(axis=0)
    reference_f_step += by_epoch(drivers.reference_f) * is_active[0] * step
    steady_f_step = jnp.stack([0 * early_f_step, reference_f_step, early_f_step])
    steady_z_step = life.m_step + steady_f_step @ life.selected
    survivors = cohorts.per_recruit(steady_z_step)
    present = survivors * cohorts.survival_and_presence(steady_z_step)[1]
    spawning = survivors @ life.spawning_weight
    steepness = recruitment.steepness(theta)
    _, reference_recruits, early_recruits = recruitment.equilibrium_recruits(
        steepness, spawning / spawning[0]
    )
    # The scale is estimated as the steady yield at a reference F. That keeps it apart from growth
    # and M, which speeds the search.
    yield_per_recruit = reference_f_step @ life.caught_kg @ present[1] + TINY
    r0 = jnp.exp(theta["log_yield"]) * step / (yield_per_recruit * reference_recruits)
    stock_recruit = StockRecruit(r0, steepness, life.spawning_weight / (r0 * spawning[0]))

    by_chance, by_season = recruitment.deviations(theta, inputs.cohorts)
    ages = len(inputs.grid.ages)
    early_numbers = r0 * early_recruits * survivors[2] * jnp.repeat(by_chance[ages:0:-1], TYPES)
    # The plus group holds fish of every season.
    seasons = jnp.append(by_season[ages:1:-1], 1.0)
    numbers, mean_numbers, f_step = _follow(
        life,
        stock_recruit,
        early_numbers * jnp.repeat(seasons, TYPES),
        jnp.roll((by_chance * by_season)[ages:], -1),
        known_f_step,
        None if drivers.is_solved is None else (catch_to_take, caught),
    )
    early_catch = early_f_step * (caught @ present[2]) * r0 * early_recruits / step
    return Population(
        inputs=inputs,
        life=life,
        stock_recruit=stock_recruit,
        is_active=is_active,
        f_step=f_step,
        numbers=numbers,
        mean_numbers=mean_numbers,
        catch=over_epochs(f_step * (mean_numbers @ caught.T)),
        catch_to_take=over_epochs(catch_to_take),
        early_z_step=steady_z_step[2],
        early_catch=over_epochs(early_catch),
        start_depletion=early_numbers @ stock_recruit.spawning_share,
    )


def unfished_numbers(stock: Population) -> Array:
    """[t, n]: what the same recruits would have made with no fishing, before or since."""
    m_step = stock.life.m_step
    start = stock.numbers[0] * cohorts.per_recruit(m_step) / cohorts.per_recruit(stock.early_z_step)
    survival = jnp.exp(-m_step)

    def step(numbers: Array, recruits: Array) -> tuple[Array, Array]:
        return cohorts.advance(numbers, survival, recruits), numbers

    return jax.lax.scan(step, start, jnp.roll(stock.numbers[:, :TYPES].sum(axis=1), -1))[1]


def _follow(
    life: Life,
    stock_recruit: StockRecruit,
    start: Array,
    deviations: Array,
    known_f_step: Array,
    to_solve: tuple[Array, Array] | None,
) -> tuple[Array, Array, Array]:
    """The numbers at the start of each step, their mean through it, and F.

    `deviations` multiply the recruits that follow each step. `to_solve` has the catch [t, k], and
    the catch that one fish makes [k, n].
    """
    known_z_step = life.m_step + known_f_step @ life.selected

    def step(numbers: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
        survival, deviation = now
        recruits = stock_recruit.recruits(numbers) * deviation
        return cohorts.advance(numbers, survival, recruits), numbers

    if to_solve is None:
        survival, presence = cohorts.survival_and_presence(known_z_step)
        numbers = jax.lax.scan(step, start, (survival, deviations))[1]
        return numbers, numbers * presence, known_f_step

    catches, caught = to_solve
    gear = (life.selected, caught, caught * cohorts.survival_and_presence(life.m_step)[1])

    def solve_and_step(numbers: Array, now: tuple[Array, ...]) -> tuple[Array, tuple[Array, Array]]:
        catch, z_step, deviation = now
        f_step = baranov.solved_f_step(catch, numbers, z_step, gear)
        survival = jnp.exp(-z_step - f_step @ life.selected)
        return step(numbers, (survival, deviation))[0], (numbers, f_step)

    numbers, solved = jax.lax.scan(solve_and_step, start, (catches, known_z_step, deviations))[1]
    presence = cohorts.survival_and_presence(known_z_step + solved @ life.selected)[1]
    return numbers, numbers * presence, known_f_step + solved
