"""The state of a planned visit, and what may be done in each.

The state is never stored. It follows from the records, whether they came from a tablet, from paper
or from a file, so it can't fall out of step with them.
"""

from datetime import timedelta
from enum import StrEnum
from typing import Any

from django.apps import apps
from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce
from django.utils import timezone

from server.common.errors import Refused
from server.frame.locking import hold_frame
from server.frame.models import Closure
from server.programme.models import Programme, Visit

# A centre-day ends at noon on its second day.
DUE_AFTER = timedelta(days=1)


class VisitState(StrEnum):
    """The first of these that fits. The first three are the states of its record."""

    APPROVED = "approved"
    WAITING = "waiting"
    RETURNED = "returned"
    MISSED = "missed"
    CLOSED = "closed"
    OVERDUE = "overdue"
    TO_DO = "to do"


RECORDED = (VisitState.APPROVED, VisitState.WAITING, VisitState.RETURNED)
# These get another centre, or are missed, when theirs leaves the frame.
AWAITED = (VisitState.CLOSED, VisitState.OVERDUE, VisitState.TO_DO)


def _days() -> QuerySet[Any]:
    """An excluded, withdrawn or undone day is the record of no visit."""
    return apps.get_model("fieldwork.CentreDay").objects.exclude(state="excluded")


def _at_the_visit() -> Q:
    return Q(centre=OuterRef("centre"), date=OuterRef("date"))


def records() -> QuerySet[Any]:
    """For a subquery of visits. A file names no visit, so its place and date stand in."""
    return _days().filter(_at_the_visit() | Q(visit=OuterRef("pk")), outcome="observed")


def _missed_reports() -> QuerySet[Any]:
    """For a subquery of visits. A report stays behind when its visit is planned anew."""
    return _days().filter(_at_the_visit(), outcome="missed")


def _is_closed() -> Exists:
    day = OuterRef("date")
    closures = Closure.objects.filter(first_day__lte=day, last_day__gte=day)
    return Exists(closures.filter(zone=OuterRef("programme__zone")))


def with_states(visits: QuerySet[Visit]) -> QuerySet[Any]:
    """Each with its `state`."""
    rank = Case(*(When(state=state, then=at) for at, state in enumerate(RECORDED)))
    unrecorded = Case(
        When(departure=Visit.Departure.MISSED, then=Value(VisitState.MISSED)),
        When(Exists(_missed_reports()), then=Value(VisitState.MISSED)),
        When(_is_closed(), then=Value(VisitState.CLOSED)),
        When(date__lt=timezone.localdate() - DUE_AFTER, then=Value(VisitState.OVERDUE)),
        default=Value(VisitState.TO_DO),
    )
    recorded = Subquery(records().order_by(rank).values("state")[:1])
    return visits.annotate(state=Coalesce(recorded, unrecorded))


def to_come(visits: QuerySet[Visit]) -> QuerySet[Any]:
    """Those that someone may yet have to make. A closed day may be opened again."""
    coming = visits.filter(date__gte=timezone.localdate() - DUE_AFTER)
    return with_states(coming).filter(state__in=AWAITED)


def for_tablets(visits: QuerySet[Visit]) -> QuerySet[Visit]:
    """Those that a tablet lists. It knows its own records, but none from paper or a file."""
    listed = visits.filter(programme__published_at__isnull=False)
    listed = listed.exclude(departure=Visit.Departure.MISSED)
    return listed.filter(~_is_closed(), ~Exists(records().filter(tablet=None)))


def hold(visit: Visit) -> VisitState:
    """Lock its programme until the transaction ends, and read the visit again."""
    hold_frame()
    own = Visit.objects.filter(pk=visit.pk)
    held = list(Programme.objects.select_for_update().filter(pk__in=own.values("programme")))
    state = with_states(own).values_list("state", flat=True).first()
    if state is None:
        raise Refused("The programme was drawn again after you opened it. Look at it again.")
    visit.refresh_from_db()
    visit.programme = held[0]
    return VisitState(state)


def hold_to_replan(visit: Visit) -> None:
    """Only a published visit without a record can be marked missed, or swapped."""
    state = hold(visit)
    if not visit.programme.published_at:
        raise Refused("This programme is a draft. Draw it again instead.")
    if state in RECORDED:
        raise Refused(f"{visit} has its record already. Correct or exclude that instead.")
