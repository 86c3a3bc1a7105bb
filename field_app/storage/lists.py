"""What the server sends down: code lists, the programme, usual ranges and review outcomes."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from field_app.rules.checks import WIDEST_RANGES, Ranges
from field_app.rules.selection import DEFAULT_BANDS, Band
from field_app.rules.spelling import Vocabulary, folded, searchable_words
from field_app.storage.database import Database, to_json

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
    "gears": {"sector": "", "local_names": []},
    "species": {
        "scientific_name": "",
        "local_names": [],
        "measure": "total",
        "class_width_cm": 1,
        "max_length_cm": None,
    },
}


# With this many names that match as typed, the search makes no guesses.
_ENOUGH_FOUND = 4


def _filled(kind: str, row: Row) -> Row:
    known = {name: value for name, value in row.items() if value not in (None, "")}
    return {"name": row.get("scientific_name") or row["code"], **_BLANK_ROWS[kind], **known}


def _review(row: Row, part: str) -> list[Any]:
    """Only the enumerator's own days say where and when they were."""
    place = [row.get(name) for name in ("centre", "date", "visit", "outcome", "corrected_version")]
    version = [row.get("hash"), row.get("has_conflict")]
    return [row["uuid"], part, row["revision"], row["state"], row["comment"], *place, *version]


def _by_place(ranges: list[Row]) -> dict[str, list[Any]]:
    found: dict[str, list[Any]] = {}
    for row in ranges:
        place = f"centre {row['centre']}" if row["centre"] else f"zone {row['zone']}"
        limits = [float(row["low"]), float(row["high"])]
        found.setdefault(place, []).append([row["quantity"], row["code"], *limits])
    return found


class Lists:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._vocabularies: dict[str, tuple[dict[str, str], Vocabulary]] = {}

    def get(self, kind: str, code: str) -> Row:
        """A row of `centres`, `gears` or `species`. An unknown code stands as its own name."""
        found = self._database.rows("select row from codes where kind = ? and code = ?", kind, code)
        return _filled(kind, json.loads(found[0]["row"]) if found else {"code": code})

    def by_code(self, kind: str, codes: Iterable[str]) -> dict[str, Row]:
        return {code: self.get(kind, code) for code in codes}

    def search(self, kind: str, text: str, usual: Sequence[str] = (), limit: int = 30) -> list[Row]:
        """Current rows whose code or names hold every word of `text`, or else words like them.

        The `usual` codes come first, then whole names, then names and words that start so.
        """
        query = folded(text)
        words = query.split()[:8]
        closeness = [f"| {query} |", f"| {query}", f" {query}"] if words else []
        found = self._matching(kind, [[word] for word in words], closeness, usual, limit)
        if words and len(found) < _ENOUGH_FOUND:
            vocabulary = self.vocabulary(kind)
            guesses = [[f" {guess} " for guess in vocabulary.guesses(word)] for word in words]
            if any(guesses):
                choices = [[word, *like] for word, like in zip(words, guesses, strict=True)]
                likeliest = [guess for like in guesses for guess in like]
                found |= self._matching(kind, choices, likeliest, usual, limit)
        return [_filled(kind, json.loads(row)) for row in list(found.values())[:limit]]

    def _matching(
        self,
        kind: str,
        choices: list[list[str]],
        closeness: list[str],
        usual: Sequence[str],
        limit: int,
    ) -> dict[str, str]:
        """Rows by code, with one of each list of `choices`, in the order of `closeness`."""
        any_of = [" or ".join(["instr(words, ?)"] * len(choice)) for choice in choices]
        matching = "".join(f"({each}) and " for each in any_of) + "kind = ? and not retired"
        values = [*(word for choice in choices for word in choice), kind]
        first = self._database.rows(
            f"select code, row from codes where {matching}"
            f" and code in ({', '.join('?' * len(usual))})",
            *(*values, *usual),
        )
        first.sort(key=lambda found: usual.index(found["code"]))
        ranking = "not instr(words, ?), " * len(closeness)
        others = self._database.rows(
            f"select code, row from codes where {matching} order by {ranking} code limit ?",
            *(*values, *closeness, limit),
        )
        return {found["code"]: found["row"] for found in first + others}

    def vocabulary(self, kind: str) -> Vocabulary:
        """Made again only when the list has changed."""
        stamp = {name: digest for name, digest in self.digests().items() if name.startswith(kind)}
        if kind not in self._vocabularies or self._vocabularies[kind][0] != stamp:
            [names] = self._database.rows(
                "select group_concat(words, ' ') as words from codes"
                " where kind = ? and not retired",
                kind,
            )
            self._vocabularies[kind] = (stamp, Vocabulary(set((names["words"] or "").split())))
        return self._vocabularies[kind][1]

    def ranges(self, centre: str) -> Ranges:
        """The centre's own usual ranges, and its zone's where it has none."""
        sent = self._database.setting("ranges", {})
        zone = self.get("centres", centre)["zone"]
        rows = sent.get(f"zone {zone}", []) + sent.get(f"centre {centre}", [])
        return WIDEST_RANGES | {(name, code): (low, high) for name, code, low, high in rows}

    def bands(self) -> list[Band]:
        return self._database.setting("bands") or DEFAULT_BANDS

    def digests(self) -> dict[str, str]:
        return {part["name"]: part["digest"] for part in self._database.rows("select * from parts")}

    def apply(self, part: Row) -> None:
        """Take in one downloaded part, together with its digest."""
        name, kind, rows = part["name"], part["kind"], part["rows"]
        # Prepared outside the transaction, so that a tap never waits long for the lock.
        codes = [
            (kind, row["code"], bool(row.get("retired")), searchable_words(row), to_json(row))
            for row in (rows if kind in _BLANK_ROWS else [])
        ]
        self._vocabularies.pop(kind, None)
        database = self._database
        connection = self._database.sql.conn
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
                    "replace into reviews values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    [_review(row, name) for row in rows],
                )
            elif kind == "ranges":
                database.save_settings(ranges=_by_place(rows))
            elif kind == "bands":
                database.save_settings(bands=rows)
            elif kind == "settings":
                database.save_settings(
                    enumerator=rows[0]["enumerator"],
                    enumerator_id=rows[0].get("enumerator_id"),
                    fish_per_fortnight=rows[0]["fish_per_fortnight"],
                    currency=rows[0].get("currency", ""),
                    record_positions=rows[0].get("record_positions", False),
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
