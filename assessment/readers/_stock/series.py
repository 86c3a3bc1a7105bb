"""A stock's landings, and its indices of abundance, by month or by year."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from assessment.readers._formats.grid import spelling_key
from assessment.readers._formats.source import Source
from assessment.readers._lengths.sample_dates import DATE, MONTH, YEAR, row_timing
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._survey.records import tidy_labels
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame, with_plain_text
from assessment.readers._tables.wide import sample_columns

if TYPE_CHECKING:
    import pandas as pd

_LANDINGS = (
    Column(
        "landings_kg",
        "kilograms",
        synonyms=("landings", "catch", "landed", "total catch"),
        blank=True,
        minimum=0,
    ),
    Column("gear", "text", synonyms=("fleet",), required=False),
    Column("se_kg", "kilograms", synonyms=("se", "standard error"), required=False, minimum=0),
    Column("low_kg", "kilograms", required=False, minimum=0),
    Column("high_kg", "kilograms", required=False, minimum=0),
    Column("trips", synonyms=("effort",), required=False, minimum=0),
)
_INDEX = (
    Column("index", synonyms=("cpue", "abundance", "biomass"), blank=True, minimum=0),
    Column("name", "text", synonyms=("series", "fleet"), required=False),
    Column("cv", required=False, minimum=0, maximum=3),
)
_TIMING = (DATE, YEAR, MONTH)
_FEWEST_YEARS_TO_SHOW_A_YEARLY_TABLE = 3


def read_stock_landings(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """One stock's `landings_kg` by `month` or `year`, indexed by the file's row numbers.

    The columns `gear`, `se_kg`, `low_kg`, `high_kg` and `trips` are kept if they are there.
    """
    return _series(open_sheet(source, (*_LANDINGS, *_TIMING), options), _LANDINGS, by="gear")


def read_index(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """The `index` by `month` or `year`, with its `cv` and `name` if they are there."""
    sheet = open_sheet(source, (*_INDEX, *_TIMING), options)
    for at in sample_columns(sheet):
        sheet.note(
            f"Column {quoted(sheet.headers[at].cell)} is not used. If it is another index, give "
            "its values as further rows, with a column 'name' to tell the two apart."
        )
    table = _series(sheet, _INDEX, by="name")
    if (zeros := table.index[table["index"] == 0]).size:
        sheet.note(f"An index of 0 can't be fitted, and is left out: first in row {zeros[0]}.")
    return table


def _series(sheet: Sheet, columns: Sequence[Column], by: str) -> pd.DataFrame:
    period, times = _periods(sheet)
    table = typed_frame(sheet, columns=columns)
    tidy_labels(sheet, table)
    table = with_plain_text(table)
    table.insert(0, period, times)
    names = [table[by].fillna("").map(spelling_key)] if by in table else []
    repeated = table.groupby([period, *names]).cumcount().to_numpy() > 0
    each = f"{period} and {by}" if by in table else period
    sheet.report(
        sheet.found.get("date", sheet.found.get(period, 0)),
        repeated,
        f"This {period} is there twice. Give one row for each {each}, for this stock alone.",
    )
    sheet.problems.check()
    return table


def _periods(sheet: Sheet) -> tuple[str, np.ndarray]:
    timing = row_timing(sheet, rough=True)
    sheet.problems.check()
    if timing.years is not None:
        return "year", timing.years
    if timing.dates is None or timing.year_assumed:
        raise sheet.refusal("There is no column 'month' (such as 2024-01) or 'year'.")
    months = timing.dates.astype("datetime64[M]")
    distinct = np.unique(months).astype(int)
    if len(distinct) >= _FEWEST_YEARS_TO_SHOW_A_YEARLY_TABLE and not np.ptp(distinct % 12):
        sheet.note("Every date is in the same month of the year, so each row is read as a year's.")
        return "year", months.astype("datetime64[Y]").astype(int) + 1970
    return "month", months.astype(str)
