"""What the enumerator is told at a start. Each comes again until it is tapped away."""

from collections.abc import Callable
from typing import Any

from field_app.language import _
from field_app.storage.database import Database
from field_app.ui.words import rescue_words


def _not_saved(name: str) -> str:
    return _(
        "The app was closed before {file} was saved. If you see that file, it is empty or cut "
        "short. Delete it, and save again."
    ).format(file=name)


def _copied(_was_copied: bool) -> str:
    return _("These records were copied from another device. Enrol this one with a new code.")


# By the setting that holds what there is to tell.
_NOTICES: dict[str, Callable[[Any], str]] = {
    "rescue": rescue_words,
    "was_copied": _copied,
    "unsaved_file": _not_saved,
}


def waiting_notices(database: Database) -> dict[str, str]:
    told = {name: database.setting(name) for name in _NOTICES}
    return {name: _NOTICES[name](value) for name, value in told.items() if value}
