"""The year, quarter or month of a total, from a cell, a header or a title."""

import re

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import plain, unaccented
from assessment.readers._formats.grid import Cell, as_text
from assessment.readers._formats.workbook import EPOCH_1900
from assessment.readers._problems import quoted
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.dates import month_named, parse_dates, year_named
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.numbers import as_whole

# A year, the first month and the number of months. Zero is for what a cell doesn't say.
Period = tuple[int, int, int]
TIMES = ("year", "quarter", "month")

_NUMBER = r"([1-4]|i{1,3}|iv)"
_QUARTER = re.compile(
    rf"(?:q|qtr|quarter|t|trim|trimestre)\W*{_NUMBER}"
    rf"|{_NUMBER}(?:st|nd|rd|th|er|e|o|do|ro|to|eme)?\W*(?:q|qtr|quarter|t|trim|trimestre)\.?"
)
_BARE_QUARTERS = {"1": 1, "2": 2, "3": 3, "4": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4}
_QUARTERS_BY_MONTHS = {(1, 3): 1, (4, 6): 2, (7, 9): 3, (10, 12): 4}
_FROM_TO = re.compile(r" ?[-/] ?| (?:to|a|au) ")
_WHOLE_YEAR = ("", "annual", "anual", "annuel", "year", "all")
# Twelve headers that name no month one by one, but can be nothing else together.
_MONTHS_IN_SHORT = (
    [str(number) for number in range(1, 13)],
    *(list(initials) for initials in ("jfmamjjasond", "efmamjjasond")),
)
_OF_THE_PRINTING = re.compile(
    r"\b(source|fuente|fonte|printed|published|exported|downloaded|updated|revised|as (of|on))\b.*"
    r"|\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}"
)


def period_of(cell: Cell, column: str = "") -> Period | None:
    """What a cell of that column, or a header, says of its period."""
    text = unaccented(as_whole(cell))
    if year := year_named(text) or (re.fullmatch(r"18\d\d", text) and int(text)):
        return int(year), 0, 0
    if column == "month" and text.isdecimal():
        return (0, int(text), 1) if 1 <= int(text) <= 12 else None
    in_year = re.search(r"\b(19|20)\d\d(?!\d)", text.replace("_", " "))
    year = int(in_year[0]) if in_year else 0
    rest = text.replace(str(year), "", bool(year)).strip(" -/_,.*")
    if year and not rest:
        return year, 0, 0
    named = _QUARTER.fullmatch(rest)
    months = tuple(month_named(part) or 0 for part in _FROM_TO.split(rest))
    if named:
        rest = named[1] or named[2]
    quarter = _BARE_QUARTERS.get(rest) if named or column == "quarter" else None
    if quarter := quarter or _QUARTERS_BY_MONTHS.get((months[0], months[-1])):
        return year, 3 * quarter - 2, 3
    if len(months) == 1 and months[0]:
        return year, months[0], 1
    if column == "year":  # 2010-11 is a financial year there, not November.
        return None
    [day] = parse_dates([cell], "dmy", EPOCH_1900, months=True)
    return None if isinstance(day, str) or text.isdecimal() else (day.year, day.month, 1)


def periods_down(sheet: Sheet, is_sum: NDArray[np.bool_]) -> NDArray[np.int64]:
    """What each row says of its period. A row that `is_sum` of others need say nothing."""
    periods = np.zeros((len(sheet.rows), 3), np.int64)
    for name in (name for name in TIMES if name in sheet.found):
        at = sheet.found[name]
        cells, positions = sheet.distinct(at)
        texts = [as_text(cell) for cell in cells]
        is_financial = len(texts) > 1 and _are_financial_years(texts)
        read = [None if is_financial else period_of(cell, name) for cell in cells]
        # Without its quarter or month, a row is for its whole year.
        is_whole = [name != "year" and plain(text) in _WHOLE_YEAR for text in texts]
        unread = np.array([not (each or whole) for each, whole in zip(read, is_whole, strict=True)])
        messages = [
            f"{quoted(cell)} is not a calendar {name}. Write it like 2020, 2020-Q1 or 2020-01."
            for cell in cells
        ]
        sheet.report(at, unread[positions] & ~is_sum, np.array(messages, object)[positions].item)
        own = np.array([period or (0, 0, 0) for period in read])[positions]
        # A month says more than the quarter beside it.
        periods = np.where(own > 0, own, periods) if name != "year" else own
    sheet.problems.check()
    return periods


def periods_across(sheet: Sheet, positions: list[int]) -> dict[int, Period]:
    """Those of the columns that a period heads."""
    texts = [as_whole(sheet.headers[at].cell).lstrip("0") for at in positions]
    for start in range(len(texts) - 11):
        if texts[start : start + 12] in _MONTHS_IN_SHORT:
            return {at: (0, month, 1) for month, at in enumerate(positions[start : start + 12], 1)}
    cells = {at: sheet.headers[at].cell for at in positions}
    read = {at: period_of(without_unit(c) if isinstance(c, str) else c) for at, c in cells.items()}
    dated = [at for at in positions if read[at] or _spans_two_years(as_text(cells[at]))]
    if _are_financial_years([as_text(cells[at]) for at in dated]):
        raise sheet.refusal("These are financial years. Give calendar years.", dated[0])
    return {at: period for at, period in read.items() if period}


def without_unit(header: str) -> str:
    return re.sub(r"(?i)[(\[].*?[)\]]|[ _](kg|t|tonnes|tons|mt)$", "", header).strip()


def _are_financial_years(texts: list[str]) -> bool:
    return nearly_all([_spans_two_years(text) for text in texts])


def _spans_two_years(text: str) -> bool:
    found = re.fullmatch(r"(\d{4})[-/](\d\d|\d{4})", plain(text))
    return found is not None and (int(found[1]) + 1) % 100 == int(found[2]) % 100


def years_in(title: str) -> set[int]:
    """Those of the title's last line that has any. A span such as 2019-20 counts as two."""
    for line in reversed(plain(title).splitlines()):
        line = _OF_THE_PRINTING.sub("", line).replace("_", " ")
        years = {int(year) for year in re.findall(r"(?<![\d,.])(?:19|20)\d\d(?!\d)", line)}
        if years:
            return years | {max(years) + 1 for _ in re.findall(r"\d{4} ?[-/] ?\d\d\b", line)}
    return set()
