"""The posterior of each figure: a mixture of the main fit and its rivals, with equal weights.

In each fit, a figure is normal on a logit or log scale (Laplace's approximation).
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import special

from assessment._core.arrays import Floats
from assessment.fitting.laplace import Linearised, mixture_quantiles, mixture_values
from assessment.fitting.optimise import Point
from assessment.integrated.figures import SHARES
from assessment.integrated.inference.calibration import GROWTH_MODEL_ERROR
from assessment.integrated.model import Model

_NEAR_ZERO = 1e-12
_BY_STEP = "step_f"
# A stock can't be far above its unfished size, as a log scale would allow. So these ratios take
# the inverse of softplus, which is like a log below the value given here and linear above it.
_BENDS = {"b_over_b0": 0.5, "b_over_bmsy": 2.0}


def logit(shares: Floats) -> Floats:
    """Finite even for a year without fishing, whose SPR is 1."""
    return np.asarray(special.logit(np.clip(shares, _NEAR_ZERO, 1 - 1e-6)))


def scaled(name: str, values: Floats) -> Floats:
    """A figure on the scale where its error is normal."""
    if name in _BENDS:
        relative = values / _BENDS[name] + _NEAR_ZERO
        return np.asarray(relative + np.log(-np.expm1(-relative)))
    return logit(values) if name in SHARES else np.log(values + _NEAR_ZERO)


def unscaled(name: str, values: Floats) -> Floats:
    if name in _BENDS:
        return np.asarray(_BENDS[name] * np.logaddexp(0, values))
    return np.asarray(special.expit(values) if name in SHARES else np.exp(values))


def figures_at(model: Model, theta: Floats) -> dict[str, Floats]:
    """Without padding. The first axis has the years, or the one value of a single figure."""
    years = model.dimensions.timeline.years
    figures = model.likelihood.outputs(theta).figures
    return {
        name: values if name == _BY_STEP else np.atleast_1d(values)[:years]
        for name, values in figures.items()
    }


def _scaled_figures(model: Model, theta: Floats) -> dict[str, Floats]:
    return {name: scaled(name, values) for name, values in figures_at(model, theta).items()}


@dataclass(frozen=True, eq=False)
class Fit:
    """One form of the model at its mode."""

    point: Point[Model]

    @cached_property
    def figures(self) -> Linearised:
        """Each on its own scale."""
        return Linearised.at(self.point, partial(_scaled_figures, self.point.model))


@dataclass(frozen=True, eq=False)
class Posterior:
    main: Fit
    rivals: Mapping[str, Fit]

    @property
    def fits(self) -> list[Fit]:
        return [self.main, *self.rivals.values()]

    def interval(self, name: str) -> Floats:
        """The median and the 95 % limits, along the first axis."""
        return unscaled(name, mixture_quantiles(*self._normals(name), (0.5, 0.025, 0.975)))

    def spread(self, name: str, count: int) -> Floats:
        """About `count` equally likely values of each year's figure, on the last axis."""
        return unscaled(name, mixture_values(*self._normals(name), count))

    def moments(self, name: str) -> tuple[Floats, Floats]:
        """The mean and the covariance of the years' figures, on their own scale."""
        centres = np.array([fit.figures.centres[name] for fit in self.fits])
        within = [fit.figures.slopes[name] @ fit.figures.slopes[name].T for fit in self.fits]
        return centres.mean(axis=0), np.mean(within, axis=0) + np.cov(centres.T, ddof=0)

    def _normals(self, name: str) -> tuple[Floats, Floats]:
        life = self.main.point.model.dimensions.records.life
        # A value that the user calls exact stays so.
        is_exact = life.linf_cv == 0 and getattr(life, name, None)
        model_error = 0 if is_exact else GROWTH_MODEL_ERROR.get(name, 0)
        centres = np.array([fit.figures.centres[name] for fit in self.fits])
        return centres, np.hypot([fit.figures.sd(name) for fit in self.fits], model_error)
