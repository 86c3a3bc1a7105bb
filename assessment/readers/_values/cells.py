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
from assessment.readers._formats.grid import BLANK, Cell, as_text
from assessment.readers._problems import FileError, Problems, quoted
from assessment.readers._tables.headers import CATCH_WEIGHTS, Column, parse_header
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import numbers as _numbers
from assessment.readers._values.dates import AmbiguousDatesError, parse_dates
from assessment.readers._values.unit_columns import row_factors
from assessment.readers._values.units import CONTAINERS, LENGTHS, UNITS, Stated, stated, usual_unit

MAX_TEXT = 1000
_QUANTITIES = {"hours": "hours fished", "days": "days fished", "price": "a price by weight"}
_MAIN_WEIGHTS = (*CATCH_WEIGHTS, "live_weight_kg", "processed_kg", "se_kg", "low_kg", "high_kg")
_RANGE = re.compile(r"([\d.,]+) ?(?:cm|mm)? ?(?:-+ ?<?|to|~) ?([\d.,]+)")
# As R and pandas write classes.
_INTERVAL = re.compile(r"[(\[]([\d.]+), ?([\d.]+)[)\]]")
_PLUS = re.compile(
    r"(?:>=?|≥|over|above) ?([\d.,]+)|([\d.,]+) ?(?:\+|plus|(?:and|&) (?:above|over))"
)
_UNIT_IN_TITLE = re.compile(
    r"(?:\b(?:in|en|em) |\bunits?: ?|\((?!(?:in|en|em) ))"
    r"('?(?:1?000 |thousands? |metric |mil |mil(?:es|hares|liers) |(?:of|de) )*\w+)"
)
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(:00)?")
_EXCEL_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
# With this share of a needed column empty, its cells were merged or written once.
_WRITTEN_ONCE = 0.3
# Without a stated unit, longer than nearly any fish landed.
_SURELY_NOT_CM = 600
_PROBABLY_NOT_CM = 200
_PROOFS_AGAINST_ONE = 3
# About one in ten numbers with three decimals ends in a zero, and so proves its mark.
_MOST_ON_ONE_PROOF = 50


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
    split = [_split(text, column.kind) for text in _numbers.plain_texts(cells)]
    mark = _decimal_mark(sheet, at, column, [part for each in split for part in each[:2]])
    parsed = np.full((len(cells), 2), np.nan)
    faults: list[str | None] = [None] * len(cells)
    factors = _unit_factors(sheet, at, column)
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


def _split(text: str, kind: str) -> tuple[str, str, bool, str | None]:
    """A cell's first number, its second, whether it is open-ended, and its unit."""
    text, unit = _numbers.split_unit(text)
    if kind in ("length", "class") and (
        match := _RANGE.fullmatch(text) or _INTERVAL.fullmatch(text)
    ):
        return match[1], match[2], False, unit
    if kind in ("class", "age") and (match := _PLUS.fullmatch(text)):
        return match[1] or match[2], "", True, unit
    if kind == "hours" and (match := _CLOCK.fullmatch(text)):
        return str(int(match[1]) * 60 + int(match[2])), "", False, "minutes"
    return text, "", False, unit


def _unit_factors(sheet: Sheet, at: int, column: Column) -> dict[str | None, float]:
    """What a number is multiplied by, for each unit that may follow it in its cell."""
    header = sheet.headers[at]
    units = UNITS.get(column.kind)
    if units is None:
        return {None: 1, header.unit: 1} | ({"%": 1} if "percent" in column.name else {})
    factors: dict[str | None, float]
    if column.kind not in LENGTHS:
        factors = {None: header_factor(sheet, at, column)}
        factors.update(units.items())
        return factors
    unit = header.unit
    if sheet.options.length_unit:
        unit = sheet.options.length_unit
        if header.unit not in (None, unit):
            sheet.note(f"Lengths are read in {unit}, although the header says {header.unit}.")
    if unit is not None and unit not in units:
        raise sheet.refusal(f"This column can't be in {unit}. Use {', '.join(units)}.", at)
    factors = {None: units[unit] if unit else 1}
    return factors | dict(units)


