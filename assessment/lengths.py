"""Length-frequency samples: the table that every length-based method starts from."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment.errors import InputError

_YEAR = re.compile(r"(?<![\d.])(19|20)\d\d(?!\d)")


@dataclass(frozen=True, eq=False)
class LengthFrequency:
    """Numbers of fish by length class (rows) and sample (columns).

    A column is one sampling unit: a boat on a date, or a date where boats are unknown. Several
    columns may share a date.

    Attributes:
        edges: The rising limits of the classes in cm, one more than there are classes.
        counts: Numbers of fish, raised to the catch or not.
        dates: Each column's date, or None for undated samples.
        labels: Each column's boat or other name, or None.
        measured: The fish really measured for each column. None means that `counts` are not known
            to be raised.
        plus_group: Whether the last class also holds every longer fish.
        years: Each column's year, where no date is known. See `sample_years`.
        groups: Each column's value of "sex", "gear", "survey", "stock" or "area", by that name.
        pooled: The values of each of those that the columns mix, by its name.
        measure: How the fish were measured, such as "fork", if the file said.
        year_assumed: Whether only the months are known, so that the dates' year means nothing.
        last_years: Where samples are pooled over years, each column's last year. The column then
            spans the years from its `sample_years` to this one.
    """

    edges: NDArray[np.float64]
    counts: NDArray[np.float64]
    dates: NDArray[np.datetime64] | None = None
    labels: tuple[str, ...] | None = None
    measured: NDArray[np.float64] | None = None
    plus_group: bool = False
    years: NDArray[np.int64] | None = None
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    pooled: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    measure: str | None = None
    year_assumed: bool = False
    last_years: NDArray[np.int64] | None = None

    def __post_init__(self) -> None:
        counts = np.asarray(self.counts, dtype=float)
        object.__setattr__(self, "counts", counts[:, None] if counts.ndim == 1 else counts)
        object.__setattr__(self, "edges", np.asarray(self.edges, dtype=float))
        if self.dates is not None:
            object.__setattr__(self, "dates", np.asarray(self.dates, dtype="datetime64[D]"))
        if self.measured is not None:
            object.__setattr__(self, "measured", np.asarray(self.measured, dtype=float))
        for name in ("years", "last_years"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=np.int64))
        for name in ("groups", "pooled"):
            as_tuples = {key: tuple(values) for key, values in getattr(self, name).items()}
            object.__setattr__(self, name, as_tuples)
        self._check()

    def _check(self) -> None:
        if self.counts.ndim != 2 or self.edges.shape != (len(self.counts) + 1,):
            raise InputError("Give one row of counts for each length class.")
        if not (np.isfinite(self.edges).all() and (np.diff(self.edges) > 0).all()):
            raise InputError("Length classes must rise, with none repeated.")
        if not (np.isfinite(self.counts).all() and (self.counts >= 0).all()):
            raise InputError("Counts of fish must be numbers, zero or more.")
        names = ("dates", "labels", "measured", "years", "last_years")
        by_column = {name: getattr(self, name) for name in names}
        for name, values in {**by_column, **self.groups}.items():
            if values is not None and len(values) != self.counts.shape[1]:
                raise InputError(f"`{name}` needs one value for each column of counts.")
        if self.last_years is not None:
            first_years = self.sample_years
            if first_years is None or (self.last_years < first_years).any():
                raise InputError("A pooled sample needs a first year, no later than its last year.")

    @classmethod
    def from_midpoints(
        cls, midpoints: ArrayLike, counts: ArrayLike, dates: ArrayLike | None = None
    ) -> LengthFrequency:
        """Build the table from evenly spaced class mid-points in cm."""
        points = np.asarray(midpoints, dtype=float)
        steps = np.diff(points)
        if len(points) < 2 or not np.allclose(steps, steps[0]):
            raise InputError("Give two or more evenly spaced mid-points, empty classes included.")
        edges = np.append(points, points[-1] + steps[0]) - steps[0] / 2
        days = None if dates is None else np.asarray(dates, dtype="datetime64[D]")
        return cls(edges, np.asarray(counts, dtype=float), days)

    @property
    def midpoints(self) -> NDArray[np.float64]:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def total(self) -> NDArray[np.float64]:
        """Numbers in each class, summed over the samples."""
        return self.counts.sum(axis=1)

    @property
    def fish_measured(self) -> NDArray[np.float64]:
        """The fish behind each column, whether or not the counts are raised."""
        return self.counts.sum(axis=0) if self.measured is None else self.measured

    @property
    def times(self) -> NDArray[np.float64]:
        """Each column's date as a year plus the fraction of it that had passed."""
        days = self._required_dates()
        year = days.astype("datetime64[Y]")
        first = year.astype("datetime64[D]")
        following = (year + 1).astype("datetime64[D]")
        return year.astype(float) + 1970 + (days - first) / (following - first)

    @property
    def sample_years(self) -> NDArray[np.int64] | None:
        """Each column's year, from `years`, the dates or the labels. None if it is unknown."""
        if self.years is not None:
            return self.years
        if self.dates is not None:
            return None if self.year_assumed else self.times.astype(np.int64)
        named = [_YEAR.search(label) for label in self.labels or ()]
        if named and all(named):
            return np.array([int(year[0]) for year in named if year])
        return None

    def select(self, columns: ArrayLike) -> LengthFrequency:
        """The columns picked by a mask or by positions, which may repeat."""
        picked = np.arange(self.counts.shape[1])[np.asarray(columns)]
        return replace(
            self,
            counts=self.counts[:, picked],
            dates=None if self.dates is None else self.dates[picked],
            labels=None if self.labels is None else tuple(self.labels[i] for i in picked),
            measured=None if self.measured is None else self.measured[picked],
            years=None if self.years is None else self.years[picked],
            last_years=None if self.last_years is None else self.last_years[picked],
            groups={name: tuple(each[i] for i in picked) for name, each in self.groups.items()},
        )

    def by_date(self) -> LengthFrequency:
        """One column for each date, in order."""
        dates, group = np.unique(self._required_dates(), return_inverse=True)
        return self._summed(group, dates)

    def by_month(self) -> LengthFrequency:
        """One column for each month, dated at the mean date of its samples."""
        days = self._required_dates()
        _, group = np.unique(days.astype("datetime64[M]"), return_inverse=True)
        mean_day = np.bincount(group, days.astype(float)) / np.bincount(group)
        return self._summed(group, np.round(mean_day).astype(int).astype("datetime64[D]"))

    def _summed(self, group: NDArray[np.intp], dates: NDArray[np.datetime64]) -> LengthFrequency:
        counts = np.zeros((len(dates), len(self.counts)))
        np.add.at(counts, group, self.counts.T)
        measured = (
            None if self.measured is None else np.bincount(group, self.measured).astype(float)
        )
        return replace(
            self,
            counts=counts.T,
            dates=dates,
            labels=None,
            measured=measured,
            years=None,
            last_years=None,
            groups={},
        )

    def _required_dates(self) -> NDArray[np.datetime64]:
        if self.dates is None:
            raise InputError("This needs dated samples. Add a date to each length sample.")
        return self.dates
