"""One stock as the fishery's gears meet it."""

from __future__ import annotations

import zlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment._core.arguments.series import ALL_GEARS
from assessment._core.arrays import Floats
from assessment._core.spelling import name_key
from assessment.fishery.measures import FisheryMeasure
from assessment.integrated.data.landings import OTHER_GEARS
from assessment.integrated.projection.futures import Futures
from assessment.integrated.projection.measures import NO_CHANGE


class Course(NamedTuple):
    """A stock under one measure, by draw d, year and the fishery's gear g."""

    catch_kg: Floats  # [d, year, g]
    value: Floats  # [d, year, g]
    spawning_kg: Floats  # [d, year]
    depletion: Floats  # [d, year]
    spr: Floats  # [d, year]


@dataclass(frozen=True, kw_only=True, eq=False)
class FishedStock:
    """A fit's own gears k are not the fishery's gears g: it may pool some, or have only one.

    Attributes:
        shares: [k, g]: the share of each of the fit's gears that each of the fishery's makes up.
            What a row lacks of 1 fishes beyond the fishery, and no measure changes it.
        kg: The weight of one unit of the futures' catch.
        price: [g]
        limit: The depletion below which it is overfished.
    """

    species: str
    futures: Futures
    gears: tuple[str, ...]
    shares: Floats
    kg: float
    price: Floats
    limit: float

    def follow(self, measure: FisheryMeasure) -> Course:
        """In the order of the futures' draws."""
        futures, own = self._by_fishery_gear
        course = futures.follow(measure.on(self.species, futures.gears[: len(own)]))
        catch_kg = np.zeros((*course["catch_kg"].shape, len(self.gears)))
        catch_kg[..., own] = self.kg * course["gear_catch_kg"][..., : len(own)]
        return Course(
            catch_kg,
            catch_kg * self.price,
            course["spawning_kg"],
            course["depletion"],
            course["spr"],
        )

    @cached_property
    def unchanged(self) -> Course:
        return self.follow(FisheryMeasure(NO_CHANGE))

    def thinned(self, draws: int) -> FishedStock:
        """So many draws, evenly spread over the last year's depletion, which keeps the odds."""
        ranked = np.argsort(self.unchanged.depletion[:, -1], kind="stable")
        count = min(draws, len(ranked))
        kept = ranked[((np.arange(count) + 0.5) * len(ranked) / count).astype(int)]
        return replace(self, futures=self.futures.taken(kept))

    def shuffled(self, values: Floats) -> Floats:
        """Draws come in order of size, and adding those of several stocks would link them."""
        rng = np.random.default_rng(zlib.crc32(self.species.encode()))
        return rng.permutation(values)

    @cached_property
    def _by_fishery_gear(self) -> tuple[Futures, list[int]]:
        """With the fishery's gears first, and the position of each of those among `gears`."""
        fitted, own = np.nonzero(self.shares)
        beyond = 1 - self.shares.sum(axis=1)
        others = np.flatnonzero(beyond > 1e-9)
        sources = np.concatenate([fitted, others])
        futures = replace(
            self.futures,
            # No gear of a file or a form can have a control character in its name.
            gears=(*(self.gears[at] for at in own), *(f"\0{at}" for at in others)),
            f_step=self.futures.f_step[..., sources]
            * np.concatenate([self.shares[fitted, own], beyond[others]]),
            selectivity=self.futures.selectivity[:, sources],
        )
        return futures, own.tolist()


def gear_shares(fitted: tuple[str, ...], kg: pd.Series, beyond_kg: pd.Series) -> Floats:
    """[k, g]. Gears that a fit takes as one select alike, so they share its F as its catch."""
    keys = [name_key(gear) for gear in fitted]
    pool = ALL_GEARS if fitted == (ALL_GEARS,) else OTHER_GEARS
    named = np.array([[name_key(gear) == key for gear in kg.index] for key in keys])
    is_member = named | np.outer(np.array(fitted) == pool, ~named.any(axis=0))
    inside = is_member * kg.to_numpy()
    totals = is_member @ (kg + beyond_kg).to_numpy()[:, None]
    # A gear with no weighed landings of late is inside as far as the whole stock is.
    usual = 1 - beyond_kg.sum() / ((kg + beyond_kg).sum() or 1)
    return np.where(totals > 0, inside / np.where(totals > 0, totals, 1), named * usual)
