"""Small files, made in memory."""

import io
import zipfile
from types import SimpleNamespace

import pytest
from openpyxl import Workbook

from assessment.readers import FileError, ReadOptions, Upload


def text_file(text, encoding="utf-8"):
    return Upload("file.csv", text.encode(encoding))


def workbook(change=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    content = io.BytesIO()
    book.save(content)
    return Upload("file.xlsx", content.getvalue())


def sheets(**texts):
    """A workbook, from the text of a CSV file for each sheet."""

    def rows(text):
        lines = (line.split(",") for line in text.splitlines())
        return [[float(cell) if cell.isdecimal() else cell for cell in line] for line in lines]

    return workbook(**{name: rows(text) for name, text in texts.items()})


def zipped(**tables):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in tables.items():
            archive.writestr(f"{name}.csv", text)
    return Upload("file.zip", content.getvalue())


def told(reader, source):
    """What a reader gives, with its account and all its notes as one text."""
    notes, accounts = [], []
    result = reader(source, ReadOptions(on_note=notes.append, on_account=accounts.append))
    [account] = accounts
    return SimpleNamespace(result=result, account=account, notes=" ".join(notes))


def read(reader, source, **options):
    return reader(text_file(source) if isinstance(source, str) else source, ReadOptions(**options))


def refusal(reader, source, **options):
    with pytest.raises(FileError) as raised:
        read(reader, source, **options)
    return raised.value