def unit_given(sheet: Sheet, column: Column) -> str | None:
    """The column's unit, if the user named one."""
    units = sheet.options.units
    return units.get(column.name) or (units.get("") if column.name in _MAIN_WEIGHTS else None)


def has_unit(sheet: Sheet, at: int, column: Column) -> bool:
    """Whether the file or the user says what the column's numbers are in."""
    said = _unit_in_file(sheet, at, column).unit or unit_given(sheet, column)
    return bool(said) or at in sheet.unit_columns


def unit_in_words(sheet: Sheet, at: int, column: Column) -> str:
    """What a column's numbers were read in, for the account."""
    if column.kind not in UNITS:
        return ""
    word = "for one" if column.kind == "price" else "in"
    if column.kind in LENGTHS:
        given, said = sheet.options.length_unit, Stated(sheet.headers[at].unit)
    else:
        given, said = unit_given(sheet, column), _unit_in_file(sheet, at, column)
    if given:
        return f"{word} {given}, as you said"
    if at in sheet.unit_columns and not said.unit:
        return f"in the units of {quoted(sheet.headers[sheet.unit_columns[at]].cell)}"
    multiple = f"{said.multiple:,.0f} " * (said.multiple != 1)
    if said.unit:
        return f"{word} {multiple}{said.unit}"
    if not bare_cells(sheet, at)[sheet.codes[:, at] != BLANK].any():
        return "with a unit in each cell"
    return f"{word} {multiple}{usual_unit(column.kind)} (assumed)"


def bare_cells(sheet: Sheet, at: int) -> NDArray[np.bool_]:
    """Which rows have no unit written after their number."""
    cells, positions = sheet.distinct(at)
    units = [_numbers.split_unit(text)[1] for text in _numbers.plain_texts(cells)]
    return np.array([unit is None for unit in units])[positions]


def _unit_in_file(sheet: Sheet, at: int, column: Column) -> Stated:
    """As the header has it, or else a title such as "Landings in tonnes"."""
    said = sheet.headers[at].stated_for(column)
    if said != Stated() or column.name not in _MAIN_WEIGHTS or at in sheet.unit_columns:
        return said
    if words := unit_in_title(f"{sheet.title}\n{sheet.page_title}"):
        sheet.note(f"The title gives the unit of the weights: {words}.")
        return stated(column.kind, parse_header(words).all_words)
    return said


def unit_in_title(title: str) -> str:
    """The words that say what a table's catches are in, or nothing."""
    for found in _UNIT_IN_TITLE.finditer(plain(title)):
        said = stated("kilograms", parse_header(found[1]).all_words)
        if said.unit or said.wrong in ("numbers", "nos", "pieces", *CONTAINERS):
            return found[1].strip()
    return ""


def header_factor(sheet: Sheet, at: int, column: Column) -> float:
    header = sheet.headers[at]
    allowed = ", ".join(UNITS[column.kind])
    said = _unit_in_file(sheet, at, column)
    if given := unit_given(sheet, column):
        chosen = stated(column.kind, parse_header(given).all_words)
        if not chosen.unit:
            raise sheet.refusal(f"--unit must be one of {allowed}, not {quoted(given)}.", at)
        if said.unit and said != chosen:
            sheet.note(f"{quoted(header.cell)} is read in {given}, whatever its header says.")
        elif at in sheet.unit_columns:
            sheet.note(
                f"{quoted(header.cell)} is read in {given}, whatever its column of units says."
            )
        return chosen.factor(column.kind)
    if said.wrong:
        what = _QUANTITIES.get(column.kind, "a weight")
        raise sheet.refusal(
            f"The header's unit, {quoted(said.wrong)}, is not that of {what}: it can't be in "
            f"anything but {allowed}. {_remedy(column)}",
            at,
        )
    return 1 if at in sheet.unit_columns else said.factor(column.kind)


