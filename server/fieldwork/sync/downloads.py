"""What a tablet needs, cut into parts so that only the changed ones travel."""

import threading
import zlib
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from field_app.rules.protocol import content_hash
from field_app.rules.selection import DEFAULT_BANDS
from server.common.months import show_month, this_month
from server.common.office import currency
from server.common.snapshot import snapshot
from server.fieldwork.bodies import bodies_of
from server.fieldwork.models import CentreDay, Document
from server.fieldwork.positions import office_records_positions
from server.fieldwork.sync.usual import Days, Range, habits, recent_days, usual_ranges
from server.frame.lookup import placement_for
from server.frame.models import Centre, FormerName, Gear, Placement, Species, Zone
from server.programme.models import Enumerator
from server.programme.visit_states import for_tablets

Row = dict[str, Any]

SPECIES_PARTS = 64
SPECIES_FIELDS = (
    *("code", "name", "scientific_name", "group", "measure", "class_width_cm"),
    *("max_length_cm", "weight_a", "weight_b", "retired"),
)
FISH_PER_FORTNIGHT = 200
_REVIEW_FIELDS = (
    *("month", "uuid", "revision", "state", "comment", "enumerator", "centre__code", "date"),
    *("visit__uuid", "outcome", "edited", "version", "content_hash"),
)
_CUTTING = threading.Lock()


@snapshot()
def changes_for(enumerator: Enumerator, have: dict[str, str], sync_format: int = 1) -> Row:
    own = _own_parts(enumerator, sync_format)
    parts = [*_sealed(own), *_species_parts()]
    return {
        "parts": [part for part in parts if have.get(part["name"]) != part["digest"]],
        "dropped": sorted(set(have) - {part["name"] for part in parts}),
    }


@snapshot()
def own_days(enumerator: Enumerator, uuids: list[UUID]) -> list[Row]:
    days = enumerator.centre_days.filter(uuid__in=uuids, zone__in=enumerator.zones.all())
    bodies = bodies_of(days)
    return [
        {
            "uuid": str(day.uuid),
            "revision": day.revision,
            "version": day.version,
            "hash": day.content_hash,
            "is_withdrawn": day.exclusion == CentreDay.Exclusion.WITHDRAWN,
            "body": bodies[day.pk],
        }
        for day in days
    ]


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


def _own_parts(enumerator: Enumerator, sync_format: int) -> dict[str, list[Any]]:
    zone_ids = set(enumerator.zones.values_list("pk", flat=True))
    recent = recent_days(zone_ids)
    parts: dict[str, list[Any]] = defaultdict(list)
    parts["settings"] = [{"enumerator": enumerator.name, "fish_per_fortnight": FISH_PER_FORTNIGHT}]
    if sync_format > 2:
        parts["settings"][0]["record_positions"] = office_records_positions()
        parts["settings"][0]["currency"] = currency()
        parts["settings"][0]["enumerator_id"] = enumerator.pk
    parts["bands"] = DEFAULT_BANDS
    parts["centres"] = list(_centres(zone_ids, recent))
    if sync_format > 1:  # An older tablet can't keep the part, and would fetch it at every sync.
        parts["ranges"] = _named(usual_ranges(recent))
    parts["gears"] = list(Gear.objects.values("code", "name", "sector", "local_names", "retired"))

    visits = for_tablets(enumerator.visits.filter(programme__zone__in=zone_ids))
    for uuid, centre, on in visits.values_list("uuid", "centre__code", "date"):
        row = {"uuid": str(uuid), "centre": centre, "date": on.isoformat()}
        parts[f"visits/{show_month(on)}"].append(row)
    for month, review in _reviews(enumerator, zone_ids, sync_format):
        parts[f"reviews/{show_month(month)}"].append(review)
    return parts


def _reviews(
    enumerator: Enumerator, zone_ids: set[int], sync_format: int
) -> Iterator[tuple[date, Row]]:
    # Everyone's returns, because a tablet keeps its records when it passes to someone else.
    concerned = Q(enumerator=enumerator) | Q(state=CentreDay.State.RETURNED)
    concerned |= Q(tablet__in=enumerator.tablets.all())
    days = CentreDay.objects.filter(concerned, zone__in=zone_ids).order_by("pk")
    conflicts = Document.objects.filter(centre_day=OuterRef("pk"), awaits_choice=True)
    for day in days.values(*_REVIEW_FIELDS, has_conflict=Exists(conflicts)):
        review = {name: day[name] for name in ("revision", "state", "comment")}
        review["uuid"] = str(day["uuid"])
        if sync_format > 1 and day["enumerator"] == enumerator.pk:
            review |= {
                "centre": day["centre__code"],
                "date": day["date"].isoformat(),
                "outcome": day["outcome"],
                "visit": day["visit__uuid"] and str(day["visit__uuid"]),
                "corrected_version": day["edited"] * day["version"],
            }
        if sync_format > 2:
            review |= {"hash": day["content_hash"], "has_conflict": day["has_conflict"]}
        yield day["month"], review


def _named(ranges: list[Range]) -> list[Row]:
    """Names can change while the days stay as they were, so they are not kept with the ranges."""
    zones = dict(
        Zone.objects.filter(pk__in={each.zone for each in ranges}).values_list("pk", "name")
    )
    centres = Centre.objects.filter(pk__in={each.centre for each in ranges if each.centre})
    codes = dict(centres.values_list("pk", "code"))
    return [
        each._asdict() | {"zone": zones[each.zone], "centre": codes.get(each.centre or 0, "")}
        for each in ranges
    ]


def _centres(zone_ids: set[int], recent: Days) -> Iterator[Row]:
    by_centre, elsewhere = habits(recent)
    placed = Placement.objects.filter(zone__in=zone_ids).values("centre")
    placements = defaultdict(list)
    for each in Placement.objects.filter(centre__in=placed).select_related("centre", "zone"):
        placements[each.centre.code].append(each)
    month = this_month()
    # A centre-day that began yesterday lasts until noon today.
    yesterday = timezone.localdate() - timedelta(days=1)
    former = defaultdict(list)
    for name, code in FormerName.objects.filter(centre__in=placed).values_list(
        "name", "centre__code"
    ):
        former[code].append(name)
    for code in sorted(placements):
        placement = placement_for(placements[code], month)
        has_left = (placement.until or date.max) < yesterday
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
