import gettext
import re
import string

import pytest
from matplotlib.ft2font import FT2Font

from field_app.language import LANGUAGES
from field_app.scripts import block_of
from tests.field_app import catalogue


def fields(text):
    return {name for _text, name, _format, _conversion in string.Formatter().parse(text) if name}


@pytest.mark.parametrize("path", catalogue.SOURCES, ids=lambda path: path.parts[-3])
class TestCatalogue:
    """`python -m tests.field_app.catalogue` lists what is missing, and compiles."""

    def test_it_has_every_message_with_the_same_fields(self, path):
        translated = {m.id: m.string for m in catalogue.read(path) if m.id and m.string}
        assert set(translated) == {m.id for m in catalogue.messages_in_source() if m.id}
        assert [text for text in translated if fields(text) != fields(translated[text])] == []

    def test_it_is_written_in_its_own_script(self, path):
        own = block_of(LANGUAGES[path.parts[-3]][0])
        letters = {c for m in catalogue.read(path) if m.id for c in m.string if c.isalpha()}
        assert {c for c in letters if not c.isascii() and block_of(c) != own} == set()

    def test_the_compiled_one_is_current(self, path):
        with path.with_suffix(".mo").open("rb") as file:
            compiled = gettext.GNUTranslations(file)
        assert [
            m.id for m in catalogue.read(path) if m.id and compiled.gettext(m.id) != m.string
        ] == []

    def test_the_fonts_have_every_letter(self, path):
        fonts = (catalogue.PACKAGE / "ui" / "fonts").glob("*-Regular.ttf")
        drawable = {chr(code) for font in fonts for code in FT2Font(str(font)).get_charmap()}
        assert {c for m in catalogue.read(path) if m.id for c in m.id + m.string} <= drawable


def test_no_words_on_a_screen_bypass_gettext():
    untranslated = re.compile(r'\b(?:text|hint_text|caption|detail|badge)"?: f?"[A-Z][a-z]+[ ".]')
    files = [f for kind in ("py", "kv") for f in (catalogue.PACKAGE / "ui").rglob(f"*.{kind}")]
    assert [
        (f.name, found) for f in files for found in untranslated.findall(f.read_text("utf-8"))
    ] == []
