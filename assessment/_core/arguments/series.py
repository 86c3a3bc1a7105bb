"""Landings and indices, as tables of whole months or years."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment._core.spelling import name_key
from assessment._core.stats.draws import Z_95
from assessment.errors import InputError

ALL_GEARS = "all gears"
# The units of an index.
WEIGHT, NUMBER = "weight", "number"
_USUAL_INDEX_CV = 0.2


def landings_series(table: pd.DataFrame) -> pd.DataFrame:
    """The columns `start`, `months`, `gear`, `kg`, `number`, `cv`, `trips` and `equilibrium`.

    `start` counts months from January of the year 0. What is unknown is NaN. Rows of months and
    rows of years may be mixed. `equilibrium` is a gear's yearly catch before the data.
    """
    series = _periods(table, "landings", ("landings_kg", "landings_number"))
    series["gear"] = _names(table, "gear", ALL_GEARS)
    series["kg"] = _amounts(table, "landings_kg")
    series["number"] = _amounts(table, "landings_number")
    series["trips"] = _amounts(table, "trips")
    series["equilibrium"] = _amounts(table, "equilibrium_catch")
    from_limits = (_amounts(table, "high_kg") - _amounts(table, "low_kg")) / (2 * Z_95)
    cv_of_kg = _amounts(table, "se_kg").fillna(from_limits) / _positive(series["kg"])
    cv_of_number = _amounts(table, "se_number") / _positive(series["number"])
    series["cv"] = cv_of_kg.fillna(cv_of_number)
    _refuse_repeats(series, "gear", "landings")
    return series


def index_series(table: pd.DataFrame, *, keep_zeros: bool = False) -> pd.DataFrame:
    """The columns `start`, `months`, `name`, `index`, `cv` and `unit`, for values above zero."""
    series = _periods(table, "index", ("index",))
    series["name"] = _names(table, "name", "index")
    series["index"] = _amounts(table, "index")
    series["cv"] = _amounts(table, "cv").fillna(_USUAL_INDEX_CV)
    series["unit"] = _names(table, "unit", WEIGHT).map(name_key)
    if len(unknown := series.index[~series["unit"].isin((WEIGHT, NUMBER))]):
        raise InputError(f"Row {unknown[0]} of the index: `unit` is {WEIGHT} or {NUMBER}.")
    _refuse_repeats(series, "name", "index")
    return series[series["index"] >= 0 if keep_zeros else series["index"] > 0]


def _periods(table: pd.DataFrame, what: str, amounts: tuple[str, ...]) -> pd.DataFrame:
    if not set(amounts) & set(table) or not {"month", "year"} & set(table):
        raise InputError(f"The {what} table needs `month` or `year`, and `{amounts[0]}`.")
    is_month = np.zeros(len(table), dtype=bool)
    if "month" in table:
        is_month = (table["month"].notna() & (table["month"].astype(str) != "")).to_numpy()
    start = np.zeros(len(table), dtype=np.int64)
    try:
        if is_month.any():
            months = pd.PeriodIndex(table["month"][is_month], freq="M")
            start[is_month] = 12 * months.year + months.month - 1
        if not is_month.all():
            start[~is_month] = 12 * table["year"][~is_month].astype(int)
    except (KeyError, ValueError, TypeError) as error:
        raise InputError(f"The {what} table needs months like 2024-01, or years.") from error
    return pd.DataFrame({"start": start, "months": np.where(is_month, 1, 12)}, index=table.index)


def _positive(amounts: pd.Series) -> pd.Series:
    return amounts.where(amounts > 0)


def _names(table: pd.DataFrame, column: str, default: str) -> pd.Series:
    """Names that differ only in case or spacing are one, under the first spelling."""
    if column not in table:
        return pd.Series(default, index=table.index)
    names = table[column].astype(object).fillna("").astype(str).replace("", default)
    return names.groupby(names.map(name_key)).transform("first")


def _amounts(table: pd.DataFrame, column: str) -> pd.Series:
    if column not in table:
        return pd.Series(np.nan, index=table.index)
    amounts = pd.to_numeric(table[column], errors="coerce").astype(float)
    faulty = (amounts < 0) | np.isinf(amounts) | (amounts.isna() & table[column].notna())
    if faulty.any():
        raise InputError(f"Row {table.index[faulty][0]}: `{column}` must be a number, 0 or more.")
    return amounts


def _refuse_repeats(series: pd.DataFrame, by: str, what: str) -> None:
    # A year's total must not stand beside one of its own months.
    has_total = series.groupby([series["start"] // 12, by])["months"].transform("max") == 12
    periods = series.assign(start=series["start"].mask(has_total, series["start"] // 12 * 12))
    repeats = periods.assign(months=np.where(has_total, 12, 1))[periods.duplicated(["start", by])]
    if len(repeats):
        period = "month" if repeats["months"].iloc[0] == 1 else "year"
        raise InputError(
            f"Row {repeats.index[0]} of the {what}: this {period} is there twice for "
            f"{repeats[by].iloc[0]}. Give one row for each, for this stock alone."
        )
