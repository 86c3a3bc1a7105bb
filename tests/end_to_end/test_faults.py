"""The server and the worker as real processes, failing at bad moments."""

import json
import resource
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest
from django.db import connection, transaction

from field_app.errors import Unreachable
from field_app.network.sync import Client
from field_app.storage.store import Store
from server.fieldwork.jobs import queue_estimates, zone_month_of
from server.fieldwork.models import Catch, CentreDay
from server.fieldwork.services import approve
from server.frame.locking import hold_frame
from server.jobs.models import Job
from server.landings.models import Estimate
from server.operations.serving import THREADS
from tests.end_to_end.tablets import enrolled_tablet, enter_day
from tests.processes import wait_until
from tests.server.builders import make_body, make_tablet, send_day

pytestmark = pytest.mark.long

on_postgresql = pytest.mark.only_on("postgresql")


def fill(store, days):
    for number in range(1, days + 1):
        enter_day(store, "North-major-1", f"2024-01-{number:02}", kg=number)


def assert_holds_exactly(days):
    assert CentreDay.objects.count() == days
    assert sorted(Catch.objects.values_list("kg", flat=True)) == sorted([*range(1, days + 1)] * 2)


def approve_years(zone, years):
    """One day in each, so that their jobs can't run together."""
    tablet = make_tablet(zone)
    approve([send_day(tablet, make_body(day=f"{2024 - n}-01-04")) for n in range(years)], None)


def jobs_are_done():
    return not Job.objects.filter(state__in=["waiting", "running"]).exists()


def test_a_server_killed_during_an_upload_loses_and_doubles_nothing(installation, coast, tmp_path):
    def sync_until_cut():
        with suppress(Unreachable):
            Client(Store(store.path), waits=()).sync()

    with installation.serving("--no-worker") as server, ThreadPoolExecutor(1) as pool:
        store, client = enrolled_tablet(tmp_path / "tablet.db", server.url, coast.north)
        fill(store, 30)
        upload = pool.submit(sync_until_cut)
        wait_until(CentreDay.objects.exists, pause=0.002)
        server.kill()
        upload.result()
    assert Catch.objects.count() == 2 * CentreDay.objects.count()
    assert store.outbox.counts()["sent"] <= CentreDay.objects.count()

    with installation.serving("--no-worker", port=urlsplit(server.url).port):
        client.sync()
    assert_holds_exactly(30)


def test_a_killed_workers_job_is_picked_up_again(installation, coast):
    approve_years(coast.north, 12)

    def caught_in_a_job():
        worker.send_signal(signal.SIGSTOP)
        wait_until(lambda: ") T " in Path(f"/proc/{worker.pid}/stat").read_text(), pause=0.001)
        job = Job.objects.filter(state="running").first()
        worker.send_signal(signal.SIGKILL if job else signal.SIGCONT)
        return job

    with installation.start("worker") as worker:
        try:
            interrupted = wait_until(caught_in_a_job, pause=0.02)
        finally:
            worker.kill()
    with installation.running("worker"):
        wait_until(jobs_are_done)
    interrupted.refresh_from_db()
    assert interrupted.state == "done"
    assert Estimate.objects.filter(is_current=True).count() == 12


def test_two_workers_share_the_queue_and_run_each_job_once(installation, coast, tmp_path):
    logs = [tmp_path / f"worker-{number}.log" for number in range(2)]

    def both_worked():
        return all("Job done" in log.read_text() for log in logs)

    with ExitStack() as stack:
        for log in logs:
            options = {"variables": {"CATCHBOOK_JOB_LEASE_SECONDS": "60"}}
            options["stderr"] = stack.enter_context(log.open("w"))
            stack.enter_context(installation.running("worker", **options))
        approve_years(coast.north, 12)
        wait_until(jobs_are_done)
        # One may have started too late for the first round.
        for _ in range(5):
            if not both_worked():
                queue_estimates(map(zone_month_of, CentreDay.objects.all()))
                wait_until(jobs_are_done)
    assert both_worked()
    assert set(Job.objects.values_list("state", "attempts")) == {("done", 1)}
    assert Estimate.objects.filter(is_current=True).count() == 12


def test_the_worker_goes_when_its_server_is_killed(installation):
    def children():
        threads = Path(f"/proc/{server.pid}/task").iterdir()
        return [pid for thread in threads for pid in (thread / "children").read_text().split()]

    def is_gone():
        with suppress(FileNotFoundError, ProcessLookupError):
            return ") Z " in Path(f"/proc/{worker}/stat").read_text()
        return True

    with installation.serving() as server:
        [worker] = wait_until(children)
        server.kill()
    wait_until(is_gone, seconds=60)
    assert not list(installation.home.glob("serve-*"))


@on_postgresql
def test_a_job_whose_connection_is_dropped_is_done_all_the_same(installation, coast):
    approve_years(coast.north, 1)
    Job.objects.exclude(kind="estimate").delete()

    def drop_the_blocked_connection():
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_stat_clear_snapshot()")
            cursor.execute(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity "
                "WHERE datname = current_database() AND wait_event_type = 'Lock'"
            )
            return cursor.rowcount

    with ExitStack() as stack:
        with transaction.atomic():
            hold_frame(to_change=True)
            stack.enter_context(installation.running("worker"))
            wait_until(drop_the_blocked_connection)
        wait_until(jobs_are_done)
    job = Job.objects.get(kind="estimate")
    assert (job.state, job.faults, Estimate.objects.count()) == ("done", 1, 1)


@on_postgresql
def test_requests_and_polls_keep_their_connections(installation):
    def sessions_so_far():
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT sessions FROM pg_stat_database WHERE datname = current_database()"
            )
            return cursor.fetchone()[0]

    before = sessions_so_far()
    with installation.serving() as server:
        for _ in range(100):
            urlopen(f"{server.url}/health").close()
    assert sessions_so_far() - before <= THREADS + 4


@pytest.mark.only_on("sqlite")  # PostgreSQL writes in its own process.
def test_a_server_with_a_full_disk_acknowledges_nothing_and_recovers(installation, coast, tmp_path):
    with installation.serving("--no-worker", stderr=subprocess.DEVNULL) as server:
        store, client = enrolled_tablet(tmp_path / "tablet.db", server.url, coast.north)
        fill(store, 5)
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
        with pytest.raises(Unreachable, match="out of order"):
            client.sync()
        assert store.outbox.counts()["waiting"] == 5
        with pytest.raises(HTTPError) as answer:
            urlopen(f"{server.url}/health")
        assert (answer.value.code, json.load(answer.value)["disk"]) == (503, "full")

        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        client.sync()
    assert_holds_exactly(5)
