"""Draws from a small model's posterior, by two of BlackJAX's kernels in turn. This loads JAX.

Hamiltonian Monte Carlo explores any shape, but is slow to enter and leave a long tail, where the
95 % limits lie. So each of its moves is followed by jumps of the independent Metropolis-Hastings
kernel. Many short chains run side by side, until their diagnostics pass or a limit is reached.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from assessment._core.arrays import Floats
from assessment.fitting.engine import compiled
from assessment.fitting.mixture import Mixture
from assessment.fitting.optimise import Point
from assessment.fitting.small_model import SmallModel
from assessment.wording import plain_percent

Array = Any
# From rows of parameters to figures, each with a value or a row of values for each draw.
Figures = Callable[[Floats], dict[str, Floats]]

# The first two are a little looser than those of Vehtari and others (2021).
HIGHEST_R_HAT = 1.02
LOWEST_ESS = 400
HIGHEST_LIMIT_ERROR = 0.04

_CHAINS = 96
_BLOCK = 25  # Iterations in one call of the compiled code.
_WARM_UP_BLOCKS = 4
# The warm-up raises the likelihood to this power, so that the proposal learns the far tails too.
# It was chosen on the albacore data, where chains otherwise stick at very large stocks.
_WARM_UP_POWER = 0.7
# The diagnostics are computed after each of these numbers of iterations.
_ROUNDS = (200, 400, 800, 1600)
# Longer chains are thinned to this many draws, to bound the memory.
_MOST_KEPT = 400
# R-hat and the effective sample size come from this many draws, evenly spread along each chain.
_DRAWS_DIAGNOSED = 100
_LEAPFROG_STEPS = 4
_JUMPS = 4
_FIRST_STEP_SIZE = 0.3
_TARGET_ACCEPTANCE = 0.65
# Steps of many sizes are tried, since a ridge is narrow where it bends.
_SMALLEST_STEP_SHARE = 0.2
# The slope of the quantile function at a limit is measured over this share on each side.
_BANDWIDTH = 0.005
# Named code is found on the disk without importing BlackJAX, which takes about a second.
_RELEASE = f"blackjax {version('blackjax')}"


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
                "The sampler did not fully converge, so treat the intervals as rough. R-hat is "
                f"{self.r_hat:.3f} (it should be at most {HIGHEST_R_HAT}), and the effective "
                f"sample size is {self.ess:,.0f} (at least {LOWEST_ESS}). A limit's Monte Carlo "
                f"error is {plain_percent(self.limit_error, decimals=1)} (at most "
                f"{plain_percent(HIGHEST_LIMIT_ERROR)})."
            )


class _Chance(NamedTuple):
    """The random numbers of a block, by iteration and chain. JAX's would be slow to compile."""

    step_size: Array
    move_key: Array
    destinations: Array
    jump_keys: Array

    @classmethod
    def drawn(cls, step_size: float, proposal: Mixture, rng: np.random.Generator) -> _Chance:
        shape = (_BLOCK, _CHAINS)
        return cls(
            step_size=step_size * _SMALLEST_STEP_SHARE ** rng.random(shape) ** 2,
            move_key=rng.integers(2**32, size=(*shape, 2), dtype=np.uint32),
            destinations=proposal.draws((*shape, _JUMPS), rng),
            jump_keys=rng.integers(2**32, size=(*shape, _JUMPS, 2), dtype=np.uint32),
        )


