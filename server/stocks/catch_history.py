"""The yearly catches that the integrated model is given for the years that the survey lacks."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from typing import Any

import pandas as pd

from assessment.wording import first_few
from server.landings.present.measures import KG_A_TONNE
from server.landings.query.trends import BOTH, PUBLISHED
from server.published.areas import Areas
from server.published.models import WHOLE_COUNTRY, PublishedTotal
from server.stocks.models import Stock

History = dict[str, Any]

NO_HISTORY: History = {"years": [], "used": [], "cautions": []}
ATTACHED = "attached"
# With this many months of a year, the survey's figures by gear are worth more than its total.
_ENOUGH_MONTHS = 6
# Mean catches that differ by more than this factor, where the sources meet, get a caution.
_LARGE_STEP = 2
_YEARS_COMPARED = 3
_SOURCES = {
    PUBLISHED: "published totals",
    BOTH: "published totals and the survey's months together",
    ATTACHED: "the table of earlier years that is attached to the stock",
}


def catch_history(
    stock: Stock, zone_ids: Collection[int], fishery: pd.DataFrame, trend: pd.DataFrame | None
) -> History:
    """`years` has each one's `landings_kg`, or None in a gap. `used` and `cautions` are sentences.

    Args:
        fishery: The survey's landings by month and gear.
        trend: The long series of the stock's zones, if it has published years.
    """
    by_month = fishery.groupby("month")["landings_kg"].sum(min_count=1).dropna()
    surveyed = by_month.groupby(by_month.index.str[:4].astype(int)).agg(["size", "sum"])
    own_years = set(surveyed.index[surveyed["size"] >= _ENOUGH_MONTHS])
    totals = _totals(stock, trend)
    used = {year: totals[year] for year in sorted(totals.keys() - own_years)}
    published = _published_years(stock, zone_ids)
    passed_over = own_years & {*totals, *(year for _, year in published)}
    known = own_years.union(used)
    unused = [(area, year) for area, year in published if year not in known]
    cautions = list(_unused_totals(stock, unused))
    if not used:
        return NO_HISTORY | {"cautions": cautions}

    every_year = range(min(used), max([*used, *surveyed.index]) + 1)
    gaps = [year for year in every_year if year not in used and year not in surveyed.index]
    if gaps:
        cautions.append(f"The catch of {_spans(gaps)} is unknown. It is not taken as zero.")
    cautions += _step(used, surveyed.loc[surveyed["size"] == 12, "sum"])
    if trend is not None and trend["notes"][trend["year"].isin(used)].str.contains("assumed").any():
        cautions.append("Some published totals named no unit, and are taken to be in tonnes.")
    kgs = {year: kg for year, (kg, _) in used.items()} | dict.fromkeys(gaps)
    return {
        "years": [{"year": year, "landings_kg": kgs[year]} for year in sorted(kgs)],
        "used": list(_sources(used, passed_over, used.keys() & surveyed.index)),
        "cautions": cautions,
    }


def with_history(months: list[dict[str, Any]], history: History) -> pd.DataFrame:
    """One table of landings. A year that has a total has no months, so nothing counts twice."""
    years = {row["year"] for row in history["years"]}
    if not years:
        return pd.DataFrame(months)
    kept = [row for row in months if int(row["month"][:4]) not in years]
    return pd.DataFrame([*history["years"], *kept]).astype({"landings_kg": float})


def _totals(stock: Stock, trend: pd.DataFrame | None) -> dict[int, tuple[float, str]]:
    """Each year's kilograms and source. The scientist's own table comes first."""
    totals = {}
    if trend is not None and not stock.ignores_published:
        published = trend[trend["source"].isin([PUBLISHED, BOTH])]
        totals = {int(row.year): (row.landings_kg, row.source) for row in published.itertuples()}
    attached = stock.catch_history["years"] if stock.catch_history else []
    return totals | {row["year"]: (row["catch"] * KG_A_TONNE, ATTACHED) for row in attached}


def _sources(
    used: dict[int, tuple[float, str]], passed_over: set[int], partly_surveyed: set[int]
) -> Iterator[str]:
    for source, words in _SOURCES.items():
        if years := [year for year, (_, own) in used.items() if own == source]:
            yield f"The model's catch of {_spans(years)} is from {words}."
    if partly_surveyed:
        yield (
            f"The survey has under {_ENOUGH_MONTHS} months of {_spans(partly_surveyed)}, so the "
            "year's total takes their place."
        )
    if passed_over:
        yield f"The totals of {_spans(passed_over)} are left out, since the survey's own are used."


def _published_years(stock: Stock, zone_ids: Collection[int]) -> list[tuple[str, int]]:
    """Each total's area and year, if the area shares a zone or is not in the frame."""
    rows = PublishedTotal.objects.filter(species=stock.species).values_list("area", "first_month")
    areas = Areas()
    return [
        (area, first.year)
        for area, first in rows
        if not areas.zones_of(area) or not areas.zones_of(area).isdisjoint(zone_ids)
    ]


def _unused_totals(stock: Stock, unused: list[tuple[str, int]]) -> Iterator[str]:
    if not unused:
        return
    names = first_few(sorted({area or WHOLE_COUNTRY.lower() for area, _ in unused}))
    reason = (
        "The stock's definition leaves them out."
        if stock.ignores_published
        else "They don't make up whole years of just this stock's zones."
    )
    years = _spans(year for _, year in unused)
    yield f"The published totals of {years} for {names} are not in the model. {reason}"


def _step(used: dict[int, tuple[float, str]], whole_years: pd.Series) -> Iterator[str]:
    if whole_years.empty:
        return
    before = [kg for year, (kg, _) in used.items() if year < whole_years.index[0]]
    earlier = pd.Series(before, dtype=float).tail(_YEARS_COMPARED).mean() / KG_A_TONNE
    later = whole_years.head(_YEARS_COMPARED).mean() / KG_A_TONNE
    if earlier > _LARGE_STEP * later or later > _LARGE_STEP * earlier:
        yield (
            f"The yearly catch goes from about {earlier:,.0f} t to about {later:,.0f} t where the "
            "survey begins. If the earlier totals cover another area or other species, the "
            "status may be wrong: leave them out in the stock's definition."
        )


def _spans(years: Iterable[int]) -> str:
    """As in "1960 to 1975, 1980"."""
    in_order = enumerate(sorted(set(years)))
    runs = ([year for _, year in run] for _, run in groupby(in_order, lambda x: x[1] - x[0]))
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs)
