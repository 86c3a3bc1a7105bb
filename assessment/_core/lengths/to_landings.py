"""Length samples raised to the landings, so that each gear counts for what it lands."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import ALL_GEARS
from assessment._core.arrays import Floats
from assessment._core.life_history import weight_a_of_usual_shape
from assessment._core.spelling import name_key
from assessment.lengths import LengthFrequency
from assessment.wording import first_few, percent

# Gears without lengths are named when they land more than this share.
_NOTABLE_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class RaisedLengths:
    """Samples, each standing for a part of the landings.

    Dated samples add up to the landings of the months that have any, and others to their year's.

    Attributes:
        is_absolute: Whether the counts are numbers of fish landed. Landings in kg need a
            length-weight relation for that. Without it the counts keep their former total.
        notes: What had to be assumed.
    """

    lengths: LengthFrequency
    is_absolute: bool
    notes: tuple[str, ...]


def has_landings(lengths: LengthFrequency, landings: pd.DataFrame) -> NDArray[np.bool_]:
    """For each column, whether its gear lands anything. Where gears aren't named, all are one."""
    landed = landings[landings[["kg", "number"]].sum(axis=1) > 0]
    if not tells_gears_apart(lengths, landings):
        return np.full(lengths.counts.shape[1], not landed.empty)
    return np.isin([*map(name_key, lengths.groups["gear"])], landed["gear"].map(name_key))


def tells_gears_apart(lengths: LengthFrequency, landings: pd.DataFrame) -> bool:
    return "gear" in lengths.groups and bool((landings["gear"] != ALL_GEARS).any())


def raise_to_landings(
    lengths: LengthFrequency, landings: pd.DataFrame, a: float | None, b: float
) -> RaisedLengths:
    """Raise by gear and year, and by month where both the samples and the landings have months.

    Args:
        lengths: With years and `measured`. Every column holds fish, and `has_landings`.
        landings: As `landings_series` gives them.
        a: The a of weight in g = a × (length in cm)^b, if it is known.
    """
    samples = _samples(lengths, a, b)
    if not tells_gears_apart(lengths, landings):
        samples["key"], landings = ALL_GEARS, landings.assign(gear=ALL_GEARS)
    known = _in_kg(landings, samples)
    factors = pd.concat(_factors(own, known) for _, own in samples.groupby("year")).sort_index()
    counts = lengths.counts * factors.to_numpy()
    in_kg, in_numbers = landings[["kg", "number"]].gt(0).any()
    notes = [*_borrowed_years(samples, known), *_unsampled_gears(samples, known)]
    if is_relative := bool(in_kg and a is None):
        counts *= lengths.counts.sum() / counts.sum()
    if is_relative and in_numbers:
        notes.append(
            "To compare landings in numbers with those in kg, the fish are assumed to have a "
            "usual shape. Give their own length-weight relation (--weight-a and --weight-b)."
        )
    return RaisedLengths(replace(lengths, counts=counts), not is_relative, tuple(notes))


def usual_weight_a(lengths: LengthFrequency, b: float) -> float:
    """The a that gives a fish of the mean length the usual shape."""
    return weight_a_of_usual_shape(float(np.average(lengths.midpoints, weights=lengths.total)), b)


def _samples(lengths: LengthFrequency, a: float | None, b: float) -> pd.DataFrame:
    """Each column's `key` of its gear, `year`, `month` from 0 (-1 if undated), `fish` and `kg`."""
    if a is None:
        a = usual_weight_a(lengths, b)
    gears = lengths.groups.get("gear")
    dates = lengths.dates
    return pd.DataFrame(
        {
            "key": ALL_GEARS if gears is None else [*map(name_key, gears)],
            "year": lengths.sample_years,
            "month": -1 if dates is None else dates.astype("datetime64[M]").astype(int) % 12,
            "fish": lengths.counts.sum(axis=0),
            "measured": lengths.fish_measured,
            "kg": a * lengths.midpoints**b @ lengths.counts / 1000,
        }
    )


