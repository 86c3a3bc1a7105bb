"""Released figures are found under every name that their species, gear or place has had.

North's January is 44,640 kg and South's 198,400 kg, all of it sardine from trawlers.
"""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.db import transaction

from server.desk.names import districts, gears, species, zones
from server.desk.names.former import Author
from server.frame.models import District, Gear, Species, State
from server.landings.models import Estimate, Label
from server.landings.releases import Difference, release_month
from tests.server.builders import make_body
from tests.server.landings.steps import JANUARY, approved, run_estimates, sign_in, tally_of

BY = Author(None, "A change of name")
NORTH, ALL = 44_640, 243_040


@pytest.fixture
def ask(survey, client):
    sign_in(client, "statistician")

    def rows(query, source="released"):
        answer = client.get(f"/admin/estimates/?source={source}&{query}")
        assert answer.status_code == 200, query
        return answer.context["rows"]

    return rows


def change(action, *arguments):
    with transaction.atomic():
        action(*arguments, BY)
    run_estimates()


def fish(code):
    return Species.objects.get(code=code)


def land(survey, day, kg, code, centre="North-major-1"):
    body = make_body(centre, day, kg)
    tally_of(body)["boats"][0]["catches"][0]["species"] = code
    approved(survey.tablet, body)
    run_estimates()


def rename_all(survey):
    change(species.rename, fish("SAR"), "IOS")
    change(zones.rename, survey.north, "Malabar")
    change(gears.rename, Gear.objects.get(code="TRAWL"), "OTB")
    change(districts.rename_district, District.objects.get(), "Kollam")
    change(districts.rename_state, State.objects.get(), "Kerala")


NAMES = [
    ("species", "SAR", "IOS", ALL),
    ("gear", "TRAWL", "OTB", ALL),
    ("zone", "North", "Malabar", NORTH),
    ("district", "District 1", "Kollam", ALL),
    ("state", "State 1", "Kerala", ALL),
]


@pytest.mark.parametrize("is_from_before", [False, True])
def test_figures_answer_to_either_name_and_a_release_keeps_its_own(survey, ask, is_from_before):
    release_month(JANUARY, None)
    if is_from_before:
        Label.objects.update(gear_id=0, species_id=0)
        Estimate.objects.update(district=None, state=None)
        migration = import_module("server.landings.migrations.0006_fill_identities")
        migration.identify_labels(apps, None)
        migration.identify_places(apps, None)
    rename_all(survey)
    for name, old, new, kg in NAMES:
        for source, label in (("released", old), ("latest", new)):
            for asked in (old, new):
                [row] = ask(f"by={name}&{name}={asked}", source)
                assert (row[name], row["figure"]) == (label, kg)
                assert (f"{new} was formerly {old}" in row["notes"]) == (asked != label)
                assert "partial" not in row["notes"]


def test_months_released_under_two_names_add_up_as_one(survey, ask, client):
    release_month(JANUARY, None)
    rename_all(survey)
    body = make_body(day="2024-02-04", kg=10)
    tally_of(body)["gear"] = "OTB"
    approved(survey.tablet, body)
    release_month(date(2024, 2, 1), None)
    for name, old, new, kg in NAMES:
        row = ask(f"by={name}")[0]
        assert (row[name], row["figure"]) == (new, kg + 58 * 40)
        assert f"{new} was formerly {old}" in row["notes"]
        behind = client.get(row["link"]).context
        assert behind["total"]["figure"] == row["figure"]
        adds = [day["adds"] for place in behind["places"] for day in place["counted"]]
        assert sum(adds) == pytest.approx(row["figure"])
    assert [row["species"] for row in ask("by=month,species")] == ["SAR", "IOS"]
    [line] = ask("by=month,species&two_way=on")
    assert [cell["figure"] for cell in line["cells"]] == [ALL, 58 * 40]


