"""What the server sends down: code lists, the programme, selection bands and review outcomes."""

import json
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from field_app.database import Database, to_json
from field_app.quantities import plain_digits
from field_app.selection import DEFAULT_BANDS, Band

Row = dict[str, Any]

# A row of a download may leave out what it doesn't know.
_BLANK_ROWS: dict[str, Row] = {
    "centres": {
        "zone": "",
        "usual_species": [],
        "usual_gears": [],
        "usual_basket_kg": None,
        "whole_day": False,
    },
    "gears": {"sector": ""},
    "species": {
        "scientific_name": "",
        "local_names": [],
        "measure": "total",
        "class_width_cm": 1,
        "max_length_cm": None,
    },
}


def _folded(text: str) -> str:
    """Text as searches compare it: one case, one set of digits, no joiners or Latin accents."""
    letters = unicodedata.normalize("NFKD", plain_digits(text).casefold())
    kept = (c for c in letters if not "\u0300" <= c <= "\u036f" and c not in "\u200c\u200d")
    return " ".join("".join(kept).replace("-", " ").replace("(", " ").split())


def _words(row: Row) -> str:
    names = [row["code"], row.get("name"), row.get("scientific_name"), *row.get("local_names", [])]
    return "".join(f"| {_folded(name)} " for name in names if name) + "|"


def _filled(kind: str, row: Row) -> Row:
    known = {name: value for name, value in row.items() if value not in (None, "")}
    return {"name": row.get("scientific_name") or row["code"], **_BLANK_ROWS[kind], **known}


class Lists:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, kind: str, code: str) -> Row:
        """A row of `centres`, `gears` or `species`. An unknown code stands as its own name."""
        found = self._database.rows("select row from codes where kind = ? and code = ?", kind, code)
        return _filled(kind, json.loads(found[0]["row"]) if found else {"code": code})

    def by_code(self, kind: str, codes: Iterable[str]) -> dict[str, Row]:
        return {code: self.get(kind, code) for code in codes}

    def search(self, kind: str, text: str, usual: Sequence[str] = (), limit: int = 30) -> list[Row]:
        """Current rows whose code or names hold every word of `text`.

        The `usual` codes come first, then whole names, then names and words that start so.
        """
        query = _folded(text)
        words = query.split()[:8]
        matching = "kind = ? and not retired" + " and instr(words, ?)" * len(words)
        first = self._database.rows(
            f"select code, row from codes where {matching}"
            f" and code in ({', '.join('?' * len(usual))})",
            *(kind, *words, *usual),
        )
        first.sort(key=lambda found: usual.index(found["code"]))
        ranking = "not instr(words, ?), " * 3 if words else ""
        closeness = (f"| {query} |", f"| {query}", f" {query}") if words else ()
        others = self._database.rows(
            f"select code, row from codes where {matching} order by {ranking} code limit ?",
            *(kind, *words, *closeness, limit),
        )
        ranked = first + [found for found in others if found["code"] not in usual]
        return [_filled(kind, json.loads(found["row"])) for found in ranked[:limit]]

    def bands(self) -> list[Band]:
        return self._database.setting("bands") or DEFAULT_BANDS

    def digests(self) -> dict[str, str]:
        return {part["name"]: part["digest"] for part in self._database.rows("select * from parts")}

    def apply(self, part: Row) -> None:
        """Take in one downloaded part, together with its digest."""
        name, kind, rows = part["name"], part["kind"], part["rows"]
        # Prepared outside the transaction, so that a tap never waits long for the lock.
        codes = [
            (kind, row["code"], bool(row.get("retired")), _words(row), to_json(row))
            for row in (rows if kind in _BLANK_ROWS else [])
        ]
        database, connection = self._database, self._database.sql.conn
        with database.transaction():
            self.drop(name)
            if kind in _BLANK_ROWS:
                connection.executemany("replace into codes values (?, ?, ?, ?, ?)", codes)
            elif kind == "visits":
                connection.executemany(
                    "replace into visits values (?, ?, ?, ?)",
                    [
                        (r["uuid"], name, r["centre"], str(date.fromisoformat(r["date"])))
                        for r in rows
                    ],
                )
            elif kind == "reviews":
                connection.executemany(
                    "replace into reviews values (?, ?, ?, ?, ?)",
                    [(r["uuid"], name, r["revision"], r["state"], r["comment"]) for r in rows],
                )
            elif kind == "bands":
                database.save_settings(bands=rows)
            elif kind == "settings":
                database.save_settings(
                    enumerator=rows[0]["enumerator"],
                    fish_per_fortnight=rows[0]["fish_per_fortnight"],
                )
            else:
                return  # A newer server's part: without its digest, an upgraded app will get it.
            database.write("insert into parts values (?, ?)", name, part["digest"])

    def drop(self, name: str) -> None:
        """Forget a part. Code-list rows stay, because old records name them."""
        with self._database.transaction():
            self._database.write("delete from parts where name = ?", name)
            self._database.write("delete from visits where part = ?", name)
            self._database.write("delete from reviews where part = ?", name)
