"""The top of a file as it stands, for a user who must say which column is which."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from assessment.readers._formats.delimited import TextFile
from assessment.readers._formats.grid import Cell, as_text, trim
from assessment.readers._formats.source import Source, read_bytes, source_name
from assessment.readers._formats.workbook import open_workbook
from assessment.readers._options import ReadOptions
from assessment.readers._tables.headers import Column
from assessment.readers._tables.search import Search
from assessment.readers._values.column_units import unit_in_title

_ROWS = 5


@dataclass(frozen=True)
class Preview:
    """One sheet's likeliest header, its first rows, and the header `found` for each column."""

    sheet: str
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    found: dict[str, str]
    unit_in_title: str = ""


def read_preview(
    source: Source, columns: Sequence[Column], options: ReadOptions | None = None
) -> list[Preview]:
    """The top of each sheet that holds a table, whether or not it has these columns."""
    options = options or ReadOptions()
    name = source_name(source)
    content = read_bytes(source)
    search = Search(name, columns, options, wide=False)
    book = open_workbook(name, content, options)
    file = book or TextFile(name, content, options)
    if isinstance(file, TextFile):
        delimiter, header = search.in_text(file)
        tried = {delimiter: header}
    else:
        tried = search.in_workbook(file)
    previews = []
    for part, header in tried.items():
        texts = tuple(each.text for each in header.headers)
        all_rows: Iterable[Sequence[Cell]] = file.rows(part)
        top = list(islice(all_rows, header.index + 1 + _ROWS))
        title = "\n".join(" ".join(map(as_text, row)) for row in top[: header.index])
        rows = top[header.index + 1 :]
        cells = tuple(tuple(as_text(trim(cell))[:80] for cell in row) for row in rows)
        found = {column: texts[positions[0]] for column, positions in header.found.items()}
        previews.append(Preview(part if book else "", texts, cells, found, unit_in_title(title)))
    return [each for each in previews if each.headers]
