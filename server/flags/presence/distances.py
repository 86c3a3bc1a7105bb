"""How far the tablet was from the centre. The coordinates themselves never leave this module."""

from collections import defaultdict
from collections.abc import Collection
from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

from server.fieldwork.models import CentreDay, Position

EARTH_RADIUS_KM = 6371
# A landing centre may be a long beach, and its coordinates may be those of its village.
FAR_KM = 3
SAME_PLACE_KM = 1

Point = tuple[float, float]


class Distance(NamedTuple):
    # None if the centre has no coordinates.
    km: float | None
    accuracy_m: float | None
    at: str
    is_far: bool = False
    # Far from the coordinates, but where the centre's approved days were recorded too.
    is_usual_place: bool = False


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
    places = None
    for position in Position.objects.filter(centre_day__in=list(by_id)).order_by("pk"):
        day = by_id[position.centre_day_id]
        if position.period not in day.observed_periods:
            continue
        point = (position.latitude, position.longitude)
        km = None
        if day.centre.latitude is not None and day.centre.longitude is not None:
            km = km_between(point, (day.centre.latitude, day.centre.longitude))
        distance = Distance(km, position.accuracy_m, position.at)
        if km is not None and km - (position.accuracy_m or 0) / 1000 > FAR_KM:
            places = places or _Places(day.zone_id)
            is_usual = places.is_usual(point, day)
            distance = distance._replace(is_far=not is_usual, is_usual_place=is_usual)
        found[day.pk][position.period] = distance
    return dict(found)


class _Places:
    """Every position of a zone, which can show that a centre's coordinates are wrong."""

    def __init__(self, zone_id: int) -> None:
        days = ("centre_day", "centre_day__centre", "centre_day__state")
        positions = Position.objects.filter(centre_day__zone=zone_id)
        self._rows = list(positions.values_list("latitude", "longitude", *days))

    def is_usual(self, point: Point, day: CentreDay) -> bool:
        near = [row[2:] for row in self._rows if km_between(point, row[:2]) <= SAME_PLACE_KM]
        # A place from which several centres' days come is a home or an office.
        if any(centre != day.centre_id for _, centre, _ in near):
            return False
        return any(other != day.pk and state == day.State.APPROVED for other, _, state in near)
