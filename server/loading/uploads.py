"""The record of each upload, and undoing one.

An upload stands until it is undone, which is final: its file can then be loaded again. While a
later upload rests on the same centre-days, it can't be undone.
"""

import json

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from server.access.roles import Ability, Visitor, can, zone_ids
from server.common.bulk import insert_rows
from server.common.errors import Refused
from server.frame.locking import hold_frame
from server.frame.models import Zone
from server.loading.bulk import wait_for_other_loads
from server.loading.kinds import FRAME_KINDS, KINDS
from server.loading.models import Upload, UploadedDay
from server.loading.request import Outcome, Request
from server.loading.undo_days import undo_days
from server.loading.undo_rows import TABLES, Tables, differences, read_tables, undo_rows


def record_upload(request: Request, outcome: Outcome, tables_before: Tables) -> None:
    upload = Upload.objects.create(
        pk=request.upload_id,
        kind=request.kind,
        file_name=request.file_name,
        summary=f"{outcome.done.capitalize()}. {outcome.span}".strip(),
        made_by=request.user,
        rows=differences(tables_before, read_tables(request.kind)),
    )
    days = []
    zones = set(outcome.zone_ids)
    for day in (each for each in outcome.days if each.pk):
        was = outcome.before.get(day.pk)
        if was is None or was.pop("version") != day.version or "body" in was:
            before = was and json.dumps(was | {"approved": day.state != was["state"]})
            days.append((upload.pk, day.pk, before))
            zones.add(day.zone_id)
    insert_rows(UploadedDay, ["upload_id", "centre_day_id", "before"], days)
    upload.zones.set(zones)


def uploads_for(user: Visitor) -> QuerySet[Upload]:
    """Those that `user` could have made."""
    kinds = [name for name, kind in KINDS.items() if can(user, kind.ability)]
    uploads = Upload.objects.filter(kind__in=kinds)
    allowed = zone_ids(user, Ability.ORGANISE)
    if allowed is None:
        return uploads
    return uploads.exclude(zones__in=Zone.objects.exclude(pk__in=allowed))


@transaction.atomic
def undo(upload: Upload, user: User | None, reason: str, seen: str = "") -> list[str]:
    """Returns sentences on what had to stay.

    Raises:
        Unconfirmed: Corrections would be lost, and `seen` is not the token of just those.
    """
    wait_for_other_loads()
    hold_frame(to_change=upload.kind in FRAME_KINDS)
    upload.refresh_from_db()
    _require_undoable(upload, user)
    if not reason.strip():
        raise Refused("Say why the upload is undone.")
    why = f"The upload of {upload} was undone: {reason}"
    if upload.kind in TABLES:
        notes = undo_rows(upload, user, why)
    else:
        notes = undo_days(upload, user, why, seen)
    upload.undone_by, upload.undone_at, upload.undo_reason = user, timezone.now(), reason
    upload.save()
    return notes


def _require_undoable(upload: Upload, user: User | None) -> None:
    if upload.undone_at:
        raise Refused(f"{upload} is undone already.")
    if user and not uploads_for(user).filter(pk=upload.pk).exists():
        raise Refused(f"{upload} changed records that are not in your zones.")
    same_days = Upload.objects.filter(days__centre_day__in=upload.days.values("centre_day"))
    if later := same_days.filter(pk__gt=upload.pk, undone_at=None).first():
        raise Refused(f"The later upload {later} changed some of the same days. Undo it first.")
