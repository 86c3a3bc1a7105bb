"""A stock's landings, and its indices of abundance, by month or by year."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from assessment._core.greatest_catches import COUNTRY_YEAR_KG
from assessment._core.spelling import spelling_key
from assessment.readers._formats.source import Source
from assessment.readers._options import ReadOptions
from assessment.readers._problems import quoted
from assessment.readers._stock.periods import TIMING, periods
from assessment.readers._survey.records import tidy_labels
from assessment.readers._tables.accounting import give_account, weight_in_words
from assessment.readers._tables.headers import Column, parse_header
from assessment.readers._tables.locate import open_sheet
from assessment.readers._tables.rivals import WRONG_COLUMN, refuse_other_weights
from assessment.readers._tables.sheet import Sheet
from assessment.readers._tables.table import typed_frame, with_plain_text
from assessment.readers._tables.unread import note_unread
from assessment.readers._tables.wide import sample_columns
from assessment.readers._values.column_units import has_unit, header_factor
from assessment.readers._values.units import COUNTS, stated, unit_named

if TYPE_CHECKING:
    import pandas as pd

_KG = Column(
    "landings_kg",
    "kilograms",
    synonyms=("landings", "catch", "landed", "total catch"),
    stand_ins=("landings_number",),
    blank=True,
    minimum=0,
)
_NUMBER = Column(
    "landings_number",
    synonyms=("landings numbers", "catch number", "catch numbers", "number landed"),
    required=False,
    minimum=0,
)
_BESIDE_KG = (
    Column("se_kg", "kilograms", synonyms=("se", "standard error"), required=False, minimum=0),
    Column("low_kg", "kilograms", required=False, minimum=0),
    Column("high_kg", "kilograms", required=False, minimum=0),
    Column("equilibrium_catch", "kilograms", required=False, minimum=0),
)
LANDINGS = (
    _KG,
    Column("gear", "text", synonyms=("fleet",), required=False),
    *_BESIDE_KG,
    Column("trips", synonyms=("effort",), required=False, minimum=0),
    _NUMBER,
    Column("se_number", required=False, minimum=0),
)
_INDEX = (
    Column("index", synonyms=("cpue", "abundance", "biomass"), blank=True, minimum=0),
    Column("name", "text", synonyms=("series", "fleet"), fallbacks=("gear",), required=False),
    Column("cv", required=False, minimum=0, maximum=3),
    Column("unit", "text", synonyms=("units",), required=False),
)


def read_stock_landings(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """One stock's landings by `month` or `year`, indexed by the file's row numbers.

    A row has `landings_kg`, or else `landings_number` in single fish. The columns `gear`, `se_kg`,
    `low_kg`, `high_kg`, `se_number`, `trips` and `equilibrium_catch` are kept if they are there.
    The last is a gear's yearly catch before the data, and is put on its first row.
    """
    sheet = open_sheet(source, (*LANDINGS, *TIMING), options)
    check_weights(sheet)
    table = landings_in(sheet)
    account_for_series(sheet, table)
    return table


def check_weights(sheet: Sheet) -> None:
    if "landings_kg" in sheet.found:
        refuse_other_weights(sheet, _KG)
    note_unread(sheet, {})


def account_for_series(sheet: Sheet, table: pd.DataFrame) -> None:
    sums = table.reindex(columns=["landings_kg", "landings_number"]).sum()
    totals = [weight_in_words(sums.iloc[0]), f"{sums.iloc[1]:,.0f} fish"]
    total = " and ".join(text for text, amount in zip(totals, sums, strict=True) if amount)
    give_account(sheet, dates=table["year" if "year" in table else "month"], total=total)


def landings_in(sheet: Sheet, *further: Column) -> pd.DataFrame:
    table = _series(sheet, (*LANDINGS, *further), by="gear")
    gears = _names(table, "gear")
    if "landings_kg" in table and "landings_number" in table:
        _keep_one_amount(sheet, table, gears)
    _apply_the_landings_units(sheet, table, gears)
    if "landings_kg" in table:
        message = f"No stock gives so much. {WRONG_COLUMN}"
        is_too_much = (table["landings_kg"] > COUNTRY_YEAR_KG).to_numpy()
        sheet.report(sheet.found["landings_kg"], is_too_much, message)
        sheet.problems.check()
    if "equilibrium_catch" in table:
        table["equilibrium_catch"] = _on_each_first_row(sheet, table, gears)
    return table


def read_index(source: Source, options: ReadOptions | None = None) -> pd.DataFrame:
    """The `index` by `month` or `year`, with its `cv`, `name` and `unit` if they are there.

    The unit is "weight" or "number".
    """
    sheet = open_sheet(source, (*_INDEX, *TIMING), options)
    for at in sample_columns(sheet):
        sheet.note(
            f"Column {quoted(sheet.headers[at].cell)} is not used. If it is another index, give "
            "its values as further rows, with a column 'name' to tell the two apart."
        )
    table = _series(sheet, _INDEX, by="name")
    if (zeros := table.index[table["index"] == 0]).size:
        sheet.note(f"An index of 0 can't be fitted, and is left out: first in row {zeros[0]}.")
    if "unit" in table:
        table["unit"] = _index_units(sheet, table)
    account_for_series(sheet, table)
    return table


def _series(sheet: Sheet, columns: Sequence[Column], by: str) -> pd.DataFrame:
    times = periods(sheet)
    table = typed_frame(sheet, columns=columns)
    tidy_labels(sheet, table)
    table = with_plain_text(table).assign(**times)[[*times, *table]]
    names = _names(table, by)
    period = next(iter(times))
    at = sheet.found.get("date", sheet.found.get(period, 0))
    repeated = table.groupby([*times, names], dropna=False).cumcount().to_numpy() > 0
    each = f"{period} and {by}" if by in table else period
    sheet.report(
        at,
        repeated,
        f"This {period} is there twice. Give one row for each {each}, for this stock alone.",
    )
    if len(times) > 1:
        has_months = table["month"].notna().groupby([table["year"], names]).transform("any")
        sheet.report(
            at,
            (has_months & table["month"].isna()).to_numpy(),
            "This row has no month, but others of its year have. Give the year or its months.",
        )
    sheet.problems.check()
    return table


def _names(table: pd.DataFrame, column: str) -> pd.Series:
    """Each row's gear or index, as a key. Without the column all are one."""
    if column not in table:
        return table.index.to_series(name=column).map(lambda row: "")
    return table[column].fillna("").map(spelling_key)


