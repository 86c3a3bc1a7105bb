"""LBSPR's model fitted to many years' lengths, each year by itself.

The fit is that of the single method, which keeps to the published model. Nobody checks a route's
data, so here it has four safeguards: weak priors, a share of outliers, classes cut into slices, and
no use of the lengths below the smallest recorded, which may simply not have been measured.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.lengths.growth_groups import USUAL_LINF_SPREAD, GrowthGroups, longest_linf
from assessment.fitting.priors import Prior
from assessment.indicators.lbspr_fit import PLAUSIBLE_SD, Composition, SteadyCatch, starts

# Z may be below M, so that a year with many large fish offsets one with few.
LOWEST_Z_OVER_M, HIGHEST_Z_OVER_M = 0.3, 40.0
_SLICES = 100
# The share of fish that may be of any length, so that a misread length can't steer the fit.
_OUTLIER_SHARE = 1e-3
# Fish of one boat are alike, so a year's effective sample size is at most this.
_MOST_FISH = 2000
_STEPS = 40
_TOLERANCE = 0.01


@dataclass(frozen=True, eq=False)
class SteadyStates:
    """The samples and the life history.

    Attributes:
        edges: Of the classes. The last is open, and fish below the first are ignored.
        shares: By year and class.
        fish: The number behind each year's shares.
    """

    edges: Floats
    shares: Floats
    fish: Floats
    linf: float
    m_over_k: float

    def fit(self, start: Floats | None = None) -> Floats:
        """Each year's logs of Z/M, L50 and L95 − L50."""
        guesses = self._starts if start is None else start[:, None]
        pairs = zip(self._years, guesses, strict=True)
        return np.array([year.fit(own, _STEPS, _TOLERANCE).theta for year, own in pairs])

    def expected(self, theta: Floats) -> Floats:
        return self._catch.shares(theta)

    def covariances(self, theta: Floats) -> Floats:
        """Widened by each year's Pearson dispersion."""
        expected = self.expected(theta)
        size = np.array([[year.fish] for year in self._years])
        counted = size * expected >= 1
        squares = (counted * size * (self.shares - expected) ** 2 / expected).sum(axis=1)
        dispersions = np.maximum(squares / np.maximum(counted.sum(axis=1) - 4, 1), 1)
        precisions = [
            year.sample_equations(own).information / dispersion + year.prior_precision
            for year, own, dispersion in zip(self._years, theta, dispersions, strict=True)
        ]
        return np.asarray(np.linalg.inv(precisions))

    @cached_property
    def _slice_edges(self) -> Floats:
        """Classes are cut up, as selectivity and mortality change within a wide one."""
        longest = longest_linf(self.linf, USUAL_LINF_SPREAD)
        limits = np.unique([0, *self.edges[:-1].clip(0, longest), longest])
        cuts = np.ceil(np.diff(limits) * _SLICES / longest).astype(int)
        pieces = map(np.linspace, limits[:-1], limits[1:], cuts + 1)
        return np.unique(np.concatenate(list(pieces)))

    @cached_property
    def _catch(self) -> SteadyCatch:
        groups = GrowthGroups(self._slice_edges, self.linf, USUAL_LINF_SPREAD, self.m_over_k)
        position = np.searchsorted(self.edges[:-1], groups.midpoints) - 1
        class_of_slice = (position[:, None] == np.arange(len(self.edges) - 1)).astype(float)
        return SteadyCatch(groups, class_of_slice, _OUTLIER_SHARE)

    @cached_property
    def _starts(self) -> Floats:
        return np.array([starts(self.edges, year) for year in self.shares])

    @cached_property
    def _years(self) -> list[Composition]:
        prior = partial(
            Prior,
            sd=PLAUSIBLE_SD,
            low=np.log([LOWEST_Z_OVER_M, 0.02 * self.linf, 0.004 * self.linf]),
            high=np.log([HIGHEST_Z_OVER_M, 1.2 * self.linf, self.linf]),
            origin="Weak: it keeps the selectivity of a year with few fish among its lengths",
        )
        return [
            Composition(self._catch, shares, min(fish, _MOST_FISH), prior(own.mean(axis=0)))
            for shares, fish, own in zip(self.shares, self.fish, self._starts, strict=True)
        ]
