"""The unattended chain from length samples to a stock's status.

Start at `chain`. `_routes` holds the ways to a status, and its `chooser` falls from one to
the next. For lengths alone, `_equilibrium` turns the yearly rates into SPR, intervals and a class.
`_standard` then runs the manuals' analyses beside the route that led.
docs/developer.md traces each figure of page one.
"""

from assessment.status.advice import Advice, advise
from assessment.status.chain import assess_stock
from assessment.status.outcome import (
    FULL,
    FULLY_FISHED,
    HEALTHY,
    LIGHT,
    NOT_ASSESSABLE,
    OVERFISHED,
    OVERFISHING,
    Check,
    Direction,
    Estimate,
    Input,
    RouteTried,
    StockAssessment,
    YearStatus,
)
from assessment.status.settings import Settings

__all__ = [
    "FULL",
    "FULLY_FISHED",
    "HEALTHY",
    "LIGHT",
    "NOT_ASSESSABLE",
    "OVERFISHED",
    "OVERFISHING",
    "Advice",
    "Check",
    "Direction",
    "Estimate",
    "Input",
    "RouteTried",
    "Settings",
    "StockAssessment",
    "YearStatus",
    "advise",
    "assess_stock",
]
