"""Which jobs a worker takes next."""

from datetime import timedelta

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import F, Min, Q, QuerySet
from django.db.models.functions import Now

from server.jobs.kinds import KINDS
from server.jobs.models import Job

# However steady the stream of changes, a job gives way for no longer than this.
LONGEST_WAIT = timedelta(minutes=10)


def startable() -> QuerySet[Job]:
    """The waiting jobs, but for those whose earlier request is still running."""
    running = Job.objects.filter(state=Job.State.RUNNING).values("key")
    return Job.objects.filter(state=Job.State.WAITING).exclude(key__in=running)


def ready() -> QuerySet[Job]:
    """Those that have had their quiet time and wait for no earlier stage, or have waited enough."""
    stage = Job.objects.unfinished().aggregate(earliest=Min("stage"))["earliest"] or 0
    in_turn = Q(due_at__lte=Now(), stage__lte=stage)
    overdue = Q(queued_at__lte=Now() - LONGEST_WAIT)
    # Only a clock that was ahead, and has been set right, leaves a time that no wait explains.
    longest = LONGEST_WAIT + timedelta(seconds=settings.JOB_QUIET_SECONDS)
    misdated = Q(queued_at__gt=Now() + timedelta(seconds=1)) | Q(due_at__gt=Now() + longest)
    return startable().filter(in_turn | overdue | misdated)


def claim(first: Job, candidates: QuerySet[Job]) -> list[Job]:
    """Start `first` and the `candidates` that can run with it, unless others were faster."""
    chosen = [first.pk, *_companions(first, candidates)]
    waiting = Job.objects.filter(pk__in=chosen, state=Job.State.WAITING).order_by("pk")
    try:
        with transaction.atomic():
            jobs = list(waiting.select_for_update(skip_locked=True))
            Job.objects.filter(pk__in=[job.pk for job in jobs]).update(
                state=Job.State.RUNNING, alive_at=Now(), attempts=F("attempts") + 1
            )
    except IntegrityError:
        return []  # An earlier request for the same work has just started.
    for job in jobs:
        job.attempts += 1
    return jobs


def _companions(first: Job, candidates: QuerySet[Job]) -> list[int]:
    kind = KINDS.get(first.kind)
    # A job that lost its worker may be what killed it, and must take no other down with it.
    if kind is None or not kind.together or first.attempts > first.faults:
        return []
    year = first.arguments["month"][:4]
    alike = candidates.filter(
        kind=first.kind, arguments__month__startswith=year, attempts=F("faults")
    )
    if kind.one_zone:
        alike = alike.filter(zone_id=first.zone_id)
    others = alike.exclude(pk=first.pk).order_by("zone_id", "pk")
    return list(others.values_list("pk", flat=True)[: kind.together - 1])
