"""The tablet's records: starting, changing and finishing centre-days."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import Any
from uuid import uuid4

from field_app.errors import EntryError
from field_app.language import _
from field_app.rules import clock
from field_app.rules.checks import Finding, Ranges, check_boat, check_day, check_samples_of_boat
from field_app.rules.day import BoatKey, Day, boat_body, draft_of, is_recorded
from field_app.rules.measuring import Sample
from field_app.rules.protocol import ALL_DAY, PERIODS, UNASSIGNED, content_hash, substance
from field_app.rules.unfinished import allow_for_time, is_over
from field_app.storage import versions
from field_app.storage.database import Database, to_json
from field_app.storage.lists import Lists
from field_app.storage.outbox import Document, Outbox
from field_app.storage.programme import RECORDS, state_if_closed

_PLACE = ("centre", "date", "visit", "kind", "reason")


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
        periods = self.periods_at(centre)
        with self.database.transaction():
            if begun := self.database.rows("select uuid from days where visit = ?", visit):
                return begun[0]["uuid"]
            uuid = uuid or str(uuid4())
            draft = self._placing(uuid, centre, on, visit, kind, reason) | {
                "outcome": "observed",
                "note": "",
                "started_at": (at or clock.now()).isoformat(),
                "periods": _unobserved(periods),
                "length_samples": [],
            }
            self.database.put("days", day_row(uuid, draft, is_open=True, revision=0))
        return uuid

    def move_day(
        self,
        uuid: str,
        centre: str,
        on: date | str,
        *,
        visit: str | None = None,
        kind: str | None = None,
        reason: str = "",
    ) -> None:
        """Give a day, with all its entries, another visit. A finished one is open again."""
        with self.database.transaction():
            self._open(uuid)
            with self.edit(uuid) as day:
                day.draft |= self._placing(uuid, centre, on, visit, kind, reason)
                if not day.has_entries() and day.periods != self.periods_at(centre):
                    day.draft["periods"] = _unobserved(self.periods_at(centre))

    def _placing(
        self, uuid: str, centre: str, on: date | str, visit: str | None, kind: str | None, why: str
    ) -> dict[str, Any]:
        """The fields that say which visit the day `uuid` is, if no other record is that one."""
        on = str(date.fromisoformat(str(on)))
        kind = kind or ("scheduled" if visit else "unscheduled")
        if kind != "scheduled" and not why.strip():
            raise EntryError(_("Give a reason."))
        self._refuse_second_record(uuid, centre, on, visit)
        if not visit and (visit := self._free_visit(uuid, centre, on)):
            kind = "scheduled"
        return {"centre": centre, "date": on, "kind": kind, "visit": visit, "reason": why.strip()}

    def _refuse_second_record(self, uuid: str, centre: str, on: str, visit: str | None) -> None:
        if self.database.rows(
            f"select 1 from ({RECORDS}) where uuid != ?"
            " and (visit = ? or date = ? and centre = ? and outcome = 'observed')",
            *(uuid, visit, on, centre),
        ):
            raise EntryError(_("This centre already has a record for that date."))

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
                "update days set draft = ?, centre = ?, date = ?, visit = ?, outcome = ?"
                " where uuid = ?",
                *(to_json(day.draft), *_columns(day.draft).values(), uuid),
            )

    def findings(self, day: Day, at: datetime | None = None) -> list[Finding]:
        """The finish checks, and what only the tablet knows: today, and the boats never asked."""
        body = day.body()
        species = self.lists.by_code("species", {s["species"] for s in body["length_samples"]})
        findings = check_day(body, species, *self._usual(day))
        findings = allow_for_time(day, findings, self._time(at))
        for period in day.draft["periods"]:
            for tally in period["tallies"]:
                waiting = [boat["boat"] for boat in tally["boats"] if not is_recorded(boat)]
                if 0 < len(waiting) < len(tally["boats"]):
                    where = (period["period"], tally["gear"])
                    boats = {"boats": ", ".join(waiting)}
                    findings.append(Finding("boat_not_recorded", *where, values=boats))
        return findings

    def _time(self, at: datetime | None) -> datetime | None:
        return at or clock.read(self.database).time

    def mark_nothing_landed(self, uuid: str, period: str, *, at: datetime | None = None) -> None:
        """Only once the period is over. Said earlier, it would stand as a zero the next day."""
        with self.edit(uuid) as day:
            if not is_over(day.draft["date"], period, self._time(at)):
                raise EntryError(_("It is too early to say that nothing landed."))
            day.mark_nothing_landed(period)

    def findings_of_boat(self, day: Day, key: BoatKey) -> list[Finding]:
        """What to ask again while the crew and the fish are still there."""
        boat = boat_body(day.boat(key))
        samples = [Sample(sample).body() for sample in day.samples(key) if Sample(sample).fish]
        species = self.lists.by_code("species", {sample["species"] for sample in samples})
        findings = check_boat(key[0], day.tally(*key[:2]), boat, *self._usual(day))
        return [*findings, *check_samples_of_boat(boat, samples, species)]

    def _usual(self, day: Day) -> tuple[float | None, Ranges]:
        centre = day.draft["centre"]
        return self.lists.get("centres", centre)["usual_basket_kg"], self.lists.ranges(centre)

    def override(self, uuid: str, finding: Finding, note: str) -> None:
        """Accept a warning. The note lapses if the figures in the warning change."""
        if finding.impossible:
            raise EntryError(_("This can't be right. It must be corrected."))
        if not note.strip():
            raise EntryError(_("Give a reason."))
        with self.edit(uuid) as day:
            day.draft.setdefault("_notes", {})[finding.message] = note.strip()

    def finish(self, uuid: str, *, note: str = "", at: datetime | None = None) -> Document:
        """Make the day's next revision. `note` excuses every warning that has no note yet.

        A reopened day that has not changed is only closed again, and so keeps its approval.
        """
        with self.database.transaction():
            if self.needs_no_revision(self.day(uuid)):
                self.discard_changes(uuid)
                return self.outbox.document(uuid, self._row(uuid)["revision"])
            with self.edit(uuid) as day:
                overrides = []
                for finding in self.findings(day, at):
                    excuse = note_on(day, finding) or note.strip()
                    if finding.impossible or not excuse:
                        raise EntryError(self.describe(finding))
                    overrides.append(_override(finding, excuse))
                    day.draft.setdefault("_notes", {})[finding.message] = excuse
            finished_at = (at or clock.now()).isoformat()
            body = day.body() | {"finished_at": finished_at, "overrides": overrides}
            return self._add_revision(uuid, body)

    def needs_no_revision(self, day: Day) -> bool:
        """Whether a reopened day is unchanged, and the server asks for no answer."""
        before = day.draft.get("_finished")
        if not before or day.draft.get("_notes", {}) != before.get("_notes", {}):
            return False
        is_same = substance(day.body()) == substance(Day(day.uuid, before, day.bands).body())
        return is_same and state_if_closed(self.database, day.uuid) in ("approved", "sent")

    def _add_revision(self, uuid: str, body: dict[str, Any]) -> Document:
        revision = self._row(uuid)["revision"] + 1
        draft = self.day(uuid).draft
        seen = versions.seen_by(self.database, uuid, draft)
        document = self.outbox.add(uuid, revision, body | {"seen": seen})
        draft["_seen"] = [*seen, document["hash"]]
        self._close(uuid, draft, revision)
        return document

    def _close(self, uuid: str, draft: dict[str, Any], revision: int) -> None:
        draft = {name: value for name, value in draft.items() if name != "_finished"}
        self.database.put("days", day_row(uuid, draft, is_open=False, revision=revision))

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
            for period in self.day(uuid).periods:
                self.mark_nothing_landed(uuid, period, at=at)
            return self.finish(uuid, at=at)

    def reopen(self, uuid: str) -> None:
        """Open a finished day for correction. Its finished revisions stay as they are."""
        with self.database.transaction():
            was_withdrawn = self._row(uuid)["outcome"] == "withdrawn"
            self._open(uuid)
            if was_withdrawn:  # Its visit may have been made since.
                with self.edit(uuid) as day:
                    day.draft |= self._placing(uuid, *(day.draft[name] for name in _PLACE))

    def _open(self, uuid: str) -> None:
        row = self._row(uuid)
        if row["is_open"]:
            return
        self.database.write("update days set is_open = 1 where uuid = ?", uuid)
        with self.edit(uuid) as day:
            draft = day.draft
            draft["_finished"] = json.loads(row["draft"])
            draft.pop("withdrawn", None)
            if draft["outcome"] == "missed":
                draft.update(
                    outcome="observed", reason=draft.pop("_reason_for_visit", draft["reason"])
                )

    def discard_changes(self, uuid: str) -> None:
        """Close a reopened day as it was when it was last finished. Nothing is sent."""
        with self.database.transaction():
            row = self._row(uuid)
            draft = json.loads(row["draft"])
            if not (row["is_open"] and row["revision"]):
                raise EntryError(_("This day has no changes to discard."))
            # An older app kept no copy when it reopened a day.
            before = draft.get("_finished") or draft_of(
                self.outbox.document(uuid, row["revision"])["body"]
            )
            if _columns(before) != _columns(draft) and not before.get("withdrawn"):
                self._refuse_second_record(uuid, before["centre"], before["date"], before["visit"])
            self._close(uuid, before, row["revision"])

    def withdraw(self, uuid: str, reason: str) -> None:
        """Set a day aside and free its visit. The entries stay, and `reopen` brings them back."""
        if not reason.strip():
            raise EntryError(_("Give a reason."))
        with self.database.transaction():
            revision = self._row(uuid)["revision"]
            self._close(uuid, self.day(uuid).draft | {"withdrawn": reason.strip()}, revision)
            # A day from a backup may have been finished on another tablet.
            if revision or self.database.rows("select 1 from reviews where uuid = ?", uuid):
                self._add_revision(uuid, self.day(uuid).body())

    def replace_lost_document(self, uuid: str) -> None:
        """From the day's draft. It is sent as a new revision, unless the server has this one."""
        day = self.day(uuid)
        row = self._row(uuid)
        notes = [(finding, note_on(day, finding)) for finding in self.findings(day)]
        body = day.body() | {"overrides": [_override(*each) for each in notes if each[1]]}
        has_arrived = self.database.rows(
            "select 1 from reviews where uuid = ? and revision >= ?", uuid, row["revision"]
        )
        if has_arrived or row["is_open"]:
            self.outbox.add(uuid, row["revision"], body, "fetched")
        else:
            self._add_revision(uuid, body)

    def was_finished(self, uuid: str) -> bool:
        return self._row(uuid)["revision"] > 0

    def draft_text(self, uuid: str) -> str:
        """To tell later whether the day has changed. Empty if it is not on this tablet."""
        found = self.database.rows("select draft from days where uuid = ?", uuid)
        return found[0]["draft"] if found else ""

    def is_stale(self, day: Day) -> bool:
        return versions.is_stale(self.database, day.uuid, day.draft)

    def take_from_server(self, fetched: dict[str, Any], *, despite_changes: bool = False) -> None:
        """Hold the server's version of a day, unless this tablet has changes of its own."""
        uuid, revision, body = fetched["uuid"], fetched["revision"], fetched["body"]
        with self.database.transaction():
            here = self.database.rows("select revision, draft from days where uuid = ?", uuid)
            own_revision = here[0]["revision"] if here else 0
            own_draft = json.loads(here[0]["draft"]) if here else {}
            if here and not despite_changes:
                if not versions.may_be_replaced(self.database, uuid):
                    return
                if not own_revision and own_draft.get("withdrawn"):
                    # Withdrawn before the tablet knew that the server has the day.
                    self._add_revision(uuid, self.day(uuid).body())
                    return
            if own_revision < revision:
                self.outbox.add(uuid, revision, body, "fetched")
            origin = {
                "based_on": content_hash(body),
                "_seen": [fetched["hash"]] if fetched.get("hash") else [],
                "_version": fetched["version"],
            }
            if fetched.get("is_withdrawn"):
                origin["withdrawn"] = own_draft.get("withdrawn") or "Withdrawn on another tablet"
            self._close(uuid, draft_of(body) | origin, max(own_revision, revision))

    def discard(self, uuid: str) -> None:
        """Forget a day begun by mistake: one with no boats that was never finished."""
        with self.database.transaction():
            if self._row(uuid)["revision"] or self.day(uuid).has_entries():
                raise EntryError(_("Boats are already counted on this day."))
            self.database.write("delete from days where uuid = ?", uuid)

    def describe(self, finding: Finding) -> str:
        species = self.lists.get("species", finding.species)["name"]
        if finding.species == UNASSIGNED:
            species = _("Unknown or mixed")
        return finding.translated(self.lists.get("gears", finding.gear)["name"], species)

    def fish_on_other_days(self, day: Day, species: str) -> int:
        """Fish of `species` measured in the rest of the day's fortnight (1–15, or 16 onward)."""
        month, number = day.draft["date"].rsplit("-", 1)
        first, last = ("01", "15") if int(number) <= 15 else ("16", "31")
        others = self.database.rows(
            "select draft from days where date between ? and ? and uuid != ?"
            " and outcome != 'withdrawn'",
            *(f"{month}-{first}", f"{month}-{last}", day.uuid),
        )
        return sum(
            len(Sample(sample).fish)
            for other in others
            for sample in json.loads(other["draft"])["length_samples"]
            if sample["species"] == species
        )

    def _free_visit(self, uuid: str, centre: str, on: str) -> str | None:
        found = self.database.rows(
            "select uuid from visits where centre = ? and date = ? and uuid not in"
            f" (select visit from ({RECORDS}) where visit is not null and uuid != ?)",
            *(centre, on, uuid),
        )
        return found[0]["uuid"] if found else None

    def _row(self, uuid: str) -> dict[str, Any]:
        found = self.database.rows("select * from days where uuid = ?", uuid)
        if not found:
            raise EntryError(_("That day is not on this tablet."))
        return found[0]


def _override(finding: Finding, note: str) -> dict[str, str]:
    return {"check": finding.check, "message": finding.message, "note": note}


def _unobserved(periods: tuple[str, ...]) -> list[dict[str, Any]]:
    return [{"period": name, "observed": False, "tallies": []} for name in periods]


def _columns(draft: dict[str, Any]) -> dict[str, Any]:
    """What the table of days repeats from a draft, to be found by."""
    columns = {name: draft[name] for name in ("centre", "date", "visit", "outcome")}
    if draft.get("withdrawn"):
        columns.update(visit=None, outcome="withdrawn")
    return columns


def day_row(uuid: str, draft: dict[str, Any], *, is_open: bool, revision: int) -> dict[str, Any]:
    state = {"is_open": is_open, "revision": revision, "draft": to_json(draft)}
    return {"uuid": uuid, **_columns(draft), **state}


def note_on(day: Day, finding: Finding) -> str:
    """The note with which the enumerator accepted a warning, if any."""
    return day.draft.get("_notes", {}).get(finding.message, "")
