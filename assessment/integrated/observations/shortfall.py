"""Where F is solved from the catch, the stock must have been large enough to yield that catch."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.integrated.arrays import Array, Theta
from assessment.integrated.dynamics.population import Population
from assessment.integrated.inference.calibration import SHORTFALL_SD
from assessment.integrated.observations.kind import Kind

# Added before logs are taken, as a share of the mean catch, so that a tiny catch can't count much.
_FLOOR = 0.02


class _Arrays(NamedTuple):
    kg_per_unit: Array  # [g]
    floor: Array

    def predict(self, theta: Theta, stock: Population) -> Array:
        """[t]: the log of the catch that was to be taken, over that which could be."""
        taken = (stock.catch * (stock.catch_to_take > 0)) @ self.kg_per_unit
        return jnp.log((stock.catch_to_take @ self.kg_per_unit + self.floor) / (taken + self.floor))

    def negative_log_likelihood(self, theta: Theta, predicted: Array) -> Array:
        return (predicted / SHORTFALL_SD) ** 2 / 2


@dataclass(frozen=True, eq=False)
class Shortfall(Kind):
    name = "shortfall"

    @cached_property
    def arrays(self) -> _Arrays:
        dimensions = self.dimensions
        mean_kg = (dimensions.catch @ dimensions.kg_per_unit).mean()
        return _Arrays(dimensions.kg_per_unit, _FLOOR * mean_kg)

    @property
    def size(self) -> int:
        return self.dimensions.timeline.padded_steps

    @property
    def last_steps(self) -> NDArray[np.int64]:
        return np.arange(self.dimensions.timeline.steps if self.dimensions.is_solved.any() else 0)

    def residuals(self, theta: Theta, predicted: Floats) -> dict[str, pd.DataFrame]:
        timeline = self.dimensions.timeline
        by_year = -np.expm1(-timeline.year_means() @ predicted)[: timeline.years]
        return {"shortfall": pd.DataFrame({"year": timeline.calendar, "share": by_year})}
