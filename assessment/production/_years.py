"""Checks of yearly series."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from assessment._core.arguments import checks as check
from assessment.errors import InputError, UnsuitableDataError


def year_labels(years: ArrayLike | None, count: int, *, unbroken: bool) -> NDArray[np.int64]:
    if years is None:
        return np.arange(1, count + 1)
    given = pd.Series(check.numbers("years", years))
    if given.duplicated().any():
        raise InputError(f"The year {given[given.duplicated()].iloc[0]:.0f} is there twice.")
    labels = check.rising("years", years)
    if len(labels) != count or (labels % 1).any():
        raise InputError(f"`years` needs a whole year for each of the {count} catches.")
    if unbroken and (gap := np.diff(labels) > 1).any():
        raise UnsuitableDataError(
            f"The year after {labels[gap.argmax()]:.0f} is missing. This method needs every "
            "year's catch: add it, or start after the gap."
        )
    return labels.astype(int)


def require_years(count: int, fewest: int) -> None:
    if count < fewest:
        raise UnsuitableDataError(
            f"This model needs at least {fewest} usable years, and there are {count}. Add years."
        )


def by_species(data: pd.DataFrame, columns: Sequence[str]) -> list[pd.DataFrame]:
    """For each column, its values with years down and species across."""
    check.has_columns(data, ("year", "species", *columns))
    if (twice := data.duplicated(["year", "species"])).any():
        row = data[twice].iloc[0]
        raise InputError(f"{row['species']} has two rows for {row['year']:.0f}. Add them together.")
    tables = []
    for name in columns:
        values = data.assign(value=check.non_negative_numbers(name, data[name]))
        tables.append(values.pivot(index="year", columns="species", values="value"))
    if (absent := tables[0].isna().stack()).any():
        year, species = absent.idxmax()
        raise UnsuitableDataError(
            f"{species} has no row for {year:.0f}, which would look like a fall in the total. "
            "Add the row, or leave out that year or species."
        )
    return tables
