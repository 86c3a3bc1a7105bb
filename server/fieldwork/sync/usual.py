"""What is usual at an enumerator's centres: the gears and species, and the range of each number."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from operator import itemgetter
from statistics import median, quantiles
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Sum

from field_app.rules.checks import TRIP_RANGES, WIDEST_RANGES, Ranges
from field_app.rules.protocol import UNASSIGNED
from server.fieldwork.models import Boat, Catch, CentreDay, per_boat

Row = dict[str, Any]
Days = tuple[tuple[UUID, int], ...]  # Each with its version.

USUAL_COUNT = 30
# About a year of one zone's centre-days.
USUAL_FROM_DAYS = 120
# The fewest values for a range. A centre needs more, since its zone's range would serve.
FEWEST_IN_ZONE, FEWEST_AT_CENTRE = 8, 40
# How far beyond nine values in ten a value must be, to be worth asking the crew again.
FACTORS = {
    **{"boat_kg": 5, "price_per_kg": 3},
    **{"crew": 2.5, "hours_fished": 3, "depth_m": 5, "distance_km": 5},
}
_GEAR, _SPECIES, _BASKET_KG = map(itemgetter, range(3))


class Range(NamedTuple):
    """`code` is a gear's or, for a price, a species'. Empty, it stands for any other."""

    zone: int
    centre: int | None
    quantity: str
    code: str
    low: float
    high: float


def recent_days(zone_ids: set[int]) -> Days:
    approved = CentreDay.objects.observed().filter(zone__in=zone_ids).order_by("-date", "pk")
    return tuple(approved.values_list("uuid", "version")[: USUAL_FROM_DAYS * len(zone_ids)])


# A day's version rises with every change, so what is kept is never out of date.
@lru_cache(maxsize=256)
def habits(days: Days) -> tuple[dict[int, Row], Row]:
    """What is usual at each centre on these `days`, and what to offer at a centre without any."""
    columns = "boat__tally__gear__code", "species__code", "basket_kg"
    caught = Catch.objects.filter(boat__tally__centre_day__uuid__in=[uuid for uuid, _ in days])
    caught = caught.exclude(species__code=UNASSIGNED)
    lines = list(caught.values_list(*columns, "boat__tally__centre_day__centre"))
    gears = _commonest(map(_GEAR, lines))
    species = _commonest(map(_SPECIES, lines))
    by_centre = defaultdict(list)
    for line in lines:
        by_centre[line[-1]].append(line)

    def usual(here: list[tuple[Any, ...]]) -> Row:
        baskets = [kg for kg in map(_BASKET_KG, here) if kg is not None]
        return {
            # Its own first, then its neighbours', since a small centre is seldom visited.
            "usual_gears": _commonest(map(_GEAR, here), gears)[:USUAL_COUNT],
            "usual_species": _commonest(map(_SPECIES, here), species)[:USUAL_COUNT],
            "usual_basket_kg": median(baskets) if baskets else None,
        }

    return {centre_id: usual(here) for centre_id, here in by_centre.items()}, usual([])


def _commonest(seen: Iterable[str], codes: list[str] | None = None) -> list[str]:
    """`codes`, or else all those `seen`, with the most seen first. Ties keep their order."""
    counts = Counter(seen)
    return sorted(codes or sorted(counts), key=lambda code: -counts.get(code, 0))


@lru_cache(maxsize=256)
def usual_ranges(days: Days) -> list[Range]:
    groups = defaultdict(list)
    for zone, centre, quantity, code, value in _values([uuid for uuid, _ in days]):
        if value:
            groups[zone, 0, quantity, code].append(value)
            # Prices differ more by species than by beach, and a list for each centre would be long.
            if quantity != "price_per_kg":
                groups[zone, centre, quantity, code].append(value)
    ranges = [
        Range(zone, centre or None, quantity, code, *_limits(quantity, values))
        for (zone, centre, quantity, code), values in sorted(groups.items())
        if len(values) >= (FEWEST_AT_CENTRE if centre else FEWEST_IN_ZONE)
    ]
    return ranges + list(_widest(ranges))


def ranges_at(centre_id: int, days: Days) -> Ranges:
    """As a tablet has them, for the `days` of one zone. The centre's own replace its zone's."""
    return WIDEST_RANGES | {
        (each.quantity, each.code): (each.low, each.high)
        for place in (None, centre_id)
        for each in usual_ranges(days)
        if each.centre == place
    }


def _values(uuids: list[UUID]) -> Iterator[tuple[int, int, str, str, float | None]]:
    place = ("tally__centre_day__zone", "tally__centre_day__centre", "tally__gear__code")
    boats = Boat.objects.filter(tally__centre_day__uuid__in=uuids)
    for zone, centre, gear, *values in boats.values_list(*place, *TRIP_RANGES.values()):
        for quantity, value in zip(TRIP_RANGES.values(), values, strict=True):
            yield zone, centre, quantity, gear, value
    of_boat = [f"boat__{name}" for name in place]
    lines = Catch.objects.filter(boat__tally__centre_day__uuid__in=uuids)
    for _, zone, centre, gear, kg in lines.values_list("boat", *of_boat).annotate(
        total=Sum(per_boat("kg"))
    ):
        yield zone, centre, "boat_kg", gear, kg
    priced = lines.filter(price_per_kg__gt=0).exclude(species__code=UNASSIGNED)
    for zone, species, price in priced.values_list(of_boat[0], "species__code", "price_per_kg"):
        yield zone, 0, "price_per_kg", species, price


def _limits(quantity: str, values: list[float]) -> tuple[float, float]:
    deciles = quantiles(values, n=10, method="inclusive")
    factor = FACTORS[quantity]
    # A poor catch and a short trip are common. Of the low values, only a price is suspect.
    low = deciles[0] / factor if quantity == "price_per_kg" else 0
    return float(f"{low:.2g}"), float(f"{deciles[-1] * factor:.2g}")


def _widest(ranges: list[Range]) -> Iterator[Range]:
    """For a gear or species that is seldom seen: beyond what any other is known for."""
    alike = defaultdict(list)
    for each in ranges:
        alike[each.zone, each.quantity].append(each)
    for (zone, quantity), found in alike.items():
        low = min(each.low for each in found)
        high = max(each.high for each in found)
        yield Range(zone, None, quantity, "", low, high)
