"""The samples, year by year."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment.lengths import LengthFrequency

# A last year that stops this many months short of the usual is no whole year's catch.
_MONTHS_SHORT = 3


@dataclass(frozen=True, eq=False)
class Year:
    """Twelve months of samples, named by the year that they end in. Undated ones have no `year`.

    Attributes:
        last_month: From 1 to 12; earlier than December only where the samples end in mid-year.
    """

    year: int | None
    samples: LengthFrequency
    last_month: int = 12

    @property
    def fish(self) -> float:
        return float(self.samples.fish_measured.sum())

    @property
    def effective_fish(self) -> float:
        """The size of a plain sample that is as precise as this mix of raised ones (Kish's)."""
        shares = self.samples.counts.sum(axis=0) / self.samples.counts.sum()
        return float(1 / (shares**2 / self.samples.fish_measured).sum())

    @property
    def months(self) -> int:
        return 0 if self.samples.dates is None else len(np.unique(_months(self.samples)))


def years_of(samples: LengthFrequency) -> list[Year]:
    """Calendar years, unless the last is unfinished: then years that end with the last sample."""
    years = samples.sample_years
    if years is None or not len(years):
        return [Year(None, samples)]
    last_month = 12
    if samples.dates is not None:
        months = _months(samples)
        last_month = _end_of_the_year(months)
        years = 1970 + (months + 12 - last_month) // 12
    return [Year(int(year), samples.select(years == year), last_month) for year in np.unique(years)]


def with_enough(years: list[Year], fewest_fish: float, fewest_months: int = 0) -> list[Year]:
    return [year for year in years if year.fish >= fewest_fish and year.months >= fewest_months]


def as_one(years: list[Year], samples: LengthFrequency) -> list[Year]:
    """For samples that span little more than a year, and so have only one status in them."""
    return [Year(years[-1].year, samples, years[-1].last_month)]


def trends(years: list[Year], maturity_length: float | None) -> pd.DataFrame:
    """What needs no model: each year's `fish`, `mean_length` and `share_mature`."""
    rows = []
    for year in with_enough(years, 1):
        shares = year.samples.total / year.samples.total.sum()
        edges = year.samples.edges
        immature = np.interp(maturity_length or np.nan, edges, np.append(0, shares.cumsum()))
        rows.append((year.year, year.fish, shares @ year.samples.midpoints, max(1 - immature, 0.0)))
    return pd.DataFrame(rows, columns=["year", "fish", "mean_length", "share_mature"])


def _months(samples: LengthFrequency) -> NDArray[np.int64]:
    """Counted from January 1970."""
    assert samples.dates is not None
    return samples.dates.astype("datetime64[M]").astype(np.int64)


def _end_of_the_year(months: NDArray[np.int64]) -> int:
    by_year = pd.Series(months % 12 + 1).groupby(months // 12)
    ends = by_year.max().to_numpy()
    sampled = by_year.nunique().to_numpy()
    # One survey a year stays in its own year, in whichever month it falls.
    if len(ends) < 2 or np.median(sampled) < 2 or ends[-2] - ends[-1] < _MONTHS_SHORT:
        return 12
    return int(ends[-1])
