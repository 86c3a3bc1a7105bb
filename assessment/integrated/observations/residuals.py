"""What was observed beside what was fitted, as tables."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment._core.stats.counts import misplaced_share
from assessment.fitting.optimise import Point
from assessment.integrated.figures import Fitted
from assessment.integrated.layout import Layout
from assessment.integrated.model import Model

# No year's mean length is expected closer than this share of the spread of lengths.
_LEAST_ERROR_OF_A_MEAN = 0.03
# The variance between boats' mean lengths, over that between fish, where a year can't show its own.
_USUAL_BOAT_VARIANCE = 0.05


@dataclass(frozen=True, eq=False)
class Residuals:
    """Each `residual` is in standard deviations.

    Attributes:
        lengths: By `gear`, `year` and `length_cm`, the `observed` and `fitted` shares.
        mean_lengths: By `gear` and `year`; also the `misplaced` share of the `fish`.
        landings: By `gear` and `time` in years, in kg.
        index: By `name` and `time`, each scaled to a geometric mean of 1.
    """

    lengths: pd.DataFrame
    mean_lengths: pd.DataFrame
    landings: pd.DataFrame
    index: pd.DataFrame

    @classmethod
    def at(cls, point: Point) -> Residuals:
        model = point.model
        fitted = point.model.fitted(point.theta)
        lengths, mean_lengths = _lengths(model.layout, fitted)
        return cls(lengths, mean_lengths, _landings(model, fitted), _index(model, fitted))


def by_year(landings: pd.DataFrame) -> pd.DataFrame:
    """The `residual` of each `gear` and `year`, still in standard deviations."""
    years = landings.assign(year=landings["time"].astype(int)).groupby(["gear", "year"])["residual"]
    return (years.sum() / np.sqrt(years.size())).rename("residual").reset_index()


def _lengths(layout: Layout, fitted: Fitted) -> tuple[pd.DataFrame, pd.DataFrame]:
    records, used = layout.records, layout.in_timeline
    counts = records.classes.counts[used]
    midpoints = records.classes.midpoints
    expected = fitted.mean_shares[: len(counts), : len(midpoints)] * counts.sum(axis=1)[:, None]
    keys = [records.gears.curve_of_sample[used], records.months[used] // 12]
    by_class = []
    means = []
    for (curve, year), rows in pd.Series(range(len(counts))).groupby(keys):
        names = {"gear": records.gears.curves[curve], "year": year}
        fish = counts[rows].sum(axis=1)
        seen, foreseen = (each[rows].sum(axis=0) / fish.sum() for each in (counts, expected))
        shares = {"length_cm": midpoints, "observed": seen, "fitted": foreseen}
        by_class.append(pd.DataFrame(names | shares))

        spread = foreseen @ (midpoints - foreseen @ midpoints) ** 2
        misses = (counts[rows] - expected[rows]) @ midpoints / fish
        between = (len(fish) * misses.var() + 2 * _USUAL_BOAT_VARIANCE * spread) / (len(fish) + 1)
        variance = max(between / len(fish), spread / fish.sum())
        variance += _LEAST_ERROR_OF_A_MEAN**2 * spread
        means.append(
            names
            | {"observed": seen @ midpoints, "fitted": foreseen @ midpoints}
            | {"residual": (seen - foreseen) @ midpoints / np.sqrt(variance), "fish": fish.sum()}
            | {"misplaced": float(misplaced_share(seen, foreseen, fish.sum()))}
        )
    return pd.concat(by_class, ignore_index=True), pd.DataFrame(means)


def _landings(model: Model, fitted: Fitted) -> pd.DataFrame:
    seen = model.observations
    timeline = model.layout.timeline
    gear, period = np.nonzero(seen.landings_weight)
    period_years = timeline.padded_steps * timeline.step / seen.landings_weight.shape[1]
    observed = seen.log_landings[gear, period]
    expected = fitted.log_landings[gear, period]
    return pd.DataFrame(
        {
            "gear": np.array(model.layout.records.gears.names)[gear],
            "time": timeline.first_year + (period + 0.5) * period_years,
            "observed": np.maximum(np.exp(observed) - seen.landings_floor[gear], 0),
            "fitted": np.maximum(np.exp(expected) - seen.landings_floor[gear], 0),
            "residual": (observed - expected) / fitted.landings_sd[gear, period],
        }
    )


def _index(model: Model, fitted: Fitted) -> pd.DataFrame:
    seen = model.observations
    index = model.layout.index
    observed = seen.log_index[: len(index)]
    expected = fitted.log_index[: len(index)]
    return pd.DataFrame(
        {
            "name": index["name"].to_numpy(),
            "time": ((index["start"] + index["months"] / 2) / 12).to_numpy(),
            "observed": np.exp(observed),
            "fitted": np.exp(expected),
            "residual": (observed - expected) / np.sqrt(seen.index_variance[: len(index)]),
        }
    )
