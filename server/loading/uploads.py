"""The record of each upload, and undoing one."""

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
def undo(upload: Upload, user: User | None, reason: str) -> None:
    wait_for_other_loads()
    hold_frame(to_change=upload.kind in FRAME_KINDS)
    upload.refresh_from_db()
    if upload.undone_at:
        raise Refused(f"{upload} is undone already.")
    if not reason.strip():
        raise Refused("Say why the upload is undone.")
    why = f"The upload of {upload} was undone: {reason}"
    (undo_rows if upload.kind in TABLES else undo_days)(upload, user, why)
    upload.undone_by, upload.undone_at, upload.undo_reason = user, timezone.now(), reason
    upload.save()
