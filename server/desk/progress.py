"""How a month's fieldwork stands against its programme."""

from collections import Counter, defaultdict
from datetime import date

from django.db.models import Count, QuerySet

from server.fieldwork.models import CentreDay
from server.frame.models import Zone
from server.programme.models import Visit
from server.programme.visit_states import VisitState, with_states


def counts_by_zone(zones: QuerySet[Zone], month: date) -> dict[int, Counter[str]]:
    """By zone: `planned`, `overdue`, `received`, `missed` and each review state."""
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    planned = Visit.objects.filter(
        programme__zone__in=zones, programme__month=month, programme__published_at__isnull=False
    )
    visits = with_states(planned).order_by()
    for zone_id, state in visits.values_list("programme__zone", "state"):
        counts[zone_id]["planned"] += 1
        counts[zone_id]["overdue"] += state == VisitState.OVERDUE
        counts[zone_id]["missed"] += state == VisitState.MISSED
    days = CentreDay.objects.filter(zone__in=zones, month=month)
    for zone_id, outcome, state, count in days.values_list("zone", "outcome", "state").annotate(
        Count("pk")
    ):
        counts[zone_id][state] += count
        if outcome == CentreDay.Outcome.OBSERVED and state != CentreDay.State.EXCLUDED:
            counts[zone_id]["received"] += count
    return counts
