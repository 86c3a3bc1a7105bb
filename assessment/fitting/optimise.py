"""The search for the posterior's mode: L-BFGS on axes that the Hessian has whitened.

This serves models that give only a gradient. Those that give their information use `scoring`.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, Protocol, TypeVar

import numpy as np
import scipy
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment._core.threads import in_threads

_DIFFERENCE_STEP = 1e-7
# At a mode, a Newton step would lower the objective by less than this.
_NEWTON_DECREMENT = 0.05
# Stands in for an objective that is not finite, so that the line search steps back.
_FAR_WORSE = 1e12
# In any direction, the likelihood may cancel at most this share of the prior's precision.
_MOST_LOSS_OF_PRECISION = 0.9


class Density(Protocol):
    """A posterior whose priors are normal. A parameter with an `sd` of 0 stays at its `centre`."""

    @property
    def centre(self) -> Floats: ...

    @property
    def sd(self) -> Floats: ...

    @property
    def free(self) -> NDArray[np.intp]: ...

    @property
    def precision(self) -> Floats: ...

    def objective(self, theta: Floats) -> tuple[float, Floats]:
        """The negative log posterior, and its gradient."""


Model = TypeVar("Model", bound=Density)


@dataclass(frozen=True, eq=False)
class Point(Generic[Model]):
    """Parameters of a model, with the Hessian as it was last computed.

    Attributes:
        information: The Hessian of the negative log-likelihood, over all the parameters. It is
            zero for one that has not been free yet.
    """

    model: Model
    theta: Floats
    information: Floats

    @classmethod
    def start(cls, model: Model, theta: Floats) -> Point:
        return cls(model, theta, np.zeros((len(theta), len(theta)))).with_hessian()

    @cached_property
    def _objective_and_gradient(self) -> tuple[float, Floats]:
        return self.model.objective(self.theta)

    @property
    def objective(self) -> float:
        objective = self._objective_and_gradient[0]
        return objective if np.isfinite(objective) else np.inf

    @property
    def gradient(self) -> Floats:
        return self._objective_and_gradient[1]

    @cached_property
    def _whitening(self) -> tuple[Floats, bool]:
        """Steps of one SD along the Hessian's axes, and whether it is positive definite."""
        free = np.ix_(self.model.free, self.model.free)
        prior_factor = _inverse_cholesky(self.model.precision[free])
        # The information in units of the prior's.
        relative = prior_factor.T @ self.information[free] @ prior_factor
        identity = np.eye(len(relative))
        with suppress(np.linalg.LinAlgError):
            np.linalg.cholesky(relative + _MOST_LOSS_OF_PRECISION * identity)
            return prior_factor @ _inverse_cholesky(relative + identity), True
        # Far from a mode the Hessian can be anything, so no step is much beyond the prior's SD.
        gains, axes = np.linalg.eigh(relative)
        eigenvalues = np.where(gains > -_MOST_LOSS_OF_PRECISION, 1 + gains, np.abs(gains))
        return prior_factor @ axes / np.sqrt(eigenvalues), bool(gains.min() > -1)

    @cached_property
    def covariance_factor(self) -> Floats:
        """A matrix that, times its transpose, is the covariance of all the parameters."""
        factor = np.zeros((len(self.theta), len(self.model.free)))
        factor[self.model.free] = self._whitening[0]
        return factor

    @property
    def newton_decrement(self) -> float:
        """How far a Newton step would lower the objective, if that were quadratic."""
        slopes = self.gradient @ self.covariance_factor
        return float(slopes @ slopes / 2)

    @property
    def has_converged(self) -> bool:
        """To be asked of a point whose Hessian has just been computed."""
        return self._whitening[1] and self.newton_decrement < _NEWTON_DECREMENT

    def with_hessian(self, places: NDArray[np.intp] | None = None) -> Point:
        """With the Hessian's rows for these parameters, or all, by differences of the gradient."""
        model = self.model
        places = model.free if places is None else places
        gradient = self.gradient
        nudged = self.theta + _DIFFERENCE_STEP * np.eye(len(self.theta))[places]
        changes = in_threads(lambda theta: model.objective(theta)[1] - gradient, nudged)
        rows = np.reshape(changes, nudged.shape) / _DIFFERENCE_STEP
        rows = np.nan_to_num(rows, posinf=0, neginf=0) - model.precision[places]
        information = self.information.copy()
        information[places] = rows
        information[:, places] = rows.T
        information[np.ix_(places, places)] = (rows[:, places] + rows[:, places].T) / 2
        return replace(self, information=information)

    def under(self, model: Model) -> Point:
        """The same parameters in another version of the model, which has the same vector."""
        return replace(self, model=model, theta=np.where(model.sd > 0, self.theta, model.centre))

    def descended(self, steps: int, tolerance: float = 0.02) -> Point:
        """After at most `steps`, or once no slope exceeds `tolerance` for a step of one SD."""

        def whitened(position: Floats) -> tuple[float, Floats]:
            value, gradient = self.model.objective(self.theta + self.covariance_factor @ position)
            if not (np.isfinite(value) and np.isfinite(gradient).all()):
                return _FAR_WORSE, position
            return value - self.objective, gradient @ self.covariance_factor

        if not np.isfinite(self.objective):
            return self
        options = {"maxiter": steps, "maxcor": 30, "gtol": tolerance, "ftol": 0}
        origin = np.zeros(len(self.model.free))
        found = scipy.optimize.minimize(
            whitened, origin, jac=True, method="L-BFGS-B", options=options
        )
        return replace(self, theta=self.theta + self.covariance_factor @ found.x)

    def optimised(self, rounds: int = 4) -> Point:
        """At the mode, with its Hessian, unless `has_converged` then says otherwise."""
        point = self
        for _ in range(rounds):
            point = point.descended(150, 0.001).with_hessian()
            if point.has_converged:
                break
        return point


def _inverse_cholesky(precision: Floats) -> Floats:
    """The triangular factor of the inverse."""
    lower = np.linalg.cholesky(precision)
    return np.asarray(scipy.linalg.lapack.dtrtri(lower, lower=True)[0].T)
