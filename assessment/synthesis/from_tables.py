"""A stock's lengths, landings and indices, as Stock Synthesis takes them: by year."""

from __future__ import annotations

import math
import re

import numpy as np
import pandas as pd

from assessment._core.arguments.series import (
    ALL_GEARS,
    NUMBER,
    index_series,
    landings_series,
    name_key,
)
from assessment._core.arrays import Floats
from assessment._core.lengths.raising import counts_fish, fish_behind
from assessment.errors import UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.synthesis import _codes as ss
from assessment.synthesis.data import SynthesisData

_MID_YEAR = 7
_CATCH_SE = 0.05
_OLDEST_AGE = 20
_RARE_SURVIVAL = 0.005


def synthesis_data(
    lengths: LengthFrequency,
    landings: pd.DataFrame | None,
    index: pd.DataFrame | None = None,
    *,
    m: float | None = None,
) -> SynthesisData:
    """One area, one sex and one season, with a fleet for each gear.

    An index or a length sample that has no gear of the landings is a survey's.

    Args:
        lengths: Samples whose years are known.
        landings: As `read_stock_landings` gives them.
        index: As `read_index` gives it.
        m: Natural mortality per year, which sets the oldest age.
    """
    if landings is None or lengths.sample_years is None:
        raise UnsuitableDataError("Stock Synthesis needs landings, and the year of every sample.")
    if len(lengths.counts) < 2:
        raise UnsuitableDataError("Stock Synthesis needs two or more length classes.")
    remarks: list[str] = []
    series = landings_series(landings)
    catches = _yearly_catches(series, remarks)
    years = range(catches["year"].min(), catches["year"].max() + 1)
    catches = pd.concat([*_equilibrium_catches(series, catches, remarks), catches])
    indices = _indices(index, years)
    columns = _columns(lengths, list(catches["name"].unique()), years, remarks)
    fleets = _fleets(catches, indices, columns)
    numbers = {name_key(name): at + 1 for at, name in enumerate(fleets["name"])}
    catches, indices, columns = (
        table.assign(fleet=[numbers[name_key(name)] for name in table["name"]])
        for table in (catches, indices, columns)
    )
    samples, counts = _compositions(lengths, columns, remarks)
    oldest = _OLDEST_AGE if m is None else math.ceil(-math.log(_RARE_SURVIVAL) / m)
    remarks.append(f"The oldest age ({oldest}) and spawning in January are assumed.")
    return SynthesisData(
        first_year=years[0],
        last_year=years[-1],
        oldest_age=max(oldest, 3),
        fleets=fleets.assign(name=_one_word_each(list(fleets["name"]))),
        catches=catches.assign(season=1)[ss.CATCH_COLUMNS].reset_index(drop=True),
        index_kinds=_index_kinds(indices, len(fleets)),
        indices=indices.rename(columns={"index": "value", "cv": "se"})[ss.INDEX_COLUMNS],
        population_bins=_population_bins(lengths.edges),
        bins=lengths.edges[:-1],
        samples=samples,
        counts=counts,
        remarks=tuple(remarks),
    )


def _yearly_catches(series: pd.DataFrame, remarks: list[str]) -> pd.DataFrame:
    """The latest run of whole years. Stock Synthesis would take a gap for a year of no fishing."""
    rows = series.assign(
        year=series["start"] // 12,
        name=series["gear"],
        amount=series["kg"].fillna(series["number"]),
        is_counted=series["kg"].isna() & series["number"].notna(),
    )
    first, last = _latest_whole_years(rows)
    run = rows[rows["year"].between(first, last)]
    if left_out := sorted(set(rows["year"]) - set(run["year"])):
        remarks.append(
            f"Left out, as landings are not whole from them to {last}: "
            f"{', '.join(map(str, left_out))}."
        )
    units = run[run["amount"] > 0].groupby("name")["is_counted"]
    if len(mixed := units.nunique().loc[lambda count: count > 1]):
        raise UnsuitableDataError(
            f"Stock Synthesis needs one unit for a fleet, but {mixed.index[0]} has both kg and "
            "numbers. Give its counted landings another gear's name."
        )
    run = run.assign(variance=(run["cv"] * run["amount"]) ** 2)
    sums = run.groupby(["year", "name"], as_index=False)[["amount", "variance"]].sum()
    se = np.sqrt(sums["variance"]) / sums["amount"].where(sums["variance"] > 0)
    if se.isna().any():
        remarks.append(f"A catch with no standard error is given {_CATCH_SE}.")
    is_counted = sums["name"].isin(units.any().loc[lambda counted: counted].index)
    return sums.assign(
        catch=sums["amount"] / ss.THOUSAND,
        se=se.fillna(_CATCH_SE).round(4),
        unit=np.where(is_counted, ss.CATCH_IN_NUMBERS, ss.BIOMASS),
    )


def _latest_whole_years(rows: pd.DataFrame) -> tuple[int, int]:
    monthly = rows[rows["months"] == 1].groupby("year")["start"].nunique()
    gaps = {*rows.loc[rows["amount"].isna(), "year"], *monthly.index[monthly < 12]}
    whole = set(rows["year"]) - gaps
    if not whole:
        raise UnsuitableDataError("No year has its landings for all twelve months.")
    first = last = max(whole)
    while first - 1 in whole:
        first -= 1
    return first, last


