"""How far the tablet was from the centre. The coordinates themselves never leave this module.

A place where an approved day of the same centre was recorded is not flagged again, unless other
centres' days come from there too.
"""

from collections import defaultdict
from collections.abc import Collection
from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

from server.fieldwork.models import CentreDay, Position

EARTH_RADIUS_KM = 6371
# A landing centre may be a long beach, and its coordinates may be those of its village.
FAR_KM = 3
SAME_HOUSE_KM = 0.2

Point = tuple[float, float]


class Distance(NamedTuple):
    # None if the centre has no coordinates.
    km: float | None
    accuracy_m: float | None
    at: str
    is_far: bool = False
    # Far from the coordinates, but where the centre's approved days were recorded too.
    is_usual_place: bool = False


class _Place(NamedTuple):
    point: Point
    day_id: int
    centre_id: int
    state: str


def km_between(one: Point, other: Point) -> float:
    """By the haversine formula."""
    north, east = (radians(a - b) for a, b in zip(one, other, strict=True))
    narrowing = cos(radians(one[0])) * cos(radians(other[0]))
    haversine = sin(north / 2) ** 2 + narrowing * sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(sqrt(min(abs(haversine), 1)))


def distances_of(days: Collection[CentreDay]) -> dict[int, dict[str, Distance]]:
    """By the id of each of one zone's `days` that has a position, and by period."""
    by_id = {day.pk: day for day in days}
    found: dict[int, dict[str, Distance]] = defaultdict(dict)
    in_zone = None
    for position in Position.objects.filter(centre_day__in=list(by_id)).order_by("pk"):
        day = by_id[position.centre_day_id]
        if position.period not in day.observed_periods:
            continue
        distance = Distance(None, position.accuracy_m, position.at)
        if day.centre.latitude is not None and day.centre.longitude is not None:
            km = _km_from(position, (day.centre.latitude, day.centre.longitude))
            distance = distance._replace(km=km)
            if _is_far(position, km):
                in_zone = in_zone or _places_in(day.zone_id)
                is_usual = _is_usual_place(position, day, in_zone)
                distance = distance._replace(is_far=not is_usual, is_usual_place=is_usual)
        found[day.pk][position.period] = distance
    return dict(found)


def _km_from(position: Position, point: Point) -> float:
    return km_between((position.latitude, position.longitude), point)


def _is_far(position: Position, km: float) -> bool:
    return km - (position.accuracy_m or 0) / 1000 > FAR_KM


def _places_in(zone_id: int) -> list[_Place]:
    rows = Position.objects.filter(centre_day__zone=zone_id).values_list(
        "latitude", "longitude", "centre_day", "centre_day__centre", "centre_day__state"
    )
    return [_Place((north, east), day, centre, state) for north, east, day, centre, state in rows]


def _is_usual_place(position: Position, day: CentreDay, in_zone: list[_Place]) -> bool:
    """An approved day's position serves as other coordinates of its centre."""
    is_vouched_for = False
    for place in in_zone:
        km = _km_from(position, place.point)
        if place.centre_id != day.centre_id:
            if km <= SAME_HOUSE_KM:
                return False  # Several centres' days come from a home or an office.
        elif place.day_id != day.pk and place.state == CentreDay.State.APPROVED:
            is_vouched_for |= not _is_far(position, km)
    return is_vouched_for
