"""When a period starts, for the tablet's position, and how that is kept in the day."""

from datetime import datetime
from math import inf, isfinite
from typing import NamedTuple

from field_app.rules.day import Day


class Fix(NamedTuple):
    latitude: float
    longitude: float
    accuracy_m: float | None

    def error_m(self) -> float:
        return inf if self.accuracy_m is None else self.accuracy_m

    def is_usable(self) -> bool:
        return all(map(isfinite, (self.latitude, self.longitude, self.accuracy_m or 0)))


def started_by_entry(before: Day, after: Day) -> list[str]:
    """The periods that have just got their first boat, or their first entry of any kind.

    The first boat's position replaces an earlier one, which may be of the way to the beach.
    """
    started = []
    for period in set(after.periods) & set(before.periods):
        record = after.period(period)
        if _has_boats(after, period) and not _has_boats(before, period):
            is_wanted = not record.get("_is_located_with_boats")
        else:
            is_new = after.is_observed(period) and not before.is_observed(period)
            is_wanted = is_new and "position" not in record
        if is_wanted:
            started.append(period)
    return sorted(started)


def starts_by_opening(day: Day, period: str, now: datetime | None) -> bool:
    """Whether the tally was opened during the period, before any entry. No boat may ever come."""
    return not day.is_observed(period) and lacks_position_in_hours(day, period, now)


def lacks_position_in_hours(day: Day, period: str, now: datetime | None) -> bool:
    """Outside the period's hours, an honest enumerator may be anywhere."""
    return "position" not in day.period(period) and day.is_in_hours(period, now)


def record_position(day: Day, period: str, fix: Fix, at: datetime) -> None:
    record = day.period(period)
    record["position"] = {
        "latitude": round(fix.latitude, 5),  # About a metre.
        "longitude": round(fix.longitude, 5),
        "accuracy_m": fix.accuracy_m and round(fix.accuracy_m),
        "at": at.isoformat(),
    }
    record["_is_located_with_boats"] = _has_boats(day, period)


def _has_boats(day: Day, period: str) -> bool:
    return any(tally["boats_landed"] for tally in day.period(period)["tallies"])
