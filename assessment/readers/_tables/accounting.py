"""Finishing the account of a file, once its reader knows what it used."""

from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import ArrayLike

from assessment.readers._problems import quoted
from assessment.readers._tables.forms import is_added
from assessment.readers._tables.headers import Column
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.column_units import unit_in_words
from assessment.readers._values.units import UNITS
from assessment.wording import first_few

# A season's break is shorter, so a date that lies this far from all others may be a slip.
_DAYS_APART = 700
_FEWEST_DATES_TO_STAND_APART_FROM = 5


def give_account(
    sheet: Sheet,
    *,
    dates: ArrayLike | None = None,
    total: str = "",
    fields: Mapping[str, str] | None = None,
    used: Collection[int] = (),
) -> None:
    """`fields` add to those of `sheet.found`, or replace them. `used` are the further columns."""
    account = sheet.account
    found = {
        column.name: described(sheet, sheet.found[column.name], column)
        for column in sheet.columns
        if column.name in sheet.found
    }
    account.fields = found | account.fields | dict(fields or {})
    used = {*used, *sheet.also_used}
    unread = (sheet.headers[at] for at in sheet.unread() if at not in used)
    account.unread = list(dict.fromkeys(quoted(each.cell) for each in unread if not is_added(each)))
    account.total = total
    if dates is not None:
        distinct = np.unique(dates)
        first, last = distinct[0], distinct[-1]
        account.dates = str(first) if first == last else f"{first} to {last}"
    if sheet.options.on_account:
        sheet.options.on_account(account)


def described(sheet: Sheet, at: int, column: Column) -> str:
    header = sheet.headers[at].cell
    text = quoted(header) if header != "" else f"column {at + 1}"
    if sheet.origins and len(headers := sheet.origins.headers(at)) > 1:
        return " and ".join(map(quoted, headers)) + ", each in its unit" * (column.kind in UNITS)
    unit = unit_in_words(sheet, at, column)
    return f"{text}, {unit}" if unit else text


def listed(sheet: Sheet, positions: Collection[int]) -> str:
    return first_few([quoted(sheet.headers[at].cell) for at in positions], 6)


def weight_in_words(kg: float, tonnes_from_kg: float = 1e6) -> str:
    amount, unit = (kg / 1000, "t") if kg >= tonnes_from_kg else (kg, "kg")
    return f"{amount:,.3f}".rstrip("0").rstrip(".") + f" {unit}"


def note_lone_dates(sheet: Sheet, dates: ArrayLike, rows: ArrayLike) -> None:
    """A mistyped year is a real date, and shows only by its distance from the others."""
    days = np.asarray(dates, "datetime64[D]")
    distinct = np.unique(days)
    if len(distinct) <= _FEWEST_DATES_TO_STAND_APART_FROM:
        return
    gaps = np.diff(distinct).astype(int)
    for day, gap in ((distinct[0], gaps[0]), (distinct[-1], gaps[-1])):
        if gap > max(_DAYS_APART, 10 * np.median(gaps)):
            row = np.asarray(rows)[days == day][0]
            sheet.note(f"The date {day} in row {row} is far from all the others. Check its year.")
