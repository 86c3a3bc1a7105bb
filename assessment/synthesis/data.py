"""What is kept of a `data.ss` file, and the same as Catchbook's own tables."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.errors import UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.readers import ReadOptions, Upload, read_lengths

# Stock Synthesis' codes.
CATCH_FLEET, BYCATCH_FLEET, SURVEY = 1, 2, 3
BIOMASS, SPAWNING_BIOMASS = 1, 30
LOGNORMAL, NORMAL = 0, -1
DISCARDED = 1
EQUILIBRIUM_YEAR = -999
END_OF_LIST = -9999
KG_A_TONNE = 1000

FLEET_COLUMNS = ["type", "timing", "area", "catch_unit", "catch_multiplier", "name"]
INDEX_KIND_COLUMNS = ["fleet", "unit", "error", "sd_report"]
CATCH_COLUMNS = ["year", "season", "fleet", "catch", "se"]
INDEX_COLUMNS = ["year", "month", "fleet", "value", "se"]
SAMPLE_COLUMNS = ["year", "month", "fleet", "sex", "part", "size"]

Note = Callable[[str], object]


@dataclass(frozen=True, kw_only=True, eq=False)
class SynthesisData:
    """In the file's own terms. Fleets are numbered from 1, and catches are in tonnes.

    Attributes:
        bins: The lower limit in cm of each length class.
        counts: A row for each of `samples`: the females' classes, then any males'.
        remarks: What was left out or assumed on the way here.
    """

    first_year: int
    last_year: int
    season_months: tuple[float, ...] = (12,)
    subseasons: int = 2
    spawning_month: float = 1
    sexes: int = 1
    oldest_age: int
    areas: int = 1
    fleets: pd.DataFrame
    catches: pd.DataFrame
    index_kinds: pd.DataFrame
    indices: pd.DataFrame
    population_bins: Floats
    bins: Floats
    samples: pd.DataFrame
    counts: Floats
    remarks: tuple[str, ...] = ()

    def landings(self, note: Note = str) -> pd.DataFrame | None:
        """As `read_stock_landings` gives them, by year. `note` hears of what is left out."""
        rows = self._of_fleets(self.catches)
        rows = rows[(rows["type"] == CATCH_FLEET) & self._in_years(rows)]
        if (in_numbers := rows[(rows["catch_unit"] != BIOMASS) & (rows["catch"] > 0)]).size:
            note(f"{in_numbers['name'].iloc[0]} gives its catch in numbers, so no catch is used.")
            return None
        if self.catches.loc[self.catches["year"] == EQUILIBRIUM_YEAR, "catch"].any():
            note("The equilibrium catch before the first year is not used.")
        if not rows["catch"].any():
            return None
        # In this format, a year without a row had no catch.
        years = range(self.first_year, self.last_year + 1)
        tonnes = rows.groupby(["year", "name"])["catch"].sum().unstack().reindex(years).fillna(0)
        table = (KG_A_TONNE * tonnes).stack().rename_axis(["year", "gear"])
        return table.reset_index(name="landings_kg")

    def index(self, note: Note = str) -> pd.DataFrame | None:
        """The indices of biomass, as `read_index` gives them, by year."""
        rows = self._of_fleets(self.indices).merge(self.index_kinds, on="fleet")
        rows = rows[self._in_years(rows) & (rows["value"] > 0)]
        is_biomass = rows["unit"].isin([BIOMASS, SPAWNING_BIOMASS])
        for name in rows.loc[~is_biomass, "name"].unique():
            note(f"The index of {name} is not one of biomass, and is not used.")
        rows = rows[is_biomass].assign(index=rows["value"])
        rows["cv"] = rows["se"].where(rows["error"] != NORMAL, rows["se"] / rows["value"])
        if rows.duplicated(["year", "name"]).any():
            note("Values of one index within a year are averaged.")
        table = rows.groupby(["year", "name"], as_index=False)[["index", "cv"]].mean()
        return table if len(table) else None

    def lengths(self, note: Note = str) -> LengthFrequency:
        """The fleets' landed fish, with the sexes together."""
        rows = self._of_fleets(self.samples.assign(row=range(len(self.samples))))
        rows = rows[self._in_years(rows)]
        is_landed = (rows["type"] == CATCH_FLEET) & (rows["part"] != DISCARDED)
        if (~is_landed).any():
            names = ", ".join(rows.loc[~is_landed, "name"].unique())
            note(f"Lengths of surveys and of discards are not used: {names}.")
        rows = rows[is_landed]
        counts = self.counts[rows["row"]].reshape(len(rows), abs(self.sexes), len(self.bins))
        # A sample of one sex may have anything in the other's half.
        counts[rows["sex"].isin([0, 1]), 1:] = 0
        counts[(rows["sex"] == 2) & (abs(self.sexes) == 2), :1] = 0
        counts = counts.sum(axis=1)
        if not counts.any():
            raise UnsuitableDataError("The file holds no lengths of landed fish.")
        # Shares and raised numbers stand for as many fish as the sample's size says.
        totals = counts.sum(axis=1, keepdims=True)
        are_counts = ~(counts % 1).any(axis=1, keepdims=True)
        sizes = rows[["size"]].to_numpy()
        counts = np.where(are_counts, counts, counts * sizes / np.where(totals > 0, totals, 1))
        upper = [*self.bins[1:], self.bins[-1] + np.median(np.diff(self.bins))]
        table = {
            "year": rows["year"].repeat(len(self.bins)),
            "gear": rows["name"].repeat(len(self.bins)),
            "length_cm": [f"{a:g}-{b:g}" for a, b in zip(self.bins, upper, strict=True)]
            * len(rows),
            "count": counts.ravel(),
        }
        summed = pd.DataFrame(table).groupby(["year", "gear", "length_cm"], sort=False).sum()
        # Through the usual reader, so that classes of unequal width get its one treatment.
        file = Upload("data.ss", summed.to_csv().encode())
        return read_lengths(file, ReadOptions(on_note=note), by_group=True)

    def _of_fleets(self, rows: pd.DataFrame) -> pd.DataFrame:
        """A negative fleet marks a row that is not to be fitted, so it finds no match here."""
        fleets = self.fleets.assign(fleet=np.arange(len(self.fleets)) + 1)
        return rows.merge(fleets, on="fleet").astype({"year": int})

    def _in_years(self, rows: pd.DataFrame) -> pd.Series:
        return rows["year"].between(self.first_year, self.last_year)
