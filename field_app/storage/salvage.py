"""Reading a database file that may be damaged, without writing to it."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from field_app.rules.protocol import content_hash

Row = dict[str, Any]

KEYS = {
    "settings": ("name",),
    "parts": ("name",),
    "codes": ("kind", "code"),
    "visits": ("uuid",),
    "reviews": ("uuid",),
    "days": ("uuid",),
    "documents": ("uuid", "revision"),
}
# SQLite's own check does not look inside a long text.
_JSON_COLUMNS = {"settings": "value", "codes": "row", "days": "draft", "documents": "body"}
# What says nothing about the file: it is locked, or the disk is full or can't be reached.
_NOT_DAMAGE = (
    *(sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_FULL, sqlite3.SQLITE_NOMEM),
    *(sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM, sqlite3.SQLITE_IOERR),
)


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    uri = f"{path.resolve().as_uri()}?mode=ro"
    with closing(sqlite3.connect(uri, 30, uri=True)) as connection:
        yield connection


@contextmanager
def _despite_damage() -> Iterator[None]:
    try:
        yield
    except UnicodeError:
        pass
    except sqlite3.DatabaseError as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in _NOT_DAMAGE:
            raise


def tables_in(path: Path) -> set[str]:
    with reading(path) as connection:
        return {name for (name,) in connection.execute("select name from sqlite_master")}


def is_sound(path: Path) -> bool:
    with reading(path) as connection, _despite_damage():
        if connection.execute("pragma integrity_check(1)").fetchall() != [("ok",)]:
            return False
        for table in tables_in(path) & KEYS.keys():
            whole = [f"instr(cast({key} as blob), x'00') = 0" for key in KEYS[table]]
            if column := _JSON_COLUMNS.get(table):
                whole.append(f"json_valid({column}) and instr(cast({column} as blob), x'00') = 0")
            broken = f"select 1 from {table} where not coalesce({' and '.join(whole)}, 0)"
            if connection.execute(broken).fetchone():
                return False
        return True
    return False


def readable_rows(path: Path, table: str) -> tuple[list[Row], set[str]]:
    """The rows that are whole, and the first keys of all that the table is known to have had."""
    key = KEYS[table][0]
    rows = []
    with reading(path) as connection:
        # The index and the table are stored apart, and a scan gets as far as the damage.
        keys = {}
        for order in (key, f"{key} desc", "rowid", "rowid desc"):
            with _despite_damage():
                for rowid, name in connection.execute(
                    f"select rowid, {key} from {table} order by {order}"
                ):
                    keys[rowid] = name
        # A scan stops one row short, and there may be two damaged places.
        for rowid in range(1, min(max(keys, default=0), 50_000) + 2):
            keys.setdefault(rowid, None)
        for rowid in sorted(keys):
            with _despite_damage():
                cursor = connection.execute(f"select * from {table} where rowid = ?", (rowid,))
                names = [column[0] for column in cursor.description]
                found = [dict(zip(names, values, strict=True)) for values in cursor]
                rows += [row for row in found if _is_whole(table, row)]
    named = {name for name in keys.values() if isinstance(name, str) and name.isprintable()}
    return rows, named - {""}


def _is_whole(table: str, row: Row) -> bool:
    texts = [value for value in row.values() if isinstance(value, str)]
    if any("\0" in text for text in texts) or any(row[key] is None for key in KEYS[table]):
        return False
    if table not in _JSON_COLUMNS:
        return True
    with suppress(ValueError, TypeError):
        content = json.loads(row[_JSON_COLUMNS[table]])
        return table != "documents" or content_hash(content) == row["hash"]
    return False
