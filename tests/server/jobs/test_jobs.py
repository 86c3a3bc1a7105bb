from datetime import timedelta

import pytest
from django.db import OperationalError
from django.db.models import F
from django.utils import timezone

from server.jobs.kinds import KINDS, Kind
from server.jobs.models import Job
from server.jobs.queue import queue, retry
from server.jobs.recovery import recover
from server.jobs.running import MOST_FAULTS, run_ready_jobs, run_waiting_jobs
from tests.server.landings.steps import sign_in

EARLY, LATE = (Kind(f"stage {stage}", f"{__name__}.note", stage) for stage in (1, 2))
BATCHED = Kind("batched", f"{__name__}.note_zones", 1, together=3)
ran, broken = [], {}


def note(name):
    if name in broken:
        raise broken[name](f"{name} is broken")
    ran.append(name)


def note_zones(asked):
    zone_ids = sorted(each.zone_id for each in asked)
    if broken.keys() & zone_ids:
        raise ValueError("A zone is broken")
    ran.append(zone_ids)


@pytest.fixture(autouse=True)
def kinds(db, monkeypatch, settings):
    settings.JOB_QUIET_SECONDS = -1
    ran.clear()
    broken.clear()
    for kind in (EARLY, LATE, BATCHED):
        monkeypatch.setitem(KINDS, kind.name, kind)


def ask(name, kind=EARLY):
    queue(kind, name, name=name)
    return Job.objects.get(label=name, state="waiting")


def ask_for_zones(*zone_ids, month="2024-01"):
    for zone_id in zone_ids:
        queue(BATCHED, f"Zone {zone_id}", zone_id=zone_id, month=month)


def work(turns=6):
    """As a worker does."""
    for turn in range(turns):
        run_ready_jobs(newest=turn % 2 == 0)


def shift_times(by):
    Job.objects.update(**{name: F(name) + by for name in ("queued_at", "due_at", "alive_at")})


def test_a_burst_gives_one_run():
    for _ in range(5):
        ask("a")
    work()
    assert ran == ["a"]


def test_a_failure_is_recorded_holds_up_no_other_and_can_be_retried():
    broken["a"] = ValueError
    ask("a"), ask("b"), ask("c", LATE)
    work()
    failed = Job.objects.get(state="failed")
    assert ran == ["b", "c"]
    assert "a is broken" in failed.error

    broken.clear()
    retry([failed])
    work()
    assert ran[-1] == "a"
    assert not Job.objects.filter(state="failed").exists()


def test_one_button_retries_every_failed_job(client):
    broken.update(dict.fromkeys("abcdefghijkl", ValueError))
    for name in broken:
        ask(name)
    run_waiting_jobs()
    assert "Retry all 12" in sign_in(client, "statistician").get("/admin/").text
    broken.clear()
    client.post("/admin/jobs/retry/")
    run_waiting_jobs()
    assert len(ran) == 12


def test_a_passing_fault_is_tried_again_after_ever_longer_pauses():
    broken["a"] = OperationalError
    ask("a")
    pauses = []
    for _ in range(3):
        work()
        job = Job.objects.get()
        pauses.append(round((job.due_at - job.queued_at).total_seconds()))
        shift_times(-timedelta(hours=1))
    assert (pauses, job.state, job.attempts) == ([2, 4, 8], "waiting", 3)
    broken.clear()
    work()
    assert (ran, Job.objects.get().state) == (["a"], "done")


def test_a_fault_that_never_passes_fails_in_the_end():
    broken["a"] = OperationalError
    ask("a")
    run_waiting_jobs()
    assert list(Job.objects.values_list("state", "attempts")) == [("failed", MOST_FAULTS)]


def test_a_later_stage_lets_an_earlier_one_go_first():
    ask("late", LATE), ask("early"), ask("later", LATE)
    work()
    assert ran[0] == "early"
    assert len(ran) == 3


def test_a_job_waits_for_quiet_but_not_for_ever(settings):
    settings.JOB_QUIET_SECONDS = 6000
    ask("a")
    work()
    assert ran == []
    shift_times(-timedelta(minutes=11))
    work()
    assert ran == ["a"]


def test_a_loaded_history_holds_todays_work_up_for_ten_minutes_at_most():
    for number in range(30):
        ask(f"history {number}")
    shift_times(-timedelta(minutes=1))
    ask("today's assessment", LATE), ask("today's estimate")
    Job.objects.filter(stage=LATE.stage).update(due_at=F("due_at") - timedelta(seconds=1))
    work(4)
    assert ran[:2] == ["today's estimate", "history 0"]
    assert "today's assessment" not in ran
    shift_times(-timedelta(minutes=10))
    work(2)
    assert "today's assessment" in ran
    assert Job.objects.filter(state="waiting").count() > 20


def test_a_change_during_a_run_gets_a_run_of_its_own_afterwards():
    first = ask("a")
    Job.objects.update(state="running")
    ask("a")
    work()
    assert ran == []
    Job.objects.filter(pk=first.pk).update(state="done")
    work()
    assert ran == ["a"]


def test_jobs_of_one_year_run_together_and_a_bad_one_fails_alone():
    ask_for_zones(1, 2, 3, 4, 5, 6)
    ask_for_zones(7, month="2025-01")
    broken[5] = True
    run_waiting_jobs()
    assert ran == [[1, 2, 3], [4], [6], [7]]
    assert Job.objects.get(state="failed").zone_id == 5


def test_jobs_that_lost_their_worker_run_alone():
    ask_for_zones(1, 2)
    Job.objects.update(attempts=1)
    run_waiting_jobs()
    assert ran == [[1], [2]]


@pytest.mark.parametrize(
    ("attempts", "faults", "state"), [(1, 0, "waiting"), (3, 0, "failed"), (5, 4, "waiting")]
)
def test_a_dead_workers_job_is_picked_up_but_not_for_ever(attempts, faults, state):
    ask("a")
    long_ago = timezone.now() - timedelta(hours=1)
    Job.objects.update(state="running", alive_at=long_ago, attempts=attempts, faults=faults)
    recover()
    assert Job.objects.get().state == state


def test_a_living_workers_job_is_left_alone_whatever_this_hosts_clock_says(monkeypatch):
    ask("a")
    now = timezone.now()
    Job.objects.update(state="running", alive_at=now)
    monkeypatch.setattr(timezone, "now", lambda: now + timedelta(days=1))
    recover()
    assert Job.objects.get().state == "running"


def test_jobs_left_by_a_clock_that_was_a_day_ahead_still_run():
    ask("waiting"), ask("lost")
    Job.objects.filter(label="lost").update(state="running", alive_at=timezone.now())
    shift_times(timedelta(days=1))
    recover()
    work()
    assert sorted(ran) == ["lost", "waiting"]
