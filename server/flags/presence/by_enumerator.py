"""Each enumerator's days, counted by what the checks of the visit found."""

from typing import Any

from django.db.models import Count, Max, Q, QuerySet

from server.fieldwork.models import CentreDay
from server.flags.models import Flag

Kind = Flag.Kind
_FLAGS = {"outside_hours": Kind.OUTSIDE_HOURS, "at_once": Kind.AT_ONCE, "away": Kind.AWAY}


def presence_by_enumerator(days: QuerySet[CentreDay]) -> list[dict[str, Any]]:
    """Those with the most flagged days first.

    Days count in any state of review: one that a supervisor excluded is the most telling.
    """
    recorded = days.filter(outcome=CentreDay.Outcome.OBSERVED, enumerator__isnull=False)
    recorded = recorded.exclude(exclusion=CentreDay.Exclusion.WITHDRAWN)
    is_flagged = Q(flags__kind__in=_FLAGS.values())
    rows = recorded.values("zone__name", "enumerator", "enumerator__name").annotate(
        days=_days_where(Q()),
        with_times=_days_where(Q(screening__has_times=True)),
        with_distance=_days_where(Q(screening__has_distance=True)),
        **{name: _days_where(Q(flags__kind=kind)) for name, kind in _FLAGS.items()},
        flagged=_days_where(is_flagged),
        last_flagged=Max("pk", filter=is_flagged),
    )
    return [dict(row) for row in rows.order_by("-flagged", "zone__name", "enumerator__name")]


def _days_where(condition: Q) -> Count:
    return Count("pk", filter=condition, distinct=True)
