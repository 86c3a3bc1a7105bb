"""Files of catches through time, with their indices or their effort."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from assessment._core.arguments.series import WEIGHT
from assessment.commands._families.production import CATCH, CATCH_RATE_FIELDS, SERIES_FIELDS
from assessment.commands._files import note, read_fields
from assessment.commands._registry import Field
from assessment.errors import InputError, UnsuitableDataError
from assessment.readers import FileError, ReadOptions, read_headers
from assessment.synthesis import is_synthesis_file, read_synthesis

_AN_INDEX = re.compile(r"index|cpue|lpue|survey|abundance|^i\d+$", re.IGNORECASE)
_ABOUT_AN_INDEX = re.compile(r"(\b|_)(cv|se|sd|low|high|lower|upper|nominal|fitted)(\b|_|\d)", re.I)
_SEASONS = {
    4: Field("quarter", "", "integer", required=False, synonyms=("qtr",)),
    12: Field("month", "", "integer", required=False),
}
_MOST_FILLED = 0.1


def read_catch_and_indices(path: Path, options: ReadOptions) -> dict[str, Any]:
    """Every column that is headed as an index is one. Any other is named in a note."""
    if is_synthesis_file(path):
        return _from_synthesis(path, options)
    fields = [field for field in SERIES_FIELDS if field.name != "index"]
    indices = [header for header in read_headers(path, options) if _is_index(header)]
    if "index" in options.columns or not indices:
        fields = list(SERIES_FIELDS)
        indices = ["index"]
    table = read_fields(path, fields, options, others="number")
    indices = [name for name in indices if name in table]
    for name in table.columns.difference([*indices, *(field.name for field in fields)]):
        if not _ABOUT_AN_INDEX.search(name):
            note(path, options, f"Column '{name}' is not used. To fit it, head it 'index {name}'.")
    found = {
        field.parameter: table[field.name].to_numpy() for field in fields if field.name in table
    }
    return found | ({"index": table[indices]} if indices else {})


def _from_synthesis(path: Path, options: ReadOptions) -> dict[str, Any]:
    """All the fleets' tonnes together, and each index of weight."""
    data, say = read_synthesis(path), partial(note, path, options)
    landings = data.landings(say)
    if landings is None or "landings_number" in landings:
        raise UnsuitableDataError(f"{path}: this method needs every fleet's catch in weight.")
    tonnes = landings.groupby("year")["landings_kg"].sum(skipna=False) / 1000
    found: dict[str, Any] = {"years": tonnes.index.to_numpy(), "catch": tonnes.to_numpy()}
    if (index := data.index(say)) is None:
        return found
    is_weight = index["unit"] == WEIGHT
    if not is_weight.all():
        say(f"An index in numbers is left out: {', '.join(index['name'][~is_weight].unique())}.")
    by_year = index[is_weight].pivot(index="year", columns="name", values="index")
    return found | ({"index": by_year.reindex(tonnes.index)} if is_weight.any() else {})


def _is_index(header: str) -> bool:
    return bool(_AN_INDEX.search(header)) and not _ABOUT_AN_INDEX.search(header)


def read_catches(path: Path, options: ReadOptions) -> dict[str, Any]:
    """As `read_catch_and_indices`, or catches by quarter or month, which are summed."""
    if is_synthesis_file(path):
        return _from_synthesis(path, options)
    year = Field("year", "", "integer", required=False)
    catch = Field("catch", "", synonyms=CATCH.synonyms, blank=True)
    own = {name: header for name, header in options.columns.items() if name != "index"}
    table = read_fields(
        path, [year, catch, *_SEASONS.values()], replace(options, columns=own), name_unread=False
    )
    for count, season in _SEASONS.items():
        if season.name in table and "year" in table and table["year"].duplicated().any():
            return _by_year(table, season.name, count, path, options)
    return read_catch_and_indices(path, options)


def _by_year(
    table: pd.DataFrame, season: str, count: int, path: Path, options: ReadOptions
) -> dict[str, Any]:
    faulty = table.duplicated(["year", season]) | ~table[season].between(1, count)
    if faulty.any():
        raise InputError(f"{path}, row {faulty.idxmax()}: give each {season}, 1 to {count}, once.")
    catches = table.pivot(index="year", columns=season, values="catch")
    catches = catches.reindex(columns=range(1, count + 1))
    whole = catches.dropna().index
    if whole.empty:
        raise UnsuitableDataError(f"{path}: no year has a catch for every {season}.")
    kept = catches.reindex(range(int(whole[0]), int(whole[-1]) + 1))
    if len(outside := catches.index.difference(kept.index)):
        note(path, options, f"Left out, as not whole: {_years(outside)}.")
    gaps = kept.index[kept.isna().any(axis=1)]
    if kept.isna().to_numpy().mean() > _MOST_FILLED:
        raise UnsuitableDataError(f"{path}: too much is empty to fill in: {_years(gaps)}.")
    if len(gaps):
        note(
            path,
            options,
            f"An empty {season} is not taken as zero, but filled in from the same {season} "
            f"of the years around: {_years(gaps)}.",
        )
    return {"years": kept.index.to_numpy(), "catch": kept.interpolate().sum(axis=1).to_numpy()}


def _years(years: pd.Index) -> str:
    return ", ".join(f"{year:.0f}" for year in years)


def read_catch_rates(path: Path, options: ReadOptions) -> dict[str, Any]:
    """With a year and perhaps a month, or with a date that gives both."""
    try:
        return {"records": read_fields(path, CATCH_RATE_FIELDS, options, others="text")}
    except FileError as without_dates:
        date = Field("date", "", "date", synonyms=("month",))
        fields = [date, *(f for f in CATCH_RATE_FIELDS if f.name not in ("year", "month"))]
        try:
            records = read_fields(path, fields, options, others="text")
        except FileError as with_dates:
            is_dated = "year" not in map(str.casefold, read_headers(path, options))
            raise (with_dates if is_dated else without_dates) from None
    dates = records.pop("date").dt
    return {"records": records.assign(year=dates.year, month=dates.month)}
