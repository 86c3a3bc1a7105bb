"""For readers of other formats: a file's bytes or cells, and errors that name its line."""

from assessment.readers._formats.grid import as_text
from assessment.readers._formats.source import Source, read_bytes, source_name
from assessment.readers._formats.workbook import open_workbook
from assessment.readers._options import ReadOptions, row_choices
from assessment.readers._problems import refusal
from assessment.readers._tables.reviews import Review, review_in

__all__ = [
    "Review",
    "read_bytes",
    "read_sheets",
    "refusal",
    "review_in",
    "row_choices",
    "source_name",
]


def read_sheets(source: Source, options: ReadOptions) -> dict[str, list[list[str]]]:
    """The sheets of a workbook or of a .zip of CSV files, as rows of text. Others have none."""
    book = open_workbook(source_name(source), read_bytes(source), options)
    if book is None:
        return {}
    return {
        name: [[as_text(cell).strip() for cell in row] for row in book.rows(name)]
        for name in book.sheets
    }
