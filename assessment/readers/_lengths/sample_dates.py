"""When each row of a long length file was sampled: its date, or as much of it as is known."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import plain
from assessment.readers._formats.grid import Cell, as_text
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Column, Header
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import cells as _cells
from assessment.readers._values.dates import MID_MONTH, looks_like_date, month_named, year_named
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.numbers import MISSING, as_whole

DATE = Column("date", "date", required=False)
YEAR = Column("year", "integer", required=False, minimum=1901, maximum=2199)
MONTH = Column(
    "month", "text", required=False, synonyms=("months", "sampling month", "mes", "mois")
)
DAY = Column("day", "integer", required=False, minimum=1, maximum=31)

ASSUMED_YEAR = 2001
# So few rows without a date do little harm at mid-year. More would make a false month.
_MOST_AT_MID_YEAR = 0.02
_MONTH_NUMBERS = {f"{number:0{digits}}": number for number in range(1, 13) for digits in (1, 2)}


@dataclass(frozen=True)
class Timing:
    """Each row's date, or failing that its year. Both are None for undated rows."""

    dates: NDArray[np.datetime64] | None = None
    years: NDArray[np.int64] | None = None
    year_assumed: bool = False


def row_timing(sheet: Sheet, *, rough: bool) -> Timing:
    """With `rough`, a month or a year alone will do for a date."""
    found = sheet.found
    at = found.get("date", found.get("month"))
    if rough and at is not None:
        if "year" in found and (unknown := _says_nothing(sheet, at)).any():
            return _partly_dated(sheet, unknown)
        cells, positions = sheet.distinct(at)
        if all(map(year_named, cells)):
            return Timing(years=np.array([year_named(cell) for cell in cells])[positions])
        if "year" not in found and (months := _months(sheet, at)).all():
            return Timing(in_an_assumed_year(sheet, months), year_assumed=True)
    dates = _dates(sheet, rough)
    if dates is None and "year" in found:
        return Timing(years=_years(sheet))
    return Timing(dates)


def in_an_assumed_year(sheet: Sheet, months: NDArray[np.int64]) -> NDArray[np.datetime64]:
    sheet.note(
        f"The months have no year, so all are assumed to be of one year (drawn as {ASSUMED_YEAR}). "
        "If they are of several, add a column 'year'."
    )
    return _first_days(np.array(ASSUMED_YEAR), months).astype("datetime64[D]") + MID_MONTH - 1


def _partly_dated(sheet: Sheet, unknown: NDArray[np.bool_]) -> Timing:
    years = _years(sheet)
    lacking = f"{unknown.sum():,} of the {len(unknown):,} rows have a year but no date"
    where = f"first in row {sheet.rows[unknown][0]}"
    if unknown.mean() > _MOST_AT_MID_YEAR:
        sheet.note(f"{lacking}, {where}. So every row is dated by its year alone.")
        return Timing(years=years)
    sheet.note(f"{lacking}, {where}. They are taken to be from the middle of their year.")
    dates = _first_days(years, np.array(7)).astype("datetime64[D]")
    dates[~unknown] = _dates(sheet.keep(~unknown), rough=True)
    return Timing(dates)


def _says_nothing(sheet: Sheet, at: int) -> NDArray[np.bool_]:
    cells, positions = sheet.distinct(at)
    return np.array([plain(as_text(cell)) in MISSING for cell in cells])[positions]


def _years(sheet: Sheet) -> NDArray[np.int64]:
    years = _cells.numbers(sheet, sheet.found["year"], replace(YEAR, required=True))
    sheet.problems.check()
    return years.astype(np.int64)


def _months(sheet: Sheet, at: int) -> NDArray[np.int64]:
    """Each row's month from its name or number; 0 if it is neither."""
    cells, positions = sheet.distinct(at)
    numbers = _MONTH_NUMBERS if at == sheet.found.get("month") else {}
    return np.array([numbers.get(as_whole(c)) or month_named(c) or 0 for c in cells])[positions]


def _first_days(years: NDArray[np.int64], months: NDArray[np.int64]) -> NDArray[np.datetime64]:
    return np.asarray((years - 1970) * 12 + months - 1).astype("datetime64[M]")


def _dates(sheet: Sheet, rough: bool) -> NDArray[np.datetime64] | None:
    found = sheet.found
    if "date" in found:
        at = found["date"]
    elif "year" in found and "month" in found and (rough or "day" in found):
        return _composed_dates(sheet)
    elif "month" in found or "day" in found:
        at = found.get("month", found.get("day", 0))
    elif (unnamed := _column_of_dates(sheet)) is not None:
        at = unnamed
    else:
        return None
    return _cells.dates(sheet, at, replace(DATE, required=True), months=rough)


def _column_of_dates(sheet: Sheet) -> int | None:
    """A column that holds dates under a header we don't know. Ignoring it would pool the months."""
    top = range(min(len(sheet.rows), 20))
    dated = [
        at
        for at, header in enumerate(sheet.headers)
        if at not in sheet.found.values()
        and (
            _is_a_date(sheet.cell(0, at), header)
            or nearly_all([_is_a_date(sheet.cell(row, at), header) for row in top])
        )
    ]
    if len(dated) > 1:
        message = "Several columns hold dates. Name the samples' date with --column date=HEADER."
        raise sheet.refusal(message, dated[0])
    if dated:
        sheet.note(f"The dates are taken from column {quoted(sheet.headers[dated[0]].cell)}.")
        sheet.account.fields["date"] = quoted(sheet.headers[dated[0]].cell)
        sheet.also_used.add(dated[0])
    return dated[0] if dated else None


def _is_a_date(cell: Cell, header: Header) -> bool:
    """A bare number is a date only under a header that says so."""
    is_number = as_text(cell).replace(".", "", 1).isdigit()
    return looks_like_date(cell) and ("date" in header.words or not is_number)


def _composed_dates(sheet: Sheet) -> NDArray[np.datetime64]:
    """Dates from columns for the year, the month and perhaps the day."""
    at = sheet.found["month"]
    months = _months(sheet, at)
    if not months.any() and looks_like_date(sheet.cell(0, at)):
        return _cells.dates(sheet, at, replace(DATE, required=True), months=True)
    sheet.report(at, months == 0, lambda row: f"{quoted(sheet.cell(row, at))} is not a month.")
    days = np.full(len(months), float(MID_MONTH))
    if "day" in sheet.found:
        days = _cells.numbers(sheet, sheet.found["day"], replace(DAY, required=True))
    firsts = _first_days(_years(sheet), months)
    dates = firsts.astype("datetime64[D]") + (days.astype(int) - 1)
    sheet.report(at, dates.astype("datetime64[M]") != firsts, "This month has no such day.")
    return dates
