"""Small invented files of the kinds that offices keep, loaded as a new statistician would.

The frame is one centre, and April has 30 days. In `base.csv` two visits see 60 and 140 kg.
"""

from datetime import date
from pathlib import Path

import pytest
from django.urls import reverse
from pytest import approx

from assessment.readers import FileError
from server.fieldwork.bodies import body_of
from server.fieldwork.models import Catch, CentreDay, LengthSample
from server.frame.models import Centre, Placement, Species, Zone
from server.frame.services import declare_census
from server.jobs.running import run_waiting_jobs
from server.landings.query import desk_summaries
from server.loading.request import Request
from server.loading.services import load
from tests.server.landings.steps import estimate, sign_in
from tests.server.loading.files import load_text

FILES = Path(__file__).parents[2] / "data" / "survey"
APRIL = date(2024, 4, 1)
CENTRES = "state,district,zone,centre,stratum"


def load_file(kind, name, **flags):
    flags = (
        {"approve": True, "add_missing": True} | flags if kind in ("landings", "lengths") else flags
    )
    return load(Request(kind=kind, source=FILES / name, **flags))


@pytest.fixture(autouse=True)
def frame(db):
    load_file("centres", "centres.csv")


@pytest.mark.parametrize(
    ("name", "kg", "note"),
    [
        ("base.csv", 3000, None),
        ("weight-unit-column.csv", 3000, None),
        ("trip-total-beside-species-weight.csv", 975, "is read as the boat's total"),
        ("released-catch.csv", 600, "not landed"),
        ("one-trip-two-gears.csv", 1200, "counts once for each gear"),
        ("whole-day.csv", 3000, None),
        ("morning-on-its-own-date.csv", 3000, "noon to noon"),
        ("species-across.csv", 3000, "'Sardine', 'Mackerel'"),
        ("repeat-sheet.xlsx", 3000, "joined"),
    ],
)
def test_each_gives_its_true_landings_and_loads_only_once(name, kg, note):
    notes = [each for each in load_file("landings", name).notes if not each.startswith("New ")]
    assert estimate("--by", "zone")["landings_kg"].tolist() == approx([kg])
    assert [note in each for each in notes] == ([True] if note else [])
    assert not load_file("landings", name).changed


def test_a_catch_in_numbers_is_refused():
    with pytest.raises(FileError, match="is not that of a weight"):
        load_file("landings", "catch-in-numbers.csv")


def test_an_open_lowest_class_is_left_out_with_a_note():
    assert "'<10'" in " ".join(load_file("lengths", "lengths-open-first-class.csv").notes)
    assert LengthSample.objects.get().fish_measured == 25


def test_scientific_names_are_found_and_a_shared_one_is_pointed_out():
    load_file("species", "species-scientific-header.csv")
    blue = Species.objects.get(code="AAA")
    assert (blue.name, blue.scientific_name) == ("Blue testfish", "Exemplum caeruleum")
    outcome = load_text("species", "code,Latin name\nCCC,exemplum  rubrum\n")
    assert "CCC and BBB" in outcome.notes[0]


def test_a_species_named_in_place_of_its_code_is_not_made_twice():
    load_text("species", "code,name\nSAR,Sardine\nMAC,Mackerel\n")
    load_file("landings", "species-across.csv")
    assert set(Catch.objects.values_list("species__code", flat=True)) == {"SAR", "MAC"}


def test_na_is_never_added_as_a_species():
    text = (FILES / "base.csv").read_text().replace("SAR,40", "NA,40")
    with pytest.raises(FileError, match=r"row 5.*no name"):
        load_text("landings", text, add_missing=True)


def test_a_frame_keeps_positions_and_points_out_twins_of_stored_centres():
    rows = "Coast,Palm,North,Aldar Bay,minor,8°30'N,76.25\nCoast,Palm,North,Far,minor,,\n"
    outcome = load_text("centres", f"{CENTRES},Lat,Long\n{rows}")
    assert "'Aldar Bay' and 'Alder Bay'" in outcome.notes[0]
    positions = Centre.objects.order_by("code").values_list("latitude", "longitude")
    assert list(positions) == [(8.5, 76.25), (None, None), (None, None)]


def by_file(client):
    load_text(
        "centres", f"{CENTRES},census\nCoast,Palm,North,Alder Bay,major,yes\n", from_month=APRIL
    )


def on_the_page(client):
    fields = {"zone": Zone.objects.get().pk, "census": "census", "first_month": "2024-04"}
    sign_in(client, "statistician").post(reverse("frame:design"), fields | {"reason": "Logbooks"})


@pytest.mark.parametrize("declare", [by_file, on_the_page])
def test_a_census_has_no_sampling_error(client, declare):
    load_file("landings", "census.csv")
    run_waiting_jobs()
    assert estimate("--by", "zone")["se_kg"][0] == approx(1337, abs=1)
    declare(client)
    run_waiting_jobs()
    for table in (estimate("--by", "zone"), desk_summaries.landings(["zone"], APRIL, APRIL)):
        assert table.loc[0, ["landings_kg", "se_kg", "low_kg"]].tolist() == [5400, 0, 5400]
        assert "declared a census" in table["notes"][0]


def test_a_census_starts_in_its_month_and_takes_in_a_new_centre():
    declare_census(Zone.objects.get(), "major", APRIL, None, "Logbooks", census=True)
    load_text("centres", f"{CENTRES}\nCoast,Palm,North,Birch Point,major\n", from_month=APRIL)
    assert [each.census for each in Placement.objects.in_month(date(2024, 3, 1))] == [False]
    assert [each.census for each in Placement.objects.in_month(APRIL)] == [True, True]


def test_a_whole_day_is_reviewed_and_corrected_as_one_period(client):
    load_file("landings", "whole-day.csv")
    run_waiting_jobs()
    day = CentreDay.objects.earliest("date")
    assert not day.flags.filter(kind="incomplete").exists()
    sign_in(client, "administrator")
    for route in ("review:day", "review:correct"):
        text = client.get(reverse(route, args=[day.pk])).text
        assert "all day" in text.lower()
        assert "<h2>Afternoon" not in text
    text = (FILES / "whole-day.csv").read_text().replace("SAR,30", "SAR,50")
    load_text("landings", text, replace=True)
    assert [each["period"] for each in body_of(day)["periods"]] == ["all day"]
    assert estimate("--by", "zone")["landings_kg"].tolist() == approx([3600])
