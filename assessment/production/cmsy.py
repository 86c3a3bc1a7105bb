"""MSY from catches and beliefs alone, or with an index."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.stats.regression import t_critical
from assessment.errors import InputError, UnsuitableDataError
from assessment.fitting.availability import require_jax
from assessment.fitting.priors import Prior
from assessment.fitting.small_model import from_draws, from_log
from assessment.production import _viable_stocks as stocks
from assessment.production._indices import checked_catch, index_table, years_with_index
from assessment.production._viable_stocks import Span
from assessment.production._years import require_years, year_labels
from assessment.production.state_space_production import prior_over
from assessment.result import Result, show_table
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes


Resilience = Literal["high", "medium", "low", "very-low"]

# Froese and others' ranges of r for FishBase's classes, and of the share of K that is left.
RESILIENCE = {
    "high": (0.6, 1.5),
    "medium": (0.2, 0.8),
    "low": (0.05, 0.5),
    "very-low": (0.015, 0.1),
}
_DEPLETION = {"low": (0.01, 0.4), "medium": (0.2, 0.6), "high": (0.5, 0.9)}
_FIRST_INDUSTRIAL_YEAR = 1960
FEWEST_YEARS = 10
_ENDS = ("", "_low", "_high")


@dataclass(frozen=True, kw_only=True, eq=False)
class CatchMsy(Result):
    """In the unit of the catches. The state is that at the start of the last year.

    Attributes:
        basis: "catches alone", or "catches and index".
        depletion: Biomass over K.
        depletion_prior_share: The width of its interval over that of its prior, at most 1. Near 1,
            the data has added nothing. `r_prior_share` is the same for r.
        r_hat: With an index, the sampler's worst R-hat. `ess` is its least effective sample size.
        if_believed: What the same data gives if the stock is believed low, medium or high now.
    """

    title: ClassVar[str] = "CMSY"

    basis: str
    msy: float
    msy_low: float
    msy_high: float
    r: float
    r_low: float
    r_high: float
    carrying_capacity: float
    carrying_capacity_low: float
    carrying_capacity_high: float
    depletion: float
    depletion_low: float
    depletion_high: float
    b_over_bmsy: float
    b_over_bmsy_low: float
    b_over_bmsy_high: float
    f_over_fmsy: float
    f_over_fmsy_low: float
    f_over_fmsy_high: float
    depletion_prior_share: float
    r_prior_share: float
    r_hat: float | None = None
    ess: float | None = None
    priors: dict[str, Span]
    if_believed: pd.DataFrame = field(repr=False)

    def __str__(self) -> str:
        return f"{super().__str__()}\n\nUnder other beliefs:\n{show_table(self.if_believed)}"

    def _draw(self, axes: Axes) -> None:
        axes.bar(self.table["year"], self.table["catch"], color="0.75", label="Catch")
        axes.axhspan(self.msy_low, self.msy_high, color="C1", alpha=0.2, lw=0)
        axes.axhline(self.msy, color="C1", label=f"MSY from {self.basis}, with 95 % range")
        axes.set(xlabel="Year", ylabel="Catch")
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize="small")


@dataclass(frozen=True, eq=False)
class _Beliefs:
    r: Span
    start: Span
    end: Span
    middle: dict[int, Span]  # By the year's place in the series.

    @property
    def later(self) -> dict[int, Span]:
        return self.middle | {-1: self.end}


@takes_frame
def cmsy(
    catch: ArrayLike,
    index: ArrayLike | None = None,
    *,
    years: ArrayLike | None = None,
    resilience: Resilience | None = None,
    r_range: tuple[float, float] | None = None,
    start_depletion: tuple[float, float] | None = None,
    end_depletion: tuple[float, float] | None = None,
    middle_year: int | None = None,
    middle_depletion: tuple[float, float] | None = None,
    catches_alone: bool = False,
    draws: int = 100_000,
    seed: int = 1,
) -> CatchMsy:
    """Find the Schaefer stocks that could have given these catches and end as they are believed to.

    Catches alone say something of MSY, and next to nothing of the stock's state: that is the prior
    handed back. With an index, the state-space model is fitted under the same priors, which the
    index may then overrule. It assumes that catches are complete, and that neither rules, markets
    nor climate set their trend.

    Args:
        catch: Every year's catch in weight, for ten years or more.
        index: Catch per effort or a survey's index, or a table of several. A year may be missing.
        years: The years, with none missing.
        resilience: FishBase's class, which sets the range of r. By default medium.
        r_range: The lowest and highest r per year, in place of `resilience`.
        start_depletion: The range of biomass over K in the first year. By default 0.5 to 0.9 before
            1960, else 0.2 to 0.6.
        end_depletion: The same in the last year. By default guessed from the last catch.
        middle_year: A year between, of which something is known.
        middle_depletion: The range of biomass over K in that year.
        catches_alone: Leave the index out.
        draws: The stocks to try.
        seed: The seed of everything random.

    Reference: Froese and others 2017.
    """
    caught = checked_catch(catch)
    labels = year_labels(years, len(caught), unbroken=True)
    require_years(len(caught), FEWEST_YEARS)
    given = {"r_range": r_range, "start_depletion": start_depletion, "end_depletion": end_depletion}
    if resilience is not None:
        if r_range is not None:
            raise InputError("Give `resilience` or `r_range`, not both.")
        given["r_range"] = RESILIENCE[check.one_of("resilience", resilience, RESILIENCE)]
    guessed = _guessed_priors(caught, None if years is None else labels[0])
    priors = {
        name: guessed[name]
        if span is None
        else check.span(name, span, 3 if name == "r_range" else 1)
        for name, span in given.items()
    }
    r, start, end = priors.values()
    beliefs = _Beliefs(r, start, end, _middle(labels, middle_year, middle_depletion))
    is_alone = index is None or catches_alone
    if is_alone:
        check.between("draws", draws, 1000, 1_000_000)
        estimated = partial(_from_catches, caught, draws=draws, seed=seed)
    else:
        indices = index_table(caught, index, None)
        require_years(years_with_index(indices), 5)
        estimated = partial(_with_index, caught, indices, seed=seed)
    own = estimated(beliefs)
    sampling = own.pop("warnings", ())
    yearly = {name: values for name, values in own.items() if np.ndim(values)}
    yearly |= {f"b_over_bmsy{end}": 2 * yearly[f"depletion{end}"] for end in _ENDS}
    found = own | {name: values[-1] for name, values in yearly.items()}
    shares = {
        "depletion_prior_share": (found["depletion_high"] - found["depletion_low"]) / np.ptp(end),
        "r_prior_share": math.log(found["r_high"] / found["r_low"]) / np.ptp(np.log(r)),
    }
    shares = {name: min(share / 0.95, 1) for name, share in shares.items()}
    others = pd.DataFrame(_under_other_beliefs(estimated, beliefs, own))
    assumed = {name: priors[name] for name, span in given.items() if span is None}
    return CatchMsy(
        basis="catches alone" if is_alone else "catches and index",
        **found,
        **shares,
        priors=priors,
        if_believed=others,
        table=pd.DataFrame({"year": labels, "catch": caught, **yearly}),
        warnings=(
            *sampling,
            *_warnings(is_alone, shares["depletion_prior_share"], others, assumed),
        ),
    )


def _guessed_priors(catch: Floats, first_year: int | None) -> dict[str, Span]:
    is_early = first_year is not None and first_year < _FIRST_INDUSTRIAL_YEAR
    smoothed = pd.Series(catch).rolling(3).mean()
    last = smoothed.iloc[-1] / smoothed.max()
    return {
        "r_range": RESILIENCE["medium"],
        "start_depletion": _DEPLETION["high" if is_early else "medium"],
        "end_depletion": _DEPLETION["high" if last > 0.7 else "low" if last < 0.3 else "medium"],
    }


def _middle(labels: NDArray[np.int64], year: int | None, span: Span | None) -> dict[int, Span]:
    if year is None and span is None:
        return {}
    if year not in labels[1:-1] or span is None:
        raise InputError("Give both `middle_depletion` and a `middle_year` inside the series.")
    return {list(labels).index(year): check.span("middle_depletion", span, 1)}


def _from_catches(catch: Floats, beliefs: _Beliefs, *, draws: int, seed: int) -> dict[str, Any]:
    capacity = stocks.capacity_span(catch, beliefs.r, beliefs.end)
    rng = np.random.default_rng(seed)
    viable = stocks.survivors(catch, beliefs.r, capacity, beliefs.start, draws, rng)
    for at, span in beliefs.later.items():
        viable = viable.within(at, span)
    if not viable.are_enough:
        raise UnsuitableDataError(
            f"Only {len(viable.r)} of {draws:,} stocks could give these catches and meet the "
            "priors. Widen the priors, or give more `draws`."
        )
    likely, rates = stocks.likeliest(viable, beliefs.r)
    log_msy = np.log(likely.r * likely.capacity / 4)
    log_capacity = np.log(likely.capacity)
    found = from_log("msy", log_msy.mean(), log_msy.std())
    found |= from_log(
        "carrying_capacity", math.log(4 * found["msy"] / rates[0]), log_capacity.std()
    )
    found |= {f"r{end}": rate for end, rate in zip(_ENDS, rates, strict=True)}
    # F over Fmsy is catch / (depletion × K) / (r / 2).
    pressure = catch / (2 * likely.depletion * np.exp(log_msy)[:, None])
    return found | from_draws("depletion", likely.depletion) | from_draws("f_over_fmsy", pressure)


def _with_index(
    catch: Floats, indices: pd.DataFrame, beliefs: _Beliefs, *, seed: int
) -> dict[str, Any]:
    require_jax()
    from assessment.production._state_space import Belief, Priors, fit

    def about_middle(span: Span) -> Prior:
        # The geometric mean of 0.01 and 0.4 would be far below what that range means.
        middle = float(np.mean(span))
        log_sd = np.ptp(span) / middle / (2 * t_critical(np.inf))
        return Prior.lognormal(median=middle, log_sd=log_sd, origin="A given range")

    priors = Priors(
        fmsy=prior_over((beliefs.r[0] / 2, beliefs.r[1] / 2)),
        capacity=prior_over(stocks.capacity_span(catch, beliefs.r, beliefs.end)),
        shape=Prior.exactly(2),
        start_depletion=about_middle(beliefs.start),
        process_sd=Prior.lognormal(median=0.05, log_sd=0.5, origin="Judgement"),
    )
    later = [Belief(at, about_middle(span)) for at, span in beliefs.later.items()]
    fitted = fit(catch, indices, priors, later, seed=seed, failing_below=stocks.FAILING_BELOW)
    posterior = fitted.posterior
    found: dict[str, Any] = {"r_hat": posterior.r_hat, "ess": posterior.ess}
    found["warnings"] = tuple(posterior.warnings())
    for name in ("msy", "r", "carrying_capacity", "depletion", "f_over_fmsy"):
        found |= from_draws(name, posterior.draws[name])
    return found


def _under_other_beliefs(
    estimated: Callable[[_Beliefs], dict[str, Any]], beliefs: _Beliefs, own: dict[str, Any]
) -> Iterator[dict[str, Any]]:
    """`own` is the estimate under `beliefs`, which are often one of these."""
    for name, span in _DEPLETION.items():
        row = {"belief": name, "from": span[0], "to": span[1]}
        row |= dict.fromkeys(("msy", "msy_low", "msy_high", "b_over_bmsy"), np.nan)
        with suppress(UnsuitableDataError):
            found = own if span == beliefs.end else estimated(replace(beliefs, end=span))
            row |= {f"msy{end}": found[f"msy{end}"] for end in _ENDS}
            row["b_over_bmsy"] = 2 * found["depletion"][-1]
        yield row


def _warnings(
    is_alone: bool, prior_share: float, others: pd.DataFrame, assumed: dict[str, Span]
) -> Iterator[str]:
    said = (
        f"The interval of the stock's state is {plain_percent(prior_share)} as wide as its prior."
    )
    if others["msy"].count() > 1:
        ranges = others[["b_over_bmsy", "msy"]].agg(["min", "max"]).map(_rounded)
        said += " Other beliefs about that state give B/Bmsy from {} to {}, and MSY from {} to {}."
        said = said.format(*ranges["b_over_bmsy"], *ranges["msy"])
    if is_alone and "end_depletion" in assumed and assumed["end_depletion"] == _DEPLETION["high"]:
        said += " High catches are read as a large stock. If effort has risen, MSY is far lower."
    yield (
        f"Catches alone can't show a stock's state, so this is no status. {said}"
        if is_alone
        else said
    )
    if assumed:
        listed = "; ".join(f"`{name}` {low:g} to {high:g}" for name, (low, high) in assumed.items())
        yield f"These priors are assumed, not known: {listed}. Give them if you can."


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.10g}"