class Sampler:
    """For models whose negative log-likelihood is `function(theta, *data)`, written in JAX."""

    def __init__(self, function: Callable[..., Array], name: str | None = None) -> None:
        """`name` is as for `compiled`."""
        self._block = compiled(partial(_run_block, function), name and f"{name} {_RELEASE}")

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
        for iterations in _ROUNDS:
            while _BLOCK * len(blocks) < iterations:
                blocks.append(next(chains))
            thinning = max(iterations // _MOST_KEPT, 1)
            rows = np.concatenate(blocks)[::thinning].reshape(-1, len(mode.theta))
            draws = figures(rows)
            posterior = Posterior(draws, *diagnostics(np.log(reported(draws))))
            if posterior.has_converged:
                break
        return posterior

    def _warmed_up(self, mode: Point[SmallModel], rng: np.random.Generator) -> Iterator[Floats]:
        """Blocks of draws. The kernels are tuned first, and then stay as they are."""
        model = mode.model
        origin, axes = mode.theta, mode.covariance_factor
        dimensions = axes.shape[1]
        # The chains move on whitened axes: theta = origin + axes @ position.
        positions = rng.normal(0, 0.5, (_CHAINS, dimensions))
        step_size = _FIRST_STEP_SIZE
        proposal = Mixture.standard(dimensions)
        prior = (model.centre, np.diag(model.precision))

        def block(power: float = 1.0) -> tuple[Floats, Floats]:
            chance = _Chance.drawn(step_size, proposal, rng)
            start = (positions, origin, axes, np.float64(power), chance)
            drawn, acceptance = self._block(start, proposal, prior, model.data)
            return drawn, acceptance

        for _ in range(_WARM_UP_BLOCKS):
            drawn, acceptance = block(_WARM_UP_POWER)
            rows = drawn.reshape(-1, dimensions)
            mean = rows.mean(axis=0)
            factor = np.linalg.cholesky(np.atleast_2d(np.cov(rows.T)))
            origin, axes = origin + axes @ mean, axes @ factor
            whitened = np.linalg.solve(factor, (rows - mean).T).T
            positions = whitened[-_CHAINS:]
            proposal = Mixture.fitted(whitened, rng)
            step_size *= float(np.exp(2 * (acceptance - _TARGET_ACCEPTANCE)))
        # One block is discarded, while the chains settle on the true posterior.
        positions = block()[0][-1]
        while True:
            drawn, _ = block()
            positions = drawn[-1]
            yield origin + drawn @ axes.T


def diagnostics(logs: Floats) -> tuple[float, float, float]:
    """The worst R-hat, effective sample size and error of a limit. A row is one figure's logs."""
    by_chain = logs.reshape(len(logs), -1, _CHAINS)
    by_chain = by_chain[np.ptp(logs, axis=1) > 0]
    thinned = by_chain[:, :: by_chain.shape[1] // _DRAWS_DIAGNOSED]
    r_hat, ess = np.transpose([_mixing(figure) for figure in thinned])
    error = max(_limit_error(figure, share) for figure in by_chain for share in (0.025, 0.975))
    return float(r_hat.max()), float(ess.min()), error


def _limit_error(draws: Floats, share: float) -> float:
    """The chains are independent, so they show how well the share below the limit is known."""
    lower, limit, upper = np.quantile(draws, [share - _BANDWIDTH, share, share + _BANDWIDTH])
    below = (draws <= limit).mean(axis=0)
    error_of_share = below.std(ddof=1) / np.sqrt(len(below))
    return float(error_of_share * (upper - lower) / (2 * _BANDWIDTH))


@partial(compiled, name=f"{__name__}.mixing {_RELEASE}")
def _mixing(draws: Array) -> tuple[Array, Array]:
    from blackjax.diagnostics import ess_bulk, rhat

    return rhat(draws.T), ess_bulk(draws.T)


def _run_block(
    function: Callable[..., Array], start: Array, proposal: Mixture, prior: Array, data: Array
) -> tuple[Array, Array]:
    """The positions by iteration and chain, and the Hamiltonian kernel's rate of acceptance."""
    import blackjax

    positions, origin, axes, power, chance = start
    centre, precision = prior
    unit_mass = jnp.ones(axes.shape[1])

    def log_posterior(position: Array) -> Array:
        theta = origin + axes @ position
        return -power * function(theta, *data) - (theta - centre) ** 2 @ precision / 2

    def jump(state: Array, now: Array) -> tuple[Array, None]:
        destination, key = now
        kernel = blackjax.irmh(
            log_posterior, lambda _: destination, lambda _, to: proposal.log_density(to.position)
        )
        return kernel.step(key, state)[0], None

    def iterate(position: Array, now: _Chance) -> tuple[Array, Array]:
        kernel = blackjax.hmc(log_posterior, now.step_size, unit_mass, _LEAPFROG_STEPS)
        moved, info = kernel.step(now.move_key, kernel.init(position))
        state = blackjax.mcmc.random_walk.RWState(moved.position, moved.logdensity)
        state, _ = jax.lax.scan(jump, state, (now.destinations, now.jump_keys))
        return state.position, (state.position, info.acceptance_rate)

    drawn, acceptance = jax.lax.scan(jax.vmap(iterate), positions, chance)[1]
    return drawn, acceptance.mean()
