"""The fishery's last twelve months: who landed what, at what price, and in how many trips."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment._core.arguments.series import landings_series
from assessment._core.spelling import name_key
from assessment.errors import InputError
from assessment.wording import first_few

# In months. A species whose records stopped longer ago is taken to be no longer landed.
_LONGEST_LAG = 24


@dataclass(frozen=True, eq=False)
class LastYear:
    """The tables have a column for each gear, the largest first.

    Attributes:
        kg: By species.
        beyond_kg: By species: what is landed from the same stock outside the fishery.
        price: By species. NaN for one that has no price at all.
        trips: By month, from January. NaN for a gear that has none.
        counted: The species with landings in numbers, which `kg` leaves out.
    """

    period: str
    year: int
    kg: pd.DataFrame
    beyond_kg: pd.DataFrame
    price: pd.DataFrame
    trips: pd.DataFrame
    counted: tuple[str, ...]
    notes: tuple[str, ...]


def last_year_of(landings: pd.DataFrame) -> LastYear:
    rows = _rows(landings)
    known = rows[(rows["kg"] > 0) | (rows["number"] > 0)]
    if known.empty:
        raise InputError("The landings hold no catch.")
    ends = rows["start"] + rows["months"]
    end = int(ends[known.index].max())
    # Records that stop a little early are no sign that the fishing has stopped.
    is_recorded = rows[["kg", "number"]].notna().any(axis=1) & (ends <= end)
    own_end = ends.where(is_recorded).groupby(rows["species"]).transform("max")
    recent = rows[ends.between(own_end - 11, own_end) & (own_end >= end - _LONGEST_LAG)]

    kg = _totals(recent, "kg")
    kg = kg[kg.sum().sort_values(ascending=False, kind="stable").index]
    counted = tuple(recent.loc[recent["number"] > 0, "species"].unique())
    gaps = recent[recent["kg"].isna() & recent["number"].isna()]
    notes = []
    if len(behind := recent.loc[own_end <= end - 12, "species"].unique()):
        notes.append(f"The landings of {first_few(behind)} are those of an earlier year.")
    if counted:
        notes.append(f"The shares leave out the fish that were counted: {first_few(counted)}.")
    if len(gaps):
        notes.append(
            f"The last year's landings have gaps for {first_few(gaps['gear'].unique())}. In the "
            "shares, a gap counts as the mean of the other months."
        )
    first, last = (str(np.datetime64("0000-01") + month) for month in (end - 12, end - 1))
    return LastYear(
        period=last[:4] if end % 12 == 0 else f"{first} to {last}",
        year=int(last[:4]),
        kg=kg,
        beyond_kg=_totals(recent, "beyond_kg")[kg.columns],
        price=_prices(rows, recent, kg),
        trips=_trips(rows[ends.between(end - 11, end)]).reindex(columns=kg.columns),
        counted=counted,
        notes=tuple(notes),
    )


def _rows(landings: pd.DataFrame) -> pd.DataFrame:
    if "species" not in landings or landings.empty or landings["species"].isna().any():
        raise InputError("A fishery's landings need a `species` in every row.")
    parts = []
    for species, table in landings.groupby("species", sort=False, observed=True):
        further = table.reindex(columns=["price_per_kg", "beyond_kg"]).astype(float)
        parts.append(landings_series(table).assign(species=species, **further))
    rows = pd.concat(parts, ignore_index=True)
    rows["gear"] = rows.groupby(rows["gear"].map(name_key))["gear"].transform("first")
    return rows


def _totals(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    amounts = rows.groupby(["species", "gear"], sort=False)[column]
    return (amounts.mean() * amounts.size()).unstack().fillna(0.0)


def _prices(rows: pd.DataFrame, recent: pd.DataFrame, kg: pd.DataFrame) -> pd.DataFrame:
    """A gear with no price takes the species' of that year, or else of its last year with one."""
    priced = rows[(rows["price_per_kg"] > 0) & (rows["kg"] > 0)]
    priced = priced.assign(value=priced["kg"] * priced["price_per_kg"])
    latest = priced[priced["start"] > priced.groupby("species")["start"].transform("max") - 12]

    def mean(of: pd.DataFrame, *by: str) -> pd.Series:
        sums = of.groupby(list(by))[["value", "kg"]].sum()
        return sums["value"] / sums["kg"]

    by_gear = mean(priced[priced.index.isin(recent.index)], "species", "gear").unstack()
    by_species = mean(latest, "species").reindex(kg.index)
    return by_gear.reindex_like(kg).astype(float).apply(lambda gear: gear.fillna(by_species))


def _trips(recent: pd.DataFrame) -> pd.DataFrame:
    """Each species' rows repeat the gear's trips, so they are not added."""
    monthly = recent.loc[recent.index.repeat(recent["months"])]
    month = (monthly["start"] + monthly.groupby(level=0).cumcount()) % 12
    trips = (monthly["trips"] / monthly["months"]).groupby([month, monthly["gear"]]).max()
    trips = trips.fillna(trips.groupby("gear").transform("mean"))
    return trips.unstack(fill_value=0.0).reindex(range(12), fill_value=0.0)
