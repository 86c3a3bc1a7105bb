"""Which centre-days need a supervisor, and which of them first."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from server.fieldwork.models import CentreDay, Document
from server.flags.models import Screening
from server.landings.query.desk_summaries import shifts

State = CentreDay.State
EFFECT_FIELDS = ["landings_kg", "shift_kg", "shift_share"]

_BY_EFFECT = F("screening__shift_share").desc(nulls_last=True)
ORDERS = {
    "flags": ("-has_conflict", F("screening__severity").desc(nulls_last=True), _BY_EFFECT, "pk"),
    "effect": (_BY_EFFECT, "pk"),
    "date": ("date", "pk"),
}


def needing_decision(days: QuerySet[CentreDay]) -> QuerySet[CentreDay]:
    """Waiting, in conflict, or approved but left out of the estimates for being incomplete."""
    conflicts = Document.objects.filter(awaits_choice=True).values("centre_day")
    undecided = Q(
        Q(afternoon_observed=False) | Q(morning_observed=False),
        state=State.APPROVED,
        outcome=CentreDay.Outcome.OBSERVED,
        accepted_incomplete=False,
    )
    return days.filter(Q(state=State.WAITING) | undecided | Q(pk__in=conflicts))


def in_order(days: QuerySet[CentreDay], order: str) -> QuerySet[CentreDay]:
    conflicts = Document.objects.filter(centre_day=OuterRef("pk"), awaits_choice=True)
    return days.annotate(has_conflict=Exists(conflicts)).order_by(*ORDERS[order])


def weigh_days(zone_id: int, months: Collection[date]) -> None:
    """Store how far each day moves its zone's total, which is too dear to work out for a page."""
    days = CentreDay.objects.filter(zone=zone_id, month__in=months)
    effects = shifts(days).to_dict("index")
    with transaction.atomic():
        screenings = Screening.objects.filter(centre_day__in=days).order_by("pk")
        locked = list(screenings.select_for_update())
        for screening in locked:
            for name in EFFECT_FIELDS:
                setattr(screening, name, effects.get(screening.pk, {}).get(name))
        # An upsert, since bulk_update spends a millisecond on each row.
        Screening.objects.bulk_create(
            locked, update_conflicts=True, unique_fields=["centre_day"], update_fields=EFFECT_FIELDS
        )
