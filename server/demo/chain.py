"""The simulated survey from set-up to stock reports, through the services that the admin uses."""

import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection

from server.access.accounts import reset_password, save_account
from server.access.roles import Role
from server.common.errors import Refused
from server.demo import coast, fieldwork, files
from server.demo.fishery import define_fishery
from server.demo.progress import Steps
from server.demo.sea import Sea
from server.fieldwork.models import CentreDay
from server.frame.models import Species, Zone
from server.frame.services import declare_closure
from server.jobs.kinds import FLAG_APPROVED
from server.jobs.models import Job
from server.jobs.queue import retry
from server.jobs.running import run_waiting_jobs
from server.landings.releases import release_month
from server.loading.request import Request
from server.loading.services import load
from server.programme.services import schedule_for
from server.stocks.models import Stock
from server.stocks.services import save_stock

# The last whole months, which come through tablets, as this month does.
TABLET_MONTHS = 4
RELEASED_MONTHS = 23
SUPERVISOR, SUPERVISED_ZONE = "supervisor", "North"
GUESS = "A guess, which the simulation knows to be wrong"


def run_survey(sea: Sea, user: User, steps: Steps) -> None:
    older, recent = sea.months[: -TABLET_MONTHS - 1], sea.months[-TABLET_MONTHS - 1 :]
    steps.begin("Setting up the frame", until=0.12)
    _load(files.frame_tables(), user)
    _declare_bans(sea, user)
    steps.begin(f"Loading {len(older)} older months from files", until=0.25)
    _load(files.record_tables(sea, _visits(sea, older)), user, approve=True)
    postponed = _postpone_old_flags()
    steps.begin("Drawing programmes", until=0.27)
    fieldwork.publish_programmes(sea, recent, user)
    steps.begin("Syncing tablets over HTTP, and approving", until=0.44)
    fieldwork.send_and_review(sea, settings.CATCHBOOK_HOME / "tablets", user, steps.advance)
    steps.begin("Checking records and estimating landings", until=0.56)
    _run_jobs(steps)
    _define_stocks(user)
    with _second_worker():
        steps.begin("Releasing months", until=0.62)
        _release(sea.whole_months[-RELEASED_MONTHS - 1 : -1], user, steps)
        steps.begin("Assessing stocks", until=0.96)
        _run_jobs(steps)
    steps.begin("Finding the plan for the fishery", until=1)
    define_fishery(user)
    _run_jobs(steps)
    retry(postponed)


def add_supervisor(by: User) -> str:
    """An account that sees one zone only. Returns its generated password."""
    account = User(username=SUPERVISOR)
    zones = Zone.objects.filter(name=SUPERVISED_ZONE)
    save_account(account, [Role.SUPERVISOR], zones, by, "For the demo")
    return reset_password(account, by)


def _load(tables: dict[str, files.Rows], user: User, *, approve: bool = False) -> None:
    for kind, rows in tables.items():
        path = files.write(settings.CATCHBOOK_HOME / "files", kind, rows)
        load(Request(kind=kind, source=path, user=user, approve=approve))


def _declare_bans(sea: Sea, user: User) -> None:
    for zone in Zone.objects.filter(name__in=[each.name for each in coast.ZONES if each.has_ban]):
        for first, last in map(coast.ban, sea.years):
            if last >= sea.months[0]:
                declare_closure(zone, first, last, "Simulated monsoon ban", user)


def _visits(sea: Sea, months: list[date]) -> list[tuple[str, date]]:
    zones = list(Zone.objects.all())
    return [
        (row.centre, row.date.date())
        for month in months
        for row in schedule_for(month, zones, sea.seed).itertuples()
    ]


def _postpone_old_flags() -> list[Job]:
    """Take these jobs out of the queue. They move no figure, so the worker can do them later."""
    jobs = Job.objects.filter(kind=FLAG_APPROVED.name)
    postponed = list(jobs)
    jobs.delete()
    return postponed


def _release(months: list[date], user: User, steps: Steps) -> None:
    for number, month in enumerate(months):
        steps.advance(number / len(months))
        if CentreDay.objects.usable().filter(month=month).exists():
            release_month(month, user)


def _define_stocks(user: User) -> None:
    """Only a guess at M is given. The rest must come from the samples."""
    # In this order the third assessment finds its code compiled by the second.
    for each in sorted(coast.SPECIES, key=lambda each: each.name):
        if each.life:
            stock = Stock(
                name=each.name,
                species=Species.objects.get(code=each.code),
                natural_mortality=each.life.guessed_m,
                mortality_source=GUESS,
            )
            save_stock(stock, Zone.objects.all(), user, "Simulated")


def _run_jobs(steps: Steps) -> None:
    """Do the worker's jobs in this process, while a thread counts them for the progress bar."""
    waiting = Job.objects.filter(state=Job.State.WAITING)
    finished = threading.Event()
    total = max(waiting.count(), 1)

    def watch() -> None:
        while not finished.wait(0.5):
            steps.advance(1 - (waiting.count() + 1) / total)
        connection.close()

    threading.Thread(target=watch, daemon=True).start()
    try:
        run_waiting_jobs()
    finally:
        finished.set()
    _refuse_failures()


@contextmanager
def _second_worker() -> Iterator[None]:
    """Another process that takes its share of the waiting jobs, and is waited for."""
    command = [sys.executable, "-m", "server", "worker", "--once"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as worker:
        try:
            yield
        except BaseException:
            worker.kill()
            raise


def _refuse_failures() -> None:
    if failed := Job.objects.filter(state=Job.State.FAILED).first():
        raise Refused(f"The job “{failed.label}” failed: {failed.error.splitlines()[-1]}")
