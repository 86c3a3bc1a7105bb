"""What a change to the fishery would do to an assessed stock."""

from __future__ import annotations

from assessment.errors import UnsuitableDataError
from assessment.integrated import IntegratedFit
from assessment.status._advice.options import FAIRLY_SURE, Advice, Effect, Option, Price
from assessment.status._advice.projected import projected_advice
from assessment.status._advice.steady import steady_advice
from assessment.status.outcome import NOT_ASSESSABLE, StockAssessment

__all__ = ["FAIRLY_SURE", "Advice", "Effect", "Option", "Price", "advise"]

_UNFISHED = 0.999


def advise(assessment: StockAssessment, *, price: Price | None = None) -> Advice:
    """Try less effort, a larger mesh and a closed season; with an integrated fit, more besides.

    An integrated fit is projected for five years, with odds. Any other status is tried on Thompson
    and Bell's model, with constant recruitment. Both assume that fish which escape the mesh live,
    and that effort lost to a closed season is not made up in other months.

    Args:
        assessment: A stock with a status; one without gives an `UnsuitableDataError`.
        price: The price of a unit of weight: a number, or a function of an array of lengths in
            cm. Without it no value is given.
    """
    spr = assessment.value("spr")
    fit = assessment.parts.get("integrated")
    if assessment.status == NOT_ASSESSABLE or not spr:
        raise UnsuitableDataError("The stock has no status, so no advice can rest on it.")
    if spr > _UNFISHED or not assessment.value("f" if assessment.growth else "f_over_m"):
        raise UnsuitableDataError("Fishing is too light to measure, and so is any change to it.")
    if isinstance(fit, IntegratedFit):
        return projected_advice(assessment, fit, price)
    return steady_advice(assessment, spr, price)
