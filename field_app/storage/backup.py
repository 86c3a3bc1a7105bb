"""A whole backup of a tablet, and its restore. A backup never holds the tablet's token."""

import json
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from field_app.errors import EntryError
from field_app.language import _
from field_app.storage import credit
from field_app.storage.copies import copy_database
from field_app.storage.database import Database, storage_errors
from field_app.storage.files import whole_or_not_at_all
from field_app.storage.programme import RECORDS
from field_app.storage.salvage import KEYS, Row, is_sound, tables_in
from field_app.storage.store import Store, day_row

_LISTS = ("parts", "codes", "visits", "reviews")
_SETTINGS_OF_LISTS = (
    "bands",
    "currency",
    "ranges",
    "enumerator",
    "enumerator_id",
    "fish_per_fortnight",
    "record_positions",
    "server",
)


@dataclass
class Restored:
    days_added: int = 0
    # Those that this tablet has too, but with other entries that are no older.
    days_kept: int = 0
    enumerator: str = ""  # Whose backup it was.


def back_up(store: Store, path: Path) -> int:
    """Returns the number of days in it, open ones included."""
    with whole_or_not_at_all(path) as partial:
        copy_database(store.path, partial)
        with closing(sqlite3.connect(partial)) as backup:
            # A file that is passed around must not let its holder act as this tablet.
            backup.execute(
                "delete from settings where name in ('token', 'tablet', 'device', 'trail')"
            )
            backup.commit()
            backup.execute("vacuum")  # Else what was deleted can still be read.
            return backup.execute("select count(*) from days").fetchone()[0]


def colleague_in(store: Store, path: Path) -> str:
    """The name of the backup's enumerator, if this tablet is another's."""
    with _opened(store, path) as backup:
        owner = credit.holder(backup.database)
    return owner["name"] if owner and credit.is_colleague(store.database, owner) else ""


def restore(store: Store, path: Path) -> Restored:
    """Add the backup's days to this tablet's. Nothing on the tablet is lost by it."""
    with _opened(store, path) as backup, store.database.transaction():
        credit.credit_days(backup.database)
        if not store.lists.digests():
            _take_lists(store.database, backup.database)
        restored = _take_days(store.database, backup.database)
        restored.enumerator = backup.database.setting("enumerator", "")
        return restored


@contextmanager
def _opened(store: Store, path: Path) -> Iterator[Store]:
    with storage_errors(), TemporaryDirectory(dir=store.path.parent) as folder:
        copy = Path(shutil.copyfile(path, Path(folder, "backup.db")))  # Opening migrates it.
        if not (is_sound(copy) and tables_in(copy) >= KEYS.keys()):
            message = _("{file} is not a tablet's backup, or it is damaged.")
            raise EntryError(message.format(file=path.name))
        with closing(Store(copy)) as backup:
            if backup.is_practice != store.is_practice:
                raise EntryError(_("Practice records and real ones are never mixed."))
            yield backup


def _take_lists(own: Database, backup: Database) -> None:
    for table in _LISTS:
        for row in backup.rows(f"select * from {table}"):
            own.put(table, row)
    for name in _SETTINGS_OF_LISTS:
        if own.setting(name) is None and (value := backup.setting(name)) is not None:
            own.save_settings(**{name: value})


def _take_days(own: Database, backup: Database) -> Restored:
    restored = Restored()
    added = []
    for day in backup.rows("select * from days"):
        uuid = day["uuid"]
        here = own.rows("select * from days where uuid = ?", uuid)
        if here and not _may_replace(own, here[0], day):
            is_other = json.loads(here[0]["draft"]) != json.loads(day["draft"])
            restored.days_kept += is_other and (day["is_open"] or here[0]["is_open"])
            continue
        if not (here or day["revision"]) and _visit_is_taken(own, day):
            twice = json.loads(day["draft"]) | {"withdrawn": "It is recorded twice"}
            day = day_row(uuid, twice, is_open=False, revision=0)
        own.put("days", day)
        restored.days_added += 1
        added.append(uuid)
        held = own.rows("select revision from documents where uuid = ?", uuid)
        for document in backup.rows("select * from documents where uuid = ?", uuid):
            if {"revision": document["revision"]} not in held:
                own.put("documents", document)
    credit.copy_credit(backup, own, added)
    return restored


def _visit_is_taken(own: Database, day: Row) -> bool:
    others = f"select 1 from ({RECORDS}) where uuid != ? and centre = ? and date = ?"
    return bool(own.rows(others, day["uuid"], day["centre"], day["date"]))


def _may_replace(own: Database, here: Row, day: Row) -> bool:
    """If the backup's version is further on, and this tablet's is safe on the server."""
    is_safe = not here["is_open"] and own.rows(
        "select 1 from documents where uuid = ? and revision = ? and state in ('sent', 'fetched')",
        *(here["uuid"], here["revision"]),
    )
    return bool(is_safe) and (day["revision"], day["is_open"]) > (here["revision"], 0)
