"""Files whose columns go by the user's own names, or that come in more than one layout."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from assessment._core.arguments.columns import LENGTHS, without_particulars
from assessment.commands._families.descriptive import REGRESSION_FIELDS, VALUE_FIELDS
from assessment.commands._families.growth_from_ages import AGE_FIELDS, INCREMENT_FIELDS
from assessment.commands._families.multispecies import PREY, STOMACH_FIELDS
from assessment.commands._files import habits, note, read_fields
from assessment.commands._registry import Field
from assessment.errors import InputError
from assessment.readers import FileError, ReadOptions, read_headers, read_lengths

_TAGGING_DATES = [
    Field("date_1", "", "date", synonyms=("release date", "date released", "tagging date")),
    Field("date_2", "", "date", synonyms=("recapture date", "date recaptured")),
]
_YEARS_IN = {"day": 1 / 365.25, "week": 7 / 365.25, "month": 1 / 12}


def read_values(path: Path, options: ReadOptions) -> dict[str, Any]:
    table = read_fields(path, VALUE_FIELDS, replace(options, on_note=None), others="number")
    if list(table) == ["count"]:  # Beside it are classes, such as 6-7.
        lengths = read_lengths(path, options)
        return {"value": lengths.midpoints, "count": lengths.total}
    table = read_fields(path, VALUE_FIELDS, options, others="number")
    count = table.pop("count").to_numpy() if "count" in table else None
    if "value" not in table and table.shape[1] != 1:
        raise InputError(
            f"{path}: which column is to be described? Give --column value=HEADER, with one of: "
            f"{', '.join(table.columns) or 'none holds numbers'}."
        )
    return {"value": table.get("value", table.iloc[:, 0]).to_numpy(), "count": count}


def read_x_and_y(path: Path, options: ReadOptions) -> dict[str, Any]:
    table = read_fields(path, REGRESSION_FIELDS, options, others="number")
    if "y" not in table and table.shape[1] == 2:
        name = table.columns.drop("x", errors="ignore")[-1]
        table = table.rename(columns={name: "y"})
        note(path, options, f"'{name}' is taken as y. Or give --column y=HEADER.")
    if "y" not in table or table.shape[1] < 2:
        raise InputError(f"{path}: give two columns of numbers, or name y with --column y=HEADER.")
    y = table.pop("y").to_numpy()
    return {"x": table[["x"]] if "x" in options.columns else table, "y": y}


def read_readings(path: Path, options: ReadOptions) -> dict[str, Any]:
    table = read_fields(path, [], options, others="number")
    readings, left_out = without_particulars(table, "readings of age", also=LENGTHS)
    if left_out:
        note(path, options, left_out[0])
    if readings.shape[1] < 2 or (readings > 200).any(axis=None):
        raise InputError(f"{path}: give two or more columns of ages, and no other numbers.")
    return {"readings": readings}


def read_increments(path: Path, options: ReadOptions) -> dict[str, Any]:
    if sum("date" in header.casefold() for header in read_headers(path, options)) == 2:
        with suppress(FileError):
            return _dated_increments(path, options)
    table = read_fields(path, INCREMENT_FIELDS, options)
    named = options.columns.get("dt")
    headers = " ".join([named] if named else read_headers(path, options)).casefold()
    years = next((share for unit, share in _YEARS_IN.items() if f"{unit}s" in headers), 1)
    return {name: table[name].to_numpy() for name in table} | {"dt": table["dt"].to_numpy() * years}


def _dated_increments(path: Path, options: ReadOptions) -> dict[str, Any]:
    lengths = [each for each in INCREMENT_FIELDS if each.name != "dt"]
    table = read_fields(path, [*lengths, *_TAGGING_DATES], options)
    days = (table["date_2"] - table["date_1"]).dt.days.to_numpy()
    return {each.name: table[each.name].to_numpy() for each in lengths} | {
        "dt": days * _YEARS_IN["day"]
    }


def read_ages_or_increments(path: Path, options: ReadOptions) -> dict[str, Any]:
    try:
        return read_increments(path, options)
    except FileError as not_increments:
        try:
            table = read_fields(path, AGE_FIELDS, options)
        except FileError as not_ages:
            # A fault in a row below the header shows which layout was meant.
            is_tagged = all(problem.column for problem in not_increments.problems)
            raise (not_increments if is_tagged else not_ages) from None
    return {name: table[name].to_numpy() for name in table}


def read_diet(path: Path, options: ReadOptions) -> pd.DataFrame:
    return read_fields(path, [PREY], habits(options), others="number")


def read_stomachs(path: Path, options: ReadOptions) -> pd.DataFrame:
    return read_fields(path, STOMACH_FIELDS, habits(options))
