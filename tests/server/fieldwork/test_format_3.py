"""Positions in the sync document, and tablets that know nothing of them."""

import json

import pytest

from field_app.rules.protocol import content_hash
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.fieldwork.sync.intake import receive
from server.publishing.models import Office
from tests.released_data import DATA
from tests.server.builders import POSITION, make_body, make_tablet, send_day, with_position
from tests.server.fieldwork.test_format_2 import post


@pytest.fixture
def tablet(coast):
    return make_tablet(coast.north)


def positions(day):
    return {row.pop("period"): row for row in day.positions.values("period", *POSITION)}


def test_the_stored_document_is_accepted_with_its_positions(tablet):
    document = json.loads((DATA / "document-format-3.json").read_text())
    assert (document["format"], receive(tablet, document)["outcome"]) == (3, "accepted")
    afternoon, _, morning = document["body"]["periods"]
    assert positions(CentreDay.objects.get()) == {
        "afternoon": afternoon["position"],
        "morning": morning["position"] | {"accuracy_m": None},
    }


@pytest.mark.parametrize(
    "position",
    [
        None,
        {},
        "here",
        [1, 2],
        {"latitude": 9.9},
        POSITION | {"latitude": 91},
        POSITION | {"longitude": True},
        POSITION | {"accuracy_m": -1},
    ],
)
def test_an_impossible_position_does_not_cost_the_day(tablet, position):
    body = make_body()
    body["periods"][0]["position"] = position
    assert positions(send_day(tablet, body)) == {}


def test_a_position_outlasts_a_correction_and_a_revision_from_an_older_tablet(client, tablet):
    day = send_day(tablet, with_position(make_body()))
    services.correct(day, body_of(day) | {"note": "Checked"}, None, "By hand")
    [fetched] = post(client, tablet, "fetch", uuids=[day.uuid])["days"]
    assert all(
        set(each) == {"period", "observed", "tallies"} for each in fetched["body"]["periods"]
    )
    revised = fetched["body"] | {"note": "Mended", "based_on": content_hash(fetched["body"])}
    day = send_day(tablet, revised, uuid=day.uuid, revision=2)
    assert (day.note, positions(day)) == ("Mended", {"afternoon": POSITION})


def test_tablets_are_told_to_record_positions_only_once_the_office_turns_that_on(client, tablet):
    def settings(sync_format):
        parts = post(client, tablet, "download", format=sync_format)["parts"]
        return next(part["rows"][0] for part in parts if part["kind"] == "settings")

    assert settings(3)["record_positions"] is False
    Office.objects.create(record_positions=True)
    assert settings(3)["record_positions"] is True
    # Its part must differ, or a tablet that is upgraded later would never be sent the switch.
    assert "record_positions" not in settings(2)
