"""Tables as CSV and Excel, in which users' text never becomes a formula."""

from collections.abc import Callable, Iterator
from io import BytesIO

import numpy as np
import pandas as pd

from assessment.spreadsheets import csv_field
from server.common.errors import Refused

MOST_EXCEL_ROWS = 50_000
_CHUNK_ROWS = 20_000


def csv_chunks(table: pd.DataFrame) -> Iterator[str]:
    """The table as CSV, every number in full and NaN left blank."""
    yield ",".join(table.columns) + "\n"
    columns = [_column_text(table[name]) for name in table]
    for start in range(0, len(table), _CHUNK_ROWS):
        fields = [text(slice(start, start + _CHUNK_ROWS)) for text in columns]
        yield "\n".join(map(",".join, zip(*fields, strict=True))) + "\n"


def _column_text(column: pd.Series) -> Callable[[slice], list[str]]:
    """Writing floats is most of the cost, so each distinct value is written once."""
    codes, values = pd.factorize(column)
    write = repr if pd.api.types.is_numeric_dtype(column) else csv_field
    # NaN has the code -1, which picks the blank at the end.
    texts = np.array([*map(write, values.tolist()), ""], dtype=object)
    return lambda rows: texts[codes[rows]].tolist()


def excel_bytes(table: pd.DataFrame, about: list[tuple[str, str]]) -> bytes:
    """A workbook with the table, and a second sheet that says what it is."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    if len(table) > MOST_EXCEL_ROWS:
        raise Refused(
            f"This table has {len(table):,} rows, and Excel files stop at {MOST_EXCEL_ROWS:,}. "
            "Download it as CSV, or choose fewer months."
        )
    book = Workbook(write_only=True)
    figures, notes = book.create_sheet("Estimates"), book.create_sheet("About")
    figures.freeze_panes = "A2"

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return None if value != value else value
        text = WriteOnlyCell(figures, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"
        return text

    rows = [table.columns.tolist(), *table.to_numpy(dtype=object).tolist()]
    for sheet, content in ((figures, rows), (notes, about)):
        for number in range(1, len(table.columns) + 1):
            sheet.column_dimensions[get_column_letter(number)].width = 16
        for row in content:
            sheet.append([cell(value) for value in row])
    file = BytesIO()
    book.save(file)
    return file.getvalue()
