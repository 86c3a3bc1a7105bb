"""Adding, renaming and merging. A day of `kg` lands four times that, and January has 31 days."""

import pytest
from pytest import approx

from server.access.roles import Role
from server.fieldwork.models import Catch, CentreDay
from server.fieldwork.services import correct
from server.fieldwork.sync.downloads import changes_for
from server.fieldwork.sync.intake import receive
from server.frame.lookup import ids_by_any_name, present_names
from server.frame.models import Centre, Gear, Species, Zone
from server.frame.services import Move, place_centres
from server.landings.query.estimate_tables import Figures, Question
from server.landings.releases import release_month
from tests.server.builders import (
    make_body,
    make_document,
    make_tablet,
    make_user,
    publish_programme,
    send_day,
)
from tests.server.landings.steps import (
    JANUARY,
    approved,
    approved_day,
    run_estimates,
    sign_in,
    tally_of,
)
from tests.server.loading.files import load_text

BY = ("zone", "species")


def figures(**more):
    run_estimates()
    table = Figures(Question(by=BY, **more)).table()
    return {(row.zone, row.species): round(row.landings_kg) for row in table.itertuples()}


@pytest.fixture
def change(client, coast):
    """Makes a change after seeing its effects, and checks that the release did not move."""
    coast.tablet = make_tablet(coast.north)
    approved_day(coast.tablet, "North-major-1", "2024-01-04", 10)
    mackerel = make_body("South-major-1", kg=20)
    tally_of(mackerel)["boats"][0]["catches"][0]["species"] = "MAC"
    approved(make_tablet(coast.south), mackerel)
    release_month(JANUARY, None)
    sign_in(client, Role.STATISTICIAN)

    def make(task, **given):
        form, before = {"reason": "A slip", **given}, figures()
        shown = client.post(f"/admin/names/{task}/", form)
        assert figures() == before
        if "seen" in shown.context:
            done = client.post(f"/admin/names/{task}/", form | {"seen": shown.context["seen"]})
            assert done.status_code == 302
        assert figures(released=True) == {("North", "SAR"): 2480, ("South", "MAC"): 4960}
        return shown.text

    return make


def centre(code):
    return Centre.objects.get(code=code).pk


def test_a_renamed_centre_is_still_one_centre_to_tablets_and_files(change, coast):
    change("rename-centre", centre=centre("North-major-1"), name="Kochi")
    assert send_day(coast.tablet, make_body("North-major-1", "2024-01-06")).centre.code == "Kochi"
    old_file = "state,district,zone,centre,stratum\nState 1,District 1,North,North-major-1,major\n"
    assert not load_text("centres", old_file).changed
    [part] = [
        p for p in changes_for(coast.tablet.enumerator, {})["parts"] if p["name"] == "centres"
    ]
    offered = {row["code"]: not row["retired"] for row in part["rows"]}
    assert offered["Kochi"] and not offered["North-major-1"]
    assert "is taken" in change("rename-centre", centre=centre("North-major-2"), name="kochi")


def test_merging_a_misspelt_centre_takes_it_out_of_the_raising(change, coast):
    shown = change("merge-centres", gone=centre("North-major-1"), kept=centre("North-major-2"))
    assert "2,480 kg" in shown and "1,240 kg" in shown
    assert figures()["North", "SAR"] == 1240
    assert (
        send_day(coast.tablet, make_body("North-major-1", "2024-01-06")).centre.code
        == "North-major-2"
    )


def test_a_newer_spelling_inherits_the_older_ones_past(change, coast):
    newer = Centre.objects.create(code="Kochi")
    place_centres([Move(newer, coast.north, "major")], JANUARY.replace(month=6), None, "A file")
    change("merge-centres", gone=centre("North-major-1"), kept=newer.pk)
    assert figures()["North", "SAR"] == 2480 and CentreDay.objects.get(centre=newer).in_frame


def test_centres_with_records_of_one_day_are_not_merged(change, coast):
    approved_day(coast.tablet, "North-major-2", "2024-01-04", 10)
    shown = change("merge-centres", gone=centre("North-major-1"), kept=centre("North-major-2"))
    assert "Both have an approved record" in shown


def test_a_renamed_zone_keeps_its_programme_and_people(change, coast):
    publish_programme(coast.north)
    change("rename-zone", zone=coast.north.pk, name="Malabar")
    assert figures()["Malabar", "SAR"] == 2480
    parts = {
        part["name"]: part["rows"] for part in changes_for(coast.tablet.enumerator, {})["parts"]
    }
    assert len(parts["visits/2024-01"]) == 9


def test_merged_zones_are_one_and_their_releases_stay_visible(change, coast):
    supervisor = make_user(Role.SUPERVISOR, coast.north)
    for zone in (coast.north, coast.south):
        publish_programme(zone)
    change("merge-zones", gone=coast.north.pk, kept=coast.south.pk)
    # Four major centres and two days.
    assert figures() == {("South", "SAR"): 124 * 40 / 2, ("South", "MAC"): 124 * 80 / 2}
    assert list(supervisor.supervised_zones.all()) == list(Zone.objects.all()) == [coast.south]
    assert len(figures(released=True, zone_ids=[coast.south.pk])) == 2
    assert coast.south.programmes.get().visits.count() == 18
    assert send_day(coast.tablet, make_body(day="2024-01-06")).zone == coast.south


