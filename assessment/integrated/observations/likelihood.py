"""What the population predicts for each observation, and how likely the observations are."""

from __future__ import annotations

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.nn import log_sigmoid, sigmoid
from jax.scipy.special import logsumexp

from assessment.integrated.arrays import Array, Frame, Observations, Parameters
from assessment.integrated.dynamics.population import Population, population_of

# The share of fish that may be of any length, so that a misread length can't steer the fit.
_MISREAD = 2e-4
# A boat's tilt is integrated out over these multiples of its SD.
_TILTS = np.linspace(-3.3, 3.3, 23)
_LOG_TILT_SHARES = -(_TILTS**2) / 2 - np.log(np.exp(-(_TILTS**2) / 2).sum())
# Landings and indices have Student's t errors, so that one slip can't steer the fit either.
_T_FREEDOM = 8
# Gives a research survey, and a sample from a closed month, a catch to be drawn from.
_TRACE_OF_FISHING = 1e-6


class Predictions(NamedTuple):
    shares: Array  # [c, p, l]
    log_landings: Array  # [g, p]
    log_index: Array  # [i]


class Boats(NamedTuple):
    """The kinds of boat: first each tilt, then a school about each length class."""

    preference: Array  # [c, l, kind]: what multiplies the catch's share of each class.
    log_chance: Array  # [b, kind]: of being that kind and drawing the sample, but for a constant.


def predict(theta: Parameters, frame: Frame, seen: Observations, stock: Population) -> Predictions:
    life = stock.life
    at_length = jnp.einsum("taj,ajs->ts", stock.mean_numbers, life.at_length)
    selected_kg = (life.selection * frame.weight) @ at_length.T

    landed = stock.f * (frame.curve_of_gear @ selected_kg) * frame.step
    landed = landed.reshape(*seen.log_landings.shape, -1).sum(axis=2)

    caught = (stock.curve_f + _TRACE_OF_FISHING)[:, :, None] * life.selection[:, None] * at_length
    caught = caught.reshape(len(caught), *seen.length_steps.shape, -1).sum(axis=2)
    caught = caught @ seen.class_of_slice + 1e-200
    shares = caught / caught.sum(axis=2, keepdims=True)

    index_kg = ((seen.index_curves @ selected_kg) * seen.index_steps).sum(axis=1)
    log_index = jnp.log(index_kg + 1e-200) - theta.log_yield
    return Predictions(
        shares=(1 - _MISREAD) * shares + _MISREAD * seen.is_class / seen.is_class.sum() + 1e-30,
        log_landings=jnp.log(landed + seen.landings_floor[:, None]),
        log_index=log_index + theta.log_index_q[seen.index_series],
    )


def boats_of(theta: Parameters, seen: Observations, shares: Array) -> Boats:
    """A boat either leans to large or small fish, or has set on a school of like fish."""
    log_tilt = seen.length_scores[:, :, None] * jnp.exp(theta.log_tilt_sd)[:, None, None] * _TILTS

    on_school, floor, log_width = theta.schools
    apart = jnp.log(seen.class_lengths[:, None] / seen.class_lengths) / jnp.exp(log_width)
    log_school = jnp.log(sigmoid(floor) + jnp.exp(-0.5 * apart**2))
    log_school = jnp.broadcast_to(log_school, (len(shares), *log_school.shape))

    log_preference = jnp.concatenate([log_tilt, log_school], axis=2)
    preference = jnp.exp(log_preference)
    log_total = jnp.log(shares @ preference)[seen.sample_curve, seen.sample_period]
    by_curve = jnp.eye(len(shares))[seen.sample_curve]
    counts = (by_curve[:, :, None] * seen.counts[:, None]).reshape(len(seen.counts), -1)
    preferred = counts @ log_preference.reshape(counts.shape[1], -1)

    log_shares = jnp.log(shares)[seen.sample_curve, seen.sample_period]
    tilt_prior = log_sigmoid(-on_school) + jnp.tile(_LOG_TILT_SHARES, (len(counts), 1))
    # A school is as common as the fish of its length.
    log_prior = jnp.concatenate([tilt_prior, log_sigmoid(on_school) + log_shares], axis=1)
    fish = seen.counts.sum(axis=1, keepdims=True)
    log_multinomial = (seen.counts * log_shares).sum(axis=1, keepdims=True)
    return Boats(preference, log_prior + log_multinomial + preferred - fish * log_total)


def landings_sd(theta: Parameters, seen: Observations) -> Array:
    return jnp.sqrt(seen.landings_variance + jnp.exp(2 * theta.log_landings_sd))


def negative_log_likelihood(theta: Parameters, frame: Frame, seen: Observations) -> Array:
    expected = predict(theta, frame, seen, population_of(theta, frame))
    log_chance = boats_of(theta, seen, expected.shares).log_chance
    lengths = -seen.sample_weight @ logsumexp(log_chance, axis=1)
    landings = _student(seen.log_landings - expected.log_landings, landings_sd(theta, seen))
    index = _student(seen.log_index - expected.log_index, jnp.sqrt(seen.index_variance))
    return lengths + (seen.landings_weight * landings).sum() + seen.index_weight @ index


def _student(residual: Array, sd: Array) -> Array:
    return jnp.log(sd) + (_T_FREEDOM + 1) / 2 * jnp.log1p((residual / sd) ** 2 / _T_FREEDOM)
