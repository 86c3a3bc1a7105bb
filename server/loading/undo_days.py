"""Undoing an upload of landings or lengths. No record is deleted."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet

from server.access.roles import Ability, can
from server.common.errors import Refused
from server.fieldwork.bodies import body_of
from server.fieldwork.jobs import queue_estimates, queue_flags, zone_month_of
from server.fieldwork.models import CentreDay, Change
from server.fieldwork.schema import Body, clean_body
from server.fieldwork.services import set_content
from server.loading.days import Action, State, record_step, update_days
from server.loading.models import Upload
from server.loading.request import LOADED_FROM


def undo_days(upload: Upload, user: User | None, reason: str) -> None:
    """Exclude the days that it added, and give those that it changed what they had before."""
    own = CentreDay.objects.filter(pk__in=upload.days.values("centre_day"))
    _refuse_if_built_on(upload, own)
    before = dict(upload.days.values_list("centre_day", "before"))
    days = list(own.order_by("pk").select_for_update())
    counted = [zone_month_of(day) for day in days if day.state == State.APPROVED]
    if counted and user and not can(user, Ability.REVIEW):
        raise Refused("Some of its centre-days are approved, and your role can't exclude those.")

    added = [day for day in days if before[day.pk] is None]
    update_days(added, {"state": State.EXCLUDED, "comment": reason})
    record_step(added, Action.UNDONE, user, reason)
    for day in days:
        if was := before[day.pk]:
            _restore(day, was, user, reason)
    queue_estimates(counted)
    queue_flags(map(zone_month_of, days), urgent=False)


def _refuse_if_built_on(upload: Upload, own: QuerySet[CentreDay]) -> None:
    later = Upload.objects.filter(pk__gt=upload.pk, undone_at=None, days__centre_day__in=own)
    if other := later.first():
        raise Refused(f"The later upload {other} changed some of the same days. Undo it first.")
    changed = own.filter(uploads__upload=upload, uploads__before__isnull=False)
    since = Change.objects.filter(centre_day__in=changed, at__gt=upload.made_at)
    # Later uploads are undone by now, so their corrections don't count.
    by_hand = since.filter(action=Action.CORRECTED).exclude(reason__startswith=LOADED_FROM)
    if change := by_hand.first():
        raise Refused(
            f"{change.centre_day} was corrected after this upload, and that would be lost. "
            "Correct its days one by one instead."
        )


def _restore(day: CentreDay, was: dict[str, Any], user: User | None, reason: str) -> None:
    now = body_of(day)
    body = clean_body(was["body"]) if "body" in was else _without_additions(now, was)
    if was["approved"] and day.state == State.APPROVED:
        update_days([day], {"state": was["state"]})
    if body == now:
        record_step([day], Action.UNDONE, user, reason)
    else:
        set_content(day, body, Action.UNDONE, user=user, reason=reason)


def _without_additions(body: Body, was: dict[str, Any]) -> Body:
    body = body | {"length_samples": body["length_samples"][: was["samples"]]}
    return (
        body
        if was["outcome"] == body["outcome"]
        else body | {"outcome": was["outcome"], "periods": []}
    )
