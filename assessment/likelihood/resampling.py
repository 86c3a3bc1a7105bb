"""How far the estimates would move with other samples, other year classes and another M."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.stats.regression import t_critical
from assessment.likelihood.parameters import (
    LINF,
    SEASON,
    SHARED,
    K,
    Z,
)
from assessment.likelihood.search import Candidate

# No stock grows or spawns quite as the model says, and no resample can show that. These SDs of
# log L∞, K and Z are about the errors left in large samples of stocks simulated in other ways.
_MODEL_ERROR_SD = np.array([0.015, 0.035, 0.035])
_MODEL_ERROR_CORRELATION = np.array([[1, -0.85, 0], [-0.85, 1, 0.2], [0, 0.2, 1]])


def resampled_covariance(
    best: Candidate,
    resamples: int,
    m_log_sd: float,
    rng: np.random.Generator,
    progress: Callable[[float], None],
) -> Floats:
    """The covariance of the shared parameters, from refits to resampled months.

    A month is resampled whole, with all its boats, by a random weight (Rubin's Bayesian
    bootstrap). Every month shares the same year classes, so resampling can't show that they might
    have been others: each refit also draws new centres for them, and for the other priors.
    """
    objective = best.objective
    months = len(objective.samples.times)
    moves = np.empty((resamples, SHARED))
    for row in range(resamples):
        m = objective.population.m * rng.lognormal(0, m_log_sd)
        resample = replace(
            objective,
            population=replace(objective.population, m=m),
            weights=rng.dirichlet(np.ones(months)) * months,
            offsets=rng.standard_normal(len(best.theta)),
        )
        moves[row] = (resample.minimise(best.iterate, 3, 1.0).theta - best.theta)[:SHARED]
        progress((row + 1) / resamples)

    # Few months understate their own spread, so the Fisher information sets a floor.
    places = np.flatnonzero(objective.free[: SEASON.stop])
    kept = np.ix_(places, places)
    covariance = np.zeros((SHARED, SHARED))
    covariance[kept] = _wider_of((moves.T @ moves / resamples)[kept], best.covariance[kept])
    covariance *= (t_critical(months - 1) / t_critical(np.inf)) ** 2
    core = [LINF, K, Z]
    sd = _MODEL_ERROR_SD * objective.free[core]
    covariance[np.ix_(core, core)] += _MODEL_ERROR_CORRELATION * np.outer(sd, sd)
    return covariance


def _wider_of(one: Floats, other: Floats) -> Floats:
    """The covariance that is as wide as the wider of the two along each of their common axes."""
    factor = np.linalg.cholesky(other)
    ratios, axes = np.linalg.eigh(np.linalg.solve(factor, np.linalg.solve(factor, one).T))
    axes = factor @ axes
    return axes * np.maximum(ratios, 1) @ axes.T
