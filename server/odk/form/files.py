"""The form as files: an XLSForm for an office's own server, and the XForm that a phone fetches."""

from collections.abc import Collection, Iterator
from functools import cache

from django.utils import timezone

from assessment.spreadsheets import Workbook
from field_app.language import LANGUAGES
from server.common.errors import Refused
from server.fieldwork.positions import office_records_positions
from server.frame.models import Gear
from server.odk.form.lists import lists_for
from server.odk.form.questions import CHOICES, FORM_ID, INSTANCE_NAME, centre_day
from server.odk.form.rows import Row, Words

TITLE = "Catchbook centre-day"
_ANY_VERSION = "any-version"


def new_version() -> str:
    return f"{timezone.now():%Y%m%d%H%M%S}"


def office_files(zone_ids: Collection[int]) -> dict[str, bytes]:
    """The XLSForm and its lists, by their names."""
    if not (zone_ids and Gear.objects.filter(retired=False).exists()):
        raise Refused("The form needs centres and gears to offer. Load those first.")
    form = _xlsform(new_version(), with_position=office_records_positions())
    return {f"{FORM_ID}.xlsx": form, **lists_for(zone_ids)}


def xform(version: str = _ANY_VERSION) -> bytes:
    converted = _converted(with_position=office_records_positions())
    return converted.replace(_ANY_VERSION, version).encode()


@cache
def _converted(*, with_position: bool) -> str:
    """Phones differ only in their lists and their version, so one conversion serves them all."""
    from pyxform.xls2xform import convert

    return convert(_xlsform(_ANY_VERSION, with_position=with_position), file_type=".xlsx").xform


def _xlsform(version: str, *, with_position: bool) -> bytes:
    settings = {
        "form_title": TITLE,
        "form_id": FORM_ID,
        "version": version,
        "default_language": _language("en"),
        "instance_name": INSTANCE_NAME,
        "client_editable": "yes",
        # The phone's copy is needed for a correction, and after a restore of the server.
        "auto_delete": "false",
    }
    choices = [
        {"list_name": question, "name": value, **_translated("label", Words(label))}
        for question, labels in CHOICES.items()
        for value, label in labels.items()
    ]
    survey = list(_lines(centre_day(with_position=with_position)))
    book = Workbook()
    for title, sheet in (("survey", survey), ("choices", choices), ("settings", [settings])):
        columns = {name: name for line in sheet for name in line}
        book.add(title, columns, ([line.get(name) or None for name in columns] for line in sheet))
    return book.content()


def _lines(parent: Row) -> Iterator[dict[str, str]]:
    for row in parent.children:
        line = {"type": f"begin_{row.type}" if row.children else row.type, "name": row.name}
        for column, words in row.words.items():
            line |= _translated(column, words)
        yield line | dict(row.cells)
        if row.children:
            yield from _lines(row)
            yield {"type": f"end_{row.type}"}


def _translated(column: str, words: Words) -> dict[str, str]:
    return {f"{column}::{_language(code)}": words.in_language(code) for code in LANGUAGES}


def _language(code: str) -> str:
    return f"{LANGUAGES[code]} ({code})"
