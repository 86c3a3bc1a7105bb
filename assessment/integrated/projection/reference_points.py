"""The steady state under a mix of gears, and the F at which its yield is greatest."""

from __future__ import annotations

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from assessment._core.reference_points import HIGHEST_F_OVER_M
from assessment.integrated.arrays import TINY, Array
from assessment.integrated.dynamics import cohorts
from assessment.integrated.dynamics.population import Life

_LOG_F_OVER_M = np.linspace(np.log(0.03), np.log(HIGHEST_F_OVER_M), 12)
# Each refinement fits a parabola to three points this far apart in log F.
_SPACINGS = (0.2, 0.02)


class SteadyState(NamedTuple):
    """For one recruit a step in the unfished stock."""

    yield_kg: Array  # In a step.
    spawning_kg: Array


def steady_state(life: Life, steepness: Array, f_step: Array) -> SteadyState:
    """Under each row of `f_step` [..., k], with recruits from the stock-recruit curve."""
    z_step = life.m_step + f_step @ life.selected
    survivors = cohorts.per_recruit(z_step)
    present = survivors * cohorts.survival_and_presence(z_step)[1]
    unfished = cohorts.per_recruit(life.m_step) @ life.spawning_weight
    recruits = cohorts.steady_recruits(
        steepness, survivors @ life.spawning_weight / unfished + TINY
    )
    caught = (present * (f_step @ life.caught_kg)).sum(axis=-1)
    return SteadyState(recruits * caught, recruits * (present @ life.spawning_weight))


def msy(life: Life, steepness: Array, f_step_at_m: Array) -> tuple[Array, SteadyState]:
    """Fmsy over M, and the steady state there.

    Args:
        f_step_at_m: [k]: the mix of gears, scaled so that F equals M where it is highest.
    """

    def yields(log_factors: Array) -> Array:
        return steady_state(life, steepness, jnp.exp(log_factors)[:, None] * f_step_at_m).yield_kg

    def refined(best: Array, spacing: Array) -> tuple[Array, None]:
        below, middle, above = yields(best + spacing * np.array([-1, 0, 1]))
        bend = jnp.maximum(2 * middle - below - above, TINY)
        move = jnp.clip(spacing * (above - below) / (2 * bend), -0.3, 0.3)
        return jnp.minimum(best + move, _LOG_F_OVER_M[-1]), None

    best = jnp.asarray(_LOG_F_OVER_M)[jnp.argmax(yields(_LOG_F_OVER_M))]
    factor = jnp.exp(jax.lax.scan(refined, best, np.array(_SPACINGS))[0])
    return factor, steady_state(life, steepness, factor * f_step_at_m)
