"""A fishery's records, checked and matched with each other."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import index_series, landings_series
from assessment._core.arrays import Floats
from assessment._core.lengths.raising import fish_behind
from assessment._core.life_history import LifeHistory
from assessment.errors import UnsuitableDataError
from assessment.integrated.data.classes import Classes
from assessment.integrated.data.gears import Gears, match_gears
from assessment.integrated.data.timeline import Timeline
from assessment.integrated.life_priors import Prior, life_priors
from assessment.lengths import LengthFrequency

FEWEST_YEARS = 3
_FEWEST_FISH = 300
_FEWEST_FISH_IN_A_YEAR = 30
_FEWEST_CLASSES = 6
_FEWEST_MONTHS_FOR_A_YEAR = 4
_MOST_SAMPLES = 960
_FEWEST_MONTHS_TO_SHOW_SEASONS = 4


@dataclass(frozen=True, eq=False)
class Records:
    """The data, whatever the model's steps may be.

    Attributes:
        months: Each length sample's month from the year 0; mid-year if only its year is known.
    """

    lengths: LengthFrequency
    months: NDArray[np.int64]
    gears: Gears
    index: pd.DataFrame
    life: LifeHistory

    @classmethod
    def of(
        cls,
        lengths: LengthFrequency,
        landings: pd.DataFrame,
        index: pd.DataFrame | None,
        life: LifeHistory,
        selection: Mapping[str, str],
    ) -> Records:
        series = landings_series(landings)
        lengths = replace(lengths, measured=fish_behind(lengths))
        lengths = lengths.select(lengths.fish_measured > 0)
        require_enough(lengths, series)
        gears = match_gears(lengths, series, selection)
        kept = gears.curve_of_sample >= 0
        gears = replace(gears, curve_of_sample=gears.curve_of_sample[kept])
        lengths = lengths.select(kept)
        months = 12 * np.asarray(lengths.sample_years) + 6
        if lengths.dates is not None:
            months = lengths.dates.astype("datetime64[M]").astype(np.int64) + 12 * 1970
        lengths, months, curves = _with_few_samples(lengths, months, gears.curve_of_sample)
        gears = replace(gears, curve_of_sample=curves)
        no_index = pd.DataFrame({"year": [], "index": []})
        return cls(lengths, months, gears, index_series(no_index if index is None else index), life)

    @cached_property
    def classes(self) -> Classes:
        # Raised numbers show a sample's shape, never its size.
        scale = self.lengths.fish_measured / self.lengths.counts.sum(axis=0)
        return Classes.of(replace(self.lengths, counts=self.lengths.counts * scale), self.life.linf)

    @cached_property
    def counts_by_curve(self) -> Floats:
        belongs = self.gears.curve_of_sample == np.arange(len(self.gears.curves))[:, None]
        return belongs @ self.classes.counts

    @cached_property
    def priors(self) -> tuple[Prior, ...]:
        longest = max(self.classes.quantile(counts, 0.99) for counts in self.counts_by_curve)
        return life_priors(self.life, longest)

    @property
    def has_monthly_lengths(self) -> bool:
        """A date that falls in the same month or two every year is as good as a year."""
        months_of_year = np.unique(self.months % 12)
        return len(months_of_year) >= _FEWEST_MONTHS_TO_SHOW_SEASONS

    @property
    def has_monthly_landings(self) -> bool:
        return bool(self.gears.landings["months"].iloc[0] == 1)

    @property
    def last_month(self) -> int:
        """The last with landings, counted from the year 0."""
        known = self.gears.landings.dropna(subset="kg")
        return int((known["start"] + known["months"]).max()) - 1

    def timeline(self, k: float) -> Timeline:
        first_month = int(self.gears.landings.dropna(subset="kg")["start"].min())
        # A year of a month or two, at either end, would have a status made of assumptions.
        first = (first_month + _FEWEST_MONTHS_FOR_A_YEAR - 1) // 12
        last = max(self.last_month, int(self.months.max())) // 12
        sampled = self.months.max() % 12 + 1 if self.has_monthly_lengths else 12
        landed = self.last_month - 12 * last + 1
        months = max(landed, sampled if self.months.max() // 12 == last else 0)
        last -= months < _FEWEST_MONTHS_FOR_A_YEAR
        monthly = self.has_monthly_lengths or self.has_monthly_landings
        return Timeline.suiting(first, last, k, monthly=monthly)


def _with_few_samples(
    lengths: LengthFrequency, months: NDArray[np.int64], curves: NDArray[np.intp]
) -> tuple[LengthFrequency, NDArray[np.int64], NDArray[np.intp]]:
    """Of very many boats, those of one gear and month are merged in turn, to bound the cost."""
    boats = pd.DataFrame({"month": months, "curve": curves})
    turn = boats.groupby(["month", "curve"]).cumcount()
    if len(boats) <= _MOST_SAMPLES:
        return lengths, months, curves
    most = max(int(np.searchsorted(np.bincount(turn).cumsum(), _MOST_SAMPLES, side="right")), 1)
    merged = boats.assign(turn=turn % most).groupby(["month", "curve", "turn"]).ngroup().to_numpy()
    fish = lengths.counts * lengths.fish_measured / lengths.counts.sum(axis=0)
    counts = pd.DataFrame(fish.T).groupby(merged).sum().to_numpy().T
    first = np.unique(merged, return_index=True)[1]
    return (
        replace(lengths.select(first), counts=counts, measured=None),
        months[first],
        curves[first],
    )


def require_enough(lengths: LengthFrequency, landings: pd.DataFrame) -> None:
    years = lengths.sample_years
    if years is None:
        raise UnsuitableDataError("The lengths have no years to match with the landings.")
    fish = pd.Series(lengths.fish_measured).groupby(years).sum()
    landed = landings[landings["kg"] > 0]["start"] // 12
    both = set(fish.index[fish >= _FEWEST_FISH_IN_A_YEAR]) & set(landed)
    if len(both) < FEWEST_YEARS:
        raise UnsuitableDataError(
            f"It needs lengths and landings from the same {FEWEST_YEARS} years or more, and "
            f"{len(both)} have both."
        )
    if fish.index.max() > landed.max() + 1:
        raise UnsuitableDataError(
            f"The landings end in {landed.max()}, long before the lengths do ({fish.index.max()})."
        )
    if fish.sum() < _FEWEST_FISH or np.count_nonzero(lengths.total) < _FEWEST_CLASSES:
        raise UnsuitableDataError(
            f"It needs at least {_FEWEST_FISH} fish, in {_FEWEST_CLASSES} length classes."
        )
