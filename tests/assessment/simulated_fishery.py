"""A simulated fishery that changes from year to year, and a landings survey of it.

It shares no code with the integrated model, and differs from it in form: growth varies in K as
well as L∞, spawning comes in pulses that move, selection curves have other shapes, and boats are
alike in other ways.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.lengths import LengthFrequency

FIRST_YEAR = 2015
WEIGHT_A = 0.01
_KINDS_OF_FISH = 60
_BAN = (5, 6)


@dataclass(frozen=True, kw_only=True)
class Gear:
    name: str
    shape: str
    length: float  # Where a rising curve is at a half, or a band at its best.
    width: float
    share: float
    trend: float = 0.0
    banned: tuple = ()
    measured: bool = True

    def keeps(self, length, shift=1.0):
        relative = length / (self.length * shift)
        rising = 1 / (1 + np.exp(np.minimum(-3 * (relative - 1) / self.width, 50)))
        if self.shape == "flat":
            return rising
        if self.shape == "band":
            return np.exp(-0.5 * ((relative**0.3 - 1) / (0.3 * self.width)) ** 2)
        return rising * (0.15 + 0.85 * np.exp(-((np.maximum(relative - 1.2, 0) / 0.5) ** 2)))


@dataclass(frozen=True, kw_only=True)
class Fishery:
    linf: float = 40.0
    k: float = 0.8
    m: float = 1.3
    m_guess: float = 1.3
    maturity_length: float = 22.0
    linf_cv: float = 0.08
    k_cv: float = 0.04
    m_exponent: float = 0.0
    steepness: float = 1.0
    gears: tuple = (Gear(name="trawl", shape="flat", length=15, width=0.25, share=1),)
    # F over M at the start of each year, and at the end of the last.
    pressure: tuple = (0.4, 0.6, 0.8, 1.0, 1.2, 1.4)
    creep: float = 0.01
    # The lengths that the gears select are multiplied by this from the middle year.
    selection_shift: float = 1.0
    recorded_share: float = 1.0
    school_share: float = 0.0
    boat_tilt_sd: float = 0.25
    year_class_sd: float = 0.45
    spawning_sd: float = 0.12
    boats: tuple = (2, 3)
    fish_per_boat: tuple = (25, 60)

    @property
    def years(self):
        return len(self.pressure) - 1


class Steady(NamedTuple):
    spr: float
    b_over_b0: float
    yield_t: float


@dataclass(frozen=True)
class Survey:
    """What the survey saw, and the truth by year: `spr`, `depletion` and `spawning_t`."""

    lengths: LengthFrequency
    landings: pd.DataFrame
    truth: pd.DataFrame
    gear_f: pd.DataFrame  # The true F by year and gear, for a length that the gear keeps fully.
    b0_t: float
    # The true steady state at a multiple of the last year's effort.
    steady: Callable[[float], Steady]

    def msy(self):
        """The tonnes, and the multiple of the last year's effort that gives them."""
        return max((self.steady(x).yield_t, x) for x in np.geomspace(0.05, 20, 150))


def random_fishery(seed):
    rng = np.random.default_rng([seed, 2])
    linf = np.exp(rng.uniform(np.log(16), np.log(105)))
    k = 9 * linf**-0.65 * rng.lognormal(0, 0.25)
    m = k * rng.uniform(1.2, 2.2)

    def gear(name, shape, shortest, longest, **more):
        return Gear(
            name=name,
            shape=shape,
            length=linf * rng.uniform(shortest, longest),
            width=rng.uniform(0.15, 0.3),
            share=rng.uniform(0.3, 1),
            trend=rng.normal(0, 0.05),
            **more,
        )

    flat = [gear("trawl", "flat", 0.28, 0.45, banned=_BAN), gear("hooks", "flat", 0.45, 0.6)]
    others = [gear("gillnet", "band", 0.45, 0.65), gear("seine", "dome", 0.25, 0.4)]
    first = flat.pop(int(rng.random() < 0.4))
    more = [(flat + others)[at] for at in rng.permutation(3)[: rng.integers(3)]]
    years = rng.integers(5, 11)
    last = np.exp(rng.uniform(np.log(0.35), np.log(3)))
    start, middle = [(0.35, 0.65), (2, 1.5), (0.6, 1.8), (1, 1)][rng.integers(4)]
    return Fishery(
        linf=linf,
        k=k,
        m=m,
        m_guess=m * rng.lognormal(0, 0.3),
        maturity_length=linf * rng.uniform(0.5, 0.64),
        linf_cv=rng.uniform(0.05, 0.11),
        k_cv=rng.choice([0, 0.06]),
        gears=(first, *more),
        pressure=tuple(
            last * np.interp(np.linspace(0, 2, years + 1), range(3), [start, middle, 1])
        ),
        creep=rng.uniform(0, 0.02),
        boat_tilt_sd=rng.uniform(0.1, 0.4),
        year_class_sd=rng.uniform(0.3, 0.6),
        spawning_sd=rng.uniform(0.07, 0.18),
        steepness=rng.uniform(0.65, 0.95),
    )