def _equilibrium_catches(
    series: pd.DataFrame, catches: pd.DataFrame, remarks: list[str]
) -> list[pd.DataFrame]:
    before = series.groupby("gear")["equilibrium"].max().dropna()
    if before.empty:
        return []
    if catches["year"].min() > series["start"].min() // 12:
        remarks.append("The equilibrium catch is left out with the first years.")
        return []
    rows = catches[catches["name"].isin(before.index)].drop_duplicates("name")
    return [rows.assign(year=ss.EQUILIBRIUM_YEAR, catch=rows["name"].map(before) / ss.THOUSAND)]


def _indices(index: pd.DataFrame | None, years: range) -> pd.DataFrame:
    series = index_series(pd.DataFrame({"year": [], "index": []}) if index is None else index)
    month = np.where(series["months"] == 1, series["start"] % 12 + 1.5, _MID_YEAR)
    indices = series.assign(year=series["start"] // 12, month=month)
    return indices[indices["year"].isin(years)]


def _columns(
    lengths: LengthFrequency, gears: list[str], years: range, remarks: list[str]
) -> pd.DataFrame:
    """The `name` of each usable column's fleet, and its `year` and `last_year`."""
    names = list(lengths.groups.get("gear", [ALL_GEARS] * lengths.counts.shape[1]))
    if not set(map(name_key, names)) & set(map(name_key, gears)):
        if len(gears) > 1:
            raise UnsuitableDataError("No length sample has a gear of the landings.")
        names = gears * len(names)
    last_years = lengths.sample_years if lengths.last_years is None else lengths.last_years
    columns = pd.DataFrame({"name": names, "year": lengths.sample_years, "last_year": last_years})
    columns = columns[lengths.counts.any(axis=0)]
    usable = columns[columns["year"].isin(years) & columns["last_year"].isin(years)]
    if usable.empty:
        raise UnsuitableDataError("No length sample is from a year of the landings.")
    if len(usable) < len(columns):
        remarks.append(f"Samples of other years are left out: {len(columns) - len(usable)}.")
    return usable


def _fleets(catches: pd.DataFrame, indices: pd.DataFrame, columns: pd.DataFrame) -> pd.DataFrame:
    units = catches.groupby("name", sort=False)["unit"].first()
    fleets = [(ss.CATCH_FLEET, -1, 1, unit, 0, name) for name, unit in units.items()]
    fleets += [(ss.SURVEY, 1, 1, ss.BIOMASS, 0, x) for x in (*indices["name"], *columns["name"])]
    table = pd.DataFrame(fleets, columns=ss.FLEET_COLUMNS)
    return table[~table["name"].map(name_key).duplicated()].reset_index(drop=True)


def _index_kinds(indices: pd.DataFrame, fleets: int) -> pd.DataFrame:
    counted = set(indices.loc[indices["unit"] == NUMBER, "fleet"])
    kinds = [
        (fleet, ss.INDEX_IN_NUMBERS if fleet in counted else ss.BIOMASS, ss.LOGNORMAL, 0)
        for fleet in range(1, fleets + 1)
    ]
    return pd.DataFrame(kinds, columns=ss.INDEX_KIND_COLUMNS)


def _compositions(
    lengths: LengthFrequency, columns: pd.DataFrame, remarks: list[str]
) -> tuple[pd.DataFrame, Floats]:
    remarks.append(
        "A year's lengths are summed. Their sample size is the number of samples, or of fish "
        "measured where the counts are raised."
    )
    fish = fish_behind(lengths)
    samples, counts = [], []
    for (first, last, fleet), own in columns.groupby(["year", "last_year", "fleet"]):
        summed = lengths.counts[:, own.index].sum(axis=1)
        size = len(own) if counts_fish(summed) else fish[own.index].sum()
        rows = _super_period(first, last, fleet, size)
        samples += rows
        counts += [summed] * len(rows)
    table = pd.DataFrame(samples, columns=["year", "month", "fleet", "size"])
    return table.assign(sex=ss.UNSEXED, part=ss.WHOLE_CATCH)[ss.SAMPLE_COLUMNS], np.array(counts)


def _super_period(first: int, last: int, fleet: int, size: float) -> list[tuple[float, ...]]:
    """One sample's rows. Those of its later years only give each year a weight of 1."""
    if first == last:
        return [(first, _MID_YEAR, fleet, size)]
    between = [(year, _MID_YEAR, -fleet, 1) for year in range(first + 1, last)]
    return [(first, -_MID_YEAR, fleet, size), *between, (last, -_MID_YEAR, -fleet, 1)]


def _population_bins(edges: Floats) -> Floats:
    width = np.diff(edges).min()
    shorter = np.arange(edges[0] - width, width / 2, -width)[::-1]
    longer = np.arange(edges[-1], 1.2 * edges[-1], width)
    return np.concatenate([shorter, edges[:-1], longer]).round(9)


def _one_word_each(names: list[str]) -> list[str]:
    words = [re.sub(r"[^A-Za-z0-9.]+", "_", name).strip("_") or "fleet" for name in names]
    return [f"{word}_{at + 1}" if words.count(word) > 1 else word for at, word in enumerate(words)]
