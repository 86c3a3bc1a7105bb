"""A quick stand-in for a stock's projection, on which the search for a plan runs."""

from __future__ import annotations

import numpy as np

from assessment._core.arrays import Floats
from assessment.fishery.fished import FishedStock
from assessment.fishery.outcome import SAFE
from assessment.integrated import Measure

LEAST_EFFORT, MOST_EFFORT = 0.3, 1.2
_DRAWS = 20
_POINTS_PER_TERM = 2
_TINY = 1e-30


class Response:
    """The last year's catch rates and depletion, as functions of the effort of each gear.

    Their logs are quadratic in the roots of the efforts of the fit's own gears, which are few.
    """

    def __init__(self, stock: FishedStock) -> None:
        self._shares = stock.shares
        # The value that each of the fishery's gears takes, under the fit's gear that it is part of.
        self._value = (stock.shares > 0) * stock.unchanged.value[:, -1].mean(axis=0)
        futures = stock.thinned(_DRAWS).futures
        gears = len(futures.gears)
        self._pairs = np.triu_indices(gears)

        def logs(effort: Floats) -> Floats:
            course = futures.follow(
                Measure("", effort=dict(zip(futures.gears, effort, strict=True)))
            )
            rates = np.log(course["gear_catch_kg"][:, -1].mean(axis=0) / effort + _TINY)
            # The draws are in order of depletion, and these lie around the one that must be safe.
            low = course["depletion"][: round(2 * (1 - SAFE) * _DRAWS), -1]
            return np.append(rates, np.log(low + _TINY).mean())

        efforts = _design(gears, _POINTS_PER_TERM * (gears + len(self._pairs[0])))
        changes = np.array([logs(effort) for effort in efforts]) - logs(np.ones(gears))
        terms = np.array([self._terms(effort) for effort in efforts])
        self._coefficients = np.linalg.lstsq(terms, changes)[0]

    def at(self, effort: Floats) -> tuple[float, float]:
        """The mean value, and the change in the log of a low draw's depletion."""
        changes = self._terms(1 + self._shares @ (effort - 1)) @ self._coefficients
        return float(np.exp(changes[:-1]) @ self._value @ effort), float(changes[-1])

    def _terms(self, effort: Floats) -> Floats:
        root = np.sqrt(effort) - 1
        return np.concatenate([root, np.outer(root, root)[self._pairs]])


def _design(gears: int, points: int) -> Floats:
    """A Latin hypercube that is densest at the bounds, where plans often lie, and two corners."""
    levels = (1 - np.cos(np.linspace(0, np.pi, points))) / 2
    spread = np.random.default_rng(0).permuted(np.tile(levels, (gears, 1)), axis=1).T
    shares = np.vstack([spread, np.zeros(gears), np.ones(gears)])
    return LEAST_EFFORT + (MOST_EFFORT - LEAST_EFFORT) * shares
