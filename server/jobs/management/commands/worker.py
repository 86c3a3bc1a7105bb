import logging
import signal
import threading
import time
from argparse import SUPPRESS, ArgumentParser
from itertools import cycle
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.db import Error as DatabaseError
from django.db import connection
from filelock import FileLock, Timeout

from server.jobs.kinds import QUEUE_DUE_STOCKS
from server.jobs.recovery import recover
from server.jobs.running import run_ready_jobs, run_waiting_jobs

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.5
RECONNECT_SECONDS = 2


class Command(BaseCommand):
    requires_system_checks = []
    help = "Run background jobs: flags, estimates and assessments. `serve` starts one by itself."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--once", action="store_true", help="run what is waiting, then stop")
        parser.add_argument("--while-locked", type=Path, help=SUPPRESS)

    def handle(self, *, once: bool, while_locked: Path | None, **options: Any) -> None:
        if once:
            recover()
            QUEUE_DUE_STOCKS.run()
            self.stdout.write(f"Ran {run_waiting_jobs(among_workers=True)} jobs.")
            return
        stopping = _stopped_by_signals()
        recover_at = time.monotonic()
        for newest in cycle([True, False]):
            if stopping.is_set() or (while_locked and not _is_locked(while_locked)):
                return
            try:
                if time.monotonic() >= recover_at:
                    recover()
                    QUEUE_DUE_STOCKS.run()
                    recover_at = time.monotonic() + settings.JOB_LEASE_SECONDS / 3
                if not run_ready_jobs(newest=newest):
                    time.sleep(POLL_SECONDS)
            except DatabaseError as error:
                logger.warning("The database can't be used; trying again: %s", error)
                connection.close()
                time.sleep(RECONNECT_SECONDS)


def _stopped_by_signals() -> threading.Event:
    """The first signal lets the job in hand finish. The second doesn't."""
    stopping = threading.Event()

    def stop(number: int, frame: object) -> None:
        stopping.set()
        signal.signal(number, signal.SIG_DFL)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    return stopping


def _is_locked(path: Path) -> bool:
    """Every system frees a lock when its holder dies, and asking blocks no thread."""
    try:
        with FileLock(path, blocking=False):
            pass
    except Timeout:
        return True
    path.unlink(missing_ok=True)
    return False
