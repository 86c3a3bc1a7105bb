"""Changes that move a stock's inputs without moving any landings."""

from datetime import date

import pytest
from django.forms import model_to_dict

from assessment.readers import Upload
from server.access.roles import Role
from server.fieldwork.models import CentreDay
from server.fieldwork.services import approve, correct
from server.frame.models import Centre, Species
from server.frame.services import Move, place_centres
from server.jobs.running import run_waiting_jobs
from server.loading.request import Request
from server.loading.services import load
from server.stocks.models import Stock
from tests.server.builders import make_body, make_tablet, make_user, send_day

MACKEREL = {"species": "MAC", "measure": "total", "class_width_cm": 1}
MACKEREL["classes"] = [{"lower_cm": 20, "count": 3}]


@pytest.fixture
def assessed(coast, monkeypatch):
    """Runs the jobs, and gives the species whose stocks in North they asked to assess."""
    asked = set()
    for name in ("queue_assessment", "note_new_data"):
        monkeypatch.setattr(f"server.stocks.jobs.{name}", lambda stock: asked.add(stock.name))
    for species in Species.objects.all():
        Stock.objects.create(name=species.code, species=species).zones.add(coast.north)

    def run():
        asked.clear()
        run_waiting_jobs()
        return asked

    return run


@pytest.fixture
def approved(coast, assessed):
    def day_with(**body):
        approve([send_day(make_tablet(coast.north), make_body(**body))], None)
        assessed()
        return CentreDay.objects.get()

    return day_with


def test_a_sample_corrected_to_another_species_leaves_its_stock(approved, assessed):
    day = approved(length_samples=[MACKEREL])
    correct(day, make_body(length_samples=[MACKEREL | {"species": "SAR"}]), None, "Wrong fish")
    assert assessed() == {"MAC", "SAR"}


def test_a_corrected_price_reaches_the_stock(approved, assessed):
    body = make_body()
    body["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["price_per_kg"] = 90
    correct(approved(), body, None, "The price was left out")
    assert assessed() == {"SAR"}


def test_lengths_leave_a_stock_with_their_centre(coast, approved, assessed):
    approved(outcome="lengths only", periods=[], length_samples=[MACKEREL])
    move = Move(Centre.objects.get(code="North-major-1"), coast.south, "major")
    place_centres([move], date(2024, 1, 1), None, "Boundary moved")
    assert assessed() == {"MAC"}


def test_a_life_history_value_changed_in_the_admin_reaches_the_stock(client, assessed):
    client.force_login(make_user(Role.STATISTICIAN))
    sardine = Species.objects.get(code="SAR")
    form = {name: value or "" for name, value in model_to_dict(sardine).items()}
    form |= {"natural_mortality": 1.5, "change_reason": "A new study"}
    assert client.post(f"/admin/frame/species/{sardine.pk}/change/", form).status_code == 302
    assert assessed() == {"SAR"}


def test_a_life_history_value_changed_by_a_file_reaches_the_stock(assessed):
    file = Upload("species.csv", b"code,name,natural_mortality\nSAR,Oil sardine,1.5\n")
    load(Request(kind="species", source=file))
    assert assessed() == {"SAR"}


def test_a_stock_that_is_no_longer_assessed_says_so(client, assessed):
    client.force_login(make_user(Role.VIEWER))
    Stock.objects.filter(name="SAR").update(active=False)
    assert client.get("/admin/stocks/").text.count("not kept up to date") == 1
    stock = Stock.objects.get(name="SAR")
    assert "not kept up to date" in client.get(f"/admin/stocks/{stock.pk}/").text
