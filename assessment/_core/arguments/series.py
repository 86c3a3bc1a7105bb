"""Landings and indices, as tables of whole months or years."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment._core.stats.draws import Z_95
from assessment.errors import InputError

ALL_GEARS = "all gears"
_USUAL_INDEX_CV = 0.2


def landings_series(table: pd.DataFrame) -> pd.DataFrame:
    """The columns `start`, `months`, `gear`, `kg`, `cv` and `trips`; NaN where unknown.

    `start` counts months from January of the year 0.
    """
    series = _periods(table, "landings", "landings_kg")
    series["gear"] = _names(table, "gear", ALL_GEARS)
    series["kg"] = _amounts(table, "landings_kg")
    series["trips"] = _amounts(table, "trips")
    se = _amounts(table, "se_kg")
    from_limits = (_amounts(table, "high_kg") - _amounts(table, "low_kg")) / (2 * Z_95)
    series["cv"] = se.fillna(from_limits) / series["kg"].where(series["kg"] > 0)
    _refuse_repeats(series, "gear", "landings")
    return series


def index_series(table: pd.DataFrame) -> pd.DataFrame:
    """The columns `start`, `months`, `name`, `index` and `cv`, for values above zero."""
    series = _periods(table, "index", "index")
    series["name"] = _names(table, "name", "index")
    series["index"] = _amounts(table, "index")
    series["cv"] = _amounts(table, "cv").fillna(_USUAL_INDEX_CV)
    _refuse_repeats(series, "name", "index")
    return series[series["index"] > 0]


def _periods(table: pd.DataFrame, what: str, amount: str) -> pd.DataFrame:
    if amount not in table or not {"month", "year"} & set(table):
        raise InputError(f"The {what} table needs `month` or `year`, and `{amount}`.")
    try:
        if "month" in table:
            months = pd.PeriodIndex(table["month"], freq="M")
            start = 12 * months.year + months.month - 1
            span = 1
        else:
            start = 12 * table["year"].astype(int)
            span = 12
    except (ValueError, TypeError) as error:
        raise InputError(f"The {what} table needs months like 2024-01, or years.") from error
    return pd.DataFrame({"start": np.asarray(start), "months": span}, index=table.index)


def _names(table: pd.DataFrame, column: str, default: str) -> pd.Series:
    """Names that differ only in case or spacing are one, under the first spelling."""
    if column not in table:
        return pd.Series(default, index=table.index)
    names = table[column].astype(object).fillna("").astype(str).replace("", default)
    return names.groupby(names.map(name_key)).transform("first")


def name_key(name: str) -> str:
    return "".join(letter for letter in name.casefold() if letter not in " _-.")


def _amounts(table: pd.DataFrame, column: str) -> pd.Series:
    if column not in table:
        return pd.Series(np.nan, index=table.index)
    amounts = pd.to_numeric(table[column], errors="coerce").astype(float)
    faulty = (amounts < 0) | np.isinf(amounts) | (amounts.isna() & table[column].notna())
    if faulty.any():
        raise InputError(f"Row {table.index[faulty][0]}: `{column}` must be a number, 0 or more.")
    return amounts


def _refuse_repeats(series: pd.DataFrame, by: str, what: str) -> None:
    repeats = series[series.duplicated(["start", by])]
    if len(repeats):
        period = "month" if repeats["months"].iloc[0] == 1 else "year"
        raise InputError(
            f"Row {repeats.index[0]} of the {what}: this {period} is there twice for "
            f"{repeats[by].iloc[0]}. Give one row for each, for this stock alone."
        )
