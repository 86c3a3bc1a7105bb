"""Landings that were published as totals: by year, quarter or month, area and species."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from assessment.readers._formats.grid import Cell, as_text, label_key, plain
from assessment.readers._formats.source import Source
from assessment.readers._formats.workbook import EPOCH_1900
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._survey.records import (
    first_of_group,
    group_numbers,
    names_all_species,
    report,
    tidy_labels,
)
from assessment.readers._tables.headers import Column
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame, with_plain_text
from assessment.readers._tables.unread import note_unread
from assessment.readers._tables.wide import holds_numbers
from assessment.readers._values import cells as _cells
from assessment.readers._values.dates import month_named, parse_dates, year_named
from assessment.readers._values.numbers import as_whole
from assessment.readers.names import is_placeholder

if TYPE_CHECKING:
    import pandas as pd


def _label(name: str, synonyms: str, fallbacks: str = "") -> Column:
    return Column(
        name, "text", required=False, synonyms=synonyms.split(", "), fallbacks=fallbacks.split(", ")
    )


_WEIGHT = Column(
    "landings_kg",
    "kilograms",
    required=False,
    minimum=0,
    synonyms=("catch", "landed", "weight", "quantity", "production", "tonnes", "tons", "kg", "t"),
    fallbacks=("total landings", "total catch", "total", "value", "estimate"),
)
_AREA = _label("area", "zone, site, centre, place", "district, state, region, province, country")
TOTALS_COLUMNS = (
    _label("year", "years"),
    _label("quarter", "qtr, q, quarters, trimestre"),
    _label("month", "months, mes, mois", "period, date, time, year month"),
    _AREA,
    _label("species", "resource", "group, species group, fish, name"),
    _label("gear", "sector, fleet"),
    _WEIGHT,
)
_SERIAL = re.compile(r"id|index|row|(s|sl|sr|serial)?no|remarks?|notes?|source")
_TIMES = ("year", "quarter", "month")
_QUARTER = re.compile(
    r"(?:q|qtr|quarter|t)\W*([1-4]|i{1,3}|iv)|([1-4]|i{1,3}|iv)(?:st|nd|rd|th)?\W*(?:q|qtr|quarter)\.?"
)
_BARE_QUARTERS = {"1": 1, "2": 2, "3": 3, "4": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4}
_QUARTERS_BY_MONTHS = {(1, 3): 1, (4, 6): 2, (7, 9): 3, (10, 12): 4}

# A year, the first month and the number of months. Zero is for what a cell doesn't say.
Period = tuple[int, int, int]


def read_totals(
    source: Source,
    options: ReadOptions | None = None,
    *,
    species: str | None = None,
    area: str | None = None,
) -> pd.DataFrame:
    """Published landings: `area, species, year, month, months, landings_kg`, indexed by row.

    A total covers `months` months from `month`. One that the file leaves empty has no row. An empty
    `area` is the whole country, and an empty `species` all of them. Periods, areas or species may
    run across the columns. `attrs["unit_assumed"]` says that the file names no unit.

    Args:
        species: That of a file which names none, or "all". Unknown columns are then areas.
        area: That of a file which names none. Unknown columns are then species.
    """
    sheet = open_sheet(source, TOTALS_COLUMNS, options)
    labels = [column for column in TOTALS_COLUMNS if column.name in ("area", "species", "gear")]
    # A file that has the column needs its cells, or a total would pass for the whole country's.
    sheet = replace(sheet, columns=[replace(column, required=True) for column in labels])
    frame = typed_frame(sheet)
    tidy_labels(sheet, frame)
    frame = with_plain_text(frame)
    for name, given in (("species", species), ("area", area)):
        if given and name in frame:
            raise sheet.refusal(f"The file has its own {name}, so --{name} can't be given.")
        if given:
            frame[name] = given

    side = np.max([_periods_down(sheet, name) for name in _TIMES], axis=0)
    columns, across = _columns_of_totals(sheet, frame)
    note_unread(sheet, {}, columns)
    frame = _long(sheet, frame, side, columns, across)
    frame = _checked(sheet, frame)
    frame.attrs["unit_assumed"] = not all(_cells.has_unit(sheet, at, _WEIGHT) for at in columns)
    if frame.attrs["unit_assumed"]:
        sheet.note("The file names no unit, so tonnes are assumed. Give --unit t or --unit kg.")
    return frame


def _period(cell: Cell, column: str = "") -> Period | None:
    """What a cell of that column, or a header, says of its period."""
    text = as_whole(cell)
    if year := year_named(text) or (re.fullmatch(r"18\d\d", text) and int(text)):
        return int(year), 0, 0
    if column == "month" and text.isdecimal():
        return (0, int(text), 1) if 1 <= int(text) <= 12 else None
    in_year = re.search(r"\b(19|20)\d\d(?!\d)", text.replace("_", " "))
    year = int(in_year[0]) if in_year else 0
    rest = text.replace(str(year), "", bool(year)).strip(" -/_,.")
    named = _QUARTER.fullmatch(rest)
    months = tuple(month_named(part) or 0 for part in re.split(r" ?(?:-|to) ?", rest))
    if named:
        rest = named[1] or named[2]
    quarter = _BARE_QUARTERS.get(rest) if named or column == "quarter" else None
    if quarter := quarter or _QUARTERS_BY_MONTHS.get((months[0], months[-1])):
        return year, 3 * quarter - 2, 3
    if len(months) == 1 and months[0]:
        return year, months[0], 1
    if column == "year":  # 2010-11 is a financial year there, not November.
        return None
    [day] = parse_dates([cell], "dmy", EPOCH_1900, months=True)
    return None if isinstance(day, str) or text.isdecimal() else (day.year, day.month, 1)


def _periods_down(sheet: Sheet, name: str) -> NDArray[np.int64]:
    if name not in sheet.found:
        return np.zeros((len(sheet.rows), 3), np.int64)
    at = sheet.found[name]
    cells, positions = sheet.distinct(at)
    texts = [as_text(cell) for cell in cells]
    is_financial = len(texts) > 1 and all(map(_spans_two_years, texts))
    periods = [None if is_financial else _period(cell, name) for cell in cells]
    # Without its quarter or month, a row is for its whole year.
    is_whole = [name != "year" and plain(text) in ("", "annual", "year", "all") for text in texts]
    unread = np.array([not (each or whole) for each, whole in zip(periods, is_whole, strict=True)])
    sheet.report(
        at,
        unread[positions],
        lambda row: (
            f"{quoted(sheet.cell(row, at))} is not a calendar {name}. Write it like 2020, "
            "2020-Q1 or 2020-01."
        ),
    )
    sheet.problems.check()
    return np.array([period or (0, 0, 0) for period in periods])[positions]


def _spans_two_years(text: str) -> bool:
    found = re.fullmatch(r"(\d{4})[-/](\d\d)", plain(text))
    return found is not None and (int(found[1]) + 1) % 100 == int(found[2])


def _header_period(sheet: Sheet, at: int) -> Period | None:
    cell = sheet.headers[at].cell
    return _period(_without_unit(cell) if isinstance(cell, str) else cell)


def _without_unit(header: str) -> str:
    return re.sub(r"(?i)[(\[].*?[)\]]|[ _](kg|t|tonnes|tons|mt)$", "", header).strip()


def _columns_of_totals(sheet: Sheet, frame: pd.DataFrame) -> tuple[list[int], str]:
    """Their positions, and what their headers name: `period`, `area`, `species` or nothing."""
    named = [at for at, header in enumerate(sheet.headers) if header.cell != ""]
    others = [at for at in named if at not in sheet.found.values()]
    if periods := [at for at in others if _header_period(sheet, at)]:
        if all(_spans_two_years(sheet.headers[at].text) for at in periods):
            raise sheet.refusal("These are financial years. Give calendar years.", periods[0])
        return periods, "period"
    weight = sheet.found.get("landings_kg")
    is_total = weight is not None and names_all_species(sheet.headers[weight].text)
    numeric = [
        at
        for at in others
        if _holds_totals(sheet, at)
        and not _SERIAL.fullmatch(sheet.headers[at].key)
        and not names_all_species(sheet.headers[at].text)
    ]
    lacking = [name for name in ("area", "species") if name not in frame]
    if weight is not None and not (is_total and len(numeric) > 1 and lacking):
        return [weight], ""
    if not numeric or not lacking:
        raise sheet.refusal(
            "There is no column 'landings_kg', and none for each period, area or species. "
            "Add it, or name its header with --column landings_kg=HEADER."
        )
    if len(lacking) > 1:
        listed = ", ".join(quoted(sheet.headers[at].cell) for at in numeric[:4])
        raise sheet.refusal(
            f"Are the columns {listed} areas or species? If they are areas, name the species with "
            "--species CODE (or `all`). If they are species, name the area with --area NAME."
        )
    return numeric, lacking[0]


def _holds_totals(sheet: Sheet, at: int) -> bool:
    """Even if none of them is known."""
    return holds_numbers(sheet, at) or all(
        is_placeholder(as_text(c)) for c in sheet.distinct(at)[0]
    )


def _long(
    sheet: Sheet, frame: pd.DataFrame, side: NDArray[np.int64], columns: list[int], across: str
) -> pd.DataFrame:
    import pandas as pd

    parts = []
    for at in columns:
        periods = side
        if across == "period":
            periods = np.maximum(side, _header_period(sheet, at) or 0)
        kg = _cells.numbers(sheet, at, _WEIGHT)
        if not _cells.has_unit(sheet, at, _WEIGHT):
            kg = np.where(_cells.bare_cells(sheet, at), 1000 * kg, kg)
        years, months, lengths = periods.T
        part = frame.assign(
            year=years, month=np.maximum(months, 1), months=np.where(lengths, lengths, 12)
        )
        if across in ("area", "species"):
            part[across] = _without_unit(sheet.headers[at].text)
        parts.append(part.assign(landings_kg=kg))
    sheet.problems.check()
    return pd.concat(parts).sort_index(kind="stable")


def _checked(sheet: Sheet, frame: pd.DataFrame) -> pd.DataFrame:
    if not frame["year"].all():
        raise sheet.refusal(
            "There is no year. Add it, or name its header with --column year=HEADER."
        )
    for name, whole in (("area", "the whole country"), ("species", "all species together")):
        if name not in frame:
            sheet.note(f"No {name} is named, so the totals are of {whole}. Else give --{name}.")
            frame[name] = ""
    frame["species"] = frame["species"].map(lambda text: "" if _is_every_species(text) else text)
    keys = ["area", "species", "year", "month", "months"]
    first = first_of_group(group_numbers(frame, keys + ["gear"] * ("gear" in frame)))
    report(
        sheet,
        frame,
        "year",
        first != np.arange(len(frame)),
        lambda at: f"Row {frame.index[first[at]]} is for the same period, area and species.",
    )
    sheet.problems.check()
    if "gear" in frame:
        frame = _over_gears(sheet, frame, keys)
    if unknown := frame["landings_kg"].isna().sum():
        sheet.note(f"Totals that are left empty stay unknown, and so do their years: {unknown:,}.")
    frame = frame.loc[frame["landings_kg"].notna(), [*keys, "landings_kg"]]
    if frame.empty:
        raise sheet.refusal("The file holds no total.")
    return frame


def _is_every_species(text: str) -> bool:
    """`ALL` is a species of FAO's list, and "Total pelagics" a group."""
    return text != "ALL" and label_key(text) in ("all", "allspecies", "allfish", "total")


def _over_gears(sheet: Sheet, frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    sheet.note("The gears of one period, area and species are added up.")
    groups = group_numbers(frame, keys)
    is_all = frame["gear"].map(label_key).isin(["all", "allgears", "allsectors"]).to_numpy()
    # Where a row for all gears is there, it stands for the others.
    counted = is_all | (np.bincount(groups, is_all)[groups] == 0)
    kg = np.bincount(groups, np.where(counted, frame["landings_kg"], 0))
    return frame.iloc[np.unique(groups, return_index=True)[1]].assign(landings_kg=kg)
