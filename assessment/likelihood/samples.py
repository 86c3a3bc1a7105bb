"""Length samples as the fit sees them: monthly compositions, and how much each can be trusted."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment._core.lengths.raising import fish_behind
from assessment._core.lengths.regrouping import length_below, regrouped
from assessment.lengths import LengthFrequency

# The model has one F, so it is fitted to recent samples only. This also bounds its time.
MOST_MONTHS = 48
_MOST_CLASSES = 60
_FEWEST_SLICES = 36
_BUMPS = 6
# Assumed where boats aren't recorded: how many a sample mixes, and how unlike they can be.
_USUAL_BOATS = 5.0
_MOST_BOAT_VARIANCE = 0.25


def recent_samples(lengths: LengthFrequency) -> LengthFrequency:
    """The columns with fish, from the latest `MOST_MONTHS` months that have any."""
    lengths = lengths.select(fish_behind(lengths) > 0)
    if lengths.dates is None or not len(lengths.dates):
        return lengths
    months = lengths.dates.astype("datetime64[M]")
    return lengths.select(months >= np.unique(months)[-MOST_MONTHS:][0])


@dataclass(frozen=True, eq=False)
class MonthlySamples:
    """One row for each month with fish. The last class is open-ended.

    Attributes:
        edges: The limits of the classes in cm.
        shares: The share of each month's fish in each class.
        fish: Each month's effective sample size, for its mix of boats (Kish's).
        boats: The number of equal boats, or dates, that is as precise as that mix.
        boats_mixed: The number of boats that a typical month mixes, known or assumed.
        boat_variance: The most that boats' mean lengths vary within a month, as a share of the
            variance of all lengths.
        year: The calendar year from which `times` count.
        times: Each month's mean time of sampling, in years.
        time_variance: The spread of each month's sampling times about that mean.
        dates: Each month's mean date.
    """

    edges: Floats
    shares: Floats
    fish: Floats
    boats: Floats
    boats_mixed: float
    boat_variance: float
    year: int
    times: Floats
    time_variance: Floats
    dates: NDArray[np.datetime64]

    @classmethod
    def of(cls, lengths: LengthFrequency) -> MonthlySamples:
        """Pool dated columns, each of which holds fish, by month."""
        times = lengths.times
        assert lengths.dates is not None
        _, month = np.unique(lengths.dates.astype("datetime64[M]"), return_inverse=True)
        totals = lengths.counts.sum(axis=0)
        weight = totals / np.bincount(month, totals)[month]

        def monthly_mean(values: Floats) -> Floats:
            return np.bincount(month, weight * values).astype(float)

        mean_time = monthly_mean(times)
        monthly = lengths.by_month()
        assert monthly.dates is not None
        edges, shares = regrouped(
            replace(monthly, counts=monthly.counts / monthly.counts.sum(0)), _MOST_CLASSES
        )
        year = int(mean_time[-1])
        boats = 1 / monthly_mean(weight)
        by_boat = lengths.labels is not None
        return cls(
            edges=edges,
            shares=shares,
            fish=1 / monthly_mean(weight / fish_behind(lengths)),
            boats=boats,
            boats_mixed=float(boats.mean()) if by_boat and boats.max() > 1 else _USUAL_BOATS,
            boat_variance=_boat_variance(lengths, month) if by_boat else _MOST_BOAT_VARIANCE,
            year=year,
            times=mean_time - year,
            time_variance=monthly_mean((times - mean_time[month]) ** 2),
            dates=monthly.dates,
        )

    @cached_property
    def midpoints(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @cached_property
    def pooled(self) -> Floats:
        return self.fish @ self.shares / self.fish.sum()

    def quantile(self, share: float) -> float:
        """The length below which this share of all the fish lies."""
        return length_below(self.edges, self.pooled, share)

    @cached_property
    def slices_per_class(self) -> int:
        """Wide classes are cut up, as selectivity changes within them."""
        return int(np.ceil(_FEWEST_SLICES / len(self.midpoints)))

    @cached_property
    def slice_edges(self) -> Floats:
        classes = len(self.midpoints)
        steps = np.linspace(0, classes, classes * self.slices_per_class + 1)
        return np.interp(steps, np.arange(classes + 1), self.edges)

    @cached_property
    def boat_effect_shapes(self) -> Floats:
        """The shapes of the boat effect on a month's log composition: a slope, then bumps."""
        centres = np.linspace(self.quantile(0.02), self.quantile(0.98), _BUMPS)
        bumps = (self.midpoints - centres[:, None]) / (0.7 * (centres[1] - centres[0]))
        return np.vstack([np.clip(self._scores, -4, 4), np.exp(-0.5 * bumps**2)])

    @cached_property
    def squared_distance(self) -> Floats:
        """Half the squared distance of each class from each month's mean length."""
        return np.minimum((self._scores - (self.shares @ self._scores)[:, None]) ** 2, 12) / 2

    @cached_property
    def _scores(self) -> Floats:
        apart = self.midpoints - self.pooled @ self.midpoints
        return apart / max(np.sqrt(self.pooled @ apart**2), np.diff(self.edges).min())


def _boat_variance(lengths: LengthFrequency, month: NDArray[np.intp]) -> float:
    """The variance between boats of one month, beyond chance, by the method of moments."""
    fish = fish_behind(lengths)
    shares = lengths.counts / lengths.counts.sum(axis=0)
    means = lengths.midpoints @ shares
    within = fish @ (lengths.midpoints**2 @ shares - means**2)
    month_fish = np.bincount(month, fish)
    between = fish @ (means - (np.bincount(month, fish * means) / month_fish)[month]) ** 2
    total = within + fish @ (means - fish @ means / fish.sum()) ** 2
    spare = len(fish) - len(month_fish)
    if spare < 5 or within <= 0:
        return _MOST_BOAT_VARIANCE
    chance = spare * within / max(fish.sum() - len(fish), 1)
    return float(np.clip((between - chance) / total, 0, _MOST_BOAT_VARIANCE))
