"""The tablet's records: starting, changing and finishing centre-days."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import Any
from uuid import uuid4

from field_app import clock
from field_app.checks import Finding, check_day
from field_app.database import Database, to_json
from field_app.day import Day, is_recorded
from field_app.errors import EntryError
from field_app.language import _
from field_app.lists import Lists
from field_app.measuring import Sample
from field_app.outbox import Document, Outbox
from field_app.protocol import ALL_DAY, PERIODS


class Store:
    """One thread's handle on a tablet's database, which is created or migrated on opening."""

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        self.database = Database(self.path)
        self.lists = Lists(self.database)
        self.outbox = Outbox(self.database)

    def close(self) -> None:
        self.database.sql.close()

    @property
    def is_practice(self) -> bool:
        return self.database.setting("practice", False)

    def periods_at(self, centre: str) -> tuple[str, ...]:
        """Those of a day begun now. One that is begun already keeps its own."""
        return (ALL_DAY,) if self.lists.get("centres", centre)["whole_day"] else PERIODS

    def start_day(
        self,
        centre: str,
        on: date | str,
        *,
        visit: str | None = None,
        kind: str | None = None,
        reason: str = "",
        uuid: str | None = None,
        at: datetime | None = None,
    ) -> str:
        """Begin a centre-day and return its UUID. A visit that has a day keeps that one."""
        kind = kind or ("scheduled" if visit else "unscheduled")
        on = str(date.fromisoformat(str(on)))
        if kind != "scheduled" and not reason.strip():
            raise EntryError(_("Give a reason."))
        periods = self.periods_at(centre)
        draft = {
            "centre": centre,
            "date": on,
            "kind": kind,
            "visit": visit,
            "outcome": "observed",
            "reason": reason.strip(),
            "note": "",
            "started_at": (at or clock.now()).isoformat(),
            "periods": [{"period": name, "observed": False, "tallies": []} for name in periods],
            "length_samples": [],
        }
        with self.database.transaction():
            if begun := self.database.rows("select uuid from days where visit = ?", visit):
                return begun[0]["uuid"]
            if self.database.rows(
                "select 1 from days where date = ? and centre = ? and outcome = 'observed'",
                *(on, centre),
            ):
                raise EntryError(_("This centre already has a record for that date."))
            if not visit and (planned := self._free_visit(centre, on)):
                visit = planned
                draft.update(kind="scheduled", visit=visit)
            uuid = uuid or str(uuid4())
            self.database.write(
                "insert into days values (?, ?, ?, ?, 'observed', 1, 0, ?)",
                *(uuid, centre, on, visit, to_json(draft)),
            )
        return uuid

    def day(self, uuid: str) -> Day:
        """A copy to read. Changes to it are not saved."""
        return Day(uuid, json.loads(self._row(uuid)["draft"]), self.lists.bands())

    @contextmanager
    def edit(self, uuid: str) -> Iterator[Day]:
        """Change a day. When the block ends all of it is on disk; after an error, none of it."""
        with self.database.transaction():
            row = self._row(uuid)
            if not row["is_open"]:
                raise EntryError(_("This day is finished. Reopen it to change it."))
            day = Day(uuid, json.loads(row["draft"]), self.lists.bands())
            yield day
            self.database.write(
                "update days set draft = ?, outcome = ? where uuid = ?",
                *(to_json(day.draft), day.draft["outcome"], uuid),
            )

    def findings(self, day: Day) -> list[Finding]:
        """The finish checks, and what only the tablet knows: boats picked but never asked."""
        body = day.body()
        species = self.lists.by_code("species", {s["species"] for s in body["length_samples"]})
        usual_kg = self.lists.get("centres", body["centre"])["usual_basket_kg"]
        findings = check_day(body, species, usual_kg)
        for period in day.draft["periods"]:
            for tally in period["tallies"]:
                waiting = [boat["boat"] for boat in tally["boats"] if not is_recorded(boat)]
                if 0 < len(waiting) < len(tally["boats"]):
                    where, boats = (period["period"], tally["gear"]), {"boats": ", ".join(waiting)}
                    findings.append(Finding("boat_not_recorded", *where, values=boats))
        return findings

    def override(self, uuid: str, finding: Finding, note: str) -> None:
        """Accept a warning. The note lapses if the figures in the warning change."""
        if finding.impossible:
            raise EntryError(_("This can't be right. It must be corrected."))
        if not note.strip():
            raise EntryError(_("Give a reason."))
        with self.edit(uuid) as day:
            day.draft.setdefault("_notes", {})[finding.message] = note.strip()

    def finish(self, uuid: str, *, note: str = "", at: datetime | None = None) -> Document:
        """Make the day's next revision. `note` excuses every warning that has no note yet."""
        with self.database.transaction():
            with self.edit(uuid) as day:
                overrides = []
                for finding in self.findings(day):
                    excuse = note_on(day, finding) or note.strip()
                    if finding.impossible or not excuse:
                        raise EntryError(self.describe(finding))
                    overrides.append(
                        {"check": finding.check, "message": finding.message, "note": excuse}
                    )
            finished_at = (at or clock.now()).isoformat()
            body = day.body() | {"finished_at": finished_at, "overrides": overrides}
            revision = self._row(uuid)["revision"] + 1
            self.database.write(
                "update days set is_open = 0, revision = ? where uuid = ?", revision, uuid
            )
            return self.outbox.add(uuid, revision, body)

    def finish_missed(self, uuid: str, reason: str, *, at: datetime | None = None) -> Document:
        if not reason.strip():
            raise EntryError(_("Give a reason."))
        with self.database.transaction():
            with self.edit(uuid) as day:
                if day.has_entries():
                    raise EntryError(_("Boats are already counted on this day."))
                for period in day.periods:
                    day.mark_nothing_landed(period, False)
                day.draft.update(
                    _reason_for_visit=day.draft["reason"], outcome="missed", reason=reason.strip()
                )
            return self.finish(uuid, at=at)

    def finish_nothing_landed(self, uuid: str, *, at: datetime | None = None) -> Document:
        with self.database.transaction():
            with self.edit(uuid) as day:
                for period in day.periods:
                    day.mark_nothing_landed(period)
            return self.finish(uuid, at=at)

    def reopen(self, uuid: str) -> None:
        """Open a finished day for correction. Its finished revisions stay as they are."""
        with self.database.transaction():
            self.database.write("update days set is_open = 1 where uuid = ?", uuid)
            with self.edit(uuid) as day:
                if day.draft["outcome"] == "missed":
                    day.draft.update(outcome="observed", reason=day.draft.pop("_reason_for_visit"))

    def discard(self, uuid: str) -> None:
        """Forget a day begun by mistake: one with no boats that was never finished."""
        with self.database.transaction():
            if self._row(uuid)["revision"] or self.day(uuid).has_entries():
                raise EntryError(_("Boats are already counted on this day."))
            self.database.write("delete from days where uuid = ?", uuid)

    def describe(self, finding: Finding) -> str:
        return finding.translated(
            self.lists.get("gears", finding.gear)["name"],
            self.lists.get("species", finding.species)["name"],
        )

    def fish_on_other_days(self, day: Day, species: str) -> int:
        """Fish of `species` measured in the rest of the day's fortnight (1–15, or 16 onward)."""
        month, number = day.draft["date"].rsplit("-", 1)
        first, last = ("01", "15") if int(number) <= 15 else ("16", "31")
        others = self.database.rows(
            "select draft from days where date between ? and ? and uuid != ?",
            *(f"{month}-{first}", f"{month}-{last}", day.uuid),
        )
        return sum(
            len(Sample(sample).fish)
            for other in others
            for sample in json.loads(other["draft"])["length_samples"]
            if sample["species"] == species
        )

    def _free_visit(self, centre: str, on: str) -> str | None:
        found = self.database.rows(
            "select uuid from visits where centre = ? and date = ?"
            " and uuid not in (select visit from days where visit is not null)",
            *(centre, on),
        )
        return found[0]["uuid"] if found else None

    def _row(self, uuid: str) -> dict[str, Any]:
        found = self.database.rows("select * from days where uuid = ?", uuid)
        if not found:
            raise EntryError(_("That day is not on this tablet."))
        return found[0]


def note_on(day: Day, finding: Finding) -> str:
    """The note with which the enumerator accepted a warning, if any."""
    return day.draft.get("_notes", {}).get(finding.message, "")