def _remedy(column: Column) -> str:
    if column.kind == "days":
        return "Give whole or half days, as the survey counts them."
    if column.name in _MAIN_WEIGHTS or column.required:
        return (
            "Numbers of fish or boxes must first be turned into weights. If it does hold weights, "
            f"name their unit, as in --unit {column.name}=kg."
        )
    return f"To leave the column out, give --column {column.name}= with nothing after it."


def _decimal_mark(sheet: Sheet, at: int, column: Column, cells: list[str]) -> str | None:
    """The mark for numbers such as 1,234: from the flag, the column, the file or its delimiter."""
    doubtful = [text for text in cells if _numbers.is_ambiguous(text)]
    if sheet.options.decimal_mark or not doubtful:
        return sheet.options.decimal_mark
    signs = {text[-4] for text in doubtful}
    is_plain = signs == {"."} and sheet.delimiter in (",", None)
    proofs = _numbers.proofs_of_marks(cells) or _proofs_elsewhere(sheet)
    proven = _without_a_slip(sheet, proofs, len(doubtful), is_plain)
    if len(proven) == 1:
        return proven.pop()
    if not proven and is_plain:
        return "point"
    if not proven and len(signs) == 1:
        whole = [int(text) for text in cells if text.isascii() and text.isdigit() and len(text) < 9]
        grouped = signs == {","} and sheet.delimiter == "," and 100 <= max(whole or [0]) < 1000
        if column.kind == "integer" or grouped:
            sheet.note(f"Read {quoted(doubtful[0])} as thousands. If not, give --decimal-mark.")
            return "point" if signs == {","} else "comma"
    values, positions = sheet.distinct(at)
    holds = np.array([doubtful[0] in text for text in _numbers.plain_texts(values)])[positions]
    either = " or ".join(f"{value:g}" for value in _numbers.readings(doubtful[0]).values())
    raise sheet.refusal(
        f"{quoted(doubtful[0])} could be {either}, and no other number settles it. "
        "Give --decimal-mark point or --decimal-mark comma.",
        at,
        sheet.rows[holds.argmax()],
    )


def _without_a_slip(
    sheet: Sheet, proofs: dict[str, list[str]], doubtful: int, is_plain: bool
) -> set[str]:
    """The marks that are proven. One number typed with the other mark must not decide the rest."""
    lone = [mark for mark, texts in proofs.items() if len(texts) == 1]
    if len(lone) != 1:
        return set(proofs)
    [text] = proofs[lone[0]]
    others = proofs.keys() - lone
    if any(len(proofs[mark]) >= _PROOFS_AGAINST_ONE for mark in others):
        sheet.note(f"{quoted(text)} has another decimal mark than the other numbers. Check it.")
        return others
    is_expected = is_plain and lone == ["point"]
    if not others and doubtful > 1 and not is_expected:
        if is_plain or doubtful > _MOST_ON_ONE_PROOF:
            raise sheet.refusal(
                f"Only {quoted(text)} shows a decimal {lone[0]}, and {doubtful:,} other numbers "
                "depend on it. Check it, then give --decimal-mark point or --decimal-mark comma."
            )
        sheet.note(f"Only {quoted(text)} shows that the decimal mark is a {lone[0]}. Check it.")
    return set(proofs)


def _proofs_elsewhere(sheet: Sheet) -> dict[str, list[str]]:
    # Codes such as 03.11 say nothing about the decimal mark.
    codes = {sheet.found.get(c.name) for c in sheet.columns if c.kind in ("text", "date")}
    others = [at for at in range(len(sheet.headers)) if at not in codes]
    cells = [sheet.values[code] for code in np.unique(sheet.codes[:, others]).tolist()]
    parts = (_split(plain(cell), "class")[0] for cell in cells if isinstance(cell, str))
    return _numbers.proofs_of_marks(parts)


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
