"""Surplus production fitted through time, with no assumption of equilibrium."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.stats.log_fit import LogFit, fit_positive, is_vague
from assessment._core.stats.regression import fit_line
from assessment.errors import ConvergenceError
from assessment.production._indices import (
    checked_catch,
    conflict_warnings,
    draw_indices,
    index_columns,
    index_table,
    years_with_index,
)
from assessment.production._years import require_years, year_labels
from assessment.production.yield_curve import (
    NEARLY_GONE,
    SHAPE_RANGE,
    Model,
    YieldCurve,
    bmsy_share,
    fixed_shape,
    shape_warning,
    surplus,
    with_a_sliver,
)
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STARTS = 5
_POOLED_YEARS = 3
_REWEIGHTINGS = 3


class _Parameters(NamedTuple):
    """Each is a number, or an array of trials. `start` is the first biomass over K."""

    r: Any
    capacity: Any
    start: Any
    shape: Any

    @property
    def fmsy(self) -> float:
        return self.r / self.shape

    @property
    def bmsy(self) -> float:
        return self.capacity * bmsy_share(self.shape)


def _limits(largest_catch: float) -> tuple[_Parameters, _Parameters]:
    low = _Parameters(r=0.01, capacity=largest_catch, start=0.02, shape=SHAPE_RANGE[0])
    high = _Parameters(r=2.5, capacity=1000 * largest_catch, start=1.5, shape=SHAPE_RANGE[1])
    return low, high


@dataclass(frozen=True, kw_only=True, eq=False)
class DynamicProduction(Result):
    """Biomass is in the unit of the catches, at the start of a year. F is catch over that biomass.

    Attributes:
        r: The intrinsic rate of increase, per year.
        carrying_capacity: The unfished biomass K.
        start_biomass: The first year's biomass.
        catchability: The first index over the biomass.
        effort_msy: Fmsy over catchability: an effort, if the index is catch per effort.
        b_over_bmsy: In the last year, as is `f_over_fmsy`.
        sigma: The standard deviation of the log residuals.
    """

    title: ClassVar[str] = "Surplus production through time"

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
    b_over_bmsy: float
    b_over_bmsy_se: float | None
    b_over_bmsy_low: float | None
    b_over_bmsy_high: float | None
    f_over_fmsy: float
    f_over_fmsy_se: float | None
    f_over_fmsy_low: float | None
    f_over_fmsy_high: float | None
    shape: float
    shape_se: float | None = None
    shape_low: float | None = None
    shape_high: float | None = None
    start_biomass: float
    biomass_msy: float
    fmsy: float
    effort_msy: float
    catchability: float
    sigma: float
    indices: tuple[str, ...] = ("index",)

    @property
    def yield_curve(self) -> YieldCurve:
        return YieldCurve(self.msy, self.effort_msy, self.shape)

    def _draw(self, axes: Axes) -> None:
        table = self.table
        axes.bar(table["year"], table["catch"], color="0.8", label="Catch")
        draw_indices(axes, table, self.indices)
        axes.plot(table["year"], table["biomass"], color="C1", label=self.model.title())
        axes.axhline(self.biomass_msy, color="0.3", ls="--", lw=0.9, label="Bmsy")
        axes.set(xlabel="Year", ylabel="Biomass (the index is scaled to it)")
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize="small")


@dataclass(frozen=True, eq=False)
class _Series:
    """The catches, the indices (a row each, NaN for a gap), and each index's weight."""

    catch: Floats
    indices: Floats
    weights: Floats

    def biomass(self, at: _Parameters) -> Floats:
        """At the start of each year, and at the end of the last."""
        path = [at.start * at.capacity]
        for caught in self.catch:
            left = path[-1] + surplus(path[-1], at.r, at.capacity, at.shape) - caught
            path.append(with_a_sliver(left, at.capacity))
        return np.array(path).T

    def log_ratios(self, at: _Parameters) -> Floats:
        """Index over biomass, with the indices and then the years in the last two axes."""
        return np.log(self.indices / self.biomass(at)[..., None, :-1])

    def errors(self, at: _Parameters) -> Floats:
        ratios = self.log_ratios(at)
        # The best log catchability is the mean ratio, so it needs no search.
        return ratios - np.nanmean(ratios, axis=-1, keepdims=True)

    def residuals(self, at: _Parameters) -> Floats:
        weighted = self.errors(at) * self.weights[:, None]
        return weighted[..., np.isfinite(self.indices)]

    def reweighted(self, at: _Parameters) -> _Series:
        """Each index by its own scatter, drawn towards that of all so that none takes over."""
        squares = self.errors(at) ** 2
        pooled = np.nanmean(squares) + 1e-12
        counts = np.isfinite(squares).sum(axis=1)
        own = (np.nansum(squares, axis=1) + _POOLED_YEARS * pooled) / (counts + _POOLED_YEARS)
        return replace(self, weights=np.sqrt(pooled / own))

    def estimates(self, at: _Parameters) -> dict[str, float]:
        last = self.biomass(at)[-2]
        return {
            "msy": at.fmsy * at.bmsy,
            "r": at.r,
            "carrying_capacity": at.capacity,
            "b_over_bmsy": last / at.bmsy,
            "f_over_fmsy": self.catch[-1] / last / at.fmsy,
            "shape": at.shape,
        }


