"""One sheet of an .xlsx file. openpyxl converts each distinct cell, but only once.

Its own rows cost several objects for every cell. The faster Excel libraries drop the number formats
that tell the code 03.11 from a number, and take a formula with no saved result for an empty cell.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any
from xml.etree.ElementTree import iterparse  # openpyxl's is defusedxml's, at half the speed.

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import column_index_from_string
from openpyxl.worksheet._reader import FORMULA_TAG, ROW_TAG, VALUE_TAG, WorkSheetParser

from assessment.readers._formats.grid import Cell

_MOST_REMEMBERED = 200_000
_column_number = cache(column_index_from_string)


class Worksheet:
    """`sheet` is openpyxl's, opened read-only. `shown` turns one of its cells into ours."""

    def __init__(self, sheet: Any, shown: Callable[[Any], Cell]) -> None:
        book = sheet.parent
        self._sheet, self._shown = sheet, shown
        self._known: dict[tuple[Any, ...], Cell] = {}
        self._parser = WorkSheetParser(
            None,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        self._source = sheet._get_source()
        self._size = book._archive.getinfo(sheet._worksheet_path).file_size

    def share_read(self) -> float:
        return 1 if self._source.closed else self._source.tell() / self._size

    def rows(self) -> Iterator[list[Cell]]:
        """Every row from the first, also those that the file leaves out for being empty."""
        last = 0
        with self._source:
            for _, element in iterparse(self._source):
                if element.tag != ROW_TAG:
                    continue
                number = int(float(element.get("r", last + 1)))
                if number <= last:
                    raise ValueError("The rows are out of order.")
                for _ in range(last + 1, number):
                    yield []
                yield self._cells(element)
                element.clear()
                last = number

    def _cells(self, row: Any) -> list[Cell]:
        cells: list[Cell] = []
        for element in row:
            get = element.get
            if place := get("r"):
                skipped = _column_number(place.rstrip("0123456789")) - 1 - len(cells)
                if skipped < 0:
                    raise ValueError("The cells are out of order.")
                if skipped:
                    cells += [""] * skipped
            if text := element.findtext(VALUE_TAG) or _inline_text(element):
                key = (get("t"), get("s"), text)
                cell = self._known.get(key)
                cells.append(self._remembered(key, element) if cell is None else cell)
            else:
                cells.append(self._without_value(element))
        return cells

    def _remembered(self, key: tuple[Any, ...], element: Any) -> Cell:
        if len(self._known) == _MOST_REMEMBERED:
            self._known.clear()
        cell = self._known[key] = self._converted(element)
        return cell

    def _without_value(self, element: Any) -> Cell:
        formula = element.findtext(FORMULA_TAG)
        if formula is not None and element.get("t", "n") == "n":
            return f"={formula}"  # It was never calculated, and must not pass for an empty cell.
        return self._converted(element) if len(element) else ""

    def _converted(self, element: Any) -> Cell:
        return self._shown(ReadOnlyCell(self._sheet, **self._parser.parse_cell(element)))


def _inline_text(cell: Any) -> str | None:
    """The text of a cell that holds its own in one piece, as some programs write it."""
    return cell[0][0].text if len(cell) == 1 and len(cell[0]) == 1 else None
