"""Sampling error in counts, which depends on the fish measured, not on the numbers raised."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.lengths.raising import MOST_FISH_MEASURED
from assessment._core.stats.regression import delta_se
from assessment.lengths import LengthFrequency
from assessment.wording import plain_percent


@dataclass(frozen=True, eq=False)
class Sample:
    """Counts, and the fish measured for them: None where the counts were raised by an unknown."""

    counts: Floats
    fish: float | None

    @classmethod
    def of(cls, counts: Floats | LengthFrequency, fish_measured: float | None) -> Sample:
        known = None if fish_measured is None else check.positive("fish_measured", fish_measured)
        if isinstance(counts, LengthFrequency):
            if known is None and counts.measured is not None:
                known = float(counts.measured.sum())
            counts = counts.total
        return cls(counts, known or (None if _look_raised(counts) else float(counts.sum())))

    @property
    def measured(self) -> Floats:
        """The counts scaled to the fish measured, where that is known."""
        return self.counts * (self.fish / self.counts.sum() if self.fish else 1)

    @property
    def warnings(self) -> list[str]:
        if self.fish:
            return []
        return [
            "The counts look raised, so they are not the sample size and no standard error is "
            "given. Give `fish_measured` to get one."
        ]

    def se(self, statistic: Callable[[Floats], Any]) -> float | None:
        """The standard error of a statistic of the counts, for fish drawn independently."""
        if self.fish is None:
            return None
        counts = self.measured
        return delta_se(lambda *each: statistic(np.array(each)), counts, np.diag(counts))


def misplaced_share(seen: Floats, expected: Floats, fish: Floats | float) -> Floats:
    """The share of the fish that a fit puts in the wrong class, beyond what chance would."""
    by_chance = np.minimum(np.sqrt(2 / np.pi * expected * (1 - expected) / fish), 2 * expected)
    return np.maximum((np.abs(seen - expected) - by_chance).sum(axis=-1) / 2, 0)


def _look_raised(counts: Floats) -> bool:
    if counts.sum() > MOST_FISH_MEASURED or not np.allclose(counts, np.round(counts), rtol=0):
        return True
    # A factor common to this many counts is no accident.
    return bool(np.count_nonzero(counts) >= 15 and np.gcd.reduce(counts.round().astype(int)) > 1)


def deviance_residuals(observed: Floats, expected: Floats) -> Floats:
    """Their sum of squares is the Poisson deviance, so least squares maximises the likelihood."""
    deviance = 2 * scipy.special.kl_div(observed, expected)
    return np.asarray(np.sign(observed - expected) * np.sqrt(np.maximum(deviance, 0)))


def count_covariance(
    expected: Callable[[Floats], Floats], best: Floats, counts: Floats, df: int
) -> Floats | None:
    """The inverse information of a fit to counts, widened by any misfit. None if it is singular."""
    fitted = expected(best)
    steps = 1e-6 * np.maximum(np.abs(best), 1e-3)
    # Slopes against relative changes keep the matrix's condition free of the parameters' units.
    slopes = np.array([expected(best + step) - fitted for step in np.diag(steps)]) / 1e-6
    information = (slopes / fitted) @ slopes.T
    if df < 1 or np.linalg.cond(information) > 1e12:
        return None
    dispersion = max(1.0, float((deviance_residuals(counts, fitted) ** 2).sum()) / df)
    return np.asarray(dispersion * np.linalg.inv(information) * np.outer(steps, steps) * 1e12)


def misfit_warnings(observed: Floats, fitted: Floats, fish: float, causes: str) -> list[str]:
    """A warning if a fit puts over a tenth of the fish in the wrong class, and chance would not."""
    misplaced = np.abs(observed - fitted).sum() / observed.sum() / 2
    by_chance = np.sqrt(fitted / observed.sum() / (2 * np.pi * fish)).sum()
    if misplaced < max(0.1, 2 * by_chance):
        return []
    return [f"The fit misplaces {plain_percent(misplaced)} of the fish: look at the plot. {causes}"]
