"""Surplus production read from each year's mean biomass and catch."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.plotting import draw_regression
from assessment._core.stats.regression import fit_line
from assessment.errors import UnsuitableDataError
from assessment.production._years import require_years, year_labels
from assessment.production.yield_curve import bmsy_share, fixed_shape
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class MeanBiomassProduction(Result):
    """In the unit of the catches. The first and last years have no rate of growth."""

    title: ClassVar[str] = "Production from mean biomass"

    model: str
    msy: float
    msy_se: float | None
    msy_low: float | None
    msy_high: float | None
    r: float
    r_se: float | None
    r_low: float | None
    r_high: float | None
    carrying_capacity: float
    carrying_capacity_se: float | None
    carrying_capacity_low: float | None
    carrying_capacity_high: float | None
    biomass_msy: float
    fmsy: float

    def _draw(self, axes: Axes) -> None:
        x, y, fitted = self.table[["biomass", "growth_rate", "fitted"]].to_numpy().T
        draw_regression(axes, x, y, fitted, None, self.model.title())
        axes.set(xlabel="Mean biomass", ylabel="Natural growth, per year")


@takes_frame
def mean_biomass_production(
    catch: ArrayLike,
    biomass: ArrayLike,
    *,
    years: ArrayLike | None = None,
    model: Literal["schaefer", "fox"] = "schaefer",
    catchability: float = 1.0,
) -> MeanBiomassProduction:
    """Regress the rate of natural growth, ((B next − B last) / 2 + catch) / B, on B or on ln B.

    It needs no equilibrium. It assumes that biomass changes smoothly and is known without error:
    noise in it makes the line too steep, and the intervals too narrow.

    Args:
        catch: Every year's catch in weight.
        biomass: Every year's mean biomass in the same unit, or an index of it.
        years: The years, with none missing.
        model: Schaefer's line in B, or Fox's in ln B.
        catchability: The index over the biomass, if `biomass` is an index.

    Reference: Schaefer 1954, as given by Cadima in FAO 1978, lecture 8.
    """
    shape = fixed_shape(check.one_of("model", model, ("schaefer", "fox")), None) or 2.0
    caught = check.non_negative_numbers("catch", catch)
    mean = check.positive_numbers("biomass", biomass) / check.positive("catchability", catchability)
    check.same_size(catch=caught, biomass=mean)
    labels = year_labels(years, len(caught), unbroken=True)
    require_years(len(caught), 6)
    inner = mean[1:-1]
    production = (mean[2:] - mean[:-2]) / 2 + caught[1:-1]
    x = np.log(inner) if model == "fox" else inner
    line = fit_line(x, production / inner)
    if line.slope >= 0 or (line.intercept <= 0 and model == "schaefer"):
        raise UnsuitableDataError(
            "Growth does not slow as biomass rises, so there is no MSY. Add years with a wider "
            "range of biomass."
        )

    def r(a: float, b: float) -> float:
        return -b if model == "fox" else a

    def capacity(a: float, b: float) -> float:
        return math.exp(-a / b) if model == "fox" else -a / b

    found = line.derive("r", r, floor=0) | line.derive("carrying_capacity", capacity, floor=0)
    share = bmsy_share(shape)
    found |= line.derive("msy", lambda *ab: r(*ab) / shape * capacity(*ab) * share, floor=0)
    bmsy = found["carrying_capacity"] * share
    warnings = []
    if not found["msy_low"] or not inner.min() <= bmsy <= inner.max():
        warnings.append("The biomasses seen don't fix the top of the curve, so MSY is a guess.")
    if np.median(caught / mean) > 3:
        warnings.append(
            "Catches are many times the biomass. If it is an index, give `catchability`."
        )
    table = {"year": labels[1:-1], "catch": caught[1:-1], "biomass": inner}
    table |= {"production": production, "growth_rate": production / inner, "fitted": line(x)}
    return MeanBiomassProduction(
        model=model,
        **found,
        biomass_msy=bmsy,
        fmsy=found["r"] / shape,
        table=pd.DataFrame(table),
        warnings=tuple(warnings),
    )
