"""One version of the model, as a function of a flat vector of parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.fitting.engine import compiled, jax
from assessment.fitting.priors import Prior, Vector
from assessment.integrated.arrays import Array, padded
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.data.life_priors import LifePrior
from assessment.integrated.dynamics import fishing, growth, mortality, recruitment, selectivity
from assessment.integrated.dynamics.population import Inputs, population_of
from assessment.integrated.figures import Calendar, State, figures_of
from assessment.integrated.observations import KINDS
from assessment.integrated.observations.kind import Arrays, Kind

LIFE_PARAMETERS = ("log_linf", "log_k", "log_m")
jax.tree_util.register_static(Vector)


class Outputs(NamedTuple):
    figures: dict[str, Array]
    state: State


def _negative_log_likelihood(
    flat: Array,
    vector: Vector,
    inputs: Inputs,
    data: Mapping[str, Arrays],
    counted: Mapping[str, Array],
) -> tuple[Array, dict[str, Array]]:
    """With each kind's predictions. `counted` has a 1 for each observation that counts."""
    theta = vector.named(flat)
    stock = population_of(theta, inputs)
    predicted = {name: arrays.predict(theta, stock) for name, arrays in data.items()}
    terms = [
        data[name].negative_log_likelihood(theta, predicted[name]) @ counted[name] for name in data
    ]
    return sum(terms), predicted


def _outputs(
    varying: tuple[Array, Array], vector: Vector, inputs: Inputs, calendar: Calendar
) -> Outputs:
    flat, driver = varying
    theta = vector.named(flat)
    stock = population_of(theta, inputs._replace(drivers=inputs.drivers._replace(driver=driver)))
    return Outputs(*figures_of(theta, stock, calendar))


