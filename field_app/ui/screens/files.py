"""Files that come to the tablet: a backup, or an office's translation or certificate."""

from functools import partial
from pathlib import Path

from field_app.language import _
from field_app.network.certificates import Authority, read_authority
from field_app.storage.backup import colleague_in, restore
from field_app.ui.navigator import Destructive
from field_app.ui.screens.base import Entry, Menu, Page

_SUFFIXES = {
    "backup": (".db",),
    "language": (".po",),
    "authority": (".pem", ".crt", ".cer", ".der"),
}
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


def authority_row(page: Page) -> Entry:
    if not page.session.real.database.setting("authority"):
        return {
            "text": _("Trust a certificate"),
            "detail": _("Only if your office gave you a file"),
            "action": partial(ask_for_file, page, "authority"),
        }
    question = _("This tablet trusts your office's certificate.")
    replace = (_("Replace"), partial(ask_for_file, page, "authority"))
    remove = Destructive(_("Remove"), partial(_trust, page, ""))
    return {
        "text": _("Trust a certificate"),
        "detail": question,
        "action": partial(page.app.ask, question, replace, remove),
    }


def _take(page: Page, purpose: str, path: Path) -> None:
    if purpose == "language":
        code = page.session.language_files.add(path).code
        page.app.restyle(partial(page.session.set_language, code))
    elif purpose == "authority":
        _ask_to_trust(page, read_authority(path))
    elif colleague := colleague_in(page.store, path):
        question = _(
            "This backup is from {name}, not from you. If you restore it, its days are sent "
            "under that name."
        )
        anyway = (_("Restore anyway"), partial(_restore, page, path))
        page.app.ask(question.format(name=colleague), anyway, tone="alert")
    else:
        _restore(page, path)


def _ask_to_trust(page: Page, authority: Authority) -> None:
    question = _("Trust {name} only if your office gave you these same letters and digits:")
    text = f"{question.format(name=authority.name)}\n{authority.fingerprint}"
    page.app.ask(text, (_("Trust"), partial(_trust, page, authority.pem)), tone="alert")


def _trust(page: Page, pem: str) -> None:
    page.session.real.database.save_settings(authority=pem)
    page.place.pop("problem", None)
    page.app.after_saving(page.app.sync)


def _restore(page: Page, path: Path) -> None:
    restored = restore(page.store, path)
    lines = [_("Days restored: {count}.").format(count=restored.days_added)]
    if restored.days_kept:
        kept = _("Days that differ in the backup, and were left as they are here: {count}.")
        lines.append(kept.format(count=restored.days_kept))
    if restored.enumerator:
        whose = _("The backup is from {name}, and its days stay under that name.")
        lines.append(whose.format(name=restored.enumerator))
    page.session.go_home()
    page.app.ask(" ".join(lines))
    page.app.after_saving(page.app.sync)


class ChooseFile(Menu):
    """Where the system has no dialog for it."""

    def rows(self) -> list[Entry]:
        self.title = _("Choose a file")
        folder = self.app.export_folder()
        suffixes = _SUFFIXES[self.place["purpose"]]
        files = sorted((f for f in folder.glob("*") if f.suffix in suffixes), reverse=True)
        rows = [{"text": f.name, "action": partial(self._choose, f)} for f in files[:FILES_SHOWN]]
        where = _("The file must be in {folder}").format(folder=folder)
        return [*rows, {"detail": where, "tone": "card"}]

    def _choose(self, path: Path) -> None:
        purpose = self.place["purpose"]
        self.session.back()
        _take(self, purpose, path)