def simulate(fishery, seed=0, manager=None):
    """`manager` is called as each year ends, with the year's position and a function that gives
    the survey so far. All later effort is multiplied by what it returns."""
    rng = np.random.default_rng([seed, 3])
    months, lifespan = 12 * fishery.years, int(12 * min(9 / fishery.m, 40)) + 12
    length = _length_at_age(fishery, lifespan)
    kg = WEIGHT_A * length**3 / 1000
    eggs = kg / (1 + 19.0 ** ((1 - length / fishery.maturity_length) / 0.15))
    m = fishery.m * np.maximum(length / fishery.maturity_length, 0.25) ** -fishery.m_exponent
    trips, f = _fishing(fishery, rng)
    recruits = _recruits(fishery, rng, 2 * lifespan + months)
    usual_recruits = _mean_recruits(fishery)
    unfished_kg = usual_recruits * (_per_recruit(m) * eggs).sum()
    alive, unfished = np.zeros((2, *length.shape))
    boats, landings, spawners = [], [], []

    def steady(year, effort):
        """SPR, B/B0 and tonnes a year, had the year's effort times `effort` lasted for ever."""
        yearly_f = effort * f[:, 12 * year : 12 * year + 12].mean(axis=1)
        fishing = np.tensordot(yearly_f, _selection(fishery, length, year), 1)
        present = usual_recruits * _per_recruit(m + fishing)
        spr = (present * eggs).sum() / unfished_kg
        # Where the curve of recruits on spawners meets the line of spawners on recruits.
        share = max(1 - _crowding(fishery) * (1 / spr - 1), 0)
        return Steady(spr, share * spr, share * (present * fishing * kg).sum() / 1000)

    def survey():
        spawning_kg, never_fished_kg = np.reshape(spawners, (-1, 12, 2)).mean(axis=1).T
        years = np.arange(len(spawning_kg))
        yearly_f = f.reshape(len(f), -1, 12).mean(axis=2).T[years]
        truth = {
            "spr": [steady(year, 1).spr for year in years],
            "depletion": spawning_kg / never_fished_kg,
            "spawning_t": spawning_kg / 1000,
        }
        return Survey(
            _tallied(fishery, boats),
            pd.DataFrame(landings),
            pd.DataFrame(truth, FIRST_YEAR + years),
            pd.DataFrame(yearly_f, FIRST_YEAR + years, [gear.name for gear in fishery.gears]),
            unfished_kg / 1000,
            partial(steady, years[-1]),
        )

    for month in range(-2 * lifespan, months):
        # The first generation has no parents in the simulation.
        parents = (alive * eggs).sum() / unfished_kg if month >= -lifespan else 1
        born = parents / (parents + _crowding(fishery) * (1 - parents))
        alive[0] = unfished[0] = recruits[month + 2 * lifespan] * born
        by_gear = f[:, month if month >= 0 else month % 12, None, None]
        by_gear = by_gear * _selection(fishery, length, month // 12)
        z = m + by_gear.sum(axis=0)
        present = _through_a_month(alive, z)
        if month >= 0:
            spawners.append(
                [(each * eggs).sum() for each in (present, _through_a_month(unfished, m))]
            )
            for gear, catch, effort in zip(
                fishery.gears, by_gear * present / 12, trips[:, month], strict=True
            ):
                landings.append(_landed(fishery, gear, month, (catch * kg).sum(), effort, rng))
                boats += _measured(fishery, gear, month, length, catch, rng)
        alive = np.roll(alive * np.exp(-z / 12), 1, axis=0)
        unfished = np.roll(unfished * np.exp(-m / 12), 1, axis=0)
        if manager and month >= 0 and month % 12 == 11:
            effort = manager(month // 12, survey)
            f[:, month + 1 :] *= effort
            trips[:, month + 1 :] *= effort
    return survey()


def by_year(survey):
    """The same survey as a yearbook would print it."""
    lengths, landings = survey.lengths, survey.landings
    keys = [lengths.sample_years, np.array(lengths.groups["gear"])]
    counts = pd.DataFrame(lengths.counts.T).groupby(keys).sum()
    years, gears = zip(*counts.index, strict=True)
    totals = landings.groupby([landings["month"].str[:4].astype(int).rename("year"), "gear"])
    return replace(
        survey,
        lengths=LengthFrequency(lengths.edges, counts.T, years=years, groups={"gear": gears}),
        landings=totals[["landings_kg", "trips"]].sum().reset_index(),
    )


def write(survey, folder):
    """The survey as lengths.csv and landings.csv."""
    lengths = survey.lengths
    row, column = np.nonzero(lengths.counts)
    table = {
        "date": lengths.dates[column],
        "gear": np.array(lengths.groups["gear"])[column],
        "boat": np.array(lengths.labels)[column],
        "length_cm": lengths.midpoints[row],
        "count": lengths.counts[row, column].astype(int),
    }
    pd.DataFrame(table).to_csv(folder / "lengths.csv", index=False)
    survey.landings.to_csv(folder / "landings.csv", index=False)
    return folder / "lengths.csv", folder / "landings.csv"


def _length_at_age(fishery, months):
    scores = np.random.default_rng(0).standard_normal((2, _KINDS_OF_FISH // 2))
    size, pace = np.hstack([scores, -scores]) / np.sqrt((scores**2).mean(axis=1, keepdims=True))
    linf = fishery.linf * np.exp(fishery.linf_cv * size - fishery.linf_cv**2 / 2)
    ages = (np.arange(months)[:, None] + 0.5) / 12
    return linf * (1 - np.exp(-fishery.k * np.exp(fishery.k_cv * pace) * ages))


def _through_a_month(numbers, z):
    return numbers * -np.expm1(-z / 12) / (z / 12)


def _per_recruit(z):
    return _through_a_month(np.exp((z - z.cumsum(axis=0)) / 12), z)


def _crowding(fishery):
    """The share of a small fall in spawners that the unfished stock passes on to its recruits."""
    return (1 - fishery.steepness) / (5 * fishery.steepness - 1)


def _mean_recruits(fishery):
    """What `_recruits` gives in the long run, for a month."""
    variance = (0.95 * fishery.year_class_sd) ** 2 / (1 - 0.3**2) + 0.25**2
    return 1e6 * (0.05 + np.exp(variance / 2) * fishery.spawning_sd * np.sqrt(2 * np.pi))


def _selection(fishery, length, year):
    shift = fishery.selection_shift if year >= fishery.years // 2 else 1
    return np.array([gear.keeps(length, shift) for gear in fishery.gears])


def _fishing(fishery, rng):
    """Trips and F by gear and month. Creep shows as fewer trips for the same F."""
    time = (np.arange(12 * fishery.years) + 0.5) / 12
    total = fishery.m * np.interp(time, np.arange(fishery.years + 1), fishery.pressure)
    shares = np.array([gear.share * np.exp(gear.trend * time) for gear in fishery.gears])
    trips, f = [], []
    for gear, share in zip(fishery.gears, shares / shares.sum(axis=0), strict=True):
        season = np.exp(rng.uniform(0, 0.5) * np.cos(2 * np.pi * (time - rng.uniform())))
        season *= ~np.isin(np.arange(len(time)) % 12, gear.banned)
        effort = total * share * season / season.mean() * rng.lognormal(0, 0.1, len(time))
        wander = rng.normal(0, 0.06, fishery.years).cumsum() + rng.normal(0, 0.05, fishery.years)
        trips.append(np.round(3000 * effort * np.exp(-fishery.creep * time)))
        f.append(
            effort
            * np.exp(np.repeat(wander - wander.mean(), 12))
            * rng.lognormal(0, 0.12, len(time))
        )
    return np.array(trips), np.array(f)


def _recruits(fishery, rng, months):
    time = (np.arange(months) + 0.5) / 12
    first, share = rng.uniform(), rng.uniform(0.55, 1)
    born, strength = np.full(months, 0.05), 0.0
    for year in range(-1, months // 12 + 2):
        strength = 0.3 * strength + rng.normal(0, 0.95 * fishery.year_class_sd)
        for when, size in ((first, share), (first + 0.45, 1 - share)):
            apart = (time - year - when - rng.normal(0, 0.03)) / fishery.spawning_sd
            born += size * np.exp(strength + rng.normal(0, 0.25) - apart**2 / 2)
    return 1e6 * born


def _landed(fishery, gear, month, kg, trips, rng):
    cv = rng.uniform(0.1, 0.22)
    seen = fishery.recorded_share * kg * rng.lognormal(-(cv**2) / 2, cv)
    return {
        "month": str(np.datetime64(f"{FIRST_YEAR}-01") + month),
        "gear": gear.name,
        "landings_kg": round(seen),
        "se_kg": round(cv * seen),
        "trips": trips,
    }


def _measured(fishery, gear, month, length, catch, rng):
    if not (gear.measured and catch.any()) or rng.random() < 0.25:
        return []
    pool = rng.choice(length.ravel(), 3000, p=catch.ravel() / catch.sum())
    pool = pool * rng.lognormal(0, 0.025, len(pool))
    boats = []
    for boat in range(rng.integers(fishery.boats[0], fishery.boats[1] + 1)):
        taste = np.exp(rng.normal(0, fishery.boat_tilt_sd) * (pool - pool.mean()) / pool.std())
        if rng.random() < fishery.school_share:
            taste = np.exp(-0.5 * (np.log(pool / rng.choice(pool)) / 0.12) ** 2)
        fish = rng.choice(pool, rng.integers(*fishery.fish_per_boat), p=taste / taste.sum())
        boats.append((month, gear.name, str(boat + 1), fish))
    return boats


def _tallied(fishery, boats):
    months, gears, labels, fish = zip(*boats, strict=True)
    width = 2.0 if fishery.linf > 60 else 1.0 if fishery.linf > 25 else 0.5
    everything = np.concatenate(fish)
    edges = width * np.arange(everything.min() // width, everything.max() // width + 2)
    dates = (np.datetime64(f"{FIRST_YEAR}-01") + np.array(months)).astype("datetime64[D]") + 14
    counts = np.array([np.histogram(each, edges)[0] for each in fish]).T
    return LengthFrequency(edges, counts, dates, labels, groups={"gear": gears})