def _keep_one_amount(sheet: Sheet, table: pd.DataFrame, gears: pd.Series) -> None:
    """The weight, unless it is a zero that only fills the cell of a gear that counts its fish."""
    kg, number = table["landings_kg"], table["landings_number"]
    is_weighed = (kg > 0).groupby(gears).transform("any")
    is_counted = number.notna() & ~(kg > 0) & ((number > 0) | ~is_weighed)
    if ((kg > 0) & (number > 0)).any():
        sheet.note("Where a row has both a weight and a number of fish, the weight is used.")
    table["landings_kg"] = kg.mask(is_counted)
    table["landings_number"] = number.where(is_counted)


def _apply_the_landings_units(sheet: Sheet, table: pd.DataFrame, gears: pd.Series) -> None:
    """A column that names no unit of its own is in that of the landings, such as tonnes."""
    has_number = table.reindex(columns=["landings_number"])["landings_number"].notna()
    is_counted = has_number.groupby(gears).transform("any")
    per_count = _multiple(sheet, "landings_number")
    per_weight = 1.0
    if "landings_kg" in table:
        per_weight = header_factor(sheet, sheet.found["landings_kg"], _KG)
    bare = [
        column.name
        for column in _BESIDE_KG
        if column.name in table and not has_unit(sheet, sheet.found[column.name], column)
    ]
    for name in bare:
        table[name] *= is_counted.map({True: per_count, False: per_weight})
    if "landings_number" in table:
        table["landings_number"] *= per_count
    if "se_number" in table:
        table["se_number"] *= _multiple(sheet, "se_number", per_count)
    elif "se_kg" in bare and is_counted.any():
        table["se_number"] = table["se_kg"].where(is_counted)
        table["se_kg"] = table["se_kg"].mask(is_counted)


def _multiple(sheet: Sheet, name: str, usual: float = 1.0) -> float:
    """The fish that a 1 stands for, as under "landings number (thousands)"."""
    if name not in sheet.found:
        return usual
    words = [word for word in sheet.headers[sheet.found[name]].all_words if word not in COUNTS]
    multiple = stated("kilograms", words).multiple
    return usual if multiple == 1 else multiple


def _on_each_first_row(sheet: Sheet, table: pd.DataFrame, gears: pd.Series) -> pd.Series:
    """The equilibrium catch may be written on any one of a gear's rows, or on all."""
    given = table["equilibrium_catch"]
    value = given.groupby(gears).transform("max")
    sheet.report(
        sheet.found["equilibrium_catch"],
        ((given > 0) & (given != value)).to_numpy(),
        "A gear has one equilibrium catch, but another of its rows gives a different one.",
    )
    sheet.problems.check()
    in_order = table.sort_values([name for name in ("year", "month") if name in table]).index
    return value.mask(gears[in_order].duplicated())


def _index_units(sheet: Sheet, table: pd.DataFrame) -> pd.Series:
    """From such words as "number", "fish per hour" or "kg per trip"."""
    names = _names(table, "name")
    written = table["unit"].mask(table["unit"] == "")
    first = written.groupby(names).transform("first").fillna("weight")
    sheet.report(
        sheet.found["unit"],
        (written.notna() & (written != first)).to_numpy(),
        "This index is in several units. Give it all in one.",
    )
    sheet.problems.check()
    return first.map(lambda text: _index_unit(sheet, text))


def _index_unit(sheet: Sheet, text: str) -> str:
    for word in parse_header(text).all_words:
        if word in ("weight", "biomass") or unit_named(word, "kilograms"):
            return "weight"
        if word in COUNTS:
            return "number"
    sheet.note(f"The unit {quoted(text)} is taken as a weight. If it counts fish, write 'number'.")
    return "weight"
