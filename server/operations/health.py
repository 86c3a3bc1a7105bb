"""A route for monitors and load balancers. It tells nothing about the survey."""

import os
import shutil
import tempfile
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import Error, InternalError, OperationalError, connection, transaction
from django.db.models.functions import Now
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from server.jobs.models import Job

STALLED_AFTER = timedelta(minutes=15)
LOW_DISK_BYTES = 200 * 2**20
_PROBE_BYTES = 64 * 2**10


@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    found: dict[str, object] = {"disk": _disk()}
    try:
        found |= {"worker": _worker(), "failed_jobs": Job.objects.failed().count()}
        found["database"] = "ok" if _database_takes_writes() else "can't save"
    except Error:
        found["database"] = "unreachable"
    if found["database"] != "ok" or found["disk"] == "full":
        return JsonResponse({"status": "down", **found}, status=503)
    # Still 200 in lesser trouble: tablets can sync, and a restart of the web server won't help.
    is_well = found["disk"] == found["worker"] == "ok" and not found["failed_jobs"]
    return JsonResponse({"status": "ok" if is_well else "degraded", **found})


def _worker() -> str:
    since = Now() - STALLED_AFTER
    is_overdue = Job.objects.filter(state=Job.State.WAITING, due_at__lt=since).exists()
    stirred = Job.objects.filter(alive_at__range=(since, Now() + STALLED_AFTER))
    return "stalled" if is_overdue and not stirred.exists() else "ok"


def _disk() -> str:
    """By writing, since a quota or a read-only mount shows in no count of free bytes."""
    folders = {settings.CATCHBOOK_HOME}
    if connection.vendor == "sqlite":
        folders.add(Path(connection.settings_dict["NAME"]).parent)
    try:
        for folder in folders:
            with tempfile.TemporaryFile(dir=folder) as probe:
                probe.write(os.urandom(_PROBE_BYTES))
                probe.flush()
    except OSError:
        return "full"
    free = min(shutil.disk_usage(folder).free for folder in folders)
    return "low" if free < LOW_DISK_BYTES else "ok"


def _database_takes_writes() -> bool:
    """PostgreSQL's disk may be another host's, so it is asked for new pages and gives them back."""
    if connection.vendor == "sqlite":
        return True
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SELECT has_database_privilege(current_database(), 'TEMPORARY')")
            if cursor.fetchone()[0]:
                cursor.execute("CREATE TEMPORARY TABLE probe AS SELECT generate_series(1, 2000)")
            transaction.set_rollback(True)
    except (InternalError, OperationalError):
        return False
    return True
