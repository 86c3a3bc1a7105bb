"""Gathering all that a run depends on into plain JSON, so that it can be repeated exactly."""

from dataclasses import asdict, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Max, QuerySet

from assessment.errors import UnsuitableDataError
from assessment.integrated.data.records import FEWEST_YEARS
from assessment.result import to_plain
from assessment.status import Settings
from server.common.months import add_months, show_month, this_month
from server.common.snapshot import snapshot
from server.fieldwork.models import LengthSample
from server.landings.jobs import catch_up
from server.landings.query.species_records import SpeciesRecords
from server.landings.query.trends import BOTH, PUBLISHED, trend
from server.published.models import PublishedTotal
from server.stocks.catch_history import NO_HISTORY, History, catch_history
from server.stocks.catch_only import catch_only_inputs
from server.stocks.life_history import fit_single_fish, settings_for
from server.stocks.models import Stock
from server.stocks.yearly_series import yearly_series

Inputs = dict[str, Any]

# Format 1 had no `fishery`, and no gears in its lengths.
# Format 2 had no `catch_history`, and may lack `effort_note` and `catch_only`.
# `trend` is there only if the stock has published years.
FORMAT = 3
FISH_COLUMNS = ("length_cm", "weight_g", "sex", "maturity_stage")


def gather(stock: Stock) -> Inputs:
    zones = {zone.pk: zone.name for zone in stock.zones.all()}
    catch_up(list(zones))
    return _gather(stock, zones)


@snapshot()
def _gather(stock: Stock, zones: dict[int, str]) -> Inputs:
    samples = LengthSample.objects.approved_in(zones).filter(
        species=stock.species, measure=stock.measure
    )
    records = SpeciesRecords(stock.species, list(zones))
    fish = _single_fish(samples)
    settings = settings_for(stock, *fit_single_fish(fish)[:2])
    monthly = records.monthly_landings()
    monthly = monthly[monthly["month"].astype(str) < show_month(this_month())]
    # A month that lacks a stratum would look like a fall in landings.
    partial = (monthly["missing"] != "") & monthly["landings_kg"].notna()
    fishery = records.landings_by_gear()
    long_series = _with_published_years(stock, list(zones))
    history = catch_history(stock, zones, fishery, long_series)
    through_time = _has_years_enough(samples, fishery, history) and settings.growth != "elefan"
    first = None if through_time else _first_month(samples, stock.months)
    lengths = _lengths(records, first, stock.measure, settings)
    years, effort_note = yearly_series(records, stock.catch_history, long_series)
    catch_only = None
    if not samples.exists():
        catch_only = catch_only_inputs(stock.species, list(zones), settings.k, years)
    if partial.any():
        note = (
            f"Months left out of the landings trend, for lack of part of the area: {partial.sum()}."
        )
        lengths["warnings"].append(note)
    return to_plain(
        {
            "format": FORMAT,
            "name": stock.name,
            "scientific_name": stock.species.scientific_name,
            "zones": sorted(zones.values()),
            "settings": settings.to_dict(),
            **lengths,
            "fish": fish,
            "landings": monthly.loc[~partial, ["month", "landings_kg", "low_kg", "high_kg"]],
            "fishery": fishery if through_time else None,
            "catch_history": history if through_time else NO_HISTORY,
            **_price(records.prices()),
            "years": years,
            "effort_note": effort_note,
            "catch_only": catch_only,
            **({} if long_series is None else {"trend": long_series}),
            "catch_at_age": stock.catch_at_age,
        }
    )


def _first_month(samples: QuerySet[LengthSample], months: int) -> date | None:
    last = samples.aggregate(last=Max("centre_day__month"))["last"]
    return last and add_months(last, 1 - months)


def _has_years_enough(
    samples: QuerySet[LengthSample], fishery: pd.DataFrame, history: History
) -> bool:
    """Whether the integrated model may be possible, and so should be given every year."""
    sampled = {day.year for day in samples.dates("centre_day__month", "year")}
    landed = {int(month[:4]) for month in fishery["month"][fishery["landings_kg"] > 0]}
    landed |= {row["year"] for row in history["years"] if row["landings_kg"]}
    return len(sampled & landed) >= FEWEST_YEARS


def _single_fish(samples: QuerySet[LengthSample]) -> dict[str, list[Any]]:
    lists = samples.order_by("centre_day__date", "centre_day", "pk").values_list("fish", flat=True)
    fish = [each for fishes in lists for each in fishes]
    return {name: [each.get(name) for each in fish] for name in FISH_COLUMNS}


def _lengths(records: SpeciesRecords, first: date | None, measure: str, given: Settings) -> Inputs:
    try:
        raised = records.lengths(
            first=first, measure=measure, weight_a=given.weight_a, weight_b=given.weight_b
        )
    except UnsuitableDataError as lack:
        return {"lengths": None, "gear_shares": {}, "warnings": [str(lack)]}
    numbers = pd.Series(raised.frequency.counts.sum(axis=0))
    gears = raised.samples["gear"].astype(object).fillna("unknown gear").to_numpy()
    return {
        "lengths": asdict(replace(raised.frequency, groups={"gear": tuple(gears)})),
        # Numbers as measured say nothing of each gear's share of the catch.
        "gear_shares": numbers.groupby(gears).sum().to_dict() if raised.raised else {},
        "warnings": list(raised.notes),
    }


def _price(prices: pd.DataFrame) -> Inputs:
    prices = prices[(prices["landings_kg"] > 0) & (prices["price_per_kg"] > 0)]
    if prices.empty:
        return {"price": None, "price_source": ""}
    quotes = prices["quotes"].sum()
    return {
        "price": np.average(prices["price_per_kg"], weights=prices["landings_kg"]),
        "price_source": f"The mean of {quotes:,.0f} prices in the survey's last twelve months",
    }


def _with_published_years(stock: Stock, zone_ids: list[int]) -> pd.DataFrame | None:
    if not PublishedTotal.objects.filter(species=stock.species).exists():
        return None
    years = trend(None, stock.species, zone_ids)
    return years if years["source"].isin([PUBLISHED, BOTH]).any() else None
