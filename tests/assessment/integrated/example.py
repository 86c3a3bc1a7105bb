"""One simulated fishery, fitted once for all the tests that only read the fit."""

from functools import cache

from assessment.status import Settings, assess_stock
from tests.assessment.simulated_fishery import Fishery, Gear, simulate

TRAWL = Gear(name="trawl", shape="flat", length=15, width=0.25, share=1, banned=(5, 6))
GILLNET = Gear(name="gillnet", shape="band", length=23, width=0.18, share=0.7)
FISHERY = Fishery(gears=(TRAWL, GILLNET), pressure=(0.3, 0.6, 1.2, 1.8, 2.2), m_guess=1.5)
SETTINGS = Settings(natural_mortality=FISHERY.m_guess, maturity_length=FISHERY.maturity_length)


@cache
def survey():
    return simulate(FISHERY)


@cache
def assessment():
    return assess_stock(survey().lengths, SETTINGS, landings=survey().landings)


def fit():
    return assessment().parts["integrated"]
