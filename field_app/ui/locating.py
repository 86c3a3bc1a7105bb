"""Recording the tablet's position when a period starts, if the office has turned that on.

No tap waits for a fix. It is looked for in the next minutes, and the work goes on without it.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any, Protocol

from kivy.clock import Clock

from field_app.errors import FieldError
from field_app.language import _
from field_app.rules import clock
from field_app.rules.day import Day
from field_app.rules.positions import (
    Fix,
    lacks_position_in_hours,
    started_by_entry,
    starts_by_opening,
)
from field_app.storage import programme
from field_app.storage.session import Session
from field_app.storage.store import Store

POLL_EVERY_S = 5
# A receiver without a network may need minutes. A much later fix may be of another place.
LONGEST_WAIT = timedelta(minutes=10)
LONGEST_WAIT_IF_FINISHED = timedelta(minutes=2)  # The enumerator is then on the way home.


class Source(Protocol):
    def fix(self) -> Fix | None: ...

    def stop(self) -> None: ...


class Locator:
    def __init__(
        self,
        session: Session,
        source: Source | None,
        tell: Callable[[str], object],
        refresh: Callable[[], object],
        send: Callable[[], object] = lambda: None,
    ) -> None:
        self.source = source
        self._session = session
        self._tell = tell
        self._refresh = refresh
        self._send = send
        # When each day's period started, until it has its position.
        self._waiting: dict[tuple[str, str], datetime] = {}
        self._timer = Clock.create_trigger(self.poll, POLL_EVERY_S, interval=True)

    def day_in_hand(self) -> Day | None:
        """That of the screen, if its position is to be recorded."""
        session = self._session
        uuid = session.trail[-1].get("uuid")
        return _day_to_locate(session.real, uuid) if uuid and not session.is_practising else None

    def follow(self, before: Day | None) -> None:
        """Call it after a tap, with the day that was in hand before."""
        day = self.day_in_hand()
        if day is None:
            return
        started = started_by_entry(before, day) if before and before.uuid == day.uuid else []
        place = self._session.trail[-1]
        now = clock.read(self._session.real.database).time
        if place["screen"] == "Tally" and starts_by_opening(day, place["period"], now):
            started.append(place["period"])
        self._look_for(day.uuid, started)

    def follow_empty_day(self, uuid: str) -> None:
        """Call it for a day that was finished with nothing landed, without its tally."""
        store = self._session.real
        if not self._session.is_practising and _longest_wait(store, uuid):
            day = store.day(uuid)
            if lacks_position_in_hours(day, day.periods[-1], clock.read(store.database).time):
                self._look_for(uuid, day.periods[-1:])

    def _look_for(self, uuid: str, periods: Sequence[str]) -> None:
        if periods and self._has_told() and self.source:
            self._waiting |= {(uuid, period): clock.now() for period in periods}
            self._timer()
            Clock.schedule_once(self.poll)

    def _has_told(self) -> bool:
        """Tell each enumerator once, before their first position is recorded."""
        database = self._session.real.database
        enumerator = [database.setting("enumerator")]
        if database.setting("told_of_positions") != enumerator:
            try:
                database.save_settings(told_of_positions=enumerator)
            except FieldError:
                return False
            self._tell(
                _(
                    "Your office records this tablet's position when each period starts. Your "
                    "supervisor sees how far it is from the centre. You can work without a "
                    "position."
                )
            )
        return True

    def poll(self, *args: Any) -> None:
        now = clock.now()
        store = self._session.real
        self._waiting = {
            (uuid, period): since
            for (uuid, period), since in self._waiting.items()
            if abs(now - since) < _longest_wait(store, uuid)
        }
        fix = self.source.fix() if self.source and self._waiting else None
        if fix and fix.is_usable():
            for uuid, period in self._waiting:
                with suppress(FieldError):
                    store.add_position(uuid, period, fix, now)
            if any(store.was_finished(uuid) for uuid, _period in self._waiting):
                self._send()
            self._waiting = {}
            self._refresh()
        if not self._waiting:
            self.stop()

    def stop(self) -> None:
        self._waiting = {}
        Clock.unschedule(self.poll)
        self._timer.cancel()
        if self.source:
            self.source.stop()


def _day_to_locate(store: Store, uuid: str) -> Day | None:
    """Only a day that was never finished: a later correction may be made anywhere."""
    if not store.database.setting("record_positions"):
        return None
    is_new = "select 1 from days where uuid = ? and is_open and not revision"
    return store.day(uuid) if store.database.rows(is_new, uuid) else None


def _longest_wait(store: Store, uuid: str) -> timedelta:
    """A day is often finished just after its last period's only entry, before the fix comes."""
    if _day_to_locate(store, uuid):
        return LONGEST_WAIT
    database = store.database
    is_finished_once = database.rows("select 1 from days where uuid = ? and revision = 1", uuid)
    # A new revision must not undo what a supervisor has decided.
    is_unreviewed = is_finished_once and programme.item(database, uuid).state in (
        "finished",
        "sent",
    )
    if is_unreviewed and database.setting("record_positions"):
        return LONGEST_WAIT_IF_FINISHED
    return timedelta(0)


def position_rows(store: Store, day: Day, period: str) -> list[dict[str, Any]]:
    """What the tally says of the position, for as long as the office records it."""
    if position := day.period(period).get("position"):
        words = _("Position recorded at {time}.").format(time=position["at"][11:16])
    elif store.database.setting("record_positions") and not store.was_finished(day.uuid):
        words = _("The position is recorded when a period starts.")
    else:
        return []
    return [{"detail": words, "tone": "bare"}]
