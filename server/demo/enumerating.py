"""A simulated enumerator at work. The tablet's own rule picks the boats."""

from collections import defaultdict
from datetime import date, datetime, time, timedelta
from typing import Any
from uuid import UUID

import numpy as np
from django.utils import timezone

from field_app.rules.checks import catch_kg
from field_app.rules.day import BoatKey, Day
from field_app.rules.protocol import PERIODS
from server.demo.coast import SPECIES, Species
from server.demo.population import Population
from server.demo.sea import Sea

MISSED_SHARE = 0.04
# Of a sample's fish, how many are also weighed, sexed and staged.
FISH_OPENED = 15
# From the start of a centre-day's date.
_LANDING_HOURS = {"afternoon": (12.2, 18), "morning": (30, 35.5)}


def is_missed(sea: Sea, centre: str, on: date) -> bool:
    return sea.random("missed", centre, on).random() < MISSED_SHARE


def uuid_for(sea: Sea, centre: str, on: date) -> str:
    """Seeded, because the random start of the boat selection follows from it."""
    return str(UUID(bytes=sea.random("uuid", centre, on).bytes(16), version=4))


def observe(sea: Sea, day: Day) -> None:
    """Enter all that is seen on `day`."""
    centre = day.draft["centre"]
    on = date.fromisoformat(day.draft["date"])
    rng = sea.random("visit", centre, on)
    landed = defaultdict(list)
    for boat in sea.boats(centre, on):
        landed[boat["period"], boat["gear"]].append(boat)
    prices = {each.code: each.price_per_kg * rng.lognormal(0, 0.1) for each in SPECIES}
    for (period, gear), boats in landed.items():
        for name in day.set_boats_landed(period, gear, len(boats)):
            _record_boat(day, (period, gear, name), boats[int(name) - 1], prices, rng)
    for period in PERIODS:
        if not day.is_observed(period):
            day.mark_nothing_landed(period)
    for species in SPECIES:
        if species.life and rng.random() < species.life.measured:
            _measure(day, species, sea.populations[species.code], on, rng)


def note_times(sea: Sea, day: Day) -> None:
    """Give each sampled boat the time of its count. The night's are known only by enquiry."""
    on = date.fromisoformat(day.draft["date"])
    rng = sea.random("times", day.draft["centre"], on)
    midnight = timezone.make_aware(datetime.combine(on, time()))
    for period, (first, last) in _LANDING_HOURS.items():
        for tally in day.period(period)["tallies"]:
            hours = np.sort(first + (last - first) * rng.beta(2, 2, tally["boats_landed"]))
            for boat in tally["boats"]:
                seconds = round(3600 * hours[int(boat["boat"]) - 1])
                boat["counted_at"] = (midnight + timedelta(seconds=seconds)).isoformat()


def _record_boat(
    day: Day, key: BoatKey, boat: dict[str, Any], prices: dict[str, float], rng: np.random.Generator
) -> None:
    day.describe_boat(key, crew=boat["crew"], hours_fished=boat["hours"])
    day.mark_empty(key)
    for species in SPECIES:
        if not (kg := boat[species.code]):
            continue
        # A small catch is weighed. A large one is counted, to the nearest half basket.
        amount: dict[str, Any] = {"weight_kg": max(round(kg, 1), 0.1)}
        if kg > species.basket_kg:
            baskets = round(2 * kg / species.basket_kg) / 2
            amount = {"baskets": baskets, "basket_kg": species.basket_kg}
        price = round(prices[species.code] * rng.normal(1, 0.04))
        day.add_catch(key, species.code, price_per_kg=price, **amount)


def _measure(
    day: Day, species: Species, population: Population, on: date, rng: np.random.Generator
) -> None:
    """Take a sample from one of the boats, if it landed enough for that."""
    boats = [
        (key, catch_kg(line))
        for key, boat in day.boats()
        for line in boat["catches"]
        if line["species"] == species.code
    ]
    if not boats:
        return
    key, landed_kg = boats[rng.integers(len(boats))]
    fish = population.fish(on, key[1], population.life.fish_in_a_sample, rng)
    sample_kg = round(sum(each["weight_g"] for each in fish) / 1000, 2)
    if sample_kg >= landed_kg:
        return
    sample = day.sample(key, species.code, "total", population.life.class_width_cm)
    for number, each in enumerate(fish):
        sample.add_fish(each["length_cm"])
        if number < FISH_OPENED:
            sample.describe_fish(**each)
    sample.weigh(sample_kg)
