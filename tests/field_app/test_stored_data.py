"""Databases written by released versions. Each must open whole for ever: never remake one."""

import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

import pytest

from field_app.errors import StorageError
from field_app.rules.protocol import content_hash
from field_app.storage import programme
from field_app.storage.store import Store


def database_of(release, folder):
    dump = Path(__file__).parents[1] / "data" / f"tablet-{release}.sql"
    with closing(sqlite3.connect(folder / "catchbook.db")) as connection:
        connection.executescript(dump.read_text("utf-8"))
    return folder / "catchbook.db"


@pytest.fixture
def released(tmp_path):
    """Simulated records of version 0.1.0, left in the middle of typing a catch line."""
    return database_of("0.1.0", tmp_path)


def test_the_programme_lists_and_documents_open_whole(released):
    store = Store(released)
    begun = [(item.state, item.comment) for item in programme.items(store.database) if item.uuid]
    assert begun == [("returned", "Check boat 1"), ("finished", ""), ("in progress", "")]
    documents = store.outbox.everything()
    assert [content_hash(d["body"]) for d in documents] == [d["hash"] for d in documents]
    assert [d["body"]["reason"] for d in store.outbox.unsent()] == ["Illness"]
    assert store.lists.search("species", "ইলিশ")[0]["code"] == "HIL"
    assert store.database.setting("tablet") == "00000000-0000-4000-8000-000000000000"


def test_the_draft_reopens_where_it_was_and_can_be_finished(released, open_app):
    driver = open_app()
    driver.keys("5")
    driver.tap("Save")
    assert "Bombay duck|2.5 × 20 kg|50 kg" in driver.words()
    body = driver.app.session.store.finish(driver.app.screen.place["uuid"], note="Fine")["body"]
    [tally] = body["periods"][0]["tallies"]
    assert (tally["boats_landed"], [len(b["catches"]) for b in tally["boats"]]) == (3, [2, 0])
    [sample] = body["length_samples"]
    assert sample["classes"] == [{"lower_cm": 30, "count": 2}, {"lower_cm": 32, "count": 1}]
    assert (sample["sample_kg"], sample["fish"][0]["sex"]) == (0.9, "female")


def test_a_newer_apps_database_is_refused_rather_than_misread(store):
    store.database.write(
        "insert into _sqlite_migrations (migration_set, name) values ('field_app', 'future')"
    )
    with pytest.raises(StorageError, match="Update the app"):
        Store(store.path)


def test_its_documents_are_still_sent_as_format_1_and_new_ones_as_3(released):
    store = Store(released)
    assert {document["format"] for document in store.outbox.everything()} == {1}
    [opened] = store.database.rows("select uuid from days where is_open")
    assert store.finish(opened["uuid"], note="Fine")["format"] == 3
    assert store.lists.search("species", "ilish")[0]["code"] == "HIL"


def test_an_open_day_of_version_0_3_keeps_its_total_typed_name_and_boat_name(tmp_path):
    store = Store(database_of("0.3.0", tmp_path))
    [opened] = store.database.rows("select uuid from days where is_open")
    day = store.day(opened["uuid"])
    assert day.body().items() <= store.outbox.document(day.uuid, 1)["body"].items()
    boat = day.boat(("afternoon", "07.2", "3"))
    assert (boat["name"], boat["catches"][1]["typed_name"]) == (
        "IND-KL-04-MM-318",
        "Mixed small fish",
    )
    assert day.tally("night", "03.12")["as_total"]


def test_an_open_day_of_version_0_5_keeps_its_position_and_the_version_that_it_saw(tmp_path):
    store = Store(database_of("0.5.0", tmp_path))
    [opened] = store.database.rows("select uuid from days where is_open")
    first = store.outbox.document(opened["uuid"], 1)
    with store.edit(opened["uuid"]) as day:
        day.draft["note"] = "Changed"
    finished_at = datetime.fromisoformat(first["body"]["finished_at"])
    body = store.finish(opened["uuid"], note="Fine", at=finished_at)["body"]
    assert body["seen"] == [first["hash"]]
    assert body["periods"][0]["position"]["latitude"] == 9.94
    assert body["length_samples"] == first["body"]["length_samples"]
