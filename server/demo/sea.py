"""Every boat that lands on the simulated coast, visited or not. Their sum is the truth."""

import zlib
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from field_app.rules.protocol import PERIODS
from server.common.months import add_months, month_of, show_month
from server.demo.coast import CENTRES, GEARS, SPECIES, Centre, Gear, ban
from server.demo.population import Floats, Population

WHOLE_MONTHS = 60
# Standard deviations of logarithms.
CENTRE_SD, WEATHER_SD, DAY_LUCK_SD, BOAT_LUCK_SD = 0.2, 0.25, 0.3, 0.55
MONSOON_DIP = 0.25


class Sea:
    """Five years of whole months, and the month of `today`."""

    def __init__(self, seed: int, today: date) -> None:
        self.seed, self.today = seed, today
        self.months = [add_months(month_of(today), n) for n in range(-WHOLE_MONTHS, 1)]
        self.whole_months = self.months[:-1]
        self.years = range(self.months[0].year, today.year + 1)
        self._days = pd.date_range(self.months[0], add_months(self.months[-1], 1), inclusive="left")
        self._counts = {centre.code: self._boats_by_day(centre) for centre in CENTRES}
        effort = {gear.code: self._effort_of(gear) for gear in GEARS}
        self.populations = {
            each.code: Population(each.life, self.months, effort, self.random(each.code))
            for each in SPECIES
            if each.life
        }
        self._plenty = {
            (each.code, gear): self._plenty_of(each.code, gear)
            for each in SPECIES
            for gear in each.catches
        }
        self._boats = {centre.code: self._land_at(centre) for centre in CENTRES}

    def random(self, *names: object) -> np.random.Generator:
        """A stream of its own for each purpose, so that no draw depends on the order of others."""
        return np.random.default_rng([self.seed, zlib.crc32(" ".join(map(str, names)).encode())])

    def boats(self, centre: str, day: date) -> list[dict[str, Any]]:
        """In order of arrival: `period`, `gear`, `crew`, `hours`, and kg under species' codes."""
        boats = self._boats[centre]
        number = (day - self.months[0]).days
        first, last = boats["day"].searchsorted([number, number + 1])
        return boats.iloc[first:last].to_dict("records")

    def true_landings(self) -> pd.DataFrame:
        """The `true_kg` of each `zone`, `month` and `species`, in the whole months."""
        codes = [each.code for each in SPECIES]
        months = self._days.strftime("%Y-%m").to_numpy()
        tables = []
        for centre in CENTRES:
            daily = self._boats[centre.code].groupby("day")[codes].sum()
            tables.append(daily.assign(zone=centre.zone.name, month=months[daily.index]))
        table = pd.concat(tables).groupby(["zone", "month"], as_index=False).sum()
        table = table[table["month"] <= show_month(self.whole_months[-1])]
        return table.melt(["zone", "month"], var_name="species", value_name="true_kg")

    def true_msy_kg(self, species: str, year: int) -> float:
        """The stock's own units are scaled so that its catch is the coast's true landings."""
        population = self.populations[species]
        landed = self.true_landings().groupby("species")["true_kg"].sum()[species]
        return population.msy(year) * landed / population.catch(len(self.whole_months))

    def _plenty_of(self, species: str, gear: str) -> Floats:
        """Each day's catch rate as a share of the mean. It follows the stock, if there is one."""
        if species not in self.populations:
            return np.ones(len(self._days))
        middles = [month + timedelta(14) for month in self.months]
        weights = np.array(
            [self.populations[species].catchable_weight(day, gear) for day in middles]
        )
        numbers = [(day - self.months[0]).days for day in middles]
        return np.interp(np.arange(len(self._days)), numbers, weights / weights.mean())

    def _boats_by_day(self, centre: Centre) -> dict[str, Any]:
        rng = self.random(centre.code)
        days = self._days
        season = 1 - MONSOON_DIP * np.cos(2 * np.pi * (days.day_of_year.to_numpy() - 190) / 365)
        activity = season * _around_one(rng, CENTRE_SD, 1) * _around_one(rng, WEATHER_SD, len(days))
        if centre.zone.has_ban:
            for first, last in map(ban, self.years):
                activity[(days.date >= first) & (days.date <= last)] = 0
        fleet = centre.zone.strata[centre.stratum][1]
        years_to_go = np.arange(len(days))[::-1] / 365
        return {
            gear.code: rng.poisson(
                fleet[gear.code] * activity * np.exp(-gear.trend * (years_to_go - 2))
            )
            for gear in GEARS
            if gear.code in fleet
        }

    def _effort_of(self, gear: Gear) -> Floats:
        """Each month's boats a day, as a multiple of the last twelve months'."""
        daily = sum(counts.get(gear.code, 0) for counts in self._counts.values())
        monthly = pd.Series(daily, self._days).resample("MS").mean().to_numpy()
        return monthly / monthly[-12:].mean()

    def _land_at(self, centre: Centre) -> pd.DataFrame:
        rng = self.random("trips", centre.code)
        counts = self._counts[centre.code]
        tables = [
            self._trips(gear, counts[gear.code], rng) for gear in GEARS if gear.code in counts
        ]
        return pd.concat(tables).sort_values("day", kind="stable", ignore_index=True)

    def _trips(self, gear: Gear, boats_by_day: Any, rng: np.random.Generator) -> pd.DataFrame:
        day = np.repeat(np.arange(len(self._days)), boats_by_day)
        count = len(day)
        trips = {
            "day": day,
            "period": rng.choice(PERIODS, count, p=gear.periods),
            "gear": gear.code,
            "crew": np.rint(gear.crew * _around_one(rng, 0.15, count)).astype(int),
            "hours": np.rint(2 * gear.hours * _around_one(rng, 0.2, count)) / 2,
        }
        for species in SPECIES:
            chance, mean_kg = species.catches.get(gear.code, (0, 0))
            luck = self._plenty.get((species.code, gear.code), 0) * _around_one(
                rng, DAY_LUCK_SD, len(self._days)
            )
            kg = mean_kg * luck[day] * _around_one(rng, BOAT_LUCK_SD, count)
            trips[species.code] = kg * (rng.random(count) < chance)
        return pd.DataFrame(trips)


def _around_one(rng: np.random.Generator, sd: float, count: int) -> Floats:
    return rng.lognormal(-(sd**2) / 2, sd, count)
