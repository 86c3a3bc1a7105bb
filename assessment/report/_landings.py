"""A stock's landings as one series, for all its gears together."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment._core.arguments.series import landings_series
from assessment._core.stats.draws import Z_95

_COLUMNS = ["landings_kg", "low_kg", "high_kg"]


def total_landings(landings: pd.DataFrame | None) -> pd.DataFrame | None:
    """A row for every month or year from the first to the last. None if none has an estimate."""
    if landings is None or landings.empty:
        return None
    series = landings_series(landings.reset_index(drop=True))
    span = int(series["months"].iloc[0])
    starts = np.arange(series["start"].min(), series["start"].max() + 1, span)
    if series["gear"].nunique() == 1 and "low_kg" in landings:
        table = landings.set_axis(series["start"]).reindex(index=starts, columns=_COLUMNS)
    else:
        table = _summed(series, starts)
    index = pd.PeriodIndex.from_ordinals(starts - 12 * 1970, freq="M")
    table = table.set_axis(index if span == 1 else index.asfreq("Y")).astype(float)
    return table if table["landings_kg"].notna().any() else None


def _summed(series: pd.DataFrame, starts: np.ndarray) -> pd.DataFrame:
    """A gear with no row is unknown, unless it has none for that month in any year."""
    kg = variance = pd.Series(0.0, index=starts)
    for _, rows in series.set_index("start").groupby("gear"):
        is_closed = ~np.isin(starts % 12, rows.index % 12) & np.isin(starts, series["start"])
        own = rows.reindex(starts)
        own.loc[is_closed, "kg"] = 0
        kg = kg + own["kg"]
        variance = variance + ((own["cv"] * own["kg"]) ** 2).where(own["kg"] != 0, 0)
    factor = np.exp(Z_95 * np.sqrt(np.log1p(variance / kg.where(kg > 0) ** 2)))
    return pd.DataFrame(dict(zip(_COLUMNS, (kg, kg / factor, kg * factor), strict=True)))
