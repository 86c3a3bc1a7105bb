"""A surveyed coast whose one stock has real runs, into which simulated draws are put."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import pytest

from assessment.fishery.storage import stock_to_bytes
from server.fieldwork.services import approve
from server.fisheries.models import Fishery
from server.fisheries.services import save_fishery
from server.frame.models import Species
from server.jobs.running import run_waiting_jobs
from server.stocks.models import DRAWS, Stock
from server.stocks.services import save_stock
from tests.assessment.fishery.coast import scad
from tests.server.builders import make_body, make_tablet, make_zone, send_day


@cache
def draws():
    return stock_to_bytes(replace(scad(), year=2024))


def survey(zone, sardine_kg):
    """In January four trawlers a day land sardine, and 50 kg of mackerel each."""
    body = make_body(f"{zone.name}-major-1")
    body["periods"][0]["tallies"][0]["boats"][0]["catches"] = [
        {"species": "SAR", "weight_kg": sardine_kg, "price_per_kg": 3},
        {"species": "MAC", "weight_kg": 50},
    ]
    approve([send_day(make_tablet(zone), body)], None)


def define(name, *zones):
    fishery = Fishery(name=name)
    save_fishery(fishery, zones, None, "Defined")
    run_waiting_jobs()
    return fishery


def surveyed_bays():
    east, west = (make_zone(name, major=1, minor=0) for name in ("East", "West"))
    survey(east, 150)
    survey(west, 50)
    stock = Stock(name="Sardine", species=Species.objects.get(code="SAR"))
    save_stock(stock, [east, west], None, "Defined")
    run_waiting_jobs()
    assert stock.runs.get().files.filter(name=DRAWS).update(packed=draws())
    return SimpleNamespace(east=east, west=west, stock=stock)


@pytest.fixture
def bays(coast):
    return surveyed_bays()
