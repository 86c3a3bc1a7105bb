"""CSV files and Excel workbooks in which users' text never becomes a formula."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from io import BytesIO
from typing import Any, ClassVar

import pandas as pd

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
# What XML can't hold. One of these would make a whole workbook unreadable.
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_text(cell: str) -> str:
    """`cell` for a CSV file, with an apostrophe in front if a spreadsheet would evaluate it."""
    return f"'{cell}" if cell.lstrip(" ").startswith(FORMULA_STARTS) else cell


def csv_field(cell: str) -> str:
    text = as_text(cell)
    # Some spreadsheets split at semicolons and tabs too, which would start a new cell.
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;\t"\r\n') else text


def csv_lines(rows: Iterable[Iterable[object]]) -> str:
    """Numbers stay numbers, even below zero, and what is unknown is left empty."""
    # Most cells repeat the one above, so each distinct text is made safe once.
    safe = cache(csv_field)

    def field(value: object) -> str:
        if isinstance(value, str):
            return safe(value)
        if value is None:
            return ""
        if isinstance(value, int | float):
            return str(value) if value == value else ""
        if pd.api.types.is_scalar(value):
            return "" if pd.isna(value) else str(value).removesuffix(" 00:00:00")
        return safe(str(value))

    return "".join(",".join(map(field, row)) + "\n" for row in rows)


def table_as_csv(table: pd.DataFrame) -> str:
    return csv_lines([table.columns, *table.itertuples(index=False)])


class Workbook:
    """Rows go to a temporary file as they come."""

    # In characters, by the column's name.
    column_widths: ClassVar[Mapping[str, int]] = {}

    def __init__(self) -> None:
        import openpyxl

        self._book = openpyxl.Workbook(write_only=True)

    def add_about(self, facts: Iterable[tuple[str, str]]) -> None:
        sheet = self._book.create_sheet("About")
        sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 24, 100
        for row in facts:
            sheet.append([_cell(sheet, text) for text in row])

    def add(
        self,
        title: str,
        headings: Mapping[str, str],
        rows: Iterable[Iterable[object]],
        formats: list[str] | None = None,
    ) -> None:
        from openpyxl.styles import Alignment, Font
        from openpyxl.utils import get_column_letter

        sheet = self._book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, name in enumerate(headings, start=1):
            sheet.column_dimensions[get_column_letter(number)].width = self.column_widths.get(
                name, 16
            )
        top = [_cell(sheet, text) for text in headings.values()]
        for cell in top:
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        sheet.append(top)
        formats = formats or [""] * len(headings)
        for row in rows:
            sheet.append([_cell(sheet, *each) for each in zip(row, formats, strict=True)])

    def content(self) -> bytes:
        file = BytesIO()
        self._book.save(file)
        return file.getvalue()


def _cell(sheet: Any, value: object, number_format: str = "") -> Any:
    if value != value:
        return None
    if not (number_format or isinstance(value, str)):
        return value

    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _NOT_XML.sub(" ", value))
        cell.data_type = "s"
        return cell
    cell = WriteOnlyCell(sheet, value)
    cell.number_format = number_format
    return cell
