"""Graham and Schaefer's model in continuous time, driven by effort."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.stats.log_fit import fit_positive, is_vague
from assessment.errors import ConvergenceError, InputError
from assessment.production._indices import checked_catch, index_columns, index_table
from assessment.production._years import require_years, year_labels
from assessment.production.dynamic_production import DynamicProduction

# The ranges of r, of the highest year's F, and of the first biomass over K.
_LOW = np.array([0.01, 0.002, 0.02])
_HIGH = np.array([4.0, 8.0, 1.5])
_STARTS = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class GrahamSchaefer(DynamicProduction):
    """`biomass` is the year's mean, and F is instantaneous: catchability × effort."""

    title: ClassVar[str] = "Graham-Schaefer production"

    catchability_se: float | None
    catchability_low: float | None
    catchability_high: float | None


def mean_depletion(r: Any, f: Floats, start: Any) -> Floats:
    """Each year's mean B/K under dB/dt = (r − F) B − (r/K) B². Years are the last axis."""
    means = []
    share = start
    for rate in np.moveaxis(f, -1, 0):
        # The logistic's exact solution, in a form that holds as F passes r.
        crowding = r * share * scipy.special.exprel(r - rate)
        means.append(np.log1p(crowding) / r)
        share = np.maximum(share * np.exp(r - rate) / (1 + crowding), 1e-100)
    return np.stack(means, axis=-1)


@takes_frame
def graham_schaefer(
    catch: ArrayLike,
    effort: ArrayLike,
    *,
    years: ArrayLike | None = None,
    start_depletion: float | None = None,
) -> GrahamSchaefer:
    """Fit r, K, catchability and the first biomass by least squares on the log of yield.

    Within a year F = q × effort is constant, and yield is F × the mean biomass. It assumes that
    effort is standardised and exact, and that all the noise is in the catch.

    Args:
        catch: Every year's catch in weight.
        effort: Every year's effort. A year of none is a closure.
        years: The years, with none missing.
        start_depletion: The first year's biomass over K; 1 for a new fishery. By default fitted.

    Reference: Prager 1994, as given in the CMFRI and BOBP training manual, 2016, chapter 10.
    """
    caught = checked_catch(catch)
    spent = check.non_negative_numbers("effort", effort)
    check.same_size(catch=caught, effort=spent)
    labels = year_labels(years, len(caught), unbroken=True)
    fished = spent > 0
    if (odd := fished != (caught > 0)).any():
        raise InputError(f"Year {labels[odd.argmax()]} has catch or effort, but not both.")
    starts = np.linspace(0.1, 1.1, 6)
    if start_depletion is not None:
        starts = np.array([check.between("start_depletion", start_depletion, _LOW[2], _HIGH[2])])
    free = 3 if start_depletion is None else 2
    require_years(int(fished.sum()), free + 4)

    def log_capacities(r: Any, highest_f: Any, start: Any = start_depletion) -> Floats:
        """The K that each year's catch implies. Their mean is the best K."""
        f = np.multiply.outer(highest_f, spent / spent.max())
        return np.log(caught[fished] / (f * mean_depletion(r, f, start))[..., fished])

    def figures(values: Floats) -> dict[str, Any]:
        r, capacity, highest_f = values[:3]
        start = values[3] if start_depletion is None else start_depletion
        f = highest_f * spent / spent.max()
        return {
            "msy": r * capacity / 4,
            "r": r,
            "carrying_capacity": capacity,
            "catchability": highest_f / spent.max(),
            "b_over_bmsy": 2 * mean_depletion(r, f, start)[-1],
            "f_over_fmsy": 2 * f[-1] / r,
        }

    guesses = []
    for rates in np.geomspace(0.04, 3, 4 * _STARTS).reshape(_STARTS, -1):
        grid = np.array(list(itertools.product(rates, np.geomspace(0.02, 4, 25), starts)))
        implied = log_capacities(*grid.T)
        best = implied.var(axis=1).argmin()
        guesses.append(np.insert(grid[best, :free], 1, np.exp(implied[best].mean())))
    fit = fit_positive(
        lambda values: log_capacities(values[0], *values[2:]) - np.log(values[1]),
        guesses,
        np.insert(_LOW[:free], 1, caught.max() / 10),
        np.insert(_HIGH[:free], 1, caught.max() * 1e5),
    )
    if fit.on_bound[:3].any():
        raise ConvergenceError(
            "The fit ran to a bound of r, K or q. It needs years of both rising and falling "
            "effort. Add years, or check that effort is standardised."
            + " Or give `start_depletion`."
            * (start_depletion is None)
        )
    found: dict[str, Any] = {}
    for name in figures(fit.parameters):
        found |= fit.derive(name, lambda values, name=name: figures(values)[name])  # type: ignore[misc]
    r, capacity, q = found["r"], found["carrying_capacity"], found["catchability"]
    start = (*fit.parameters, start_depletion)[3]
    biomass = capacity * mean_depletion(r, q * spent, start)
    cpue = index_table(caught, None, spent)
    table = {"year": labels, "catch": caught, "fitted_catch": q * spent * biomass, "effort": spent}
    table |= index_columns(cpue, np.array([q]), biomass) | {"biomass": biomass, "f": q * spent}
    table |= {"b_over_bmsy": 2 * biomass / capacity, "f_over_fmsy": 2 * q * spent / r}
    is_unfixed = fit.on_bound.any() or is_vague(found, "msy") or is_vague(found, "b_over_bmsy")
    unfixed = (
        "The data says little about MSY, the first biomass or the stock's state. Don't base "
        "advice on this fit. Add years, or give `start_depletion`."
    )
    return GrahamSchaefer(
        model="schaefer",
        **found,
        shape=2.0,
        start_biomass=start * capacity,
        biomass_msy=capacity / 2,
        fmsy=r / 2,
        effort_msy=r / 2 / q,
        sigma=fit.sigma,
        table=pd.DataFrame(table),
        warnings=(unfixed,) if is_unfixed else (),
    )
