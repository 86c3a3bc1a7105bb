"""Whether a boat's departure, arrival and hours fit each other and its period."""

import re
from collections.abc import Mapping
from typing import Any

from field_app.rules.protocol import ALL_DAY
from field_app.rules.quantities import hours_away, show

# A check's name, and the values in its message.
Doubt = tuple[str, dict[str, str]]

# When a period's boats are counted, in hours from the start of the day's date, with a margin.
COUNTING_HOURS = {"afternoon": (11, 20), "morning": (28, 37), ALL_DAY: (0, 24)}
# A departure typed after the arrival reads as a trip of nearly a day. These limits are this
# project's choice. Gillnetters do leave soon after noon and land in the morning.
LONGEST_NIGHT_OUT = 18
LONGEST_NIGHT_OUT_FROM_AFTERNOON_TO_MORNING = 20
ROUNDING_HOURS = 1
_NOON = "12:00"
_TIME = re.compile(r"([01]\d|2[0-3]):[0-5]\d")


def doubt_about_times(period: str, boat: Mapping[str, Any]) -> Doubt | None:
    """The first doubt only, since one slip often gives several."""
    departure = _time_in(boat, "departure")
    arrival = _time_in(boat, "arrival")
    if arrival and _is_twelve_hours_off(period, arrival):
        return "arrival_time", {"arrival": arrival}
    away = hours_away(departure, arrival)
    if not away:
        return None
    hours = boat.get("hours_fished") or away
    values = {"departure": departure, "arrival": arrival, "hours": show(hours)}
    # Other hours than the time away were asked of the crew, and the times then move no figure.
    if hours == away and departure > arrival and away > _longest_night_out(departure, arrival):
        return "departure_after_arrival", values
    # From 24 hours on, the boat plainly left on an earlier day.
    if away + ROUNDING_HOURS < hours < 24:
        return "hours_beyond_trip", values
    return None


def _time_in(boat: Mapping[str, Any], name: str) -> str:
    """HH:MM, or empty. A file or a correction may hold any text, such as a date and a time."""
    text = boat.get(name) or ""
    return text if _TIME.fullmatch(text) else ""


def _is_twelve_hours_off(period: str, arrival: str) -> bool:
    if period not in ("afternoon", "morning"):
        return False
    first, last = COUNTING_HOURS[period]
    return (int(arrival[:2]) + 12 - first) % 24 < last - first


def _longest_night_out(departure: str, arrival: str) -> int:
    if arrival < _NOON <= departure:
        return LONGEST_NIGHT_OUT_FROM_AFTERNOON_TO_MORNING
    return LONGEST_NIGHT_OUT
