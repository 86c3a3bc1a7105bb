"""The background job that keeps flags in step with the records."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date

from django.db import transaction
from django.utils import timezone

from server.common.months import ZoneMonth
from server.fieldwork.jobs import queue_flags
from server.fieldwork.models import CentreDay
from server.flags.checks import find_flags
from server.flags.evidence import Evidence, gather
from server.flags.models import Flag, Screening, Severity
from server.frame.locking import hold_frame
from server.frame.models import Zone
from server.jobs.kinds import Kind

# zone_id, months. Run at once, and by name, since it needs the estimator of a later app.
WEIGH = Kind("weigh", "server.desk.review.ordering.weigh_days", 1)


def flag_zone_months(asked: Iterable[ZoneMonth]) -> None:
    """Check every centre-day of these, and work out its place in the queue."""
    months = defaultdict(set)
    for zone_id, month in asked:
        months[zone_id].add(month)
    for zone_id, own in months.items():
        screen(zone_id, own)
        WEIGH.run(zone_id=zone_id, months=own)


def screen(zone_id: int, months: Collection[date]) -> None:
    """Replace the flags of some months of one zone."""
    evidence = gather(zone_id, months)
    if not evidence.days:
        return
    flags = defaultdict(list)
    for flag in find_flags(evidence):
        flags[flag.centre_day_id].append(flag)
    with transaction.atomic():
        hold_frame()
        # Runs save in turn, and only what is still true, so an earlier never undoes a later.
        if not Zone.objects.select_for_update(no_key=True).filter(pk=zone_id).first():
            return  # It was merged meanwhile, and its days are checked in their new zone.
        changed = _months_changed_since(evidence)
        still_true = [pk for pk, day in evidence.days.items() if day.month not in changed]
        _save({pk: flags[pk] for pk in still_true}, evidence)
        queue_flags(ZoneMonth(zone_id, month) for month in changed)


def _months_changed_since(evidence: Evidence) -> set[date]:
    days = CentreDay.objects.filter(zone=evidence.zone_id, month__in=evidence.months)
    now = set(days.values_list("month", "pk", "version"))
    then = {(day.month, day.pk, day.version) for day in evidence.days.values()}
    return {month for month, _, _ in now ^ then}


def _save(flags: dict[int, list[Flag]], evidence: Evidence) -> None:
    Flag.objects.filter(centre_day__in=flags).delete()
    Flag.objects.bulk_create([flag for own in flags.values() for flag in own], batch_size=500)
    Screening.objects.bulk_create(
        [
            Screening(
                centre_day_id=pk,
                checked_at=timezone.now(),
                flag_count=len(own),
                severity=max((flag.severity for flag in own), default=Severity.NONE),
                has_times=pk in evidence.timelines,
                has_distance=any(
                    each.km is not None for each in evidence.distances.get(pk, {}).values()
                ),
            )
            for pk, own in flags.items()
        ],
        update_conflicts=True,
        unique_fields=["centre_day"],
        update_fields=["checked_at", "flag_count", "severity", "has_times", "has_distance"],
    )
