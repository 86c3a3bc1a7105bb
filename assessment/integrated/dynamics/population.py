"""The stock through time: cohorts of several growth types that recruit, grow and die."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.nn import sigmoid, softplus

from assessment.integrated.arrays import Array, Frame, Parameters
from assessment.integrated.dynamics.selection import selection

# The types' L∞ in SDs, and their shares of the recruits. The scatter within a type joins them up
# into one normal distribution of SD 1.
_SCORES = np.linspace(-2.25, 2.25, 7)
TYPE_SHARES = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_WITHIN_TYPE_SD = 0.36
_TYPE_SCORES = _SCORES * np.sqrt((1 - _WITHIN_TYPE_SD**2) / (TYPE_SHARES @ _SCORES**2))
# M stops rising for fish below this share of `m_length`.
_SMALLEST_FOR_M = 0.3
# Small fish often die faster than large ones, and seldom much slower.
_LEAST_M_EXPONENT = -0.25
# A few years can't show the steepness, so the fit holds it at a usual value. Projections vary it.
STEEPNESS = 0.75
_MOST_DEPENDENCE = 0.6
_TINY = 1e-30


class Life(NamedTuple):
    """What doesn't change with time."""

    at_length: Array  # [a, j, s]: the share of the fish in each slice.
    m: Array  # [a, j]
    selection: Array  # [c, s]
    selected: Array  # [c, a, j]
    weight: Array  # [a, j]
    spawning_weight: Array  # [a, j]


class Population(NamedTuple):
    life: Life
    f: Array  # [g, t], for a selection of 1.
    curve_f: Array  # [c, t]
    recruits: Array  # [a + t]
    mean_numbers: Array  # [t, a, j]: through each step.
    numbers: Array  # [t, a, j]: at its start.


def m_exponent(theta: Parameters) -> Array:
    """It levels off below, and rises no faster than in a line, so that its prior holds it."""
    return _LEAST_M_EXPONENT * (1 - theta.m_shape - (1 + theta.m_shape**2) ** 0.5)


def life_of(theta: Parameters, frame: Frame) -> Life:
    linf = jnp.exp(theta.log_linf)
    k = jnp.exp(theta.log_k)
    m = jnp.exp(theta.log_m)
    linf_cv = jnp.exp(theta.log_linf_cv)
    to_grow = (linf - frame.anchor_length) * jnp.exp(-k * frame.ages)
    # The fish of the plus group are older than its first age.
    to_grow = to_grow.at[-1].multiply(m / (m + k))
    mean_length = softplus(50 * (1 - to_grow / linf)) * linf / 50
    scores = _TYPE_SCORES + theta.linf_skew * (_TYPE_SCORES**2 - 1 + _WITHIN_TYPE_SD**2) / 2
    lengths = mean_length[:, None] * (1 + linf_cv * scores)

    growth_in_a_step = k * (linf - mean_length) * frame.step
    variance = (_WITHIN_TYPE_SD * linf_cv * mean_length) ** 2 + growth_in_a_step**2 / 12
    by_log_k = to_grow * jnp.log(linf / to_grow)
    variance += (jnp.exp(theta.log_k_cv) * jnp.maximum(by_log_k, 0)) ** 2
    sd = jnp.sqrt(variance + (jnp.exp(theta.log_length_sd) * linf) ** 2)
    below = _normal_cdf((frame.slice_edges - lengths[:, :, None]) / sd[:, None, None])
    at_length = jnp.diff(below)

    relative_length = jnp.hypot(lengths / frame.m_length, _SMALLEST_FOR_M)
    relative_length /= np.hypot(1, _SMALLEST_FOR_M)
    kept = selection(theta, frame.family, frame.slice_lengths)
    return Life(
        at_length=at_length,
        m=m * jnp.exp(-m_exponent(theta) * jnp.log(relative_length)),
        selection=kept,
        selected=jnp.einsum("ajs,cs->caj", at_length, kept),
        weight=at_length @ frame.weight,
        spawning_weight=at_length @ (frame.weight * frame.mature),
    )


