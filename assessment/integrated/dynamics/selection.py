"""The families of selection curve."""

from __future__ import annotations

import math

import jax.numpy as jnp
from jax.nn import sigmoid

from assessment._core.life_history import BELL, DOME, FAMILIES, LOGISTIC
from assessment.integrated.arrays import Array, Parameters


def selection(theta: Parameters, family: Array, lengths: Array) -> Array:
    """The share kept, by curve and length."""
    l50, rise_width = jnp.exp(theta.rise).T[:, :, None]
    logistic = _ogive(lengths, l50, rise_width)

    mode, log_sd = jnp.exp(theta.bell).T[:, :, None]
    bell = jnp.exp(-0.5 * (jnp.log(lengths / mode) / log_sd) ** 2)

    beyond_l50, fall_width = jnp.exp(theta.fall[:, :2]).T[:, :, None]
    floor = sigmoid(theta.fall[:, 2:])
    fallen = _ogive(lengths, l50 * (1 + beyond_l50), fall_width)
    dome = logistic * (1 - (1 - floor) * fallen)

    # Every curve is worked out in every family, so that one compiled model serves them all.
    shares = {LOGISTIC: logistic, BELL: bell, DOME: dome}
    return jnp.einsum("cf,fcs->cs", family, jnp.stack([shares[name] for name in FAMILIES]))


def _ogive(lengths: Array, half: Array, relative_width: Array) -> Array:
    return sigmoid(math.log(19) * (lengths / half - 1) / relative_width)
