"""Wide tables, which have a column for each date, year or mesh size."""

import re

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import plain
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Column, Header
from assessment.readers._tables.rows import SUMMARY
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import cells as _cells
from assessment.readers._values import numbers as _numbers
from assessment.readers._values.cells import holds_numbers
from assessment.readers._values.dates import (
    AmbiguousDatesError,
    looks_like_date,
    month_number,
    parse_dates,
)

# Columns that describe a fish or a row, and so are never a sample's counts.
_DESCRIPTIVE = re.compile(
    r"\b(weight|wt|w|tw|mass|age|sex|maturity|stage|gonad|gsi|girth|depth|price|id|serial|sno|"
    r"s no|sl no|sr no|index|row|remarks?|notes?|comments?|percent|percentage|cumulative|"
    r"length|tl|fl|sl|lower|upper|to|mid|midpoint|class)\b"
)


def sample_columns(sheet: Sheet) -> list[int]:
    """The positions of the columns that hold a sample's numbers."""
    side = min(sheet.found[column.name] for column in sheet.columns if column.required)
    positions: list[int] = []
    for at, header in enumerate(sheet.headers):
        if at in sheet.found.values():
            continue
        if header.cell == "":
            if at > side and holds_numbers(sheet, at):
                if not _is_sum_of(sheet, at, positions):
                    raise sheet.refusal(f"Column {at + 1} holds numbers but has no header.")
                sheet.note(f"Skipped as a total: column {at + 1}.")
        elif SUMMARY.fullmatch(header.text):
            sheet.note(f"Skipped as a total: column {quoted(header.cell)}.")
        elif (
            looks_like_date(header.cell)
            or header.text[0].isdigit()
            or (holds_numbers(sheet, at) and not _DESCRIPTIVE.search(" ".join(header.words)))
        ):
            positions.append(at)
    return positions


def _is_sum_of(sheet: Sheet, at: int, others: list[int]) -> bool:
    if len(others) < 2:
        return False
    cell = Column("value", required=False)
    total, *parts = (_cells.numbers(sheet, each, cell) for each in (at, *others))
    return np.allclose(np.nan_to_num(total), np.nansum(parts, axis=0))


def header_dates(
    sheet: Sheet, positions: list[int], *, months: bool
) -> tuple[list[int], NDArray[np.datetime64]]:
    """Those of the columns that dates head, and the dates. Both are empty if there are none."""
    cells = {at: sheet.headers[at].cell for at in positions}
    if not any(looks_like_date(cell) for cell in cells.values()):
        return [], np.array([], "datetime64[D]")
    dated = [at for at in positions if _meant_as_date(sheet.headers[at])]
    for at in sorted(set(positions) - set(dated)):
        sheet.note(f"Skipped because its header is not a date: column {quoted(cells[at])}.")
    try:
        days = parse_dates(
            [cells[at] for at in dated], sheet.options.date_order, sheet.epoch, months=months
        )
    except AmbiguousDatesError as error:
        raise sheet.refusal(str(error), dated[error.position]) from None
    for at, day in zip(dated, days, strict=True):
        if isinstance(day, str):
            sheet.problems.add(sheet.header_row, sheet.headers[at].text, day)
    sheet.problems.check()
    return dated, np.array(days, "datetime64[D]")


def _meant_as_date(header: Header) -> bool:
    return any(re.search(r"\d", word) or month_number(word) for word in header.all_words)


def label(header: Header) -> str:
    """A header as a sample's name; one that is a number (`13,5 mm`, `X2010`) as Python's."""
    text, _ = _numbers.split_unit(re.sub(r"^x(?=\d)", "", plain(header.text)))
    return text.replace(",", ".") if re.fullmatch(r"\d+([.,]\d+)?", text) else header.text
