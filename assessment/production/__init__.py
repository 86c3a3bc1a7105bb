"""Yield from a stock's total weight alone: surplus production, and first guesses at potential.

The 2016 training manual of CMFRI and BOBP-IGO has misprints. These are the correct forms:

- Schaefer: effort at MSY is -a/2b, and the logistic term is not squared.
- Graham-Schaefer: dB/dt = (r - F)B - (r/K)B², and the denominator is
  alpha + beta·B(exp(alpha·delta) - 1).
- The exponential model: -rB ln(B/B0).

In table 1 of chapter 9 of FAO's Models for fish stock assessment (1978), Em should be 2.5 million.
"""

from assessment.production._potential import PotentialYield
from assessment.production.area_yield import ExtrapolatedYield, area_yield
from assessment.production.cadima_yield import cadima_yield
from assessment.production.cmsy import CatchMsy, cmsy
from assessment.production.dynamic_production import DynamicProduction, dynamic_production
from assessment.production.equilibrium_production import (
    EquilibriumProduction,
    equilibrium_production,
)
from assessment.production.graham_schaefer import GrahamSchaefer, graham_schaefer
from assessment.production.gulland_yield import gulland_yield
from assessment.production.interacting_production import (
    InteractingProduction,
    interacting_production,
)
from assessment.production.kobe import Kobe, kobe
from assessment.production.mean_biomass_production import (
    MeanBiomassProduction,
    mean_biomass_production,
)
from assessment.production.morphoedaphic_yield import morphoedaphic_yield
from assessment.production.standardise_cpue import StandardCpue, standardise_cpue
from assessment.production.state_space_production import (
    StateSpaceProduction,
    state_space_production,
)
from assessment.production.summed_equilibrium import summed_equilibrium
from assessment.production.summed_production import SummedProduction, summed_production
from assessment.production.trophic_yield import trophic_yield
from assessment.production.yield_curve import YieldCurve

__all__ = [
    "CatchMsy",
    "DynamicProduction",
    "EquilibriumProduction",
    "ExtrapolatedYield",
    "GrahamSchaefer",
    "InteractingProduction",
    "Kobe",
    "MeanBiomassProduction",
    "PotentialYield",
    "StandardCpue",
    "StateSpaceProduction",
    "SummedProduction",
    "YieldCurve",
    "area_yield",
    "cadima_yield",
    "cmsy",
    "dynamic_production",
    "equilibrium_production",
    "graham_schaefer",
    "gulland_yield",
    "interacting_production",
    "kobe",
    "mean_biomass_production",
    "morphoedaphic_yield",
    "standardise_cpue",
    "state_space_production",
    "summed_equilibrium",
    "summed_production",
    "trophic_yield",
]
