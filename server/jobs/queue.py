"""Asking for jobs."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models.functions import Now

from field_app.rules.protocol import content_hash
from server.jobs.kinds import KINDS, Kind
from server.jobs.models import Job

_FEW, _AT_ONCE = 10, 200


@transaction.atomic(savepoint=False)
def queue(kind: Kind, label: str, **arguments: Any) -> None:
    """Ask for a job, unless the same one is waiting already.

    Call it inside the transaction that makes the change: then both are saved, or neither.
    """
    job = _new_job(kind, label, arguments)
    # The update also locks the waiting job, so it can't start before our change is committed.
    while not Job.objects.filter(key=job.key, state=Job.State.WAITING).update(due_at=job.due_at):
        try:
            with transaction.atomic():
                job.save()
        except IntegrityError:
            continue  # Another process queued it just now.
        return


@transaction.atomic(savepoint=False)
def queue_each(kind: Kind, asked: list[tuple[str, dict[str, Any]]]) -> None:
    """`queue` for each label and its arguments in turn. A year's load asks for thousands."""
    for start in range(0, len(asked), _AT_ONCE):
        batch = asked[start : start + _AT_ONCE]
        if len(batch) > _FEW and _created([_new_job(kind, *each) for each in batch]):
            continue
        for label, arguments in batch:
            queue(kind, label, **arguments)


def _created(jobs: list[Job]) -> bool:
    """All of them, or none if one is waiting already."""
    try:
        with transaction.atomic():
            Job.objects.bulk_create(jobs)
    except IntegrityError:
        return False
    return True


def _new_job(kind: Kind, label: str, arguments: dict[str, Any]) -> Job:
    return Job(
        kind=kind.name,
        arguments=arguments,
        key=content_hash([kind.name, arguments]),
        stage=kind.stage,
        label=label,
        zone_id=arguments.get("zone_id"),
        due_at=Now() + timedelta(seconds=settings.JOB_QUIET_SECONDS),
    )


def retry(jobs: Iterable[Job]) -> int:
    """Ask for failed jobs again. Their records stay until the new runs end. Returns how many."""
    failed = list(jobs)
    for job in failed:
        queue(KINDS[job.kind], job.label, **job.arguments)
    return len(failed)
