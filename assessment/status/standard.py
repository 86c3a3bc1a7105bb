"""The results of the standard analyses, as `StockAssessment.parts` holds them."""

from assessment.status._standard.results import (
    RELATIVE,
    TONNES,
    StandardCatchCurve,
    StandardSlicedVpa,
    StandardThompsonBell,
    StandardVpa,
    StandardYieldPerRecruit,
)

__all__ = [
    "RELATIVE",
    "TONNES",
    "StandardCatchCurve",
    "StandardSlicedVpa",
    "StandardThompsonBell",
    "StandardVpa",
    "StandardYieldPerRecruit",
]
