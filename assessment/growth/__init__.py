"""Growth: the von Bertalanffy curve, and its estimation from ages or from lengths.

The 2016 training manual of CMFRI and BOBP-IGO has misprints. These are the correct forms:

- Ford-Walford: K = -ln(b)/Δt and L∞ = a/(1 - b).
- Seasonal growth: L∞(1 - exp(-K(t - t0) - S(t) + S(t0))), with S(t) = CK/2π · sin 2π(t - ts).
"""

from assessment.growth.curve import Growth, GrowthCurve
from assessment.growth.elefan import ElefanFit, elefan, elefan_score
from assessment.growth.elefan_restructure import Restructured, restructure, suggested_moving_average
from assessment.growth.elefan_scans import KScan, ResponseSurface, k_scan, response_surface
from assessment.growth.increments import IncrementFit, growth_increments
from assessment.growth.least_squares import GrowthFit
from assessment.growth.linear_plots import GrowthPlot, chapman, ford_walford, gulland_holt
from assessment.growth.nonlinear import (
    GeneralisedGrowth,
    Gompertz,
    VonBertalanffy,
    generalised_von_bertalanffy,
    gompertz,
    von_bertalanffy,
)
from assessment.growth.phi_prime import PhiPrime, phi_prime

__all__ = [
    "ElefanFit",
    "GeneralisedGrowth",
    "Gompertz",
    "Growth",
    "GrowthCurve",
    "GrowthFit",
    "GrowthPlot",
    "IncrementFit",
    "KScan",
    "PhiPrime",
    "ResponseSurface",
    "Restructured",
    "VonBertalanffy",
    "chapman",
    "elefan",
    "elefan_score",
    "ford_walford",
    "generalised_von_bertalanffy",
    "gompertz",
    "growth_increments",
    "gulland_holt",
    "k_scan",
    "phi_prime",
    "response_surface",
    "restructure",
    "suggested_moving_average",
    "von_bertalanffy",
]
