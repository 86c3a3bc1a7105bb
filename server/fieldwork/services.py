"""Every change to a centre-day. Each leaves a step in its history and queues what follows from it.

A function that takes a `day` compares `day.version` with the stored one. Set it to the version that
the user was looking at, and a decision made on a stale page is refused.
"""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import nullcontext
from datetime import date
from itertools import takewhile
from operator import itemgetter
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from field_app.rules.protocol import content_hash
from server.access.roles import Ability, require_zones, zone_ids
from server.common.errors import Refused
from server.fieldwork.bodies import body_of, locate, write_body
from server.fieldwork.day_states import Event, Step, counted_once, decide
from server.fieldwork.jobs import (
    queue_assessments,
    queue_estimates,
    queue_flags,
    species_of,
    zone_month_of,
)
from server.fieldwork.models import CentreDay, Change
from server.fieldwork.positions import keep_positions, without_positions
from server.fieldwork.schema import Body, clean_body
from server.frame.locking import hold_frame
from server.frame.models import Centre
from server.programme.models import Enumerator, Tablet

State = CentreDay.State
Action = Change.Action


class Stale(Refused):
    """Someone else changed the record after this user opened it."""


@transaction.atomic
def approve(
    days: Iterable[CentreDay],
    user: User | None,
    reason: str = "",
    *,
    accept_incomplete: bool = False,
) -> int:
    """Approve all of `days`, or none. Returns how many changed.

    An incomplete day stays out of the estimates, approved or not, until `accept_incomplete` says
    that nothing landed in the period that nobody saw.
    """
    if accept_incomplete:
        _require(reason, "Say why the incomplete day can count as it stands.")
    held = [_lock(seen) for seen in sorted(days, key=lambda each: each.pk)]
    require_zones(user, Ability.REVIEW, (day.zone_id for day in held))
    undecided = {day for day in held if day.is_incomplete and not day.accepted_incomplete}
    accepted = undecided if accept_incomplete else set()
    changed = [day for day in held if day.state != State.APPROVED or day in accepted]
    decide(changed, Event.APPROVE, Step(Action.APPROVED, user, reason), reason)
    CentreDay.objects.filter(pk__in=[day.pk for day in accepted]).update(accepted_incomplete=True)
    return len(changed)


@transaction.atomic
def send_back(day: CentreDay, user: User | None, comment: str) -> None:
    """Return the day to its tablet. It leaves the estimates until it is approved again."""
    _require(comment, "Tell the enumerator what to check.")
    if day.tablet_id is None:
        raise Refused(
            f"{day} came from a file or from paper, so no tablet has it. Correct it here instead."
        )
    decide([lock(day, user)], Event.RETURN, Step(Action.RETURNED, user, comment), comment)


@transaction.atomic
def exclude(day: CentreDay, user: User | None, reason: str) -> None:
    """Leave the day out of the estimates. Nothing is deleted, and it can be approved later."""
    _require(reason, "Say why the centre-day is excluded.")
    decide([lock(day, user)], Event.EXCLUDE, Step(Action.EXCLUDED, user, reason), reason)


@transaction.atomic
def correct(
    day: CentreDay, body: Any, user: User | None, reason: str, upload_id: int | None = None
) -> None:
    """Replace the day's content. Its state stays, and the earlier content stays in its history."""
    _require(reason, "Say why the centre-day is corrected.")
    body = clean_body(body)
    day = lock(day, user)
    if body == body_of(day):
        raise Refused("Nothing was changed.")
    if body["date"] != day.date.isoformat():
        refuse_future(body, timezone.localdate())
    day.edited = True
    locate(day, body)
    set_content(day, body, Step(Action.CORRECTED, user, reason, upload_id))
    require_own_zone(day, user)


@transaction.atomic
def type_in(body: Body, enumerator: Enumerator, user: User | None) -> CentreDay:
    """Store a clean `body` from the enumerator's paper form. It waits for review like any other."""
    hold_frame()
    day = CentreDay(enumerator=enumerator, received_at=timezone.now())
    locate(day, body)
    require_own_zone(day, user, Ability.ORGANISE)
    refuse_future(body, timezone.localdate())
    # Held, so that a form sent twice is stored once.
    Centre.objects.select_for_update(no_key=True).get(pk=day.centre_id)
    same = CentreDay.objects.filter(centre=day.centre, date=day.date, outcome="observed")
    if same.exclude(state=State.EXCLUDED).exists():
        raise Refused(f"{day} has a record already. Correct that one, or exclude it first.")
    set_content(day, body, Step(Action.TYPED, user))
    return day


def refuse_future(body: Body, today: date) -> None:
    if body["date"] > today.isoformat():
        raise Refused(f"The date {body['date']} is in the future. Give the day its right date.")


def require_own_zone(day: CentreDay, user: User | None, ability: Ability = Ability.REVIEW) -> None:
    """Ask again after a change of content, which may have moved the day."""
    allowed = zone_ids(user, ability) if user else None
    if allowed is not None and day.zone_id not in allowed:
        raise Refused(f"The centre {day.centre} is not in your zones.")


def set_content(day: CentreDay, body: Body, step: Step, tablet: Tablet | None = None) -> None:
    """Give a new or locked `day` the clean `body` that it is located for, inside a transaction."""
    if tablet is None:  # No tablet has seen this content. One that sends a day names it itself.
        day.content_hash = content_hash(body)
    stored = CentreDay.objects.filter(pk=day.pk).first() if day.pk else None
    if stored:
        day.version += 1
        _keep_in_history(stored)
    counted = defaultdict[int, set[int]](set)
    if stored and stored.state == State.APPROVED:
        counted[stored.zone_id] = species_of(stored)
    with counted_once([day]) if day.state == State.APPROVED else nullcontext():
        write_body(day, body)
    keep_positions(day, body)
    day.changes.create(**step._asdict(), tablet=tablet, body=without_positions(body))
    versions = [stored, day] if stored else [day]
    queue_estimates(zone_month_of(each) for each in versions if each.state == State.APPROVED)
    queue_flags(map(zone_month_of, versions))
    if day.state == State.APPROVED:
        counted[day.zone_id] |= species_of(day)
    queue_assessments(counted)


def _keep_in_history(day: CentreDay) -> None:
    """What a file adds is stored without a copy, which would double the database. Make it now."""
    with_content = day.changes.filter(Q(body__isnull=False) | Q(action=Action.LOADED))
    steps = list(with_content.annotate(is_bare=Q(body__isnull=True)).values_list("pk", "is_bare"))
    without_copy = [pk for pk, _ in takewhile(itemgetter(1), reversed(steps))]
    if without_copy:
        day.changes.filter(pk__in=without_copy).update(body=body_of(day))
    elif not steps:
        day.changes.create(action=Action.LOADED, body=body_of(day))


def lock(seen: CentreDay, user: User | None) -> CentreDay:
    """The stored day, held until the transaction ends, if it is as `seen` and is this user's."""
    day = _lock(seen)
    require_own_zone(day, user)
    return day


def _lock(seen: CentreDay) -> CentreDay:
    hold_frame()
    day = CentreDay.objects.select_for_update().get(pk=seen.pk)
    if day.version != seen.version:
        raise Stale(f"{day} was changed by someone else after you opened it. Look at it again.")
    return day


def _require(text: str, request: str) -> None:
    if not text.strip():
        raise Refused(request)
