"""A mixture of Student's t distributions, fitted to early draws to propose long jumps."""

from __future__ import annotations

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from scipy.special import softmax

from assessment._core.arrays import Floats

Array = Any

_COMPONENTS = 10
_EM_STEPS = 15
# A proposal needs heavier tails than the posterior, or a chain sticks once it gets there.
_DEGREES_OF_FREEDOM = 6
# Each component's covariance is drawn towards the identity, with the weight of this many draws.
_PRIOR_DRAWS = 5


class Mixture(NamedTuple):
    """The first axis has the components. Each is `mean + factor @ t`, for a standard t."""

    log_weights: Array
    means: Array
    factors: Array
    inverse_factors: Array

    @classmethod
    def fitted(cls, draws: Floats, rng: np.random.Generator) -> Mixture:
        """By the EM algorithm for normal components. The draws have about unit covariance."""
        identity = np.eye(draws.shape[1])
        # Remote draws are likelier seeds, so that a thin tail gets a component of its own.
        remoteness = (draws**2).sum(axis=1) ** 2
        seeds = rng.choice(draws, _COMPONENTS, replace=False, p=remoteness / remoteness.sum())
        membership = softmax(-((draws - seeds[:, None]) ** 2).sum(axis=-1) / 2, axis=0)
        for _ in range(_EM_STEPS):
            sizes = membership.sum(axis=1) + _PRIOR_DRAWS
            means = membership @ draws / sizes[:, None]
            apart = draws - means[:, None]
            squares = (membership[:, :, None] * apart).mT @ apart + _PRIOR_DRAWS * identity
            factors = np.linalg.cholesky(squares / sizes[:, None, None])
            inverses = np.linalg.inv(factors)
            distances = ((apart @ inverses.mT) ** 2).sum(axis=-1)
            heights = np.log(sizes) - np.linalg.slogdet(factors)[1]
            membership = softmax(heights[:, None] - distances / 2, axis=0)
        return cls(np.log(sizes / sizes.sum()), means, factors, inverses)

    @classmethod
    def standard(cls, dimensions: int) -> Mixture:
        identities = np.tile(np.eye(dimensions), (_COMPONENTS, 1, 1))
        log_weights = np.full(_COMPONENTS, -np.log(_COMPONENTS))
        return cls(log_weights, np.zeros((_COMPONENTS, dimensions)), identities, identities)

    def draws(self, shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
        """Points on a new last axis."""
        component = rng.choice(_COMPONENTS, shape, p=np.exp(self.log_weights))
        normal = rng.standard_normal((*shape, self.means.shape[1], 1))
        scale = np.sqrt(_DEGREES_OF_FREEDOM / rng.chisquare(_DEGREES_OF_FREEDOM, (*shape, 1)))
        return np.asarray(
            self.means[component] + scale * (self.factors[component] @ normal)[..., 0]
        )

    def log_density(self, position: Array) -> Array:
        """But for a constant."""
        scores = (self.inverse_factors * (position - self.means)[:, None]).sum(axis=-1)
        power = (_DEGREES_OF_FREEDOM + len(position)) / 2
        tails = power * jnp.log1p((scores**2).sum(axis=-1) / _DEGREES_OF_FREEDOM)
        log_volumes = jnp.log(jnp.diagonal(self.factors, axis1=1, axis2=2)).sum(axis=1)
        return jax.nn.logsumexp(self.log_weights - log_volumes - tails)
