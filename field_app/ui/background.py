"""Talking to the server off the UI thread, one job at a time."""

import logging
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from threading import Thread
from typing import Any

from kivy.clock import Clock

from field_app.errors import FieldError
from field_app.language import _
from field_app.network.sync import Client
from field_app.storage.store import Store


class Background:
    def __init__(self, path: Path, on_change: Callable[[], None]) -> None:
        self._path = path
        self._on_change = on_change
        self._next: tuple[Callable[[Client], Any], Callable[[Any], None]] | None = None
        self.is_busy = False
        self.error: FieldError | None = None  # Of the last job.

    def start(self, job: Callable[[Client], Any], then: Callable[[Any], None]) -> None:
        """Run `job` now, or after the one under way. `then` gets its result on the UI thread."""
        if self.is_busy:
            self._next = (job, then)
            return
        self.is_busy = True
        Thread(target=self._run, args=(job, then), daemon=True).start()

    def _run(self, job: Callable[[Client], Any], then: Callable[[Any], None]) -> None:
        result, failure = None, None
        try:
            with closing(Store(self._path)) as store:
                result = job(Client(store))
        except FieldError as error:
            failure = error
        except Exception:
            logging.getLogger(__name__).exception("Sync failed")
            failure = FieldError(_("Sync failed. Your records are safe on the tablet."))
        Clock.schedule_once(lambda _delay: self._end(then, result, failure))

    def _end(self, then: Callable[[Any], None], result: Any, failure: FieldError | None) -> None:
        self.is_busy = False
        self.error = failure
        waiting = self._next
        self._next = None
        if failure is None:
            then(result)
        if waiting:
            self.start(*waiting)
        self._on_change()
