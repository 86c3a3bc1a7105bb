"""The drafts of centre-days: starting, changing, moving and reopening them."""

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
from field_app.rules.day import Day, draft_of
from field_app.rules.measuring import Sample
from field_app.rules.protocol import ALL_DAY, PERIODS
from field_app.rules.unfinished import is_over
from field_app.storage.database import Database, to_json
from field_app.storage.lists import Lists
from field_app.storage.outbox import Outbox
from field_app.storage.programme import RECORDS

_PLACE = ("centre", "date", "visit", "kind", "reason")


class Drafts:
    """The part of a `Store` that makes no revision."""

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
                for period in day.periods:
                    if not is_over(day.draft["date"], period, self._time(None)):
                        day.mark_nothing_landed(period, False)  # It was said of another date.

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

    def _free_visit(self, uuid: str, centre: str, on: str) -> str | None:
        found = self.database.rows(
            "select uuid from visits where centre = ? and date = ? and uuid not in"
            f" (select visit from ({RECORDS}) where visit is not null and uuid != ?)",
            *(centre, on, uuid),
        )
        return found[0]["uuid"] if found else None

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

    def _time(self, at: datetime | None) -> datetime | None:
        return at or clock.read(self.database).time

    def mark_nothing_landed(self, uuid: str, period: str, *, at: datetime | None = None) -> None:
        """Only once the period is over. Said earlier, it would stand as a zero the next day."""
        with self.edit(uuid) as day:
            if not is_over(day.draft["date"], period, self._time(at)):
                raise EntryError(_("It is too early to say that nothing landed."))
            day.mark_nothing_landed(period)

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

    def _close(self, uuid: str, draft: dict[str, Any], revision: int) -> None:
        draft = {name: value for name, value in draft.items() if name != "_finished"}
        self.database.put("days", day_row(uuid, draft, is_open=False, revision=revision))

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

    def discard(self, uuid: str) -> None:
        """Forget a day begun by mistake: one with no boats that was never finished."""
        with self.database.transaction():
            if self._row(uuid)["revision"] or self.day(uuid).has_entries():
                raise EntryError(_("Boats are already counted on this day."))
            self.database.write("delete from days where uuid = ?", uuid)

    def was_finished(self, uuid: str) -> bool:
        return self._row(uuid)["revision"] > 0

    def draft_text(self, uuid: str) -> str:
        """To tell later whether the day has changed. Empty if it is not on this tablet."""
        found = self.database.rows("select draft from days where uuid = ?", uuid)
        return found[0]["draft"] if found else ""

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

    def _row(self, uuid: str) -> dict[str, Any]:
        found = self.database.rows("select * from days where uuid = ?", uuid)
        if not found:
            raise EntryError(_("That day is not on this tablet."))
        return found[0]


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
