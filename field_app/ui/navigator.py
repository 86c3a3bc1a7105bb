"""What a screen may ask of the app, so that no screen imports the app or needs another screen."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from field_app.rules.clock import Reading
from field_app.storage.session import Session
from field_app.ui.android_files import AndroidFiles
from field_app.ui.background import Background, Failure, Job
from field_app.ui.locating import Locator

Action = Callable[[], object]


class Destructive(NamedTuple):
    """A choice that throws entries away. It must never look like one that saves."""

    text: str
    action: Action

    def tile(self) -> dict[str, Any]:
        return self._asdict() | {"tone": "destructive", "icon": "bin"}


def choice_tile(choice: tuple[str, Action]) -> dict[str, Any]:
    if isinstance(choice, Destructive):
        return choice.tile()
    return {"text": choice[0], "action": choice[1], "tone": "main"}


class Navigator(Protocol):
    title: str
    session: Session
    background: Background
    clock: Reading
    locator: Locator
    system_files: AndroidFiles | None

    def tap(self, action: Action) -> None: ...

    def after_saving(self, step: Action) -> None: ...

    def ask(self, text: str, *choices: tuple[str, Action], tone: str = "card") -> None: ...

    def restyle(self, change: Action) -> None: ...

    def practise(self, practising: bool) -> None: ...

    def sync(self, *args: Any) -> None: ...

    def in_background(
        self, job: Job, then: Callable[[Any], object], otherwise: Failure | None = None
    ) -> None: ...

    def export_folder(self) -> Path: ...

    def hand_over(self, path: Path, message: str) -> None: ...
