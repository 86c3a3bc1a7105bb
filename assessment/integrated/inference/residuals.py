"""What was observed beside what was fitted, and the patterns in their differences."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd
from scipy.special import chdtrc

from assessment.fitting.optimise import Point
from assessment.integrated.inference.calibration import RARE_RESIDUALS
from assessment.integrated.model import Model

# The tables that are tested: the column that names a series, and the one that has its time.
TESTED = {
    "mean lengths": ("gear", "year"),
    "landings by year": ("gear", "year"),
    "index": ("name", "time"),
}


def residuals_at(point: Point[Model]) -> dict[str, pd.DataFrame]:
    """The tables of every kind of observation. Each `residual` is in standard deviations."""
    theta = point.model.named(point.theta)
    predicted = point.model.likelihood.predicted(point.theta)
    tables: dict[str, pd.DataFrame] = {}
    for name, kind in point.model.likelihood.observations.items():
        tables |= kind.residuals(theta, predicted[name])
    return tables


def patterns(residuals: Mapping[str, pd.DataFrame], table: str) -> dict[str, int]:
    """The worst year of each series that the fit misses by more than chance would."""
    if table not in residuals:
        return {}
    by, when = TESTED[table]
    return {
        str(name): int(rows.loc[rows["residual"].abs().idxmax(), when])
        for name, rows in residuals[table].groupby(by)
        if chdtrc(len(rows), (rows["residual"] ** 2).sum()) < RARE_RESIDUALS
    }
