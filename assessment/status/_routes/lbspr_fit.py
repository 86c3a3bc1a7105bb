"""LBSPR's model fitted to many years' lengths at once, each year by itself."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.lengths.growth_groups import USUAL_LINF_SPREAD, GrowthGroups, longest_linf
from assessment._core.lengths.regrouping import length_below

# The parameters are the logs of Z/M, L50 and L95 − L50. Z may be below M, so that a year with many
# large fish offsets one with few.
LOWEST_Z_OVER_M, HIGHEST_Z_OVER_M = 0.3, 40.0
# Weak priors about the middle of the two starts. They keep a thin year's ogive among its lengths.
_PRIOR_LOG_SD = {"z_over_m": 1.2, "l50": 0.6, "width": 0.9}
_PRIOR_SD = np.array(list(_PRIOR_LOG_SD.values()))
_SLICES = 100
# The share of fish that may be of any length, so that a misread length can't steer the fit.
_OUTLIER_SHARE = 1e-3
# Fish of one boat are alike, so no year counts as more than this many.
_MOST_FISH = 2000
_NUDGE = 1e-5
_STEPS = 40
_STEP_LENGTHS = np.array([1, 0.4, 0.1])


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
        """Each year's parameters, by Fisher scoring."""
        starts = [start] if start is not None else self._starts
        ends = np.array([self._descended(each) for each in starts])
        return np.asarray(ends[np.argmin(self._cost(ends), axis=0), np.arange(len(self.fish))])

    def expected(self, theta: Floats) -> Floats:
        z_over_m, l50, width = np.moveaxis(np.exp(theta), -1, 0)[..., None]
        catch = self._groups.catch(z_over_m - 1, l50, l50 + width) @ self._class_of_slice
        shares = catch / (catch.sum(axis=-1, keepdims=True) + 1e-300)
        return np.asarray((1 - _OUTLIER_SHARE) * shares + _OUTLIER_SHARE / shares.shape[-1])

    def covariances(self, theta: Floats) -> Floats:
        """Widened as far as each year's counts stray from the fit."""
        expected = self.expected(theta)
        counted = self._size * expected >= 1
        squares = (counted * self._size * (self.shares - expected) ** 2 / expected).sum(axis=1)
        dispersion = np.maximum(squares / np.maximum(counted.sum(axis=1) - 4, 1), 1)
        information = self._scoring(theta)[0] / dispersion[:, None, None]
        return np.asarray(np.linalg.inv(information + np.diag(_PRIOR_SD**-2)))

    @cached_property
    def _size(self) -> Floats:
        return np.minimum(self.fish, _MOST_FISH)[:, None]

    @cached_property
    def _slice_edges(self) -> Floats:
        """Classes are cut up, as selection and mortality change within a wide one."""
        longest = longest_linf(self.linf, USUAL_LINF_SPREAD)
        limits = np.unique([0, *self.edges[:-1].clip(0, longest), longest])
        cuts = np.ceil(np.diff(limits) * _SLICES / longest).astype(int)
        pieces = map(np.linspace, limits[:-1], limits[1:], cuts + 1)
        return np.unique(np.concatenate(list(pieces)))

    @cached_property
    def _groups(self) -> GrowthGroups:
        return GrowthGroups(self._slice_edges, self.linf, USUAL_LINF_SPREAD, self.m_over_k)

    @cached_property
    def _class_of_slice(self) -> Floats:
        position = np.searchsorted(self.edges[:-1], self._groups.midpoints) - 1
        return (position[:, None] == np.arange(len(self.edges) - 1)).astype(float)

    @cached_property
    def _starts(self) -> list[Floats]:
        low, quartile, median = np.array(
            [[length_below(self.edges, year, x) for year in self.shares] for x in (0.05, 0.25, 0.5)]
        )
        light = (np.full(len(low), 1.5), (low + quartile) / 2, quartile - low)
        heavy = (np.full(len(low), 4.0), median, median - low)
        return [np.log(np.column_stack(each)) for each in (light, heavy)]

    @cached_property
    def _centre(self) -> Floats:
        return (self._starts[0] + self._starts[1]) / 2

    def _cost(self, theta: Floats) -> Floats:
        misfit = -(self._size * self.shares * np.log(self.expected(theta))).sum(axis=-1)
        return np.asarray(misfit + (((theta - self._centre) / _PRIOR_SD) ** 2).sum(axis=-1) / 2)

    def _scoring(self, theta: Floats) -> tuple[Floats, Floats]:
        """The samples' information and score."""
        expected, *nudged = self.expected(theta + _NUDGE * np.eye(4, 3, k=-1)[:, None])
        slopes = (np.array(nudged) - expected) / _NUDGE
        weighted = slopes * self._size / expected
        information = np.einsum("iyc,jyc->yij", weighted, slopes)
        return information, np.einsum("iyc,yc->yi", weighted, self.shares - expected)

    def _descended(self, theta: Floats) -> Floats:
        lowest = np.log([LOWEST_Z_OVER_M, 0.02 * self.linf, 0.004 * self.linf])
        highest = np.log([HIGHEST_Z_OVER_M, 1.2 * self.linf, self.linf])
        theta = theta.clip(lowest, highest)
        cost = self._cost(theta)
        years = np.arange(len(theta))
        for _ in range(_STEPS):
            information, score = self._scoring(theta)
            score -= (theta - self._centre) / _PRIOR_SD**2
            step = np.linalg.solve(information + np.diag(_PRIOR_SD**-2), score[..., None])[..., 0]
            step /= np.maximum(np.abs(step).max(axis=1, keepdims=True), 1)
            trials = (theta + _STEP_LENGTHS[:, None, None] * step).clip(lowest, highest)
            costs = self._cost(trials)
            best = costs.argmin(axis=0)
            gain = cost - costs[best, years]
            theta = np.where(gain[:, None] > 0, trials[best, years], theta)
            cost = np.minimum(cost, costs[best, years])
            if gain.max() < 0.005:
                break
        return theta
