"""Backups through SQLite's own online copy, which is consistent while others write."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.db import connection

from server.common.errors import Refused

SUFFIX = ".sqlite3"
MAGIC = b"SQLite format 3"


def exists() -> bool:
    """Without connecting, which would create it."""
    return Path(connection.settings_dict["NAME"]).is_file()


def dump(target: Path) -> None:
    with _opened(target) as copy:
        _live().backup(copy)
        # So that the backup is one file, readable from a read-only disk.
        copy.execute("PRAGMA journal_mode=DELETE")


def verify(source: Path) -> None:
    with _opened(source, "?mode=ro") as backup:
        if backup.execute("PRAGMA quick_check").fetchone() != ("ok",):
            raise Refused(f"{source} is damaged.")
        marker = "SELECT 1 FROM sqlite_master WHERE name = 'fieldwork_centreday'"
        if not backup.execute(marker).fetchone():
            raise Refused(f"{source} is not a Catchbook server's database.")


def load(source: Path) -> None:
    with _opened(source, "?mode=ro") as backup:
        backup.backup(_live())


def _live() -> sqlite3.Connection:
    connection.ensure_connection()
    return connection.connection


@contextmanager
def _opened(path: Path, options: str = "") -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(path.resolve().as_uri() + options, uri=True)) as database:
            yield database
    except sqlite3.Error as error:
        raise Refused(f"Can't copy {path.name}: {error}.") from error
