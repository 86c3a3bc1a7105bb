"""Documents with no `seen`, as released apps send them."""

from importlib import import_module

import pytest
from django.apps import apps

from server.fieldwork import services
from server.fieldwork.models import Catch, CentreDay
from server.fieldwork.sync.intake import receive
from server.fieldwork.sync.revisions import settle_conflict
from tests.server.builders import make_body, make_document, make_tablet, send_day


@pytest.fixture
def day(coast):
    day = send_day(make_tablet(coast.north))
    services.approve([day], None)
    day.refresh_from_db()
    return day


def send(tablet, day, revision, **changes):
    outcome = receive(tablet, make_document(make_body(**changes), day.uuid, revision))["outcome"]
    day.refresh_from_db()
    return outcome, day.state, Catch.objects.get().kg


@pytest.mark.parametrize("kg", [100, 30])
@pytest.mark.parametrize("take_withdrawal", [True, False])
def test_a_restored_copy_neither_withdraws_nor_overwrites(coast, day, kg, take_withdrawal):
    restored = make_tablet(coast.north)
    assert send(restored, day, 2, kg=kg, withdrawn="Twice") == ("conflict", "approved", 100)
    settle_conflict(day, day.documents.last(), None, "Asked", take_tablet=take_withdrawal)
    state = "excluded" if take_withdrawal else "approved"
    assert send(restored, day, 3, kg=40) == ("conflict", state, 100)


def test_a_withdrawal_does_not_hide_an_unseen_correction(day):
    services.correct(day, make_body(kg=10), None, "One zero too many")
    assert send(day.tablet, day, 2, withdrawn="Twice") == ("conflict", "approved", 10)
    assert send(day.tablet, day, 3) == ("conflict", "approved", 10)


def test_an_unchanged_finish_keeps_the_approval(day):
    later = {"finished_at": "2024-02-01T10:00:00+05:30"}
    assert send(day.tablet, day, 2, **later) == ("accepted", "approved", 100)
    assert send(day.tablet, day, 3, kg=90) == ("accepted", "waiting", 90)


def test_a_tablet_that_enrolled_again_corrects_only_what_is_not_approved(coast, day):
    again = make_tablet(coast.north)
    assert send(again, day, 2, kg=90) == ("conflict", "approved", 100)
    returned = send_day(day.tablet, make_body(day="2024-01-20", kg=5))
    services.send_back(returned, None, "So little?")
    document = make_document(make_body(day="2024-01-20", kg=50), returned.uuid, 2)
    assert receive(again, document)["outcome"] == "accepted"


def test_an_earlier_revision_of_another_history_is_not_dropped_unseen(coast):
    day = send_day(make_tablet(coast.north), revision=2)
    assert send(make_tablet(coast.north), day, 1, kg=30) == ("conflict", "waiting", 100)


@pytest.mark.parametrize("claim", [7, {"name": 7}, {"name": "Nobody"}, {"name": "\0", "id": []}])
def test_a_recorder_who_cannot_be_found_costs_no_day(coast, claim):
    tablet = make_tablet(coast.north)
    assert receive(tablet, make_document() | {"recorded_by": claim})["outcome"] == "accepted"
    assert tablet.centre_days.get().enumerator == tablet.enumerator


def test_the_upgrade_names_the_version_that_each_tablet_holds(day):
    send(day.tablet, day, 2, kg=90)
    send(make_tablet(day.zone), day, 2, kg=80)
    corrected = send_day(day.tablet, make_body(day="2024-01-20"))
    services.correct(corrected, make_body(day="2024-01-20", kg=5), None, "Asked")
    CentreDay.objects.update(content_hash="")
    import_module("server.fieldwork.migrations.0007_content_hash").name_the_content_in_force(
        apps, None
    )
    named = CentreDay.objects.order_by("pk").values_list("content_hash", flat=True)
    assert list(named) == [make_document(make_body(kg=90))["hash"], ""]
