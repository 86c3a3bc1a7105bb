"""The same tablets sync three times over: with one web process, with two, and amid faults."""

import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from urllib.request import urlopen

import numpy as np
from django.db import connection

from assessment.survey import estimate_landings
from server.common.errors import DATABASE_FAULTS
from server.common.migrate import migrate_if_needed
from server.fieldwork.models import CentreDay
from server.fieldwork.services import approve
from server.jobs.models import Job
from server.landings.compute.survey_from_records import read_survey, surveyed_scope
from server.landings.query.estimate_tables import Figures, Question
from tests.benchmarks.fleet_parts.preparing import fill_tablets, load_frame
from tests.benchmarks.national_parts.measuring import report, timed
from tests.benchmarks.national_parts.site import this_installation
from tests.benchmarks.national_parts.worker import wait_for_jobs
from tests.end_to_end.crowd import days_on_server, days_on_tablets, sync_tablet
from tests.processes import ROOT, free_port, wait_until

AT_ONCE, WORKERS = 50, 3
# The shares of the tablets that have synced when each fault strikes.
KILLS, CRASHES = (0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 0.9), (0.35, 0.7)


def run_trials(cluster, folder, count):
    migrate_if_needed()
    address, centres = f"127.0.0.1:{free_port()}", load_frame()
    with _gunicorn(address, 1):
        fill_tablets(folder / "filled", f"http://{address}", centres, count)
    entered = days_on_tablets((folder / "filled").glob("*.sqlite3"))
    connection.close()
    cluster.administer("CREATE DATABASE prepared TEMPLATE fleet")
    rows = sum(day.catches for day in entered)
    print(f"{count:,} tablets, {len(entered):,} centre-days, {rows:,} catch rows", flush=True)

    for processes, with_faults in ((1, False), (2, False), (2, True)):
        connection.close()
        cluster.administer("DROP DATABASE fleet (FORCE)", "CREATE DATABASE fleet TEMPLATE prepared")
        tablets = shutil.copytree(folder / "filled", folder / "syncing")
        paths = sorted(tablets.glob("*.sqlite3"))
        with (
            _gunicorn(address, processes) as server,
            ThreadPoolExecutor(AT_ONCE) as pool,
            timed() as cost,
        ):
            syncs = [pool.submit(sync_tablet, path) for path in paths]
            if with_faults:
                _work_amid_faults(cluster, server, syncs)
            waits = [each.result().seconds for each in syncs]
        report(
            f"web processes: {processes}" + ", with workers and faults" * with_faults,
            f"{cost.wall:.0f} s, {len(entered) / cost.wall:.0f} centre-days a second; "
            f"a sync takes {np.median(waits):.1f} s, at most {max(waits):.0f} s",
        )
        stored = days_on_server()
        lost, extra = (entered - stored).total(), (stored - entered).total()
        report("  centre-days lost, and doubled", f"{lost}, {extra}", "none", lost == extra == 0)
        shutil.rmtree(tablets)
    _compare_estimates()


@contextmanager
def _gunicorn(address, processes):
    def answers():
        with suppress(OSError):
            return urlopen(f"http://{address}/health", timeout=30).status

    command = [sys.executable, "-m", "gunicorn", "--config", ROOT / "deploy/gunicorn.conf.py"]
    variables = os.environ | {"CATCHBOOK_BIND": address, "WEB_CONCURRENCY": str(processes)}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=variables, cwd=ROOT, **quiet) as server:
        try:
            wait_until(answers)
            yield server
        finally:
            server.terminate()


def _work_amid_faults(cluster, server, syncs):
    """Days are approved as they come, so that the workers have estimates in hand when killed."""
    with ExitStack() as stack:

        def new_worker():
            running = this_installation().running("worker", stderr=subprocess.DEVNULL)
            return stack.enter_context(running)

        def kill_a_worker_of_each_kind():
            workers.pop(0).kill()
            workers.append(new_worker())
            children = Path(f"/proc/{server.pid}/task/{server.pid}/children").read_text().split()
            os.kill(int(children[0]), signal.SIGKILL)

        workers = [new_worker() for _ in range(WORKERS)]
        faults = dict.fromkeys(KILLS, kill_a_worker_of_each_kind)
        faults |= dict.fromkeys(CRASHES, cluster.crash_and_restart)
        while unsent := wait(syncs, timeout=1).not_done:
            _approve_waiting()
            if faults and 1 - len(unsent) / len(syncs) >= min(faults):
                faults.pop(min(faults))()
        wait_until(_approve_waiting)
        wait_for_jobs(Job.objects.unfinished())
    again = Job.objects.filter(attempts__gt=1).count()
    struck = len(KILLS) + len(CRASHES) - len(faults)
    report("faults struck; jobs that needed another attempt", f"{struck}; {again}")


def _approve_waiting():
    try:
        approve(CentreDay.objects.filter(state=CentreDay.State.WAITING), None)
    except DATABASE_FAULTS:
        connection.close()
        return False
    return True


def _compare_estimates():
    by = ("zone", "month", "gear", "species")
    stored = Figures(Question(by=by)).table()
    fresh = estimate_landings(read_survey(surveyed_scope()), by)
    stored, fresh = (
        table.astype(dict.fromkeys(by, str)).set_index(list(by))[["landings_kg", "se_kg"]]
        for table in (stored, fresh)
    )
    stored, fresh = stored.align(fresh)
    differing = (~np.isclose(stored, fresh, rtol=1e-9, equal_nan=True)).any(axis=1).sum()
    report(
        "stored cells that differ from a fresh computation",
        f"{differing} of {len(fresh):,}",
        "none",
        len(fresh) and not differing,
    )