def test_a_new_name_is_no_change_of_landings(survey, ask, client):
    first = release_month(JANUARY, None)
    rename_all(survey)
    for name in ("zone", "species"):
        assert Difference(first, None, None).landings(name).empty
    for day in survey.days:
        body = make_body(day.centre.code, f"2025-01-{day.date.day:02}", 50)
        tally_of(body)["gear"] = "OTB"
        approved(survey.tablet, body)
    release_month(date(2025, 1, 1), None)
    for name, _, _, kg in NAMES:
        assert ask(f"by={name}&from=2025-01&change=on")[0]["last_year"] == kg


def test_species_merged_after_their_release_stay_apart_and_say_so(survey, ask):
    land(survey, "2024-01-10", 300, "MAC")
    release_month(JANUARY, None)
    before = {row["species"]: (row["figure"], row["se"]) for row in ask("by=species")}
    change(species.merge, fish("MAC"), fish("SAR"))
    assert {row["species"]: (row["figure"], row["se"]) for row in ask("by=species")} == before
    for code in before:
        [row] = ask(f"species={code}")
        assert (row["figure"], row["se"]) == before[code]
        assert "MAC and SAR were apart, and are now SAR" in row["notes"]

    change(species.rename, fish("SAR"), "IOS")
    [row] = ask("species=IOS")
    assert row["figure"] == pytest.approx(sum(kg for kg, _ in before.values()))
    assert row["se"] != row["se"], "the two were estimated from the same boats"

    land(survey, "2025-01-10", 300, "IOS")
    release_month(date(2025, 1, 1), None)
    assert ask("by=species&from=2025-01&change=on")[0]["verdict"] == "coverage differs"


def test_zones_merged_after_their_release_keep_their_figures(survey, ask, client):
    release_month(JANUARY, None)
    change(zones.merge, survey.north, survey.south)
    for name, kg in (("North", NORTH), ("South", ALL - NORTH)):
        [row] = ask(f"zone={name}")
        assert row["figure"] == client.get(row["link"]).context["total"]["figure"] == kg
        assert "North and South were apart, and are now South" in row["notes"]


def test_a_zone_that_moved_is_no_change_in_its_districts_landings(survey, ask):
    change(districts.move_zone, survey.south, "Kollam", "State 1")
    release_month(JANUARY, None)
    change(districts.move_zone, survey.north, "Kollam", "State 1")
    [row] = ask("district=Kollam")
    assert row["figure"] == ALL - NORTH and "not yet in Kollam, and left out: North" in row["notes"]
    for day in survey.days:
        land(survey, f"2025-01-{day.date.day:02}", 500 + day.date.day, "SAR", day.centre.code)
    release_month(date(2025, 1, 1), None)
    [row] = ask("by=district&from=2025-01&change=on")
    assert row["verdict"] == "coverage differs"


def test_a_code_given_to_another_gear_takes_none_of_the_first_ones_figures(survey, ask):
    release_month(JANUARY, None)
    Gear.objects.filter(code="TRAWL").update(code="OTB")
    Gear.objects.filter(code="GILL").update(code="TRAWL")
    land(survey, "2024-02-04", 10, "SAR")
    release_month(date(2024, 2, 1), None)
    assert [ask(f"gear={code}")[0]["figure"] for code in ("OTB", "TRAWL")] == [ALL, 58 * 40]


def test_a_group_that_a_release_never_had_is_not_a_silent_zero(survey, ask):
    release_month(JANUARY, None)
    Species.objects.update(group="small pelagic")
    assert "nothing was released under the group" in ask("group=small+pelagic")[0]["notes"]
    assert [(row["figure"], row["notes"]) for row in ask("group=pelagic")] == [(ALL, "")]


def test_a_former_name_opens_no_other_zone(survey, client):
    release_month(JANUARY, None)
    change(zones.rename, survey.north, "Malabar")
    sign_in(client, "supervisor", survey.south)
    answer = client.get("/admin/estimates/?source=released&zone=North")
    assert answer.status_code == 400 and "Malabar" not in answer.text
