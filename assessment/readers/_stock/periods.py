"""The month or year of each row of a stock's landings or index."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import plain
from assessment.readers._formats.grid import as_text
from assessment.readers._lengths.sample_dates import DATE, MONTH, YEAR, row_timing
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import cells as _cells
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.numbers import MISSING

# Catch histories go back centuries.
_YEAR = replace(YEAR, minimum=1500)
TIMING = (DATE, _YEAR, MONTH)
_FEWEST_YEARS_TO_SHOW_A_YEARLY_TABLE = 3


def periods(sheet: Sheet) -> dict[str, NDArray[Any]]:
    """The column `month` or `year`. Where rows of both kinds are mixed, a year's has no month."""
    years = _whole_years(sheet)
    is_yearly = ~np.isnan(years)
    if is_yearly.all():
        return {"year": years.astype(np.int64)}
    timing = row_timing(sheet.keep(~is_yearly), rough=True)
    sheet.problems.check()
    if timing.years is not None and not is_yearly.any():
        return {"year": timing.years}
    if timing.dates is None or timing.year_assumed:
        raise sheet.refusal("There is no column 'month' (such as 2024-01) or 'year'.")
    months = timing.dates.astype("datetime64[M]")
    years[~is_yearly] = months.astype("datetime64[Y]").astype(int) + 1970
    if is_yearly.any():
        named = np.full(len(years), None)
        named[~is_yearly] = months.astype(str)
        return {"month": named, "year": years.astype(np.int64)}
    distinct = np.unique(months).astype(int)
    usual = np.bincount(distinct % 12).argmax()
    if (distinct % 12 == usual).sum() >= _FEWEST_YEARS_TO_SHOW_A_YEARLY_TABLE and nearly_all(
        distinct % 12 == usual
    ):
        at = sheet.found.get("date", sheet.found.get("month", 0))
        message = "Each date stands for its year, and the others are all in one month. Mend this."
        sheet.report(at, months.astype(int) % 12 != usual, message)
        sheet.problems.check()
        sheet.note("Every date is in the same month of the year, so each row is read as a year's.")
        return {"year": years.astype(np.int64)}
    return {"month": months.astype(str)}


def _whole_years(sheet: Sheet) -> NDArray[np.float64]:
    """The year of each row that names no month, and NaN for the others."""
    years = np.full(len(sheet.rows), np.nan)
    is_blank = np.ones(len(sheet.rows), dtype=bool)
    if (at := sheet.found.get("date", sheet.found.get("month"))) is not None:
        cells, positions = sheet.distinct(at)
        texts = [plain(as_text(cell)) for cell in cells]
        is_blank = np.array([text in MISSING for text in texts])[positions]
        named = [float(x) if re.fullmatch(r"(1[5-9]|2[01])\d\d", x) else np.nan for x in texts]
        years = np.array(named)[positions]
    if "year" in sheet.found and is_blank.any():
        column = replace(_YEAR, required=True)
        years[is_blank] = _cells.numbers(sheet.keep(is_blank), sheet.found["year"], column)
        sheet.problems.check()
    return years
