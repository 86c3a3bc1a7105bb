"""Opening the table in a file: its sheet or delimiter, its columns and its rows of data."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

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
from assessment.readers._problems import refusal
from assessment.readers._tables import forms
from assessment.readers._tables.assembly import assembled
from assessment.readers._tables.detail_sheets import Detail
from assessment.readers._tables.headers import Column, match_columns, parse_header
from assessment.readers._tables.links import names_a_parent
from assessment.readers._tables.rivals import settle_rivals
from assessment.readers._tables.rows import data_rows
from assessment.readers._tables.search import Candidate, Search
from assessment.readers._tables.selection import Narrow, drop_rows, selected
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.unit_columns import with_unit_columns
from assessment.readers._values.units import CONTAINERS, LENGTHS, MONEY, UNIT_SPELLINGS, UNITS

_UNIT_ROW_WORDS = {*UNIT_SPELLINGS, "n", "no", "nos", "number", "numbers", "years", "percent"}
_UNIT_ROW_WORDS |= {"yyyy", "dd", "yy", "count", "date", "text", "code", "unit", "units"}
_UNIT_ROW_WORDS |= {*CONTAINERS, *MONEY, "pcs", "pieces", "min", "days", "per", "000"}

# All that is under a header, that header, and for a text file the cells in each of its lines.
Opened = tuple[Sheet, Candidate, NDArray[np.intp] | None]


def open_sheet(
    source: Source,
    columns: Sequence[Column],
    options: ReadOptions | None,
    *,
    wide: bool = False,
    detail: Detail = (),
    unsettled: str | None = None,
    narrow: Narrow = drop_rows,
) -> Sheet:
    """The table that has these columns.

    Args:
        wide: Whether the first column may lack its header.
        detail: Columns that may be on sheets of their own, whose rows point to another's.
        unsettled: A column among whose rival headers the caller will choose.
        narrow: What becomes of the rows that `--only` does not ask for.
    """
    search = Search(source_name(source), columns, options or ReadOptions(), wide)
    [(sheet, header, widths)] = open_tables(source, search, detail=detail)
    sheet = with_unit_from_last_line(with_units_row(sheet)).without_empty_rows()
    if not sheet.origins:
        sheet.account.rows_read = len(sheet.rows)
        sheet = forms.without_void_rows(sheet, are_fish=forms.may_list_fish(sheet))
    if header.fish_in_columns:
        return with_fish_down(sheet)
    sheet = forms.without_second_submissions(selected(data_rows(sheet, widths), narrow))
    settle_rivals(sheet, header.found, unsettled)
    if header.classes_across:
        sheet = with_classes_down(sheet)
    return without_open_lowest_class(with_unit_columns(sheet))


def open_tables(
    source: Source, search: Search, *, detail: Detail = (), several: bool = False
) -> list[Opened]:
    """One table, or with `several`, one for each sheet that `--sheet` names."""
    content = read_bytes(source)
    _refuse_unknown_names(search.file, search.columns, search.options)
    book = open_workbook(search.file, content, search.options)
    if book is None:
        return [_from_text(TextFile(search.file, content, search.options), search)]
    opened = _from_workbook(book, search, detail, several)
    search.account.sheets_unused = [
        name + " (hidden)" * (not is_visible)
        for name, is_visible in book.sheets.items()
        if name not in search.account.sheets_used
    ]
    return opened


def _from_text(text: TextFile, search: Search) -> Opened:
    delimiter, header = search.in_text(text)
    search.require(header)
    progress = partial(_tell_progress, text, search.options)
    grid = build_grid(search.file, text.rows(delimiter), progress)
    sheet = replace(
        search.cut(grid, header),
        delimiter=delimiter,
        likely_encodings=text.likely_encodings if text.assumed_western else None,
    )
    sheet, widths = with_single_tabs(sheet, grid.widths)
    return sheet, header, widths


def _from_workbook(book: Workbook, search: Search, detail: Detail, several: bool) -> list[Opened]:
    @cache
    def cut(name: str) -> Sheet:
        progress = partial(_tell_progress, book, search.options)
        grid = build_grid(search.file, book.rows(name), progress)
        return replace(search.cut(grid, tried[name]), epoch=book.epoch, name=name)

    tried = search.in_workbook(book)
    if detail and _may_be_spread(tried, detail):
        sheets = {name: cut(name).without_empty_rows() for name in tried if tried[name].headers}
        sheets = {name: sheet for name, sheet in sheets.items() if len(sheet.rows)}
        if table := assembled(
            sheets, detail, lambda found: {c.name for c in search.lacking(found)}
        ):
            return [(table, Candidate(0, [], _equally_good(table), True, ()), None)]
    names = list(tried) if several and search.options.sheet else [search.best_sheet(tried)]
    search.account.sheets_used = names
    return [(cut(name), search.require(tried[name]), None) for name in names]


def _may_be_spread(tried: dict[str, Candidate], detail: Detail) -> bool:
    """Spares a workbook with one whole table the reading of its other sheets."""
    if any(any(map(names_a_parent, each.headers)) for each in tried.values()):
        return True
    detailed = [each for each in tried.values() if each.found.keys() & detail[0]]
    return bool(detailed) and not any(each.complete for each in detailed)


def _equally_good(table: Sheet) -> dict[str, list[int]]:
    best = match_columns(table.headers, table.columns, table.options.columns)
    origins = table.origins
    assert origins is not None
    return {
        name: [
            at,
            *(e for e in best.get(name, []) if e != at and origins.sheets(e) & origins.sheets(at)),
        ]
        for name, at in table.found.items()
    }


def _refuse_unknown_names(file: str, columns: Sequence[Column], options: ReadOptions) -> None:
    names = [column.name for column in columns]
    if unknown := set(options.columns) - set(names):
        listed = ", ".join(names)
        raise refusal(file, f"--column {min(unknown)}=... names none of the columns: {listed}.")
    measured = [c.name for c in columns if c.kind in UNITS and c.kind not in LENGTHS]
    if unknown := set(options.units) - {*measured, ""}:
        listed = ", ".join(measured) or "it has none"
        raise refusal(file, f"--unit {min(unknown)}=... names no column with a unit: {listed}.")


def _tell_progress(file: Workbook | TextFile, options: ReadOptions) -> None:
    if options.on_progress:
        options.on_progress(file.share_read())


def with_units_row(sheet: Sheet) -> Sheet:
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
