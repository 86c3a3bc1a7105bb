"""A long series of years, from published totals and the survey's estimates.

Each month of a year comes from one source alone, so nothing is ever counted twice.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from server.common.months import add_months, show_month
from server.frame.models import Species
from server.landings.query.estimate_tables import RELEASED, Figures, Question
from server.published.areas import Areas, covering
from server.published.models import ALL_SPECIES, WHOLE_COUNTRY, PublishedTotal

COLUMNS = ["year", "landings_kg", "se_kg", "low_kg", "high_kg", "source", "notes"]
ESTIMATED, PUBLISHED, BOTH, UNKNOWN = "estimated", "published", "published and estimated", "unknown"
_PARTS = {12: 3, 3: 1}

# The first month, and the number of months.
Period = tuple[date, int]


class Piece(NamedTuple):
    kg: float
    source: str
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Series:
    """An area and a species, or None for all. The survey has figures for its `zone_ids`."""

    area: str
    species: Species | None
    zone_ids: Collection[int]

    def __str__(self) -> str:
        return f"{self.area or WHOLE_COUNTRY}: {self.species or ALL_SPECIES}"


def published_series(allowed: Collection[int] | None = None) -> list[Series]:
    """Those that have totals. A reader of some zones gets the areas that lie within them."""
    pairs = PublishedTotal.objects.order_by("area", "species__code").values_list("area", "species")
    pairs_found = list(pairs.distinct())
    areas = Areas()
    species = Species.objects.in_bulk({pk for _, pk in pairs_found if pk})
    found = [Series(area, species.get(pk), areas.zones_of(area)) for area, pk in pairs_found]
    if allowed is None:
        return found
    return [
        each for each in found if each.area and each.zone_ids and set(each.zone_ids) <= set(allowed)
    ]


def trend(area: str | None, species: Species | None, zone_ids: Collection[int]) -> pd.DataFrame:
    """A row for each year from the first with a figure to the last. Use it inside a `snapshot`.

    Args:
        area: The published area. Where it has no total, or is None, those that make up the zones
            are added up.
    """
    published = _published(area, species, zone_ids)
    only = {"species": species.code} if species else {}
    months, years = (
        Figures(Question(by=(name,), only=only, zone_ids=zone_ids)).table().astype({name: str})
        for name in ("month", "year")
    )
    whole = months[(months["missing"] == "") & months["landings_kg"].notna()]
    estimated = {
        row.month: Piece(row.landings_kg, ESTIMATED, (row.status,) * (row.status != RELEASED))
        for row in whole.itertuples()
    }
    errors = years.set_index(years["year"].astype(int))[["se_kg", "low_kg", "high_kg"]]
    known = {first.year for first, _ in published} | {int(month[:4]) for month in estimated}
    rows = []
    for year in range(min(known, default=1), max(known, default=0) + 1):
        pieces = _pieces((date(year, 1, 1), 12), published, estimated)
        row = _year(pieces)
        rows.append(
            {"year": year, **row, **(errors.loc[year] if row["source"] == ESTIMATED else {})}
        )
    return pd.DataFrame(rows, columns=COLUMNS)


def _published(
    area: str | None, species: Species | None, zone_ids: Collection[int]
) -> dict[Period, Piece]:
    by_period: dict[Period, dict[str, PublishedTotal]] = defaultdict(dict)
    for total in PublishedTotal.objects.filter(species=species):
        by_period[total.first_month, total.months][total.area] = total
    areas = Areas()
    pieces = {}
    for period, totals in by_period.items():
        names = (
            [area] if area in totals else covering(zone_ids, {n: areas.zones_of(n) for n in totals})
        )
        used = [totals[name] for name in names if name is not None]
        notes = [f"as published for {each.area or WHOLE_COUNTRY.lower()}" for each in used]
        notes += ["its file named no unit: tonnes are assumed"] * any(e.unit_assumed for e in used)
        notes += ["a figure that its file lacks was declared zero"] * any(
            e.declared_nil for e in used
        )
        notes += ["converted to live weight"] * any(e.processed_kg for e in used)
        if used:
            pieces[period] = Piece(sum(each.landings_kg for each in used), PUBLISHED, tuple(notes))
    return pieces


def _pieces(
    period: Period, published: dict[Period, Piece], estimated: dict[str, Piece]
) -> list[Piece]:
    """The survey's own figures if it has every month, else the total, else its parts in turn."""
    first, length = period
    months = [show_month(add_months(first, count)) for count in range(length)]
    if all(month in estimated for month in months):
        return [estimated[month] for month in months]
    if period in published:
        return [published[period]]
    if length == 1:
        return [Piece(np.nan, UNKNOWN)]
    step = _PARTS[length]
    parts = ((add_months(first, count), step) for count in range(0, length, step))
    return [piece for part in parts for piece in _pieces(part, published, estimated)]


def _year(pieces: list[Piece]) -> dict[str, object]:
    sources = {piece.source for piece in pieces}
    if lacking := sum(piece.source == UNKNOWN for piece in pieces):
        notes = f"no whole figure for {lacking} of its 12 months"
        return {"landings_kg": np.nan, "source": UNKNOWN, "notes": notes}
    return {
        "landings_kg": sum(piece.kg for piece in pieces),
        "source": sources.pop() if len(sources) == 1 else BOTH,
        "notes": "; ".join(dict.fromkeys(note for piece in pieces for note in piece.notes)),
    }


def trends(series: Collection[Series]) -> pd.DataFrame:
    """The same for several, one below the other."""
    tables = [
        trend(each.area, each.species, each.zone_ids).assign(
            area=each.area or WHOLE_COUNTRY,
            species=each.species.code if each.species else ALL_SPECIES,
        )
        for each in series
    ]
    columns = ["area", "species", *COLUMNS]
    return pd.concat(tables)[columns] if tables else pd.DataFrame(columns=columns)
