"""The landings survey: the schedule draw, the estimators and the raising of length samples."""

from assessment.survey._months import month_range, parse_month
from assessment.survey.allocation import ALLOCATIONS, expected_precision
from assessment.survey.checks import centre_day_totals, compare_enumerators, stratum_history
from assessment.survey.components import GROUPINGS, Components
from assessment.survey.estimators import (
    EFFORTS,
    Estimator,
    catch_rate_table,
    check_grouping,
    effort_table,
    estimate_catch_rate,
    estimate_effort,
    estimate_landings,
    estimate_value,
    landings_table,
    value_table,
)
from assessment.survey.prices import catch_prices, mean_prices
from assessment.survey.raising import RaisedLengths, raise_lengths
from assessment.survey.records import Survey
from assessment.survey.schedule import draw_schedule

__all__ = [
    "ALLOCATIONS",
    "EFFORTS",
    "GROUPINGS",
    "Components",
    "Estimator",
    "RaisedLengths",
    "Survey",
    "catch_prices",
    "catch_rate_table",
    "centre_day_totals",
    "check_grouping",
    "compare_enumerators",
    "draw_schedule",
    "effort_table",
    "estimate_catch_rate",
    "estimate_effort",
    "estimate_landings",
    "estimate_value",
    "expected_precision",
    "landings_table",
    "mean_prices",
    "month_range",
    "parse_month",
    "raise_lengths",
    "stratum_history",
    "value_table",
]
