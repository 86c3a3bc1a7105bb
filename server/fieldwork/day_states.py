"""The states of a centre-day, and the one table of moves between them.

Tablets, paper, files and the review pages all change a day's state here, and only while they hold
its lock.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from enum import Enum, StrEnum, auto
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import IntegrityError, connection, transaction
from django.db.models import F
from django.utils import timezone

from server.common.bulk import in_batches, insert_rows
from server.common.errors import Refused
from server.fieldwork.jobs import queue_estimates, queue_flags, zone_month_of
from server.fieldwork.models import CentreDay, Change, Document


class DayState(StrEnum):
    """The last two are stored as excluded, with their `exclusion`."""

    WAITING = "waiting"
    APPROVED = "approved"
    RETURNED = "returned"
    EXCLUDED = "excluded"
    WITHDRAWN = "withdrawn"
    UNDONE = "undone"


class Event(Enum):
    APPROVE = auto()
    RETURN = auto()
    EXCLUDE = auto()
    TABLET_REVISES = auto()
    TABLET_WITHDRAWS = auto()
    TAKE_TABLET_VERSION = auto()
    KEEP_OWN_VERSION = auto()
    FILE_APPROVES = auto()
    UNDO_APPROVAL = auto()
    UNDO_ADDITION = auto()


WAITING, APPROVED, RETURNED, EXCLUDED, WITHDRAWN, UNDONE = DayState
# What a supervisor has excluded, only a supervisor brings back.
_OPEN_TO_TABLET = (WAITING, APPROVED, RETURNED, WITHDRAWN)

# For each event, the state that follows each state. One that is absent doesn't allow the event.
MOVES: dict[Event, dict[DayState, DayState]] = {
    Event.APPROVE: dict.fromkeys(DayState, APPROVED),
    Event.RETURN: dict.fromkeys(DayState, RETURNED),
    Event.EXCLUDE: dict.fromkeys(DayState, EXCLUDED),
    Event.TABLET_REVISES: dict.fromkeys(_OPEN_TO_TABLET, WAITING),
    Event.TABLET_WITHDRAWS: dict.fromkeys(_OPEN_TO_TABLET, WITHDRAWN) | {EXCLUDED: EXCLUDED},
    Event.TAKE_TABLET_VERSION: dict.fromkeys(DayState, WAITING),
    Event.KEEP_OWN_VERSION: {state: state for state in DayState} | {RETURNED: WAITING},
    Event.FILE_APPROVES: {WAITING: APPROVED},
    Event.UNDO_APPROVAL: {APPROVED: WAITING},
    Event.UNDO_ADDITION: dict.fromkeys(DayState, UNDONE),
}
# These would answer a revision that is no longer the tablet's latest.
_NOT_DURING_A_CONFLICT = (Event.APPROVE, Event.RETURN)


class Step(NamedTuple):
    """What the history says of a change."""

    action: Change.Action
    user: User | None
    reason: str = ""
    upload_id: int | None = None


def state_of(day: CentreDay) -> DayState:
    is_excluded = day.state == CentreDay.State.EXCLUDED
    return DayState(day.exclusion if is_excluded and day.exclusion else day.state)


def allows(day: CentreDay, event: Event) -> bool:
    return state_of(day) in MOVES[event]


def advance(day: CentreDay, event: Event, comment: str = "") -> None:
    """Give a new or locked `day` its next state, for a caller that saves it with other changes."""
    following = _following(day, event)
    if following != state_of(day):
        vars(day).update(_stored_as(following), comment=comment)


def decide(days: Sequence[CentreDay], event: Event, step: Step, comment: str = "") -> None:
    """Move locked `days` on, and ask for what follows, in a few queries however many they are."""
    if event in _NOT_DURING_A_CONFLICT:
        _refuse_conflicts(days)
    by_state = defaultdict(list)
    for day in days:
        by_state[_following(day, event)].append(day)
    were = [state_of(day) for day in days]
    for state, own in by_state.items():
        with counted_once(own) if state == APPROVED else nullcontext():
            update_days(own, _stored_as(state) | {"comment": comment})
    record_step(days, step)
    moves = [
        (zone_month_of(day), {was, state_of(day)}) for day, was in zip(days, were, strict=True)
    ]
    queue_estimates(place for place, states in moves if APPROVED in states)
    # A day that leaves the survey, or comes back, changes what its neighbours are compared with.
    leaves_or_returns = (place for place, states in moves if states - {WAITING, APPROVED})
    queue_flags(leaves_or_returns, urgent=step.upload_id is None)


def update_days(days: Sequence[CentreDay], values: dict[str, Any]) -> None:
    for batch in in_batches([day.pk for day in days]):
        CentreDay.objects.filter(pk__in=batch).update(version=F("version") + 1, **values)
    for day in days:
        vars(day).update(values, version=day.version + 1)


def record_step(days: Sequence[CentreDay], step: Step) -> None:
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    values = step.action.value, step.user and step.user.pk, now, step.reason, step.upload_id
    columns = ["centre_day_id", "action", "user_id", "at", "reason", "upload_id"]
    insert_rows(Change, columns, [(day.pk, *values) for day in days])


@contextmanager
def counted_once(days: Sequence[CentreDay]) -> Iterator[None]:
    """For a block that saves these as approved. The database allows one for a centre and date."""
    try:
        with transaction.atomic():
            yield
    except IntegrityError as error:
        day = next((each for each in days if _has_rival(each, days)), days[0])
        raise Refused(f"Another record of {day} is approved. Exclude one of the two.") from error


def _has_rival(day: CentreDay, approving: Sequence[CentreDay]) -> bool:
    same = CentreDay.objects.filter(centre=day.centre_id, date=day.date, outcome="observed")
    rivals = same.exclude(pk=day.pk)
    return any(each.state == CentreDay.State.APPROVED or each in approving for each in rivals)


def _following(day: CentreDay, event: Event) -> DayState:
    if not allows(day, event):
        raise Refused(f"{day} is {state_of(day)}, so this can't be done to it.")
    return MOVES[event][state_of(day)]


def _stored_as(state: DayState) -> dict[str, str]:
    if state in (WITHDRAWN, UNDONE):
        return {"state": CentreDay.State.EXCLUDED, "exclusion": state.value}
    return {"state": state.value, "exclusion": ""}


def _refuse_conflicts(days: Sequence[CentreDay]) -> None:
    for batch in in_batches([day.pk for day in days]):
        if resent := Document.objects.filter(centre_day__in=batch, awaits_choice=True).first():
            raise Refused(
                f"{resent.centre_day} has a conflicting resend. Choose between the versions first."
            )
