"""From a tablet's store, over HTTP and through the admin, to a stock report."""

import re
from datetime import date

import numpy as np
import pytest

from server.access.roles import Role
from server.fieldwork.models import CentreDay, Change
from server.frame.models import Species
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs
from server.landings.models import Estimate
from server.landings.query.desk_summaries import landings
from server.stocks.models import Run, Stock
from server.stocks.services import save_stock
from tests.assessment import simulated_stock
from tests.end_to_end.tablets import enrolled_tablet
from tests.server.builders import make_user, make_zone

TRUTH = simulated_stock.Stock(linf=30, k=1, m=1.5, f=3.5, l50=11, l95=13.5, maturity_length=17)
MONTHS = [date(2023, number, 1) for number in range(1, 13)]


def enter_day(store, on, kg, lengths):
    """Two trawlers, each with `kg` of mackerel. The fish measured are from the first."""
    uuid = store.start_day("Port-major-1", on, reason="Extra visit")
    with store.edit(uuid) as day:
        for boat in day.set_boats_landed("afternoon", "TRAWL", 2):
            day.add_catch(("afternoon", "TRAWL", boat), "MAC", weight_kg=kg)
        sample = day.sample(("afternoon", "TRAWL", "1"), "MAC")
        for cm in lengths:
            sample.add_fish(float(cm))
        day.mark_nothing_landed("night")
        day.mark_nothing_landed("morning")
    store.finish(uuid, note="Checked")


def enter_year(store):
    """Two days a month, of 200 and 400 kg."""
    samples = simulated_stock.simulate(TRUTH, recruits=200_000)
    middles = samples.edges[:-1] + 0.5
    for month, counts in zip(MONTHS, samples.counts.T, strict=False):
        fish = np.repeat(middles, counts.astype(int))
        enter_day(store, month.replace(day=14), 100, fish[::2])
        enter_day(store, month.replace(day=16), 200, fish[1::2])


def everything_derived():
    return [list(model.objects.order_by("pk").values()) for model in (Change, Job, Estimate, Run)]


def test_tablet_records_become_a_report_and_a_resend_changes_nothing(
    server_url, coast, client, tmp_path
):
    port = make_zone("Port", major=1, minor=0)
    stock = Stock(
        name="Port mackerel",
        species=Species.objects.get(code="MAC"),
        natural_mortality=TRUTH.m,
        maturity_length=TRUTH.maturity_length,
    )
    save_stock(stock, [port], None, "Test")
    store, tablet = enrolled_tablet(tmp_path / "tablet.db", server_url, port)
    enter_year(store)
    assert tablet.sync().sent == 24
    run_waiting_jobs()
    assert not Estimate.objects.exists()
    assert stock.runs.get().summary["status"] == "not assessable"

    client.force_login(make_user(Role.SUPERVISOR, port))
    offered = re.findall(r'name="day" value="([\d:]+)"', client.get("/admin/review/").text)
    client.post("/admin/review/approve/", {"day": offered})
    assert CentreDay.objects.usable().count() == 24
    run_waiting_jobs()

    assert not Job.objects.exclude(state=Job.State.DONE).exists()
    [year] = landings(["year"], MONTHS[0], MONTHS[-1], [port.pk]).itertuples()
    assert year.landings_kg == pytest.approx(365 * 300)
    assert stock.runs.count() == 2, "a burst of approvals gives one run"
    spr = stock.runs.first().summary["estimates"]["spr"]
    assert spr["low"] < simulated_stock.true_spr(TRUTH) < spr["high"]
    report = client.get(re.search(r'"([^"]+report.html)"', client.get("/admin/").text)[1]).text
    assert "Port mackerel" in report
    assert "Fishing needs to fall" in report

    before = everything_derived()
    for document in store.outbox.everything():
        store.outbox.mark(document, "waiting")
    assert tablet.sync().sent == 24
    assert run_waiting_jobs() == 0
    assert everything_derived() == before
