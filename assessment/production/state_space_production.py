"""Surplus production with errors in both the stock and its indices."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.stats.log_fit import is_vague
from assessment._core.stats.regression import t_critical
from assessment.fitting.availability import require_jax
from assessment.fitting.priors import Prior
from assessment.fitting.small_model import from_draws
from assessment.production._indices import (
    checked_catch,
    conflict_warnings,
    draw_indices,
    index_columns,
    index_table,
    years_with_index,
)
from assessment.production._years import require_years, year_labels
from assessment.production.yield_curve import Model, YieldCurve, fixed_shape
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_FMSY = Prior.lognormal(median=0.25, log_sd=1.0, origin="Judgement: 0.035 to 1.8 a year")
_SHAPE = Prior.lognormal(median=2.0, log_sd=1.0, origin="Judgement: about Schaefer's curve")
_START_DEPLETION = Prior.lognormal(median=0.8, log_sd=0.5, origin="Judgement")
_PROCESS_SD = Prior.lognormal(median=0.1, log_sd=1.0, origin="Judgement")
_FEWEST_YEARS = 8


@dataclass(frozen=True, kw_only=True, eq=False)
class StateSpaceProduction(Result):
    """Biomass is in the unit of the catches, at the start of a year. F is catch over that biomass.

    Attributes:
        b_over_bmsy: In the last year, as is `f_over_fmsy`.
        process_sd: The yearly chance in the log of biomass.
        prior_share: How much of the precision of Fmsy is the prior's, from 0 to 1.
        r_hat: The sampler's worst R-hat over these figures. It should be at most 1.02.
        ess: Its smallest effective sample size, from thinned chains. It should be at least 400.
        observation_sd: That of each index's log, by its name, as is `catchability`.
    """

    title: ClassVar[str] = "State-space production"

    model: str
    msy: float
    msy_low: float
    msy_high: float
    fmsy: float
    fmsy_low: float
    fmsy_high: float
    biomass_msy: float
    biomass_msy_low: float
    biomass_msy_high: float
    r: float
    r_low: float
    r_high: float
    carrying_capacity: float
    carrying_capacity_low: float
    carrying_capacity_high: float
    b_over_bmsy: float
    b_over_bmsy_low: float
    b_over_bmsy_high: float
    f_over_fmsy: float
    f_over_fmsy_low: float
    f_over_fmsy_high: float
    shape: float
    shape_low: float
    shape_high: float
    process_sd: float
    prior_share: float
    r_hat: float
    ess: float
    observation_sd: dict[str, float]
    catchability: dict[str, float]

    @property
    def yield_curve(self) -> YieldCurve:
        """Effort is in the unit of the first index, if that is catch per effort."""
        return YieldCurve(self.msy, self.fmsy / next(iter(self.catchability.values())), self.shape)

    def _draw(self, axes: Axes) -> None:
        table = self.table
        years = self.table["year"]
        axes.bar(years, table["catch"], color="0.8", label="Catch")
        axes.fill_between(years, table["biomass_low"], table["biomass_high"], color="C1", alpha=0.2)
        draw_indices(axes, table, list(self.catchability))
        axes.plot(years, table["biomass"], color="C1", label="Biomass, with 95 % interval")
        axes.axhline(self.biomass_msy, color="0.3", ls="--", lw=0.9, label="Bmsy")
        axes.set(xlabel="Year", ylabel="Biomass (each index is scaled to it)")
        axes.set_ylim(0, min(axes.get_ylim()[1], 3 * table["biomass"].max()))
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize="small")


@takes_frame
def state_space_production(
    catch: ArrayLike,
    index: ArrayLike | None = None,
    *,
    effort: ArrayLike | None = None,
    years: ArrayLike | None = None,
    model: Model = "pella-tomlinson",
    shape: float | None = None,
    fmsy_range: tuple[float, float] | None = None,
    start_depletion: float | None = None,
    seed: int = 1,
) -> StateSpaceProduction:
    """Fit the yearly model of `dynamic_production`, with chance in the biomass and in each index.

    An extended Kalman filter gives the likelihood. Figures are medians and 95 % ranges of draws
    from the posterior. It assumes exact catches, indices in proportion to the biomass at the start
    of the year, and lognormal errors. Unlike SPiCT, its time is not continuous.

    Args:
        catch: Every year's catch in weight.
        index: Catch per effort or a survey's index, or a table of several. A year may be missing.
        effort: Each year's standardised effort, in place of `index`.
        years: The years, with none missing.
        model: The form of production.
        shape: Pella and Tomlinson's n. By default fitted, with a prior about Schaefer's 2.
        fmsy_range: The 95 % range of the prior for Fmsy per year. By default 0.035 to 1.8.
        start_depletion: The first year's biomass over K. By default fitted, with a prior about 0.8.
        seed: The seed of the posterior's draws.

    Reference: Meyer and Millar 1999; Pedersen and Berg 2017; Winker and others 2018.
    """
    require_jax()
    from assessment.production._state_space import Priors, fit

    caught = checked_catch(catch)
    indices = index_table(caught, index, effort)
    labels = year_labels(years, len(caught), unbroken=True)
    require_years(years_with_index(indices), _FEWEST_YEARS)
    known_shape = fixed_shape(model, shape)
    priors = Priors(
        fmsy=_FMSY if fmsy_range is None else prior_over(check.span("fmsy_range", fmsy_range)),
        capacity=Prior.lognormal(
            median=10 * caught.max(), log_sd=2.0, origin="Judgement: ten times the highest catch"
        ),
        shape=_SHAPE if known_shape is None else Prior.exactly(known_shape),
        start_depletion=_START_DEPLETION,
        process_sd=_PROCESS_SD,
    )
    if start_depletion is not None:
        known = check.between("start_depletion", start_depletion, 0.02, 1.5)
        priors = priors._replace(start_depletion=Prior.exactly(known))
    fitted = fit(caught, indices, priors, seed=seed)
    posterior = fitted.posterior
    draws = posterior.draws
    found: dict[str, Any] = {}
    for name in ("msy", "fmsy", "biomass_msy", "r", "carrying_capacity", "shape"):
        found |= from_draws(name, draws[name])
    medians = {name: np.median(values, axis=0) for name, values in draws.items()}
    q = medians["catchability"]
    table = {"year": labels, "catch": caught} | index_columns(indices, q, medians["biomass"])
    for name in ("biomass", "b_over_bmsy", "f_over_fmsy"):
        table |= from_draws(name, draws[name])
    found |= {name: values[-1] for name, values in table.items() if "_over_" in name}
    prior_share = min(np.log(draws["fmsy"]).var() / priors.fmsy.sd**2, 1)
    return StateSpaceProduction(
        model=model,
        **found,
        process_sd=float(medians["process_sd"]),
        prior_share=prior_share,
        r_hat=posterior.r_hat,
        ess=posterior.ess,
        observation_sd=dict(zip(indices, medians["observation_sd"], strict=True)),
        catchability=dict(zip(indices, q, strict=True)),
        table=pd.DataFrame(table),
        warnings=(
            *posterior.warnings(),
            *_warnings(found, prior_share),
            *_residual_warnings(pd.DataFrame(fitted.scores, columns=indices.columns)),
            *conflict_warnings(indices),
        ),
    )


def prior_over(span: tuple[float, float]) -> Prior:
    """The lognormal prior that has this 95 % range."""
    low, high = span
    log_sd = math.log(high / low) / (2 * t_critical(np.inf))
    return Prior.lognormal(median=math.sqrt(low * high), log_sd=log_sd, origin="A given range")


def _warnings(found: dict[str, Any], prior_share: float) -> Iterator[str]:
    if any(is_vague(found, name) for name in ("msy", "b_over_bmsy")):
        yield "The data says little about MSY or the stock's state. Don't base advice on this fit."
    if prior_share > 0.5:
        yield (
            f"{plain_percent(prior_share)} of what is known of Fmsy is the prior's. Trust r, K and "
            "Fmsy less than MSY, and give `fmsy_range` if the species is known."
        )


def _residual_warnings(scores: pd.DataFrame) -> Iterator[str]:
    for name in scores:
        errors = scores[name].dropna().to_numpy()
        runs = errors[1:] @ errors[:-1] / (errors @ errors + 1e-12)
        if runs > scipy.stats.norm.isf(0.01) / math.sqrt(len(errors)):
            yield f"The residuals of {name} come in runs, so the intervals are too narrow."
