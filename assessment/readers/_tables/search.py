"""Finding the header row that has the wanted columns, under each delimiter or on each sheet."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

import numpy as np

from assessment.readers._formats.delimited import TextFile
from assessment.readers._formats.grid import BLANK, Cell, Grid, as_text, check_size, trim
from assessment.readers._formats.workbook import Workbook
from assessment.readers._lengths.across import class_columns
from assessment.readers._options import ReadOptions
from assessment.readers._problems import FileError, Problems, quoted, refusal
from assessment.readers._tables.headers import (
    Column,
    Header,
    match_columns,
    parse_header,
    parse_headers,
)
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.dates import (
    looks_like_date,
    month_named,
    with_years_above,
    year_named,
)
from assessment.readers.account import Account
from assessment.wording import first_few

HEADER_WITHIN_ROWS = 60


@dataclass(frozen=True)
class Candidate:
    """A row that may be the header. Of two, the one with the higher `score` is likelier."""

    index: int
    headers: list[Header]
    found: dict[str, list[int]]
    complete: bool
    score: tuple[int, ...]
    classes_across: bool = False
    fish_in_columns: bool = False


@dataclass(frozen=True)
class Search:
    file: str
    columns: Sequence[Column]
    options: ReadOptions
    wide: bool
    noted: set[str] = field(default_factory=set)

    @cached_property
    def account(self) -> Account:
        return Account(self.file)

    @cached_property
    def problems(self) -> Problems:
        return Problems(self.file)

    def in_text(self, text: TextFile) -> tuple[str, Candidate]:
        tried: dict[str, Candidate] = {}
        failures = []
        for delimiter in text.delimiters:
            try:
                tried[delimiter] = self.best_row(text.rows(delimiter))
            except FileError as error:
                failures.append(error)
        if failures and not any(each.complete and each.score[2] > 1 for each in tried.values()):
            raise failures[0]
        delimiter = max(tried, key=lambda each: tried[each].score)
        return delimiter, tried[delimiter]

    def in_workbook(self, book: Workbook) -> dict[str, Candidate]:
        """The likeliest header of each sheet that may be meant."""
        titles = [title for title, visible in book.sheets.items() if visible]
        if self.options.sheet is not None:
            numbered = {str(number): title for number, title in enumerate(book.sheets, 1)}
            named = numbered | {title.strip().casefold(): title for title in book.sheets}
            given = str(self.options.sheet).strip().casefold()
            wanted = [given] if given in named else [each.strip() for each in given.split(",")]
            if unknown := [each for each in wanted if each not in named]:
                listed = ", ".join(map(quoted, book.sheets))
                message = f"--sheet names none of the sheets with {quoted(unknown[0])}: {listed}."
                raise refusal(self.file, message)
            titles = [title for title in book.sheets if title in map(named.get, wanted)]
        if not titles:
            raise refusal(self.file, "The workbook has no visible sheet. Name one with --sheet.")
        return {title: self.best_row(book.rows(title)) for title in titles}

    def best_sheet(self, tried: dict[str, Candidate]) -> str:
        fitting = [title for title in tried if tried[title].complete]
        if not any(column.required for column in self.columns):
            # Then any sheet would do, even one of notes.
            fitting = (
                [title for title in fitting if min(tried[title].score[1:]) > 1]
                or [title for title in fitting if tried[title].score[1]]
                or fitting
            )
        if len(fitting) > 1:
            listed = ", ".join(map(quoted, fitting))
            message = f"Several sheets hold such a table: {listed}. Choose one with --sheet."
            raise refusal(self.file, message)
        return max(tried, key=lambda each: tried[each].score)

    def lacking(self, found: Collection[str]) -> list[Column]:
        """The columns that are needed, and are neither among these nor made up for."""
        chosen = self.options.columns
        return [
            column
            for column in self.columns
            if column.name not in found
            and (chosen.get(column.name) or (column.required and not _stood_in(column, found)))
        ]

    def best_row(self, rows: Iterable[Sequence[Cell]]) -> Candidate:
        head = []
        for row in islice(rows, HEADER_WITHIN_ROWS):
            check_size(self.file, 1, len(row))
            head.append([trim(cell) for cell in row])
        candidates = [Candidate(0, [], {}, False, (-1, 0, 0))]
        for index, row in enumerate(head):
            if any(cell != "" for cell in row):
                candidate = self._candidate(index, row, head[index - 1] if index else [])
                below = head[index + 1] if index + 1 < len(head) else []
                candidate = self._with_classes_across(candidate, below)
                candidates.append(self._with_fish_in_columns(candidate))
        best = max(candidates, key=lambda each: each.score)
        # A wider table further down must not turn the one above it into its title.
        above = (each for each in candidates if _heads_a_table_above(each, best, head))
        return next(above, best)

    def _with_classes_across(self, row: Candidate, below: list[Cell]) -> Candidate:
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
        return Candidate(row.index, row.headers, found, complete, score, classes_across=True)

    def _with_fish_in_columns(self, row: Candidate) -> Candidate:
        """Years or dates head every column from the first, so none is left for the classes."""
        cells = [header.cell for header in row.headers]
        while cells and cells[-1] == "":
            cells.pop()
        lists_fish = self.wide and self.columns[0].kind == "class" and not row.found
        if not (lists_fish and cells and all(map(_heads_a_sample, cells))):
            return row
        return replace(row, complete=True, score=(True, 0, len(cells)), fish_in_columns=True)

    def _candidate(self, index: int, row: list[Cell], above: list[Cell]) -> Candidate:
        row = with_years_above(row, above)
        headers = parse_headers(row)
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
        complete = not self.lacking(found)
        named = sum(header.cell != "" for header in headers)
        # Dates across the top outweigh a "Sampling date" merged over them.
        merged = named > filled and "length" in found and "date" not in found
        dates = merged and sum(map(_heads_a_sample, row)) > 1
        dates |= sum(bool(month_named(cell)) for cell in row) > 2
        return Candidate(index, headers, found, complete, (complete, len(found) + dates, named))

    def _with_merged_cells(self, row: list[Cell], above: list[Cell]) -> list[Header]:
        """A header of two rows may name a column in the upper one only."""
        upper = [parse_header(cell) for cell in above]
        named = {at for (at, *_) in match_columns(upper, self.columns, {}).values()}
        if not all(_heads_a_sample(c) or not re.match(r"\d", as_text(c)) for c in row):
            named = set()
        return [
            upper[at] if header.cell == "" and at in named else header
            for at, header in enumerate(parse_headers([*row, *[""] * (len(above) - len(row))]))
        ]

    def require(self, header: Candidate) -> Candidate:
        if header.complete:
            return header
        if not header.headers:
            raise refusal(self.file, f"No table starts in the first {HEADER_WITHIN_ROWS} rows.")
        seen = ", ".join(quoted(each.cell) for each in header.headers[:15] if each.cell != "")
        problems = Problems(self.file)
        if len(header.headers) == 1 and " " in header.headers[0].text:
            problems.add(None, None, "If spaces separate the cells, give --delimiter space.")
        for column in self.lacking(header.found):
            wanted = self.options.columns.get(column.name)
            problems.add(
                header.index + 1,
                None,
                f"There is no column {quoted(wanted or column.name)} among {seen}. "
                f"Add it, or name its header with --column {column.name}=HEADER.",
            )
        problems.check()
        return header

    def cut(self, grid: Grid, header: Candidate) -> Sheet:
        start = header.index + 1
        width = grid.codes.shape[1]
        above = grid.codes[: header.index]
        lines = (" ".join(as_text(grid.values[c]) for c in row if c != BLANK) for row in above)
        sheet = Sheet(
            file=self.file,
            options=self.options,
            columns=self.columns,
            headers=(header.headers + [parse_header("")] * width)[:width],
            header_row=start,
            found={name: positions[0] for name, positions in header.found.items()},
            values=grid.values,
            codes=grid.codes[start:],
            rows=np.arange(start, len(grid.codes)) + 1,
            problems=self.problems,
            account=self.account,
            noted=self.noted,
            title="\n".join(filter(None, lines)),
        )
        # The row right above may be a part of the header.
        figures = [sum(_is_a_figure(grid.values[code]) for code in row) for row in above[:-1]]
        if rows := [number for number, count in enumerate(figures, 1) if count > 1]:
            sheet.note(f"Figures above the header are not read: row {first_few(rows)}.")
        return sheet


def _is_a_figure(cell: Cell) -> bool:
    return bool(re.fullmatch(r"\d[\d., ]*", as_text(cell)))


def _heads_a_table_above(row: Candidate, best: Candidate, head: list[list[Cell]]) -> bool:
    is_alike = row.found.keys() == best.found.keys()
    is_narrower = row.found.keys() < best.found.keys() and row.score[2] > 2
    if not (row.complete and row.score[1] and (is_alike or is_narrower)):
        return False
    between = head[row.index + 1 : best.index]
    has_figures = any(re.match(r"\d", as_text(cell)) for cells in between for cell in cells[1:])
    return has_figures and row.score[2] > 1


def _stood_in(column: Column, found: Collection[str]) -> bool:
    return bool(column.stand_ins) and all(name in found for name in column.stand_ins)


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
