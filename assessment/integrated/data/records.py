"""A fishery's records, checked and matched with each other."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import landings_series
from assessment._core.arrays import Floats
from assessment._core.lengths.raising import fish_behind
from assessment._core.life_history import LifeHistory, weight_a_of_usual_shape
from assessment.errors import UnsuitableDataError
from assessment.integrated.data.classes import Classes
from assessment.integrated.data.gears import Gears, match_gears
from assessment.integrated.data.life_priors import LifePrior, life_priors
from assessment.integrated.data.timeline import Timeline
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
        spans: [sample, 2]: the first and last month of each length sample, from the year 0.
        tables: The other data, such as "index", each for the kind of observation that reads it.
    """

    lengths: LengthFrequency
    spans: NDArray[np.int64]
    gears: Gears
    life: LifeHistory
    tables: Mapping[str, pd.DataFrame | None]

    @classmethod
    def of(
        cls,
        lengths: LengthFrequency,
        landings: pd.DataFrame,
        life: LifeHistory,
        *,
        selection: Mapping[str, str],
        selection_change: Mapping[str, Sequence[int]],
        tables: Mapping[str, pd.DataFrame | None],
    ) -> Records:
        series = landings_series(landings)
        lengths = replace(lengths, measured=fish_behind(lengths))
        lengths = lengths.select(lengths.fish_measured > 0)
        require_enough(lengths, series)
        kg_of_a_fish = np.average(weight_kg(life, lengths.midpoints), weights=lengths.total)
        gears = match_gears(lengths, series, float(kg_of_a_fish), selection, selection_change)
        kept = gears.curve_of_sample >= 0
        lengths = lengths.select(kept)
        lengths, spans, curves = _with_few_samples(
            lengths, _spans(lengths), gears.curve_of_sample[kept]
        )
        return cls(lengths, spans, replace(gears, curve_of_sample=curves), life, tables)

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
    def large_fish(self) -> Floats:
        """[c]: the length that 5 % of each curve's fish exceed."""
        return np.array([self.classes.quantile(counts, 0.95) for counts in self.counts_by_curve])

    @cached_property
    def priors(self) -> tuple[LifePrior, ...]:
        longest = max(self.classes.quantile(counts, 0.99) for counts in self.counts_by_curve)
        return life_priors(self.life, longest)

    @cached_property
    def has_monthly_lengths(self) -> bool:
        return bool((self.spans[:, 0] == self.spans[:, 1]).any())

    @cached_property
    def has_monthly_landings(self) -> bool:
        return bool((self.gears.landings["months"] == 1).any())

    @property
    def has_tonnes(self) -> bool:
        """Counted fish can't be turned into tonnes without their weights."""
        return bool(self.life.weight_a or not self.gears.landings["is_counted"].any())

    @cached_property
    def last_month(self) -> int:
        """The last with landings, counted from the year 0."""
        known = self.gears.landings.dropna(subset="catch")
        return int((known["start"] + known["months"]).max()) - 1

    def timeline(self, k: float) -> Timeline:
        first_month = int(self.gears.landings.dropna(subset="catch")["start"].min())
        last_month = max(self.last_month, int(self.spans.max()))
        # A year of a month or two, at either end, would have a status made of assumptions.
        first = (first_month + _FEWEST_MONTHS_FOR_A_YEAR - 1) // 12
        last = (last_month - _FEWEST_MONTHS_FOR_A_YEAR + 1) // 12
        monthly = self.has_monthly_lengths or self.has_monthly_landings
        return Timeline.suiting(first, last, k, monthly=monthly)


def weight_kg(life: LifeHistory, lengths: Floats) -> Floats:
    """Without a given `weight_a`, a fish at maturity is taken to be of ordinary shape."""
    weight_a = life.weight_a or weight_a_of_usual_shape(life.maturity[0], life.weight_b)
    return weight_a * lengths**life.weight_b / 1000


def _spans(lengths: LengthFrequency) -> NDArray[np.int64]:
    """A date that falls in the same month or two every year is as good as a year."""
    first_years = np.asarray(lengths.sample_years)
    last_years = first_years if lengths.last_years is None else lengths.last_years
    spans = np.column_stack([12 * first_years, 12 * last_years + 11])
    if lengths.dates is not None:
        months = lengths.dates.astype("datetime64[M]").astype(np.int64) + 12 * 1970
        if len(np.unique(months % 12)) >= _FEWEST_MONTHS_TO_SHOW_SEASONS:
            spans = np.where((first_years == last_years)[:, None], months[:, None], spans)
    return spans


def _with_few_samples(
    lengths: LengthFrequency, spans: NDArray[np.int64], curves: NDArray[np.intp]
) -> tuple[LengthFrequency, NDArray[np.int64], NDArray[np.intp]]:
    """Of very many boats, those of one gear and period are merged in turn, to save time."""
    if len(curves) <= _MOST_SAMPLES:
        return lengths, spans, curves
    boats = pd.DataFrame({"first": spans[:, 0], "last": spans[:, 1], "curve": curves})
    turn = boats.groupby([*boats]).cumcount()
    most = max(int(np.searchsorted(np.bincount(turn).cumsum(), _MOST_SAMPLES, side="right")), 1)
    merged = boats.groupby([*boats, turn % most]).ngroup().to_numpy()
    fish = lengths.counts * lengths.fish_measured / lengths.counts.sum(axis=0)
    counts = pd.DataFrame(fish.T).groupby(merged).sum().to_numpy().T
    first = np.unique(merged, return_index=True)[1]
    return replace(lengths.select(first), counts=counts, measured=None), spans[first], curves[first]


def require_enough(lengths: LengthFrequency, landings: pd.DataFrame) -> None:
    if lengths.sample_years is None:
        raise UnsuitableDataError("The lengths have no years to match with the landings.")
    spans = pd.DataFrame(_spans(lengths) // 12, columns=["first", "last"])
    fish = pd.Series(lengths.fish_measured).groupby([spans["first"], spans["last"]]).sum()
    sampled = {
        year
        for first, last in fish.index[fish >= _FEWEST_FISH_IN_A_YEAR]
        for year in range(first, last + 1)
    }
    landed = landings[(landings[["kg", "number"]] > 0).any(axis=1)]["start"] // 12
    both = sampled & set(landed)
    if len(both) < FEWEST_YEARS:
        raise UnsuitableDataError(
            f"It needs lengths and landings from the same {FEWEST_YEARS} years or more, and "
            f"{len(both)} have both."
        )
    recorded = landings.dropna(subset=["kg", "number"], how="all")["start"].max() // 12
    if spans["last"].max() > recorded + 1:
        raise UnsuitableDataError(
            f"The landings end in {recorded}, long before the lengths do ({spans['last'].max()})."
        )
    if fish.sum() < _FEWEST_FISH or np.count_nonzero(lengths.total) < _FEWEST_CLASSES:
        raise UnsuitableDataError(
            f"It needs at least {_FEWEST_FISH} fish, in {_FEWEST_CLASSES} length classes."
        )
