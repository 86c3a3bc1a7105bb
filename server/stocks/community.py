"""The size spectrum of the landings, year by year, from every species that is measured."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from assessment.errors import AssessmentError
from assessment.wording import percent
from server.frame.models import Species
from server.landings.query.estimate_tables import Figures, Question
from server.stocks.landed_sizes import landed_sizes

FEWEST_SPECIES, FEWEST_FISH, LEAST_SHARE = 3, 100, 0.5


@dataclass
class Community:
    """Every year has the same `species` and `from_grams`, or a change would be the sampling's."""

    years: list[dict[str, Any]] = field(default_factory=list)
    species: list[str] = field(default_factory=list)
    from_grams: float | None = None
    left_out: dict[int, str] = field(default_factory=dict)


def community(zone_ids: Collection[int]) -> Community:
    """Use it inside a `snapshot`."""
    from assessment.ecosystem import size_spectrum

    figures = Figures(Question(by=("year", "species", "gear"), zone_ids=zone_ids))
    totals = figures.asking(by=("year",)).table().dropna(subset="landings_kg")
    totals = totals.set_index(totals["year"].astype(int))
    sizes = landed_sizes(zone_ids, figures.sums)
    sums = sizes.groupby(["year", "species"])[["count", "kg"]].sum()
    shares: dict[int, dict[str, float]] = {year: {} for year in totals.index}
    for (year, species), kg in sums.loc[sums["count"] >= FEWEST_FISH, "kg"].items():
        shares[year][species] = kg / totals.loc[year, "landings_kg"]
    found = Community()
    kept, codes = _comparable_years(shares, found.left_out)
    if not kept:
        return found
    found.species = [str(each) for each in Species.objects.filter(code__in=codes)]
    bins = {year: sizes[(sizes["year"] == year) & sizes["species"].isin(codes)] for year in kept}
    found.from_grams = max(map(_commonest_weight, bins.values()))
    for year in kept:
        samples = bins[year]["sample"].nunique()
        try:
            # Fish of one haul are alike, so a sample tells about as much as one fish.
            fit = size_spectrum(_from_weight(bins[year], found.from_grams), fish_measured=samples)
        except AssessmentError:
            found.left_out[year] = "The weights follow no power law."
            continue
        row = {"year": year, "b": fit.b, "b_low": fit.b_low, "b_high": fit.b_high}
        row |= {"samples": samples, "share": sum(shares[year][code] for code in codes)}
        found.years.append(row | {"missing": totals.loc[year, "missing"]})
    return found


def _comparable_years(
    shares: dict[int, dict[str, float]], left_out: dict[int, str]
) -> tuple[list[int], list[str]]:
    """The years, and the species that they share. `shares` are each one's of a year's landings.

    From the latest year back, each joins if the species that all share are still enough.
    """

    def lack(codes: Collection[str], year: int) -> str:
        share = sum(shares[year][code] for code in codes)
        if len(codes) >= FEWEST_SPECIES and share >= LEAST_SHARE:
            return ""
        return f"Species measured: {len(codes)}, with {percent(share)} of landings."

    kept: list[int] = []
    species: list[str] = []
    for year in sorted(shares, reverse=True):
        shared = sorted(set(shares[year]).intersection(*(shares[each] for each in kept)))
        if reason := lack(shares[year], year):
            left_out[year] = reason
        elif any(lack(shared, each) for each in (year, *kept)):
            left_out[year] = "Other species were measured than in the later years."
        else:
            kept.insert(0, year)
            species = shared
    return kept, species


def _commonest_weight(bins: pd.DataFrame) -> float:
    """The top of the doubling of weight that holds most fish. Below it, the gears miss some."""
    doubling = np.ceil(np.log2(np.sqrt(bins["wmin"] * bins["wmax"])))
    return float(2.0 ** bins["number"].groupby(doubling.to_numpy()).sum().idxmax())


def _from_weight(bins: pd.DataFrame, grams: float) -> pd.DataFrame:
    """A bin that straddles the weight keeps its share above it."""
    bins = bins[bins["wmax"] > grams].groupby(["wmin", "wmax"], as_index=False)["number"].sum()
    wmin = bins["wmin"].clip(lower=grams)
    share = (bins["wmax"] - wmin) / (bins["wmax"] - bins["wmin"])
    return bins.assign(wmin=wmin, number=bins["number"] * share)
