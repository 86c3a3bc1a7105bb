"""The model's dimensions, and the records laid out on them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.integrated.data.catches import GearRecord, gear_record
from assessment.integrated.data.life_priors import centre_of
from assessment.integrated.data.records import Records
from assessment.integrated.data.timeline import MOST_AGES, Timeline
from assessment.integrated.inference.calibration import (
    LEAST_SOLVED_YEARS,
    MOST_M_TO_SOLVE,
    MOST_SOLVED_LIFETIMES,
)

# If half as many ages span this many times 1/K, growth is over before the plus group.
_AMPLE_GROWTH_SPAN = 2.5
_EARLY_YEARS = 3
# A history starts unfished if its early catch is under this share of its peak.
UNFISHED_SHARE_OF_PEAK = 0.15


@dataclass(frozen=True, eq=False)
class Dimensions:
    """The records on one timeline, with ages that suit growth near `linf` and `k`."""

    records: Records
    timeline: Timeline
    linf: float
    k: float

    @property
    def ages(self) -> int:
        half = MOST_AGES // 2
        return half if self.k * half * self.timeline.step >= _AMPLE_GROWTH_SPAN else MOST_AGES

    @cached_property
    def anchor_length(self) -> float:
        """Recruits are dated by when they reach this length, which samples show whatever K is."""
        classes = self.records.classes
        return min(classes.quantile(classes.counts.sum(axis=0), 0.15), 0.6 * self.linf)

    @cached_property
    def anchor_age(self) -> int:
        """In steps. It leaves room for a K that proves lower."""
        years = -np.log(1 - self.anchor_length / self.linf) / self.k
        return min(int(np.ceil(1.1 * years / self.timeline.step)), self.ages // 2)

    @property
    def epochs(self) -> int:
        """There is always room for a change of selectivity, so trying one compiles nothing."""
        return 1 + max([1, *map(len, self.records.gears.changes.values())])

    @cached_property
    def gears(self) -> list[GearRecord]:
        gears, spans = self.records.gears, self.records.spans
        is_monthly = spans[:, 0] == spans[:, 1]
        return [
            gear_record(
                gears.landings[gears.landings["gear"] == name],
                self.timeline,
                set(spans[is_monthly & (gears.curve_of_sample == curve), 0] % 12),
            )
            for name, curve in zip(gears.names, gears.curve_of_gear, strict=True)
        ]

    @cached_property
    def has_trips(self) -> NDArray[np.bool_]:
        """[t, g], without padding, as are the arrays below."""
        return np.column_stack([gear.has_trips for gear in self.gears])

    @cached_property
    def is_smoothed(self) -> NDArray[np.bool_]:
        """[t, g]: whether F is a smooth curve through the years, fitted loosely to the catch.

        A stock that must yield given catches is unstable below Bmsy: a small error grows in every
        generation. So only the last generations follow their catch closely.
        """
        is_surveyed = self.has_trips | self._is_monthly
        recent_years = max(round(MOST_SOLVED_LIFETIMES / self._m), LEAST_SOLVED_YEARS)
        is_early = self.timeline.times[: self.timeline.steps] < self.timeline.years - recent_years
        is_smoothed = ~is_surveyed & is_early[:, None]
        # If a survey then takes over, the few years between are not worth a form of their own.
        return ~is_surveyed if is_smoothed.any() and is_surveyed[-1].all() else is_smoothed

    @cached_property
    def is_free(self) -> NDArray[np.bool_]:
        """[t, g]: whether F is a random walk through the years, fitted closely to the catch.

        A month's catch is mostly sampling error, and a short-lived stock's follows its recruits.
        An F that was solved would take those swings for fishing, and the stock would look large.
        """
        is_noisy = self._is_monthly | (self._m > MOST_M_TO_SOLVE)
        return np.asarray(is_noisy & ~self.has_trips & ~self.is_smoothed)

    @cached_property
    def has_effort(self) -> NDArray[np.bool_]:
        """[t, g]: whether F is the gear's `effort` times a catchability."""
        return self.has_trips | self.is_free

    @cached_property
    def is_solved(self) -> NDArray[np.bool_]:
        """[t, g]: whether F is solved from the catch."""
        return ~self.has_effort & ~self.is_smoothed

    @cached_property
    def catch(self) -> Floats:
        """[t, g], each gear in its own unit."""
        return np.column_stack([gear.catch for gear in self.gears])

    @cached_property
    def kg_per_unit(self) -> Floats:
        """[g]: roughly what a gear's unit of catch weighs."""
        gears = self.records.gears
        totals = gears.landings.groupby("gear")[["kg", "catch"]].sum().loc[list(gears.names)]
        return (totals["kg"] / totals["catch"]).to_numpy(float)

    @cached_property
    def yearly_kg(self) -> Floats:
        """[year, g], roughly."""
        by_year = self.catch.reshape(self.timeline.years, self.timeline.per_year, -1)
        return np.asarray(by_year.sum(axis=1) * self.kg_per_unit)

    @cached_property
    def highest_spike(self) -> tuple[int, float]:
        """The year of the highest catch, and that catch over the larger of its neighbours'.

        One mistyped catch would set the stock's scale, where no trips can contradict it.
        """
        yearly = self.yearly_kg.sum(axis=1)
        fished = np.flatnonzero(yearly)
        at = int(np.argmax(yearly[fished]))
        neighbours = np.delete(yearly[fished], at)[max(at - 1, 0) : at + 1]
        has_trips = self.has_trips[fished[at] * self.timeline.per_year].all()
        ratio = 1 if has_trips else yearly.max() / neighbours.max()
        return int(self.timeline.calendar[fished[at]]), float(ratio)

    @cached_property
    def early_catch(self) -> Floats:
        """[g]: the given yearly catch before the data, or else that of the first years."""
        observed = self.yearly_kg[:_EARLY_YEARS].mean(axis=0) / self.kg_per_unit
        given = np.array([gear.equilibrium_catch or np.nan for gear in self.gears])
        return np.where(np.isnan(given), observed, given)

    @property
    def has_equilibrium_catch(self) -> bool:
        return any(gear.equilibrium_catch for gear in self.gears)

    @cached_property
    def starts_unfished(self) -> bool:
        if given := self.records.life.start_depletion:
            return given == 1
        share_of_peak = self.early_catch @ self.kg_per_unit / self.yearly_kg.sum(axis=1).max()
        return not self.has_equilibrium_catch and bool(share_of_peak < UNFISHED_SHARE_OF_PEAK)

    @cached_property
    def samples(self) -> NDArray[np.intp]:
        """The length samples that the model uses: those whose middle is in the timeline."""
        middles = self.records.spans.sum(axis=1) // 2
        return np.flatnonzero(np.isin(middles // 12, self.timeline.calendar))

    @cached_property
    def sample_steps(self) -> NDArray[np.int64]:
        """[sample, 2]: the first and last step of each of those."""
        steps = self.timeline.step_of(self.records.spans[self.samples])
        return np.asarray(steps.clip(0, self.timeline.steps - 1))

    @property
    def _m(self) -> float:
        return float(centre_of(self.records.priors)[2])

    @property
    def _is_monthly(self) -> NDArray[np.bool_]:
        return np.column_stack([gear.is_monthly for gear in self.gears])