@dataclass(frozen=True, eq=False)
class _Search:
    """`given` holds the parameters that are known, and NaN for those to be fitted."""

    given: _Parameters
    low: _Parameters
    high: _Parameters

    @property
    def free(self) -> NDArray[np.bool_]:
        return np.isnan(self.given)

    def filled(self, free_values: Floats) -> _Parameters:
        values = np.array(self.given)
        values[self.free] = free_values
        return _Parameters(*values)

    def best_fit(self, series: _Series) -> tuple[_Series, LogFit]:
        """The series with its final weights, and the fit to it."""
        fit = self._fit(series, self._starts(series)[:, self.free])
        if len(series.indices) > 1:
            for _ in range(_REWEIGHTINGS):
                series = series.reweighted(self.filled(fit.parameters))
                fit = self._fit(series, fit.parameters[None])
        return series, fit

    def on_bound(self, fit: LogFit) -> _Parameters:
        flags = np.zeros(len(self.given), dtype=bool)
        flags[self.free] = fit.on_bound
        return _Parameters(*flags)

    def _fit(self, series: _Series, starts: Floats) -> LogFit:
        return fit_positive(
            lambda values: series.residuals(self.filled(values)),
            starts,
            np.array(self.low)[self.free],
            np.array(self.high)[self.free],
            also_estimated=len(series.indices),  # The catchabilities.
        )

    def _starts(self, series: _Series) -> Floats:
        """A grid's best point in each of several bands of r, as r and K trade off along a ridge."""
        shape = np.nan_to_num(self.given.shape, nan=2.0)
        starts = np.linspace(0.1, 1.1, 9) if np.isnan(self.given.start) else [self.given.start]
        capacities = np.geomspace(1.5 * self.low.capacity, self.high.capacity / 5, 50)
        best = []
        for rates in np.geomspace(0.04, 1.6, 4 * _STARTS).reshape(_STARTS, -1):
            grid = np.array(list(itertools.product(rates, capacities, starts)))
            squares = (series.residuals(_Parameters._make([*grid.T, shape])) ** 2).sum(axis=1)
            best.append([*grid[squares.argmin()], shape])
        return np.array(best)


