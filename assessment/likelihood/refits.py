"""A fit made again: to other samples with its growth kept, or with another L∞ or M."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from assessment.lengths import LengthFrequency
from assessment.likelihood.objective import Iterate
from assessment.likelihood.parameters import (
    BROADENING,
    L50,
    LINF,
    SELECTIVITY_WIDTH,
    SHARED,
    Z,
)
from assessment.likelihood.population import Population
from assessment.likelihood.samples import MonthlySamples
from assessment.likelihood.search import Candidate

_OWN_TO_A_YEAR = (Z, L50, SELECTIVITY_WIDTH, BROADENING)
# With one Z for all years, a change in fishing inflates the SD of year classes, so it is capped.
_MOST_YEAR_CLASS_SD = 0.5


def in_other_samples(best: Candidate, lengths: LengthFrequency) -> Candidate:
    """Z, selection and the year classes of these samples. Growth and spawning stay as fitted."""
    samples = MonthlySamples.of(lengths)
    old = best.objective
    prior = old.prior
    shared = best.theta[:SHARED]
    for place in set(range(SHARED)) - set(_OWN_TO_A_YEAR):
        prior = prior.fixing(place, shared[place])
    population = Population.around(samples, shared, old.population.m, best.pulses)
    start = Iterate(
        np.append(shared, np.zeros(2 * population.cohorts)),
        np.zeros((len(samples.times), len(samples.boat_effect_shapes))),
    )
    variances = replace(
        old.variances, strength_sd=min(old.variances.strength_sd, _MOST_YEAR_CLASS_SD)
    )
    objective = replace(old, population=population, prior=prior, variances=variances)
    first = Candidate(objective, start).improved(8, 0.3)
    return first.regridded(lambda linf, k: old.population.m).improved(30, 0.05)


def with_other(best: Candidate, *, linf_factor: float = 1.0, m_factor: float = 1.0) -> Candidate:
    old = best.objective
    prior = old.prior
    if linf_factor != 1:
        prior = prior.fixing(LINF, best.theta[LINF] + np.log(linf_factor))
    population = replace(old.population, m=old.population.m * m_factor)
    return best.improved(15, 0.1, prior=prior, population=population)
