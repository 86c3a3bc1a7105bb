"""Advice for a mixed fishery, in which each gear catches many stocks.

`assess_stocks` fits each stock once. `Fishery` joins them to the last year's landings, and tries
measures on them all. `advise_fishery` adds the plan. docs/fishery.md has the method.

The search for the plan uses a quadratic approximation. Every figure in the report comes from a full
projection.
"""

from assessment.fishery.advice import FisheryAdvice, advise_fishery
from assessment.fishery.assessing import StockData, assess_stocks
from assessment.fishery.fishery import Fishery
from assessment.fishery.measures import FisheryMeasure, Rule
from assessment.fishery.outcome import Outcome
from assessment.fishery.stock import AssessedStock

__all__ = [
    "AssessedStock",
    "Fishery",
    "FisheryAdvice",
    "FisheryMeasure",
    "Outcome",
    "Rule",
    "StockData",
    "advise_fishery",
    "assess_stocks",
]
