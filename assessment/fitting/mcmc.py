"""Draws from a small model's posterior, by BlackJAX's Hamiltonian Monte Carlo. This loads JAX.

Many short chains run side by side, which costs little more than one. They run until their
diagnostics pass, or until a limit that keeps the time modest.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import blackjax
import jax
import jax.numpy as jnp
import numpy as np

from assessment._core.arrays import Floats
from assessment.fitting.engine import compiled
from assessment.fitting.optimise import Point
from assessment.fitting.small_model import SmallModel

Array = Any
# From rows of parameters to figures, each with a value or a row of values for each draw.
Figures = Callable[[Floats], dict[str, Floats]]

# The first two are a little looser than those of Vehtari and others (2021).
HIGHEST_R_HAT = 1.02
LOWEST_ESS = 400
HIGHEST_LIMIT_ERROR = 0.04

_CHAINS = 96
_KEPT = 200  # Draws of each chain.
_BLOCK = 50  # Iterations in one call of the compiled code.
_WARM_UP_BLOCKS = 4
# Each round runs as long again as all before it, and keeps one draw in this many.
_THINNING = (1, 2, 4, 8)
_LEAPFROG_STEPS = 8
_FIRST_STEP_SIZE = 0.3
_TARGET_ACCEPTANCE = 0.65
# Steps of many sizes are tried, since a ridge is narrow where it bends.
_SMALLEST_STEP_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Posterior:
    """Draws of each figure, and the worst of each diagnostic over the reported figures.

    Attributes:
        r_hat: The rank-normalised split R-hat.
        ess: The bulk effective sample size.
        limit_error: The Monte Carlo error of a 95 % limit, as a share of that limit.
    """

    draws: dict[str, Floats]
    r_hat: float
    ess: float
    limit_error: float

    @property
    def has_converged(self) -> bool:
        is_mixed = self.r_hat <= HIGHEST_R_HAT and self.ess >= LOWEST_ESS
        return is_mixed and self.limit_error <= HIGHEST_LIMIT_ERROR

    def warnings(self) -> Iterator[str]:
        if not self.has_converged:
            yield (
                f"The sampler did not fully converge: R-hat is {self.r_hat:.2f}, the effective "
                f"sample size is {self.ess:,.0f}, and a 95 % limit may be {self.limit_error:.0%} "
                "off by chance. Treat the intervals as rough."
            )


class Sampler:
    """For models whose negative log-likelihood is `function(theta, *data)`, written in JAX."""

    def __init__(self, function: Callable[..., Array]) -> None:
        self._block = compiled(partial(_run_block, function))

    def sample(
        self,
        mode: Point[SmallModel],
        figures: Figures,
        reported: Callable[[Mapping[str, Floats]], list[Floats]],
        rng: np.random.Generator,
    ) -> Posterior:
        """`reported` picks the positive figures whose draws must converge."""
        chains = self._warmed_up(mode, rng)
        blocks: list[Floats] = []
        for thinning in _THINNING:
            while _BLOCK * len(blocks) < _KEPT * thinning:
                blocks.append(next(chains))
            rows = np.concatenate(blocks)[::thinning].reshape(-1, len(mode.theta))
            draws = figures(rows)
            posterior = Posterior(draws, *diagnostics(np.log(reported(draws))))
            if posterior.has_converged:
                break
        return posterior

    def _warmed_up(self, mode: Point[SmallModel], rng: np.random.Generator) -> Iterator[Floats]:
        """Blocks of draws. The axes and the step are tuned first, and then stay as they are."""
        model = mode.model
        free = model.free
        axes = mode.covariance_factor
        theta = mode.theta + rng.normal(0, 0.5, (_CHAINS, len(free))) @ axes.T
        step_size = _FIRST_STEP_SIZE
        prior = (model.centre, np.diag(model.precision))

        def block() -> tuple[Floats, Floats]:
            start = (theta, axes, np.float64(step_size), rng.integers(2**31))
            drawn, acceptance = self._block(start, prior, model.data)
            return drawn, acceptance

        for _ in range(_WARM_UP_BLOCKS):
            drawn, acceptance = block()
            theta = drawn[-1]
            later = drawn[_BLOCK // 2 :, :, free].reshape(-1, len(free))
            axes = np.zeros_like(axes)
            axes[free] = np.linalg.cholesky(np.atleast_2d(np.cov(later.T)))
            step_size *= float(np.exp(2 * (acceptance - _TARGET_ACCEPTANCE)))
        while True:
            drawn, _ = block()
            theta = drawn[-1]
            yield drawn


def diagnostics(logs: Floats) -> tuple[float, float, float]:
    """The worst R-hat, effective sample size and error of a limit. A row is one figure's logs."""
    by_chain = logs.reshape(len(logs), -1, _CHAINS)
    by_chain = by_chain[np.ptp(logs, axis=1) > 0]
    r_hat, ess = np.transpose([_mixing(figure) for figure in by_chain])
    error = max(_limit_error(figure, share) for figure in by_chain for share in (0.025, 0.975))
    return float(r_hat.max()), float(ess.min()), error


def _limit_error(draws: Floats, share: float) -> float:
    """The chains are independent, so they show how well the share below the limit is known."""
    below = (draws <= np.quantile(draws, share)).mean(axis=0)
    se = below.std(ddof=1) / np.sqrt(len(below))
    return float(np.ptp(np.quantile(draws, np.clip([share - se, share + se], 0, 1))) / 2)


@compiled
def _mixing(draws: Array) -> tuple[Array, Array]:
    by_chain = draws.T
    return blackjax.diagnostics.rhat(by_chain), blackjax.diagnostics.ess_bulk(by_chain)


def _run_block(
    function: Callable[..., Array], start: Array, prior: Array, data: Array
) -> tuple[Array, Array]:
    """The parameters by iteration and chain, and the mean rate of acceptance."""
    thetas, axes, step_size, seed = start
    centre, precision = prior
    kernel = blackjax.hmc.build_kernel()
    dimensions = axes.shape[1]

    def chain(origin: Array, key: Array) -> tuple[Array, Array]:
        def log_posterior(position: Array) -> Array:
            theta = origin + axes @ position
            return -function(theta, *data) - (theta - centre) ** 2 @ precision / 2

        def iterate(state: Array, key: Array) -> tuple[Array, Array]:
            for_size, for_move = jax.random.split(key)
            size = step_size * _SMALLEST_STEP_SHARE ** jax.random.uniform(for_size) ** 2
            unit_mass = jnp.ones(dimensions)
            state, info = kernel(for_move, state, log_posterior, size, unit_mass, _LEAPFROG_STEPS)
            return state, (origin + axes @ state.position, info.acceptance_rate)

        first = blackjax.hmc.init(jnp.zeros(dimensions), log_posterior)
        return jax.lax.scan(iterate, first, jax.random.split(key, _BLOCK))[1]

    keys = jax.random.split(jax.random.key(seed), len(thetas))
    drawn, acceptance = jax.vmap(chain, out_axes=1)(thetas, keys)
    return drawn, acceptance.mean()
