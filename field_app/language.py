"""The language of everything that the app says. English until `use_language` is called."""

import gettext
from pathlib import Path

LOCALE_FOLDER = Path(__file__).parent / "locale"
LANGUAGES = {"en": "English", "bn": "বাংলা"}

_catalogue = gettext.NullTranslations()


def use_language(code: str) -> None:
    global _catalogue
    _catalogue = gettext.translation("catchbook", LOCALE_FOLDER, [code], fallback=True)


def _(text: str) -> str:
    return _catalogue.gettext(text) if text else ""


def N_(text: str) -> str:
    """Mark `text` for the catalogue, to be translated where it is shown."""
    return text


PERIOD_NAMES = {
    "afternoon": N_("Afternoon"),
    "night": N_("Night"),
    "morning": N_("Morning"),
    "all day": N_("All day"),
}
