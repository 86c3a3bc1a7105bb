"""Files that come to the tablet: a backup to restore, or an office's translation."""

from functools import partial
from pathlib import Path

from field_app.language import _
from field_app.storage.backup import restore
from field_app.ui.screens.base import Entry, Menu, Page

_SUFFIXES = {"backup": ".db", "language": ".po"}
FILES_SHOWN = 30


def ask_for_file(page: Page, purpose: str) -> None:
    if page.app.system_files:
        then = partial(_take, page, purpose)
        page.app.after_saving(partial(page.app.system_files.pick, then))
    else:
        page.go("ChooseFile", purpose=purpose)


def restore_row(page: Page) -> Entry:
    return {
        "text": _("Restore a backup"),
        "detail": _("Its days are added to this tablet's"),
        "action": partial(ask_for_file, page, "backup"),
    }


def _take(page: Page, purpose: str, path: Path) -> None:
    if purpose == "language":
        code = page.session.language_files.add(path).code
        page.app.restyle(partial(page.session.set_language, code))
        return
    restored = restore(page.store, path)
    lines = [_("Days restored: {count}.").format(count=restored.days_added)]
    if restored.days_kept:
        kept = _("Days that differ in the backup, and were left as they are here: {count}.")
        lines.append(kept.format(count=restored.days_kept))
    page.session.go_home()
    page.app.ask(" ".join(lines))
    page.app.after_saving(page.app.sync)


class ChooseFile(Menu):
    """Where the system has no dialog for it."""

    def rows(self) -> list[Entry]:
        self.title = _("Choose a file")
        folder = self.app.export_folder()
        files = sorted(folder.glob(f"*{_SUFFIXES[self.place['purpose']]}"), reverse=True)
        rows = [{"text": f.name, "action": partial(self._choose, f)} for f in files[:FILES_SHOWN]]
        where = _("The file must be in {folder}").format(folder=folder)
        return [*rows, {"detail": where, "tone": "card"}]

    def _choose(self, path: Path) -> None:
        purpose = self.place["purpose"]
        self.session.back()
        _take(self, purpose, path)
