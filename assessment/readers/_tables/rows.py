"""Telling a table's data from its empty rows, totals, footnotes and repeated headers."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import BLANK, as_text
from assessment.readers._problems import quoted
from assessment.readers._tables.selection import position_for
from assessment.readers._tables.sheet import Sheet

_TOTAL = r"(grand |sub[ -]?)?(totals?|totaux|totales)"
_JUST_TOTAL = re.compile(rf"{_TOTAL}\W*", re.IGNORECASE)
SUMMARY = re.compile(
    rf"(.* )?{_TOTAL}\b.*|(mean|average) \D*|sample (weight|wt|size)\b\D*"
    r"|(sums?|all|mean|average|jumlah|summe|σ|n)\W*",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(
    r"[#*`](?!\d).*|(source|fuente|fonte|notes?|nota|prepared|compiled|exported)\b.+", re.IGNORECASE
)


def data_rows(sheet: Sheet, widths: NDArray[np.intp] | None, *, with_totals: bool = False) -> Sheet:
    """The rows that hold data. `widths` counts the cells in each line of a text file."""
    for what, find in (
        ("a repeated header", _repeated_headers),
        ("a note", _footnotes),
        *[("a total", _totals)] * (not with_totals),
        ("a total", _unnamed_total),
    ):
        if len(sheet.rows):
            sheet = sheet.skip(find(sheet), what)
    if not len(sheet.rows):
        raise sheet.refusal("There are no rows of data under this header.")
    if widths is not None:
        _check_widths(sheet, widths[sheet.rows - 1], int(widths[sheet.header_row - 1]))
    return _filled_down(sheet) if sheet.options.fill_down else sheet


def _matching(sheet: Sheet, pattern: re.Pattern[str]) -> NDArray[np.bool_]:
    """Which of the sheet's values match."""
    return np.array(
        [isinstance(v, str) and len(v) < 300 and bool(pattern.fullmatch(v)) for v in sheet.values]
    )


def _repeated_headers(sheet: Sheet) -> NDArray[np.bool_]:
    repeated = np.full(len(sheet.rows), bool(sheet.found))
    for at in sheet.found.values():
        cell = sheet.headers[at].cell
        if cell == "" or cell not in sheet.values:
            return np.zeros_like(repeated)
        repeated &= sheet.codes[:, at] == sheet.values.index(cell)
    return repeated


def _footnotes(sheet: Sheet) -> NDArray[np.bool_]:
    first = sheet.codes[np.arange(len(sheet.rows)), (sheet.codes != BLANK).argmax(axis=1)]
    notes = np.zeros(len(sheet.rows), bool)
    for position in np.flatnonzero(_matching(sheet, _FOOTNOTE)[first]):
        cells = [as_text(sheet.values[code]) for code in sheet.codes[position] if code != BLANK]
        is_excel_error = re.fullmatch(r"#[A-Z/0]*[!?]?|#+", cells[0])
        is_comment = cells[0].startswith("# ") and not any(c[0].isdigit() for c in cells[1:])
        notes[position] = (len(cells) == 1 or is_comment) and not is_excel_error
    return notes


def _lacks_a_required_cell(sheet: Sheet) -> NDArray[np.bool_]:
    required = [c for c in sheet.columns if c.required and c.name in sheet.found]
    positions = [sheet.found[c.name] for c in required if not c.blank or c is required[0]]
    return np.asarray((sheet.codes[:, positions] == BLANK).any(axis=1))


def _totals(sheet: Sheet) -> NDArray[np.bool_]:
    summary = _matching(sheet, SUMMARY)
    totals = np.zeros(len(sheet.rows), bool)
    if not summary.any():
        return totals
    just_total = _matching(sheet, _JUST_TOTAL)
    # SUM and ALL are species, and N is "no", so in a column of text these prove nothing.
    code_like = _matching(sheet, re.compile(r"[A-Z]{3}|.", re.DOTALL))
    incomplete = _lacks_a_required_cell(sheet)
    columns = {sheet.found[c.name]: c for c in sheet.columns if c.name in sheet.found}
    for at, header in enumerate(sheet.headers):
        cells = sheet.codes[:, at]
        column = columns.get(at)
        if column and column.name == "species" and "boats_landed" in sheet.found:
            continue  # It may be all that is known of a boat's catch, which the caller can tell.
        if "measure" in header.words or (column and column.name == "measure"):
            totals |= just_total[cells] & incomplete & (at == 0)  # Else it means total length.
        elif column and column.kind in ("date", "length", "class", "age"):
            totals |= summary[cells]
        else:
            totals |= (summary & ~code_like)[cells] & incomplete
            if column or header.key == "sex":
                totals |= just_total[cells]
    return totals


def _unnamed_total(sheet: Sheet) -> NDArray[np.bool_]:
    """A last row that holds nothing but the sums of the columns above it."""
    total = np.zeros(len(sheet.rows), bool)
    if len(sheet.rows) < 3 or not _lacks_a_required_cell(sheet)[-1]:
        return total
    for at in np.flatnonzero(sheet.codes[-1]).tolist():
        cells, positions = sheet.distinct(at)
        try:
            numbers = np.array([float(as_text(c).replace(",", ".") or 0) for c in cells])[positions]
        except ValueError:
            return total
        if not np.isfinite(numbers).all() or not np.isclose(numbers[:-1].sum(), numbers[-1]):
            return total
    total[-1] = True
    return total


def _check_widths(sheet: Sheet, widths: NDArray[np.intp], header: int) -> None:
    """A line with a cell too many or too few has put values under the wrong headers."""
    header = max(header, *(at + 1 for at in sheet.found.values()), 1)
    delimiter = "a tab" if sheet.delimiter == "\t" else quoted(sheet.delimiter)
    beyond = sheet.codes[:, header:].any(axis=1)
    sheet.problems.add_where(
        beyond | (widths > max(header, widths.min())),
        sheet.rows,
        None,
        lambda at: (
            f"The row has {widths[at]} cells but the header has {header}. A value that "
            f"holds the delimiter ({delimiter}) needs quotation marks around it."
        ),
    )
    if len(widths) > 2 and widths[-1] < header <= widths[:-1].min():
        message = f"The last row has {widths[-1]} of {header} cells. Was the file cut short?"
        sheet.problems.add(sheet.rows[-1], None, message)
    sheet.problems.check()


def _filled_down(sheet: Sheet) -> Sheet:
    """Where a cell may rightly be empty, it repeats only if the named cells left of it do too.

    So a period without landings doesn't take the gear and boat of the period before.
    """
    needed = [c.name for c in sheet.columns if (c.required and not c.blank) or c.kind == "date"]
    needed += [name for c in sheet.columns for name in c.stand_ins if not c.blank]
    if "boats_landed" in sheet.found:
        needed.append("period")
    never_empty = {sheet.found.get(name) for name in needed}
    codes = sheet.codes.copy()
    own = np.arange(len(sheet.rows))
    continues = np.ones(len(own), bool)
    for at in sorted(
        {position_for(sheet, name, "--fill-down") for name in sheet.options.fill_down}
    ):
        blank = codes[:, at] == BLANK
        continues &= blank
        repeats = blank if at in never_empty else continues
        codes[:, at] = codes[np.maximum.accumulate(np.where(repeats, 0, own)), at]
    return replace(sheet, codes=codes)
