"""Draws of the stock as the data ends, and their course under one measure. It needs no JAX."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.integrated.dynamics import cohorts
from assessment.integrated.dynamics.cohorts import StockRecruit
from assessment.integrated.projection.measures import Measure, changed_f, changed_selectivity

Price: TypeAlias = float | Callable[[Floats], Floats]
# Single precision halves the memory traffic, and probabilities need few digits.
PRECISION = np.float32
_LIMIT_ROUNDS = 4


class _Fishing(NamedTuple):
    """A year under one measure. The axis d has the draws."""

    f_step: Floats  # [d, step, g]
    selected: Floats  # [d, g, n]
    survival: Floats  # [step, d, n]
    presence: Floats  # [step, d, n]


@dataclass(frozen=True, eq=False)
class Futures:
    """Draws d of the stock, each with its own year classes to come, whatever the fishing.

    Attributes:
        numbers: [d, n] as the next year begins, and `unfished_numbers` likewise.
        f_step: [d, step of the year, g]: the last year's F times a step.
        selectivity: [d, g, s].
        at_length: [d, s, n].
        deviations: [year, step, d]: what multiplies the recruits that follow each step.
        shifts: What moves each draw's logit of SPR, and of depletion, to where the fit's own
            intervals have it.
    """

    gears: tuple[str, ...]
    slice_edges: Floats
    weight: Floats
    numbers: Floats
    unfished_numbers: Floats
    f_step: Floats
    selectivity: Floats
    at_length: Floats
    m_step: Floats
    spawning_weight: Floats
    stock_recruit: StockRecruit
    deviations: Floats
    shifts: dict[str, Floats]

    def thinned(self, draws: int) -> Futures:
        """About so many of the draws, evenly spread over the stock's size."""
        stride = max(len(self.numbers) // draws, 1)
        return self.taken(slice(stride // 2, None, stride))

    def taken(self, kept: slice | NDArray[np.intp]) -> Futures:
        """The draws at these positions."""
        by_draw = "numbers unfished_numbers f_step selectivity at_length m_step spawning_weight"
        return replace(
            self,
            **{name: getattr(self, name)[kept] for name in by_draw.split()},
            stock_recruit=StockRecruit(*(each[kept] for each in self.stock_recruit)),
            deviations=self.deviations[..., kept],
            shifts={name: each[kept] for name, each in self.shifts.items()},
        )

    def follow(
        self, measure: Measure, price: Price | None = None, years: int | None = None
    ) -> dict[str, Floats]:
        """[d, year] of `catch_kg`, `spawning_kg`, `spr`, `depletion` and, with a price, `value`.

        `gear_catch_kg` and `gear_value` have the gears as a third axis.
        """
        killed, landed = changed_selectivity(
            measure, self.gears, self.selectivity, self.slice_edges
        )
        amounts = {"catch_kg": landed * self.weight}
        if price is not None:
            lengths = (self.slice_edges[:-1] + self.slice_edges[1:]) / 2
            amounts["value"] = amounts["catch_kg"] * (price(lengths) if callable(price) else price)
        by_slice = np.concatenate([killed, *amounts.values()], axis=1, dtype=PRECISION)
        selected, *per_fish = np.split(by_slice @ self.at_length, 1 + len(amounts), axis=1)
        usual = self._fishing(changed_f(measure, self.gears, self.f_step), selected)
        usual_spr = self._spr(usual)

        numbers, unfished = self.numbers, self.unfished_numbers
        by_year = []
        for deviations in self.deviations[:years]:
            fishing = usual
            if measure.catch_limit_kg is not None:
                limit = check.non_negative("catch_limit_kg", measure.catch_limit_kg)
                fishing = self._within(limit, usual, per_fish[0], numbers, deviations)
            numbers, present, recruits = self._year(fishing, numbers, deviations)
            unfished, unfished_kg = self._unfished_year(unfished, recruits)
            caught = _caught(fishing, present)
            spawning_kg = np.vecdot(present.mean(axis=0), self.spawning_weight)
            found = {
                f"gear_{name}": np.vecdot(caught, each)
                for name, each in zip(amounts, per_fish, strict=True)
            }
            found |= {name: found[f"gear_{name}"].sum(axis=1) for name in amounts}
            spr = usual_spr if fishing is usual else self._spr(fishing)
            by_year.append(
                found
                | {"spawning_kg": spawning_kg, "spr": spr, "depletion": spawning_kg / unfished_kg}
            )
        course = {
            x: np.stack([each[x] for each in by_year], axis=1).astype(float) for x in by_year[0]
        }
        for name, shift in self.shifts.items():
            course[name] = expit(logit(course[name].clip(0, 1)) + shift[:, None])
        return course

    def _fishing(self, f_step: Floats, selected: Floats) -> _Fishing:
        f_step = f_step.astype(PRECISION)
        z_step = np.add((f_step @ selected).swapaxes(0, 1), self.m_step, order="C")
        return _Fishing(f_step, selected, *cohorts.survival_and_presence(z_step))

    def _year(
        self, fishing: _Fishing, numbers: Floats, deviations: Floats
    ) -> tuple[Floats, Floats, list[Floats]]:
        """The numbers at the year's end, their means [step, d, n], and each step's recruits."""
        present = np.empty_like(fishing.presence)
        recruits = []
        for step, deviation in enumerate(deviations):
            np.multiply(numbers, fishing.presence[step], out=present[step])
            recruits.append(self.stock_recruit.recruits(numbers) * deviation)
            numbers = cohorts.advance(numbers, fishing.survival[step], recruits[-1])
        return numbers, present, recruits

    def _unfished_year(self, numbers: Floats, recruits: list[Floats]) -> tuple[Floats, Floats]:
        """The numbers at the year's end and the mean spawning biomass, from the same recruits."""
        survival, presence = self._natural_deaths
        total = np.zeros_like(numbers)
        for young in recruits:
            total += numbers
            numbers = cohorts.advance(numbers, survival, young)
        return numbers, np.vecdot(total * presence, self.spawning_weight) / len(recruits)

    def _within(
        self, limit: float, usual: _Fishing, kg: Floats, numbers: Floats, deviations: Floats
    ) -> _Fishing:
        """Under a catch limit, boats fish no harder than they would without it."""
        fishing = usual
        effort = np.ones(len(numbers))
        for _ in range(_LIMIT_ROUNDS):
            present = self._year(fishing, numbers, deviations)[1]
            catch = np.vecdot(_caught(fishing, present), kg).sum(axis=1)
            effort = np.minimum(effort * (limit + 1e-9) / (catch + 1e-9), 1)
            if (effort == 1).all():
                return usual
            fishing = self._fishing(effort[:, None, None] * usual.f_step, usual.selected)
        return fishing

    def _spr(self, fishing: _Fishing) -> Floats:
        mean_f_step = fishing.f_step.mean(axis=1, keepdims=True)
        z_step = self.m_step + (mean_f_step @ fishing.selected)[:, 0]
        return self._spawning_per_recruit(z_step) / self._unfished_spawning_per_recruit

    def _spawning_per_recruit(self, z_step: Floats) -> Floats:
        return np.asarray(np.vecdot(cohorts.mean_per_recruit(z_step), self.spawning_weight))

    @cached_property
    def _unfished_spawning_per_recruit(self) -> Floats:
        return self._spawning_per_recruit(self.m_step)

    @cached_property
    def _natural_deaths(self) -> tuple[Floats, Floats]:
        return cohorts.survival_and_presence(self.m_step)


def _caught(fishing: _Fishing, present: Floats) -> Floats:
    """[d, g, n]: the year's catch in numbers, for a selectivity of 1."""
    return fishing.f_step.swapaxes(1, 2) @ present.swapaxes(0, 1)
