"""A simulated long-lived stock, fished from its unfished state, as a yearbook would have it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from assessment.integrated import integrated_fit
from tests.assessment.simulated_fishery import FIRST_YEAR, Fishery, Gear, by_year, simulate

YEARS, SAMPLED_YEARS = 40, 12
LAST_YEAR = FIRST_YEAR + YEARS - 1
HOOKS = Gear(name="hooks", shape="flat", length=35, width=0.25, share=1)
FISHERY = Fishery(
    linf=70,
    k=0.18,
    m=0.22,
    maturity_length=40,
    steepness=0.75,
    gears=(HOOKS,),
    pressure=tuple(np.interp(range(YEARS + 1), [0, 3, 25, YEARS], [0.01, 0.02, 1, 1.2])),
    year_class_sd=0.3,
    boats=(1, 1),
)
GIVEN = {"linf": 70, "k": 0.18, "m": 0.22, "maturity_length": 40, "m_cv": 0.1, "linf_cv": 0.02}


def yearbook(fishery=FISHERY):
    survey = by_year(simulate(fishery))
    lengths = survey.lengths.select(survey.lengths.years > LAST_YEAR - SAMPLED_YEARS)
    return replace(survey, lengths=lengths, landings=survey.landings.drop(columns="trips"))


@cache
def survey():
    return yearbook()


def true_index():
    return pd.DataFrame({"year": survey().truth.index, "index": survey().truth["spawning_t"]})[-20:]


def fitted(lengths=None, landings=None, **more):
    lengths = survey().lengths if lengths is None else lengths
    return integrated_fit(
        lengths, survey().landings if landings is None else landings, **GIVEN | more
    )


@cache
def fit():
    return fitted()
