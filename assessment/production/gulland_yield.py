"""Gulland's potential yield of an unfished stock."""

from __future__ import annotations

from assessment._core.arguments import checks as check
from assessment.production import _potential
from assessment.production._potential import PotentialYield


def gulland_yield(
    *, biomass: float, m: float, x: float = 0.5, biomass_se: float | None = None
) -> PotentialYield:
    """Potential yield = X × M × unfished biomass, in the unit of the biomass a year.

    With X = 0.5 it assumes that MSY comes at half the unfished biomass, with F equal to M.

    Args:
        biomass: The biomass before fishing, as from a trawl survey.
        m: Natural mortality, per year.
        x: The share of production that can be caught. The default is Gulland's.
        biomass_se: The standard error of the biomass.

    Reference: Gulland 1971, as given in FAO 1978, lecture 10.
    """
    biomass = check.positive("biomass", biomass)
    m = check.positive("m", m)
    x = _potential.catchable_share(x)
    return _potential.product_of(
        "gulland",
        {"Unfished biomass": biomass, "M": m, "X": x},
        se=_potential.scaled_se(biomass_se, x * m),
        uncertain_input=(_potential.SHARE_LABEL, x, 1),
        warning=_potential.SHARE_WARNING,
    )
