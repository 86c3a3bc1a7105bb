"""What is signed off stays as it was signed, until the sign-off is withdrawn."""

from io import BytesIO

import pytest
from openpyxl import load_workbook

from server.access.roles import Role
from server.common.errors import Refused
from server.desk.names import gears, species, zones
from server.desk.names.former import Author
from server.frame.models import Gear, Species
from server.jobs.running import run_waiting_jobs
from server.landings.tokens import issue_token
from server.stocks.changes import REDEFINED
from server.stocks.forms import SpeciesField
from server.stocks.models import Stock
from server.stocks.overview import statuses, statuses_in
from server.stocks.services import queue_assessment, save_stock, sign_off, withdraw_sign_off
from tests.server.builders import make_user
from tests.server.stocks.made_runs import run_with, year_of
from tests.server.stocks.test_through_time import define

RESTED = year_of(2024, "overfished", 0.1)


@pytest.fixture
def scientist(client, db):
    user = make_user(Role.SCIENTIST)
    client.force_login(user)
    return user


@pytest.fixture
def signed(coast, scientist):
    run = run_with(define(coast.north), year_of(2023, "healthy", 0.5, sureness=0.55), RESTED)
    sign_off(run, scientist)
    return run


@pytest.fixture
def published(client, db):
    headers = {"Authorization": f"Bearer {issue_token('Reader', None)}"}
    return lambda: client.get("/api/v1/stocks", headers=headers).json()["results"]


def test_both_verdicts_and_the_advice_are_on_every_page(signed, client, published):
    for address in (
        "/admin/overview/",
        "/admin/stocks/",
        f"/admin/stocks/{signed.stock_id}/",
    ):
        page = client.get(address).text
        for words in (">overfished<", "light fishing", "Cut effort by about 30"):
            assert words in page, (address, words)
    assert "2023: healthy, Depletion 0.50" in page and "2023: light, SPR 0.60" in page
    [row] = published()
    assert (row["status"], row["fishing"], row["depletion"]) == ("overfished", "light", 0.1)
    assert (row["status_rule"], row["advised_effort"]) == ("median depletion", 0.7)


def test_an_older_run_keeps_its_verdict_and_names_its_rule(signed, client, published):
    for key in ("status_rule", "fishing", "fishing_probabilities", "target"):
        del signed.summary[key]
    signed.save(update_fields=["summary"])
    [row] = published()
    assert (row["status"], row["fishing"], row["status_rule"]) == (
        "overfished",
        "",
        "likeliest spr",
    )
    for address in ("/admin/stocks/", f"/admin/stocks/{signed.stock_id}/"):
        assert "by the earlier rule" in client.get(address).text


def test_a_redefined_or_paused_stock_is_published_as_it_was_signed(
    signed, coast, client, published
):
    before = published()
    assert (before[0]["stock"], before[0]["species"], before[0]["zones"]) == (
        "Sardine",
        "SAR",
        "North",
    )
    stock = Stock.objects.get()
    stock.name, stock.species, stock.active = "Prawn", Species.objects.get(code="MAC"), False
    save_stock(stock, [coast.south], None, "Another stock")
    assert published() == before
    assert [row["name"] for row in statuses(None, drafts=True)] == ["Sardine"]
    assert statuses([coast.south.pk]) == []
    listed = client.get("/admin/stocks/").text
    assert "since its species or zones changed" in listed and ">overfished<" not in listed
    queue_assessment(stock)
    run_waiting_jobs()
    assert stock.runs.first().changes == [REDEFINED] and published() == before


def test_new_names_leave_it_the_same_stock_with_its_signed_labels(signed, coast, client, published):
    before = published()
    zones.rename(coast.north, "Malabar", Author(None, "A new name"))
    species.rename(Species.objects.get(code="SAR"), "IOS", Author(None, "FAO's code"))
    assert "zones changed" not in client.get("/admin/stocks/").text
    run_waiting_jobs()
    newer = signed.stock.runs.first()
    assert newer.labels == {"name": "Sardine", "species": "IOS", "zones": ["Malabar"]}
    assert REDEFINED not in newer.changes and published() == before


def test_a_former_code_leads_to_the_species_as_it_is_now(coast):
    species.rename(Species.objects.get(code="SAR"), "IOS", Author(None, "FAO's code"))
    for text in ("sar", "IOS", "Oil sardine"):
        assert SpeciesField().clean(text).code == "IOS"


def test_a_withdrawn_sign_off_gives_way_to_the_one_before(signed, scientist, client, published):
    newer = run_with(signed.stock, year_of(2025, "healthy", 0.5))
    sign_off(newer, scientist)
    address = f"/admin/stocks/runs/{newer.pk}"
    client.post(f"{address}/withdraw/", {"reason": "Fork lengths were mixed in"})
    assert [row["run"] for row in published()] == [signed.number]
    assert [row["run"] for row in statuses(None, drafts=True)] == [signed]
    assert "withdrawn on" in client.get(f"{address}/report.html").text
    about = load_workbook(BytesIO(client.get(f"{address}/tables.xlsx").content))["About"]
    assert "Fork lengths were mixed in" in about["B1"].value
    with pytest.raises(Refused, match="no sign-off to withdraw"):
        withdraw_sign_off(newer, scientist, "Twice")
    with pytest.raises(Refused, match="Assess the stock again"):
        sign_off(newer, scientist)
    client.post(f"/admin/stocks/{newer.stock_id}/assess/")
    run_waiting_jobs()
    assert signed.stock.runs.first().number == newer.number + 1


def test_a_year_has_its_own_status_or_none(signed):
    [row], _ = statuses_in(2023, None)
    assert (row["status"], row["in_doubt_with"]) == ("healthy", "fully fished")
    assert statuses_in(2024, None)[0][0]["status"] == "overfished"
    assert statuses_in(2025, None) == ([], ["Sardine"])


def test_the_form_gives_the_model_its_settings_and_names_no_flag(coast, scientist, client):
    fields = {"name": "Sardine", "species": "SAR", "zones": coast.north.pk, "months": 36, "seed": 1}
    fields |= {"measure": "total", "growth": "likelihood", "active": "on"}
    fields |= {"healthy_spr": 0.4, "overfished_spr": 0.2, "model_source": "A study"}
    fields |= {
        "steepness": 0.8,
        "start_depletion": 0.6,
        "selection_change": "trawl=2020,TRAWL=2015",
    }
    for slip, said in (
        ({"steepness": 7}, "“Steepness” must be above 0.2"),
        ({"selection_change": "SEINE=2015"}, "No gear has the code SEINE"),
        ({"selection_change": "TRAWL 2015"}, "Write each change as"),
    ):
        assert said in client.post("/admin/stocks/add/", fields | slip).text
    client.post("/admin/stocks/add/", fields)
    run_waiting_jobs()
    stock = Stock.objects.get()
    used = stock.runs.get().read("result")["settings"]
    assert (used["steepness"], used["start_depletion"]) == (0.8, 0.6)
    assert used["selection_change"] == {"TRAWL": [2015, 2020]}
    gears.rename(Gear.objects.get(code="TRAWL"), "OTB", Author(None, "FAO's code"))
    assert "OTB=2015, OTB=2020" in client.get(f"/admin/stocks/{stock.pk}/change/").text
