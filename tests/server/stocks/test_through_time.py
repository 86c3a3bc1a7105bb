"""What the server gives the integrated model, and who sees what comes of it."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest

from server.access.roles import Role
from server.fieldwork.services import approve
from server.frame.models import Species
from server.jobs.running import run_waiting_jobs
from server.landings.query.species_records import SpeciesRecords
from server.stocks.assessing import assess, synthesis_file
from server.stocks.inputs import gather
from server.stocks.models import Stock
from server.stocks.services import save_stock
from tests.server.builders import make_body, make_tablet, make_user, make_zone, send_day
from tests.server.stocks.made_runs import run_with, year_of

SAMPLE = {"species": "SAR", "period": "afternoon", "gear": "TRAWL", "boat": "1"}
SAMPLE |= {"measure": "total", "class_width_cm": 1, "classes": [{"lower_cm": 12, "count": 9}]}


def survey(zone, *bodies):
    tablet = make_tablet(zone)
    approve([send_day(tablet, body) for body in bodies], None)
    run_waiting_jobs()


def visit(day, **changes):
    return make_body("Harbour-major-1", day, **changes)


def define(*zones, **values):
    stock = Stock(name="Sardine", species=Species.objects.get(code="SAR"), **values)
    save_stock(stock, zones, None, "Defined")
    return stock


def test_a_month_without_the_species_is_zero_and_one_without_a_visit_is_unknown(harbour):
    mackerel = visit("2024-03-04")
    mackerel["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["species"] = "MAC"
    survey(harbour, visit("2024-01-04"), visit("2024-01-10", kg=300), mackerel)
    table = (
        SpeciesRecords(Species.objects.get(code="SAR"), [harbour.pk])
        .landings_by_gear()
        .set_index("month")
    )
    # Four trawlers a day, at a mean of 200 kg, for 31 days.
    assert table.loc["2024-01", ["gear", "landings_kg", "trips"]].tolist() == ["TRAWL", 24800, 124]
    assert table.loc["2024-01", "se_kg"] > 0
    assert np.isnan(table.loc["2024-02", ["landings_kg", "trips"]].astype(float)).all()
    assert table.loc["2024-03", ["landings_kg", "trips"]].tolist() == [0, 124]


def test_three_years_bring_every_year_of_lengths_and_the_landings_by_gear(harbour):
    days = [visit(f"{year}-01-04", length_samples=[SAMPLE]) for year in (2023, 2024, 2025)]
    survey(harbour, *days[1:])
    stock = define(harbour, months=6)
    assert (gather(stock)["fishery"], len(gather(stock)["lengths"]["dates"])) == (None, 1)
    survey(harbour, days[0])
    inputs = gather(stock)
    assert inputs["lengths"]["groups"] == {"gear": ["TRAWL"] * 3}
    assert sum(bool(row["landings_kg"]) for row in inputs["fishery"]) == 3


def test_a_supervisor_of_one_zone_sees_the_status_but_not_the_other_zones_landings(coast, client):
    stock = define(coast.north, coast.south)
    run = run_with(stock, *(year_of(year, "overfished", 0.1) for year in (2023, 2024)))

    client.force_login(make_user(Role.SUPERVISOR, coast.north))
    listed, page = client.get("/admin/stocks/").text, client.get(f"/admin/stocks/{stock.pk}/").text
    assert all(words in listed for words in ("overfished", "in 2024", "worsening"))
    assert (
        "2023: overfished, Depletion 0.10" in page
        and "--" not in page.partition("What is needed")[2][:900]
    )
    assert "report.html" not in listed + page
    for name in ("report.html", "report.pdf", "result.json", "inputs.json", "tables.xlsx"):
        assert client.get(f"/admin/stocks/runs/{run.pk}/{name}").status_code == 404

    client.force_login(make_user(Role.SUPERVISOR, make_zone("East"), name="Another"))
    assert "Sardine" not in client.get("/admin/stocks/").text
    assert client.get(f"/admin/stocks/{stock.pk}/").status_code == 404


@pytest.mark.sqlite_only
@pytest.mark.long
@pytest.mark.parametrize(("format_number", "first_year"), [(2, 2021), (3, 1991)])
def test_the_stored_inputs_of_a_run_through_time_can_still_be_assessed(format_number, first_year):
    """The demo's bream, whose true SPR fell from 0.28 to 0.09. Format 3 adds made-up totals."""
    stored = Path(__file__).parents[2] / "data" / f"run-inputs-{format_number}.json.gz"
    inputs = json.loads(gzip.decompress(stored.read_bytes()))
    outcome = assess(inputs)
    assert (outcome.method, outcome.fishing, outcome.year) == ("integrated", "overfishing", 2025)
    assert outcome.by_year[0].year == first_year and outcome.value("depletion") < 0.3
    assert ("\n2004 1 1 1890 " in synthesis_file(inputs)) == (format_number == 3)
