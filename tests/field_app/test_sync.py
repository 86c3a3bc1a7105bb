import json
from datetime import date

import pytest

from field_app.errors import NotEnrolled, StorageError, SyncError, Unreachable
from field_app.network.sync import Client, export_file
from field_app.storage import practice, programme
from field_app.storage.store import Store
from server.access.roles import Role
from server.fieldwork.models import CentreDay, Document
from server.fieldwork.sync.intake import receive_file
from server.programme.enrolment import revoke
from server.programme.models import Tablet
from tests.field_app.proxy import PAGE
from tests.server.builders import make_user


def finish_day(store, on="2024-01-04", species="SAR"):
    uuid = store.start_day("North-major-1", on, reason="Extra visit")
    with store.edit(uuid) as day:
        boat = day.count_boat("afternoon", "TRAWL")
        day.add_catch(("afternoon", "TRAWL", boat), species, weight_kg=80)
    return store.finish(uuid, note="Left at dusk")


def sync(store, retries=0):
    return Client(store, waits=[0] * retries).sync()


def states(store):
    return [item.state for item in programme.items(store.database)]


def test_a_sync_sends_once_and_downloads_only_what_changed(tablet):
    document = finish_day(tablet)
    assert sync(tablet).sent == 1
    again = sync(tablet)
    assert (again.sent, again.parts_downloaded) == (0, 0)
    assert tablet.outbox.everything() == [document]
    assert tablet.lists.get("species", "SAR")["name"] == "Oil sardine"
    assert CentreDay.objects.get().date == date(2024, 1, 4)


@pytest.mark.parametrize(("cut", "kept"), [("cut before", 0), ("cut after", 1), ("cut midway", 1)])
def test_a_cut_connection_leaves_the_day_waiting_and_doubles_nothing(tablet, proxy, cut, kept):
    finish_day(tablet)
    proxy.faults["upload"] = [cut, cut]
    with pytest.raises(Unreachable):
        sync(tablet)
    assert (states(tablet), CentreDay.objects.count()) == (["finished"], kept)
    sync(tablet, retries=1)
    assert (states(tablet), CentreDay.objects.count(), Document.objects.count()) == (["sent"], 1, 1)


def test_nothing_but_the_servers_own_answer_marks_a_day_sent(tablet, proxy):
    document = finish_day(tablet)
    result = {name: document[name] for name in ("uuid", "revision", "hash")}
    result |= {"outcome": "accepted", "message": ""}
    wrong = [[], None, [7], [result | {"hash": "0" * 64}], [result | {"revision": 2}], [result] * 2]
    answers = [(status, PAGE) for status in (200, 302, 401, 403, 502)]
    answers += [(200, b""), (200, b"[]"), (200, b'{"ok": true}'), (200, b"[" * 100_000)]
    answers += [
        (200, json.dumps({"server_time": "2025-01-01T00:00:00Z", "results": results}).encode())
        for results in wrong
    ]
    for answer in answers:
        proxy.faults["upload"] = [answer]
        with pytest.raises(Unreachable):
            sync(tablet)
        assert tablet.outbox.unsent() == [document]
    assert "/sign-in" not in proxy.seen
    assert sync(tablet).sent == 1


def test_a_refused_day_says_why_and_holds_up_no_other(tablet):
    finish_day(tablet, species="XYZ")
    finish_day(tablet, "2024-01-06")
    sync(tablet)
    assert states(tablet) == ["refused", "sent"]
    assert "XYZ" in programme.items(tablet.database)[0].comment
    assert len(tablet.outbox.unsent()) == 1


def test_a_batch_too_large_for_a_proxy_goes_a_day_at_a_time(tablet, proxy):
    finish_day(tablet)
    finish_day(tablet, "2024-01-06")
    proxy.faults["upload"] = [(413, PAGE)]
    assert sync(tablet).sent == 2


def test_a_server_that_lost_documents_gets_them_back(tablet):
    documents = [finish_day(tablet, f"2024-01-{day:02}") for day in range(1, 13)]
    sync(tablet)
    lost = [document["uuid"] for document in documents[9:]]
    Document.objects.filter(uuid__in=lost).delete()
    for day in CentreDay.objects.filter(uuid__in=lost):
        day.changes.all().delete()
        day.delete()
    assert sync(tablet).lost_by_server == 3
    assert {str(day.uuid) for day in CentreDay.objects.all()} == {d["uuid"] for d in documents}


def test_a_revoked_tablet_keeps_its_records_and_sends_them_after_enrolling(tablet, proxy, new_code):
    finish_day(tablet)
    revoke(Tablet.objects.get(), "Lost", None)
    with pytest.raises(NotEnrolled):
        sync(tablet)
    Client(tablet).enrol(proxy.url, new_code().lower())
    assert sync(tablet).sent == 1


def test_a_wrong_code_leaves_the_enrolment_as_it_was(tablet, proxy):
    with pytest.raises(SyncError, match="code"):
        Client(tablet).enrol(proxy.url, "AAAA-AAAA")
    assert sync(tablet).parts_downloaded


def test_a_disk_that_fills_during_sync_loses_nothing(tablet, full_disk):
    # The limit holds for the server in this process too, so the tablet's file must be the larger.
    tablet.database.sql.execute("pragma wal_autocheckpoint = 0")
    tablet.database.save_settings(ballast="x" * 16_000_000)
    finish_day(tablet)
    with full_disk(tablet), pytest.raises(StorageError):
        sync(tablet)
    assert (states(tablet), CentreDay.objects.count()) == (["finished"], 1)
    sync(tablet)
    assert (states(tablet), CentreDay.objects.count()) == (["sent"], 1)


def test_an_exported_file_is_imported_and_a_later_sync_doubles_nothing(tablet, coast, tmp_path):
    finish_day(tablet)
    assert export_file(tablet, tmp_path / "days.json") == 1
    supervisor = make_user(Role.SUPERVISOR, coast.north)
    [result] = receive_file((tmp_path / "days.json").read_bytes(), supervisor)
    assert (result["outcome"], states(tablet)) == ("accepted", ["finished"])
    sync(tablet)
    assert (states(tablet), CentreDay.objects.count()) == (["sent"], 1)


def test_practice_records_can_be_neither_sent_nor_exported(tmp_path):
    store = Store(tmp_path / "practice.db")
    practice.prepare(store, date(2025, 2, 14))
    with pytest.raises(SyncError, match="Practice"):
        Client(store)
    with pytest.raises(SyncError, match="Practice"):
        export_file(store, tmp_path / "days.json")
