"""Natural mortality, which may fall with length."""

from __future__ import annotations

import jax.numpy as jnp
import numpy as np

from assessment.fitting.priors import Prior
from assessment.integrated.arrays import Array, Theta
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.data.life_priors import centre_of
from assessment.integrated.dynamics.growth import vague_prior

# M stops rising for fish below about this share of the length at maturity.
_SMALLEST_FOR_M = 0.3
_LEAST_EXPONENT = -0.25


def priors(dimensions: Dimensions) -> dict[str, Prior]:
    life = dimensions.records.life
    is_exact = life.m_cv == 0 and bool(life.m or life.m_over_k)
    return {
        "log_m": vague_prior(centre_of(dimensions.records.priors)[2]),
        # An M that the user calls exact holds at every length.
        "m_shape": Prior(centre=0, sd=0 if is_exact else 0.8, origin="Judgement"),
    }


def m_exponent(theta: Theta) -> Array:
    """Small fish often die faster than large ones, and seldom much slower.

    So the exponent is 0 at the prior's centre, can't go below −0.25, and has a long upper tail.
    """
    return _LEAST_EXPONENT * (1 - theta["m_shape"] - (1 + theta["m_shape"] ** 2) ** 0.5)


def natural_mortality(theta: Theta, lengths: Array, maturity_length: Array) -> Array:
    """M · (length / maturity_length)^(−m_exponent), levelling off for fry."""
    squared = ((lengths / maturity_length) ** 2 + _SMALLEST_FOR_M**2) / np.hypot(
        1, _SMALLEST_FOR_M
    ) ** 2
    return jnp.exp(theta["log_m"] - m_exponent(theta) * jnp.log(squared) / 2)
