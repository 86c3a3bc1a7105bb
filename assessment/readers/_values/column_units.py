"""The unit of a column's numbers: as the user, its header or the table's title gives it."""

import re

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import plain
from assessment.readers._formats.grid import BLANK
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import CATCH_WEIGHTS, Column, parse_header
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import numbers as _numbers
from assessment.readers._values.units import CONTAINERS, LENGTHS, UNITS, Stated, stated, usual_unit

_QUANTITIES = {"hours": "hours fished", "days": "days fished", "price": "a price by weight"}
_MAIN_WEIGHTS = (*CATCH_WEIGHTS, "live_weight_kg", "processed_kg", "se_kg", "low_kg", "high_kg")
_UNIT_IN_TITLE = re.compile(
    r"(?:\b(?:in|en|em) |\bunits?: ?|\((?!(?:in|en|em) ))"
    r"('?(?:1?000 |thousands? |metric |mil |mil(?:es|hares|liers) |(?:of|de) )*\w+)"
)


def unit_factors(sheet: Sheet, at: int, column: Column) -> dict[str | None, float]:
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
