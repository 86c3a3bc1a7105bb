"""Finding the table in a file: its sheet or delimiter, its header row and its columns."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, zip_longest

import numpy as np

from assessment.readers._across import class_columns, with_classes_down, with_fish_down
from assessment.readers._dates import looks_like_date, month_named, with_years_above, year_named
from assessment.readers._delimited import TextFile
from assessment.readers._grid import BLANK, Cell, Grid, as_text, build_grid, check_size, trim
from assessment.readers._headers import (
    LENGTH_UNITS,
    UNIT_SPELLINGS,
    Column,
    Header,
    match_columns,
    parse_header,
)
from assessment.readers._mending import (
    with_single_tabs,
    with_unit_from_last_line,
    without_open_lowest_class,
)
from assessment.readers._options import ReadOptions
from assessment.readers._problems import FileError, Problems, quoted, refusal
from assessment.readers._rows import data_rows
from assessment.readers._sheet import Sheet
from assessment.readers._source import Source, read_bytes, source_name
from assessment.readers._workbook import Workbook, open_workbook

HEADER_WITHIN_ROWS = 60
_UNIT_ROW_WORDS = {*UNIT_SPELLINGS, "n", "no", "nos", "number", "numbers", "years", "percent"}
_UNIT_ROW_WORDS |= {"yyyy", "dd", "yy", "count", "date", "text", "code", "unit", "units"}


@dataclass(frozen=True)
class _Candidate:
    """A row that may be the header. Of two, the one with the higher `score` is likelier."""

    index: int
    headers: list[Header]
    found: dict[str, list[int]]
    complete: bool
    score: tuple[int, ...]
    classes_across: bool = False
    fish_in_columns: bool = False


def open_sheet(
    source: Source, columns: Sequence[Column], options: ReadOptions | None, *, wide: bool = False
) -> Sheet:
    """The table that has these columns. In a `wide` one, the first column may lack its header."""
    options = options or ReadOptions()
    name, content = source_name(source), read_bytes(source)
    if unknown := set(options.columns) - {column.name for column in columns}:
        names = ", ".join(column.name for column in columns)
        raise refusal(name, f"--column {min(unknown)}=... names none of the columns: {names}.")
    search = _Search(name, columns, options, wide)

    if book := open_workbook(name, content):
        title, header = search.in_workbook(book)
        grid = build_grid(name, book.rows(title), partial(_tell_progress, book, options))
        sheet = replace(search.cut(grid, header), epoch=book.epoch)
    else:
        text = TextFile(name, content, options)
        delimiter, header = search.in_text(text)
        grid = build_grid(name, text.rows(delimiter), partial(_tell_progress, text, options))
        sheet = replace(
            search.cut(grid, header),
            delimiter=delimiter,
            likely_encodings=text.likely_encodings if text.assumed_western else None,
        )
    widths = None
    if not book:
        sheet, widths = with_single_tabs(sheet, grid.widths)
    sheet = with_unit_from_last_line(_with_units_row(sheet))
    if header.fish_in_columns:
        return with_fish_down(sheet)
    sheet = data_rows(sheet, widths)
    _refuse_rival_columns(sheet, header)
    if header.classes_across:
        sheet = with_classes_down(sheet)
    return without_open_lowest_class(_with_unit_column(sheet))


def _tell_progress(file: Workbook | TextFile, options: ReadOptions) -> None:
    if options.on_progress:
        options.on_progress(file.share_read())


@dataclass(frozen=True)
class _Search:
    file: str
    columns: Sequence[Column]
    options: ReadOptions
    wide: bool

    def in_text(self, text: TextFile) -> tuple[str, _Candidate]:
        tried: dict[str, _Candidate] = {}
        failures = []
        for delimiter in text.delimiters:
            try:
                tried[delimiter] = self._best_row(text.rows(delimiter))
            except FileError as error:
                failures.append(error)
        if failures and not any(each.complete and each.score[2] > 1 for each in tried.values()):
            raise failures[0]
        delimiter = max(tried, key=lambda each: tried[each].score)
        return delimiter, self._complete(tried[delimiter])

    def in_workbook(self, book: Workbook) -> tuple[str, _Candidate]:
        titles = [title for title, visible in book.sheets.items() if visible]
        if self.options.sheet is not None:
            numbered = {str(number): title for number, title in enumerate(book.sheets, 1)}
            named = numbered | {title.strip().casefold(): title for title in book.sheets}
            title = named.get(str(self.options.sheet).strip().casefold())
            if title is None:
                listed = ", ".join(map(quoted, book.sheets))
                raise refusal(self.file, f"--sheet names none of the sheets: {listed}.")
            titles = [title]
        if not titles:
            raise refusal(self.file, "The workbook has no visible sheet. Name one with --sheet.")
        tried = {title: self._best_row(book.rows(title)) for title in titles}
        fitting = [title for title in titles if tried[title].complete]
        if len(fitting) > 1:
            listed = ", ".join(map(quoted, fitting))
            message = f"Several sheets hold such a table: {listed}. Choose one with --sheet."
            raise refusal(self.file, message)
        title = max(titles, key=lambda each: tried[each].score)
        return title, self._complete(tried[title])

    def _best_row(self, rows: Iterable[Sequence[Cell]]) -> _Candidate:
        head = []
        for row in islice(rows, HEADER_WITHIN_ROWS):
            check_size(self.file, 1, len(row))
            head.append([trim(cell) for cell in row])
        best = _Candidate(0, [], {}, False, (-1, 0, 0))
        for index, row in enumerate(head):
            if any(cell != "" for cell in row):
                candidate = self._candidate(index, row, head[index - 1] if index else [])
                below = head[index + 1] if index + 1 < len(head) else []
                candidate = self._with_classes_across(candidate, below)
                candidate = self._with_fish_in_columns(candidate)
                best = max(best, candidate, key=lambda each: each.score)
        return best

    def _with_classes_across(self, row: _Candidate, below: list[Cell]) -> _Candidate:
        """Rising lengths head the columns, and dates or years stand under the corner."""
        if not {"length", "count", "date"} <= {column.name for column in self.columns}:
            return row
        if not (classes := class_columns([header.cell for header in row.headers])):
            return row
        dated = [at for at, cell in enumerate(below[: min(classes)]) if looks_like_date(cell)]
        years = [at for at, cell in enumerate(below[: min(classes)]) if year_named(cell)][:1]
        corner = row.found.get("date") or dated or row.found.get("month") or years
        if not corner or row.found.get("length", corner) != corner:
            return row
        found = {name: at for name, at in row.found.items() if name != "count"}
        found |= {"length": corner[:1]} | ({"date": corner[:1]} if dated == corner else {})
        if corner == years and not {"date", "year"} & set(found):
            found["year"] = corner
        complete = all(column.name in found for column in self.columns if column.required)
        score = (complete, len(found), row.score[2])
        return _Candidate(row.index, row.headers, found, complete, score, classes_across=True)

    def _with_fish_in_columns(self, row: _Candidate) -> _Candidate:
        """Years or dates head every column from the first, so none is left for the classes."""
        cells = [header.cell for header in row.headers]
        while cells and cells[-1] == "":
            cells.pop()
        lists_fish = self.wide and self.columns[0].kind == "class" and not row.found
        if not (lists_fish and cells and all(map(_heads_a_sample, cells))):
            return row
        return replace(row, complete=True, score=(True, 0, len(cells)), fish_in_columns=True)

    def _candidate(self, index: int, row: list[Cell], above: list[Cell]) -> _Candidate:
        row = with_years_above(row, above)
        headers = [parse_header(cell) for cell in row]
        filled = sum(cell != "" for cell in row)
        if filled < len(row) or len(row) < len(above):
            headers = self._with_merged_cells(row, above)
        found = match_columns(headers, self.columns, self.options.columns)
        if self.wide and self.columns[0].name not in found:
            first = next(at for at, cell in enumerate(row) if cell != "")
            if first and all(_heads_a_sample(cell) for cell in row[first:] if cell != ""):
                found[self.columns[0].name] = [first - 1]
            elif self.columns[0].kind == "class" and _is_corner(headers[first], row[first + 1 :]):
                found[self.columns[0].name] = [first]
        needed = [c.name for c in self.columns if c.required or self.options.columns.get(c.name)]
        complete = all(name in found for name in needed)
        named = sum(header.cell != "" for header in headers)
        # Dates across the top outweigh a "Sampling date" merged over them.
        merged = named > filled and "length" in found and "date" not in found
        dates = merged and sum(map(_heads_a_sample, row)) > 1
        return _Candidate(index, headers, found, complete, (complete, len(found) + dates, named))

    def _with_merged_cells(self, row: list[Cell], above: list[Cell]) -> list[Header]:
        """A header of two rows may name a column in the upper one only."""
        upper = [parse_header(cell) for cell in above]
        named = {at for (at, *_) in match_columns(upper, self.columns, {}).values()}
        if not all(_heads_a_sample(c) or not re.match(r"\d", as_text(c)) for c in row):
            named = set()
        return [
            upper[at] if cell == "" and at in named else parse_header(cell)
            for at, (cell, _) in enumerate(zip_longest(row, above, fillvalue=""))
        ]

    def _complete(self, header: _Candidate) -> _Candidate:
        if header.complete:
            return header
        if not header.headers:
            raise refusal(self.file, f"No table starts in the first {HEADER_WITHIN_ROWS} rows.")
        seen = ", ".join(quoted(each.cell) for each in header.headers[:15] if each.cell != "")
        problems = Problems(self.file)
        if len(header.headers) == 1 and " " in header.headers[0].text:
            problems.add(None, None, "If spaces separate the cells, give --delimiter space.")
        for column in self.columns:
            wanted = self.options.columns.get(column.name)
            if column.name not in header.found and (column.required or wanted):
                problems.add(
                    header.index + 1,
                    None,
                    f"There is no column {quoted(wanted or column.name)} among {seen}. "
                    f"Add it, or name its header with --column {column.name}=HEADER.",
                )
        problems.check()
        return header

    def cut(self, grid: Grid, header: _Candidate) -> Sheet:
        start, width = header.index + 1, grid.codes.shape[1]
        above = grid.codes[: header.index]
        return Sheet(
            file=self.file,
            options=self.options,
            columns=self.columns,
            headers=(header.headers + [parse_header("")] * width)[:width],
            header_row=start,
            found={name: positions[0] for name, positions in header.found.items()},
            values=grid.values,
            codes=grid.codes[start:],
            rows=np.arange(start, len(grid.codes)) + 1,
            problems=Problems(self.file),
            title=" ".join(as_text(grid.values[code]) for code in above[above != BLANK]),
        )


def _heads_a_sample(cell: Cell) -> bool:
    is_date = looks_like_date(cell) and not as_text(cell).isdigit()
    return bool(is_date or year_named(cell) or month_named(cell))


def _is_corner(header: Header, following: list[Cell]) -> bool:
    """Whatever a header says, and in whatever language, it heads lengths if only dates follow."""
    dates = [cell for cell in following if cell != ""]
    return (
        not {"age", "ages", "weight", "date", "dates", "period"} & set(header.words)
        and not re.match(r"\d", header.text)
        and len(dates) > 2
        and all(looks_like_date(cell) and not as_text(cell).isdigit() for cell in dates)
    )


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
        replace(header, unit=header.unit or unit)
        for header, unit in zip(sheet.headers, units, strict=True)
    ]
    return replace(sheet, headers=headers, codes=sheet.codes[1:], rows=sheet.rows[1:])


def _with_unit_column(sheet: Sheet) -> Sheet:
    """Move the unit from a column of its own into the header of the lengths."""
    for at, header in enumerate(sheet.headers):
        if header.key in ("unit", "units", "lengthunit", "lengthunits") and "length" in sheet.found:
            cells = sheet.distinct(at)[0]
            units = {UNIT_SPELLINGS.get(as_text(cell).lower()) for cell in cells} & set(
                LENGTH_UNITS
            )
            headers, length = list(sheet.headers), sheet.found["length"]
            if len({*units, headers[length].unit} - {None}) > 1:
                raise sheet.refusal("The lengths are in several units. Give them all in one.", at)
            if units:
                headers[length] = replace(headers[length], unit=units.pop())
                return replace(sheet, headers=headers)
    return sheet


def _refuse_rival_columns(sheet: Sheet, header: _Candidate) -> None:
    for name, positions in header.found.items():
        filled = [at for at in positions if not sheet.is_empty(at)] or positions
        first = sheet.found[name] = filled[0]
        for at in filled[1:]:
            if (sheet.codes[:, at] != sheet.codes[:, first]).any():
                one, other = (quoted(sheet.headers[each].cell) for each in (first, at))
                raise sheet.refusal(
                    f"Both {one} and {other} could be the column '{name}'. "
                    f"Rename one, or choose with --column {name}=HEADER."
                )
