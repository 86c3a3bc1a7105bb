"""The effort by gear that earns most while every stock stays safe."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import minimize

from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment.fishery.fishery import Fishery
from assessment.fishery.measures import FisheryMeasure, by_effort
from assessment.fishery.outcome import SAFE, Outcome, Trial, YearOutcome, year_outcome
from assessment.fishery.response import LEAST_EFFORT, MOST_EFFORT, Response
from assessment.integrated.projection.measures import NO_CHANGE

Effort = tuple[float, ...]

# A margin is the log of a stock's low depletion over its limit.
# A stock binds the plan if its margin is under this.
_BINDING = 0.03
# A stock that no effort makes safe gets within this of the most that can be done for it.
_NEAREST = 0.02
_ROUNDS = 6
_POINTS_BETWEEN = 3


@dataclass(frozen=True, kw_only=True)
class EffortOutcome(Outcome):
    """`effort` is by gear, as a multiple of the last year's."""

    effort: Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class Plan(EffortOutcome):
    """The safe effort with the highest mean value in the fifth year, or profit if given costs.

    Attributes:
        is_safe: False if no effort within the bounds is. The plan is then the nearest.
        limiting: The stocks that bind it.
        safety_cost: Its fifth year against that of the effort which earns most, safe or not.
    """

    is_safe: bool
    limiting: tuple[str, ...]
    safety_cost: YearOutcome


def find_plan(fishery: Fishery) -> tuple[Plan, list[EffortOutcome]]:
    """The plan, and the efforts that earn most as more and more stocks are left at risk.

    The last of those earns most of all. The stocks in the worst state are given up first.
    """
    search = _Search(fishery)
    stocks = np.arange(len(fishery.fished))
    richest = search.best(stocks < 0)
    margins = search.margins(richest)
    at_risk = np.argsort(margins)[: np.sum(margins < 0)]
    safest = search.best(stocks >= 0) if len(at_risk) else richest
    counts = np.unique(np.linspace(0, len(at_risk), _POINTS_BETWEEN + 2).round().astype(int))
    between = [search.best(~np.isin(stocks, at_risk[:count])) for count in counts[1:-1]]

    margins = search.margins(safest)
    binds = (margins <= max(_BINDING, margins.min())) & bool(len(at_risk))
    outcome = search.outcome("The plan", safest)
    plan = Plan(
        **vars(outcome),
        is_safe=not outcome.at_risk,
        limiting=tuple(fishery.fished[at].species for at in np.argsort(margins) if binds[at]),
        safety_cost=year_outcome(fishery.fished, search.trial(safest), search.trial(richest), -1),
    )
    riskier = [search.outcome("A riskier plan", x) for x in dict.fromkeys(between) if x != safest]
    return plan, [*riskier, search.outcome("The most that can be earned", richest)]


class _Search:
    """Searches on the stocks' responses, and corrects them by projecting each effort it finds."""

    def __init__(self, fishery: Fishery) -> None:
        self._fishery = fishery
        self._responses = [Response(stock) for stock in fishery.fished]
        self.trial = cache(self._trial)
        self._predicted = cache(self._predict)
        value = np.sum([x.unchanged.value[:, -1].mean(axis=0) for x in fishery.fished], axis=0)
        self._usual_value = value.sum() or 1.0
        # Nothing is known of a gear that catches no projected stock, so it stays as it is.
        self._least: Effort = tuple(np.where(value > 0, LEAST_EFFORT, 1.0).tolist())
        self._most: Effort = tuple(np.where(value > 0, MOST_EFFORT, 1.0).tolist())
        costs = fishery.yearly_costs(FisheryMeasure(NO_CHANGE))
        self._costs = np.zeros(len(value)) if costs is None else costs

    def best(self, protected: Mask) -> Effort:
        """The effort that earns most while these stocks are safe, or as safe as they can be."""
        if not protected.any():
            return self._optimum(np.full(len(protected), -np.inf))
        at_best = self.margins(self._least)
        needed = np.where(protected, np.where(at_best < 0, at_best - _NEAREST, 0), -np.inf)
        safe = [self._least]
        effort = self._least
        for attempt in range(_ROUNDS):
            error = self.margins(effort) - self._predicted(effort)[1]
            # Each attempt aims a little higher, so that the search ends on the safe side.
            earlier, effort = effort, self._optimum(needed - error + 0.001 * attempt**2)
            if (self.margins(effort) >= needed).all():
                safe.append(effort)
                if attempt and np.allclose(effort, earlier, atol=0.03):
                    break
        return max(safe, key=lambda each: self._predicted(each)[0])

    def margins(self, effort: Effort) -> Floats:
        """By stock, from its projection. It is safe at zero or above."""
        margins = []
        for stock, course in zip(self._fishery.fished, self.trial(effort).courses, strict=True):
            draws = np.sort(course.depletion[:, -1])
            low = draws[int((1 - SAFE) * len(draws) + 1e-9)]
            margins.append(np.log(low / stock.limit + 1e-30))
        return np.array(margins)

    def outcome(self, name: str, effort: Effort) -> EffortOutcome:
        by_gear = dict(zip(self._fishery.gears, effort, strict=True))
        found = self._fishery.compare(by_effort(name, by_gear), self.trial(effort))
        return EffortOutcome(**vars(found), effort=by_gear)

    def _trial(self, effort: Effort) -> Trial:
        by_gear = dict(zip(self._fishery.gears, effort, strict=True))
        return self._fishery.trial(by_effort("", by_gear))

    def _predict(self, effort: Effort) -> tuple[float, Floats]:
        """The earnings over today's value, and the change in each stock's margin."""
        efforts = np.array(effort)
        values, changes = np.array([each.at(efforts) for each in self._responses]).T
        return (values.sum() - self._costs @ efforts) / self._usual_value, changes

    def _optimum(self, least_changes: Floats) -> Effort:
        """In whole hundredths, rounded down. Earnings may have several peaks, hence two starts."""
        bound = np.isfinite(least_changes)

        def slack(effort: Floats) -> Floats:
            return np.append((self._predicted(tuple(effort))[1] - least_changes)[bound], 1)

        found = [np.array(self._least)]
        for start in (self._least, self._most):
            effort = minimize(
                lambda effort: -self._predicted(tuple(effort))[0],
                start,
                method="SLSQP",
                bounds=list(zip(self._least, self._most, strict=True)),
                constraints={"type": "ineq", "fun": slack},
                options={"ftol": 1e-8},
            ).x
            if slack(effort).min() > -1e-4:
                found.append(effort)
        best = max(found, key=lambda effort: self._predicted(tuple(effort))[0])
        return tuple((np.floor(100 * best + 1e-3) / 100).tolist())
