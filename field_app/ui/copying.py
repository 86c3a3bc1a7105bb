"""Keeping the rolling copies up to date, off the UI thread."""

import logging
from contextlib import suppress
from threading import Thread
from typing import Any

from field_app.errors import StorageError
from field_app.storage.copies import keep_copies
from field_app.storage.store import Store

COPY_EVERY_S = 30


class Copying:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._copied_at: tuple[Any, ...] = ()
        self._thread: Thread | None = None

    def start(self, *args: Any) -> None:
        """Unless nothing has changed, or a copy is under way."""
        if self._thread and self._thread.is_alive():
            return
        database = self._store.database
        with suppress(StorageError):
            # The first counts this connection's changes, and the second the sync's.
            changes = (database.sql.conn.total_changes, database.rows("pragma data_version"))
            if changes != self._copied_at:
                self._copied_at = changes
                self._thread = Thread(target=self._copy, daemon=True)
                self._thread.start()

    def finish(self) -> None:
        """Copy the latest changes now: the app may never wake again."""
        self._wait()
        self.start()
        self._wait()

    def _wait(self) -> None:
        if self._thread:
            self._thread.join()

    def _copy(self) -> None:
        try:
            keep_copies(self._store.path)
        except StorageError as error:
            # Entry goes on. If the cause is damage, the next start rescues the records.
            logging.getLogger(__name__).warning("No copy was made: %s", error.__cause__)
