"""New records wait for the next run, and old drafts may be thinned."""

from datetime import UTC, datetime, timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from server.access.roles import Role
from server.jobs.running import run_waiting_jobs
from server.stocks.models import Run
from server.stocks.pacing import thin_runs
from server.stocks.services import sign_off, withdraw_sign_off
from tests.server.builders import make_user
from tests.server.stocks.test_through_time import SAMPLE, define, survey, visit
from tests.server.test_races import race


def test_new_records_wait_a_day_after_a_run_unless_someone_asks(harbour, client):
    stock = define(harbour)
    run_waiting_jobs()
    survey(harbour, visit("2024-01-04", length_samples=[SAMPLE]))
    assert Run.objects.count() == 2, "the first lengths don't wait"
    survey(harbour, visit("2024-01-06"))
    call_command("worker", once=True)
    client.force_login(make_user(Role.SCIENTIST))
    assert Run.objects.count() == 2 and "new data waits" in client.get("/admin/stocks/").text
    client.post(f"/admin/stocks/{stock.pk}/assess/")
    run_waiting_jobs()
    assert Run.objects.count() == 3 and "new data waits" not in client.get("/admin/stocks/").text

    survey(harbour, visit("2024-01-08", kg=7))
    Run.objects.update(made_at=timezone.now() - timedelta(hours=25))
    call_command("worker", once=True)
    assert Run.objects.count() == 4


def test_thinning_keeps_each_months_last_and_all_that_were_signed_or_came_before(coast, settings):
    stock, scientist = define(coast.north), make_user(Role.SCIENTIST)
    made = [datetime(2024, 1, day, tzinfo=UTC) for day in range(10, 16)] + [timezone.now()] * 2
    same = {"species": stock.species, "labels": {"name": "Sardine"}, "summary": {}}
    runs = [stock.runs.create(number=n, may_be_thinned=n > 1, **same) for n in range(1, 9)]
    for run, made_at in zip(runs, made, strict=True):
        Run.objects.filter(pk=run.pk).update(made_at=made_at)
    for run in runs[1:3]:
        sign_off(run, scientist)
    withdraw_sign_off(runs[2], scientist, "A mistake")
    thin_runs(stock)
    assert Run.objects.count() == 8
    settings.THIN_RUNS_AFTER_DAYS = 90
    thin_runs(stock)
    assert sorted(Run.objects.values_list("number", flat=True)) == [1, 2, 3, 6, 7, 8]


@pytest.mark.django_db(transaction=True)
def test_a_draft_that_is_being_signed_off_is_not_thinned(coast, settings):
    settings.THIN_RUNS_AFTER_DAYS = 90
    stock, scientist = define(coast.north), make_user(Role.SCIENTIST)
    same = {"species": stock.species, "labels": {"name": "Sardine"}, "summary": {}}
    first, *_ = [stock.runs.create(number=n, may_be_thinned=True, **same) for n in (1, 2, 3)]
    Run.objects.update(made_at=datetime(2024, 1, 10, tzinfo=UTC))
    race(lambda: sign_off(first, scientist), lambda: thin_runs(stock))
    assert sorted(Run.objects.values_list("number", flat=True)) == [1, 3]
