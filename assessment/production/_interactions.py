"""Several species' production, each depending on the others. Importing this loads JAX."""

from __future__ import annotations

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np

from assessment._core.arrays import Floats
from assessment.fitting.engine import compiled, jax
from assessment.fitting.kalman import Array, Filtered, run_filter, smooth
from assessment.fitting.optimise import Point
from assessment.fitting.small_model import SmallModel
from assessment.production.yield_curve import with_a_sliver

_REMEDY = "Add years in which the species were fished differently, or group some species."


class Parameters(NamedTuple):
    """One value for each species, with biomass in units of that species' own typical level.

    Attributes:
        log_level: That level, in the unit of the catches.
        growth: Production per biomass when every species is at its level.
        effects: What a further level of each species (across) adds to each one's growth (down).
    """

    log_level: Array
    log_start: Array
    log_process_sd: Array
    log_observation_sd: Array
    growth: Array
    effects: Array

    @classmethod
    def of(cls, theta: Array, species: int) -> Parameters:
        rows = theta.reshape(-1, species)
        return cls._make([*rows[:5], rows[5:]])

    def flat(self) -> Floats:
        return np.vstack(self).ravel()


def _filter(theta: Array, catch: Array, log_relative: Array) -> Filtered:
    given = Parameters.of(theta, catch.shape[1])

    def step(log_biomass: Array, caught: Array) -> Array:
        biomass = jnp.exp(log_biomass)
        produced = biomass * (given.growth + given.effects @ (biomass - 1))
        left = biomass + produced - caught / jnp.exp(given.log_level)
        return jnp.log(with_a_sliver(left, 1, jnp))

    return run_filter(
        step,
        given.log_start,
        catch,
        log_relative,
        sees=jnp.eye(catch.shape[1]),
        process_sd=jnp.exp(given.log_process_sd),
        observation_sd=jnp.exp(given.log_observation_sd),
    )


_likelihood = compiled(
    jax.value_and_grad(lambda *given: _filter(*given).negative_log_likelihood.sum())
)
_smoothed = compiled(lambda *given: smooth(_filter(*given))[0])


def fit(
    catch: Floats, seen: Floats, *, is_biomass: bool
) -> tuple[Point[SmallModel], Point[SmallModel], Floats]:
    """The fits with and without effects between species, and the first one's biomass."""
    ones = np.ones(catch.shape[1])
    typical = np.exp(np.log(seen).mean(axis=0))
    data = (catch, np.log(seen / typical))
    level = typical if is_biomass else catch.mean(axis=0) / 0.25
    growth = catch.mean(axis=0) / level
    centre = Parameters(
        np.log(level), data[1][0], np.log(0.05 * ones), np.log(0.1 * ones), growth, np.diag(-growth)
    ).flat()
    level_sd = 0 if is_biomass else 1.5

    def model(effect_sd: Floats) -> SmallModel:
        sd = Parameters(level_sd * ones, ones, 1.5 * ones, 1.5 * ones, ones, effect_sd)
        return SmallModel(_likelihood, data, centre, sd.flat())

    def with_noise(process_sd: float, observation_sd: float) -> Floats:
        noise = {"log_process_sd": process_sd, "log_observation_sd": observation_sd}
        start = Parameters.of(centre, len(ones))
        return start._replace(**{name: np.log(sd * ones) for name, sd in noise.items()}).flat()

    starts = [with_noise(0.15, 0.05), with_noise(0.03, 0.15)]
    apart = model(np.diag(ones)).mode(starts, _REMEDY)
    together = model(np.outer(ones, ones)).mode([apart.theta, *starts], _REMEDY)
    log_level = Parameters.of(together.theta, len(ones)).log_level
    return together, apart, np.exp(_smoothed(together.theta, *data) + log_level)
