"""Draws of the stock as the data ends, and their course under one way of fishing."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import jax
import numpy as np
from scipy.special import expit

from assessment._core.arrays import Floats
from assessment.integrated.dynamics.population import (
    TYPE_SHARES,
    dependence_on_spawners,
    stock_effect,
)
from assessment.integrated.figures import State
from assessment.integrated.inference.posterior import Posterior, logit
from assessment.integrated.projection.effects import year_class_covariance

# A beta distribution between 0.2 and 1, with a mean of 0.75 and an SD of 0.13.
_STEEPNESS = (8.1, 3.7)
_LIMIT_ROUNDS = 4
_VAGUE = 10.0
_RECENT_YEARS = 3

# [step, d, age, type]: the share that survives a step, and the years that a fish lives in it.
Rates = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class Fishing:
    """One way of fishing, for each draw d.

    Attributes:
        f: [d, gear, step of the year].
        selected: [d, gear, age × type].
        kg: The same, times weight.
        value: The same, times the price. None without prices.
    """

    f: Floats
    selected: Floats
    kg: Floats
    value: Floats | None
    catch_limit_kg: float | None


@dataclass(frozen=True, eq=False)
class Futures:
    """Draws of the stock, each with its own steepness and year classes, whatever the fishing.

    Attributes:
        state: Each array has the draws as its first axis.
        recruits: [d, year, step of the year], if spawners stayed at `usual_spawning_kg`.
        dependence: [d], of recruits on spawners.
        shifts: What moves each draw's logit of SPR, and of depletion, to where the fit's own
            intervals have it.
    """

    state: State
    step: float
    last_f: Floats
    recruits: Floats
    dependence: Floats
    usual_spawning_kg: Floats
    last_spawning_kg: Floats
    shifts: dict[str, Floats]

    @classmethod
    def of(cls, posterior: Posterior, years: int, draws: int, rng: np.random.Generator) -> Futures:
        point = posterior.point
        model = posterior.point.model
        timeline = model.layout.timeline
        gears = len(model.layout.records.gears.names)
        scores = posterior.scores(draws, rng)
        yearlies, states = zip(
            *(model.figures(point.theta + posterior.root @ each) for each in scores), strict=True
        )
        state = _stacked(states)
        yearly = _stacked(yearlies)
        ages = state.numbers.shape[1]

        past = state.recruits[:, ages : ages + timeline.steps].reshape(draws, timeline.years, -1)
        strength = _year_classes(
            np.log(yearly.recruits), years, model.scales.get("year classes", 1.0), rng
        )
        # The season of spawning is the usual one, and each year's strength is its own.
        season = (past / past.mean(axis=2, keepdims=True)).mean(axis=1)
        recruits = past.mean(axis=(1, 2)) / yearly.recruits.mean(axis=1)
        recruits = (recruits[:, None] * strength)[:, :, None] * season[:, None]

        steepness = 0.2 + 0.8 * rng.beta(*_STEEPNESS, draws)
        return cls(
            state=state,
            step=timeline.step,
            last_f=state.f[:, :gears, timeline.steps - timeline.per_year : timeline.steps],
            recruits=recruits,
            dependence=dependence_on_spawners(steepness, yearly.depletion[:, -1]),
            usual_spawning_kg=yearly.spawning_kg[:, -_RECENT_YEARS:].mean(axis=1),
            last_spawning_kg=yearly.spawning_kg[:, -1],
            shifts={
                name: posterior.centres[name][-1]
                + scores @ posterior.slopes[name][-1]
                - logit(getattr(yearly, name)[:, -1])
                for name in ("spr", "depletion")
            },
        )

    def follow(self, fishing: Fishing, today: Fishing) -> dict[str, Floats]:
        """[d, year] of `catch_kg`, `spawning_kg`, `spr`, `depletion` and, with prices, `value`."""
        usual_rates = self._rates(fishing, fishing.f)
        no_fishing = self._rates(today, 0 * today.f[:, :, :1])
        no_fishing = (
            no_fishing[0].repeat(fishing.f.shape[2], 0),
            no_fishing[1].repeat(fishing.f.shape[2], 0),
        )
        first = self.recruits[:, 0, 0] * self._stock_effect(self.last_spawning_kg)
        numbers = self._aged(
            self.state.numbers, self._rates(today, today.f[:, :, -1:])[0][0], first
        )
        unfished = self._aged(self.state.unfished_numbers, no_fishing[0][0], first)
        unfished_eggs = self._eggs(fishing, 0 * fishing.f[:, :, 0])
        spawning_kg = self.last_spawning_kg
        years = []
        for usual_recruits in self.recruits.swapaxes(0, 1):
            recruits = usual_recruits * self._stock_effect(spawning_kg)[:, None]
            f, rates = self._within_the_limit(fishing, usual_rates, numbers, recruits)
            numbers, present = self._year(rates, numbers, recruits)
            unfished, untouched = self._year(no_fishing, unfished, recruits)
            spawning_kg = self._spawning_kg(present)
            caught = f @ present
            found = {
                "catch_kg": (caught * fishing.kg).sum(axis=(1, 2)),
                "spawning_kg": spawning_kg,
                "spr": self._eggs(fishing, f.mean(axis=2)) / unfished_eggs,
                "depletion": spawning_kg / self._spawning_kg(untouched),
            }
            if fishing.value is not None:
                found["value"] = (caught * fishing.value).sum(axis=(1, 2))
            years.append(found)
        course = {name: np.stack([each[name] for each in years], axis=1) for name in years[0]}
        for name, shift in self.shifts.items():
            course[name] = expit(logit(course[name]) + shift[:, None])
        return course

    def _spawning_kg(self, present: Floats) -> Floats:
        weight = self.state.life.spawning_weight.reshape(len(present), -1)
        return (present.sum(axis=1) * weight).sum(axis=1)

    def _stock_effect(self, spawning_kg: Floats) -> Floats:
        """Beverton and Holt's curve, through the spawners and recruits of recent years."""
        return stock_effect(spawning_kg / self.usual_spawning_kg, self.dependence)

    def _within_the_limit(
        self, fishing: Fishing, rates: Rates, numbers: Floats, recruits: Floats
    ) -> tuple[Floats, Rates]:
        """Under a catch limit, boats fish no harder than they would without it."""
        f = fishing.f
        effort = np.ones((len(numbers), 1, 1))
        if fishing.catch_limit_kg is None:
            return f, rates
        for _ in range(_LIMIT_ROUNDS):
            caught = f @ self._year(rates, numbers, recruits)[1] * fishing.kg
            excess = (caught.sum(axis=(1, 2), keepdims=True) + 1e-9) / (
                fishing.catch_limit_kg + 1e-9
            )
            effort = np.minimum(effort / excess, 1)
            f = effort * fishing.f
            rates = self._rates(fishing, f)
        return f, rates

    def _year(self, rates: Rates, numbers: Floats, recruits: Floats) -> tuple[Floats, Floats]:
        """The numbers at the year's end, and the fish-years [d, step, age × type] through it."""
        steps = []
        for survival, present, young in zip(*rates, np.roll(recruits, -1, axis=1).T, strict=True):
            steps.append(numbers * present)
            numbers = self._aged(numbers, survival, young)
        return numbers, np.stack(steps, axis=1).reshape(len(numbers), len(steps), -1)

    def _rates(self, fishing: Fishing, f: Floats) -> Rates:
        z_step = np.stack([self._z_step(fishing, each) for each in f.transpose(2, 0, 1)])
        survival = np.exp(-z_step)
        return survival, (1 - survival) / z_step * self.step

    def _eggs(self, fishing: Fishing, f: Floats) -> Floats:
        """Spawning biomass per recruit under a steady F."""
        z_step = self._z_step(fishing, f)
        mean_numbers = TYPE_SHARES * np.exp(z_step - z_step.cumsum(axis=1)) / z_step
        mean_numbers[:, :-1] *= 1 - np.exp(-z_step[:, :-1])
        return (mean_numbers * self.state.life.spawning_weight).sum(axis=(1, 2))

    def _z_step(self, fishing: Fishing, f: Floats) -> Floats:
        m = self.state.life.m
        return (m + (f[:, None] @ fishing.selected).reshape(m.shape)) * self.step

    @staticmethod
    def _aged(numbers: Floats, survival: Floats, young: Floats) -> Floats:
        left = numbers * survival
        oldest = left[:, -2:].sum(axis=1, keepdims=True)
        return np.concatenate([young[:, None, None] * TYPE_SHARES, left[:, :-2], oldest], axis=1)


def _year_classes(past: Floats, years: int, scale: float, rng: np.random.Generator) -> Floats:
    """[d, year]: recruits that carry on from the logs of the past ones, varying as in the fit."""
    known = past.shape[1]
    times = np.arange(past.shape[1] + years, dtype=float)
    # The constant stands for a mean that is not known beforehand.
    covariance = scale**2 * year_class_covariance(times, times) + _VAGUE
    regression = np.linalg.solve(covariance[:known, :known], covariance[:known, known:])
    left = covariance[known:, known:] - covariance[known:, :known] @ regression
    centre = past.mean(axis=1, keepdims=True)
    chance = rng.standard_normal((len(past), years)) @ np.linalg.cholesky(left).T
    return np.exp(centre + (past - centre) @ regression + chance)


def _stacked(tuples: tuple) -> Any:
    """Named tuples of arrays as one, with a first axis added to each array."""
    return jax.tree.map(lambda *arrays: np.stack(arrays), *tuples)
