"""The model's steps of time.

A first or last year of under four months is left out. So are the earliest years beyond 1,440 steps.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._core.arrays import Floats
from assessment.integrated.arrays import padded_size

MOST_AGES = 72
STEPS_PADDED_TO = 48
_STEP_MONTHS = (1, 2, 3, 4, 6, 12)
# Up to this many steps, monthly data gets the finest step. Beyond the second, years are dropped.
_USUAL_STEPS = 240
_MOST_STEPS = 1440
# K × the oldest age must reach this, so that few fish are left to grow in the plus group.
_LEAST_GROWTH_SPAN = 2.2
# K × a step need be no finer than this for yearly data, or for a long series of monthly data.
_FINEST_GROWTH_STEP = 0.2
_FINEST_MONTHLY_GROWTH_STEP = 0.15


@dataclass(frozen=True)
class Timeline:
    """Whole calendar years, cut into equal steps."""

    first_year: int
    years: int
    step_months: int

    @classmethod
    def suiting(cls, first_year: int, last_year: int, k: float, *, monthly: bool) -> Timeline:
        """The steps that growth and the data call for."""
        span = last_year - first_year + 1
        long_enough = [n for n in _STEP_MONTHS if k * MOST_AGES * n / 12 >= _LEAST_GROWTH_SPAN]
        long_enough = long_enough or [12]
        finest = _FINEST_MONTHLY_GROWTH_STEP if monthly else _FINEST_GROWTH_STEP
        fine_enough = [n for n in long_enough if k * n / 12 <= finest]
        options = fine_enough or long_enough[:1]
        few_enough = [n for n in options if span * 12 / n <= _USUAL_STEPS]
        months = few_enough[0] if monthly and few_enough else options[-1]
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
        return padded_size(self.steps, STEPS_PADDED_TO)

    @property
    def calendar(self) -> NDArray[np.int64]:
        return self.first_year + np.arange(self.years)

    @property
    def times(self) -> Floats:
        """The middle of each step, padding included, in years from the start."""
        return (np.arange(self.padded_steps) + 0.5) * self.step

    def step_of(self, months: ArrayLike) -> NDArray[np.int64]:
        """The steps in which months fall, which are counted from the year 0."""
        return (np.asarray(months, dtype=np.int64) - 12 * self.first_year) // self.step_months

    def means(self, first_steps: ArrayLike, last_steps: ArrayLike) -> Floats:
        """[period, t]: the matrix that averages over periods of steps."""
        steps = np.arange(self.padded_steps)
        is_within = (steps >= np.c_[first_steps]) & (steps <= np.c_[last_steps])
        return is_within / np.maximum(is_within.sum(axis=1, keepdims=True), 1)

    def year_means(self) -> Floats:
        """The same for each year, padding included."""
        first_steps = np.arange(0, self.padded_steps, self.per_year)
        return self.means(first_steps, first_steps + self.per_year - 1)


def year_blocks(years: NDArray[np.int64], single_from: int, length: int) -> Floats:
    """[year, block]: the later years are a block each, and the earlier ones share blocks."""
    block = np.where(years >= single_from, years - single_from, (years - single_from) // length)
    return (block[:, None] == np.unique(block)).astype(float)
