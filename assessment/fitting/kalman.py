"""The extended Kalman filter and its smoother, for states that are seen with error and gaps."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp

Array = Any
_SMALLEST_VARIANCE = 1e-6  # Without it, noiseless data would have no maximum likelihood.


class Filtered(NamedTuple):
    """Time is the first axis. `expected` is each state from the times before it alone."""

    negative_log_likelihood: Array
    scores: Array
    expected: Array
    expected_covariance: Array
    mean: Array
    covariance: Array
    jacobian: Array


def run_filter(
    step: Callable[[Array, Array], Array],
    start: Array,
    inputs: Array,
    observed: Array,
    *,
    sees: Array,
    process_sd: Array,
    observation_sd: Array,
) -> Filtered:
    """The result's `scores` are the standardised one-step-ahead residuals.

    Args:
        step: The next states, from the present ones and a row of `inputs`.
        observed: A column for each series, NaN where there is a gap.
        sees: For each series, a row with 1 at the state that it observes.
    """
    process = jnp.diag(process_sd**2 + _SMALLEST_VARIANCE)

    def observe(state: Array, series: Array) -> Array:
        (mean, covariance), (value, row, sd) = state, series
        is_seen = jnp.isfinite(value)
        error = is_seen * (jnp.nan_to_num(value) - row @ mean)
        variance = row @ covariance @ row + sd**2 + _SMALLEST_VARIANCE
        gain = is_seen * covariance @ row / variance
        updated = mean + gain * error, covariance - variance * jnp.outer(gain, gain)
        term = is_seen * (jnp.log(variance) + error**2 / variance) / 2
        return updated, (term, error / jnp.sqrt(variance))

    def advance(expected: Array, now: Array) -> Array:
        given, values = now
        state, (terms, scores) = jax.lax.scan(observe, expected, (values, sees, observation_sd))
        mean, covariance = state
        jacobian = jax.jacfwd(step)(mean, given)
        following = step(mean, given), jacobian @ covariance @ jacobian.T + process
        filtered = Filtered._make([terms.sum(), scores, *expected, mean, covariance, jacobian])
        return following, filtered

    return jax.lax.scan(advance, (start, process), (inputs, observed))[1]


def smooth(filtered: Filtered) -> tuple[Array, Array]:
    """Each state's mean and variance, given the later observations too."""

    def step_back(later: Array, now: Array) -> Array:
        mean, covariance, jacobian, expected, expected_covariance = now
        gain = jnp.linalg.solve(expected_covariance, jacobian @ covariance).T
        state = (
            mean + gain @ (later[0] - expected),
            covariance + gain @ (later[1] - expected_covariance) @ gain.T,
        )
        return state, state

    last = filtered.mean[-1], filtered.covariance[-1]
    own = (each[:-1] for each in (filtered.mean, filtered.covariance, filtered.jacobian))
    ahead = filtered.expected[1:], filtered.expected_covariance[1:]
    means, covariances = jax.lax.scan(step_back, last, (*own, *ahead), reverse=True)[1]
    variances = jnp.diagonal(jnp.append(covariances, last[1][None], axis=0), axis1=1, axis2=2)
    return jnp.append(means, last[0][None], axis=0), variances
