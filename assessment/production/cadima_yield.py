"""Cadima's potential yield of a stock that is already fished."""

from __future__ import annotations

from assessment._core.arguments import checks as check
from assessment.errors import InputError
from assessment.production import _potential
from assessment.production._potential import PotentialYield


def cadima_yield(
    *,
    biomass: float,
    catch: float | None = None,
    m: float | None = None,
    z: float | None = None,
    x: float = 0.5,
    biomass_se: float | None = None,
) -> PotentialYield:
    """Potential yield = X × Z × biomass = X × (catch + M × biomass), in the biomass's unit a year.

    It assumes that total production does not change with fishing. That holds only near MSY or
    below it: the formula understates what a depleted stock could give once rebuilt.

    Args:
        biomass: The mean biomass of the year.
        catch: That year's catch, in the same unit.
        m: Natural mortality, per year.
        z: Total mortality per year, in place of `catch` and `m`.
        x: The share of production that can be caught. The default is Gulland's.
        biomass_se: The standard error of the biomass.

    Reference: Cadima, in FAO 1978, lecture 10.
    """
    biomass = check.positive("biomass", biomass)
    x = _potential.catchable_share(x)
    if z is not None and catch is None and m is None:
        total = per_biomass = check.positive("z", z)
    elif z is None and catch is not None and m is not None:
        per_biomass = check.positive("m", m)
        total = per_biomass + check.non_negative("catch", catch) / biomass
    else:
        raise InputError("Give either `z`, or both `catch` and `m`.")
    return _potential.product_of(
        "cadima",
        {"Mean biomass": biomass, "Z": total, "X": x},
        se=_potential.scaled_se(biomass_se, x * per_biomass),
        uncertain_input=(_potential.SHARE_LABEL, x, 1),
        warning=_potential.SHARE_WARNING,
    )
