"""Drawing, assigning and publishing a month's programme."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Any

import pandas as pd
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.utils import timezone
from simple_history.utils import bulk_create_with_history

from assessment.errors import InputError
from assessment.survey import draw_schedule
from server.common.errors import Refused
from server.common.history import save_with_reason
from server.common.months import show_month
from server.frame.locking import hold_as_stored, hold_frame, require_stored
from server.frame.lookup import closed_days
from server.frame.models import Placement, Zone
from server.programme import departures
from server.programme.models import Enumerator, Programme, Visit
from server.programme.visit_states import hold

LARGEST_SEED = 2**63 - 1


def default_seed(month: date) -> int:
    return month.year * 100 + month.month


def frame_table(month: date, zones: Iterable[Zone]) -> pd.DataFrame:
    """The centres of `zones` in `month`: zone, stratum, centre and centre_id."""
    placements = Placement.objects.in_month(month).filter(zone__in=list(zones))
    rows = placements.values_list("zone__name", "stratum", "centre__code", "centre_id")
    return pd.DataFrame(list(rows), columns=["zone", "stratum", "centre", "centre_id"])


def schedule_for(
    month: date, zones: list[Zone], seed: int, allocation: str = "equal", **options: Any
) -> pd.DataFrame:
    """A draw that is not stored. `options` are those of `draw_schedule`, `history` as records."""
    frame = frame_table(month, zones)
    if frame.empty:
        raise Refused(f"The frame has no centres in {show_month(month)}. Load the centres first.")
    if not 0 <= seed <= LARGEST_SEED:
        raise Refused(f"The seed must be a whole number from 0 to {LARGEST_SEED}.")
    names = {zone.pk: zone.name for zone in zones}
    closed = [(names[zone_id], day) for zone_id, day in closed_days(month, month, names)]
    history = options.pop("history", None)
    try:
        schedule = draw_schedule(
            frame,
            show_month(month),
            seed=seed,
            allocation=allocation,
            history=pd.DataFrame(history) if history else None,
            closed=pd.DataFrame(closed, columns=["zone", "date"]) if closed else None,
            **options,
        )
    except InputError as error:
        raise Refused(str(error)) from error
    return schedule.merge(frame[["centre", "centre_id"]], on="centre", how="left")


@transaction.atomic
def draw(
    month: date,
    zones: Iterable[Zone],
    user: User | None,
    *,
    seed: int,
    allocation: str = "equal",
    **options: Any,
) -> list[Programme]:
    """Draw and store each zone's programme, in place of any draft. A published one is final."""
    hold_frame()
    zones = list(zones)
    require_stored(zones)
    # The zones are held too, since a first draw has no programme to lock.
    held = Zone.objects.select_for_update(no_key=True).filter(pk__in=[zone.pk for zone in zones])
    zones = list(held.order_by("pk"))
    existing = Programme.objects.select_for_update().filter(month=month, zone__in=zones)
    drafts = {programme.zone_id: programme for programme in existing}
    if published := [str(each) for each in drafts.values() if each.published_at]:
        raise Refused(f"Published already, so it can't be drawn again: {'; '.join(published)}.")
    schedule = schedule_for(month, zones, seed, allocation, **options)
    programmes = []
    visits = []
    for zone in zones:
        rows = schedule[schedule["zone"] == zone.name]
        if rows.empty and zone.pk not in drafts:
            continue
        programme = drafts.get(zone.pk) or Programme(zone=zone, month=month)
        programme.seed, programme.allocation, programme.options = seed, allocation, dict(options)
        if options.get("history"):
            own = [row for row in options["history"] if row["zone"] == zone.name]
            programme.options["history"] = own
        save_with_reason(programme, user, f"Drawn with seed {seed}")
        try:
            programme.visits.all().delete()
        except ProtectedError:
            raise Refused(f"{programme} has records already. Publish it as it stands.") from None
        programmes.append(programme)
        visits += [
            Visit(
                programme=programme,
                centre_id=row.centre_id,
                stratum=row.stratum,
                date=row.date.date(),
                subsample=row.subsample,
            )
            for row in rows.itertuples()
        ]
    bulk_create_with_history(visits, Visit, default_user=user, default_change_reason="Drawn")
    if Placement.objects.filter(zone__in=zones, last_month=month, last_day__isnull=False).exists():
        departures.follow_frame([zone.pk for zone in zones], month)
    return programmes


@transaction.atomic
def assign(
    visit: Visit, enumerator: Enumerator | None, user: User | None, reason: str = ""
) -> None:
    hold(visit)
    _assign(visit, enumerator, user, reason)


def _assign(visit: Visit, enumerator: Enumerator | None, user: User | None, reason: str) -> None:
    zone = visit.programme.zone
    if enumerator and not zone.enumerators.filter(pk=enumerator.pk, active=True).exists():
        raise Refused(f"{enumerator} is not an active enumerator of {zone}.")
    if visit.programme.published_at and not (enumerator and reason.strip()):
        raise Refused("A published visit can only pass to another enumerator, with a reason.")
    visit.enumerator = enumerator
    try:
        with transaction.atomic():
            save_with_reason(visit, user, reason or "Assigned")
    except IntegrityError:
        raise Refused(f"{enumerator} already has a visit that starts on {visit.date}.") from None


@transaction.atomic
def assign_evenly(programme: Programme, user: User | None) -> int:
    """Share the unassigned visits among the zone's enumerators. Returns how many remain.

    Each interpenetrating sub-sample goes to different people, as far as there are enough.
    """
    _hold(programme)
    people = list(programme.zone.enumerators.filter(active=True).order_by("pk"))
    visits = list(programme.visits.all())
    booked = Visit.objects.filter(enumerator__in=people, programme__month=programme.month)
    busy = set(booked.values_list("enumerator", "date"))
    load = Counter(person for person, _ in busy)
    teams = max((visit.subsample for visit in visits), default=1)
    remaining = 0
    for visit in (each for each in visits if each.enumerator_id is None):
        team = people[visit.subsample - 1 :: teams]
        free = [person for person in people if (person.pk, visit.date) not in busy]
        if not free:
            remaining += 1
            continue
        chosen = min(free, key=lambda person: (person not in team, load[person.pk]))
        _assign(visit, chosen, user, "No enumerator had it" if programme.published_at else "")
        busy.add((chosen.pk, visit.date))
        load[chosen.pk] += 1
    return remaining


@transaction.atomic
def publish(programme: Programme, user: User | None) -> None:
    """Let tablets download the programme."""
    _hold(programme)
    people = programme.zone.enumerators.filter(active=True)
    if unassigned := programme.visits.exclude(enumerator__in=people).count():
        raise Refused(f"{programme} has {unassigned} visits without an enumerator of the zone.")
    if programme.published_at is None:
        programme.published_at = timezone.now()
        save_with_reason(programme, user, "Published")


def _hold(programme: Programme) -> None:
    hold_as_stored(programme)
    programme.refresh_from_db(from_queryset=Programme.objects.select_for_update())
