"""One gear's landings and trips on the model's timeline, with their gaps filled."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.integrated.data.timeline import Timeline
from assessment.integrated.inference.calibration import FILLED_CATCH_CV, MOST_NATURAL_SWING

_LEAST_SHARE_WITH_TRIPS = 0.7
_MONTHS_FOR_A_LEVEL = 25
_YEARS_FOR_A_LEVEL = 7
# A gear whose rows end more than this many years before the others' is taken to have stopped.
_YEARS_UNTIL_STOPPED = 2


@dataclass(frozen=True, eq=False)
class GearRecord:
    """One gear through time. The catch is in kg, or in fish if `is_counted`.

    Attributes:
        catch: By step, with gaps filled in.
        catch_variance: By step. It adds up to that of the catch of a longer period.
        has_trips: By step: whether F follows the trips.
        is_monthly: By step: whether its year has landings by month.
        effort: By step: trips over their mean. Without trips it is a first guess, about 1.
        periods: The landings as they were observed: `first_step`, `last_step`, `catch` and
            `log_variance`.
        equilibrium_catch: The yearly catch before the data, if it was given.
        is_filled: By month: whether its catch or trips had to be filled in.
        closed_months: The months of the year (0 to 11) that are taken to be closed.
        years: The first and last year in which it is taken to have fished.
    """

    is_counted: bool
    catch: Floats
    catch_variance: Floats
    has_trips: NDArray[np.bool_]
    is_monthly: NDArray[np.bool_]
    effort: Floats
    periods: pd.DataFrame
    equilibrium_catch: float | None
    is_filled: NDArray[np.bool_]
    closed_months: tuple[int, ...]
    years: tuple[int, int]


def gear_record(rows: pd.DataFrame, timeline: Timeline, sampled_months: set[int]) -> GearRecord:
    """`sampled_months` are the months of the year in which the gear's fish were measured."""
    months = 12 * timeline.first_year + np.arange(12 * timeline.years)
    monthly_rows = rows[rows["months"] == 1]
    closed = set(range(12)) - set(monthly_rows["start"] % 12) - sampled_months
    closed_months = tuple(sorted(closed)) if len(monthly_rows) else ()
    season = _season(monthly_rows, closed_months)[months % 12]
    catch, trips, variance, is_yearly = _by_month(rows, months, season)

    years = _active_years(rows, timeline)
    is_idle = (months // 12 < years[0]) | (months // 12 > years[1])
    catch[is_idle | np.isin(months % 12, closed_months)] = 0
    # No trips beside landings is a gap in the count of trips.
    trips[(trips == 0) & (catch > 0)] = np.nan
    trips[np.isnan(trips) & (catch == 0)] = 0
    has_trips = _months_with_trips(catch, trips)
    effort = _filled(np.where(has_trips, trips, np.nan), season) * has_trips
    effort[has_trips & (catch > 0) & (effort == 0)] = effort.mean()
    filled_catch = _filled(catch, season)
    # The errors of a year's gaps go together.
    gaps = np.where(np.isnan(catch), filled_catch, 0).reshape(-1, 12)
    gap_variance = FILLED_CATCH_CV**2 * gaps * gaps.sum(axis=1, keepdims=True)

    def by_step(by_month: Floats) -> Floats:
        return np.asarray(by_month.reshape(-1, timeline.step_months).sum(axis=1))

    steps_have_trips = by_step(has_trips.astype(float)) > 0
    mean_effort = effort.sum() / max(steps_have_trips.sum(), 1)
    is_monthly = np.isin(months // 12, monthly_rows["start"] // 12)
    guessed_effort = ~has_trips * (catch != 0) * season / timeline.step * _jumps(filled_catch)
    given = rows["equilibrium"].dropna()
    return GearRecord(
        is_counted=bool(rows["is_counted"].iloc[0]),
        catch=by_step(filled_catch),
        catch_variance=by_step(variance + gap_variance.ravel()),
        has_trips=steps_have_trips,
        is_monthly=by_step(is_monthly.astype(float)) > 0,
        effort=by_step(effort / (mean_effort or 1) + guessed_effort),
        periods=_periods(timeline, months, catch, variance, is_yearly),
        equilibrium_catch=float(given.sum()) or None,
        is_filled=np.isnan(np.where(has_trips, trips, catch)),
        closed_months=closed_months,
        years=years,
    )


def _season(monthly_rows: pd.DataFrame, closed_months: tuple[int, ...]) -> Floats:
    """Each month's usual share of the year's fishing."""
    has_trips = (monthly_rows["trips"] > 0).mean() >= _LEAST_SHARE_WITH_TRIPS
    amounts = monthly_rows["trips" if has_trips else "catch"]
    usual = amounts.groupby(monthly_rows["start"] % 12).mean().reindex(range(12))
    shares = usual.fillna(usual.mean() if usual.any() else 1).to_numpy(float, copy=True)
    shares = shares if shares.any() else np.ones(12)
    shares[list(closed_months)] = 0
    return np.asarray(shares / shares.sum())


def _by_month(
    rows: pd.DataFrame, months: NDArray[np.int64], season: Floats
) -> tuple[Floats, Floats, Floats, NDArray[np.bool_]]:
    """Catch, trips and the catch's variance, with a year's total spread over its months."""
    is_yearly = np.isin(months // 12, rows["start"][rows["months"] == 12] // 12)
    table = rows.set_index("start").reindex(np.where(is_yearly, months // 12 * 12, months))
    catch, trips, cv = (table[name].to_numpy(float) for name in ("catch", "trips", "cv"))
    share = np.where(is_yearly, season, 1)
    return catch * share, trips * share, np.nan_to_num((cv * catch) ** 2) * share, is_yearly


def _active_years(rows: pd.DataFrame, timeline: Timeline) -> tuple[int, int]:
    first, last = (int(each) for each in timeline.calendar[[0, -1]])
    listed = rows["start"] // 12
    has_stopped = listed.max() < last - _YEARS_UNTIL_STOPPED
    return max(int(listed.min()), first), int(listed.max()) if has_stopped else last


def _months_with_trips(catch: Floats, trips: Floats) -> NDArray[np.bool_]:
    """The longest run of years, up to the last with trips, in which most landings have them."""
    landed = (catch > 0).reshape(-1, 12).sum(axis=1)
    counted = ((catch > 0) & (trips > 0)).reshape(-1, 12).sum(axis=1)
    has_trips = np.zeros(len(landed), dtype=bool)
    if counted.any():
        last = np.flatnonzero(counted)[-1]
        end = last + 1 if landed[last + 1 :].any() else len(landed)
        for first in np.flatnonzero(counted):
            if counted[first:end].sum() >= _LEAST_SHARE_WITH_TRIPS * landed[first:end].sum():
                has_trips[first:end] = True
                break
    return np.repeat(has_trips, 12)


def _filled(amounts: Floats, season: Floats) -> Floats:
    """Gaps take the usual share of their month, times the level of the nearest known months."""
    known = np.flatnonzero(np.isfinite(amounts) & (season > 0))
    if not len(known):
        return np.nan_to_num(amounts)
    sums = pd.DataFrame({"amount": amounts[known], "season": season[known]})
    sums = sums.rolling(_MONTHS_FOR_A_LEVEL, center=True, min_periods=1).sum()
    level = np.interp(np.arange(len(amounts)), known, sums["amount"] / sums["season"])
    return np.where(np.isfinite(amounts), amounts, level * season)


def _jumps(catch: Floats) -> Floats:
    """By month: the part of a jump in the year's catch that is too large to be the stock's."""
    yearly = pd.Series(catch.reshape(-1, 12).sum(axis=1))
    logs = np.log(yearly.where(yearly > 0))
    apart = (logs - logs.rolling(_YEARS_FOR_A_LEVEL, center=True, min_periods=1).median()).fillna(0)
    natural = np.log(MOST_NATURAL_SWING)
    return np.repeat(np.exp(apart - apart.clip(-natural, natural)).to_numpy(), 12)


def _periods(
    timeline: Timeline,
    months: NDArray[np.int64],
    catch: Floats,
    variance: Floats,
    is_yearly: NDArray[np.bool_],
) -> pd.DataFrame:
    """A period is a step, or a year where only its total is known. One with a gap is left out."""
    first_steps = timeline.step_of(np.where(is_yearly, months // 12 * 12, months))
    starts = np.flatnonzero(np.diff(first_steps, prepend=-1))
    totals = np.add.reduceat(catch, starts)
    squares = np.where(totals > 0, totals, np.inf) ** 2
    periods = {
        "first_step": first_steps[starts],
        "last_step": np.append(first_steps[starts[1:]], timeline.steps) - 1,
        "catch": totals,
        "log_variance": np.log1p(np.add.reduceat(variance, starts) / squares),
    }
    return pd.DataFrame(periods).dropna()
