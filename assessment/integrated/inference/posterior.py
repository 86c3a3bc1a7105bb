"""The doubt about each figure: normal on a logit or log scale, from the curvature at the mode."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special
from scipy.special import expit

from assessment._core.arrays import Floats
from assessment._core.stats.draws import Z_95, normal_scores
from assessment._core.threads import in_threads
from assessment.fitting.optimise import Point
from assessment.integrated.model import Model

_SHARES = ("spr", "depletion")
_NUDGE = 1e-4
_NEAR_ZERO = 1e-12


def logit(shares: Floats) -> Floats:
    """Finite even for a year without fishing, whose SPR is 1."""
    return np.asarray(special.logit(np.clip(shares, _NEAR_ZERO, 1 - _NEAR_ZERO)))


def scaled_figures(model: Model, theta: Floats) -> dict[str, Floats]:
    """Each figure on the scale where its error is normal. The years are the first axis."""
    yearly = model.figures(theta)[0]
    named = model.named(theta)
    found = {
        name: logit(values) if name in _SHARES else np.log(values + _NEAR_ZERO)
        for name, values in yearly._asdict().items()
    }
    life = {"linf": named.log_linf, "k": named.log_k, "m": named.log_m}
    found |= {name: np.atleast_1d(value) for name, value in life.items()}
    found["recruits"] = found["recruits"] - np.log(yearly.recruits.mean())
    found["z"] = np.logaddexp(found["f"], found["m"])
    found["f_over_m"] = found["f"] - found["m"]
    return found


def unscaled(name: str, values: Floats) -> Floats:
    return expit(values) if name in _SHARES else np.exp(values)


@dataclass(frozen=True, eq=False)
class Posterior:
    """The figures, and how each moves along every axis of the parameters' covariance.

    Attributes:
        root: A square root of that covariance, with a column for each axis.
        slopes: By figure, with the axes last.
    """

    point: Point
    root: Floats
    centres: Mapping[str, Floats]
    slopes: Mapping[str, Floats]

    @classmethod
    def at(cls, point: Point) -> Posterior:
        centres = scaled_figures(point.model, point.theta)
        moved = in_threads(
            partial(scaled_figures, point.model), point.theta + _NUDGE * point.covariance_factor.T
        )
        slopes = {
            name: np.stack([each[name] - centre for each in moved], axis=-1) / _NUDGE
            for name, centre in centres.items()
        }
        return cls(point, point.covariance_factor, centres, slopes)

    def sd(self, name: str) -> Floats:
        return np.linalg.norm(self.slopes[name], axis=-1)

    def interval(self, name: str) -> tuple[Floats, Floats, Floats]:
        """The estimate, and its 95 % limits."""
        centre = self.centres[name]
        reach = Z_95 * self.sd(name)
        value, low, high = (unscaled(name, centre + side * reach) for side in (0, -1, 1))
        return value, low, high

    def spread(self, name: str, count: int) -> Floats:
        """Equally likely values of each year's figure, on the last axis."""
        scores = self.sd(name)[..., None] * normal_scores(count)
        return unscaled(name, self.centres[name][..., None] + scores)

    def widened(self, name: str, sd: float, *, holding: str | None = None) -> Posterior:
        """With further doubt about a figure's last value, which carries all that goes with it.

        The figure named by `holding` gains no doubt.
        """
        slopes = along = self.slopes[name][-1]
        if holding:
            held = self.slopes[holding][-1]
            along = slopes - held * (held @ slopes) / max(held @ held, _NEAR_ZERO)
        mix = sd * along / (along @ slopes) if along @ slopes > _NEAR_ZERO else 0 * along

        def with_the_mix(by_axis: Floats) -> Floats:
            return np.concatenate([by_axis, (by_axis @ mix)[..., None]], axis=-1)

        wider = {name: with_the_mix(each) for name, each in self.slopes.items()}
        return replace(self, root=with_the_mix(self.root), slopes=wider)

    def scores(self, count: int, rng: np.random.Generator) -> Floats:
        """Standard normal draws along the axes, spread evenly over the last year's SPR."""
        scores = rng.standard_normal((count, self.root.shape[1]))
        along = self.slopes["spr"][-1] / max(self.sd("spr")[-1], _NEAR_ZERO)
        return scores + np.outer(normal_scores(count) - scores @ along, along)
