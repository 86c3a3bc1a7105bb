"""Opening the table in a file: its sheet or delimiter, its columns and its rows of data."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from assessment.readers._formats.delimited import TextFile
from assessment.readers._formats.grid import as_text, build_grid
from assessment.readers._formats.source import Source, read_bytes, source_name
from assessment.readers._formats.workbook import Workbook, open_workbook
from assessment.readers._lengths.across import with_classes_down, with_fish_down
from assessment.readers._lengths.mending import (
    with_single_tabs,
    with_unit_from_last_line,
    without_open_lowest_class,
)
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted, refusal
from assessment.readers._tables.headers import Column, match_columns, parse_header
from assessment.readers._tables.joining import joined
from assessment.readers._tables.rows import data_rows
from assessment.readers._tables.search import Candidate, Search
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.unit_columns import with_unit_columns
from assessment.readers._values.units import CONTAINERS, LENGTHS, MONEY, UNIT_SPELLINGS, UNITS

_UNIT_ROW_WORDS = {*UNIT_SPELLINGS, "n", "no", "nos", "number", "numbers", "years", "percent"}
_UNIT_ROW_WORDS |= {"yyyy", "dd", "yy", "count", "date", "text", "code", "unit", "units"}
_UNIT_ROW_WORDS |= {*CONTAINERS, *MONEY, "pcs", "pieces", "min", "days", "per", "000"}


def open_sheet(
    source: Source,
    columns: Sequence[Column],
    options: ReadOptions | None,
    *,
    wide: bool = False,
    detail: str | None = None,
    unsettled: str | None = None,
) -> Sheet:
    """The table that has these columns.

    Args:
        wide: Whether the first column may lack its header.
        detail: A column that may be on a sheet of its own, whose rows point to another's.
        unsettled: A column among whose rival headers the caller will choose.
    """
    options = options or ReadOptions()
    name = source_name(source)
    content = read_bytes(source)
    _refuse_unknown_names(name, columns, options)
    search = Search(name, columns, options, wide)
    widths = None

    if book := open_workbook(name, content, options):
        sheet, header = _from_workbook(book, search, detail)
    else:
        text = TextFile(name, content, options)
        delimiter, header = search.in_text(text)
        search.require(header)
        grid = build_grid(name, text.rows(delimiter), partial(_tell_progress, text, options))
        sheet = replace(
            search.cut(grid, header),
            delimiter=delimiter,
            likely_encodings=text.likely_encodings if text.assumed_western else None,
        )
        sheet, widths = with_single_tabs(sheet, grid.widths)
    sheet = with_unit_from_last_line(_with_units_row(sheet))
    if header.fish_in_columns:
        return with_fish_down(sheet)
    sheet = data_rows(sheet, widths)
    _settle_rival_columns(sheet, header.found, unsettled)
    if header.classes_across:
        sheet = with_classes_down(sheet)
    return without_open_lowest_class(with_unit_columns(sheet))


def _refuse_unknown_names(file: str, columns: Sequence[Column], options: ReadOptions) -> None:
    names = [column.name for column in columns]
    if unknown := set(options.columns) - set(names):
        listed = ", ".join(names)
        raise refusal(file, f"--column {min(unknown)}=... names none of the columns: {listed}.")
    measured = [c.name for c in columns if c.kind in UNITS and c.kind not in LENGTHS]
    if unknown := set(options.units) - {*measured, ""}:
        listed = ", ".join(measured) or "it has none"
        raise refusal(file, f"--unit {min(unknown)}=... names no column with a unit: {listed}.")


def _from_workbook(book: Workbook, search: Search, detail: str | None) -> tuple[Sheet, Candidate]:
    def cut(title: str) -> Sheet:
        progress = partial(_tell_progress, book, search.options)
        grid = build_grid(search.file, book.rows(title), progress)
        return replace(search.cut(grid, tried[title]), epoch=book.epoch)

    tried = search.in_workbook(book)
    detailed = [title for title, header in tried.items() if detail in header.found]
    if detailed and not any(tried[title].complete for title in detailed):
        sheets = {title: cut(title) for title, header in tried.items() if header.headers}
        sheets = {
            title: each.keep(np.asarray(each.codes.any(axis=1))) for title, each in sheets.items()
        }
        sheets = {title: each for title, each in sheets.items() if len(each.rows)}
        # A sheet that only lists the species has fewer of the wanted columns.
        child = max(detailed, key=lambda title: tried[title].score)
        table = child in sheets and joined(sheets, child, lambda s: not search.lacking(s.found))
        if table:
            found = match_columns(table.headers, search.columns, search.options.columns)
            table = replace(table, found={name: at[0] for name, at in found.items()})
            return table, replace(tried[child], found=found)
    title = search.best_sheet(tried)
    header = search.require(tried[title])
    return cut(title), header


def _tell_progress(file: Workbook | TextFile, options: ReadOptions) -> None:
    if options.on_progress:
        options.on_progress(file.share_read())


def _with_units_row(sheet: Sheet) -> Sheet:
    """Move a row of units from under the header into it."""
    if not len(sheet.rows):
        return sheet
    cells = [as_text(sheet.values[code]) for code in sheet.codes[0]]
    words = {word for cell in cells for word in parse_header(cell).all_words}
    numeric = {sheet.found.get(c.name) for c in sheet.columns if c.kind != "text"}
    in_numbers = any(cells[at] for at in numeric if at is not None)
    if not words <= _UNIT_ROW_WORDS or (words and not in_numbers):
        return sheet
    units = [UNIT_SPELLINGS.get(parse_header(cell).full_key) for cell in cells]
    headers = [
        replace(
            header,
            unit=header.unit or unit,
            bracketed=header.bracketed or parse_header(cell).all_words,
        )
        for header, unit, cell in zip(sheet.headers, units, cells, strict=True)
    ]
    return replace(sheet, headers=headers).take(np.arange(1, len(sheet.rows)))


def _settle_rival_columns(
    sheet: Sheet, found: Mapping[str, list[int]], unsettled: str | None
) -> None:
    for name, positions in found.items():
        filled = [at for at in positions if not sheet.is_empty(at)] or positions
        sheet.found[name] = filled[0]
        if name != unsettled:
            refuse_rivals(sheet, name, filled[1:])


def refuse_rivals(sheet: Sheet, name: str, rivals: Iterable[int]) -> None:
    first = sheet.found[name]
    for at in rivals:
        if (sheet.codes[:, at] != sheet.codes[:, first]).any():
            one, other = (quoted(sheet.headers[each].cell) for each in (first, at))
            raise sheet.refusal(
                f"Both {one} and {other} could be the column '{name}'. "
                f"Rename one, or choose with --column {name}=HEADER."
            )
