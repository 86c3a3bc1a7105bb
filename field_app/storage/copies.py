"""Rolling copies of the database, for the day when the storage damages it.

A whole copy is made when a day is finished or the lists change. Between those, a small one holds
the settings and the open days.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from threading import Lock

from field_app.storage.database import storage_errors
from field_app.storage.files import whole_or_not_at_all
from field_app.storage.salvage import is_sound, reading

KEPT = 3
ROOM_LEFT_BYTES = 50 * 2**20  # Copies must never be what fills the tablet.
_STAMP = """
    select (select count(*) from documents), (select count(*) from days where not is_open),
        (select group_concat(digest) from parts where name not like 'reviews%')
"""
_COPYING = Lock()


def copies_of(database: Path) -> list[Path]:
    """The oldest first."""
    small = _small_copy(database)
    return _whole_copies(database) + ([small] if small.exists() else [])


def keep_copies(database: Path) -> None:
    with _COPYING, storage_errors():
        if _needs_whole_copy(database):
            _copy_whole(database)
        with whole_or_not_at_all(_small_copy(database)) as partial, reading(database) as source:
            source.execute("begin")
            settings = source.execute("select * from settings").fetchall()
            cursor = source.execute("select * from days where is_open or not revision")
            columns = [column[0] for column in cursor.description]
            with closing(sqlite3.connect(partial)) as small, small:
                small.execute("create table settings (name primary key, value)")
                small.execute(f"create table days ({', '.join(columns)}, primary key (uuid))")
                small.executemany("insert into settings values (?, ?)", settings)
                small.executemany(
                    f"insert into days values ({', '.join('?' * len(columns))})", cursor
                )


def copy_database(database: Path, target: Path) -> None:
    """As it stands at one moment, in a single file."""
    with reading(database) as source, closing(sqlite3.connect(target)) as copy:
        source.backup(copy)
        copy.execute("pragma journal_mode = delete")


def _small_copy(database: Path) -> Path:
    return database.parent / "copies" / f"{database.stem}-open.db"


def _whole_copies(database: Path) -> list[Path]:
    # Numbered, since the clock may be wrong.
    return sorted((database.parent / "copies").glob(f"{database.stem}-{'[0-9]' * 6}.db"))


def _needs_whole_copy(database: Path) -> bool:
    if shutil.disk_usage(database.parent).free < database.stat().st_size + ROOM_LEFT_BYTES:
        return False
    copies = _whole_copies(database)
    with reading(database) as source:
        stamp = source.execute(_STAMP).fetchone()
    try:
        with reading(copies[-1]) as latest:
            return latest.execute(_STAMP).fetchone() != stamp
    except (IndexError, sqlite3.DatabaseError):
        return True


def _copy_whole(database: Path) -> None:
    copies = _whole_copies(database)
    number = int(copies[-1].stem[-6:]) + 1 if copies else 1
    target = _small_copy(database).with_name(f"{database.stem}-{number:06}.db")
    with whole_or_not_at_all(target) as partial:
        copy_database(database, partial)
        if not is_sound(partial):  # It must not push out a good copy.
            raise sqlite3.DatabaseError("the database is damaged")
    for old in _whole_copies(database)[:-KEPT]:
        old.unlink()
