"""The surplus production of several species together, from their biomass and catches."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_points
from assessment._core.stats.log_fit import fit_positive, is_vague
from assessment.errors import UnsuitableDataError
from assessment.production._years import by_species, require_years, year_labels
from assessment.production.yield_curve import (
    SHAPE_RANGE,
    Model,
    bmsy_share,
    fixed_shape,
    shape_warning,
    surplus,
)
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MIXED_WARNING = "Fishing for the MSY of the sum can deplete its slower species. Assess those alone."


@dataclass(frozen=True, kw_only=True, eq=False)
class SummedProduction(Result):
    """The MSY of the species together, in the unit of the catches."""

    title: ClassVar[str] = "Surplus production summed over species"

    model: str
    msy: float
    msy_se: float | None
    msy_low: float | None
    msy_high: float | None
    biomass_msy: float
    biomass_msy_se: float | None
    biomass_msy_low: float | None
    biomass_msy_high: float | None
    r: float
    carrying_capacity: float
    shape: float
    b_over_bmsy: float

    def _draw(self, axes: Axes) -> None:
        draw_points(axes, self.table["mean_biomass"], self.table["production"])
        grid = np.linspace(1e-3, 1, 200) * self.carrying_capacity
        fitted = surplus(grid, self.r, self.carrying_capacity, self.shape)
        axes.plot(grid, fitted, color="C1", label=self.model.title())
        axes.set(xlabel="Mean biomass of all species", ylabel="Yearly surplus production")
        axes.legend()


def summed_production(
    data: pd.DataFrame, *, model: Model = "schaefer", shape: float | None = None
) -> SummedProduction:
    """Fit each year's production, summed over species, to that year's mean summed biomass.

    A species' production is next year's biomass − this year's + δ × catch. It assumes that the
    biomasses have no error, and that the mix of species stays much the same.

    Args:
        data: A row for each `year` and `species`, with the `biomass` at the year's start and the
            `catch` in the same unit. An optional `delta` is δ, what a unit of catch would have
            weighed at the year's end; without it δ is 1.
        model: The form of production, as in `dynamic_production`.
        shape: Pella and Tomlinson's exponent, where 2 is Schaefer and 1 is Fox. By default fitted.

    Reference: Quinn and Deriso 1999, as given in the CMFRI and BOBP training manual, 2016.
    """
    exponent = fixed_shape(model, shape)
    data = data if "delta" in data else data.assign(delta=1.0)
    biomass, catch, delta = by_species(data, ["biomass", "catch", "delta"])
    years = year_labels(biomass.index, len(biomass), unbroken=True)
    require_years(len(years), 5 if exponent else 6)
    total = check.positive_numbers("biomass", biomass.sum(axis=1))
    mean = (total[:-1] + total[1:]) / 2
    production = np.diff(total) + (catch * delta).sum(axis=1).to_numpy()[:-1]

    def filled(values: Floats) -> tuple[float, float, float]:
        return values[0], values[1], exponent or values[2]

    free = 2 if exponent else 3
    top = mean.max()
    fit = fit_positive(
        lambda values: (production - surplus(mean, *filled(values))) / top,
        [[0.5, size * top, 2.0][:free] for size in (1, 3)],
        [1e-3, top / 10, SHAPE_RANGE[0]][:free],
        [20, 100 * top, SHAPE_RANGE[1]][:free],
    )
    if fit.on_bound[:2].any():
        raise UnsuitableDataError(
            "Production per unit of biomass does not fall as biomass rises, so there is no MSY. "
            "Add years with a wider range of biomass."
        )

    def bmsy(values: Floats) -> float:
        return values[1] * bmsy_share(filled(values)[2])

    found: dict[str, Any] = fit.derive("biomass_msy", bmsy)
    found |= fit.derive("msy", lambda values: bmsy(values) * values[0] / filled(values)[2])
    r, capacity, fitted_shape = filled(fit.parameters)
    warnings = [MIXED_WARNING] if biomass.shape[1] > 1 else []
    if fit.on_bound.any():
        warnings.append(shape_warning(fitted_shape))
    if is_vague(found, "msy") or not mean.min() <= found["biomass_msy"] <= top:
        warnings.append("The biomasses seen don't fix the top of the curve, so MSY is a guess.")
    return SummedProduction(
        model=model,
        **found,
        r=r,
        carrying_capacity=capacity,
        shape=fitted_shape,
        b_over_bmsy=total[-1] / found["biomass_msy"],
        table=pd.DataFrame(
            {
                "year": years[:-1],
                "catch": catch.sum(axis=1).to_numpy()[:-1],
                "biomass": total[:-1],
                "mean_biomass": mean,
                "production": production,
                "fitted": surplus(mean, r, capacity, fitted_shape),
            }
        ),
        warnings=tuple(warnings),
    )
