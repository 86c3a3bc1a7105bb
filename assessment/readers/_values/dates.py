"""Dates as people write them. The order of day and month is settled for a whole column."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from assessment._core.spelling import plain, unaccented
from assessment.readers._formats.grid import Cell, as_text
from assessment.readers._problems import quoted
from assessment.readers._values.majority import nearly_all

# English, French, Spanish, Portuguese and Indonesian.
_MONTHS = (
    "january janvier enero janeiro januari",
    "february fevrier febrero fevereiro februari",
    "march mars marzo marco maret",
    "april avril abril",
    "may mai mayo maio mei",
    "june juin junio junho juni",
    "july juillet julio julho juli",
    "august aout agosto agustus",
    "september septembre septiembre setiembre setembro",
    "october octobre octubre outubro oktober",
    "november novembre noviembre novembro",
    "december decembre diciembre dezembro desember",
)
_TIME = re.compile(r"[ t,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d(:?\d\d)?)?$")
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b[ ,.]*")
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_SERIALS = range(15_000, 73_000)  # 1941 to 2099
MID_MONTH = 15
_FEWEST_TO_DOUBT_A_PROOF = 4
# Two-digit years from here on are taken to be in the 1900s.
_CENTURY_PIVOT = 50

# A cell's date under each order that can read it. `_ANY` reads the same under all.
Readings = dict[str, date]
_ANY = "any"


class AmbiguousDatesError(ValueError):
    """The cell at `position` has two readings, and no other cell settles which is meant."""

    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = position


@lru_cache(maxsize=1024)
def month_number(word: str) -> int | None:
    months = {
        number
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    }
    return months.pop() if len(months) == 1 else None


def month_named(cell: Cell) -> int | None:
    """The month of a cell that holds its name alone."""
    return month_number(unaccented(plain(as_text(cell))).rstrip("."))


def year_named(cell: Cell) -> int | None:
    """The year of a cell such as `2021`, `X2021` or `Year 2021`."""
    named = re.fullmatch(r"(?:x|y|yr|year)?[ _.]?((?:19|20)\d\d)", plain(as_text(cell)))
    return int(named[1]) if named else None


def looks_like_date(cell: Cell) -> bool:
    return bool(_readings(cell, date(1899, 12, 30), months=True))


def with_years_above(row: list[Cell], above: list[Cell]) -> list[Cell]:
    """Month names joined to the year that is merged over them, unless they run past December."""
    joined = list(row)
    year = None
    last = 0
    for at, cell in enumerate(row):
        month = month_named(cell)
        if month is None:
            continue
        if at < len(above) and re.fullmatch(r"(19|20)\d\d", as_text(above[at])):
            last = last if as_text(above[at]) == year else 0
            year = as_text(above[at])
        if year is None or month <= last:
            return row
        joined[at], last = f"{cell} {year}", month
    return joined


def parse_dates(
    cells: Sequence[Cell], order: str | None, epoch: date, *, months: bool
) -> list[date | str]:
    """Each cell's date, or what is wrong with it. With `months`, 2024-01 is that month's 15th."""
    readings = [_readings(cell, epoch, months=months) for cell in cells]
    if order is None:
        order = _settled_order(cells, readings)
        _refuse_half_converted(cells, readings)
    return [
        each.get(_ANY) or each.get(order) or _complaint(cell, each, order)
        for cell, each in zip(cells, readings, strict=True)
    ]


def _complaint(cell: Cell, readings: Readings, order: str) -> str:
    if readings:
        return (
            f"{quoted(cell)} is not a date with the {_ORDER_NAMES[order]}, as the others are read. "
            "Mend it, or set --date-order."
        )
    if looks_like_date(cell):
        return f"{quoted(cell)} is a month. Give the day too, as in 2024-01-15."
    return f"{quoted(cell)} is not a date. Write it as 2024-01-15."


def _settled_order(cells: Sequence[Cell], readings: list[Readings]) -> str:
    unsettled = [at for at, each in enumerate(readings) if each and _ANY not in each]
    # Nobody writes 24/01/15 year first without saying so, but 24-01-15 is common.
    dashed = any("-" in as_text(cells[at]) for at in unsettled)
    orders = ["dmy", "mdy", "ymd"] if dashed else ["dmy", "mdy"]
    votes = {order: sum(order in readings[at] for at in unsettled) for order in orders}
    best = [order for order in orders if votes[order] == max(votes.values())]
    for at in unsettled:
        rivals = {readings[at][order]: order for order in best if order in readings[at]}
        if len(rivals) > 1:
            days = " or ".join(f"{day.day} {day:%B %Y}" for day in rivals)
            flags = " or ".join(f"--date-order {order}" for order in rivals.values())
            message = f"{quoted(cells[at])} could be {days}, and no other date settles it. "
            raise AmbiguousDatesError(at, f"{message}Give {flags}.")
    _refuse_a_lone_proof(cells, readings, unsettled, best[0])
    return best[0]


def _refuse_a_lone_proof(
    cells: Sequence[Cell], readings: list[Readings], unsettled: list[int], order: str
) -> None:
    """A slip in one date must not scatter the days of one month over the year."""
    other = {"dmy": "mdy", "mdy": "dmy"}.get(order)
    proofs = [at for at in unsettled if other not in readings[at]]
    either = [readings[at] for at in unsettled if {order, other} <= readings[at].keys()]
    if other is None or len(proofs) != 1 or len(either) < _FEWEST_TO_DOUBT_A_PROOF:
        return
    as_read, swapped = ({each[name].replace(day=1) for each in either} for name in (order, other))
    if len(swapped) == 1 < len(as_read):
        raise AmbiguousDatesError(
            proofs[0],
            f"Only {quoted(cells[proofs[0]])} has the {_ORDER_NAMES[order]}. Without it, the dates "
            f"could all be in {min(swapped):%B %Y}. Check it, then give --date-order.",
        )


def _refuse_half_converted(cells: Sequence[Cell], readings: list[Readings]) -> None:
    """Excel turns 03/04/2024 into a date by its own order, and leaves 25/04/2024 as text."""
    converted = [cell for cell in cells if isinstance(cell, date)]
    left = [at for at, each in enumerate(readings) if each and _ANY not in each]
    if (
        left
        and all(len(readings[at]) == 1 for at in left)
        and nearly_all([day.day <= 12 for day in converted])
        and any(day.day != day.month for day in converted)
    ):
        raise AmbiguousDatesError(
            left[0],
            f"{quoted(cells[left[0]])} is text while other cells are Excel dates, so Excel may "
            "have swapped their days and months. Check them, then give --date-order.",
        )


def _readings(cell: Cell, epoch: date, *, months: bool) -> Readings:
    if isinstance(cell, date):
        return {_ANY: cell} if 1900 < cell.year < 2200 else {}
    text = unaccented(plain(as_text(cell)))
    if len(text) > 50:
        return {}
    if (serial := re.fullmatch(r"(\d{5})([.,]\d+)?", text)) and int(serial[1]) in _SERIALS:
        return {_ANY: epoch + timedelta(int(serial[1]))}
    # R puts an X before a header that starts with a digit.
    text = re.sub(r"^x(?=\d)", "", _WEEKDAY.sub("", _TIME.sub("", text)))
    text = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b", " ", text)
    if packed := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)?", text):
        text = "-".join(part for part in packed.groups() if part)
    if not re.fullmatch(r"[a-z0-9 ,./_'-]+", text) or re.fullmatch(r"\d+[.,]\d+", text):
        return {}
    parts = re.findall(r"[a-z]+|\d+", text)
    words = [part for part in parts if part.isalpha()]
    if not words:
        return _numeric_readings(parts, months)
    month = month_number(words[0]) if len(words) == 1 else None
    numbers = [part for part in parts if part.isdigit()]
    if month and len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return _valid({_ANY: (year, month, day)})
    # Jan-24 is how Excel shows a month; 24-Jan and Jan 24 are days without a year.
    is_month = len(numbers) == 1 and (len(numbers[0]) == 4 or re.match(r"[a-z]+[-'/_.]?\d", text))
    return _valid({_ANY: (numbers[0], month, MID_MONTH)}) if months and month and is_month else {}


def _numeric_readings(parts: list[str], months: bool) -> Readings:
    if len(parts) == 2 and months:
        month, year = sorted(parts, key=len)
        return _valid({_ANY: (year, month, MID_MONTH)}) if len(year) == 4 else {}
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if len(first) == 4:
        return _valid({_ANY: (first, second, third)})
    return _valid(
        {
            "dmy": (third, second, first),
            "mdy": (third, first, second),
            "ymd": (first, second, third),
        }
    )


def _valid(candidates: dict[str, tuple[str, str | int, str | int]]) -> Readings:
    readings = {}
    for order, (year, month, day) in candidates.items():
        number = int(year)
        if len(year) == 2:
            number += 1900 if number >= _CENTURY_PIVOT else 2000
        if 1900 < number < 2200:
            with suppress(ValueError, OverflowError):
                readings[order] = date(number, int(month), int(day))
    return readings
