"""Indices of abundance, in weight or in numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import NUMBER, index_series
from assessment._core.arrays import Floats
from assessment._core.spelling import name_key
from assessment.integrated.arrays import TINY, Array, Theta, padded, padded_size
from assessment.integrated.dynamics.population import Population
from assessment.integrated.observations.kind import Kind, student
from assessment.integrated.observations.scatter import Scatter
from assessment.wording import counted, first_few

_USUAL_SCATTER = Scatter.about(
    median=0.1, log_sd=0.7, origin="Judgement: about 10 % beyond the sampling error"
)


class _Arrays(NamedTuple):
    """The axis i has the values of all the indices."""

    steps: Array  # [i, t]: averages over the value's period.
    curves: Array  # [i, c]: the mix of selectivity curves that it sees.
    is_counted: Array  # [i]
    series_means: Array  # [i, i]: the weighted mean over the values of the same index.
    log_observed: Array  # [i]
    sd: Array  # [i]

    def predict(self, theta: Theta, stock: Population) -> Array:
        """log index = log q + log(the selected stock), with q at its best value for each index."""
        life = stock.life
        units = jnp.stack([stock.inputs.grid.weight, jnp.ones_like(stock.inputs.grid.weight)])
        per_fish = jnp.einsum("us,ces,ns->ucen", units, life.selectivity, life.at_length)
        selected = jnp.einsum("tn,ucen->utce", stock.mean_numbers, per_fish)
        by_curve = (selected * stock.inputs.curves.epoch).sum(axis=-1)
        kg, number = ((self.steps @ by_curve) * self.curves).sum(axis=-1)
        log_stock = jnp.log(jnp.where(self.is_counted, number, kg) + TINY)
        return log_stock + self.series_means @ (self.log_observed - log_stock)

    def negative_log_likelihood(self, theta: Theta, predicted: Array) -> Array:
        return student(self.log_observed - predicted, self.sd)


@dataclass(frozen=True, eq=False)
class Index(Kind):
    name = "index"

    scatter: Mapping[str, Scatter] = field(default_factory=dict)

    @cached_property
    def _series(self) -> pd.DataFrame:
        empty = pd.DataFrame({"year": [], "index": []})
        return index_series(empty if self.given is None else self.given, keep_zeros=True)

    @cached_property
    def _table(self) -> pd.DataFrame:
        given = self._series
        is_in_time = (given["start"] // 12).isin(self.dimensions.timeline.calendar)
        table = given[is_in_time & (given["index"] > 0)].reset_index(drop=True)
        logs = np.log(table["index"].astype(float))
        return table.assign(
            log_observed=logs - logs.groupby(table["name"]).transform("mean"),
            log_variance=np.log1p(table["cv"].astype(float) ** 2),
        )

    @cached_property
    def arrays(self) -> _Arrays:
        table, dimensions = self._table, self.dimensions
        gears = dimensions.records.gears
        size = padded_size(len(table), 32 if len(table) <= 32 else 128)
        # An index sees what the fleet does, unless it has the name of a gear.
        fleet = np.bincount(gears.curve_of_gear, dimensions.yearly_kg.sum(0), len(gears.curves))
        own = {key: np.eye(len(gears.curves))[at] for key, at in gears.curve_of_name.items()}
        curves = [own.get(name_key(name), fleet / fleet.sum()) for name in table["name"]]
        names = table["name"].to_numpy(str)
        added_sd = np.array([self._scatter_of(name).sd for name in names])
        variance = table["log_variance"].to_numpy() + added_sd**2
        weights = (names[:, None] == names) / variance
        steps = dimensions.timeline.means(
            dimensions.timeline.step_of(table["start"]), self.last_steps
        )
        return _Arrays(
            steps=padded(steps, size),
            curves=padded(curves, size),
            is_counted=padded((table["unit"] == NUMBER).astype(float), size),
            series_means=padded(weights / weights.sum(axis=1, keepdims=True), size, size),
            log_observed=padded(table["log_observed"], size),
            sd=padded(np.sqrt(variance), size, fill=1),
        )

    @property
    def size(self) -> int:
        return len(self.arrays.sd)

    @property
    def last_steps(self) -> NDArray[np.int64]:
        return self.dimensions.timeline.step_of(self._table["start"] + self._table["months"] - 1)

    def reweighted(self, theta: Theta, predicted: Floats, variance: Floats) -> Index:
        scatter = {}
        for name, rows in self._table.groupby("name"):
            # The error of q is part of each fitted value's.
            of_q = np.mean(self.arrays.sd[rows.index] ** 2) / len(rows)
            scatter[str(name)] = self._scatter_of(str(name)).estimated(
                rows["log_observed"].to_numpy() - predicted[rows.index],
                rows["log_variance"].to_numpy(),
                variance[rows.index] + of_q,
            )
        return replace(self, scatter=scatter)

    def residuals(self, theta: Theta, predicted: Floats) -> dict[str, pd.DataFrame]:
        table = self._table
        expected = predicted[: len(table)]
        fits = {
            "name": table["name"],
            "time": (table["start"] + table["months"] / 2) / 12,
            "observed": np.exp(table["log_observed"]),
            "fitted": np.exp(expected),
            "residual": (table["log_observed"] - expected) / self.arrays.sd[: len(table)],
        }
        return {"index": pd.DataFrame(fits)}

    def notes(self) -> list[str]:
        first, last = self.dimensions.timeline.calendar[[0, -1]]
        zeros = self._series[self._series["index"] == 0]
        said = []
        if unused := len(self._series) - len(zeros) - len(self._table):
            said.append(
                f"The index has {counted(unused, 'value')} outside {first} to {last}, which the "
                "model does not use."
            )
        for name, rows in zeros.groupby("name"):
            said.append(
                f"The zeros of {name} in {first_few((rows['start'] // 12).unique())} are left out, "
                "since the model fits the logs of an index. The stock may look better for it."
            )
        return said

    def _scatter_of(self, name: str) -> Scatter:
        return self.scatter.get(name, _USUAL_SCATTER)
