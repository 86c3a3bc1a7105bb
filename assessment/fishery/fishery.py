"""Stocks that the same gears catch."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.spelling import name_key
from assessment._core.threads import in_threads
from assessment.errors import InputError, UnsuitableDataError
from assessment.fishery.fished import FishedStock, gear_shares
from assessment.fishery.last_year import LastYear, last_year_of
from assessment.fishery.measures import FisheryMeasure, check_names
from assessment.fishery.outcome import Outcome, Trial, year_outcome
from assessment.fishery.stock import AssessedStock
from assessment.integrated.projection.measures import NO_CHANGE, changed_f


class Fishery:
    """A measure scales each gear's F on every stock alike. Stocks meet only through the gears.

    Args:
        stocks: By species.
        landings: Of all species, assessed or not: the table of `assess_stock` with `species`.
            It may have `price_per_kg`, and `beyond_kg` for what is landed from the same stock
            outside this fishery. No measure changes that fishing.
        costs: The cost of a trip by each gear. They need prices and trips.

    Attributes:
        stocks: As given, but one that the fishery no longer lands has lost its futures.
        fished: The stocks that are projected.
        unpriced: Those of them that are given the mean price of the others.
    """

    def __init__(
        self,
        stocks: Mapping[str, AssessedStock],
        landings: pd.DataFrame | LastYear,
        costs: Mapping[str, float] | None = None,
    ) -> None:
        year = landings if isinstance(landings, LastYear) else last_year_of(landings)
        self.last_year = year
        self.gears: tuple[str, ...] = tuple(year.kg.columns)
        self.costs = costs
        self.stocks = {name: _if_landed(name, stock, year) for name, stock in stocks.items()}
        projected = [name for name, stock in self.stocks.items() if stock.futures]
        price = year.price.loc[projected]
        self.has_prices = bool(price.notna().any(axis=None))
        self.unpriced = list(price.index[price.isna().any(axis=1) & self.has_prices])
        weights = year.kg.loc[projected].where(price.notna()).sum(axis=None)
        mean_price = (price * year.kg).sum(axis=None) / weights if weights else 1.0
        self.fished = [self._fished(name, price.loc[name].fillna(mean_price)) for name in projected]
        self._monthly_costs = None
        if costs is not None:
            value = year.kg * year.price.fillna(mean_price)
            share = (value.loc[projected].sum() / value.sum()).fillna(0)
            self._monthly_costs = monthly_costs(year, costs) * share.to_numpy()
            if projected and not self.has_prices:
                raise InputError("Costs need prices, but no assessed stock has a `price_per_kg`.")

    def outcome(self, measure: FisheryMeasure) -> Outcome:
        """The measure's first and fifth years, against no change."""
        return self.compare(measure, self.trial(measure))

    def trial(self, measure: FisheryMeasure) -> Trial:
        if not self.fished:
            raise UnsuitableDataError("No stock of this fishery can be projected.")
        for rule in measure.rules:
            check_names(rule, self.gears, list(self.stocks))
        courses = in_threads(
            lambda stock: stock.follow(measure) if measure.rules else stock.unchanged, self.fished
        )
        return Trial(courses, self.yearly_costs(measure))

    def compare(self, measure: FisheryMeasure, trial: Trial) -> Outcome:
        unchanged = self.trial(FisheryMeasure(NO_CHANGE))
        first, last = (year_outcome(self.fished, trial, unchanged, year) for year in (0, -1))
        return Outcome(**vars(last), name=measure.name, rules=measure.rules, first_year=first)

    def yearly_costs(self, measure: FisheryMeasure) -> Floats | None:
        """By gear: the part of its costs that the projected stocks' share of its value bears."""
        if self._monthly_costs is None:
            return None
        return changed_f(measure.on(None, self.gears), self.gears, self._monthly_costs).sum(axis=0)

    def thinned(self, draws: int) -> Fishery:
        """The same with fewer draws, which is quicker and less precise."""
        thin = copy.copy(self)
        thin.fished = [stock.thinned(draws) for stock in self.fished]
        thin.stocks = self.stocks | {
            each.species: replace(self.stocks[each.species], futures=each.futures)
            for each in thin.fished
        }
        return thin

    def _fished(self, species: str, price: pd.Series) -> FishedStock:
        stock = self.stocks[species]
        assert stock.futures
        kg, beyond_kg = self.last_year.kg.loc[species], self.last_year.beyond_kg.loc[species]
        return FishedStock(
            species=species,
            futures=stock.futures,
            gears=self.gears,
            shares=gear_shares(stock.futures.gears, kg, beyond_kg),
            kg=float((kg + beyond_kg).sum()) if stock.is_weaker else 1.0,
            price=price.to_numpy(),
            limit=stock.limits.overfished,
        )


def monthly_costs(year: LastYear, per_trip: Mapping[str, float]) -> Floats:
    """[month, g]"""
    given = {name_key(gear): check.non_negative("cost_per_trip", x) for gear, x in per_trip.items()}
    if lacking := [gear for gear in year.trips if name_key(gear) not in given]:
        raise InputError(f"There is no cost of a trip for {', '.join(lacking)}.")
    if lacking := [gear for gear in year.trips if year.trips[gear].isna().any()]:
        raise InputError(
            f"Costs need `trips`, but the landings have none for {', '.join(lacking)}."
        )
    return np.asarray(year.trips * [given[name_key(gear)] for gear in year.trips])


def _if_landed(species: str, stock: AssessedStock, year: LastYear) -> AssessedStock:
    is_weighed = species in year.kg.index and year.kg.loc[species].any()
    if not stock.futures or is_weighed or (species in year.counted and not stock.is_weaker):
        return stock
    return replace(stock, futures=None, reason=f"It has no weighed landings in {year.period}.")
