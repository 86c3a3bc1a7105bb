"""The fit of LBSPR to one length composition. The single method and the status route share it.

The parameters are the logs of Z/M, L50 and L95 − L50.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import xlogy

from assessment._core.arrays import Floats
from assessment._core.lengths.growth_groups import GrowthGroups
from assessment._core.lengths.regrouping import length_below
from assessment.fitting.priors import Prior
from assessment.fitting.scoring import Equations, Iterate, capped_share, minimise

# By judgement, how far each parameter may lie from the middle of the two starts.
PLAUSIBLE_SD = np.array([1.2, 0.6, 0.9])
_DIFFERENCE_STEP = 1e-6
# The parameters as they are, and then with each one moved in turn.
_NUDGES = _DIFFERENCE_STEP * np.eye(4, 3, k=-1)


@dataclass(frozen=True, eq=False)
class SteadyCatch:
    """The lengths that a stock in equilibrium gives.

    Attributes:
        class_of_slice: [slice, class]: 1 where a slice of `groups` is in an observed class.
        outlier_share: The share of the fish that may be of any length.
    """

    groups: GrowthGroups
    class_of_slice: Floats
    outlier_share: float

    def shares(self, theta: Floats) -> Floats:
        """The share of the catch in each class. `theta` may have leading axes."""
        z_over_m, l50, width = np.moveaxis(np.exp(theta), -1, 0)[..., None]
        catch = self.groups.catch(z_over_m - 1, l50, l50 + width) @ self.class_of_slice
        shares = catch / (catch.sum(axis=-1, keepdims=True) + 1e-300)
        outliers = self.outlier_share / shares.shape[-1]
        return np.asarray((1 - self.outlier_share) * shares + outliers)


@dataclass(frozen=True, eq=False)
class Composition:
    """Observed shares by class, taken as a multinomial sample of `fish`."""

    model: SteadyCatch
    observed: Floats
    fish: float
    prior: Prior

    @property
    def sd(self) -> Floats:
        return PLAUSIBLE_SD

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.prior.low, self.prior.high

    def fit(self, starts: Iterable[Floats], steps: int, tolerance: float) -> Iterate:
        """The best of the searches from each start."""
        ends = [minimise(self, self._at(start), steps, tolerance) for start in starts]
        return min(ends, key=lambda end: end.deviance)

    def equations(self, at: Iterate) -> Equations:
        own = self.sample_equations(at.theta)
        pull = self.prior_precision @ (at.theta - self.prior.centre)
        return Equations(own.information + self.prior_precision, own.score - pull)

    def sample_equations(self, theta: Floats) -> Equations:
        """Without the prior's part."""
        shares = self.model.shares(theta + _NUDGES)
        expected = shares[0]
        slopes = (shares[1:] - expected) / _DIFFERENCE_STEP
        weighted = slopes * self.fish / expected
        return Equations(weighted @ slopes.T, weighted @ (self.observed - expected))

    def stepped(self, start: Iterate, local: Equations, step: Floats, share: float) -> Iterate:
        return self._at(start.theta + capped_share(step) * share * step)

    @cached_property
    def prior_precision(self) -> Floats:
        return np.diag(self.prior.sd**-2)

    def _at(self, theta: Floats) -> Iterate:
        theta = theta.clip(*self.bounds)
        ratios = self.observed / self.model.shares(theta)
        penalty = (((theta - self.prior.centre) / self.prior.sd) ** 2).sum()
        return Iterate(theta, deviance=2 * self.fish * xlogy(self.observed, ratios).sum() + penalty)


def starts(edges: Floats, counts: Floats) -> Floats:
    """Two rows of parameters: light fishing of small fish, and heavy fishing of larger ones."""
    low, quartile, median = (length_below(edges, counts, share) for share in (0.05, 0.25, 0.5))
    light = (1.5, (low + quartile) / 2, quartile - low)
    heavy = (4.0, median, median - low)
    return np.log([light, heavy])
