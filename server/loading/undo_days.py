"""Undoing an upload of landings or lengths. No record is deleted."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q

from assessment.wording import first_few
from field_app.rules.protocol import content_hash
from server.access.roles import Ability, can, require_zones
from server.common.errors import Refused, Unconfirmed
from server.fieldwork.bodies import body_of, locate
from server.fieldwork.day_states import Event, Step, allows, decide, record_step
from server.fieldwork.models import CentreDay, Change, Document
from server.fieldwork.schema import Body, clean_body
from server.fieldwork.services import set_content
from server.loading.day_history import Entry, histories, place_of
from server.loading.models import Upload

Action = Change.Action


def undo_days(upload: Upload, user: User | None, reason: str, seen: str) -> list[str]:
    """Exclude the days that it added, and give those that it changed what they had before.

    Returns sentences on what had to stay.
    """
    own = CentreDay.objects.filter(pk__in=upload.days.values("centre_day"))
    # Locked before anything is checked, so that a correction under way is seen.
    days = list(own.order_by("pk").select_for_update())
    before = dict(upload.days.values_list("centre_day", "before"))
    # A phone will not send its form again, so a day that has also come from one must stay.
    is_sent = Q(tablet__isnull=False) | Q(documents__outcome=Document.Outcome.ACCEPTED)
    sent = {pk for pk in own.filter(is_sent).values_list("pk", flat=True) if before[pk] is None}
    history = histories(day.pk for day in days if day.edited or before[day.pk] or day.pk in sent)
    undone = [day for day in days if day.pk not in sent]
    corrections = {day: _corrections_since(upload, history[day.pk]) for day in undone}
    lost = {day: steps for day, steps in corrections.items() if steps}

    is_reviewed = bool(lost) or any(day.state == CentreDay.State.APPROVED for day in days)
    if is_reviewed and user and not can(user, Ability.REVIEW):
        raise Refused(
            "Some of its centre-days are approved or corrected, and your role can't exclude those."
        )
    ability = Ability.REVIEW if is_reviewed else Ability.ORGANISE
    require_zones(user, ability, (day.zone_id for day in days))
    _require_confirmation(lost, seen)

    step = Step(Action.UNDONE, user, reason, upload.pk)
    decide([day for day in undone if before[day.pk] is None], Event.UNDO_ADDITION, step, reason)
    for day in days:
        if was := before[day.pk]:
            _restore(day, was, history[day.pk], step)
        elif day.pk in sent:
            _take_back_approval(day, history[day.pk], step)
    # A day that is put back may return to another centre.
    require_zones(user, ability, (day.zone_id for day in days))
    staying = [str(day) for day in days if day.pk in sent]
    return [f"These stay, since a phone has sent them too: {first_few(staying)}."] if sent else []


def _corrections_since(upload: Upload, history: list[Entry]) -> list[int]:
    place = place_of(upload.pk, history)
    return [] if place is None else [each.pk for each in history[place:] if each.is_hand_correction]


def _require_confirmation(lost: dict[CentreDay, list[int]], seen: str) -> None:
    token = content_hash(list(lost.values()))
    if lost and seen != token:
        raise Unconfirmed(
            "These centre-days were corrected after this upload, and undoing it takes back those "
            f"corrections too: {first_few([str(day) for day in lost], 20)}.",
            token,
        )


def _take_back_approval(day: CentreDay, history: list[Entry], step: Step) -> bool:
    approvals = [entry for entry in history if entry.action == Action.APPROVED]
    # A supervisor who has approved it again has made the approval their own.
    is_the_uploads = bool(approvals) and approvals[-1].upload_id == step.upload_id
    if not (is_the_uploads and allows(day, Event.UNDO_APPROVAL)):
        return False
    decide([day], Event.UNDO_APPROVAL, step)
    return True


def _restore(day: CentreDay, was: dict[str, Any], history: list[Entry], step: Step) -> None:
    takes_back_approval = was["approved"] and _take_back_approval(day, history, step)
    now = body_of(day)
    place = place_of(step.upload_id, history)
    body = now
    if "body" in was:
        body = clean_body(was["body"])
    elif place is not None:
        body = _without_additions(history[place].body or now, was)
    if body != now:
        locate(day, body)
        set_content(day, body, step)
    elif not takes_back_approval:
        record_step([day], step)


def _without_additions(body: Body, was: dict[str, Any]) -> Body:
    body = body | {"length_samples": body["length_samples"][: was["samples"]]}
    if was["outcome"] == CentreDay.Outcome.LENGTHS_ONLY:
        return body | {"outcome": was["outcome"], "periods": []}
    return body
