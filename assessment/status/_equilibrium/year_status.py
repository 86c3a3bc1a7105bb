"""From its rates to each year's figures and status, and their sensitivity to M and L∞."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import ndtr

from assessment._core.arrays import Floats
from assessment._core.life_history import LINF_FACTORS, M_FACTORS
from assessment.prediction import ThompsonBell
from assessment.status._equilibrium.yearly_rates import YearFit, YearlyRates
from assessment.status._life_history import given_maturity, limits
from assessment.status.outcome import (
    IMPROVING,
    NO_CLEAR_CHANGE,
    NOT_ASSESSABLE,
    WORSENING,
    Direction,
    Estimate,
    YearStatus,
)
from assessment.status.settings import Settings

NEED_K = ("k", "z", "m", "f", "phi_prime")
_RECENT_YEARS = 5
_SURE_OF_A_CHANGE = 0.85
_LEAST_CHANGE = 0.1


def year_status(
    rates: YearlyRates, year: YearFit, settings: Settings, yields: ThompsonBell | None = None
) -> YearStatus:
    """The year's figures with their intervals. With `yields`, those against MSY too."""
    maturity = given_maturity(settings)
    best = rates.fisheries(year.logs[None], settings)
    draws = rates.draws(year, settings) if settings.bootstrap else best
    values = best.figures()
    spread = draws.figures()
    if maturity:
        values["spr"], spread["spr"] = best.spr(maturity), draws.spr(maturity)
    if yields and yields.f_over_fmsy:
        spread |= draws.against_msy(settings)
        values |= {
            name: np.array([getattr(yields, name)]) for name in spread.keys() - values.keys()
        }
    estimates = {
        name: _estimate(values[name][0], spread[name])
        for name in spread
        if rates.has_k or name not in NEED_K
    }
    if not maturity:
        return YearStatus(year=year.year, status=NOT_ASSESSABLE, estimates=estimates)
    return rated(year.year, estimates, spread["spr"], settings)


def rated(
    year: int | None,
    estimates: dict[str, Estimate],
    spr_draws: Floats,
    settings: Settings,
    depletion_draws: Floats | None = None,
) -> YearStatus:
    """The year's two verdicts. Without `depletion_draws`, SPR stands in for the stock's size.

    Each is the class of the median. The likeliest class would not do: a wider interval drains the
    narrow middle class, so less knowledge would give a more extreme verdict.
    """
    size, size_draws = "depletion", depletion_draws
    if size_draws is None:
        size, size_draws = "spr", spr_draws
    classes = limits(settings)
    verdicts = YearStatus(
        year=year,
        status=classes.classify(estimates[size].value or 0.0),
        fishing=classes.classify_fishing(estimates["spr"].value or 0.0),
        estimates={name: Estimate(each.value) for name, each in estimates.items()},
    )
    if not settings.bootstrap:
        return verdicts
    return replace(
        verdicts,
        probabilities=classes.chances(size_draws),
        fishing_probabilities=classes.fishing_chances(spr_draws),
        estimates=estimates,
    )


def direction(years: list[int], levels: Floats, covariance: Floats) -> Direction:
    """How the figure behind the status has moved of late. `levels` are its logs or logits."""
    then = min(int(np.searchsorted(years, years[-1] - _RECENT_YEARS)), len(years) - 2)
    change = levels[-1] - levels[then]
    variance = covariance[-1, -1] + covariance[then, then] - 2 * covariance[-1, then]
    is_clear = ndtr(abs(change) / np.sqrt(max(variance, 1e-12))) >= _SURE_OF_A_CHANGE
    if not is_clear or abs(change) < _LEAST_CHANGE:
        return Direction(NO_CLEAR_CHANGE, years[then])
    return Direction(IMPROVING if change > 0 else WORSENING, years[then])


def sensitivities(rates: YearlyRates, settings: Settings) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The last year under other values of M, and of L∞."""
    year = rates.years[-1]
    maturity = given_maturity(settings)
    assert maturity is not None
    tables = []
    for name, factors, states in (
        ("m", M_FACTORS, rates.fisheries(year.logs + year.by_m, settings, np.array(M_FACTORS))),
        ("linf", LINF_FACTORS, rates.fisheries(year.logs + year.by_linf, settings)),
    ):
        found = states.figures()
        shown = (name, "f") if rates.has_k else ("m_over_k" if name == "m" else name, "f_over_m")
        columns = {f"{name}_factor": factors} | {each: found[each] for each in shown}
        tables.append(with_status(pd.DataFrame(columns | {"spr": states.spr(maturity)}), settings))
    return tables[0], tables[1]


def with_status(table: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    size = table["depletion" if "depletion" in table else "spr"]
    return table.assign(status=size.map(limits(settings).classify))


def _estimate(value: float, draws: Floats) -> Estimate:
    """What never varies has no interval."""
    value = float(value)
    if np.ptp(draws) <= 1e-9 * abs(value):
        return Estimate(value)
    low, high = np.quantile(draws, [0.025, 0.975], method="hazen")
    return Estimate(value, min(float(low), value), max(float(high), value))
