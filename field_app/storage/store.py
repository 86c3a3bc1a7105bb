"""The tablet's records, and their revisions: finishing, withdrawing and taking the server's."""

import json
from datetime import datetime
from typing import Any

from field_app.errors import EntryError
from field_app.language import _
from field_app.rules import clock
from field_app.rules.checks import Finding
from field_app.rules.day import Day, draft_of
from field_app.rules.positions import Fix, record_position
from field_app.rules.protocol import content_hash, substance
from field_app.storage import versions
from field_app.storage.checking import CheckedDrafts, note_on
from field_app.storage.database import to_json
from field_app.storage.drafts import day_row
from field_app.storage.outbox import Document
from field_app.storage.programme import state_if_closed

__all__ = ["Store", "day_row", "note_on"]


class Store(CheckedDrafts):
    """One thread's handle on a tablet's database, which is created or migrated on opening."""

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
                # A note that has lapsed is not part of the finished day.
                day.draft["_notes"] = {each["message"]: each["note"] for each in overrides}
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

    def add_position(self, uuid: str, period: str, fix: Fix, at: datetime) -> None:
        """A finished day gets a new revision, which differs by the position alone."""
        with self.database.transaction():
            row = self._row(uuid)
            day = self.day(uuid)
            if period not in day.periods:
                return
            record_position(day, period, fix, at)
            self.database.write(
                "update days set draft = ? where uuid = ?", to_json(day.draft), uuid
            )
            if not row["is_open"] and day.is_observed(period):
                finished = self.outbox.document(uuid, row["revision"])["body"]
                self._add_revision(uuid, finished | {"periods": day.body()["periods"]})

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


def _override(finding: Finding, note: str) -> dict[str, str]:
    return {"check": finding.check, "message": finding.message, "note": note}
