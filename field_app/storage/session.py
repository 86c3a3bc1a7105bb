"""Which records are open and where the enumerator is in them, kept on disk with every tap."""

from collections.abc import Callable
from copy import deepcopy
from pathlib import Path
from typing import Any

from field_app.errors import StorageError
from field_app.language import use_language
from field_app.rules import clock
from field_app.storage import practice
from field_app.storage.language_files import LanguageFiles
from field_app.storage.rescue import rescue_if_damaged
from field_app.storage.store import Store

# A screen's name under "screen", and all that it needs to appear again as it was.
Place = dict[str, Any]


def _open_store(path: Path) -> Store:
    rescue_if_damaged(path)
    return Store(path)


class Session:
    def __init__(self, home: Path) -> None:
        self.home = home
        self.real = _open_store(home / "catchbook.db")
        self.language_files = LanguageFiles(home)
        self._speak()
        self.store = self.real
        self.trail: list[Place] = []
        self._open(practising=self.real.database.setting("practising", False))

    def close(self) -> None:
        self.store.close()
        self.real.close()

    @property
    def language(self) -> str:
        code = self.real.database.setting("language", "en")
        return code if code in self.language_files.names else "en"

    def set_language(self, code: str) -> None:
        self.real.database.save_settings(language=code)
        self._speak()

    def _speak(self) -> None:
        use_language(self.language, self.language_files.messages(self.language))

    @property
    def is_enrolled(self) -> bool:
        return bool(self.real.database.setting("token"))

    @property
    def is_practising(self) -> bool:
        return self.store is not self.real

    def practise(self, practising: bool) -> None:
        """Switch between the practice records and the real ones, and start from the top."""
        self.real.database.save_settings(practising=practising)
        if self.is_practising:
            self.store.close()
        self._open(practising=practising, afresh=True)

    def _open(self, *, practising: bool, afresh: bool = False) -> None:
        self.store = _open_store(self.home / "practice.db") if practising else self.real
        if practising and (afresh or not self.store.is_practice):
            practice.prepare(self.store, clock.read(self.real.database).today)
        self.trail = [] if afresh else self.store.database.setting("trail", [])
        if not self.trail:
            self.go_home()

    def go(self, screen: str, **state: Any) -> None:
        self.trail.append({"screen": screen, **state})

    def back(self, **result: Any) -> None:
        """Return to the screen before, handing it `result`."""
        if len(self.trail) > 1:
            self.trail.pop()
        self.trail[-1].update(result)

    def go_home(self) -> None:
        # Rescued or restored days are within reach before the tablet is enrolled again.
        has_days = self.real.database.rows("select 1 from days limit 1")
        is_ready = self.is_practising or self.is_enrolled or has_days
        self.trail = [{"screen": "Programme" if is_ready else "Enrol"}]

    def perform(self, action: Callable[[], object]) -> None:
        """Run one tap. Its entry and the move to the next screen are saved together or not at all.

        So a kill can't leave a saved catch line with its form still waiting to be saved again.
        """
        before = deepcopy(self.trail)
        store = self.store
        connection = store.database.sql.conn
        changes = connection.total_changes
        only_moved = False
        try:
            with store.database.transaction():
                action()
                only_moved = connection.total_changes == changes
                store.database.save_settings(trail=self.trail)
        except StorageError:
            # On a full disk the enumerator must still get about, to read and to sync.
            if not only_moved:
                self.trail = before
                raise
        except BaseException:
            self.trail = before
            raise
