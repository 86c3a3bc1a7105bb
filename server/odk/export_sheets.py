"""Turning an export from Kobo or Central back into the filled forms that it was made from.

Both write a sheet for the form, and one for each repeat. Kobo links them by `_index` and
`_parent_index`, and Central by `KEY` and `PARENT_KEY`. Either may put its groups in front of a
header. Kobo, unless told otherwise, writes labels in place of the names of questions and choices.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from assessment.readers import Problems, ReadOptions, Source, Upload
from assessment.readers.raw import read_sheets, refusal, source_name
from field_app.language import LANGUAGES
from server.odk.answers import REPEATS, Answers
from server.odk.form.questions import CHOICES, centre_day
from server.odk.form.rows import Row, Words

_MARK = "catchbook_form"
# Both are among the first headers. Either is enough: the general reader must not get this file.
_SIGNS = re.compile(f"{_MARK}|first_instance".encode(), re.IGNORECASE)
_HEAD_BYTES = 2**16
_MOST_ENTRIES = 30
_POSITION = ("position", "position_at")
_CENTRALS_POSITION = ("Latitude", "Longitude", "Altitude", "Accuracy")
_ADDED_BY_SERVERS = {
    *("_index", "_parent_index", "_uuid", "rootUuid", "_validation_status"),
    *("KEY", "PARENT_KEY", "ReviewState", "instanceID", "deprecatedID"),
    *_CENTRALS_POSITION,
}
_AS_EXPORTED = (
    f"No sheet has the column {_MARK} in its first row. "
    "Export every question of Catchbook's form, and load the file without changing it."
)
_WITH_REPEATS = (
    "This export of Catchbook's form lacks its repeats. From Kobo, export XLS. "
    "From Central, download all data as a .zip file."
)


@dataclass
class Export:
    """`forms` holds each filled form by its row in the first sheet."""

    file: str
    forms: dict[int, Answers] = field(default_factory=dict)
    sheets_used: list[str] = field(default_factory=list)
    sheets_unused: list[str] = field(default_factory=list)
    # Rows of a repeat whose parent row is not in the file.
    orphans: int = 0


def is_export(source: Source) -> bool:
    """By a glance at the file's start, since every file of landings is asked."""
    with suppress(Exception):  # The usual readers say what is wrong with a damaged file.
        if isinstance(source, Upload):
            return _has_mark(io.BytesIO(source.content))
        if Path(source).is_file():  # A pipe can be read only once.
            with Path(source).open("rb") as file:
                return _has_mark(file)
    return False


def _has_mark(file: BinaryIO) -> bool:
    return any(map(_SIGNS.search, _heads(file)))


def _heads(file: BinaryIO) -> Iterator[bytes]:
    yield file.read(_HEAD_BYTES)
    if zipfile.is_zipfile(file):
        with zipfile.ZipFile(file) as archive:
            for name in archive.namelist()[:_MOST_ENTRIES]:
                with archive.open(name) as entry:
                    yield entry.read(_HEAD_BYTES)


def read_export(source: Source, options: ReadOptions) -> Export:
    file = source_name(source)
    sheets = read_sheets(source, options)
    by_level = _sheets_by_level(file, sheets)
    export = Export(file, sheets_used=list(by_level.values()))
    export.sheets_unused = [name for name in sheets if name not in export.sheets_used]
    problems = Problems(file)
    level = centre_day(with_position=True)
    sheet = by_level[level.name]
    rows = _rows(file, sheet, sheets[sheet], level)
    parents = _by_key(rows, sheet, problems)
    # A row that is there twice has one set of repeats.
    export.forms = {row: parents.get(_key(answers), answers) for row, answers in rows.items()}
    for repeat in REPEATS:
        level = next(each for each in level.fields() if each.name == repeat)
        # Kobo leaves out the sheet of a repeat that no form has.
        sheet = by_level.get(repeat, "")
        rows = _rows(file, sheet, sheets.get(sheet, []), level)
        parents = _attach(rows, sheet, repeat, parents, export, problems)
    problems.check()
    return export


