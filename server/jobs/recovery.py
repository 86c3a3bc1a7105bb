"""Picking up the jobs of a worker that died, and clearing old records away."""

import logging
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from server.jobs.models import Job

logger = logging.getLogger(__name__)

MOST_DEATHS = 3
KEEP_FINISHED = timedelta(days=30)


def recover() -> None:
    lease = timedelta(seconds=settings.JOB_LEASE_SECONDS)
    # A sign of life from the future was left by a clock that has since been set right.
    silent = Q(alive_at__lt=Now() - lease) | Q(alive_at__gt=Now() + lease)
    lost = Job.objects.filter(silent, state=Job.State.RUNNING)
    for job in lost:
        logger.warning("Job lost its worker: %r", job.label)
        record = lost.filter(pk=job.pk, attempts=job.attempts)
        deaths = job.attempts - job.faults
        if deaths < MOST_DEATHS:
            put_back(record)
        else:
            error = f"The worker stopped during this job {deaths} times. Is memory short?"
            record.update(state=Job.State.FAILED, finished_at=Now(), error=error)

    old = Job.objects.filter(state=Job.State.DONE, finished_at__lt=Now() - KEEP_FINISHED)
    if old.exists():
        old.delete()


def put_back(record: QuerySet[Job], **values: Any) -> None:
    """Let a running job wait again, unless a newer request for the same work is waiting."""
    try:
        with transaction.atomic():
            record.update(state=Job.State.WAITING, **values)
    except IntegrityError:
        record.delete()
