"""Talking to the server off the UI thread.

A sync can be given up and run again. A request is something that the enumerator waits for, such as
an enrolment: it is never dropped, and never waits for a sync to a silent address.
"""

import logging
from collections import deque
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from threading import Event, Thread
from typing import Any, NamedTuple

from kivy.clock import Clock

from field_app.errors import FieldError
from field_app.language import _
from field_app.network.sync import Client, Report
from field_app.storage.store import Store

Job = Callable[[Client], Any]
Failure = Callable[[FieldError], object]


class Request(NamedTuple):
    """`then` gets the job's result and `otherwise` its error, both on the UI thread."""

    job: Job
    then: Callable[[Any], object]
    otherwise: Failure


class Background:
    def __init__(self, path: Path, on_change: Callable[[], None]) -> None:
        self._path = path
        self._on_change = on_change
        self._requests: deque[Request] = deque()  # The first is under way.
        self._stop_sync: Event | None = None  # Of the sync under way.
        self._is_sync_due = False
        self.report = Report()
        self.error: FieldError | None = None  # Of the last sync.

    @property
    def is_asking(self) -> bool:
        return bool(self._requests)

    @property
    def is_busy(self) -> bool:
        return self.is_asking or self._stop_sync is not None

    def sync(self) -> None:
        """Now, or after what is under way."""
        self._is_sync_due = self.is_busy
        if not self.is_busy:
            self._stop_sync = stop = Event()
            self._start(partial(self._synced, stop), Client.sync, stop=stop)

    def ask(self, request: Request) -> None:
        if self._stop_sync:
            self._stop_sync.set()
            self._stop_sync = None
            self._is_sync_due = True
        self._requests.append(request)
        if len(self._requests) == 1:
            self._start(self._answered, request.job, waits=())

    def _synced(self, stop: Event, report: Report, failure: FieldError | None) -> None:
        if not stop.is_set():
            self._stop_sync = None
            self.report, self.error = report or self.report, failure
            self._go_on()

    def _answered(self, result: Any, failure: FieldError | None) -> None:
        request = self._requests[0]
        if failure:
            request.otherwise(failure)
        else:
            request.then(result)
        self._requests.popleft()
        self._go_on()

    def _go_on(self) -> None:
        if self._requests:
            self._start(self._answered, self._requests[0].job, waits=())
        elif self._is_sync_due:
            self.sync()
        self._on_change()

    def _start(self, end: Callable[[Any, Any], None], job: Job, **options: Any) -> None:
        def run() -> None:
            result, failure = None, None
            try:
                with closing(Store(self._path)) as store:
                    result = job(Client(store, **options))
            except FieldError as error:
                failure = error
            except Exception:
                logging.getLogger(__name__).exception("Sync failed")
                failure = FieldError(_("Sync failed. Your records are safe on the tablet."))
            Clock.schedule_once(lambda _delay: end(result, failure))

        Thread(target=run, daemon=True).start()
