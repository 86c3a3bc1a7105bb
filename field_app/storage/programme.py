"""The enumerator's programme: each visit or centre-day, and how far it has got."""

from dataclasses import dataclass
from datetime import date

from field_app.errors import EntryError
from field_app.language import _
from field_app.storage.database import Database

# The enumerator's days that only the server has, as after a change of tablet.
_ELSEWHERE = "reviews where centre is not null and uuid not in (select uuid from days)"
# Every record that takes up a visit.
RECORDS = f"""
    select uuid, centre, date, visit, outcome from days where outcome != 'withdrawn' union all
    select uuid, centre, date, visit, outcome from {_ELSEWHERE}
        and (visit is not null or state != 'excluded')
"""
_DAYS = """
    select days.uuid, days.centre, days.date, days.visit, days.outcome, is_open, days.revision,
        documents.state as delivery, message,
        reviews.revision as reviewed, reviews.state as review, comment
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


def to_fetch(database: Database, since: date) -> list[str]:
    """The days to get from the server: returned or recent ones that are newer there."""
    wanted = database.rows(
        "select uuid from reviews left join days using (uuid)"
        " where reviews.centre is not null and (state = 'returned' or reviews.date >= ?)"
        " and reviews.revision and not coalesce(is_open, 0)"
        " and (reviews.revision > coalesce(days.revision, 0) or state != 'excluded'"
        " and corrected_version > coalesce(json_extract(draft, '$._version'), 0))",
        str(since),
    )
    return [row["uuid"] for row in wanted]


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


def _days(database: Database, condition: str, *values: str) -> list[Item]:
    found = []
    for row in database.rows(f"{_DAYS} where {condition} order by days.date", *values):
        # A review of an earlier revision says nothing about the corrected one.
        is_reviewed = (row["reviewed"] or 0) >= row["revision"] and row["review"]
        comment = row["comment"] if is_reviewed else ""
        if row["review"] != "returned":
            comment = row["message"] or comment  # A conflict's.
        is_overruled = row["revision"] and is_reviewed and row["review"] in ("approved", "returned")
        if row["is_open"]:
            state = "in progress"
            if (row["reviewed"] or 0) > row["revision"]:
                comment = _("The server has a later version of this day. Ask your supervisor.")
        elif row["outcome"] == "withdrawn" and not is_overruled:
            state, comment = "withdrawn", ""
        elif row["delivery"] == "refused":
            state = "refused"
            comment = row["message"]
        elif row["delivery"] == "waiting":
            state = "finished"
        else:
            state = row["review"] if is_reviewed and row["review"] != "waiting" else "sent"
        found.append(
            Item(
                **{name: row[name] for name in ("centre", "date", "visit", "uuid")},
                state=state,
                missed=row["outcome"] == "missed",
                was_finished=row["revision"] > 0,
                comment=comment or "",
            )
        )
    return found
