"""The background job that keeps flags in step with the records."""

from collections import defaultdict
from datetime import date

from django.db import transaction
from django.utils import timezone

from server.common.months import parse_month
from server.flags.checks import find_flags
from server.flags.evidence import gather
from server.flags.models import Flag, Screening, Severity
from server.frame.models import Zone
from server.jobs.kinds import Kind

# zone_id, month. Run at once, and by name, since it needs the estimator of a later app.
WEIGH = Kind("weigh", "server.desk.review.ordering.weigh_zone_month", 1)


def flag_zone_month(zone_id: int, month: str) -> None:
    """Check every centre-day of one zone and month, and work out its place in the queue."""
    first_day = parse_month(month)
    screen(zone_id, first_day)
    WEIGH.run(zone_id=zone_id, month=first_day)


def screen(zone_id: int, month: date) -> None:
    """Replace the flags of one zone and month."""
    started = timezone.now()
    evidence = gather(zone_id, month)
    if not evidence.days:
        return
    flags = defaultdict(list)
    for flag in find_flags(evidence):
        flags[flag.centre_day_id].append(flag)
    with transaction.atomic():
        # Two runs save in turn, and one that read earlier never replaces a later one's flags.
        Zone.objects.select_for_update(no_key=True).get(pk=zone_id)
        newer = Screening.objects.filter(pk__in=evidence.days, checked_at__gt=started)
        ids = sorted(evidence.days.keys() - set(newer.values_list("pk", flat=True)))
        Flag.objects.filter(centre_day__in=ids).delete()
        Flag.objects.bulk_create([flag for pk in ids for flag in flags[pk]], batch_size=500)
        Screening.objects.bulk_create(
            [
                Screening(
                    centre_day_id=pk,
                    checked_at=started,
                    flag_count=len(flags[pk]),
                    severity=max((flag.severity for flag in flags[pk]), default=Severity.NONE),
                )
                for pk in ids
            ],
            update_conflicts=True,
            unique_fields=["centre_day"],
            update_fields=["checked_at", "flag_count", "severity"],
        )
