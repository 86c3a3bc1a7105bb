"""The population behind the samples: the catch by month and length that parameters imply.

Fish differ in L∞, so fast growers meet the gear first and the survivors of a cohort are its slow
growers. Seasonal growth is plain growth on a clock that runs fast in summer and slow in winter, so
one table of catch by age and length serves every month. docs/likelihood.md has the equations.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import logistic
from assessment.likelihood.parameters import (
    BIRTH,
    BROADENING,
    L50,
    LIFE_HISTORY,
    LINF,
    SEASON,
    SECOND_PULSE,
    SELECTIVITY_WIDTH,
    SHARED,
    SKEW,
    SPAWNING_SD,
    K,
    Z,
)
from assessment.likelihood.samples import MonthlySamples

_GROWTH_TYPES, _TYPE_WEIGHTS = np.polynomial.hermite_e.hermegauss(9)
_TYPE_WEIGHTS = _TYPE_WEIGHTS / _TYPE_WEIGHTS.sum()
_STEP = 1e-6
_NUDGES = np.vstack([np.zeros(LIFE_HISTORY), _STEP * np.eye(LIFE_HISTORY)])
_OLDEST = 60.0


def growth_types(linf: Floats, individual_linf_cv: Floats) -> tuple[Floats, Floats]:
    """The L∞ of each growth type (on the last axis) and its share of the recruits."""
    return linf[..., None] * (1 + individual_linf_cv[..., None] * _GROWTH_TYPES), _TYPE_WEIGHTS


def growth_clock(times: Floats, season: Floats) -> tuple[Floats, Floats]:
    """The time on the clock of growth, and its derivatives by the two seasonal terms."""
    waves = np.stack([np.sin(2 * np.pi * times), np.cos(2 * np.pi * times)], axis=-1) / (2 * np.pi)
    return times + waves @ season, waves


def _unskew(scores: Floats, skew: float) -> tuple[Floats, Floats, Floats]:
    """Normal scores of lengths at one age, and their derivatives by the score and the skew.

    A skew of 0 is a normal spread of lengths, and a skew equal to their CV is a lognormal one.
    """
    squares = scores * scores
    # The lognormal's transformation, as a series in the skew up to its square.
    first_order = (1 - squares) / 2
    skewed = skew * scores
    return (
        scores + skew * (first_order + skewed * squares / 3),
        1 - skewed + skewed * skewed,
        first_order + skewed * squares * (2 / 3),
    )


@dataclass(frozen=True, eq=False)
class Population:
    """What a search holds fixed: the grid of ages, the cohorts and M.

    Attributes:
        years: The cohorts' years of birth, latest first, counted from the samples' `year`.
    """

    samples: MonthlySamples
    m: float
    pulses: int
    ages: Floats
    age_widths: Floats
    years: Floats

    @classmethod
    def around(cls, samples: MonthlySamples, theta: Floats, m: float, pulses: int) -> Population:
        """A grid that suits parameters near `theta`: fine ages while growth is fast."""
        linf, k, z, l50 = np.exp(theta[[LINF, K, Z, L50]])
        first_caught = -np.log(1 - min(l50 / linf, 0.8)) / k
        # One fish in 8,000 outlives nine times 1/Z.
        oldest = np.clip(first_caught + 9 / z, 1.5, _OLDEST)
        step = 0.04
        scale = 0.5 / max(k, z / 6)
        stretch = np.exp(step * (np.arange(np.ceil(np.log1p(oldest / scale) / step)) + 0.5))
        years = np.arange(1, np.floor(samples.times[0] - oldest) - 1, -1)
        return cls(samples, m, pulses, scale * (stretch - 1), scale * step * stretch, years)

    @property
    def cohorts(self) -> int:
        return len(self.years) * self.pulses

    @property
    def strengths(self) -> slice:
        return slice(SHARED, SHARED + self.cohorts)

    @property
    def shifts(self) -> slice:
        return slice(SHARED + self.cohorts, SHARED + 2 * self.cohorts)

    def catch(self, theta: Floats) -> Floats:
        """The relative catch by month and length class."""
        catch = self._births(theta)[0].sum(axis=(1, 2)) @ self._catch_by_age(theta)
        return catch * np.exp(theta[BROADENING] * self.samples.squared_distance)

    def catch_by_birth_time(self, theta: Floats, births: Floats) -> Floats:
        """`catch` from a single pulse of even year classes at each of these times of year."""
        by_age = self._catch_by_age(theta)
        even = np.append(theta[:SHARED], np.zeros(2 * self.cohorts))
        catches = []
        for birth in births:
            even[BIRTH] = birth
            catches.append(self._births(even)[0].sum(axis=(1, 2)) @ by_age)
        return np.array(catches)

    def _catch_by_age(self, theta: Floats) -> Floats:
        """A recruit's catch per unit of F, by age and length class."""
        survivors, mean, sd, selectivity = (
            part[0] for part in self._survival_and_growth(theta[None, :LIFE_HISTORY])
        )
        below = ndtr(_unskew(self._standard_edges(mean, sd), theta[SKEW])[0])
        return self._classes(survivors[:, None] * np.diff(below) * selectivity)

    def catch_and_slopes(self, theta: Floats) -> tuple[Floats, Floats]:
        """`catch`, and its derivatives by month, parameter and class."""
        by_age, by_age_slopes = self._catch_by_age_and_slopes(theta)
        births, age_gap, variance, variance_slope = self._births(theta)
        months, classes = self.samples.shares.shape

        def caught(numbers: Floats) -> Floats:
            return (numbers.reshape(-1, len(by_age)) @ by_age).reshape(*numbers.shape[:-1], classes)

        later = births * age_gap / variance
        by_cohort = caught(births)
        by_shift = caught(later)
        wider = (later * age_gap - births).sum(axis=1) * (variance_slope / (2 * variance))[:, 0]
        by_birth = by_shift.sum(axis=1)
        waves = growth_clock(self.samples.times, theta[SEASON])[1]

        slopes = np.zeros((months, len(theta), classes))
        slopes[:, [*range(LIFE_HISTORY), SKEW]] = (
            births.sum(axis=(1, 2)) @ by_age_slopes
        ).transpose(1, 0, 2)
        slopes[:, SEASON] = -waves[:, :, None] * by_birth.sum(axis=1, keepdims=True)
        slopes[:, BIRTH][:, : self.pulses] = by_birth
        slopes[:, SPAWNING_SD][:, : self.pulses] = caught(wider)
        slopes[:, SECOND_PULSE] = by_cohort[:, :, 1:].sum(axis=(1, 2))
        slopes[:, self.strengths] = by_cohort.reshape(months, -1, classes)
        slopes[:, self.shifts] = by_shift.reshape(months, -1, classes)
        catch = by_cohort.sum(axis=(1, 2))
        slopes[:, BROADENING] = catch * self.samples.squared_distance
        broadening = np.exp(theta[BROADENING] * self.samples.squared_distance)
        return catch * broadening, slopes * broadening[:, None]

    def _births(self, theta: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The recruits behind each month, year, pulse and age, and the terms of their slopes."""
        shape = (len(self.years), self.pulses, 1)
        born = self.years[:, None, None] + theta[BIRTH][: self.pulses, None]
        born = born + theta[self.shifts].reshape(shape)
        strength = theta[self.strengths].reshape(shape).copy()
        strength[:, 1:] += theta[SECOND_PULSE]
        clock = growth_clock(self.samples.times, theta[SEASON])[0]

        # A pulse narrower than the step between ages would fall through the grid.
        spread = np.exp(4 * theta[SPAWNING_SD][: self.pulses, None])
        widened = np.sqrt(spread + (0.6 * self.age_widths) ** 4)
        variance = widened + self.samples.time_variance[:, None, None, None]
        age_gap = clock[:, None, None, None] - (born + self.ages)
        exponent = np.maximum(age_gap * age_gap * (-0.5 / variance), -40)
        births = np.exp(exponent + strength) * (self.age_widths / np.sqrt(variance))
        return births, age_gap, variance, 2 * spread / widened

    def _survival_and_growth(self, thetas: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """For each row: survivors and their mean and SD of length by age; selectivity by slice."""
        linf, k, z, l50, width, individual_linf_cv, individual_k_cv, length_sd = np.exp(thetas).T[
            :, :, None
        ]
        m = np.minimum(self.m, z)
        grown = -np.expm1(-k * self.ages)
        linfs, shares = growth_types(linf, individual_linf_cv)
        lengths = grown[:, :, None] * linfs
        # The years of full fishing that each growth type meets at each age.
        exposure = logistic(lengths, l50[:, None], (l50 + width)[:, None])
        exposure *= self.age_widths[:, None]
        alive = shares * np.exp((m - z)[:, None] * (exposure.cumsum(axis=1) - exposure / 2))
        # The tiny term keeps the means finite at ages that no fish reaches.
        escaped = alive.sum(axis=2) + 1e-300
        mean = (alive * lengths).sum(axis=2) / escaped
        variance = (alive * (lengths - mean[:, :, None]) ** 2).sum(axis=2) / escaped
        variance += linf**2 * ((individual_k_cv * k * self.ages * (1 - grown)) ** 2 + length_sd**2)
        edges = self.samples.slice_edges
        selectivity = logistic((edges[:-1] + edges[1:]) / 2, l50, l50 + width)
        return escaped * np.exp(-m * self.ages), mean, np.sqrt(variance), selectivity

    def _catch_by_age_and_slopes(self, theta: Floats) -> tuple[Floats, Floats]:
        # Differences on the short vectors, then the chain rule on the large table.
        life = self._survival_and_growth(theta[:LIFE_HISTORY] + _NUDGES)
        survivors, mean, sd, selectivity = (part[0] for part in life)
        changes = [(part[1:] - part[0]) / _STEP for part in life]
        edges = self._standard_edges(mean, sd)
        normal, stretch, by_skew = _unskew(edges, theta[SKEW])
        height = np.exp(-0.5 * normal**2) * (survivors / np.sqrt(2 * np.pi))[:, None]
        density = height * stretch / sd[:, None]
        share = np.diff(ndtr(normal))
        effects = np.stack([share, -np.diff(density), -np.diff(density * edges)], axis=1)
        chained = np.stack(changes[:3], axis=2).swapaxes(0, 1) @ effects
        slopes = np.vstack([chained.swapaxes(0, 1), np.diff(height * by_skew)[None]]) * selectivity
        numbers = survivors[:, None] * share
        for place in (L50, SELECTIVITY_WIDTH):
            slopes[place] += numbers * changes[3][place]
        return self._classes(numbers * selectivity), self._classes(slopes)

    def _standard_edges(self, mean: Floats, sd: Floats) -> Floats:
        edges = np.clip((self.samples.slice_edges - mean[:, None]) / sd[:, None], -8, 8)
        edges[:, -1] = 8  # The last class is open.
        return edges

    def _classes(self, by_slice: Floats) -> Floats:
        slices = self.samples.slices_per_class
        return sum((by_slice[..., i::slices] for i in range(1, slices)), by_slice[..., ::slices])
