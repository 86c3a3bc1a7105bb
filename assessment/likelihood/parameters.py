"""The parameters of the likelihood fit: their places in its vector, their priors and their bounds.

The symbols are those of docs/likelihood.md.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from assessment.fitting.priors import Prior
from assessment.likelihood.samples import MonthlySamples

# Growth, mortality and selection, as logs. The width is L95 − L50.
LINF, K, Z, L50, SELECTIVITY_WIDTH, INDIVIDUAL_LINF_CV, INDIVIDUAL_K_CV, LENGTH_SD = range(8)
LIFE_HISTORY = LENGTH_SD + 1
# Those that the status routes use, up to the width.
RATES = SELECTIVITY_WIDTH + 1
# The sine and cosine terms of seasonal growth.
SEASON = slice(8, 10)
# For each of two pulses of recruits: its time of year, and the log of its SD in years.
BIRTH = slice(10, 12)
SPAWNING_SD = slice(12, 14)
SECOND_PULSE, SKEW, BROADENING = 14, 15, 16
# After these come each cohort's log strength, then each cohort's shift in birth time.
SHARED = 17


def weak_prior(samples: MonthlySamples) -> Prior:
    """On the shared parameters. They are wide enough for prawns and for groupers."""
    large = samples.quantile(0.99)
    small = samples.quantile(0.15)
    narrowest_ogive = min(0.3 * float(np.diff(samples.edges).min()), 0.1 * small)
    lognormal = partial(Prior.lognormal, origin="Judgement")
    normal = partial(Prior, origin="Judgement")
    priors = np.empty(SHARED, dtype=object)
    priors[LINF] = lognormal(
        median=1.05 * large,
        log_sd=0.4,
        bounds=(0.5 * large, 3 * large),
        origin="The largest fish that are seen are usually a little short of L∞",
    )
    priors[K] = lognormal(median=0.7, log_sd=1.5, bounds=(0.04, 10))
    priors[Z] = lognormal(median=2.0, log_sd=2.0, bounds=(0.05, 40))
    priors[L50] = lognormal(
        median=small,
        log_sd=0.5,
        bounds=(0.2 * small, large),
        origin="Selectivity shapes the left side of the length distribution",
    )
    priors[SELECTIVITY_WIDTH] = lognormal(
        median=0.25 * small, log_sd=0.8, bounds=(narrowest_ogive, large)
    )
    # Three causes of the spread of length at age. The last is a share of L∞.
    priors[INDIVIDUAL_LINF_CV] = lognormal(median=0.08, log_sd=0.4, bounds=(0.01, 0.22))
    priors[INDIVIDUAL_K_CV] = lognormal(median=0.04, log_sd=0.8, bounds=(0.002, 0.4))
    priors[LENGTH_SD] = lognormal(median=0.01, log_sd=0.7, bounds=(0.001, 0.1))
    priors[SEASON] = normal(centre=0, sd=0.35, low=-1, high=1)
    # The bounds let a time of birth cross the new year.
    priors[BIRTH] = normal(centre=0.5, sd=3, low=-1, high=2, origin="Almost flat")
    priors[SPAWNING_SD] = lognormal(median=0.07, log_sd=0.8, bounds=(0.01, 0.4))
    # The log of the second pulse's recruits over the first's.
    priors[SECOND_PULSE] = normal(centre=0, sd=1, low=-4, high=4)
    # Between a normal spread of lengths (0) and a lognormal one (their CV).
    priors[SKEW] = normal(centre=0.03, sd=0.04, low=-0.15, high=0.15)
    # `Objective` moves this centre by the variance between boats.
    priors[BROADENING] = normal(centre=0, sd=0.01, low=-0.2, high=0.5)
    return Prior.stacked(list(priors))
