"""Columns that give the unit of another, row by row."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import Cell, as_text
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Column, Header, parse_header
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.majority import nearly_all
from assessment.readers._values.numbers import MISSING
from assessment.readers._values.units import (
    CONTAINERS,
    COUNTS,
    LENGTHS,
    OTHER_TIMES,
    UNIT_SPELLINGS,
    UNITS,
    WEIGHTS,
    Stated,
    stated,
    unit_named,
    word_set,
)

_UNIT_WORDS = {"unit", "units", "uom", "unite", "unidad", "unidade", "satuan"}
_FILLERS = {"of", "measure", "measurement", "type", "code", "name"}
# How the header of a column of units may name its quantity.
_QUANTITIES = {
    **dict.fromkeys(WEIGHTS, word_set("weight wt catch quantity qty landings mass")),
    **dict.fromkeys(LENGTHS, word_set("length len size")),
    "hours": word_set("duration time effort hours fishing"),
    "days": word_set("duration time effort fishing"),
    "price": word_set("price rate"),
}
_SOME_UNIT = UNIT_SPELLINGS.keys() | COUNTS | CONTAINERS | OTHER_TIMES


def with_unit_columns(sheet: Sheet) -> Sheet:
    """Tie each column of units to the column that it speaks of."""
    tied: dict[int, int] = {}
    for at in sheet.unread():
        if not (_says_unit(sheet.headers[at]) or _holds_units_of_catch(sheet, at)):
            continue
        free = [c for c in sheet.columns if sheet.found.get(c.name) not in (None, *tied)]
        column = _column_meant(sheet, at, free)
        if column is None:
            continue
        if column.kind in UNITS:
            tied[sheet.found[column.name]] = at
        elif len(_units_in(sheet, at)) > 1:
            header = quoted(sheet.headers[sheet.found[column.name]].cell)
            raise sheet.refusal(f"{header} is in several units. Give it all in one.", at)
    sheet = replace(sheet, unit_columns=tied)
    for column in sheet.columns:
        if column.kind in LENGTHS and sheet.found.get(column.name) in tied:
            sheet = _with_one_length_unit(sheet, sheet.found[column.name])
    return sheet


def row_factors(sheet: Sheet, at: int, column: Column, filled: NDArray[np.bool_]) -> NDArray:
    """What each row's number is multiplied by, going by its unit. Faults are reported."""
    unit_at = sheet.unit_columns[at]
    cells, positions = sheet.distinct(unit_at)
    said = [_stated(cell, column) for cell in cells]
    in_header = sheet.headers[at].stated_for(column)
    known = {each for each in said if each.unit}
    # A row without a unit takes the header's, or the only one that the others have.
    usual = in_header if in_header.unit else (next(iter(known)) if len(known) == 1 else None)
    factors = np.ones(len(cells))
    faults = [""] * len(cells)
    for index, (cell, each) in enumerate(zip(cells, said, strict=True)):
        if each.wrong:
            faults[index] = f"{quoted(cell)} is not one of {', '.join(UNITS[column.kind])}."
        elif each.unit and in_header.unit and each != in_header:
            faults[index] = f"This says {quoted(cell)}, but the header says {in_header.unit}."
        elif chosen := each if each.unit else usual:
            factors[index] = chosen.factor(column.kind)
        elif known:
            faults[index] = "The unit is missing, and the other rows have several."
    faulty = np.array([bool(fault) for fault in faults])[positions] & filled
    sheet.report(unit_at, faulty, lambda row: faults[positions[row]])
    return factors[positions]


def _stated(cell: Cell, column: Column) -> Stated:
    if as_text(cell).lower() in MISSING:
        return Stated()
    return stated(column.kind, parse_header(cell).all_words, by_container="basket" in column.name)


def _says_unit(header: Header) -> bool:
    return bool(_UNIT_WORDS & set(header.all_words)) or header.key == "measure"


def _holds_units_of_catch(sheet: Sheet, at: int) -> bool:
    """Whatever its header. Letters alone prove nothing."""
    words = (as_text(sheet.cell(row, at)).lower() for row in range(min(len(sheet.rows), 50)))
    said = [word for word in words if word not in MISSING]
    is_weight = {word for word in said if unit_named(word, "kilograms")}
    units = is_weight | COUNTS | CONTAINERS
    return any(len(word) > 1 for word in is_weight) and nearly_all([w in units for w in said])


def _units_in(sheet: Sheet, at: int) -> set[str]:
    words = (word for cell in sheet.distinct(at)[0] for word in parse_header(cell).all_words)
    return {UNIT_SPELLINGS.get(word, word) for word in words if word in _SOME_UNIT}


def _column_meant(sheet: Sheet, at: int, columns: list[Column]) -> Column | None:
    """The one that its header names. Failing that, the nearest whose units it holds."""
    named = set(sheet.headers[at].words) - _UNIT_WORDS - _FILLERS
    if not _says_unit(sheet.headers[at]):
        named = set()
    numeric = [column for column in columns if column.kind in (*UNITS, "number")]
    numeric.sort(key=lambda c: (sheet.found[c.name] > at, abs(at - sheet.found[c.name])))
    others = (sheet.headers[other].words for other in sheet.unread() if other != at)
    for column in numeric:
        if named and named == set(sheet.headers[sheet.found[column.name]].words):
            return column
    if named and named in map(set, others):
        return None
    units = _units_in(sheet, at)
    fitting = [
        column
        for column in numeric
        if units and (not named or named & _QUANTITIES.get(column.kind, frozenset()))
    ]
    own = (c for c in fitting if c.kind in UNITS and any(unit_named(u, c.kind) for u in units))
    weights = (c for c in fitting if c.kind in WEIGHTS and units & (COUNTS | CONTAINERS))
    beside = (c for c in fitting if named or sheet.found[c.name] == at - 1)
    # A weight goes before the price of a kg, which has the same units.
    return min(own, key=lambda c: c.kind == "price", default=None) or next(
        weights, next(beside, None)
    )


def _with_one_length_unit(sheet: Sheet, at: int) -> Sheet:
    """Classes can't be made of lengths in several units, so the one unit goes into the header."""
    unit_at = sheet.unit_columns[at]
    headers = list(sheet.headers)
    units = _units_in(sheet, unit_at) | {headers[at].unit or ""}
    if len(units - {""}) > 1:
        raise sheet.refusal("The lengths are in several units. Give them all in one.", unit_at)
    headers[at] = replace(headers[at], unit=max(units) or None)
    return replace(sheet, headers=headers)
