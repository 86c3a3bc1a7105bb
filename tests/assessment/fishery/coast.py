"""A small simulated coast: one stock with an integrated fit, one from lengths alone, and others."""

from dataclasses import replace
from functools import cache

import pandas as pd

from assessment.fishery import AssessedStock, Fishery
from assessment.status import assess_stock
from tests.assessment.integrated import example

BY_LENGTHS = replace(example.SETTINGS, route="lbspr", linf=40, k=0.8, bootstrap=40)


@cache
def weaker_assessment():
    return assess_stock(example.survey().lengths, BY_LENGTHS)


@cache
def bream():
    return AssessedStock.of(example.assessment())


@cache
def scad():
    return AssessedStock.of(weaker_assessment())


def landed(species, price=None, **kg):
    """One year's row for each gear, which made 1,000 trips."""
    rows = {"gear": list(kg), "landings_kg": list(kg.values()), "price_per_kg": price}
    return pd.DataFrame({"species": species, "year": 2018, "trips": 1000, **rows})


def alone(stock, price=None, **kg):
    return Fishery({"Bream": stock}, landed("Bream", price, **kg))


def landings():
    return pd.concat(
        [
            landed("Bream", 3, trawl=6e4, gillnet=4e4),
            landed("Scad", 1, trawl=1e4, seine=9e4),
            landed("Others", 2, trawl=3e4, hooks=2e4),
        ]
    )


@cache
def fishery():
    return Fishery({"Bream": bream(), "Scad": scad(), "Ray": AssessedStock()}, landings())
