"""A `data.ss` file's length compositions, as samples by year and fleet."""

from __future__ import annotations

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.lengths.raising import counts_fish
from assessment.lengths import LengthFrequency
from assessment.synthesis import _codes as ss
from assessment.synthesis._observations import fitted_rows, left_out, named


def length_samples(
    rows: pd.DataFrame, counts: Floats, bins: Floats, years: range, note: ss.Note
) -> LengthFrequency | None:
    """A column for each fleet and year, or span of years. None if no row can be used.

    Args:
        rows: With their fleets' settings, and indexed by their places in `counts`.
        counts: By row, sex and class.
    """
    counts = _sexes_added(counts, rows["sex"])
    rows = _of_landings_and_surveys(fitted_rows(rows, years, "lengths", note), note)
    is_empty = (rows["size"] <= 0) | (counts[rows.index].sum(axis=1) <= 0)
    is_faulty = (counts[rows.index] < 0).any(axis=1)
    what = "lengths with no fish, no sample size or a count below zero"
    rows = left_out(rows, is_empty | is_faulty, what, note)
    if rows.empty:
        return None
    if len(pooled := rows[rows["last_year"] > rows["year"]]):
        spans = ", ".join(sorted(set(map(_span, pooled["year"], pooled["last_year"]))))
        note(f"Some lengths of {named(pooled)} are pooled over years: {spans}.")
    fish = np.array([_fish(counts[at], size) for at, size in rows["size"].items()])
    keys = [rows[name].to_numpy() for name in ("year", "last_year", "name")]
    summed = pd.DataFrame(fish).groupby(keys).sum()
    first_years, last_years, gears = zip(*summed.index, strict=True)
    return LengthFrequency(
        np.append(bins, bins[-1] + np.median(np.diff(bins))),
        summed.to_numpy().T,
        labels=tuple(map(_span, first_years, last_years)),
        measured=summed.to_numpy().sum(axis=1),
        plus_group=True,
        years=np.array(first_years),
        last_years=np.array(last_years) if len(pooled) else None,
        groups={"gear": gears},
    )


def _sexes_added(counts: Floats, sex: pd.Series) -> Floats:
    """A sample of one sex may have anything in the other's half."""
    if counts.shape[1] == 1:
        return counts[:, 0]
    halves = np.column_stack([sex != ss.MALES, sex.isin([ss.MALES, ss.BOTH_SEXES])])
    return np.asarray((counts * halves[:, :, None]).sum(axis=1))


def _of_landings_and_surveys(rows: pd.DataFrame, note: ss.Note) -> pd.DataFrame:
    def in_a_fleet_with(part: int) -> pd.Series:
        return (rows["part"] == part).groupby(rows["name"]).transform("any")

    # Where a fleet's landed and discarded fish are sampled apart, its whole catch is like neither.
    is_sorted = in_a_fleet_with(ss.DISCARDED) & in_a_fleet_with(ss.RETAINED)
    has_discards = (rows["part"] == ss.DISCARDED) | (is_sorted & (rows["part"] == ss.WHOLE_CATCH))
    rows = left_out(rows, has_discards, "lengths that hold discards", note)
    is_other = ~rows["type"].isin([ss.CATCH_FLEET, ss.SURVEY])
    return left_out(rows, is_other, "lengths of bycatch fleets and predators", note)


def _fish(counts: Floats, size: float) -> Floats:
    """Shares and raised numbers stand for as many fish as the sample's size says."""
    return counts if counts_fish(counts) else counts * size / counts.sum()


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"
