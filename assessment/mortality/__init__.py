"""Total mortality from catches, and natural mortality from life history.

The 2016 training manual of CMFRI and BOBP-IGO has misprints. These are the correct forms:

- Beverton and Holt's Z: the example uses K = 0.3.
- Powell-Wetherall: mean length - L' = a + bL'.
- Pauly: the formula gives ln M.
- Survival from catch rates: N2/N1 = CPUE2/CPUE1.
- Robson-Chapman: the denominator is N0 + 2N1 + 3N2 + … - 1.
"""

from assessment.mortality._total import TotalMortality
from assessment.mortality.age_catch_curve import AgeCatchCurve, age_catch_curve
from assessment.mortality.beverton_holt_z import MeanLengthMortality, beverton_holt_z
from assessment.mortality.catch_curve import CatchCurve, catch_curve
from assessment.mortality.jones_van_zalinge import CumulatedCatchCurve, jones_van_zalinge
from assessment.mortality.natural import (
    MortalityAtSize,
    NaturalMortality,
    hamel_cope,
    lorenzen,
    pauly,
    then_age,
    then_growth,
)
from assessment.mortality.powell_wetherall import PowellWetherall, powell_wetherall
from assessment.mortality.survival import Survival, cpue_ratio, heincke, robson_chapman

__all__ = [
    "AgeCatchCurve",
    "CatchCurve",
    "CumulatedCatchCurve",
    "MeanLengthMortality",
    "MortalityAtSize",
    "NaturalMortality",
    "PowellWetherall",
    "Survival",
    "TotalMortality",
    "age_catch_curve",
    "beverton_holt_z",
    "catch_curve",
    "cpue_ratio",
    "hamel_cope",
    "heincke",
    "jones_van_zalinge",
    "lorenzen",
    "pauly",
    "powell_wetherall",
    "robson_chapman",
    "then_age",
    "then_growth",
]
