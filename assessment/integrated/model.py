"""One version of the model, as a function of a flat vector of parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.fitting.engine import compiled, jax, on_device
from assessment.integrated.arrays import Array, Frame, Observations, Parameters
from assessment.integrated.figures import (
    Fitted,
    State,
    Yearly,
    fitted_values,
    stock_figures,
)
from assessment.integrated.layout import Layout
from assessment.integrated.life_priors import Prior, centre_of
from assessment.integrated.observations.likelihood import negative_log_likelihood
from assessment.integrated.priors import weak_priors


def flatten(parts: Parameters) -> Floats:
    return np.concatenate([np.ravel(part) for part in parts])


def _unflatten(theta: Array, like: Parameters) -> Parameters:
    ends = np.cumsum([part.size for part in like])
    return Parameters(
        *(theta[end - x.size : end].reshape(x.shape) for x, end in zip(like, ends, strict=True))
    )


def _of_a_vector(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda theta, like, *arrays: function(_unflatten(theta, like), *arrays)


_likelihood_and_gradient = compiled(jax.value_and_grad(_of_a_vector(negative_log_likelihood)))
_stock_figures = compiled(_of_a_vector(stock_figures))
_fitted_values = compiled(_of_a_vector(fitted_values))


@dataclass(frozen=True, eq=False)
class Model:
    """The data, the priors and the choices of form.

    Attributes:
        families: Each curve's family of selection.
        dispersion: For each curve, the fish that are worth one drawn alone.
        scales: What the SD of each kind of random effect is multiplied by.
        weights: Fields of the observations that replace the usual weights.
    """

    layout: Layout
    priors: tuple[Prior, ...]
    families: tuple[str, ...]
    dispersion: Floats
    scales: Mapping[str, float] = field(default_factory=dict)
    weights: Mapping[str, Floats] = field(default_factory=dict)

    @cached_property
    def frame(self) -> Frame:
        return self.layout.frame(self.families)

    @cached_property
    def observations(self) -> Observations:
        return self.layout.observations(self.dispersion)._replace(**self.weights)

    @cached_property
    def centre(self) -> Floats:
        return flatten(self._weak_priors[0])

    @cached_property
    def sd(self) -> Floats:
        return flatten(self._weak_priors[1])

    @cached_property
    def free(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.sd)

    @cached_property
    def places(self) -> Parameters:
        """Each parameter's position in the vector."""
        return self.named(np.arange(len(self.centre)))

    @cached_property
    def kinds(self) -> NDArray[np.str_]:
        """The kind of random effect that each parameter is, or nothing."""
        kinds = np.full(len(self.centre), "", dtype=object)
        kinds[self.places.recruit_effects] = self.layout.recruit_effects.kinds
        for places, effects in zip(
            self.places.fishing_effects, self.layout.fishing_effects, strict=False
        ):
            kinds[places[: len(effects.kinds)]] = effects.kinds
        return kinds.astype(str)

    @cached_property
    def precision(self) -> Floats:
        """Of all the priors together. They are normal, so this is their curvature everywhere."""
        rows = self._prior_rows[0]
        return rows.T @ rows

    def named(self, theta: Array) -> Parameters:
        return _unflatten(theta, self._weak_priors[0])

    def objective(self, theta: Floats) -> tuple[float, Floats]:
        """Minus the log of the posterior density, and its gradient."""
        value, gradient = _likelihood_and_gradient(theta, *self._arrays)
        rows, centres = self._prior_rows
        scores = rows @ theta - centres
        return float(value + scores @ scores / 2), gradient + scores @ rows

    def figures(self, theta: Floats) -> tuple[Yearly, State]:
        yearly, state = _stock_figures(theta, *self._arrays[:2])
        return Yearly(*(each[: self.layout.timeline.years] for each in yearly)), state

    def fitted(self, theta: Floats) -> Fitted:
        fitted: Fitted = _fitted_values(theta, *self._arrays)
        return fitted

    @cached_property
    def _weak_priors(self) -> tuple[Parameters, Parameters]:
        life = centre_of(self.layout.records.priors)
        return weak_priors(self.layout, self.families, life, self.scales)

    @cached_property
    def _prior_rows(self) -> tuple[Floats, Floats]:
        """The priors as `rows @ theta − centres`, each of which is standard normal."""
        own = np.eye(len(self.sd))[self.free] / self.sd[self.free, None]
        joint = np.zeros((len(self.priors), len(self.sd)))
        life = [self.places.log_linf, self.places.log_k, self.places.log_m]
        joint[:, life] = [np.divide(each.powers, each.log_sd) for each in self.priors]
        centres = [np.log(each.centre) / each.log_sd for each in self.priors]
        return np.vstack([own, joint]), np.append(own @ self.centre, centres)

    @cached_property
    def _arrays(self) -> tuple[Parameters, Frame, Observations]:
        arrays: tuple[Parameters, Frame, Observations]
        arrays = on_device((self._weak_priors[0], self.frame, self.observations))
        return arrays
