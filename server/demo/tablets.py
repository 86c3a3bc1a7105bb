"""Simulated tablets: the real store and sync client, talking to a real web server."""

from datetime import date, datetime, time, timedelta
from pathlib import Path

from django.utils import timezone

from field_app.network.sync import Client
from field_app.storage import programme
from field_app.storage.store import Store
from server.common.errors import Refused
from server.demo.enumerating import is_missed, note_times, observe, uuid_for
from server.demo.sea import Sea


class SimulatedTablet:
    def __init__(self, path: Path, address: str, code: str) -> None:
        path.parent.mkdir(exist_ok=True)
        self.store = Store(path)
        self._client = Client(self.store)
        self._client.enrol(address, code, device="Simulated tablet")
        self.sync()

    def sync(self) -> None:
        if self._client.sync().refused:
            items = programme.items(self.store.database)
            reason = next(item.comment for item in items if item.state == "refused")
            raise Refused(f"The server refused a simulated centre-day: {reason}")

    def work(self, sea: Sea) -> list[tuple[date, str]]:
        """Make the downloaded visits that are over by today.

        Returns the date and UUID of each day observed. Those are left for `finish`.
        """
        observed = []
        with self.store.database.transaction():
            for item in programme.items(self.store.database):
                on = date.fromisoformat(item.date)
                if on + timedelta(1) >= sea.today:
                    continue
                uuid = uuid_for(sea, item.centre, on)
                self.store.start_day(item.centre, on, visit=item.visit, uuid=uuid, at=_noon(on))
                if is_missed(sea, item.centre, on):
                    self.store.finish_missed(uuid, "The road was flooded", at=_noon(on))
                    continue
                with self.store.edit(uuid) as day:
                    observe(sea, day)
                    note_times(sea, day)
                observed.append((on, uuid))
        return observed

    def finish(self, uuid: str) -> None:
        on = date.fromisoformat(self.store.day(uuid).draft["date"])
        self.store.finish(uuid, note="Entered as I saw it", at=_noon(on + timedelta(1)))


def _noon(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time(12)))
