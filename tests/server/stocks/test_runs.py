import io
from collections import Counter

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from server.access.roles import Role
from server.fieldwork.services import approve
from server.frame.models import Species
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs
from server.stocks.assessing import assess, context_for
from server.stocks.inputs import gather
from server.stocks.life_history import settings_for
from server.stocks.models import Run, Stock
from server.stocks.services import queue_assessment, save_stock
from tests.assessment import simulated_stock
from tests.server.builders import make_body, make_tablet, make_user, send_day

TRUTH = simulated_stock.Stock(f=2.2)
MARKUP = '<script>alert(1)</script> #panic("x") $x$'


@pytest.fixture
def scientist(client, db):
    client.force_login(make_user(Role.SCIENTIST))
    return client


def define(zone, name="Sardine", species="SAR", **values):
    stock = Stock(name=name, species=Species.objects.get(code=species), **values)
    save_stock(stock, [zone], None, "Defined")
    return stock


def single_fish(rng, count):
    """Weights of 0.012 L³, and half of the fish mature at 22 cm."""
    lengths = rng.uniform(12, 34, count)
    weights = 0.012 * lengths**3 * rng.lognormal(0, 0.05, count)
    is_mature = rng.random(count) < 1 / (1 + np.exp(22 - lengths))
    return [
        {"length_cm": cm, "weight_g": g, "sex": "female", "maturity_stage": 4 if mature else 1}
        for cm, g, mature in zip(lengths, weights, is_mature, strict=True)
    ]