def test_a_merged_species_still_uploads_and_loads(change, coast):
    assert "Catch lines that move: 1" in change("merge-species", gone="SAR", kept="indian mackerel")
    assert figures() == {("North", "MAC"): 2480, ("South", "MAC"): 4960}
    send_day(coast.tablet, make_body(day="2024-01-06"))
    header = "date,centre,period,gear,boats_landed,boat,species,weight_kg\n"
    load_text("landings", f"{header}2024-01-08,North-major-1,all day,TRAWL,1,1,SAR,5\n")
    assert set(Catch.objects.values_list("species__code", flat=True)) == {"MAC"}
    assert "merged already" in change("merge-species", gone="MAC", kept="SAR")


def test_a_species_gets_another_code_and_its_old_one_back(change):
    change("rename-species", species="SAR", code="IOS")
    assert figures()["North", "IOS"] == 2480
    change("rename-species", species="IOS", code="SAR")
    assert figures()["North", "SAR"] == 2480
    assert dict(Species.objects.values_list("code", "retired")) == {
        "IOS": True,
        "MAC": False,
        "SAR": False,
    }


def test_zones_and_centres_are_added(change, coast):
    assert "new district Far" in change("add-zone", name="East", district="Far", state="state 1")
    assert Zone.objects.get(name="East").district.state.name == "State 1"
    change("add-centre", code="Third", zone=coast.north.pk, stratum="major", latitude="9.5")
    assert figures()["North", "SAR"] == approx(3 * 1240)


def test_every_former_name_leads_to_the_present_one(change, coast):
    change("rename-species", species="SAR", code="IOS")
    change("merge-species", gone="IOS", kept="MAC")
    change("rename-zone", zone=coast.north.pk, name="Malabar")
    change("merge-zones", gone=coast.north.pk, kept=coast.south.pk)
    assert present_names(Species) == {"SAR": "MAC", "IOS": "MAC"}
    assert present_names(Zone) == {"North": "South", "Malabar": "South"}
    assert ids_by_any_name(Zone) == dict.fromkeys(["North", "Malabar", "South"], coast.south.pk)
    assert set(ids_by_any_name(Species).values()) == {Species.objects.get(code="MAC").pk}


def landed(**only):
    """The latest and the released landings under these names."""
    run_estimates()
    tables = (Figures(Question(only=only, released=each)).table() for each in (False, True))
    return [round(table["landings_kg"].sum()) for table in tables]


def test_a_gear_gets_another_code_and_tablets_keep_the_old(change, coast):
    change("rename-gear", gear=Gear.objects.get(code="TRAWL").pk, code="OTB")
    assert landed(gear="OTB") == landed(gear="TRAWL") == [7440, 7440]
    assert send_day(coast.tablet, make_body(day="2024-01-06")).tallies.get().gear.code == "OTB"


def test_gears_that_were_counted_side_by_side_are_not_merged(change, coast):
    body = make_body(day="2024-01-06")
    body["periods"][0]["tallies"].append({"gear": "GILL", "boats_landed": 2, "boats": []})
    day = send_day(coast.tablet, body)
    pair = {"gone": Gear.objects.get(code="GILL").pk, "kept": Gear.objects.get(code="TRAWL").pk}
    assert "boats of both gears" in change("merge-gears", **pair)
    correct(day, make_body(day="2024-01-06"), None, "All were trawlers")
    change("merge-gears", **pair)
    assert "one gear now" in receive(coast.tablet, make_document(body))["message"]


def test_districts_states_and_positions_are_corrected(change, coast):
    change("rename-district", district=coast.north.district_id, name="Ernakulam")
    change("rename-state", state=coast.north.district.state_id, name="Kerala")
    for only in ({"district": "Ernakulam"}, {"district": "District 1"}, {"state": "Kerala"}):
        assert landed(**only) == [7440, 7440]
    old_file = "state,district,zone,centre,stratum\nState 1,District 1,North,North-major-1,major\n"
    assert not load_text("centres", old_file).changed
    change("move-zone", zone=coast.south.pk, district="Kollam", state="kerala")
    assert landed(district="Ernakulam") == [2480, 7440]
    change("place-centre", centre=centre("North-major-1"), latitude="9.97", longitude="76.24")
    step = Centre.history.filter(code="North-major-1").latest()
    assert (step.latitude, step.history_user.username) == (9.97, "statistician")


def test_lists_from_before_a_merger_change_nothing(change):
    change("merge-centres", gone=centre("North-minor-1"), kept=centre("North-major-1"))
    change("rename-species", species="SAR", code="IOS")
    rows = [f"State 1,District 1,North,North-{name}-1,{name}\n" for name in ("major", "minor")]
    centres = load_text("centres", "state,district,zone,centre,stratum\n" + "".join(rows))
    assert not centres.changed and "North-minor-1" in centres.notes[0]
    species = load_text("species", "code,name\nSAR,Another name\n")
    assert not species.changed and "SAR (now IOS)" in species.notes[0]
