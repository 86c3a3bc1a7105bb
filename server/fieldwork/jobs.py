"""Telling the later apps what a change in the field records touches."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date

from django.db import transaction
from django.db.models import F

from server.common.months import ZoneMonth, show_month
from server.fieldwork.bodies import place
from server.fieldwork.models import Catch, CentreDay
from server.frame.models import Zone
from server.jobs.kinds import ESTIMATE, FIND_STOCKS, FLAG, FLAG_APPROVED, Kind
from server.jobs.queue import queue, queue_each
from server.programme import departures


def zone_month_of(day: CentreDay) -> ZoneMonth:
    return ZoneMonth(day.zone_id, day.month)


def queue_estimates(zone_months: Iterable[ZoneMonth]) -> None:
    _queue_for_zone_months(ESTIMATE, "Estimate", zone_months)


def queue_flags(zone_months: Iterable[ZoneMonth], *, urgent: bool = True) -> None:
    _queue_for_zone_months(FLAG if urgent else FLAG_APPROVED, "Check", zone_months)


def species_of(day: CentreDay) -> set[int]:
    """The ids of the species that were measured or priced on `day`."""
    priced = Catch.objects.filter(boat__tally__centre_day=day, price_per_kg__isnull=False)
    return {
        *day.length_samples.values_list("species", flat=True),
        *priced.values_list("species", flat=True),
    }


def queue_assessments(species_by_zone: Mapping[int, set[int]]) -> None:
    """For lengths and prices that come or go without moving a landings figure."""
    for zone_id, species_ids in sorted(species_by_zone.items()):
        if species_ids:
            label = f"Find the stocks of {Zone.objects.get(pk=zone_id)}"
            queue(FIND_STOCKS, label, zone_id=zone_id, species_ids=sorted(species_ids))


def _queue_for_zone_months(kind: Kind, verb: str, zone_months: Iterable[ZoneMonth]) -> None:
    # Always in one order, so that two transactions never wait for each other.
    asked = sorted({(each.zone_id, show_month(each.month)) for each in zone_months})
    if not asked:
        return
    zones = Zone.objects.filter(pk__in={zone_id for zone_id, _ in asked})
    names = dict(zones.values_list("pk", "name"))
    jobs = [
        (f"{verb} {names[zone_id]}, {month}", {"zone_id": zone_id, "month": month})
        for zone_id, month in asked
        if zone_id in names  # The merger of a zone asks for all that follows from it.
    ]
    queue_each(kind, jobs)


@transaction.atomic
def follow_frame(zone_ids: list[int], first_month: date, last_month: date = date.max) -> None:
    """Move centre-days and visits to where the frame now puts them, and estimate again."""
    days = CentreDay.objects.filter(zone__in=zone_ids, month__range=(first_month, last_month))
    touched = set()
    departed = defaultdict[int, set[int]](set)
    for day in days.prefetch_related("centre__placements"):
        before = (zone_month_of(day), day.stratum, day.in_frame)
        place(day, list(day.centre.placements.all()))
        touched |= {before[0], zone_month_of(day)}
        if day.zone_id != before[0].zone_id and day.state == CentreDay.State.APPROVED:
            departed[before[0].zone_id] |= species_of(day)
        if (zone_month_of(day), day.stratum, day.in_frame) != before:
            CentreDay.objects.filter(pk=day.pk).update(
                zone=day.zone_id,
                stratum=day.stratum,
                in_frame=day.in_frame,
                version=F("version") + 1,
            )
    for visit in departures.follow_frame(zone_ids, first_month):
        touched.add(ZoneMonth(visit.programme.zone_id, visit.programme.month))
    queue_estimates(touched)
    queue_flags(touched)
    queue_assessments(departed)
