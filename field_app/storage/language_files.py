"""An office's own translation: a gettext .po file that corrects a language, or adds one."""

import re
import string
from dataclasses import dataclass
from pathlib import Path

import polib

from field_app.errors import EntryError
from field_app.language import LANGUAGES, LOCALE_FOLDER, _
from field_app.scripts import has_font
from field_app.storage.files import whole_or_not_at_all

NAME_HEADER = "X-Language-Name"
MOST_BYTES = 2**20


@dataclass(frozen=True)
class Translation:
    code: str
    name: str
    messages: dict[str, str]


class LanguageFiles:
    """The files in a tablet's `languages` folder. One that can't be used is named in `problems`."""

    def __init__(self, home: Path) -> None:
        self._folder = home / "languages"
        self.translations: dict[str, Translation] = {}
        self.problems: list[str] = []
        for path in sorted(self._folder.glob("*.po")):
            try:
                translation = read_translation(path)
                self.translations[translation.code] = translation
            except EntryError as error:
                self.problems.append(str(error))

    @property
    def names(self) -> dict[str, str]:
        return LANGUAGES | {code: each.name for code, each in self.translations.items()}

    def messages(self, code: str) -> dict[str, str]:
        return self.translations[code].messages if code in self.translations else {}

    def add(self, path: Path) -> Translation:
        translation = read_translation(path)
        with whole_or_not_at_all(self._folder / f"{translation.code}.po") as partial:
            partial.write_bytes(path.read_bytes())
        self.translations[translation.code] = translation
        return translation

    def write_for_correcting(self, code: str, path: Path) -> None:
        """Every message, with the words now in use. For English, a blank to start a language."""
        shipped = code if code in LANGUAGES and code != "en" else ""
        entries = polib.pofile(str(LOCALE_FOLDER / (shipped or "bn") / "LC_MESSAGES/catchbook.po"))
        for entry in entries:
            entry.msgstr = self.messages(code).get(entry.msgid, entry.msgstr if shipped else "")
        entries.header = ""
        entries.metadata = {
            "Content-Type": "text/plain; charset=utf-8",
            "Language": code,
            NAME_HEADER: self.names[code],
        }
        with whole_or_not_at_all(path) as partial:
            partial.write_text(str(entries), encoding="utf-8")


def read_translation(path: Path) -> Translation:
    def refuse(cause: object, line: int | None = None) -> EntryError:
        where = f"{path.name}:{line}" if line else path.name
        return EntryError(_("{file} can't be used: {cause}").format(file=where, cause=cause))

    # The causes are for the office that wrote the file from the English, so they stay in English.
    try:
        if path.stat().st_size > MOST_BYTES:
            raise refuse("it is too large for a language file.")
        entries = polib.pofile(path.read_text("utf-8-sig") + "\n")
    except UnicodeError:
        raise refuse("save it as UTF-8.") from None
    except (OSError, ValueError) as error:
        raise refuse(error) from None
    code = entries.metadata.get("Language", "")
    if not re.fullmatch(r"[a-z]{2,3}([_-][A-Za-z]{2,4})?", code):
        raise refuse("its header needs a code, such as “Language: kok”.")
    # An editor may write ml_IN for ml.
    if (plain := re.split("[_-]", code)[0]) in LANGUAGES:
        code = plain
    name = entries.metadata.get(NAME_HEADER) or LANGUAGES.get(code, code)
    messages = {}
    for entry in entries.translated_entries():
        if _fields(entry.msgstr) != _fields(entry.msgid):
            raise refuse("keep the words in { } exactly as in the English.", entry.linenum)
        if strange := [letter for letter in name + entry.msgstr if not has_font(letter)]:
            raise refuse(f"the app has no font for U+{ord(strange[0]):04X}.", entry.linenum)
        messages[entry.msgid] = entry.msgstr
    if not messages:
        raise refuse("it holds no translation.")
    return Translation(code, name, messages)


def _fields(text: str) -> set[tuple[str | None, ...]] | None:
    try:
        return {each[1:] for each in string.Formatter().parse(text) if each[1] is not None}
    except ValueError:
        return None