def population_of(theta: Parameters, frame: Frame) -> Population:
    life = life_of(theta, frame)
    log_catchability = jnp.einsum("gte,ge->gt", frame.fishing_design, theta.fishing_effects)
    f = frame.effort * jnp.exp(log_catchability + theta.creep * frame.creep_years)
    curve_f = frame.curve_of_gear.T @ f

    # Scaling by yield keeps the stock's size apart from growth and M, which speeds the search.
    mean_f = curve_f @ frame.step_weights
    caught_weight = life.at_length @ (mean_f @ life.selection * frame.weight)
    yield_per_recruit = (steady_mean_numbers(life, mean_f, frame.step) * caught_weight).sum()
    log_recruits = theta.log_yield + frame.recruit_design @ theta.recruit_effects
    usual_recruits = jnp.exp(log_recruits) / yield_per_recruit

    def spawners_per_recruit(curve_f: Array) -> Array:
        return (steady_numbers(life, curve_f, frame.step) * life.spawning_weight).sum()

    # The curve of recruits on spawners passes through the steady state of the mean F.
    early_f = curve_f @ frame.year_means[0] * jnp.exp(theta.log_early_f)
    unfished, usual, early = map(spawners_per_recruit, (0 * mean_f, mean_f, early_f))
    dependence = dependence_on_spawners(STEEPNESS, usual / unfished)
    ages = len(life.m)
    usual_kg = usual * usual_recruits[ages:] @ frame.step_weights
    # One generation's effect. A steady state's would let the fit explain any upswing as recovery.
    early_effect = stock_effect(early / usual, dependence)
    numbers, mean_numbers, recruits = follow_cohorts(
        life,
        curve_f,
        early_f,
        usual_recruits.at[: ages + 1].multiply(early_effect),
        frame.step,
        lambda numbers: stock_effect((numbers * life.spawning_weight).sum() / usual_kg, dependence),
    )
    return Population(life, f, curve_f, recruits, mean_numbers, numbers)


def dependence_on_spawners(steepness: Array, spr: Array) -> Array:
    """The share of a small fall in spawners that is passed on to recruits, at a steady `spr`.

    It is kept well below 1, at which the stock would have nothing to settle on.
    """
    unbounded = (1 - steepness) / (4 * steepness * spr)
    return unbounded / (1 + (unbounded / _MOST_DEPENDENCE) ** 4) ** 0.25


def stock_effect(spawners: Array, dependence: Array) -> Array:
    """Beverton and Holt's curve, with spawners and recruits as multiples of a steady state's."""
    return spawners / (dependence + (1 - dependence) * spawners)


def follow_cohorts(
    life: Life,
    curve_f: Array,
    early_f: Array,
    recruits: Array,
    step: Array,
    effect_of: Callable[[Array], Array] = lambda numbers: 1.0,
) -> tuple[Array, Array, Array]:
    """The numbers at the start of each step, their mean through it, and the recruits.

    `effect_of` a step's numbers multiplies the recruits of the next.
    """
    ages = len(life.m)
    z_step = (life.m + jnp.einsum("ct,caj->taj", curve_f, life.selected)) * step
    survival = jnp.exp(-z_step)
    first_recruits = recruits[ages:0:-1].at[-1].set(recruits[:12].mean())
    start = steady_numbers(life, early_f, step) * first_recruits[:, None]

    def advance(numbers: Array, inputs: tuple[Array, Array]) -> tuple[Array, Array]:
        surviving, usual = inputs
        left = numbers * surviving
        young = usual * effect_of(numbers) * TYPE_SHARES[None]
        return jnp.concatenate([young, left[:-2], left[-2:-1] + left[-1:]]), numbers

    _, numbers = jax.lax.scan(advance, start, (survival, jnp.roll(recruits[ages:], -1)))
    recruits = recruits.at[ages:].set(numbers[:, 0].sum(axis=1))
    return numbers, numbers * (1 - survival) / z_step, recruits


def steady_numbers(life: Life, curve_f: Array, step: Array) -> Array:
    """Numbers by age and type from one recruit a step, under an F that never changes."""
    z_step = _z(life, curve_f) * step
    younger = np.tri(len(life.m), k=-1)
    numbers = TYPE_SHARES * jnp.exp(-younger @ z_step)
    return numbers.at[-1].divide(1 - jnp.exp(-z_step[-1]))


def steady_mean_numbers(life: Life, curve_f: Array, step: Array) -> Array:
    z_step = _z(life, curve_f) * step
    return steady_numbers(life, curve_f, step) * (1 - jnp.exp(-z_step)) / z_step + _TINY


def _z(life: Life, curve_f: Array) -> Array:
    return life.m + jnp.einsum("c,caj->aj", curve_f, life.selected)


def _normal_cdf(score: Array) -> Array:
    """Page's (1977) approximation, good to 0.0002 and several times cheaper than erf."""
    return sigmoid(score * (1.5976 + 0.070566 * score * score))
