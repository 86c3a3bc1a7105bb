"""Noticing a wrong tablet clock. No record takes its date or its order from the clock.

The clock counts as wrong if it was over ten minutes from the server's at the last sync. It is also
wrong if it reads before that sync, or over a year after. The checks correct a known error, and only
warn if the error is unknown.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # The server imports this module, and needs no sqlite-utils.
    from field_app.storage.database import Database

TOLERANCE = timedelta(minutes=10)
LONGEST_OFFLINE = timedelta(days=366)
EARLIEST = datetime(2024, 1, 1, tzinfo=UTC)  # Before the app existed.


@dataclass(frozen=True)
class Reading:
    is_wrong: bool
    today: date  # The best guess, where the clock is wrong.
    # The local time, corrected if the clock's error is known. None if it is not.
    time: datetime | None = None


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


def remember_server_time(database: "Database", server_time: datetime) -> None:
    database.save_settings(clock=[server_time.isoformat(), now().isoformat()])


def read(database: "Database") -> Reading:
    """Judge the clock by what it and the server's said at the last sync."""
    shown = now()
    last = database.setting("clock")
    if not last:
        if shown < EARLIEST:
            return Reading(True, EARLIEST.date())
        return Reading(False, shown.date(), shown)
    server_then, tablet_then = map(datetime.fromisoformat, last)

    def could_follow(earlier: datetime) -> bool:
        return -TOLERANCE <= shown - earlier <= LONGEST_OFFLINE

    if abs(tablet_then - server_then) > TOLERANCE and could_follow(tablet_then):
        corrected = shown + (server_then - tablet_then)
        return Reading(True, corrected.date(), corrected)
    if could_follow(server_then):
        return Reading(False, shown.date(), shown)
    return Reading(True, server_then.astimezone(shown.tzinfo).date())