def send_samples(zone, months=24):
    """Each month, a trawler's sample of the simulated stock."""
    lengths, rng = simulated_stock.simulate(TRUTH, recruits=100_000), np.random.default_rng(1)
    tablet, days = make_tablet(zone), []
    for date, counts in list(zip(lengths.dates, lengths.counts.T, strict=True))[:months]:
        classes = zip(lengths.edges, counts, strict=False)
        sample = {"species": "SAR", "period": "afternoon", "gear": "TRAWL", "boat": "1"}
        sample |= {"measure": "total", "class_width_cm": 1, "fish": single_fish(rng, 15)}
        sample["classes"] = [{"lower_cm": cm, "count": int(n)} for cm, n in classes if n]
        body = make_body(f"{zone.name}-major-1", str(date), length_samples=[sample])
        body["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["price_per_kg"] = 80
        days.append(send_day(tablet, body))
    return days


def upload(client, stock, table, text, **fields):
    file = SimpleUploadedFile("table.csv", text.encode())
    return client.post(f"/admin/stocks/{stock.pk}/attach/{table}/", {"file": file, **fields})


@pytest.mark.long
@pytest.mark.sqlite_only
def test_approvals_lead_to_one_run_that_is_signed_off_repeated_and_compared(harbour, scientist):
    *days, last = send_samples(harbour)
    stock = define(harbour, MARKUP, natural_mortality=TRUTH.m, mortality_source="Tagging")
    for day in days:
        approve([day], None)
    run_waiting_jobs()
    run = Run.objects.get()
    assert simulated_stock.true_spr(TRUTH) < 0.17
    assert run.summary["status"] == "overfished"
    assert run.summary["fish"] == 23 * TRUTH.boats * TRUTH.fish_per_boat
    used = run.summary["settings"]
    assert used["maturity_length"] == pytest.approx(22, abs=0.7)
    assert used["weight_b"] == pytest.approx(3, abs=0.05)

    address = f"/admin/stocks/runs/{run.pk}"
    report = scientist.get(f"{address}/report.html").text
    assert all(words in report for words in ("Tagging", "prices in the survey", "TRAWL", "Draft"))
    assert "<script>" not in report
    assert run.read("result")["advice"]["options"]
    scientist.post(f"{address}/sign-off/", {"comment": "Agreed"})
    pdf = PdfReader(io.BytesIO(scientist.get(f"{address}/report.pdf").content))
    assert all(words in pdf.pages[0].extract_text() for words in ("scientist", "#panic"))
    assert "Draft" not in scientist.get(f"{address}/report.html").text

    scientist.post(f"{address}/repeat/")
    queue_assessment(stock)
    run_waiting_jobs()
    assert "exactly the same" in Run.objects.get().repeat_note

    approve([last], None)
    queue_assessment(stock)
    run_waiting_jobs()
    newer = stock.runs.first()
    assert (newer.number, newer.signed_at) == (2, None)
    assert "Samples went from 23 to 24." in newer.changes
    assert "Signed off" in scientist.get("/admin/stocks/").text


def test_only_the_stocks_affected_are_assessed_and_a_failure_stops_no_other(coast):
    broken = define(coast.north, "Broken")
    define(coast.north, "Sardine"), define(coast.north, "Mackerel", "MAC")
    define(coast.south, "Southern sardine")
    Job.objects.all().delete()
    Stock.objects.filter(pk=broken.pk).update(healthy_spr=7)
    approve([send_day(make_tablet(coast.north))], None)
    run_waiting_jobs()
    outcomes = dict(Job.objects.filter(kind="assess").values_list("label", "state"))
    assert outcomes == {"Assess Broken": "failed", "Assess Sardine": "done"}
    summary = Run.objects.get().summary
    assert (summary["status"], summary["fish"]) == ("not assessable", 0)
    assert summary["to_collect"]


def test_only_approved_recent_samples_of_the_stocks_measure_are_used(harbour):
    days = send_samples(harbour, months=6)
    approve(days[:5], None)
    recent = gather(define(harbour, months=3))["lengths"]["dates"]
    assert Counter(recent) == Counter(str(day.date) for day in days[2:5])
    assert gather(define(harbour, "By fork", measure="fork"))["lengths"] is None


def test_the_species_list_lends_lengths_only_in_its_own_measure(coast):
    Species.objects.update(maturity_length_cm=14)
    assert settings_for(define(coast.north)).maturity_length == 14
    assert settings_for(define(coast.north, "By fork", measure="fork")).maturity_length is None


@pytest.mark.long
@pytest.mark.sqlite_only
def test_attached_tables_bring_an_age_vpa_and_surplus_production(coast, scientist):
    stock = define(coast.north)
    # A Schaefer stock with r 0.5 and K 1,000, so an MSY of 125.
    biomass, rows = 1000, ["year,catch,effort"]
    for year, effort in enumerate([1, 2, 3, 4, 5, 5, 4, 2, 1, 1, 2, 3], start=2000):
        catch = 0.08 * effort * biomass
        rows.append(f"{year},{catch * (1 + 0.002 * (-1) ** year):.3f},{effort}")
        biomass += 0.5 * biomass * (1 - biomass / 1000) - catch
    upload(scientist, stock, "catch_history", "\n".join(rows), effort_unit="other")
    ages = "age,2020,2021,2022\n1,90,80,85\n2,60,65,55\n3,30,28,33\n4+,12,14,13"
    upload(scientist, stock, "catch_at_age", ages, terminal_f=0.5, m=0.2)

    inputs = gather(Stock.objects.get())
    context = context_for(inputs, assess(inputs))
    assert context.production.msy == pytest.approx(125, rel=0.03)
    assert context.production.title == "State-space production"
    # Baranov, at age 1 in the last year.
    assert np.asarray(context.age_vpa.numbers)[0, -1] == pytest.approx(
        85 / (0.5 / 0.7 * (1 - np.exp(-0.7)))
    )


def test_a_bad_table_is_refused_with_its_row(coast, scientist):
    stock = define(coast.north)
    answer = upload(scientist, stock, "catch_at_age", "age,2020,2021\n1,9,8\n2,x,6", terminal_f=1)
    assert answer.context["faults"].problems[0].row == 3
    assert Stock.objects.get().catch_at_age is None


def test_a_life_history_value_needs_its_source(coast, scientist):
    fields = {"name": "Sardine", "species": "oil sardine", "zones": coast.north.pk, "months": 36}
    fields |= {"measure": "total", "growth": "likelihood", "seed": 1, "active": "on"}
    fields |= {"healthy_spr": 0.4, "overfished_spr": 0.2, "natural_mortality": 1.2}
    assert "Say where" in scientist.post("/admin/stocks/add/", fields).text
    scientist.post("/admin/stocks/add/", fields | {"mortality_source": "Tagging"})
    assert settings_for(Stock.objects.get()).sources["natural_mortality"] == "Tagging"
    assert Job.objects.get().label == "Assess Sardine"
