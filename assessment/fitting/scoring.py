"""Fisher scoring within bounds, with Levenberg and Marquardt's damping. It needs no JAX.

This serves the multinomial models of lengths, whose expected information follows from first
derivatives. A model that has only a gradient uses `optimise`.
"""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, replace
from typing import Protocol, TypeVar

import numpy as np

from assessment._core.arrays import Floats

_TRIALS_A_STEP = 9
# Where no step helps, the search has converged if a full step should gain less deviance than this.
_NEGLIGIBLE_GAIN = 2.0


@dataclass(frozen=True, eq=False)
class Iterate:
    """Parameters, and minus twice the penalised log-likelihood there, but for a constant."""

    theta: Floats
    _: KW_ONLY
    deviance: float = np.inf
    converged: bool = False


@dataclass(frozen=True, eq=False)
class Equations:
    """The expected information and the score of the penalised log-likelihood."""

    information: Floats
    score: Floats


_Iterate = TypeVar("_Iterate", bound=Iterate)
_Equations = TypeVar("_Equations", bound=Equations)


class Problem(Protocol[_Iterate, _Equations]):
    @property
    def sd(self) -> Floats:
        """How far each parameter may plausibly move. The damping is in these units."""

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """The lowest and highest values. Equal bounds fix a parameter."""

    def equations(self, at: _Iterate) -> _Equations: ...

    def stepped(self, start: _Iterate, local: _Equations, step: Floats, share: float) -> _Iterate:
        """The iterate after this share of the step, within the bounds."""


def minimise(
    problem: Problem[_Iterate, _Equations], start: _Iterate, steps: int, tolerance: float
) -> _Iterate:
    """At most `steps` from `start`, until one lowers the deviance by less than `tolerance`."""
    current = start
    damping = 0.0
    low, high = problem.bounds
    for _ in range(steps):
        local = problem.equations(current)
        is_pinned = np.where(local.score < 0, current.theta <= low, current.theta >= high)
        moving = (low < high) & ~is_pinned
        information = local.information[np.ix_(moving, moving)]
        score = local.score[moving]
        ridge = np.diag(problem.sd[moving] ** -2)
        for attempt in range(_TRIALS_A_STEP):
            step = np.zeros(len(moving))
            step[moving] = np.linalg.solve(information + damping * ridge, score)
            trial = problem.stepped(current, local, step, 0.7**attempt)
            if trial.deviance <= current.deviance:
                break
            damping = max(5 * damping, 2.0)
        else:
            expected_gain = score @ np.linalg.solve(information, score)
            return replace(current, converged=bool(expected_gain < _NEGLIGIBLE_GAIN))
        gain = current.deviance - trial.deviance
        current = trial
        # A step that had to be cut many times gains little even far from the mode.
        if gain < tolerance and attempt < 3:
            return replace(current, converged=True)
        damping /= 4
    return current


def capped_share(step: Floats) -> float:
    """The share of a step that moves no parameter by more than 1, which for a log is a factor e."""
    return min(1, 1.0 / (float(np.abs(step).max()) + 1e-12))
