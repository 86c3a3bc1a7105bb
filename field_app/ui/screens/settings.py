"""The language, its digits and the size of the text."""

from functools import partial

from field_app.language import LANGUAGES, _
from field_app.scripts import digits_of
from field_app.ui.screens.base import Entry, Menu, Page
from field_app.ui.screens.files import ask_for_file


def settings_tile(page: Page) -> Entry:
    """Its sign can be recognised in a language that one can't read."""
    return {"text": "A अ அ", "action": page.to("Preferences")}


class Preferences(Menu):
    def rows(self) -> list[Entry]:
        self.title = _("Language and text")
        files, language = self.session.language_files, self.session.language
        rows = [self._switch("large_text", _("Large text"))]
        if digits_of(files.names[language]):
            rows.append(self._switch("own_digits", _("This language's own digits")))
        rows += [self._language(code, name) for code, name in files.names.items()]
        rows += [{"detail": problem, "tone": "bad"} for problem in files.problems]
        return [
            *rows,
            {
                "text": _("Save this language as a file"),
                "detail": _("For your office to correct"),
                "tone": "quiet",
                "action": self._save_file,
            },
            {
                "text": _("Add a language file"),
                "tone": "quiet",
                "action": partial(ask_for_file, self, "language"),
            },
        ]

    def _switch(self, name: str, text: str) -> Entry:
        is_on = self.session.real.database.setting(name, False)
        save = partial(self.session.real.database.save_settings, **{name: not is_on})
        return {
            "text": text,
            "badge": _("On") if is_on else _("Off"),
            "badge_tone": "good" if is_on else "quiet",
            "action": partial(self.app.restyle, save),
        }

    def _language(self, code: str, name: str) -> Entry:
        source = _("Machine-translated") if code in LANGUAGES and code != "en" else ""
        if code in self.session.language_files.translations:
            source = _("With your office's file")
        return {
            "text": name,
            "detail": source,
            "tone": "focus" if code == self.session.language else "plain",
            "action": partial(self.app.restyle, partial(self.session.set_language, code)),
        }

    def _save_file(self) -> None:
        code = self.session.language
        path = self.app.export_folder() / f"catchbook-{code}.po"
        self.session.language_files.write_for_correcting(code, path)
        self.app.hand_over(path, "")
