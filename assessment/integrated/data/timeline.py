"""The model's steps of time, and each gear's effort and landings on them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arrays import Floats

# Arrays are padded to a few shapes, so that compiled code serves many stocks.
AGES = 72
_STEPS_PADDED_TO = 48
_MOST_STEPS = 240
_STEP_MONTHS = (1, 2, 3, 4, 6, 12)
# K × the oldest age must reach this, so that few fish are left to grow in the plus group.
_LEAST_GROWTH_SPAN = 2.2
# With yearly data, K × a step need be no finer than this.
_FINEST_GROWTH_STEP = 0.2
_LEAST_SHARE_WITH_TRIPS = 0.7
_MONTHS_FOR_A_LEVEL = 12


@dataclass(frozen=True)
class Timeline:
    """Whole calendar years, cut into equal steps."""

    first_year: int
    years: int
    step_months: int

    @classmethod
    def suiting(cls, first_year: int, last_year: int, k: float, *, monthly: bool) -> Timeline:
        """The steps that growth and the data call for. A very long series loses its start."""
        span = last_year - first_year + 1
        long_enough = [n for n in _STEP_MONTHS if k * AGES * n / 12 >= _LEAST_GROWTH_SPAN] or [12]
        fine_enough = [n for n in long_enough if k * n / 12 <= _FINEST_GROWTH_STEP]
        options = fine_enough or long_enough[:1]
        holding_all = [n for n in options if span * 12 / n <= _MOST_STEPS]
        months = holding_all[0] if monthly and holding_all else options[-1]
        years = min(span, _MOST_STEPS * months // 12)
        return cls(last_year - years + 1, years, months)

    @property
    def step(self) -> float:
        """In years."""
        return self.step_months / 12

    @property
    def per_year(self) -> int:
        return 12 // self.step_months

    @property
    def steps(self) -> int:
        return self.years * self.per_year

    @property
    def padded_steps(self) -> int:
        return padded(self.steps, _STEPS_PADDED_TO)

    @property
    def calendar(self) -> NDArray[np.int64]:
        return self.first_year + np.arange(self.years)

    @property
    def times(self) -> Floats:
        """The middle of each step, padding included, in years from the start."""
        return (np.arange(self.padded_steps) + 0.5) * self.step

    def steps_in(self, months: int) -> int:
        return max(months // self.step_months, 1)

    def year_means(self) -> Floats:
        """The matrix that averages steps into years, with a row for each padded year."""
        rows = self.padded_steps // self.per_year
        return np.repeat(np.eye(rows), self.per_year, axis=1) / self.per_year


def padded(size: int, multiple: int) -> int:
    return max(-(-size // multiple), 1) * multiple


@dataclass(frozen=True, eq=False)
class GearRecord:
    """One gear through time.

    Attributes:
        effort: By step, with a mean of 1. Without trips it says only whether the gear fished.
        kg: Landings by period of observation; NaN where unknown.
        variance: The sampling variance of their log.
        filled_months: The months whose effort had to be filled in.
        closed_months: The months of the year (0 to 11) that are assumed to be closed.
    """

    effort: Floats
    kg: Floats
    variance: Floats
    has_trips: bool
    filled_months: int
    closed_months: tuple[int, ...]


def gear_record(rows: pd.DataFrame, timeline: Timeline, sampled_months: set[int]) -> GearRecord:
    """`sampled_months` are the months of the year in which the gear's fish were measured."""
    span = int(rows["months"].iloc[0])
    starts = 12 * timeline.first_year + np.arange(0, 12 * timeline.years, span)
    table = rows.set_index("start").reindex(starts)
    kg, trips = (table[name].to_numpy(float, copy=True) for name in ("kg", "trips"))
    # No trips beside landings is a gap in the count of trips.
    trips[(trips == 0) & (kg > 0)] = np.nan
    landed = kg > 0
    has_trips = bool(landed.any() and np.isfinite(trips[landed]).mean() >= _LEAST_SHARE_WITH_TRIPS)
    known = trips if has_trips else np.sign(kg)
    known[np.isnan(known) & (kg == 0)] = 0

    closed: list[int] = []
    if span == 1:
        listed = set(rows["start"] % 12)
        closed = sorted(set(range(12)) - listed - sampled_months)
        known[np.isin(starts % 12, closed)] = 0
        kg[np.isin(starts % 12, closed)] = 0
    effort = _filled(known, 12 // span)
    effort[landed & (effort == 0)] = effort.mean()
    by_step = np.repeat(effort, span).reshape(-1, timeline.step_months).mean(axis=1)

    per_period = max(timeline.step_months // span, 1)
    total = kg.reshape(-1, per_period).sum(axis=1)
    variance = np.nan_to_num((table["cv"].to_numpy(float) * kg) ** 2).reshape(-1, per_period)
    cv_squared = variance.sum(axis=1) / np.where(total > 0, total, np.inf) ** 2
    return GearRecord(
        effort=by_step / (by_step.mean() or 1),
        kg=total,
        variance=np.log1p(cv_squared),
        has_trips=has_trips,
        filled_months=int(np.isnan(known).sum() * span),
        closed_months=tuple(closed),
    )


def _filled(effort: Floats, per_year: int) -> Floats:
    """Gaps take the usual share of their time of year, times the level of the nearest periods."""
    is_known = np.isfinite(effort)
    season = np.arange(len(effort)) % per_year
    usual = pd.Series(effort).groupby(season).transform("mean")
    usual = usual.fillna(usual.mean()).fillna(0).to_numpy()
    open_periods = np.flatnonzero(is_known & (usual > 0))
    nearest = max(_MONTHS_FOR_A_LEVEL * per_year // 12, 2)
    filled = np.where(is_known, effort, 0.0)
    for gap in np.flatnonzero(~is_known & (usual > 0)):
        near = open_periods[np.argsort(np.abs(open_periods - gap), kind="stable")[:nearest]]
        filled[gap] = usual[gap] * effort[near].sum() / usual[near].sum()
    return filled
