"""Measures of whether a fit can be believed."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace

import numpy as np

from assessment._core.stats.counts import misplaced_share
from assessment.likelihood.objective import Objective
from assessment.likelihood.parameters import (
    INDIVIDUAL_LINF_CV,
    L50,
    LINF,
    K,
    Z,
)
from assessment.likelihood.search import Candidate

_BOUNDED = {"linf": LINF, "k": K, "z": Z, "l50": L50, "linf_cv": INDIVIDUAL_LINF_CV}
# A finalist is a rival if its criterion is within this, and its log K or log Z differs by this.
_RIVAL_MARGIN = 4.0
_RIVAL_DISTANCE = 0.3
_WIDER_BOAT_EFFECTS = (1, 2, 4)


@dataclass(frozen=True, kw_only=True)
class Diagnostics:
    """What the checklist asks of a likelihood fit.

    Attributes:
        converged: Whether the search converged.
        rival_k: The K of a very different solution that fits about as well, if there is one.
        on_bound: The estimates that ended at a bound.
        movement: How much better growing cohorts fit than one composition for all months, as
            twice the log of the ratio of their marginal likelihoods.
        monthly_misfit: The share of a month's fish that the fit puts in the wrong class, beyond
            what chance would; the mean over months.
        pooled_misfit: The same for all months together.
        k_cv: The relative standard error of K, from the Fisher information.
        z_cv: The same for Z.
        dispersion: The variance of the counts over that of fish drawn one by one, after allowing
            for each month's boat effects.
    """

    converged: bool
    rival_k: float | None
    on_bound: tuple[str, ...]
    movement: float
    monthly_misfit: float
    pooled_misfit: float
    k_cv: float
    z_cv: float
    dispersion: float


def diagnose(best: Candidate, finalists: list[tuple[float, Candidate]]) -> Diagnostics:
    objective, theta = best.objective, best.theta
    samples, prior = objective.samples, objective.prior
    fitted = objective.shares(objective.population.catch(theta))
    fish = samples.fish[:, None]
    rivals = [
        float(np.exp(other.theta[K]))
        for excess, other in finalists
        if excess < _RIVAL_MARGIN and _is_far(other, best)
    ]
    return Diagnostics(
        converged=best.iterate.converged,
        rival_k=rivals[0] if rivals else None,
        on_bound=tuple(
            name
            for name, at in _BOUNDED.items()
            if objective.free[at] and not prior.low[at] + 0.01 < theta[at] < prior.high[at] - 0.01
        ),
        movement=_marginal_deviance_without_growth(objective)
        - objective.marginal_deviance(best.iterate),
        monthly_misfit=float(
            np.average(misplaced_share(samples.shares, fitted, fish), weights=fish[:, 0])
        ),
        pooled_misfit=float(
            misplaced_share(samples.pooled, samples.fish @ fitted / fish.sum(), fish.sum())
        ),
        k_cv=float(np.sqrt(best.covariance[K, K])),
        z_cv=float(np.sqrt(best.covariance[Z, Z])),
        dispersion=objective.variances.dispersion,
    )


def _is_far(one: Candidate, other: Candidate) -> bool:
    return bool(np.abs(one.theta[[K, Z]] - other.theta[[K, Z]]).max() > _RIVAL_DISTANCE)


def _marginal_deviance_without_growth(objective: Objective) -> float:
    """Of one composition for all months, with boat effects as large as suit it."""
    variances = objective.variances
    trials = [
        replace(variances, slope_sd=variances.slope_sd * slope, bump_sd=variances.bump_sd * bump)
        for slope, bump in itertools.product(_WIDER_BOAT_EFFECTS, repeat=2)
    ]
    return min(_of_one_composition(replace(objective, variances=each)) for each in trials)


def _of_one_composition(objective: Objective) -> float:
    samples = objective.samples
    months, classes = samples.shares.shape
    catch = np.tile(samples.pooled, (months, 1))
    no_slopes = np.zeros((months, 0, classes))
    boat_effects = np.zeros((months, len(samples.boat_effect_shapes)))
    lowest = objective.deviance(catch, boat_effects)
    for _ in range(12):
        local = objective.scoring_terms(catch, no_slopes, boat_effects)
        boat_effects = boat_effects + local.boat_step.clip(-0.5, 0.5)
        lowest = min(lowest, objective.deviance(catch, boat_effects))
    # The pooled composition has a parameter for each class, which lowers the deviance by about 1.
    return lowest + classes + objective.boat_log_determinant(local)
