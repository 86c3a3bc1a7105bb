"""A month is stored as the date of its first day, and printed as 2024-01."""

from datetime import date, timedelta
from typing import NamedTuple

from django.utils import timezone

from assessment.errors import InputError
from assessment.wording import month_written
from server.common.errors import Refused

_SURVEY_YEARS = range(1900, 2100)


class ZoneMonth(NamedTuple):
    zone_id: int
    month: date


def month_of(day: date) -> date:
    return day.replace(day=1)


def this_month() -> date:
    return month_of(timezone.localdate())


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def last_day_of(month: date) -> date:
    return add_months(month, 1) - timedelta(days=1)


def parse_month(text: str) -> date:
    try:
        month = month_written(text)
    except InputError as error:
        raise Refused(str(error)) from error
    if month.year not in _SURVEY_YEARS:
        raise Refused(f"{text!r} is not a month of any survey. Check the year.")
    return month


def require_order(first: date | None, last: date | None) -> None:
    if first and last and first > last:
        raise Refused("The first month comes after the last.")


def show_month(month: date) -> str:
    return month.isoformat()[:7]
