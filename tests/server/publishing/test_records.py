"""Records out: files that load back, and the read routes."""

from datetime import date
from io import BytesIO

import pandas as pd
import pytest

from server.access.roles import Role
from server.desk.names import species, zones
from server.desk.names.former import Author
from server.fieldwork.models import LengthSample
from server.fieldwork.services import approve
from server.frame.models import Centre, Species
from server.frame.services import Move, declare_census, declare_closure, place_centres
from server.landings.tokens import issue_token
from server.publishing import records
from tests.server.builders import make_body, make_tablet, send_day
from tests.server.flags.simulated_survey import Fishery
from tests.server.flags.trial import store
from tests.server.landings.steps import approved, approved_day, estimate, sign_in, tally_of
from tests.server.publishing.round_trip import empty_the_home, load_download
from tests.server.threads import meanwhile


@pytest.fixture
def awkward(coast):
    """A simulated month, and days with what a flat file finds hard."""
    fishery = Fishery(1)
    approve(store(fishery, fishery.days("North", 1)), None)
    tablet, body = make_tablet(coast.south), make_body("South-major-1", "2023-01-04")
    line = {"species": "SAR", "baskets": 2, "basket_kg": 20, "price_per_kg": 9}
    tally_of(body)["boats"] = [
        {"boat": "a", "catches": [line, line]},
        {"boat": "A", "catches": []},
        {"boat": "=1+1", "catches": [line]},
    ]
    body["periods"][1]["tallies"] = [
        {"gear": "TRAWL", "boats_landed": 3},
        {"gear": "GILL", "boats_landed": 0},
    ]
    sample = {"species": "SAR", "measure": "fork", "class_width_cm": 0.5}
    approved(
        tablet, body | {"length_samples": [sample | {"classes": [{"lower_cm": 12.5, "count": 3}]}]}
    )
    half = make_body("South-major-2", "2023-01-06", 77)
    approve(
        [send_day(tablet, half | {"periods": half["periods"][:2]})],
        None,
        "Seen",
        accept_incomplete=True,
    )
    whole = make_body("South-minor-1", "2023-01-08", 5)
    approved(tablet, whole | {"periods": [whole["periods"][0] | {"period": "all day"}]})
    send_day(tablet, make_body("South-minor-2", "2023-01-09", 1e4))


def figures():
    asked = (["--by", "zone,gear,species"], ["--value"], ["--effort"])
    return [estimate(*flags).drop(columns="notes") for flags in asked]


def lengths():
    samples = LengthSample.objects.filter(centre_day__state="approved")
    names = (
        "centre_day__date",
        "species__code",
        "gear__code",
        "boat",
        "measure",
        "class_width_cm",
        "sample_kg",
    )
    return sorted(map(str, samples.values_list(*names, "classes")))


def change_the_frame(coast):
    """A ban, a centre that changes zone, one that leaves for a month, and a late census."""
    declare_closure(coast.south, date(2022, 12, 20), date(2023, 1, 2), "=Ban", None)
    declare_closure(coast.south, date(2023, 2, 20), date(2023, 2, 25), "Storm", None)
    tablet = make_tablet(coast.south)
    for month in (2, 3):
        for centre in ("South-major-1", "South-minor-1"):
            approved_day(tablet, centre, f"2023-0{month}-04", 10 * month)
    idle, moved = (Centre.objects.get(code=f"South-minor-{number}") for number in (2, 3))
    place_centres([Move(idle, None), Move(moved, coast.north, "major")], date(2023, 2, 1), None, "")
    place_centres([Move(idle, coast.south, "minor")], date(2023, 3, 1), None, "")
    declare_census(coast.south, "major", date(2023, 3, 1), None, "", census=True)


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_what_is_downloaded_loads_into_an_empty_home_as_the_same_estimates(
    client, coast, awkward, form
):
    change_the_frame(coast)
    sign_in(client, Role.SCIENTIST)
    asked = {"table": "everything", "format": form, "from": "2023-01", "to": "2023-12"}
    archive = client.get("/admin/records/", asked).getvalue()
    assert not load_download(archive, "centres", "closed-days", "species", "gears")
    before, measured = figures(), lengths()
    empty_the_home()
    load_download(archive)
    for old, new in zip(before, figures(), strict=True):
        pd.testing.assert_frame_equal(old, new)
    assert lengths() == measured


@pytest.mark.django_db(transaction=True)
def test_a_rename_during_a_download_loses_no_day_and_old_names_still_select(
    client, coast, monkeypatch
):
    tablet = make_tablet(coast.south)
    for day in (2, 4, 6):
        approved_day(tablet, "South-major-1", f"2024-01-0{day}", 12)
    sign_in(client, Role.SCIENTIST)
    asked = {"table": "catches", "zone": "South", "species": "SAR"}
    whole = client.get("/admin/records/", asked).getvalue()
    assert whole.count(b"SAR") == 3

    def rename():
        zones.rename(coast.south, "Malabar", Author(None, "A new name"))
        species.rename(Species.objects.get(code="SAR"), "IOS", Author(None, "FAO's code"))

    monkeypatch.setattr(records, "_DAYS_AT_ONCE", 1)
    meanwhile(monkeypatch, records, "narrowed", rename)
    assert client.get("/admin/records/", asked).getvalue() == whole
    assert client.get("/admin/records/", asked).getvalue() == whole.replace(b"SAR", b"IOS")


def test_filters_and_a_supervisors_zones_hold(client, coast, awkward):
    sign_in(client, Role.SUPERVISOR, coast.south)

    def table(name, **filters):
        return pd.read_csv(
            BytesIO(client.get("/admin/records/", {"table": name, **filters}).getvalue())
        )

    assert table("centre-days")["zone"].tolist() == ["South"] * 3
    assert table("centre-days", review="waiting")["centre"].tolist() == ["South-minor-2"]
    boats = table("boats", centre="South-major-1")
    assert boats[["boat", "catch_kg"]].to_numpy().tolist() == [["a", 80], ["A", 0], ["'=1+1", 40]]
    assert table("catches", species="MAC")["species"].isna().all()
    assert table("fish", to="2022-12").empty
    assert client.get("/admin/records/", {"table": "boats", "zone": "North"}).status_code == 400


def test_a_token_reads_records_only_if_allowed_and_only_in_its_zones(client, coast):
    for zone in (coast.north, coast.south):
        approved_day(make_tablet(zone), f"{zone}-major-1", "2024-01-04", 12)

    def get(route, token):
        return client.get(f"/api/v1/{route}", headers={"Authorization": f"Bearer {token}"})

    assert get("centre-days", issue_token("Figures", None)).status_code == 403
    south = issue_token(
        "South", None, zones=[coast.south], sees_records=True, sees_provisional=True
    )
    [day] = get("centre-days", south).json()["results"]
    assert (
        day["centre"] == "South-major-1"
        and tally_of(day)["boats"][0]["catches"][0]["weight_kg"] == 12
    )
    frame = get("centres?page_size=2", south).json()
    assert (frame["count"], len(frame["results"]), frame["results"][0]["zone"]) == (5, 2, "South")
    assert [
        row["zone"] for row in get("estimates?by=zone&source=latest", south).json()["results"]
    ] == ["South"]
    assert [row["code"] for row in get("species", south).json()["results"]] == ["MAC", "SAR"]
    assert get("centre-days?zone=North", south).status_code == 400
