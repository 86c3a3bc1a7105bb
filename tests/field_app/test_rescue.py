"""A damaged database: what can be read is kept, the rest comes from the copies, and it is said."""

import random
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from zipfile import ZipFile

import pytest

from field_app.errors import EntryError, StorageError
from field_app.network.sync import Client
from field_app.storage import practice, programme
from field_app.storage.backup import back_up, restore
from field_app.storage.copies import KEPT, copies_of, keep_copies
from field_app.storage.salvage import KEYS
from field_app.storage.session import Session
from field_app.storage.store import Store
from server.fieldwork.schema import clean_body

PAGE = 4096
DATES = [f"2025-01-{number:02}" for number in range(1, 9)]


def add_boats(store, uuid, boats):
    with store.edit(uuid) as day:
        for _boat in range(boats):
            key = ("afternoon", "07.2", day.count_boat("afternoon", "07.2"))
            for species in ("HIL", "BUC", "SIP", "RAG"):
                day.add_catch(key, species, baskets=2, basket_kg=20)
            day.sample(key, "HIL").add_fish(30)


@pytest.fixture
def path(tmp_path):
    """Seven finished days and an open one, each of several pages."""
    with closing(Store(tmp_path / "catchbook.db")) as store:
        practice.prepare(store, date(2025, 2, 14))
        store.database.save_settings(practice=False, tablet="a-tablet")
        for on in DATES:
            uuid = store.start_day("Practice Beach", on, reason="Extra", uuid=on)
            add_boats(store, uuid, 12)
            if on != DATES[-1]:
                store.finish(uuid, note="Left at dusk")
    return store.path


def contents(store):
    uuids = [row["uuid"] for row in store.database.rows("select uuid from days")]
    return {uuid: clean_body(store.day(uuid).body()) for uuid in uuids}


def contents_at(path):
    with closing(Store(path)) as store:
        return contents(store)


def zero(path, start, length=2000):
    with path.open("r+b") as file:
        file.seek(start)
        file.write(bytes(length))


def root_of(path, table):
    with closing(sqlite3.connect(path)) as connection:
        query = "select rootpage from sqlite_master where name = ?"
        return (connection.execute(query, [table]).fetchone()[0] - 1) * PAGE


@pytest.mark.parametrize("table", [table for table in KEYS if table != "days"])
def test_with_no_copy_damage_to_another_table_loses_no_day(path, open_app, table):
    before = contents_at(path)
    zero(path, root_of(path, table))
    damaged = path.read_bytes()
    driver = open_app()
    assert "damaged, and are repaired. Days saved: 8." in driver.words()
    assert (path.parent / "damaged" / "1" / path.name).read_bytes() == damaged
    driver.tap("OK")
    driver.tap("In progress")
    driver.tap("Another gear")
    store = driver.app.session.store
    assert (contents(store), len(store.outbox.unsent())) == (before, 7)
    assert "damaged" not in open_app().words()


def test_with_no_copy_finished_days_come_from_their_documents_and_a_loss_is_said(path, open_app):
    before = contents_at(path)
    zero(path, root_of(path, "days"))
    driver = open_app()
    assert "Days saved: 7.\nDays that could not be read: 1." in driver.words()
    assert contents(driver.app.session.store) == {on: before[on] for on in DATES[:-1]}


def test_the_damaged_file_is_saved_for_the_office_without_the_token(path, open_app, monkeypatch):
    with closing(Store(path)) as store:
        store.database.save_settings(token="a-Secret_key")
    zero(path, root_of(path, "codes"))
    monkeypatch.setattr(Client, "sync", lambda self: None)  # There is no server here.
    driver = open_app()
    assert str(path.parent) not in driver.words()
    for name in ("OK", "Sync", "Save the damaged file"):
        driver.tap(name)
    [saved] = (path.parent / "exports").iterdir()
    with ZipFile(saved) as packed:
        content = packed.read("damaged/1/catchbook.db")
    assert b"Practice Beach" in content and b"Secret" not in content


def test_an_open_day_comes_from_the_copy_that_the_app_made_and_is_named(path, open_app):
    driver = open_app()
    for name in ("In progress", "Drift gillnet"):
        driver.tap(name)
    before = contents(driver.app.session.store)
    open_app(home=path.parent / "elsewhere")
    zero(path, root_of(path, "days"))
    driver = open_app()
    assert "check the last entries: Practice Beach · Wed 8 January." in driver.words()
    assert contents(driver.app.session.store) == before


