"""Records out: files that load back, and the read routes."""

from io import BytesIO

import pandas as pd
import pytest

from assessment.readers import Upload
from server.access.roles import Role
from server.fieldwork.models import CentreDay, LengthSample
from server.fieldwork.services import approve, exclude
from server.landings.tokens import issue_token
from server.loading.request import Request
from server.loading.services import load
from tests.server.builders import make_body, make_tablet, send_day
from tests.server.flags.simulated_survey import Fishery
from tests.server.flags.trial import store
from tests.server.landings.steps import approved, approved_day, estimate, sign_in, tally_of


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
        "species",
        "gear",
        "boat",
        "measure",
        "class_width_cm",
        "sample_kg",
    )
    return sorted(map(str, samples.values_list(*names, "classes")))


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_what_is_downloaded_loads_back_to_the_same_estimates(client, awkward, form):
    sign_in(client, Role.SCIENTIST)

    def download(table):
        return Upload(
            f"{table}.{form}",
            client.get("/admin/records/", {"table": table, "format": form}).getvalue(),
        )

    files = {"landings": download("catches"), "lengths": download("lengths")}
    for kind in ("centres", "species", "gears"):
        assert not load(Request(kind=kind, source=download(kind))).changed, kind
    before, measured = figures(), lengths()
    for day in CentreDay.objects.all():
        exclude(day, None, "To make room")
    CentreDay.objects.update(date="2000-01-01")
    for kind, file in files.items():
        load(Request(kind=kind, source=file, approve=True))
    for old, new in zip(before, figures(), strict=True):
        pd.testing.assert_frame_equal(old, new)
    assert lengths() == measured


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
