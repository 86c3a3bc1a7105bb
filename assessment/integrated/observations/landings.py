"""The landings. Where F is not solved from them, they are an observation."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import NUMBER, WEIGHT
from assessment._core.arrays import Floats
from assessment.integrated.arrays import Array, Theta, padded
from assessment.integrated.dynamics.population import Population
from assessment.integrated.inference.calibration import SMOOTHED_CATCH_LOG_SD
from assessment.integrated.observations.kind import Kind, student
from assessment.integrated.observations.scatter import Scatter

# Added to landings before logs are taken, as a share of their mean, so that a zero can be fitted.
_FLOOR = 0.02
_USUAL_SCATTER = Scatter.about(
    median=0.17 / np.sqrt(12), log_sd=0.5, origin="Judgement: 0.17 for a month"
)


class _Arrays(NamedTuple):
    """The axis p has each gear's periods, and is as long as t × g."""

    period: Array  # [t, g]: each step's position in p, or one beyond the end if it has none.
    floor: Array  # [p]
    log_observed: Array  # [p]
    sd: Array  # [p]
    is_observed: Array  # [p]: 0 where F was solved from it.

    def predict(self, theta: Theta, stock: Population) -> Array:
        catch = jax.ops.segment_sum(stock.catch.ravel(), self.period.ravel(), len(self.floor))
        return jnp.log(catch + self.floor)

    def negative_log_likelihood(self, theta: Theta, predicted: Array) -> Array:
        return self.is_observed * student(self.log_observed - predicted, self.sd)


@dataclass(frozen=True, eq=False)
class Landings(Kind):
    name = "landings"

    # How far the landings of a whole year stray from the model, beyond their sampling error.
    # Yearly catchability has effects of its own.
    scatter: Scatter = _USUAL_SCATTER

    @cached_property
    def _table(self) -> pd.DataFrame:
        dimensions = self.dimensions
        tables = []
        for at, gear in enumerate(dimensions.gears):
            periods = gear.periods
            steps = periods["last_step"] - periods["first_step"] + 1
            has_effort = dimensions.has_effort[periods["first_step"], at]
            is_fished = np.where(has_effort, gear.effort[periods["first_step"]] > 0, True)
            floor = _FLOOR * gear.catch[gear.catch > 0].mean() * steps
            table = periods.assign(gear=at, steps=steps, has_effort=has_effort, floor=floor)
            table["is_solved"] = dimensions.is_solved[periods["first_step"], at]
            tables.append(table[(is_fished & has_effort) | (periods["catch"] > 0)])
        table = pd.concat(tables, ignore_index=True)
        return table.assign(
            years=table["steps"] * dimensions.timeline.step,
            log_observed=np.log(table["catch"] + table["floor"]),
        )

    @cached_property
    def arrays(self) -> _Arrays:
        table = self._table
        shape = (self.dimensions.timeline.padded_steps, len(self.dimensions.gears))
        size = shape[0] * shape[1]
        period = np.full(shape, size)
        for at, (first, last, gear) in enumerate(table[["first_step", "last_step", "gear"]].values):
            period[first : last + 1, gear] = at
        # Smoothed gears stray together, so they share the weight of one.
        smoothed = self.dimensions.is_smoothed.sum(axis=1)[table["first_step"]]
        is_smoothed = ~table["has_effort"] & ~table["is_solved"]
        added_variance = np.where(
            is_smoothed, smoothed * SMOOTHED_CATCH_LOG_SD**2, self.scatter.sd**2
        )
        variance = table["log_variance"] + added_variance / table["years"]
        return _Arrays(
            period=period,
            floor=padded(table["floor"], size, fill=1),
            log_observed=padded(table["log_observed"], size),
            sd=padded(np.sqrt(variance), size, fill=1),
            is_observed=padded(1.0 - table["is_solved"], size),
        )

    @property
    def size(self) -> int:
        return len(self.arrays.sd)

    @property
    def last_steps(self) -> NDArray[np.int64]:
        return self._table["last_step"].to_numpy()

    @property
    def sd(self) -> float:
        """The added SD of the usual period with effort, or 0 if there is none."""
        years = self._table["years"][self._table["has_effort"]]
        return float(self.scatter.sd / np.sqrt(years.median())) if len(years) else 0.0

    def reweighted(self, theta: Theta, predicted: Floats, variance: Floats) -> Landings:
        table = self._table[self._table["has_effort"]]
        if table.empty:
            return self
        # Every period is brought to the scale of a year.
        years = table["years"].to_numpy()
        residuals = (table["log_observed"].to_numpy() - predicted[table.index]) * np.sqrt(years)
        known = table["log_variance"].to_numpy() * years
        scatter = self.scatter.estimated(residuals, known, variance[table.index] * years)
        return replace(self, scatter=scatter)

    def residuals(self, theta: Theta, predicted: Floats) -> dict[str, pd.DataFrame]:
        table, timeline = self._table, self.dimensions.timeline
        expected = predicted[: len(table)]
        units = np.array([NUMBER if gear.is_counted else WEIGHT for gear in self.dimensions.gears])
        fits = {
            "gear": np.array(self.dimensions.records.gears.names)[table["gear"]],
            "time": timeline.first_year + table["first_step"] * timeline.step + table["years"] / 2,
            "observed": table["catch"],
            "fitted": np.maximum(np.exp(expected) - table["floor"], 0),
            "residual": (table["log_observed"] - expected) / self.arrays.sd[: len(table)],
            "unit": units[table["gear"]],
        }
        landings = pd.DataFrame(fits)
        tested = landings[table["has_effort"]]
        years = tested.groupby(["gear", tested["time"].astype(int).rename("year")])["residual"]
        by_year = (years.sum() / np.sqrt(years.size())).rename("residual").reset_index()
        return {"landings": landings, "landings by year": by_year}