def test_with_copies_no_damage_anywhere_loses_a_day(path, tmp_path_factory):
    keep_copies(path)
    with closing(Store(path)) as store:
        add_boats(store, DATES[-1], 1)
    keep_copies(path)
    before, chance = contents_at(path), random.Random(1)
    for start in [0, *chance.sample(range(path.stat().st_size - 2000), 40)]:
        home = shutil.copytree(path.parent, tmp_path_factory.mktemp("home") / "tablet")
        zero(home / path.name, start)
        with closing(Session(home)) as session:
            store = session.store
            assert contents(store) == before, start
            assert len(store.outbox.unsent()) == 7
            assert len(store.lists.search("species", "")) == 8
            assert len(programme.items(store.database)) == 17


def test_what_was_entered_after_the_copy_outranks_it(path):
    keep_copies(path)
    with closing(Store(path)) as store:
        add_boats(store, DATES[-1], 1)
        store.finish(DATES[-1], note="Left at dusk")
        before = contents(store)
    zero(path, root_of(path, "codes"))
    with closing(Session(path.parent)) as session:
        assert (contents(session.store), len(session.store.outbox.unsent())) == (before, 8)


@pytest.mark.parametrize("content", [b"", b"not a database" * 100])
def test_a_file_that_is_emptied_or_overwritten_comes_back_from_the_copies(path, content):
    keep_copies(path)
    before = contents_at(path)
    for log in path.parent.glob("catchbook.db-*"):
        log.unlink()
    path.write_bytes(content)
    with closing(Session(path.parent)) as session:
        assert contents(session.store) == before
        assert session.store.database.setting("tablet") == "a-tablet"


def test_copies_roll_and_a_damaged_database_pushes_out_none(path):
    with closing(Store(path)) as store:
        for number in range(1, 7):
            store.finish_nothing_landed(store.start_day("Jetty", f"2025-03-0{number}", reason="x"))
            keep_copies(path)
        store.finish(DATES[-1], note="Left at dusk")
    kept = {copy: copy.read_bytes() for copy in copies_of(path)}
    assert len(kept) == KEPT + 1
    zero(path, root_of(path, "codes"))
    with pytest.raises(StorageError):
        keep_copies(path)
    assert {copy: copy.read_bytes() for copy in copies_of(path)} == kept


def test_an_old_backup_takes_nothing_from_the_tablet(path, tmp_path):
    with closing(Store(path)) as store:
        back_up(store, tmp_path / "backup.db")
        add_boats(store, DATES[-1], 1)
        before = contents(store)
        restored = restore(store, tmp_path / "backup.db")
        assert (restored.days_added, restored.days_kept, contents(store)) == (0, 1, before)


def test_only_a_sound_backup_of_real_records_is_restored(path, tmp_path):
    with closing(Store(tmp_path / "other.db")) as other:
        practice.prepare(other, date(2025, 2, 14))
        back_up(other, tmp_path / "practice-backup.db")
    (tmp_path / "empty.db").touch()
    (tmp_path / "export.json").write_text('{"format": 2}' * 100)
    with closing(Store(path)) as store:
        back_up(store, tmp_path / "torn.db")
        zero(tmp_path / "torn.db", root_of(tmp_path / "torn.db", "days"))
        for name in ("empty.db", "export.json", "torn.db"):
            with pytest.raises(EntryError, match=f"{name} is not a tablet's backup"):
                restore(store, tmp_path / name)
        with pytest.raises(EntryError, match="never mixed"):
            restore(store, tmp_path / "practice-backup.db")


def test_an_open_day_that_was_entered_again_is_restored_as_withdrawn(path, tmp_path):
    with closing(Store(path)) as old, closing(Store(tmp_path / "new.db")) as new:
        back_up(old, tmp_path / "backup.db")
        new.start_day("Practice Beach", DATES[-1], reason="Again")
        restore(new, tmp_path / "backup.db")
        assert programme.item(new.database, DATES[-1]).state == "withdrawn"
        assert len(new.day(DATES[-1]).boats()) == 12
