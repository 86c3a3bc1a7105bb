"""A stock's landings as one series, for all its gears together."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment._core.arguments.series import landings_series
from assessment._core.stats.draws import Z_95

# A longer run of months is too crowded for a small chart, and is shown by year.
_MOST_MONTHS = 60


@dataclass(frozen=True, eq=False)
class Landings:
    """`table` has `total`, `low` and `high` for every month or year, in kg or in fish."""

    table: pd.DataFrame
    is_in_numbers: bool

    @property
    def is_yearly(self) -> bool:
        return bool(self.table.index.freqstr.startswith("Y"))


def total_landings(landings: pd.DataFrame | None) -> Landings | None:
    """None if no period has a total, as when one gear is weighed and another is counted."""
    if landings is None or landings.empty:
        return None
    landings = landings.reset_index(drop=True)
    series = landings_series(landings)
    is_in_numbers = series["number"].count() > series["kg"].count()
    series["total"] = series["number" if is_in_numbers else "kg"]
    series["variance"] = ((series["cv"] * series["total"]) ** 2).where(series["total"] != 0, 0)
    months = _summed(series[series["months"] == 1], 1)
    years = _summed(series[series["months"] == 12], 12)
    whole_years = _by_year(months)
    if len(years):
        # In a year that has both kinds of row, some gears are in each.
        table = pd.concat([years, whole_years]).groupby(level=0).sum(skipna=False)
        table = table.reindex(range(table.index.min(), table.index.max() + 1, 12))
    elif len(months) > _MOST_MONTHS and _is_complete(months):
        table = whole_years
    else:
        table = months
    limits = _limits(table)
    if table is months and series["gear"].nunique() == 1 and "low_kg" in landings:
        given = landings.set_axis(series["start"])
        limits = {end: given[f"{end}_kg"].reindex(table.index) for end in ("low", "high")}
    index = pd.PeriodIndex.from_ordinals(table.index.to_numpy() - 12 * 1970, freq="M")
    shown = table[["total"]].assign(**limits).astype(float)
    shown = shown.set_axis(index if table is months else index.asfreq("Y"))
    return Landings(shown, is_in_numbers) if shown["total"].notna().any() else None


def _summed(series: pd.DataFrame, span: int) -> pd.DataFrame:
    """A gear with no row is unknown, unless it has none for that month in any year."""
    columns = ["total", "variance"]
    if series.empty:
        return series[columns]
    starts = np.arange(series["start"].min(), series["start"].max() + 1, span)
    summed = pd.DataFrame(0.0, starts, columns)
    for _, rows in series.set_index("start").groupby("gear"):
        is_closed = ~np.isin(starts % 12, rows.index % 12)
        if span == 12:
            # In a long history, gears come and go.
            is_closed = (starts < rows.index.min()) | (starts > rows.index.max())
        own = rows[columns].reindex(starts)
        own.loc[is_closed & np.isin(starts, series["start"])] = 0
        summed += own
    return summed


def _by_year(months: pd.DataFrame) -> pd.DataFrame:
    """By each year's first month. A year that lacks a month has no total."""
    return months.groupby(months.index // 12 * 12).sum(min_count=12)


def _is_complete(months: pd.DataFrame) -> bool:
    return bool(months["total"].notna().all() and months.index[-1] % 12 == 11)


def _limits(table: pd.DataFrame) -> dict[str, pd.Series]:
    total = table["total"]
    factor = np.exp(Z_95 * np.sqrt(np.log1p(table["variance"] / total.where(total > 0) ** 2)))
    return {"low": total / factor, "high": total * factor}
