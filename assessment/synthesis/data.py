"""What is kept of a `data.ss` file, and the same as Catchbook's own tables."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment._core.arguments.series import WEIGHT
from assessment._core.arrays import Floats
from assessment._core.spelling import name_key
from assessment.errors import UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.synthesis._catches import landings_table
from assessment.synthesis._codes import Note
from assessment.synthesis._compositions import length_samples
from assessment.synthesis._indices import index_table


@dataclass(frozen=True, kw_only=True, eq=False)
class SynthesisData:
    """In the file's own terms. Fleets are numbered from 1.

    Catches are in tonnes, or in thousands of fish. Each method's `note` hears what it leaves out.

    Attributes:
        bins: The lower limit in cm of each length class; empty if the file has no lengths.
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
        """As `read_stock_landings` gives them, by year, in kg or in single fish."""
        return landings_table(self._with_fleets(self.catches), self._years, note)

    def index(self, note: Note = str) -> pd.DataFrame | None:
        """The indices of abundance, as `read_index` gives them, by year."""
        kinds = self.index_kinds.drop(columns="fleet").set_axis(self._fleet_numbers)
        rows = self._with_fleets(self.indices)
        return index_table(rows.join(kinds, on="number"), self._years, note)

    def lengths(self, note: Note = str) -> LengthFrequency:
        """The fish that fleets landed and that surveys saw, with the sexes together."""
        counts = self.counts.reshape(len(self.samples), abs(self.sexes), len(self.bins))
        rows = self._with_fleets(self.samples)
        found = length_samples(rows, counts, self.bins, self._years, note) if len(rows) else None
        if found is None:
            index = self.index()
            has_index = index is not None and (index["unit"] == WEIGHT).any()
            method = "state-space-production" if has_index else "cmsy"
            raise UnsuitableDataError(
                "The file has no length compositions of landed fish or of a survey, and this "
                f"assessment needs them. `catchbook method {method}` needs no lengths."
            )
        return found

    @property
    def _years(self) -> range:
        return range(self.first_year, self.last_year + 1)

    @property
    def _fleet_numbers(self) -> pd.Index:
        return pd.Index(np.arange(len(self.fleets)) + 1)

    def _with_fleets(self, rows: pd.DataFrame) -> pd.DataFrame:
        """With each row's fleet: its `number`, its settings, and a name that no other has."""
        fleets = self.fleets.set_axis(self._fleet_numbers)
        is_shared = fleets["name"].map(name_key).duplicated(keep=False)
        fleets.loc[is_shared, "name"] += " (fleet " + fleets.index[is_shared].astype(str) + ")"
        rows = rows.reset_index(drop=True).astype({"year": int, "fleet": int})
        rows = rows.assign(number=rows["fleet"].abs()).join(fleets, on="number")
        return rows.assign(name=rows["name"].fillna("fleet " + rows["number"].astype(str)))