_LIKELIHOOD = compiled(
    jax.value_and_grad(_negative_log_likelihood, has_aux=True), f"{__name__}.likelihood"
)
_OUTPUTS = compiled(_outputs, f"{__name__}.outputs")


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The data, and the choices of form.

    Attributes:
        observations: The kinds that have data, by name.
        ignored: The names of those that count for nothing.
        last_step: Observations that end after this step count for nothing either.
    """

    dimensions: Dimensions
    recruitment: recruitment.Design
    fishing: fishing.Design
    form: selectivity.Form
    observations: Mapping[str, Kind]
    ignored: frozenset[str] = frozenset()
    last_step: float = np.inf

    @classmethod
    def of(cls, dimensions: Dimensions, form: selectivity.Form) -> Likelihood:
        kinds = [kind(dimensions) for kind in KINDS]
        observations = {kind.name: kind for kind in kinds if len(kind.last_steps)}
        designs = recruitment.Design.of(dimensions), fishing.Design.of(dimensions)
        return cls(dimensions, *designs, form, observations)

    @cached_property
    def priors(self) -> dict[str, Prior]:
        priors = growth.priors(self.dimensions) | mortality.priors(self.dimensions)
        priors |= recruitment.priors(self.dimensions, self.recruitment)
        priors |= selectivity.priors(self.dimensions, self.form)
        priors["fishing_effects"] = self.fishing.prior
        for kind in self.observations.values():
            priors |= kind.priors()
        return priors

    @cached_property
    def vector(self) -> Vector:
        return Vector.of(self.priors)

    @cached_property
    def inputs(self) -> Inputs:
        return Inputs(
            growth.Grid.of(self.dimensions),
            selectivity.Curves.of(self.dimensions, self.form),
            self.recruitment.cohorts,
            self.fishing.drivers,
        )

    def with_gradient(self, theta: Floats) -> tuple[Floats, Floats]:
        """The negative log-likelihood."""
        (value, _), gradient = self._evaluate(theta)
        return value, gradient

    def predicted(self, theta: Floats) -> dict[str, Floats]:
        """By the kind of observation."""
        (_, predicted), _ = self._evaluate(theta)
        return dict(predicted)

    def outputs(self, theta: Floats) -> Outputs:
        outputs: Outputs = self._outputs((theta, self.fishing.drivers.driver))
        return outputs

    def outputs_under(self, theta: Floats, f: Floats) -> Outputs:
        """With this F [t, g] in every step, whatever the catch and the trips were."""
        drivers = self.fishing.drivers
        driver = np.vstack([drivers.driver[:1], f])
        outputs: Outputs = self._outputs_under_given_f((theta, driver))
        return outputs

    @cached_property
    def _evaluate(self) -> Callable[[Floats], Any]:
        data = {name: kind.arrays for name, kind in self.observations.items()}
        counted = {}
        for name, kind in self.observations.items():
            counts = (kind.last_steps <= self.last_step) & (name not in self.ignored)
            counted[name] = padded(1.0 * counts, kind.size)
        return _LIKELIHOOD.given(self.vector, self.inputs, data, counted)

    @cached_property
    def _outputs(self) -> Callable[[Any], Any]:
        return _OUTPUTS.given(self.vector, self.inputs, Calendar.of(self.dimensions))

    @cached_property
    def _outputs_under_given_f(self) -> Callable[[Any], Any]:
        drivers = self.fishing.drivers
        drivers = drivers._replace(
            design=padded(drivers.design[:1], len(drivers.design)),
            is_solved=None if drivers.is_solved is None else 0 * drivers.is_solved,
        )
        inputs = self.inputs._replace(drivers=drivers)
        return _OUTPUTS.given(self.vector, inputs, Calendar.of(self.dimensions))


@dataclass(frozen=True, eq=False)
class Model:
    """The likelihood and the priors.

    Attributes:
        scales: What the SD of each group of random effects is multiplied by.
        held: The parameters that stay at their priors' centres for now.
    """

    likelihood: Likelihood
    life_priors: tuple[LifePrior, ...]
    scales: Mapping[str, float] = field(default_factory=dict)
    held: tuple[str, ...] = ()

    @property
    def dimensions(self) -> Dimensions:
        return self.likelihood.dimensions

    @cached_property
    def centre(self) -> Floats:
        priors = self.likelihood.priors
        return self.likelihood.vector.flatten({name: priors[name].centre for name in priors})

    @cached_property
    def sd(self) -> Floats:
        priors = self.likelihood.priors
        sds = {name: 0 if name in self.held else priors[name].sd for name in priors}
        usual = self.likelihood.vector.flatten(sds)
        return np.asarray(usual * [self.scales.get(group, 1.0) for group in self.groups])

    @cached_property
    def free(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.sd)

    @cached_property
    def places(self) -> dict[str, Any]:
        """Each parameter's position in the vector."""
        return self.named(np.arange(len(self.centre)))

    @cached_property
    def groups(self) -> NDArray[np.str_]:
        """The group of random effects that each parameter is in, or an empty name."""
        groups = np.full(len(self.centre), "", dtype=object)
        for name, prior in self.likelihood.priors.items():
            groups[self.places[name].ravel()[: len(prior.groups)]] = prior.groups
        return groups.astype(str)

    @cached_property
    def precision(self) -> Floats:
        """Of all the priors together. They are normal, so this is their Hessian everywhere."""
        rows = self._joint_priors[0]
        return np.diag(self._own_precision) + rows.T @ rows

    def named(self, theta: Array) -> dict[str, Any]:
        return self.likelihood.vector.named(theta)

    def changed(self, **changes: Any) -> Model:
        """With other values for these fields of the likelihood."""
        return replace(self, likelihood=replace(self.likelihood, **changes))

    def objective(self, theta: Floats) -> tuple[float, Floats]:
        """The negative log posterior, and its gradient."""
        value, gradient = self.likelihood.with_gradient(theta)
        rows, centres = self._joint_priors
        scores = rows @ theta - centres
        pull = self._own_precision * (theta - self.centre)
        penalty = (pull @ (theta - self.centre) + scores @ scores) / 2
        return float(value + penalty), gradient + pull + scores @ rows

    @cached_property
    def _own_precision(self) -> Floats:
        return np.asarray(1 / np.where(self.sd > 0, self.sd, np.inf) ** 2)

    @cached_property
    def _joint_priors(self) -> tuple[Floats, Floats]:
        """The priors on growth and M as `rows @ theta − centres`, each standard normal."""
        rows = np.zeros((len(self.life_priors), len(self.centre)))
        places = [self.places[name] for name in LIFE_PARAMETERS]
        rows[:, places] = [np.divide(each.powers, each.log_sd) for each in self.life_priors]
        return rows, np.array([np.log(each.centre) / each.log_sd for each in self.life_priors])
