"""The enumerator's programme: each visit or centre-day, and how far it has got."""

import json
from dataclasses import dataclass
from typing import Any

from field_app.errors import EntryError
from field_app.language import _
from field_app.storage.credit import colleagues
from field_app.storage.database import Database
from field_app.storage.versions import is_stale

# The enumerator's days that only the server has, as after a change of tablet.
_ELSEWHERE = "reviews where centre is not null and uuid not in (select uuid from days)"
# Every record that takes up a visit.
RECORDS = f"""
    select uuid, centre, date, visit, outcome from days where outcome != 'withdrawn' union all
    select uuid, centre, date, visit, outcome from {_ELSEWHERE}
        and (visit is not null or state != 'excluded') union all
    -- A withdrawal frees no visit while the supervisor has still to decide.
    select uuid, centre, date, visit, outcome from reviews where has_conflict
        and state != 'excluded' and centre is not null
        and uuid in (select uuid from days where outcome = 'withdrawn')
"""
_DAYS = """
    select days.uuid, days.centre, days.date, days.visit, days.outcome, is_open, days.revision,
        case when is_open then draft end as draft, documents.state as delivery, message,
        reviews.revision as reviewed, reviews.state as review, comment, has_conflict
    from days left join documents using (uuid, revision) left join reviews using (uuid)
"""


@dataclass(frozen=True)
class Item:
    centre: str
    date: str
    # One of: to do, in progress, finished, refused, sent, approved, returned, excluded, withdrawn.
    state: str
    visit: str | None = None
    uuid: str | None = None
    missed: bool = False
    was_finished: bool = False
    comment: str = ""  # The supervisor's, or the server's reason for refusing.
    is_here: bool = True  # False if only the server has its entries.
    colleague: str = ""  # Who recorded it, if not the tablet's own enumerator.


def items(database: Database, month: str = "") -> list[Item]:
    """The visits and centre-days of a month (`2027-02`), or of all time, by date."""
    visits = database.rows(
        "select centre, date, uuid as visit from visits where date like ?"
        f" and uuid not in (select visit from ({RECORDS}) where visit is not null)"
        # A redrawn programme gives new UUIDs to visits that may have been made already.
        f" and (centre, date) not in (select centre, date from ({RECORDS}))",
        f"{month}%",
    )
    found = [Item(**visit, state="to do") for visit in visits]
    found += _days(database, "days.date like ?", f"{month}%")
    found += _days_elsewhere(database, "date like ?", f"{month}%")
    return sorted(found, key=lambda item: (item.date, item.centre))


def item(database: Database, uuid: str) -> Item:
    found = _days(database, "days.uuid = ?", uuid) or _days_elsewhere(database, "uuid = ?", uuid)
    if not found:
        raise EntryError(_("That day is not on this tablet."))
    return found[0]


def not_yet_sent(database: Database) -> list[Item]:
    """The days whose latest entries are on this tablet alone."""
    states = ("in progress", "finished", "refused")
    return [each for each in _days(database, "true") if each.state in states]


def state_if_closed(database: Database, uuid: str) -> str:
    """The state that a reopened day goes back to if its changes are discarded."""
    [row] = database.rows(f"{_DAYS} where days.uuid = ?", uuid)
    return _state_and_comment(row)[0]


def _days_elsewhere(database: Database, condition: str, *values: str) -> list[Item]:
    return [
        Item(
            **{name: row[name] for name in ("centre", "date", "visit", "uuid", "comment")},
            state="sent" if row["state"] == "waiting" else row["state"],
            missed=row["outcome"] == "missed",
            was_finished=True,
            is_here=False,
        )
        for row in database.rows(f"select * from {_ELSEWHERE} and {condition}", *values)
    ]


def _state_and_comment(row: dict[str, Any]) -> tuple[str, str]:
    """Of the day's last finished revision."""
    if row["delivery"] == "refused":
        return ("withdrawn", "") if row["outcome"] == "withdrawn" else ("refused", row["message"])
    # A sent document has a message only if it met a conflict. An older server doesn't say when
    # that is settled.
    conflict = row["message"] if row["has_conflict"] != 0 else ""
    # A review of an earlier revision says nothing about the corrected one.
    is_reviewed = row["review"] and row["reviewed"] >= row["revision"]
    is_answered = row["delivery"] in ("sent", "fetched") and not (conflict and row["has_conflict"])
    review = row["review"] if is_reviewed and is_answered else None
    if row["outcome"] == "withdrawn" and review not in ("approved", "returned"):
        return "withdrawn", conflict
    if row["delivery"] == "waiting":
        return "finished", ""
    if review == "returned":
        return review, row["comment"]
    if review in (None, "waiting"):
        return "sent", conflict
    return review, conflict or row["comment"]


def _days(database: Database, condition: str, *values: str) -> list[Item]:
    found = []
    others = colleagues(database)
    for row in database.rows(f"{_DAYS} where {condition} order by days.date", *values):
        state, comment = _state_and_comment(row)
        if row["is_open"]:
            state = "in progress"
            if is_stale(database, row["uuid"], json.loads(row["draft"])):
                comment = _("The server has a later version of this day.")
        found.append(
            Item(
                **{name: row[name] for name in ("centre", "date", "visit", "uuid")},
                state=state,
                missed=row["outcome"] == "missed",
                was_finished=row["revision"] > 0,
                comment=comment or "",
                colleague=others.get(row["uuid"], {}).get("name", ""),
            )
        )
    return found
