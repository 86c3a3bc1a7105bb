"""Laplace's approximation: a normal posterior about the mode, and variances from its integral."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.special import ndtr

from assessment._core.arrays import Floats
from assessment._core.stats.draws import normal_scores
from assessment._core.threads import in_threads
from assessment.fitting.optimise import Point
from assessment.fitting.priors import Prior

_DIFFERENCE_STEP = 1e-5
_BISECTIONS = 45
_PROBES = 12


@dataclass(frozen=True, eq=False)
class Linearised:
    """Figures as linear functions of standard normal scores, by the delta method.

    Attributes:
        slopes: By figure, with a last axis for the columns of the point's covariance factor.
    """

    centres: Mapping[str, Floats]
    slopes: Mapping[str, Floats]

    @classmethod
    def at(cls, point: Point, figures: Callable[[Floats], Mapping[str, Any]]) -> Linearised:
        return cls(*_slopes(figures, point.theta, point.covariance_factor))

    def sd(self, name: str) -> Floats:
        return np.asarray(np.linalg.norm(self.slopes[name], axis=-1))


def rough_variances(
    point: Point, figures: Callable[[Floats], Mapping[str, Any]]
) -> dict[str, Floats]:
    """The posterior variances of many figures, good only in their sum (Hutchinson 1989).

    A few fixed random directions take the place of all the columns of the covariance factor.
    """
    signs = np.random.default_rng(0).choice([-1, 1], (len(point.model.free), _PROBES))
    slopes = _slopes(figures, point.theta, point.covariance_factor @ signs)[1]
    return {name: np.mean(each**2, axis=-1) for name, each in slopes.items()}


def _slopes(
    figures: Callable[[Floats], Mapping[str, Any]], theta: Floats, directions: Floats
) -> tuple[Mapping[str, Floats], dict[str, Floats]]:
    """The figures, and on a new last axis their slopes along each column of `directions`."""
    centres = figures(theta)
    moved = in_threads(figures, theta + _DIFFERENCE_STEP * directions.T)
    return centres, {
        name: np.moveaxis(np.array([each[name] for each in moved]) - centre, 0, -1)
        / _DIFFERENCE_STEP
        for name, centre in centres.items()
    }


def mixture_quantiles(centres: Floats, sds: Floats, shares: Sequence[float]) -> Floats:
    """Of normal distributions with equal weights, which lie along the first axis.

    The result's first axis has the `shares`.
    """
    wanted = np.reshape(shares, (-1,) + (1,) * (centres.ndim - 1))
    own = centres + sds * scipy.special.ndtri(wanted)[:, None]
    low, high = own.min(axis=1), own.max(axis=1)
    for _ in range(_BISECTIONS if len(centres) > 1 else 0):
        middle = (low + high) / 2
        is_below = ndtr((middle[:, None] - centres) / (sds + 1e-300)).mean(axis=1) < wanted
        low = np.where(is_below, middle, low)
        high = np.where(is_below, high, middle)
    return np.asarray((low + high) / 2)


def mixture_values(centres: Floats, sds: Floats, count: int) -> Floats:
    """About `count` equally likely values of the same mixture, on a new last axis."""
    values = centres[..., None] + sds[..., None] * normal_scores(count // len(centres))
    return np.concatenate(list(values), axis=-1)


def group_scale(point: Point, members: NDArray[np.bool_], prior_freedom: float) -> float:
    """The SD of a group of random effects that raises the marginal likelihood (MacKay 1992).

    The joint mode would shrink it towards zero, since it ignores how little each effect is known.

    Args:
        prior_freedom: The weight, in degrees of freedom, of the belief that the SD is 1.
    """
    posterior_variance = (point.covariance_factor[members] ** 2).sum(axis=1)
    effective_parameters = np.maximum(
        1 - posterior_variance / point.model.sd[members] ** 2, 0
    ).sum()
    squares = (point.theta[members] ** 2).sum()
    return float(np.sqrt((squares + prior_freedom) / (effective_parameters + prior_freedom)))


def process_sd(
    negative_log_likelihood: Callable[[float], float],
    variance: Floats,
    leverage: Floats,
    prior: Prior,
) -> float:
    """The SD beyond their known `variance` that gives observations the best marginal likelihood.

    The joint mode would give too small an SD, since the fit has followed the errors in part.

    Args:
        negative_log_likelihood: Of the observations, at a trial SD.
        leverage: The share of a degree of freedom that the fit spends on each observation.
        prior: On the log of the SD.
    """

    def objective(log_sd: float) -> float:
        correction = leverage @ np.log(variance + np.exp(2 * log_sd)) / 2
        pull = (log_sd - prior.centre) / prior.sd
        return float(negative_log_likelihood(np.exp(log_sd)) - correction + pull**2 / 2)

    bounds = prior.centre + np.array([-5, 5])
    return float(np.exp(scipy.optimize.minimize_scalar(objective, bounds=bounds).x))
