"""A stock's lengths, landings and indices, as Stock Synthesis takes them: by year."""

from __future__ import annotations

import math
import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import ALL_GEARS, index_series, landings_series, name_key
from assessment._core.arrays import Floats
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
    """One area, one sex and one season, with a fleet for each gear and a survey for each index.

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
    catches = _yearly_catches(landings_series(landings), remarks)
    years = catches["year"].unique()
    gears = list(catches["gear"].unique())
    indices = pd.DataFrame(columns=["year", "month", "name", "index", "cv"])
    if index is not None:
        series = index_series(index)
        month = np.where(series["months"] == 1, series["start"] % 12 + 1.5, _MID_YEAR)
        indices = series.assign(year=series["start"] // 12, month=month)
        indices = indices[indices["year"].isin(years)]
    surveys = list(indices["name"].unique())
    fleets = [(ss.CATCH_FLEET, -1, 1, ss.BIOMASS, 0, name) for name in gears]
    fleets += [(ss.SURVEY, 1, 1, ss.BIOMASS, 0, name) for name in surveys]
    samples, counts = _compositions(lengths, gears, years, remarks)
    oldest = _OLDEST_AGE if m is None else math.ceil(-math.log(_RARE_SURVIVAL) / m)
    remarks.append(f"The oldest age ({oldest}) and spawning in January are assumed.")
    catches = catches.assign(season=1, fleet=catches["gear"].map(gears.index) + 1)
    indices = indices.assign(fleet=indices["name"].map(surveys.index) + len(gears) + 1)
    width = np.diff(lengths.edges).min()
    shorter = np.arange(lengths.edges[0] - width, width / 2, -width)[::-1]
    longer = np.arange(lengths.edges[-1], 1.2 * lengths.edges[-1], width)
    table = pd.DataFrame(fleets, columns=ss.FLEET_COLUMNS)
    return SynthesisData(
        first_year=int(years.min()),
        last_year=int(years.max()),
        oldest_age=max(oldest, 3),
        fleets=table.assign(name=_one_word_each(list(table["name"]))),
        catches=catches[ss.CATCH_COLUMNS],
        index_kinds=pd.DataFrame(
            [(number + 1, ss.BIOMASS, ss.LOGNORMAL, 0) for number in range(len(fleets))],
            columns=ss.INDEX_KIND_COLUMNS,
        ),
        indices=indices.rename(columns={"index": "value", "cv": "se"})[ss.INDEX_COLUMNS],
        population_bins=np.concatenate([shorter, lengths.edges[:-1], longer]).round(9),
        bins=lengths.edges[:-1],
        samples=samples,
        counts=counts,
        remarks=tuple(remarks),
    )


def _yearly_catches(series: pd.DataFrame, remarks: list[str]) -> pd.DataFrame:
    """The latest run of whole years. Stock Synthesis would take a gap for a year of no fishing."""
    known = series.assign(year=series["start"] // 12, variance=(series["cv"] * series["kg"]) ** 2)
    known = known.dropna(subset="kg")
    unknown_years = set(series.loc[series["kg"].isna(), "start"] // 12)
    months = known.drop_duplicates("start").groupby("year")["months"].sum()
    whole = [year for year in months.index[months == 12] if year not in unknown_years]
    if not whole:
        raise UnsuitableDataError("No year has its landings for all twelve months.")
    first = whole[-1]
    while first - 1 in whole:
        first -= 1
    run = known[known["year"].between(first, whole[-1])]
    if left_out := sorted(set(series["start"] // 12) - set(run["year"])):
        remarks.append(
            f"Left out, as landings are not whole from them to {whole[-1]}: "
            f"{', '.join(map(str, left_out))}."
        )
    sums = run.groupby(["year", "gear"], as_index=False)[["kg", "variance"]].sum()
    se = np.sqrt(sums["variance"]) / sums["kg"].where(sums["variance"] > 0)
    if se.isna().any():
        remarks.append(f"A catch with no standard error is given {_CATCH_SE}.")
    return sums.assign(catch=sums["kg"] / ss.THOUSAND, se=se.fillna(_CATCH_SE).round(4))


def _compositions(
    lengths: LengthFrequency, gears: list[str], years: NDArray[np.int64], remarks: list[str]
) -> tuple[pd.DataFrame, Floats]:
    numbers = {name_key(gear): number + 1 for number, gear in enumerate(gears)}
    named = lengths.groups.get("gear", [ALL_GEARS] * lengths.counts.shape[1])
    fleet = [1 if len(gears) == 1 else numbers.get(name_key(gear), 0) for gear in named]
    columns = pd.DataFrame({"year": lengths.sample_years, "fleet": fleet})
    columns = columns[lengths.counts.any(axis=0)]
    usable = columns[columns["year"].isin(years) & (columns["fleet"] > 0)]
    if usable.empty:
        raise UnsuitableDataError("No length sample has both a gear and a year of the landings.")
    if len(usable) < len(columns):
        remarks.append(
            f"Samples of other years or gears are left out: {len(columns) - len(usable)}."
        )
    remarks.append("A year's lengths are summed, and their sample size is the number of samples.")
    groups = usable.groupby(["year", "fleet"])
    samples = groups.size().reset_index(name="size").assign(month=_MID_YEAR, sex=0, part=0)
    counts = [lengths.counts[:, rows.index].sum(axis=1) for _, rows in groups]
    return samples[ss.SAMPLE_COLUMNS], np.array(counts)


def _one_word_each(names: list[str]) -> list[str]:
    words = [re.sub(r"[^A-Za-z0-9.]+", "_", name).strip("_") or "fleet" for name in names]
    return [f"{word}_{at + 1}" if words.count(word) > 1 else word for at, word in enumerate(words)]
