"""Bending a published programme: visits that are missed, swapped, or left without their centre."""

import random
from collections import defaultdict
from collections.abc import Collection
from datetime import date
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone

from server.access.roles import Ability, require_zones
from server.common.errors import Refused
from server.common.history import save_with_reason
from server.common.months import month_of, show_month
from server.frame.lookup import closed_days
from server.frame.models import Centre, Placement
from server.jobs.kinds import ESTIMATE, FLAG
from server.jobs.queue import queue
from server.programme.models import Programme, Visit
from server.programme.visit_states import AWAITED, RECORDED, hold_to_replan, with_states

Departure, Cause = Visit.Departure, Visit.Cause


@transaction.atomic
def mark_missed(visit: Visit, cause: str, user: User | None, reason: str) -> None:
    _hold(visit, user)
    visit.departure = Departure.MISSED
    visit.cause = cause
    save_with_reason(visit, user, reason)
    _queue_work(visit)


@transaction.atomic
def swap(
    visit: Visit, centre: Centre, day: date, cause: str, user: User | None, reason: str
) -> None:
    """Plan it for another centre or day of its zone and month. This also takes back `missed`."""
    _hold(visit, user)
    programme = visit.programme
    frame = Placement.objects.in_month(programme.month).filter(zone=programme.zone)
    placement = frame.filter(centre=centre).first()
    if placement is None:
        raise Refused(f"{centre} is not in {programme.zone} in that month.")
    if month_of(day) != programme.month:
        raise Refused(f"The day must be in {show_month(programme.month)}.")
    if (programme.zone_id, day) in closed_days(programme.month, programme.month):
        raise Refused(f"{day} is declared closed.")
    if not placement.covers_day(day):
        raise Refused(f"{centre} leaves the frame after {placement.last_day}.")
    if (centre.pk, day) in _booked(programme, but=visit):
        raise Refused(f"{centre} already has a visit on {day}. Choose another centre or day.")
    is_same = (centre.pk, day) == (visit.centre_id, visit.date)
    if is_same and visit.departure != Departure.MISSED:
        raise Refused("Nothing was changed. Choose another centre or day.")
    if not is_same and visit.centre_days.exists():
        # A tablet hides a visit that one of its records names, even a missed or excluded one.
        visit.uuid = uuid4()
    visit.centre, visit.stratum, visit.date = centre, placement.stratum, day
    drawn = visit.history.earliest()
    is_as_drawn = (drawn.centre_id, drawn.date) == (centre.pk, day)
    visit.departure, visit.cause = ("", "") if is_as_drawn else (Departure.SWAPPED, cause)
    try:
        with transaction.atomic():
            save_with_reason(visit, user, reason)
    except IntegrityError:
        raise Refused(f"{visit.enumerator} already has a visit that starts on {day}.") from None
    _queue_work(visit)


def _hold(visit: Visit, user: User | None) -> None:
    hold_to_replan(visit)
    require_zones(user, Ability.ORGANISE, [visit.programme.zone_id])


def _booked(programme: Programme, but: Visit) -> set[tuple[int, date]]:
    """The centre-days that other visits are planned for, or were made at."""
    others = programme.visits.exclude(pk=but.pk)
    made = others.filter(centre_days__state__in=RECORDED)
    return {
        *others.values_list("centre", "date"),
        *made.values_list("centre_days__centre", "centre_days__date"),
    }


def _queue_work(visit: Visit) -> None:
    programme = visit.programme
    for kind, verb in ((ESTIMATE, "Estimate"), (FLAG, "Check")):
        month = show_month(programme.month)
        queue(kind, f"{verb} {programme}", zone_id=programme.zone_id, month=month)


def follow_frame(zone_ids: Collection[int], first_month: date) -> list[Visit]:
    """Deal with the awaited visits whose centre has left their zone. Returns those visits.

    One still to come gets another centre of its class, at random. Any other is missed. So it is
    with the second of two visits that a merger of centres has made the same.
    """
    visits = Visit.objects.filter(programme__zone__in=zone_ids, programme__month__gte=first_month)
    placements = defaultdict(list)
    for placement in Placement.objects.filter(zone__in=zone_ids).order_by("centre"):
        placements[placement.zone_id].append(placement)
    kept = set()
    changed = []
    for visit in with_states(visits.exclude(departure=Departure.MISSED)).select_related(
        "programme"
    ):
        frame = [p for p in placements[visit.programme.zone_id] if p.covers_day(visit.date)]
        has_place = any(each.centre_id == visit.centre_id for each in frame)
        key = visit.programme_id, visit.centre_id, visit.date
        if visit.state in AWAITED and (key in kept or not has_place):
            _replan(visit, frame)
            changed.append(visit)
        kept.add(key)
    return changed


def _replan(visit: Visit, frame: list[Placement]) -> None:
    programme = visit.programme
    booked = _booked(programme, but=visit)
    others = [
        each.centre_id
        for each in frame
        if each.stratum == visit.stratum and (each.centre_id, visit.date) not in booked
    ]
    is_swapped = bool(others) and visit.date >= timezone.localdate()
    reason = f"{visit.centre} left the zone's frame"
    if is_swapped:
        visit.centre_id = random.Random(f"{programme.seed} {visit.date}").choice(others)
    if programme.published_at or not is_swapped:
        visit.departure = Departure.SWAPPED if is_swapped else Departure.MISSED
        visit.cause = Cause.FRAME
    save_with_reason(visit, None, reason)