def _sheets_by_level(file: str, sheets: dict[str, list[list[str]]]) -> dict[str, str]:
    found = defaultdict(list)
    for name, rows in sheets.items():
        if rows and _MARK in rows[0]:
            found["data"].append(name)
        elif (repeat := name.rpartition("-")[2]) in REPEATS:
            found[repeat].append(name)
    if "data" not in found:
        raise refusal(file, _AS_EXPORTED if sheets else _WITH_REPEATS)
    for names in found.values():
        if len(names) > 1:
            raise refusal(file, f"{' and '.join(names)} are of two exports. Load one at a time.")
    return {level: names[0] for level, names in found.items()}


def _rows(file: str, sheet: str, cells: list[list[str]], level: Row) -> dict[int, Answers]:
    header, *lines = cells or [[]]
    names = _column_names(header, level)
    wanted = (each.name for each in level.fields() if each.type != "repeat")
    # A column that was left out of the export would pass for an answer that was not given.
    if lacking := [name for name in wanted if name not in (*names, *_POSITION) and lines]:
        raise refusal(
            file,
            f"The sheet {sheet} lacks these columns of the form: {', '.join(lacking)}. "
            "Export every question. In Kobo, choose XML values and headers.",
        )
    choices = {name: _choices_by_label(name) for name in CHOICES if name in names}
    rows = {}
    for number, line in enumerate(lines, start=2):
        answers = {name: cell for name, cell in zip(names, line, strict=False) if name and cell}
        for name in choices.keys() & answers.keys():
            answers[name] = choices[name].get(answers[name], answers[name])
        if "Latitude" in answers:
            answers["position"] = " ".join(answers.get(part, "0") for part in _CENTRALS_POSITION)
        if answers:
            rows[number] = answers
    return rows


def _column_names(header: list[str], level: Row) -> list[str]:
    """For each header, the name of its field, or nothing."""
    names = {name: name for name in _ADDED_BY_SERVERS}
    for each in level.fields():
        if each.type != "repeat":
            labels = _in_every_language(each.words.get("label", Words()))
            names |= dict.fromkeys([each.name, *labels], each.name)
    return [next((names[end] for end in _endings(text) if end in names), "") for text in header]


def _endings(header: str) -> Iterator[str]:
    """The header without ever more of its groups. A label may itself hold their marks."""
    yield header
    for mark in re.finditer("[/-]", header):
        yield header[mark.end() :]


def _in_every_language(words: Words) -> set[str]:
    return {words.in_language(code) for code in LANGUAGES} - {""}


def _choices_by_label(question: str) -> dict[str, str]:
    labels = CHOICES[question].items()
    return {text: value for value, label in labels for text in _in_every_language(Words(label))}


def _key(answers: Answers) -> str:
    return answers.get("KEY") or answers.get("_index", "")


def _by_key(rows: dict[int, Answers], sheet: str, problems: Problems) -> dict[str, Answers]:
    found: dict[str, Answers] = {}
    for row, answers in rows.items():
        if (key := _key(answers)) and found.setdefault(key, answers) != answers:
            message = f"In {sheet}, an earlier row has the same key, {key[:80]}, and other answers."
            problems.add(row, None, f"{message} Load one export at a time.")
    return found


def _attach(
    rows: dict[int, Answers],
    sheet: str,
    repeat: str,
    parents: dict[str, Answers],
    export: Export,
    problems: Problems,
) -> dict[str, Answers]:
    """Put each row into its parent. Returns these rows by their keys."""
    own = _by_key(rows, sheet, problems)
    for row, answers in rows.items():
        parent = parents.get(answers.get("PARENT_KEY") or answers.get("_parent_index", ""))
        if own.get(_key(answers), answers) is not answers:
            # Central's key names the row itself. Kobo's rows of fish have none to tell them by.
            if "KEY" not in answers:
                problems.add(row, None, f"In {sheet}, this row is there twice. Export again.")
        elif parent is None:
            export.orphans += 1
        else:
            parent.setdefault(repeat, []).append(answers)
    return own
