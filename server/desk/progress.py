"""How a month's fieldwork stands against its programme."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from server.fieldwork.models import CentreDay
from server.frame.lookup import closed_days
from server.frame.models import Zone
from server.programme.models import Visit

# A centre-day ends at noon on its second day.
DUE_AFTER = timedelta(days=1)


def visit_states(visits: Iterable[Visit]) -> dict[int, str]:
    """By visit: `to do`, `overdue`, `closed`, `missed`, or the review state of its record."""
    visits = list(visits)
    days = CentreDay.objects.filter(
        zone__in={visit.programme.zone_id for visit in visits},
        month__in={visit.programme.month for visit in visits},
    ) | CentreDay.objects.filter(visit__programme__in={visit.programme_id for visit in visits})
    found: dict[object, str] = {}
    records = days.exclude(outcome=CentreDay.Outcome.LENGTHS_ONLY).order_by("pk")
    for visit_id, centre_id, day, outcome, state in records.values_list(
        "visit", "centre", "date", "outcome", "state"
    ):
        # A record from a file names no visit, so its place and date stand in.
        key = visit_id or (centre_id, day)
        if found.get(key) != CentreDay.State.APPROVED:
            found[key] = "missed" if outcome == CentreDay.Outcome.MISSED else state
    last_due = timezone.localdate() - DUE_AFTER
    months = [visit.programme.month for visit in visits]
    closed = closed_days(min(months), max(months)) if months else set()
    return {
        visit.pk: found.get(visit.pk)
        or found.get((visit.centre_id, visit.date))
        or ("missed" if visit.departure == Visit.Departure.MISSED else "")
        or ("closed" if (visit.programme.zone_id, visit.date) in closed else "")
        or ("overdue" if visit.date < last_due else "to do")
        for visit in visits
    }


def counts_by_zone(zones: QuerySet[Zone], month: date) -> dict[int, Counter[str]]:
    """By zone: `planned`, `overdue`, `received`, `missed` and each review state."""
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    planned = Visit.objects.filter(
        programme__zone__in=zones, programme__month=month, programme__published_at__isnull=False
    ).select_related("programme")
    planned = planned.annotate(is_reported=Exists(CentreDay.objects.filter(visit=OuterRef("pk"))))
    states = visit_states(planned)
    for visit in planned:
        counts[visit.programme.zone_id]["planned"] += 1
        counts[visit.programme.zone_id]["overdue"] += states[visit.pk] == "overdue"
        is_given_up = visit.departure == Visit.Departure.MISSED and states[visit.pk] == "missed"
        counts[visit.programme.zone_id]["missed"] += is_given_up and not visit.is_reported
    days = CentreDay.objects.filter(zone__in=zones, month=month)
    for zone_id, outcome, state in days.values_list("zone", "outcome", "state"):
        counts[zone_id]["missed" if outcome == CentreDay.Outcome.MISSED else "received"] += 1
        counts[zone_id][state] += 1
    return counts
