"""The tablet's SQLite file: its tables, its migrations and its durable transactions.

Each tap is one transaction. To change the tables, add a migration here.
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlite_utils

from field_app.errors import StorageError
from field_app.language import _
from field_app.rules.spelling import searchable_words

# Released migrations are never edited: add one, and the fixture in the tests must still open.
migrations = sqlite_utils.Migrations("field_app")


@migrations()
def create_tables(db: sqlite_utils.Database) -> None:
    db.create_table("settings", {"name": str, "value": str}, pk="name")
    db.create_table("parts", {"name": str, "digest": str}, pk="name")
    db.create_table(
        "codes",
        {"kind": str, "code": str, "retired": int, "words": str, "row": str},
        pk=("kind", "code"),
    )
    db.create_table("visits", {"uuid": str, "part": str, "centre": str, "date": str}, pk="uuid")
    db.create_table(
        "reviews",
        {"uuid": str, "part": str, "revision": int, "state": str, "comment": str},
        pk="uuid",
    )
    db.create_table(
        "days",
        {
            "uuid": str,
            "centre": str,
            "date": str,
            "visit": str,
            "outcome": str,
            "is_open": int,
            "revision": int,
            "draft": str,
        },
        pk="uuid",
    ).create_index(["date"])
    db.create_table(
        "documents",
        {"uuid": str, "revision": int, "hash": str, "state": str, "message": str, "body": str},
        pk=("uuid", "revision"),
    )


@migrations()
def add_format_2(db: sqlite_utils.Database) -> None:
    # A document keeps its format, or the server would take a resend for a new one.
    db.execute("alter table documents add column format integer not null default 1")
    for column in ("centre", "date", "visit", "outcome"):
        db.execute(f"alter table reviews add column {column} text")
    db.execute("alter table reviews add column corrected_version integer")
    for code in list(db.query("select rowid, row from codes where kind = 'species'")):
        words = searchable_words(json.loads(code["row"]))
        db.execute("update codes set words = ? where rowid = ?", (words, code["rowid"]))


@migrations()
def add_hashes_to_reviews(db: sqlite_utils.Database) -> None:
    db.execute("alter table reviews add column hash text")
    db.execute("alter table reviews add column has_conflict integer")


def _empty_database() -> sqlite_utils.Database:
    return sqlite_utils.Database(memory=True, execute_plugins=False)


def to_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


@contextmanager
def storage_errors() -> Iterator[None]:
    """Turn a failure of the disk into words for the enumerator."""
    try:
        yield
    except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
        raise
    except (sqlite3.DatabaseError, OSError) as error:
        raise StorageError(
            _(
                "Not saved: the tablet's storage is full or can't be used. Earlier entries are "
                "kept. Free some space, then try again. ({cause})"
            ).format(cause=error)
        ) from error


class Database:
    """One connection. Each thread opens its own."""

    def __init__(self, path: Path) -> None:
        with storage_errors():
            path.parent.mkdir(parents=True, exist_ok=True)
            self.sql = sqlite_utils.Database(sqlite3.connect(path, 30), execute_plugins=False)
            self.sql.enable_wal()
            # FULL flushes at every commit, so a flat battery loses no more than a kill does.
            self.sql.execute("PRAGMA synchronous = FULL")
            known = {migration.name for migration in migrations.pending(_empty_database())}
            if {applied.name for applied in migrations.applied(self.sql)} - known:
                self.sql.close()
                raise StorageError(_("These records are from a newer Catchbook. Update the app."))
            migrations.apply(self.sql)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing, and on disk when the outermost block ends."""
        with storage_errors():
            if self.sql.conn.in_transaction:
                with self.sql.atomic():
                    yield
                return
            # Take the write lock first: the sync thread may commit between a read and a write.
            self.sql.execute("BEGIN IMMEDIATE")
            try:
                yield
                self.sql.commit()
            finally:
                self.sql.rollback()

    def rows(self, query: str, *values: Any) -> list[dict[str, Any]]:
        with storage_errors():
            cursor = self.sql.execute(query, values)  # Several times as fast as `query`.
            names = [column[0] for column in cursor.description]
            return [dict(zip(names, row, strict=True)) for row in cursor]

    def write(self, statement: str, *values: Any) -> None:
        with self.transaction():
            self.sql.execute(statement, values)

    def put(self, table: str, row: dict[str, Any]) -> None:
        """Add `row`, or replace the one with its key."""
        marks = ", ".join("?" * len(row))
        self.write(f"replace into {table} ({', '.join(row)}) values ({marks})", *row.values())

    def setting(self, name: str, default: Any = None) -> Any:
        found = self.rows("select value from settings where name = ?", name)
        return json.loads(found[0]["value"]) if found else default

    def save_settings(self, **values: Any) -> None:
        with self.transaction():
            for name, value in values.items():
                self.sql.execute("replace into settings values (?, ?)", (name, to_json(value)))
