"""Asking for jobs."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models.functions import Now

from field_app.protocol import content_hash
from server.jobs.kinds import KINDS, Kind
from server.jobs.models import Job


@transaction.atomic(savepoint=False)
def queue(kind: Kind, label: str, **arguments: Any) -> None:
    """Ask for a job, unless the same one is waiting already.

    Call it inside the transaction that makes the change: then both are saved, or neither.
    """
    key = content_hash([kind.name, arguments])
    due_at = Now() + timedelta(seconds=settings.JOB_QUIET_SECONDS)
    # The update also locks the waiting job, so it can't start before our change is committed.
    while not Job.objects.filter(key=key, state=Job.State.WAITING).update(due_at=due_at):
        try:
            with transaction.atomic():
                Job.objects.create(
                    kind=kind.name,
                    arguments=arguments,
                    key=key,
                    stage=kind.stage,
                    label=label,
                    zone_id=arguments.get("zone_id"),
                    due_at=due_at,
                )
        except IntegrityError:
            continue  # Another process queued it just now.
        return


def retry(jobs: Iterable[Job]) -> int:
    """Ask for failed jobs again. Their records stay until the new runs end. Returns how many."""
    failed = list(jobs)
    for job in failed:
        queue(KINDS[job.kind], job.label, **job.arguments)
    return len(failed)
