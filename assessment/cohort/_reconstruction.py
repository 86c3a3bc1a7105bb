"""Working every cohort of a catch-at-age table back from its last catch."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment.cohort._catch_at_age import CatchAtAge
from assessment.cohort._catch_equation import Method, numbers_from_catch, step_back
from assessment.errors import ConvergenceError

RECENT_YEARS = 3


@dataclass(frozen=True, eq=False)
class Assumptions:
    """The F from which each cohort is worked back, per time step.

    Attributes:
        last_year: F at each age in the last year.
        oldest: F at the oldest true age in each earlier year. If None, it follows the ages just
            below, in the proportions of `pattern`.
    """

    method: Method
    last_year: Floats
    pattern: Floats
    oldest: Floats | None = None

    def scaled(self, factor: float) -> Assumptions:
        oldest = None if self.oldest is None else self.oldest * factor
        return replace(self, last_year=self.last_year * factor, oldest=oldest)


@dataclass(frozen=True, eq=False)
class History:
    """Numbers at the start of each year, and F. `restarted` marks a cohort's early last catch."""

    numbers: Floats
    f: Floats
    restarted: Mask


def mean_f(f: Floats, numbers: Floats, axis: int) -> Floats:
    """The mean over the cells that hold fish, since F is unknown in the others."""
    return f.sum(axis=axis) / np.maximum((numbers > 0).sum(axis=axis), 1)


def reconstruct(data: CatchAtAge, assumed: Assumptions) -> History:
    catch = data.catch
    m = data.m
    oldest = data.true_ages - 1
    numbers = np.zeros_like(catch)
    f = np.zeros_like(catch)
    restarted = np.zeros(catch.shape, dtype=bool)
    f[:, -1] = assumed.last_year
    numbers[:, -1] = numbers_from_catch(catch[:, -1], f[:, -1], m[:, -1])
    for year in reversed(range(len(data.years) - 1)):
        known = np.zeros(len(catch), dtype=bool)
        known[:oldest] = numbers[1 : oldest + 1, year + 1] > 0
        ages = np.flatnonzero(known)
        numbers[ages, year], f[ages, year] = step_back(
            catch[ages, year], numbers[ages + 1, year + 1], m[ages, year], assumed.method
        )
        # The rest end here: the oldest ages, and cohorts that were never caught again.
        start = _starting_f(assumed, f[:, year], known, oldest, year)
        f[~known, year] = start[~known]
        numbers[~known, year] = numbers_from_catch(catch[:, year], start, m[:, year])[~known]
        restarted[:oldest, year] = ~known[:oldest] & (numbers[:oldest, year] > 0)
    for age, year in np.argwhere(restarted):
        for a, y in zip(range(age, oldest), range(year, len(data.years) - 1), strict=False):
            numbers[a + 1, y + 1] = numbers[a, y] * np.exp(-f[a, y] - m[a, y])
            f[a + 1, y + 1] = 0
    return History(numbers, np.where(numbers > 0, f, 0), restarted)


def guide_ages(oldest: int) -> NDArray[np.intp]:
    """Up to three ages below the oldest, but none of the younger half, which may be less fished."""
    return np.arange(oldest - np.clip(oldest // 2, 1, 3), oldest)


def _starting_f(assumed: Assumptions, f: Floats, known: Mask, oldest: int, year: int) -> Floats:
    pattern = assumed.pattern
    if assumed.oldest is not None:
        return assumed.oldest[year] * pattern / pattern[oldest]
    guides = guide_ages(oldest)
    guides = guides[known[guides]]
    if not f[guides].any():
        return assumed.last_year
    return pattern * f[guides].sum() / pattern[guides].sum()


def with_recent_pattern(data: CatchAtAge, assumed: Assumptions) -> Assumptions:
    """Give the last year the mean pattern of F by age in the years just before it.

    That pattern depends on the last year's in turn, so the two are iterated until they agree.
    """
    full = assumed.last_year.max()
    for _ in range(2000):
        history = reconstruct(data, assumed)
        years = slice(-1 - RECENT_YEARS, -1)
        recent = mean_f(history.f[:, years], history.numbers[:, years], axis=1)
        if not recent.all():
            break
        previous = assumed
        assumed = replace(assumed, last_year=full * recent / recent.max())
        if np.allclose(assumed.last_year, previous.last_year, rtol=1e-8, atol=0):
            return assumed
    raise ConvergenceError(
        "The years before the last give no steady pattern of F at every age. "
        "Give `partial_recruitment` for each age instead."
    )
