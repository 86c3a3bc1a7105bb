"""A series of noisy yearly values, smoothed so that a real jump still shows.

The level takes a random step each year, from Student's t. The sizes of the steps and of the noise
are averaged over, as the series itself supports them.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.stats.draws import normal_scores
from assessment.fitting.priors import Prior

_T_FREEDOM = 3
_ROUNDS = 8
# On the SDs of the level's yearly step and of the noise, in a series of the log of SPR.
_STEP = Prior.lognormal(median=0.1, log_sd=0.7, origin="Judgement")
_NOISE = Prior.lognormal(median=0.1, log_sd=0.7, origin="Judgement")
_GRID = normal_scores(7)


@dataclass(frozen=True, eq=False)
class Smoother:
    """The smoothed series is `weights @ values`, with this `covariance`."""

    weights: Floats
    covariance: Floats


def smoother(years: Floats, values: Floats, variances: Floats) -> Smoother:
    steps, noises = (np.exp(prior.centre + 1.3 * prior.sd * _GRID) for prior in (_STEP, _NOISE))
    fits = [
        _fit(np.diff(years) * step**2, values, variances + noise**2)
        for step, noise in itertools.product(steps, noises)
    ]
    evidence, weights, covariances = map(np.array, zip(*fits, strict=True))
    shares = np.exp(evidence - evidence.max())
    shares /= shares.sum()
    levels = weights @ values
    apart = levels - shares @ levels
    return Smoother(
        weights=np.tensordot(shares, weights, 1),
        covariance=np.tensordot(shares, covariances, 1) + apart.T * shares @ apart,
    )


def _fit(step_variances: Floats, values: Floats, variances: Floats) -> tuple[float, Floats, Floats]:
    """The variational bound of the log marginal likelihood, the weights, the covariance."""
    differences = np.diff(np.eye(len(values)), axis=0)
    t_weights = np.ones(len(step_variances))
    for _ in range(_ROUNDS):
        precisions = t_weights / step_variances
        covariance = np.linalg.inv(
            np.diag(1 / variances) + differences.T * precisions @ differences
        )
        level = covariance @ (values / variances)
        squares = np.diff(level) ** 2 + (differences @ covariance * differences).sum(axis=1)
        t_weights = (_T_FREEDOM + 1) / (_T_FREEDOM + squares / step_variances)
    misses = ((values - level) ** 2 + np.diag(covariance)) / variances + np.log(variances)
    steps = np.log(step_variances) - (_T_FREEDOM + 1) * np.log(t_weights)
    evidence = (np.linalg.slogdet(covariance)[1] - misses.sum() - steps.sum()) / 2
    return float(evidence), np.asarray(covariance / variances), np.asarray(covariance)
