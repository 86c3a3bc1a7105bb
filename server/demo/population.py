"""A simulated stock: cohorts that grow and die. It shares no code with the assessment."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from server.demo.coast import Fishing, Life

Floats = NDArray[np.float64]

WEIGHT_B = 3
LINF_CV = 0.07
SPAWNING_SD_YEARS = 0.08
YEAR_CLASS_SD = 0.3
# The length at which 95 % are caught, or mature, over that at which half are.
SELECTION_SPREAD, MATURITY_SPREAD = 1.2, 1.15
BAND_LOG_SD = 0.15
GROWTH_TYPES = 41
STEPS_A_MONTH = 3
STEP_YEARS = 1 / 12 / STEPS_A_MONTH
# As multiples of a year's effort, in search of the greatest yield.
EFFORTS_TRIED = np.geomspace(0.05, 20, 120)


class Population:
    """Tables have a row for each age and a column for each growth type, which has its own L∞."""

    def __init__(
        self, life: Life, months: list[date], effort: Mapping[str, Floats], rng: np.random.Generator
    ) -> None:
        """`effort` multiplies each gear's F in each month. Earlier years were like the first."""
        self.life, self._months = life, months
        self._ages = np.arange(STEP_YEARS / 2, 9 / life.m, STEP_YEARS)
        scores = np.linspace(-3, 3, GROWTH_TYPES)
        self._shares = np.exp(-(scores**2) / 2)
        self._lengths = np.outer(
            1 - np.exp(-life.k * self._ages), life.linf * (1 + LINF_CV * scores)
        )
        self._kept = {gear: _kept(self._lengths, each) for gear, each in life.fishing.items()}
        self._f = {gear: each.f * effort[gear] for gear, each in life.fishing.items()}
        self._births = self._draw_births(rng)
        self._alive = self._live(fished=True)

    def spr(self, year: int) -> float:
        """A recruit's lifetime eggs under the year's mean F, over those without fishing."""
        f = self._mean_f(year)
        return self._eggs(self._per_recruit(f)) / self._eggs(self._per_recruit(0 * f))

    def depletion(self, year: int) -> float:
        """The year's spawners, over those that the same births would have given unfished."""
        fished, unfished = (
            sum(self._eggs(alive[step]) for step in self._steps_of([year]))
            for alive in (self._alive, self._live(fished=False))
        )
        return fished / unfished

    def f_of_lengths(self, years: Collection[int], from_cm: float, to_cm: float) -> float:
        """The catch of these lengths over their mean numbers, as a VPA states F."""
        chosen = (self._lengths >= from_cm) & (self._lengths < to_cm)
        steps = self._steps_of(years)
        caught = sum((self._alive[step] * self._f_in(step))[chosen].sum() for step in steps)
        return float(caught / sum(self._alive[step][chosen].sum() for step in steps))

    def catch(self, months: int) -> float:
        """The weight caught in the first `months`, in arbitrary units."""
        grams = self.grams(self._lengths)
        steps = range(STEPS_A_MONTH * months)
        return STEP_YEARS * sum((self._alive[n] * self._f_in(n) * grams).sum() for n in steps)

    def msy(self, year: int) -> float:
        """The greatest yearly yield at the mean births and the year's mix of gears, as `catch`."""
        f, grams = self._mean_f(year), self.grams(self._lengths)
        yields = [(self._per_recruit(x * f) * x * f * grams).sum() for x in EFFORTS_TRIED]
        # Births come in pulses, so their mean is that of whole years.
        odd_steps = len(self._births) % (12 * STEPS_A_MONTH)
        return float(max(yields) * self._births[odd_steps:].mean())

    def _steps_of(self, years: Collection[int]) -> list[int]:
        steps = range(len(self._alive))
        return [step for step in steps if self._months[step // STEPS_A_MONTH].year in years]

    def _f_in(self, step: int) -> Floats:
        month = step // STEPS_A_MONTH
        month = month if month >= 0 else month % 12
        return np.sum([f[month] * self._kept[gear] for gear, f in self._f.items()], axis=0)

    def _mean_f(self, year: int) -> Floats:
        return np.mean([self._f_in(step) for step in self._steps_of([year])], axis=0)

    def _per_recruit(self, f: Floats) -> Floats:
        """The numbers at each age that steady births of one in a step would leave."""
        hazard = f * STEP_YEARS
        unfished = np.outer(np.exp(-self.life.m * self._ages), self._shares)
        return unfished * np.exp(hazard / 2 - np.cumsum(hazard, axis=0))

    def _eggs(self, numbers: Floats) -> float:
        return float((numbers * self._mature(self._lengths) * self.grams(self._lengths)).sum())

    def grams(self, cm: Floats) -> Floats:
        return self.life.weight_a * cm**WEIGHT_B

    def catchable_weight(self, day: date, gear: str) -> float:
        """In arbitrary units."""
        return float((self._catchable(day, gear) * self.grams(self._lengths)).sum())

    def fish(
        self, day: date, gear: str, count: int, rng: np.random.Generator
    ) -> list[dict[str, Any]]:
        """Fish from one boat, which has its own leaning to large or small ones."""
        leaning = np.exp(rng.normal(0, 1.2) * self._lengths / self.life.linf)
        chances = (self._catchable(day, gear) * leaning).ravel()
        cm = rng.choice(self._lengths.ravel(), count, p=chances / chances.sum())
        cm = cm * rng.normal(1, 0.005, count)
        grams = self.grams(cm) * rng.lognormal(0, 0.07, count)
        is_mature = rng.random(count) < self._mature(cm)
        stages = np.where(is_mature, rng.integers(3, 6, count), rng.integers(1, 3, count))
        sexes = rng.choice(["female", "male"], count)
        columns = (cm.round(1), np.maximum(grams.round(1), 0.1), sexes, stages)
        return [
            dict(zip(("length_cm", "weight_g", "sex", "maturity_stage"), row, strict=True))
            for row in zip(*(column.tolist() for column in columns), strict=True)
        ]

    def _mature(self, cm: Floats) -> Floats:
        return _ogive(cm, self.life.maturity_length, MATURITY_SPREAD)

    def _catchable(self, day: date, gear: str) -> Floats:
        month = self._months.index(day.replace(day=1))
        step = STEPS_A_MONTH * month + (day.day - 1) * STEPS_A_MONTH // 31
        return self._alive[step] * self._kept[gear]

    def _draw_births(self, rng: np.random.Generator) -> Floats:
        """In each step, from a lifetime before the first month."""
        steps = np.arange(-len(self._ages), STEPS_A_MONTH * len(self._months))
        first = self._months[0]
        times = first.year + (first.month - 1) / 12 + steps * STEP_YEARS
        years = np.arange(int(times[0]) - 1, int(times[-1]) + 2)
        peaks = np.concatenate([years + time for time, _ in self.life.pulses])
        shares = np.repeat([share for _, share in self.life.pulses], len(years))
        off_peak = (times[:, None] - peaks) / SPAWNING_SD_YEARS
        strengths = shares * rng.lognormal(0, YEAR_CLASS_SD, len(shares))
        return np.exp(-(off_peak**2) / 2) @ strengths

    def _live(self, *, fished: bool) -> list[Floats]:
        """The numbers in each step of the months."""
        alive = np.zeros_like(self._lengths)
        history = []
        for step, born in enumerate(self._births, start=-len(self._ages)):
            z = self.life.m + fished * self._f_in(step)
            alive[0] = born * self._shares
            history += [alive * np.exp(-z * STEP_YEARS / 2)] if step >= 0 else []
            alive = np.roll(alive * np.exp(-z * STEP_YEARS), 1, axis=0)
        return history


def _kept(cm: Floats, fishing: Fishing) -> Floats:
    if fishing.is_band:
        return np.exp(-((np.log(cm / fishing.cm) / BAND_LOG_SD) ** 2) / 2)
    return _ogive(cm, fishing.cm, SELECTION_SPREAD)


def _ogive(cm: Floats, half_at: float, spread: float) -> Floats:
    return 1 / (1 + 19 ** ((1 - cm / half_at) / (spread - 1)))