def _in_kg(landings: pd.DataFrame, samples: pd.DataFrame) -> pd.DataFrame:
    """The rows whose amount is known. Counted fish weigh what the nearest samples' fish do."""
    keys = landings["gear"].map(lambda gear: gear if gear == ALL_GEARS else name_key(gear))
    month = (landings["start"] % 12).where(landings["months"] == 1)
    rows = landings.assign(key=keys, year=landings["start"] // 12, month=month)
    rows = rows.reset_index(drop=True)
    for by in (["key", "year", "month"], ["key", "year"], ["key"]):
        sums = samples.groupby(by)[["kg", "fish"]].sum()
        mean_kg = rows[by].join((sums["kg"] / sums["fish"]).rename("each"), on=by)["each"]
        rows["kg"] = rows["kg"].fillna(rows["number"] * mean_kg)
    rows["kg"] = rows["kg"].fillna(rows["number"] * samples["kg"].sum() / samples["fish"].sum())
    return rows.dropna(subset="kg")


def _factors(samples: pd.DataFrame, landings: pd.DataFrame) -> pd.Series:
    """The raising factor of each of one year's samples."""
    year = samples["year"].iloc[0]
    is_dated = samples["month"].iloc[0] >= 0
    months = samples["month"].unique() if is_dated else np.arange(12)
    raised_kg = []
    for key, own in samples.groupby("key"):
        rows = _nearest_year(landings[landings["key"] == key], year)
        kg = own["kg"]
        landed = _by_month(rows, own["month"].to_numpy() if is_dated else months[:0])
        if is_dated and (rows["months"] == 1).any():
            in_month = kg / kg.groupby(own["month"]).transform("sum")
            kg = _at_least_the_sample(in_month * landed[own["month"]], own)
        # The gear's other months are taken to be like those in which it was sampled.
        raised_kg.append(_at_least_the_sample(kg / kg.sum() * landed[months].sum(), own))
    kg = pd.concat(raised_kg)
    others = landings[(landings["year"] == year) & ~landings["key"].isin(samples["key"])]
    all_gears = kg.sum() + _by_month(others, months[:0])[months].sum()
    return kg * all_gears / kg.sum() / samples["kg"]


def _at_least_the_sample(kg: pd.Series, samples: pd.DataFrame) -> pd.Series:
    """Fish that were measured were caught, even where the landings say none."""
    return kg if (kg > 0).all() else kg.where(kg > 0, samples.eval("kg * measured / fish"))


def _nearest_year(rows: pd.DataFrame, year: int) -> pd.DataFrame:
    return rows[rows["year"] == rows["year"].iloc[(rows["year"] - year).abs().argmin()]]


def _by_month(rows: pd.DataFrame, sampled: NDArray[np.int64]) -> Floats:
    """One year's kg. A month that was `sampled` but has no row is like the mean of the others."""
    monthly = rows.groupby("month")["kg"].sum().reindex(range(12)).to_numpy(float, copy=True)
    is_unknown = np.isnan(monthly) & np.isin(np.arange(12), sampled)
    if not np.isnan(monthly).all():
        monthly[is_unknown] = np.nanmean(monthly)
    return np.nan_to_num(monthly) + rows.loc[rows["months"] == 12, "kg"].sum() / 12


def _borrowed_years(samples: pd.DataFrame, landings: pd.DataFrame) -> list[str]:
    pairs = [pd.MultiIndex.from_frame(each[["key", "year"]]) for each in (samples, landings)]
    years = np.unique(samples["year"][~pairs[0].isin(pairs[1])])
    if not len(years):
        return []
    return [
        f"A sampled gear has no landings for {first_few(years)}, so its lengths are raised to its "
        "landings of the nearest year."
    ]


def _unsampled_gears(samples: pd.DataFrame, landings: pd.DataFrame) -> list[str]:
    year = samples["year"].max()
    landed = landings[(landings["year"] == year) & (landings["kg"] > 0)]
    unsampled = landed[~landed["key"].isin(samples.loc[samples["year"] == year, "key"])]
    if unsampled["kg"].sum() <= _NOTABLE_SHARE * landed["kg"].sum():
        return []
    share = percent(unsampled["kg"].sum() / landed["kg"].sum(), space=" ")
    return [
        f"Gears with no lengths landed {share} of the catch of {year}: "
        f"{first_few(unsampled['gear'].unique())}. Their fish are assumed to have the same sizes "
        "as those of the other gears."
    ]
