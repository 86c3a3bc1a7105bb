"""The background work that follows a load, and that follows one approval."""

import time

from django.db.models import Count

from server.fieldwork import services
from server.fieldwork.models import CentreDay
from server.jobs.kinds import ESTIMATE, FLAG_APPROVED
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs
from server.landings.models import Estimate
from tests.benchmarks.national_parts.measuring import report, timed, wait_for
from tests.benchmarks.national_parts.site import this_installation
from tests.processes import wait_until


def wait_for_jobs(jobs):
    wait_until(lambda: not jobs.exists(), seconds=3600, pause=0.5)
    assert not Job.objects.filter(state=Job.State.FAILED).exists()


def catch_up(skip_old_flags):
    if skip_old_flags:
        Job.objects.unfinished().filter(kind=FLAG_APPROVED.name).delete()
    counts = dict(Job.objects.unfinished().values_list("kind").annotate(Count("pk")).order_by())
    started = time.perf_counter()
    worker = this_installation().start("worker")
    try:
        wait_for_jobs(Job.objects.unfinished().filter(kind=ESTIMATE.name))
        seconds = time.perf_counter() - started
        report(f"{counts.get(ESTIMATE.name, 0):,} zone-months estimated", f"{seconds:.1f} s")
        wait_for_jobs(Job.objects.unfinished())
    finally:
        worker.terminate()
    checked = counts.get(FLAG_APPROVED.name, 0)
    report(f"and {checked:,} checked for flags, in all", wait_for(worker, started))


def approve_one_day():
    run_waiting_jobs()
    current = Estimate.objects.filter(is_current=True).values_list("pk", "zone", "month")
    waiting = CentreDay.objects.filter(state=CentreDay.State.WAITING).order_by("pk")
    day = waiting.first()
    # The rest of its zone's month goes first, so that the work is that of a full one.
    services.approve(waiting.filter(zone=day.zone, month=day.month).exclude(pk=day.pk), None)
    run_waiting_jobs()
    before, last_job = set(current.all()), Job.objects.latest("pk").pk

    with timed() as approving:
        services.approve([day], None)
    with timed() as working:
        run_waiting_jobs()
    report(f"approving {day}", approving, "0.5 s", approving.wall < 0.5)
    jobs = Job.objects.filter(pk__gt=last_job).order_by("pk")
    report("the jobs that follow", f"{working}: {'; '.join(job.label for job in jobs)}")
    changed = {(zone, month) for _, zone, month in before ^ set(current.all())}
    report(
        "zone-months recomputed",
        f"{len(changed)} of {current.count():,}",
        "its own",
        changed == {(day.zone_id, day.month)},
    )
