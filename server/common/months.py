"""A month is stored as the date of its first day, and printed as 2024-01."""

import re
from datetime import date
from typing import NamedTuple

from django.utils import timezone

from server.common.errors import Refused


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


def parse_month(text: str) -> date:
    found = re.fullmatch(r"((?:19|20)\d\d)-(0?[1-9]|1[0-2])", text.strip(), re.ASCII)
    if not found:
        raise Refused(f"{text!r} is not a month. Write it like 2024-01.")
    return date(int(found[1]), int(found[2]), 1)


def show_month(month: date) -> str:
    return month.isoformat()[:7]