@takes_frame
def dynamic_production(
    catch: ArrayLike,
    index: ArrayLike | None = None,
    *,
    effort: ArrayLike | None = None,
    years: ArrayLike | None = None,
    model: Model = "schaefer",
    shape: float | None = None,
    start_depletion: float | None = None,
) -> DynamicProduction:
    """Fit next year's biomass = biomass + production − catch to an index, with log errors.

    Production is r B (1 − B/K) for Schaefer, r B ln(K/B) for Fox, and r/(n − 1) B (1 − (B/K)^(n −
    1)) for Pella and Tomlinson. It assumes that the index is proportional to the biomass at the
    start of the year, and that all the noise is in the index: where the stock itself has good and
    bad years, its intervals are far too narrow, and `state_space_production` is better. The search
    starts from the best points of a fixed grid, so it repeats exactly. A fit with r or K on a bound
    is refused.

    Args:
        catch: Every year's catch in weight.
        index: Catch per effort or a survey's index, or a table of several. A year may be missing.
            Each has its own catchability, and is weighted by its own scatter.
        effort: Each year's standardised effort, in place of `index`.
        years: The years, with none missing.
        model: The form of production.
        shape: Pella and Tomlinson's n, where 2 is Schaefer and 1 is Fox. By default fitted.
        start_depletion: The first year's biomass over K; 1 for a new fishery. By default fitted.

    Reference: Pella and Tomlinson 1969; Polacheck, Hilborn and Punt 1993.
    """
    caught = checked_catch(catch)
    indices = index_table(caught, index, effort)
    series = _Series(caught, indices.to_numpy().T, np.ones(indices.shape[1]))
    labels = year_labels(years, len(series.catch), unbroken=True)
    low, high = _limits(caught.max())
    if start_depletion is not None:
        check.between("start_depletion", start_depletion, low.start, high.start)
    known = np.array([None, None, start_depletion, fixed_shape(model, shape)], dtype=float)
    search = _Search(_Parameters(*known), low, high)
    require_years(years_with_index(indices), int(search.free.sum()) + 4)

    series, fit = search.best_fit(series)
    best = search.filled(fit.parameters)
    on_bound = search.on_bound(fit)
    biomass = series.biomass(best)[:-1]
    _refuse_unsupported(best, on_bound, biomass)

    def estimate(name: str, free_values: Floats) -> float:
        return series.estimates(search.filled(free_values))[name]

    found: dict[str, Any] = series.estimates(best)
    is_shape_fitted = np.isnan(search.given.shape) and not on_bound.shape
    for name in list(found):
        if name != "shape" or is_shape_fitted:
            found |= fit.derive(name, partial(estimate, name))
    catchability = np.exp(np.nanmean(series.log_ratios(best), axis=1))
    return DynamicProduction(
        model=model,
        **found,
        start_biomass=best.start * best.capacity,
        biomass_msy=best.bmsy,
        fmsy=best.fmsy,
        effort_msy=best.fmsy / catchability[0],
        catchability=catchability[0],
        indices=tuple(indices),
        sigma=fit.sigma,
        table=pd.DataFrame(
            {
                "year": labels,
                "catch": caught,
                **index_columns(indices, catchability, biomass),
                "biomass": biomass,
                "f": caught / biomass,
                "b_over_bmsy": biomass / best.bmsy,
                "f_over_fmsy": caught / biomass / best.fmsy,
            }
        ),
        warnings=(*_warnings(series, fit, best, on_bound, found), *conflict_warnings(indices)),
    )


def _refuse_unsupported(best: _Parameters, on_bound: _Parameters, biomass: Floats) -> None:
    remedy = (
        "The index needs years of both fall and recovery. Add years, give `start_depletion`, or "
        "check that effort is standardised."
    )
    if on_bound.r:
        raise ConvergenceError(f"The fit ran to the bound of r ({best.r:.3g}). {remedy}")
    if on_bound.capacity:
        raise ConvergenceError(f"The fit ran to the bound of K ({best.capacity:.3g}). {remedy}")
    if biomass.min() <= NEARLY_GONE * best.capacity:
        raise ConvergenceError(f"In the best fit the catches wipe the stock out. {remedy}")


def _warnings(
    series: _Series, fit: LogFit, best: _Parameters, on_bound: _Parameters, found: dict[str, Any]
) -> list[str]:
    warnings = [shape_warning(best.shape)] if on_bound.shape else []
    if on_bound.start:
        warnings.append(
            f"The first biomass ran to its limit of {best.start:.2g} K, and the intervals take "
            "that as known. Give `start_depletion`."
        )
    if is_vague(found, "msy") or is_vague(found, "b_over_bmsy"):
        warnings.append(
            "The data says little about MSY or the stock's state. Don't base advice on this fit. "
            "Add years, or give `start_depletion`."
        )
    if all(_moves_one_way(index[np.isfinite(index)]) for index in series.indices):
        warnings.append(
            "The index moves only one way, so a large slow stock and a small fast one fit almost "
            "equally well. Trust r and K less than MSY."
        )
    residuals = series.residuals(best)
    is_autocorrelated = residuals[1:] @ residuals[:-1] > 0.5 * residuals @ residuals
    # In a perfect fit the residuals are only rounding.
    if is_autocorrelated and fit.sigma > 1e-6:
        warnings.append("The residuals come in runs, so the intervals are too narrow.")
    return warnings


def _moves_one_way(index: Floats) -> bool:
    return fit_line(np.arange(len(index)), np.log(index)).r_squared > 0.85
