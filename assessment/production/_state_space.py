"""A stock's production with process and observation error. Importing this loads JAX."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.errors import ConvergenceError
from assessment.fitting.engine import compiled, jax
from assessment.fitting.kalman import Array, Filtered, run_filter, smooth
from assessment.fitting.mcmc import Posterior, Sampler
from assessment.fitting.priors import Prior
from assessment.fitting.small_model import SmallModel
from assessment.production.yield_curve import NEARLY_GONE, bmsy_share, surplus, with_a_sliver


class Priors(NamedTuple):
    """The parameters are the logs of these, then of each series' scale, then of each one's SD."""

    fmsy: Prior
    capacity: Prior
    shape: Prior
    start_depletion: Prior
    process_sd: Prior


class Belief(NamedTuple):
    """A prior for the depletion of one year, by its place in the series."""

    at: int
    depletion: Prior


_OBSERVATION_SD = Prior.lognormal(median=0.2, log_sd=1.0, origin="Judgement")
_BATCH = 1920  # Smoothing all the draws at once would take too much memory.


def _filter(theta: Array, catch: Array, log_indices: Array, failing_below: Array) -> Filtered:
    fmsy, capacity, shape, start, process_sd = jnp.exp(theta[: len(Priors._fields)])
    log_scales, log_sds = theta[len(Priors._fields) :].reshape(2, -1)

    def step(log_depletion: Array, caught: Array) -> Array:
        depletion = jnp.exp(log_depletion)
        produced = surplus(depletion, fmsy * shape, 1, shape, jnp)
        produced *= jnp.minimum(depletion / failing_below, 1)
        return jnp.log(with_a_sliver(depletion + produced - caught / capacity, 1, jnp))

    return run_filter(
        step,
        jnp.log(start)[None],
        catch,
        jnp.where(jnp.isfinite(log_indices), jnp.nan_to_num(log_indices) - log_scales, jnp.nan),
        sees=jnp.ones((len(log_sds), 1)),
        process_sd=process_sd[None],
        observation_sd=jnp.exp(log_sds),
    )


def _negative_log_likelihood(*arguments: Array) -> Array:
    return _filter(*arguments).negative_log_likelihood.sum()


def _states(*arguments: Array) -> Array:
    filtered = _filter(*arguments)
    return *smooth(filtered), filtered.scores


_likelihood = compiled(jax.value_and_grad(_negative_log_likelihood))
_sampler = Sampler(_negative_log_likelihood, f"{__name__}.sampler")
_smoothed = compiled(jax.vmap(_states, (0, None, None, None)))


@dataclass(frozen=True, eq=False)
class Fit:
    """`scores` are the scaled errors of each index's forecasts."""

    posterior: Posterior
    scores: Floats


def fit(
    catch: Floats,
    indices: pd.DataFrame,
    priors: Priors,
    beliefs: Sequence[Belief] = (),
    *,
    seed: int,
    failing_below: float = NEARLY_GONE,
) -> Fit:
    """Below the depletion `failing_below`, production falls in proportion, as recruits fail."""
    count = indices.shape[1]
    # A belief is one more series, of known scale and SD, with a single value.
    believed = np.full((len(catch), len(beliefs)), np.nan)
    for column, belief in enumerate(beliefs):
        believed[belief.at, column] = np.exp(belief.depletion.centre)
    scales = [
        Prior.lognormal(median=2 * mean, log_sd=10, origin="Almost flat") for mean in indices.mean()
    ]
    scales += [Prior.exactly(1)] * len(beliefs)
    sds = [_OBSERVATION_SD] * count + [Prior.exactly(belief.depletion.sd) for belief in beliefs]
    prior = Prior.stacked([*priors, *scales, *sds])
    data = (catch, np.log(np.hstack([indices.to_numpy(), believed])), np.float64(failing_below))
    model = SmallModel(_likelihood, data, prior.centre, prior.sd)
    point = model.mode(
        _starts(model.centre, catch),
        "The index needs years of both fall and recovery. Add years, or give narrower priors.",
    )

    rng = np.random.default_rng(seed)
    figures = partial(_figures, data=data, count=count, rng=rng)
    posterior = _sampler.sample(point, figures, _reported, rng)
    scores = np.median(posterior.draws.pop("scores"), axis=0)
    return Fit(posterior, np.where(indices.notna(), scores, np.nan))


def _figures(
    rows: Floats, data: tuple[Array, ...], count: int, rng: np.random.Generator
) -> dict[str, Floats]:
    """For each row of parameters. The first `count` series are indices."""
    catch = data[0]
    batches = [_smoothed(batch, *data) for batch in np.split(rows, len(rows) // _BATCH)]
    means, variances, scores = map(np.concatenate, zip(*batches, strict=True))
    depletion = np.exp(rng.normal(means, np.sqrt(np.maximum(variances, 0))))[..., 0]
    if np.median(depletion, axis=0).min() <= NEARLY_GONE:
        raise ConvergenceError("In the best fit the catches wipe the stock out. Check the index.")
    draws = dict(zip(Priors._fields, np.exp(rows.T), strict=False))
    scale, observation_sd = np.hsplit(np.exp(rows[:, len(Priors._fields) :]), 2)
    fmsy, capacity = draws["fmsy"], draws["capacity"]
    bmsy = capacity * bmsy_share(draws["shape"])
    biomass = depletion * capacity[:, None]
    return draws | {
        "carrying_capacity": capacity,
        "r": fmsy * draws["shape"],
        "biomass_msy": bmsy,
        "msy": fmsy * bmsy,
        "catchability": scale[:, :count] / capacity[:, None],
        "observation_sd": observation_sd[:, :count],
        "depletion": depletion,
        "biomass": biomass,
        "b_over_bmsy": biomass / bmsy[:, None],
        "f_over_fmsy": catch / biomass / fmsy[:, None],
        "scores": scores[..., :count],
    }


def _reported(draws: Mapping[str, Floats]) -> list[Floats]:
    constants = [draws[name] for name in ("msy", "fmsy", "biomass_msy", "r", "capacity", "shape")]
    # F over Fmsy is the catch over this, and a catch may be zero.
    at_fmsy = draws["biomass"][:, -1] * draws["fmsy"]
    return [*constants, draws["b_over_bmsy"][:, -1], at_fmsy]


def _starts(centre: Floats, catch: Floats) -> Iterator[Floats]:
    """Slow and fast stocks, each large enough to have given the catches."""
    for pace in (1, 0.4, 2.5):
        fmsy = pace * math.exp(centre[0])
        yield np.array([math.log(fmsy), math.log(3 * catch.max() / fmsy), *centre[2:]])
