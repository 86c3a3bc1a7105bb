"""Relative yield and biomass per recruit, which need only lengths."""

from __future__ import annotations

import numpy as np

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.growth.curve import Growth, GrowthCurve, as_curve
from assessment.prediction._ogives import OgiveLike, reachable_points
from assessment.prediction._per_recruit import Model, YieldPerRecruit, summarise
from assessment.prediction.equilibrium import follow
from assessment.prediction.stock import Stock

_CLASSES = 400
RELATIVE_YIELD = "Relative yield per recruit, Y′/R"


def relative_yield(
    growth: Growth,
    *,
    m: float,
    selection: OgiveLike,
    f: float | None = None,
    maturity: OgiveLike | None = None,
    b: float = 3.0,
) -> YieldPerRecruit:
    """Beverton and Holt's Y′/R and B′/R, with a selection ogive or a knife edge.

    Yield is in units of W∞, for each fish alive at length zero. It assumes a steady state with
    constant recruitment and M, and that eggs go with weight.

    Args:
        growth: The growth curve. Seasons and t0 are ignored.
        m: Natural mortality, per year.
        selection: L50 and L95 in cm of the gear's ogive, or one length for a knife edge.
        f: Present fishing mortality of fully selected fish, per year.
        maturity: L50 and L95 of maturity in cm, or one length for a knife edge. It gives SPR.
        b: The exponent of weight against length.

    Reference: Beverton and Holt 1966; Pauly and Soriano 1986 for the ogive.
    """
    m = check.positive("m", m)
    model = relative_model(as_curve(growth).annual, m, selection, maturity, b)
    return summarise(model, m, f, "relative", RELATIVE_YIELD)


def relative_model(
    curve: GrowthCurve, m: float, selection: OgiveLike, maturity: OgiveLike | None, b: float
) -> Model:
    ogives = {"selection": selection} | ({} if maturity is None else {"maturity": maturity})
    # A class limit at each L50 keeps a knife edge sharp.
    cuts = [
        reachable_points(name, each, curve.linf)[0] / curve.linf for name, each in ogives.items()
    ]
    edges = curve.linf * np.unique(np.append(np.linspace(0, 1, _CLASSES + 1), cuts).round(9))
    stock = Stock.by_length(
        curve,
        m=m,
        f=1.0,
        selection=selection,
        edges=edges,
        a=curve.linf ** -check.between("b", b, 1, 5),
        b=b,
        recruits=1.0,
        maturity=maturity,
    )

    def model(f: Floats) -> tuple[Floats, Floats | None]:
        biomass = follow(stock, f).mean_numbers * stock.weight
        return biomass @ stock.f[0], None if stock.maturity is None else biomass @ stock.maturity

    return model
