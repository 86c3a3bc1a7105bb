"""The draws on which measures are tried, for a stock with a status from any route."""

from __future__ import annotations

from assessment.errors import UnsuitableDataError
from assessment.integrated import IntegratedFit
from assessment.integrated.projection.futures import Futures
from assessment.integrated.projection.outlook import Outlook, has_tonnes
from assessment.status._advice.projected import DRAWS, YEARS
from assessment.status._advice.steady_futures import steady_futures
from assessment.status._life_history import limits
from assessment.status.outcome import NOT_ASSESSABLE, StockAssessment


def futures_of(assessment: StockAssessment) -> Futures:
    """An integrated fit's are in kg, and are those of its own report. Others yield 1 kg a year."""
    if assessment.status == NOT_ASSESSABLE:
        raise UnsuitableDataError(" ".join(["It has no status.", *assessment.to_collect[:1]]))
    fit = assessment.parts.get("integrated")
    if not isinstance(fit, IntegratedFit):
        return steady_futures(assessment, YEARS, DRAWS)
    if not has_tonnes(fit):
        raise UnsuitableDataError("Its fish were counted, and `weight_a` is needed to weigh them.")
    settings = assessment.settings
    return Outlook(fit, None, YEARS, limits(settings), DRAWS, settings.seed).futures
