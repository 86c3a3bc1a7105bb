"""The search for the best model: many starts, fewer and fewer of them followed further.

It uses Fisher scoring under weak priors, from 40 starts with K from 0.12 to 4.5. Nothing in it is
random.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from assessment._core.arrays import Floats
from assessment.fitting.priors import Prior
from assessment.likelihood.objective import Iterate, Objective, Variances
from assessment.likelihood.parameters import (
    BIRTH,
    L50,
    LINF,
    SEASON,
    SECOND_PULSE,
    SHARED,
    SPAWNING_SD,
    K,
    Z,
    weak_prior,
)
from assessment.likelihood.population import Population
from assessment.likelihood.samples import MonthlySamples

MortalityRule = Callable[[float, float], float]

_START_K = (0.12, 0.2, 0.3, 0.45, 0.65, 0.9, 1.3, 1.9, 2.8, 4.5)
_START_LINF = (1.0, 1.3)
_START_BIRTHS = np.arange(12) / 12
# How much lower the marginal deviance of a richer model must be.
_RICHER_MODEL_MARGIN = 2.0
# Above this K a cohort grows up within a year. Each age is then seen in one season only, so a
# seasonal term can absorb almost any error in the model, and needs stronger evidence.
SHORT_LIVED_K = 3.0
_SHORT_LIVED_SEASON_MARGIN = 50.0


@dataclass(frozen=True, eq=False)
class Candidate:
    """A model and its best parameters so far."""

    objective: Objective
    iterate: Iterate

    @property
    def theta(self) -> Floats:
        return self.iterate.theta

    @property
    def pulses(self) -> int:
        return self.objective.population.pulses

    @property
    def seasonal(self) -> bool:
        return bool(self.objective.free[SEASON].any())

    @cached_property
    def covariance(self) -> Floats:
        return self.objective.covariance(self.objective.equations(self.iterate))

    @cached_property
    def criterion(self) -> float:
        """The marginal deviance, with a margin for a richer model. The lowest is the best."""
        extras = self.pulses - 1 + self.seasonal
        return self.objective.marginal_deviance(self.iterate) + _RICHER_MODEL_MARGIN * extras

    def improved(self, steps: int, tolerance: float = 0.01, **changes: Any) -> Candidate:
        objective = replace(self.objective, **changes)
        return Candidate(objective, objective.minimise(self.iterate, steps, tolerance))

    def regridded(self, mortality: MortalityRule) -> Candidate:
        """The same parameters, with the ages, cohorts and M that suit them."""
        old = self.objective.population
        m = mortality(*np.exp(self.theta[[LINF, K]]))
        new = Population.around(old.samples, self.theta, m, old.pulses)
        theta = np.append(self.theta[:SHARED], np.zeros(2 * new.cohorts))
        kept = min(old.cohorts, new.cohorts)
        theta[new.strengths][:kept] = self.theta[old.strengths][:kept]
        theta[new.shifts][:kept] = self.theta[old.shifts][:kept]
        return Candidate(
            replace(self.objective, population=new), Iterate(theta, self.iterate.boat_effects)
        )

    def with_estimated_variances(self, mortality: MortalityRule, rounds: int) -> Candidate:
        """The fit after `rounds` updates of the variances and the grid of ages."""
        candidate = self
        for _ in range(rounds):
            variances = candidate.objective.updated_variances(candidate.iterate)
            candidate = candidate.regridded(mortality).improved(6, 0.05, variances=variances)
        return candidate


def search(
    samples: MonthlySamples,
    mortality: MortalityRule,
    *,
    linf: float | None,
    k: float | None,
    seasonal: bool | None,
) -> tuple[Candidate, list[tuple[float, Candidate]]]:
    """The best fit, and the other finalists with how much higher the criterion of each is."""
    prior = weak_prior(samples)
    for place, known in ((LINF, linf), (K, k)):
        prior = prior if known is None else prior.fixing(place, np.log(known))
    if seasonal is False:
        prior = prior.fixing(SEASON, 0.0)
    linfs = [linf] if linf else [share * samples.quantile(0.99) for share in _START_LINF]
    starts = [
        start
        for growth in itertools.product(linfs, [k] if k else _START_K)
        for start in _starts(samples, prior, mortality(*growth), *growth)
    ]
    # Each round takes more steps, to a finer tolerance, with fewer candidates.
    candidates = [start.improved(3, 1.0) for start in starts]
    candidates = [each.regridded(mortality).improved(8, 0.3) for each in _leaders(candidates, 5)]
    candidates = _leaders(candidates, 3)
    variances = candidates[0].with_estimated_variances(mortality, 3).objective.variances
    candidates = [
        each.regridded(mortality).improved(15, 0.1, variances=variances) for each in candidates
    ]

    best = min(candidates, key=lambda each: each.criterion)
    if seasonal is None:
        plain = best.improved(15, 0.1, prior=best.objective.prior.fixing(SEASON, 0.0))
        margin = _SHORT_LIVED_SEASON_MARGIN if np.exp(best.theta[K]) > SHORT_LIVED_K else 0.0
        best = plain if plain.criterion < best.criterion + margin else best
    lowest = min(each.criterion for each in candidates)
    finalists = [(each.criterion - lowest, each) for each in candidates]
    return best.with_estimated_variances(mortality, 3).improved(60), finalists


def _starts(
    samples: MonthlySamples, prior: Prior, m: float, linf: float, k: float
) -> list[Candidate]:
    """For one growth curve, the best month for one pulse and the best pair of months for two."""
    theta = prior.centre.copy()
    # Beverton and Holt's Z, from the mean length above the median.
    median = samples.quantile(0.5)
    mean = np.mean([samples.quantile(share) for share in np.linspace(0.525, 0.975, 10)])
    z = k * np.clip((linf - mean) / (mean - median), 1, 8)
    theta[[LINF, K, Z, L50]] = np.log([linf, k, z, samples.quantile(0.2)])
    theta[SPAWNING_SD] = np.log(0.08)
    # Until a fit exists, no month counts for more than a few hundred fish.
    variances = Variances(dispersion=max(1.0, float(np.median(samples.fish)) / 200))

    second = (BIRTH.stop - 1, SPAWNING_SD.stop - 1, SECOND_PULSE)
    single = prior
    for place in second:
        single = single.fixing(place, prior.centre[place])
    one, two = (
        Objective(Population.around(samples, theta, m, pulses), pulse_prior, variances)
        for pulses, pulse_prior in ((1, single), (2, prior))
    )
    catches = one.population.catch_by_birth_time(theta, _START_BIRTHS)
    first, other = np.triu_indices(len(_START_BIRTHS))
    counts = samples.fish[:, None] * samples.shares
    fits = (counts * np.log(one.shares(catches[first] + catches[other]))).sum(axis=(1, 2))
    gap = np.minimum(other - first, len(_START_BIRTHS) - other + first)

    starts = []
    for objective, allowed in ((one, gap == 0), (two, gap >= 3)):
        pair = np.argmax(np.where(allowed, fits, -np.inf))
        start = np.append(theta, np.zeros(2 * objective.population.cohorts))
        start[BIRTH] = _START_BIRTHS[[first[pair], other[pair]]]
        boat_effects = np.zeros((len(samples.times), len(samples.boat_effect_shapes)))
        starts.append(Candidate(objective, Iterate(start, boat_effects)))
    return starts


def _leaders(candidates: list[Candidate], each_kind: int) -> list[Candidate]:
    """The best few with one pulse and with two, best first, without near copies."""
    kept: list[Candidate] = []
    for candidate in sorted(candidates, key=lambda each: each.iterate.deviance):
        kind = [each for each in kept if each.pulses == candidate.pulses]
        if len(kind) < each_kind and not any(_alike(candidate, each) for each in kind):
            kept.append(candidate)
    return kept


def _alike(one: Candidate, other: Candidate) -> bool:
    apart = np.abs(one.theta[[LINF, K]] - other.theta[[LINF, K]]).max()
    return bool(apart < 0.04 and abs(one.iterate.deviance - other.iterate.deviance) < 10)
