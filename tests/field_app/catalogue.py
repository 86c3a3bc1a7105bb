"""Brings the translations up to date: `python -m tests.field_app.catalogue [CODE …]`.

New messages are added to each .po file untranslated, and the .mo files are compiled.
"""

import io
import sys
from pathlib import Path

from babel.messages import extract, mofile, pofile
from babel.messages.catalog import Catalog

import field_app
from field_app.language import LOCALE_FOLDER

PACKAGE = Path(field_app.__file__).parent
ODK_FORM = PACKAGE.parent / "server/odk/form"
SOURCES = sorted(LOCALE_FOLDER.glob("*/LC_MESSAGES/catchbook.po"))


def messages_in_source():
    template = Catalog()
    methods = [("**.py", "python"), ("**.kv", "python")]
    for folder in (PACKAGE, ODK_FORM):
        for _file, _line, message, *_rest in extract.extract_from_dir(folder, methods):
            template.add(message)
    return template


def read(path):
    return pofile.read_po(io.BytesIO(path.read_bytes()))


def compiled(catalogue):
    output = io.BytesIO()
    mofile.write_mo(output, catalogue)
    return output.getvalue()


def main(*languages):
    for path in SOURCES:
        if languages and path.parts[-3] not in languages:
            continue
        catalogue = read(path)
        catalogue.update(messages_in_source(), no_fuzzy_matching=True, update_creation_date=False)
        with path.open("wb") as file:
            pofile.write_po(file, catalogue, width=100, sort_output=True, ignore_obsolete=True)
        path.with_suffix(".mo").write_bytes(compiled(read(path)))
        for message in catalogue:
            if not message.string:
                print(f"{catalogue.locale}: untranslated: {message.id}")


if __name__ == "__main__":
    main(*sys.argv[1:])
