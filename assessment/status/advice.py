"""How much to catch, and what a change to the fishery would do to an assessed stock."""

from __future__ import annotations

from assessment.errors import UnsuitableDataError
from assessment.integrated import IntegratedFit
from assessment.integrated.projection.measures import share
from assessment.status._advice.options import Advice, Effect, Option, Price
from assessment.status._advice.projected import projected_advice
from assessment.status._advice.steady import steady_advice
from assessment.status._advice.target import FAIRLY_SURE, Baseline, OddYear, Target
from assessment.status.outcome import NOT_ASSESSABLE, StockAssessment

__all__ = [
    "FAIRLY_SURE",
    "Advice",
    "Baseline",
    "Effect",
    "OddYear",
    "Option",
    "Price",
    "Target",
    "advise",
]

_UNFISHED = 0.999
_NO_FISHING = 1e-9


def advise(
    assessment: StockAssessment,
    *,
    price: Price | None = None,
    survival: float = 1.0,
    displaced: float = 0.0,
) -> Advice:
    """Find the effort to aim at, and try less effort, a larger mesh and a closed season.

    An integrated fit is projected for five years, with odds, and under more options. Any other
    status is tried on Thompson and Bell's model, with constant recruitment. Both assume that fish
    which pass through a mesh live.

    Args:
        assessment: A stock with a status; one without gives an `UnsuitableDataError`.
        price: The price of a unit of weight: a number, or a function of an array of lengths in
            cm. Without it no value is given.
        survival: The share of undersized fish that a minimum size really spares.
        displaced: The share of the effort of closed months that moves to the open ones.
    """
    survival, displaced = share("survival", survival), share("displaced", displaced)
    spr = assessment.value("spr")
    fit = assessment.parts.get("integrated")
    if assessment.status == NOT_ASSESSABLE or not spr:
        raise UnsuitableDataError("The stock has no status, so no advice can be given.")
    if isinstance(fit, IntegratedFit) and fit.f < _NO_FISHING:
        raise UnsuitableDataError(
            f"Nothing was landed in {fit.year}, so no change can be compared with that year."
        )
    if spr > _UNFISHED or not assessment.value("f" if assessment.growth else "f_over_m"):
        raise UnsuitableDataError(
            "Fishing is too light to measure, so the effect of a change can't be estimated."
        )
    if isinstance(fit, IntegratedFit):
        return projected_advice(assessment, fit, price, survival, displaced)
    return steady_advice(assessment, spr, price, survival, displaced)
