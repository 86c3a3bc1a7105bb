"""What a tablet needs, cut into parts so that only the changed ones travel."""

import threading
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from operator import itemgetter
from statistics import median
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import Q

from field_app.protocol import content_hash
from field_app.selection import DEFAULT_BANDS
from server.common.months import show_month, this_month
from server.common.snapshot import snapshot
from server.fieldwork.models import Catch, CentreDay
from server.frame.lookup import placement_for
from server.frame.models import FormerName, Gear, Placement, Species
from server.programme.models import Enumerator, Visit

Row = dict[str, Any]

SPECIES_PARTS = 64
SPECIES_FIELDS = (
    *("code", "name", "scientific_name", "group", "measure", "class_width_cm"),
    *("max_length_cm", "weight_a", "weight_b", "retired"),
)
FISH_PER_FORTNIGHT = 200
USUAL_COUNT = 30
# About a year of one zone's centre-days.
USUAL_FROM_DAYS = 120
_GEAR, _SPECIES, _BASKET_KG = map(itemgetter, range(3))
_CUTTING = threading.Lock()


@snapshot()
def changes_for(enumerator: Enumerator, have: dict[str, str]) -> Row:
    parts = [*_sealed(_own_parts(enumerator)), *_species_parts()]
    return {
        "parts": [part for part in parts if have.get(part["name"]) != part["digest"]],
        "dropped": sorted(set(have) - {part["name"] for part in parts}),
    }


def _sealed(parts: dict[str, list[Any]]) -> list[Row]:
    return [
        {"name": name, "kind": name.partition("/")[0], "digest": content_hash(rows), "rows": rows}
        for name, rows in parts.items()
    ]


def _species_parts() -> list[Row]:
    stamp = _species_stamp()
    with _CUTTING:
        return _cut_species(stamp)


def _species_stamp() -> str:
    """The database packs the list into one value. Unlike a counter, that can't miss a change."""
    columns = ", ".join(map(connection.ops.quote_name, [*SPECIES_FIELDS, "local_names"]))
    packed = f"group_concat(json_array({columns}))"
    if connection.vendor == "postgresql":
        packed = f"md5(string_agg(ROW({columns})::text, ''))"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {packed} FROM {Species._meta.db_table}")
        return str(cursor.fetchone()[0])


@lru_cache(maxsize=1)
def _cut_species(stamp: str) -> list[Row]:
    """Every sync asks for these, so they are cut once for each `stamp` of the list."""
    parts = defaultdict(list)
    for row in Species.objects.values(*SPECIES_FIELDS, "local_names"):
        parts[f"species/{zlib.crc32(row['code'].encode()) % SPECIES_PARTS}"].append(row)
    return _sealed(dict(parts))


def _own_parts(enumerator: Enumerator) -> dict[str, list[Any]]:
    parts: dict[str, list[Any]] = defaultdict(list)
    parts["settings"] = [{"enumerator": enumerator.name, "fish_per_fortnight": FISH_PER_FORTNIGHT}]
    parts["bands"] = DEFAULT_BANDS
    parts["centres"] = list(_centres(enumerator))
    parts["gears"] = list(Gear.objects.values("code", "name", "sector", "retired"))

    zones = enumerator.zones.all()
    visits = enumerator.visits.filter(
        programme__published_at__isnull=False, programme__zone__in=zones
    ).exclude(departure=Visit.Departure.MISSED)
    for uuid, centre, date in visits.values_list("uuid", "centre__code", "date"):
        row = {"uuid": str(uuid), "centre": centre, "date": date.isoformat()}
        parts[f"visits/{show_month(date)}"].append(row)
    # Everyone's returns, because a tablet keeps its records when it passes to someone else.
    concerned = Q(enumerator=enumerator) | Q(state=CentreDay.State.RETURNED)
    days = CentreDay.objects.filter(concerned, zone__in=zones).order_by("pk")
    for month, uuid, revision, state, comment in days.values_list(
        "month", "uuid", "revision", "state", "comment"
    ):
        review = {"uuid": str(uuid), "revision": revision, "state": state, "comment": comment}
        parts[f"reviews/{show_month(month)}"].append(review)
    return parts


def _centres(enumerator: Enumerator) -> Iterator[Row]:
    zone_ids = set(enumerator.zones.values_list("pk", flat=True))
    by_centre, elsewhere = _habits(_recent_days(zone_ids))
    placed = Placement.objects.filter(zone__in=zone_ids).values("centre")
    placements = defaultdict(list)
    for each in Placement.objects.filter(centre__in=placed).select_related("centre", "zone"):
        placements[each.centre.code].append(each)
    month = this_month()
    former = defaultdict(list)
    for name, code in FormerName.objects.filter(centre__in=placed).values_list(
        "name", "centre__code"
    ):
        former[code].append(name)
    for code in sorted(placements):
        placement = placement_for(placements[code], month)
        has_left = placement.last_month is not None and placement.last_month < month
        row = {
            "code": code,
            "zone": placement.zone.name,
            "stratum": placement.stratum,
            "whole_day": placement.zone.whole_day_visits,
            "retired": has_left or placement.zone_id not in zone_ids,
            **by_centre.get(placement.centre_id, elsewhere),
        }
        yield row
        # A tablet never deletes a row, so it must be told to stop offering a former name.
        yield from (row | {"code": name, "retired": True} for name in sorted(former[code]))


def _recent_days(zone_ids: set[int]) -> tuple[tuple[UUID, int], ...]:
    approved = CentreDay.objects.observed().filter(zone__in=zone_ids).order_by("-date", "pk")
    return tuple(approved.values_list("uuid", "version")[: USUAL_FROM_DAYS * len(zone_ids)])


# A day's version rises with every change, so what is kept is never out of date.
@lru_cache(maxsize=256)
def _habits(days: tuple[tuple[UUID, int], ...]) -> tuple[dict[int, Row], Row]:
    """What is usual at each centre on these `days`, and what to offer at a centre without any."""
    columns = "boat__tally__gear__code", "species__code", "basket_kg"
    caught = Catch.objects.filter(boat__tally__centre_day__uuid__in=[uuid for uuid, _ in days])
    lines = list(caught.values_list(*columns, "boat__tally__centre_day__centre"))
    gears, species = _commonest(map(_GEAR, lines)), _commonest(map(_SPECIES, lines))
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
