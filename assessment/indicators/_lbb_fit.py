"""LBB's lengths in the catch, and their fit. Importing this loads JAX."""

from __future__ import annotations

from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
import scipy

from assessment._core.arrays import Floats
from assessment.fitting.engine import compiled, jax
from assessment.fitting.kalman import Array
from assessment.fitting.optimise import Point
from assessment.fitting.small_model import SmallModel

# The share of fish that may fall anywhere, as those beyond L∞ do.
_STRAY = 1e-3
_SMOOTHING = 0.005  # Of L∞: a sharp end would leave the likelihood with a kink at every class.


class Logs(NamedTuple):
    """`steepness` is the slope of the logit of selection, times Lc."""

    linf: Any
    m_over_k: Any
    f_over_k: Any
    lc: Any
    steepness: Any


def _shares(theta: Array, edges: Array, pile_up: Array) -> Array:
    linf, m_over_k, f_over_k, lc, steepness = jnp.exp(theta)
    middles = (edges[:-1] + edges[1:]) / 2
    selected = jax.nn.sigmoid(steepness * (middles / lc - 1))

    def log_growth_left(length: Array) -> Array:
        return jnp.log(_SMOOTHING * jax.nn.softplus((1 - length / linf) / _SMOOTHING) + 1e-9)

    z_over_k = m_over_k + f_over_k * selected
    falls = z_over_k * jnp.diff(log_growth_left(edges))
    entering = jnp.cumsum(falls) - falls
    at_middle = entering + z_over_k * (log_growth_left(middles) - log_growth_left(edges[:-1]))
    # Survivors at a length, as published; or the fish in a class, where slow growers pile up.
    present = jnp.where(
        pile_up,
        jnp.exp(entering) * -jnp.expm1(falls) / z_over_k,
        jnp.exp(at_middle) * jnp.diff(edges),
    )
    caught = present * selected
    return (1 - _STRAY) * caught / caught.sum() + _STRAY / len(caught)


def _negative_log_likelihood(theta: Array, edges: Array, pile_up: Array, fish: Array) -> Array:
    return -fish @ jnp.log(_shares(theta, edges, pile_up))


shares = compiled(_shares)
_likelihood = compiled(jax.value_and_grad(_negative_log_likelihood))


def fit(
    edges: Floats, counts: Floats, fish: float, centre: Logs, sd: Logs, *, pile_up: bool
) -> Point[SmallModel]:
    """The counts weigh as `fish` drawn one by one, or as fewer if they scatter more than those."""
    seen = counts / counts.sum()

    def weighing(sample: float, starts: list[Floats]) -> Point[SmallModel]:
        data = (edges, np.bool_(pile_up), seen * sample)
        model = SmallModel(_likelihood, data, np.array(centre), np.array(sd))
        return model.mode(starts, "The lengths don't rise to one peak and then fall away.")

    lighter = centre._replace(f_over_k=centre.f_over_k - 2, lc=centre.lc - 0.2)
    first = weighing(fish, [np.array(centre), np.array(lighter)])
    expected = shares(first.theta, edges, np.bool_(pile_up))
    deviance = 2 * fish * scipy.special.kl_div(seen, expected).sum()
    scatter = deviance / max((expected * fish > 1).sum() - len(centre), 1)
    return first if scatter <= 1 else weighing(fish / scatter, [first.theta])
