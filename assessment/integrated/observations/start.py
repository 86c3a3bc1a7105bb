"""What is known of the stock before the data: its catch, or its B/B0."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from numpy.typing import NDArray

from assessment.integrated.arrays import TINY, Array, Theta
from assessment.integrated.data.dimensions import UNFISHED_SHARE_OF_PEAK, Dimensions
from assessment.integrated.dynamics.population import Population
from assessment.integrated.inference import calibration
from assessment.integrated.observations.kind import Kind
from assessment.wording import percent


class _Arrays(NamedTuple):
    """Each has a value for each gear's catch, and a last one for B/B0."""

    log_observed: Array
    inverse_sd: Array  # 0 for what is not known.

    def predict(self, theta: Theta, stock: Population) -> Array:
        return jnp.log(jnp.append(stock.early_catch, stock.start_depletion) + TINY)

    def negative_log_likelihood(self, theta: Theta, predicted: Array) -> Array:
        return ((self.log_observed - predicted) * self.inverse_sd) ** 2 / 2


@dataclass(frozen=True, eq=False)
class Start(Kind):
    name = "start"

    @cached_property
    def arrays(self) -> _Arrays:
        dimensions = self.dimensions
        depletion = dimensions.records.life.start_depletion
        sd = np.full(len(dimensions.gears) + 1, np.inf)
        if depletion and not dimensions.starts_unfished:
            sd[-1] = calibration.START_DEPLETION_LOG_SD
        elif not dimensions.starts_unfished:
            first_catch, is_solved = dimensions.yearly_kg[0], dimensions.is_solved[0]
            for at, gear in enumerate(dimensions.gears):
                if gear.equilibrium_catch and (first_catch[at] or is_solved[at]):
                    sd[at] = calibration.EQUILIBRIUM_CATCH_LOG_SD
                elif dimensions.early_catch[at] and is_solved[at]:
                    sd[at] = calibration.EARLY_CATCH_LOG_SD
        observed = np.append(dimensions.early_catch, depletion or 1)
        return _Arrays(np.log(observed + TINY), 1 / sd)

    @property
    def last_steps(self) -> NDArray[np.int64]:
        return np.zeros(len(self.dimensions.gears) + 1, dtype=np.int64)


def described(dimensions: Dimensions) -> str:
    """How the history starts, in a sentence."""
    year = dimensions.timeline.first_year
    if given := dimensions.records.life.start_depletion:
        return f"The stock starts {year} at {percent(given)} of its unfished size, as was given."
    if dimensions.starts_unfished:
        return (
            f"The stock is taken to be unfished before {year}, since the catch of the first three "
            f"years is under {percent(UNFISHED_SHARE_OF_PEAK)} of the highest."
        )
    if dimensions.has_equilibrium_catch:
        return f"Before {year} the stock is taken to be steady, under the given equilibrium catch."
    return (
        f"The stock was already fished before {year}. That fishing is estimated, and is taken to "
        "be roughly like that of the first years."
    )
