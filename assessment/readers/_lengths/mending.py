"""Habits of length tables that put something other than data among the rows."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import plain
from assessment.readers._formats.grid import BLANK, Cell, as_text
from assessment.readers._problems import quoted
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.units import LENGTH_UNITS, UNIT_SPELLINGS

_OPEN_BELOW = re.compile(
    r"(?:<=?|≤|under|below|less than|up to) ?[\d.,]+ ?(?:cm|mm)?"
    r"|[\d.,]+ ?(?:cm|mm)? ?(?:and|&|or) (?:below|under|less)"
)

_NEGATIVE = re.compile(r"[-−]\d*[.,]?\d+")
# More negative lengths than this are no slips: the column must hold something else.
_MOST_STRAY_SHARE = 0.001


def is_open_below(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_OPEN_BELOW.fullmatch(plain(cell)))


def note_open_class(sheet: Sheet, cell: Cell) -> None:
    sheet.note(f"The open lowest class, {quoted(cell)}, is left out: its lengths are unknown.")


def without_open_lowest_class(sheet: Sheet) -> Sheet:
    at = sheet.found.get("length")
    if at is None or not any(c.name == "length" and c.kind == "class" for c in sheet.columns):
        return sheet
    cells, positions = sheet.distinct(at)
    is_open = np.array([is_open_below(cell) for cell in cells])
    if is_open.all():
        return sheet
    for position in np.flatnonzero(is_open):
        note_open_class(sheet, cells[position])
    return sheet.leave_out(is_open[positions], "an open lowest class")


def without_stray_negative_lengths(sheet: Sheet) -> Sheet:
    """One impossible fish among thousands must not cost an unattended run its result."""
    cells, positions = sheet.distinct(sheet.found["length"])
    is_negative = np.array([bool(_NEGATIVE.fullmatch(as_text(cell))) for cell in cells])[positions]
    if not 0 < is_negative.mean() <= _MOST_STRAY_SHARE:
        return sheet
    rows = ", ".join(map(str, sheet.rows[is_negative][:8]))
    sheet.note(f"Lengths below zero are left out: {is_negative.sum()} in all, at row {rows}.")
    return sheet.leave_out(is_negative, "a length below zero")


def with_unit_from_last_line(sheet: Sheet) -> Sheet:
    """FiSAT's tables end in a line that holds the unit of length alone."""
    filled = np.flatnonzero(sheet.codes.any(axis=1))
    if "length" not in sheet.found or not len(filled):
        return sheet
    last = filled[-1]
    at = sheet.found["length"]
    text = " ".join(as_text(sheet.values[code]) for code in sheet.codes[last] if code != BLANK)
    said = re.fullmatch(r"(?:(?:length )?units?\W*|lengths? in )?\(?(\w+)\)?\.?", plain(text))
    unit = UNIT_SPELLINGS.get(said[1]) if said else None
    if unit not in LENGTH_UNITS:
        return sheet
    headers = list(sheet.headers)
    if headers[at].unit not in (None, unit):
        message = f"The header says {headers[at].unit}, but the last line says {unit}. Mend one."
        raise sheet.refusal(message, at, sheet.rows[last])
    headers[at] = replace(headers[at], unit=unit)
    sheet.note(f"The last line gives the unit of length: {unit}.")
    return replace(sheet, headers=headers).take(filled[:-1])


def with_single_tabs(sheet: Sheet, widths: NDArray[np.intp]) -> tuple[Sheet, NDArray[np.intp]]:
    """Close up rows in which extra tabs only line up the columns. `widths` counts lines' cells."""
    columns = sum(header.cell != "" for header in sheet.headers)
    if sheet.delimiter != "\t" or widths[sheet.header_row - 1] != columns:
        return sheet, widths
    filled = sheet.codes != BLANK
    padded = (widths[sheet.rows - 1] > columns) & (filled.sum(axis=1) == columns)
    if not filled[padded, columns:].any():
        return sheet, widths
    sheet.note(f"Doubled tabs are read as one, first in row {sheet.rows[padded][0]}.")
    codes = sheet.codes.copy()
    widths = widths.copy()
    leftwards = np.argsort(~filled[padded], axis=1, kind="stable")
    codes[padded] = np.take_along_axis(codes[padded], leftwards, axis=1)
    widths[sheet.rows[padded] - 1] = columns
    return replace(sheet, codes=codes), widths
