"""Excel workbooks, new (.xlsx) and old (.xls), as rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from assessment.readers._formats import limits as _limits
from assessment.readers._formats.delimited import TextFile
from assessment.readers._formats.grid import Cell
from assessment.readers._options import ReadOptions
from assessment.readers._problems import FileError, refusal

EPOCH_1900 = date(1899, 12, 30)
EPOCH_1904 = date(1904, 1, 1)


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and charts, which aren't read.
            yield
    except FileError:
        raise
    except Exception as error:  # The Excel libraries raise anything at all on a damaged file.
        raise refusal(
            name,
            "The workbook is damaged, has a password or is not Excel's. "
            "Open it and save it as .xlsx or CSV.",
        ) from error


class NewWorkbook:
    """An .xlsx file. `sheets` maps each sheet's name to whether it is visible."""

    def __init__(self, name: str, content: bytes) -> None:
        from openpyxl import load_workbook

        self.name = name
        with _damage_reported(name):
            book: Any = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            self._book = book
            self.sheets = {each.title: each.sheet_state == "visible" for each in book.worksheets}
            self.epoch = book.epoch.date()

    def rows(self, sheet: str) -> Iterator[list[Cell]]:
        from assessment.readers._formats.worksheet import Worksheet

        with _damage_reported(self.name):
            self._open = Worksheet(self._book[sheet], _shown)
            yield from map(_without_empty_end, self._open.rows())

    def share_read(self) -> float:
        """How far the latest `rows` has come."""
        return self._open.share_read()


class OldWorkbook:
    """An .xls file, with the same attributes as `NewWorkbook`."""

    def __init__(self, name: str, content: bytes) -> None:
        import xlrd

        self.name = name
        with _damage_reported(name):
            self._book = xlrd.open_workbook(
                file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
            )
            self.sheets = {each.name: not each.visibility for each in self._book.sheets()}
            self.epoch = EPOCH_1904 if self._book.datemode else EPOCH_1900

    def rows(self, sheet: str) -> Iterator[list[Cell]]:
        with _damage_reported(self.name):
            for row in self._book.sheet_by_name(sheet).get_rows():
                yield _without_empty_end([self._shown(cell) for cell in row])

    def share_read(self) -> float:
        return 1  # xlrd reads it all on opening.

    def _shown(self, cell: Any) -> Cell:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_DATE:
            elapsed = timedelta(days=cell.value)
            return self.epoch + elapsed if cell.value > 60 else _clock(elapsed)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
            return _number(cell.value, style.format_str if style else "")
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


class ZippedTables:
    """A .zip of CSV files, as ODK Central exports a form, with the attributes of `NewWorkbook`."""

    epoch = EPOCH_1900

    def __init__(self, name: str, archive: zipfile.ZipFile, options: ReadOptions) -> None:
        with _damage_reported(name):
            self._files = {
                PurePosixPath(entry).stem: TextFile(f"{name}/{entry}", archive.read(entry), options)
                for entry in _tables_in(archive)
            }
        self.sheets = dict.fromkeys(self._files, True)

    def rows(self, sheet: str) -> Iterator[list[Cell]]:
        self._open = text = self._files[sheet]
        delimiter = max(text.delimiters, key=lambda each: len(next(text.rows(each), [])))
        return (list(row) for row in text.rows(delimiter))

    def share_read(self) -> float:
        return self._open.share_read()


def _tables_in(archive: zipfile.ZipFile) -> list[str]:
    names = (name for name in archive.namelist() if not name.startswith("__MACOSX"))
    return [name for name in names if name.lower().endswith(".csv")]


def _archive(name: str, content: bytes) -> zipfile.ZipFile:
    with _damage_reported(name):
        archive = zipfile.ZipFile(io.BytesIO(content))
    # zipfile never unpacks more than the size that an entry declares.
    if sum(entry.file_size for entry in archive.infolist()) > _limits.MAX_UNPACKED_BYTES:
        limit = f"{_limits.MAX_UNPACKED_BYTES / 1e6:,g} MB"
        raise refusal(name, f"The workbook unpacks to over {limit}. Save it as CSV.")
    return archive


Workbook = NewWorkbook | OldWorkbook | ZippedTables


def open_workbook(name: str, content: bytes, options: ReadOptions) -> Workbook | None:
    """The workbook, known by its first bytes whatever its name, or None for any other file."""
    if content.startswith(b"PK\x03\x04"):
        archive = _archive(name, content)
        if _tables_in(archive) and "[Content_Types].xml" not in archive.namelist():
            return ZippedTables(name, archive, options)
        return NewWorkbook(name, content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return OldWorkbook(name, content)
    return None


def _shown(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return str(value)
    if isinstance(value, int | float):
        return _number(float(value), cell.number_format or "")
    if isinstance(value, time):
        return value.strftime("%H:%M")
    if isinstance(value, timedelta):
        return _clock(value)
    return value.date() if isinstance(value, datetime) else value


def _clock(elapsed: timedelta) -> str:
    return "{}:{:02}".format(*divmod(round(elapsed.total_seconds() / 60), 60))


def _number(value: float, style: str) -> Cell:
    """The number, or its text where the style gives it a meaning: the code 03.11, or 50%."""
    if style.endswith("%"):
        return f"{value * 100:.10e}%"
    padding = _padding(style)
    if padding and float(text := format(value, padding)) == value and text.startswith("0"):
        return text
    return value


@lru_cache(maxsize=256)
def _padding(style: str) -> str | None:
    match = re.fullmatch(r"00+(?:\.(0+))?", style)
    return f"0{len(style)}.{len(match[1] or '')}f" if match else None


def _without_empty_end(cells: list[Cell]) -> list[Cell]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells
