"""Typing a sheet's columns. Each distinct cell is parsed once; faults go to `sheet.problems`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment._core.spelling import plain
from assessment.readers._formats import limits as _limits
from assessment.readers._formats.delimited import looks_western
from assessment.readers._formats.grid import Cell, as_text
from assessment.readers._problems import FileError, Problems, quoted
from assessment.readers._tables.headers import Column
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import numbers as _numbers
from assessment.readers._values.column_units import unit_factors, unit_given
from assessment.readers._values.dates import AmbiguousDatesError, parse_dates
from assessment.readers._values.decimal_marks import decimal_mark
from assessment.readers._values.unit_columns import row_factors
from assessment.readers._values.units import LENGTHS, UNITS

MAX_TEXT = 1000
_EXCEL_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
# With this share of a needed column empty, its cells were merged or written once.
_WRITTEN_ONCE = 0.3
# Without a stated unit, longer than nearly any fish landed.
_SURELY_NOT_CM = 600
_PROBABLY_NOT_CM = 200


@dataclass(frozen=True)
class Spans:
    """Cells such as `13`, `13-14` or `80+`: `start`, `end` (else NaN) and whether it is `plus`."""

    start: Floats
    end: Floats
    plus: NDArray[np.bool_]

    def take(self, picked: NDArray[np.intp] | NDArray[np.bool_]) -> "Spans":
        return Spans(self.start[picked], self.end[picked], self.plus[picked])


def texts(sheet: Sheet, at: int, column: Column) -> tuple[list[str], NDArray[np.intp]]:
    """A column's distinct texts, and each row's position among them."""
    cells, positions = sheet.distinct(at)
    _report(sheet, at, positions, [_text_fault(cell) for cell in cells])
    words = [as_text(cell) for cell in cells]
    _report_blanks(sheet, at, column, np.array([not word for word in words])[positions])
    if sheet.likely_encodings and (accented := [word for word in words if not word.isascii()]):
        odd = np.array([not looks_western(word) for word in words])[positions]
        if odd.any():
            likely = ", ".join(sheet.likely_encodings()) or "cp1250, cp1251"
            raise sheet.refusal(
                f"{quoted(words[positions[odd.argmax()]])} looks garbled: the file doesn't say how "
                f"its letters are encoded. Give --encoding (perhaps {likely} or cp1252), or save "
                "it as CSV UTF-8.",
                at,
                sheet.rows[odd.argmax()],
            )
        sheet.note(f"Read as Windows-1252. If {quoted(accented[0])} is wrong, give --encoding.")
    distinct, merged = np.unique(np.array(words, object), return_inverse=True)
    return distinct.tolist(), merged[positions]


def holds_numbers(sheet: Sheet, at: int) -> bool:
    cells = [cell for cell in sheet.distinct(at)[0][:200] if cell != ""]
    numeric = sum(
        not isinstance(cell, str) or bool(_numbers.readings(_numbers.split_unit(plain(cell))[0]))
        for cell in cells
    )
    return numeric > 0 and numeric >= len(cells) / 2


def _text_fault(cell: Cell) -> str | None:
    if isinstance(cell, date):
        return f"{quoted(cell)} is a date, where a name or code belongs. Format the column as text."
    if isinstance(cell, str) and len(cell) > MAX_TEXT:
        return f"{quoted(cell)} is longer than {MAX_TEXT:,} characters."
    if isinstance(cell, str) and _EXCEL_ERROR.fullmatch(cell):
        return f"{quoted(cell)} is a spreadsheet's error, not a name or code."
    if isinstance(cell, str) and re.search(r"[\x00-\x1f\ud800-\udfff]", cell):
        return f"{quoted(cell)} holds a control character."
    return None


def dates(sheet: Sheet, at: int, column: Column, *, months: bool) -> NDArray[np.datetime64]:
    cells, positions = sheet.distinct(at)
    try:
        parsed = parse_dates(cells, _date_order(sheet, at), sheet.epoch, months=months)
    except AmbiguousDatesError as error:
        row = sheet.rows[(positions == error.position).argmax()]
        raise sheet.refusal(str(error), at, row) from None
    blank = np.array([cell == "" for cell in cells])
    faults = [None if empty else day for day, empty in zip(parsed, blank, strict=True)]
    _report(sheet, at, positions, faults)
    _report_blanks(sheet, at, column, blank[positions])
    days = [day if isinstance(day, date) else None for day in parsed]
    return np.array(days, "datetime64[D]")[positions]


def _date_order(sheet: Sheet, at: int) -> str | None:
    """The order given by the flag, or by a header such as `Date (dd/mm/yyyy)`."""
    stated = re.search(r"d{1,2}m{1,2}yy|m{1,2}d{1,2}yy|yymmdd", sheet.headers[at].full_key)
    return sheet.options.date_order or (stated and "".join(dict.fromkeys(stated[0])))


def numbers(sheet: Sheet, at: int, column: Column) -> Floats:
    spans = number_spans(sheet, at, column)
    return np.where(np.isnan(spans.end), spans.start, (spans.start + spans.end) / 2)


def numbers_if_any(sheet: Sheet, at: int, column: Column) -> Floats | None:
    """A trial that reports nothing. Faulty cells are NaN, and a column of other things is None."""
    if not holds_numbers(sheet, at):
        return None
    quiet = replace(sheet.options, on_note=None)
    try:
        return numbers(replace(sheet, problems=Problems(sheet.file), options=quiet), at, column)
    except FileError:
        return None


def number_spans(sheet: Sheet, at: int, column: Column) -> Spans:
    """A column's numbers in the unit of its kind. Only lengths have ranges; ages may be `7+`."""
    cells, positions = sheet.distinct(at)
    split = [_numbers.split_cell(text, column.kind) for text in _numbers.plain_texts(cells)]
    mark = decimal_mark(sheet, at, column, [part for each in split for part in each[:2]])
    parsed = np.full((len(cells), 2), np.nan)
    faults: list[str | None] = [None] * len(cells)
    factors = unit_factors(sheet, at, column)
    for index, (cell, (start, end, _, unit)) in enumerate(zip(cells, split, strict=True)):
        if unit not in factors:
            faults[index] = f"{quoted(cell)} is not in a unit that this column takes."
            continue
        for side, text in enumerate((start, end) if end else (start,)):
            settled = mark if sheet.options.decimal_mark or _numbers.is_ambiguous(text) else None
            value = _numbers.parse_number(cell, text, settled)
            if isinstance(value, str):
                faults[index] = value
            else:
                parsed[index, side] = value * factors[unit]
    if column.kind in UNITS and any(factors.get(each[3]) != 1 for each in split):
        parsed = parsed.round(9)  # 123 mm is 12.3 cm, not 12.300000000000001.
    _report(sheet, at, positions, faults)
    unread = np.array([fault is not None for fault in faults])
    parsed[unread] = np.nan
    spans = Spans(parsed[:, 0], parsed[:, 1], np.array([s[2] for s in split])).take(positions)
    if at in sheet.unit_columns and column.kind not in LENGTHS and not unit_given(sheet, column):
        is_bare = np.array([each[3] is None for each in split])[positions]
        by_row = row_factors(sheet, at, column, is_bare & (spans.start > 0))
        spans = replace(spans, start=(spans.start * np.where(is_bare, by_row, 1)).round(9))
    _report_blanks(sheet, at, column, np.isnan(spans.start) & ~unread[positions])
    _check_range(sheet, at, column, spans)
    if column.kind in ("length", "class") and not any(each[3] for each in split):
        _check_length_unit(sheet, at, spans.start)
    return spans


def _check_range(sheet: Sheet, at: int, column: Column, spans: Spans) -> None:
    low, high = column.minimum, column.maximum
    if column.kind in UNITS and low is None:
        low = 0
    if column.kind in ("length", "class") and high is None:
        high = _limits.MAX_LENGTH_CM
    values = spans.start
    for faulty, cause in (
        (values < (-np.inf if low is None else low), f"is below {low}"),
        (np.fmax(values, spans.end) > (np.inf if high is None else high), f"is above {high}"),
        (spans.end <= values, "must rise from its lower limit to its upper"),
        ((values % 1 > 0) & (column.kind == "integer"), "is not a whole number"),
    ):
        _report_cells(sheet, at, faulty, cause)


def _report_cells(sheet: Sheet, at: int, faulty: NDArray[np.bool_], cause: str) -> None:
    sheet.report(at, faulty, lambda row: f"{quoted(sheet.cell(row, at))} {cause}.")


def _check_length_unit(sheet: Sheet, at: int, lengths: Floats) -> None:
    lengths = lengths[~np.isnan(lengths)]
    if sheet.options.length_unit or sheet.headers[at].unit or not len(lengths):
        return
    remedy = "Give --length-unit mm or --length-unit cm."
    title = plain(sheet.title)
    if re.search(r"(?<![\d/.-])(?<!\d )\b(mm|millimet\w+)\b(?![/.-]\w)", title):
        raise sheet.refusal(f"The title speaks of mm, but the header has no unit. {remedy}", at)
    if np.quantile(lengths, 0.9) > _SURELY_NOT_CM:
        raise sheet.refusal(f"Lengths up to {lengths.max():g} look like mm. {remedy}", at)
    if (
        np.quantile(lengths, 0.99, method="lower" if len(lengths) > 20 else "higher")
        > _PROBABLY_NOT_CM
    ):
        sheet.note(f"Lengths up to {lengths.max():g} are read as cm. For mm give --length-unit mm.")


def _report(sheet: Sheet, at: int, positions: NDArray[np.intp], results: Sequence[object]) -> None:
    """Report every row whose distinct cell gave a message in place of a value."""
    faulty = np.array([isinstance(result, str) for result in results])
    if faulty.any():
        sheet.report(at, faulty[positions], lambda row: str(results[positions[row]]))


def _report_blanks(sheet: Sheet, at: int, column: Column, blank: NDArray[np.bool_]) -> None:
    if column.required and not column.blank:
        message = f"The {column.name.replace('_', ' ')} is missing."
        if sheet.origins and column.name == "boats_landed":
            message += " Write 0 if no boat landed, or leave the submission out with --only."
        elif blank.mean() > _WRITTEN_ONCE and not blank[0]:
            message += f" If it is as above, name {column.name} in --fill-down."
        sheet.report(at, blank, message)
