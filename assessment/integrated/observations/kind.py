"""What every kind of observation offers. A new kind is one module, and its place in `_OTHERS`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Protocol, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.fitting.priors import Prior
from assessment.integrated.arrays import Array, Theta
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.dynamics.population import Population

# Student's t with these degrees of freedom keeps one slip from steering the fit.
_T_FREEDOM = 8


class Arrays(Protocol):
    """A named tuple of the arrays that the compiled model is given, with its two equations."""

    def predict(self, theta: Theta, stock: Population) -> Array:
        """What the population leads one to expect."""

    def negative_log_likelihood(self, theta: Theta, predicted: Array) -> Array:
        """One value for each observation. Any padding comes last."""


@dataclass(frozen=True, eq=False)
class Kind(ABC):
    """One kind of data on the model's dimensions."""

    name: ClassVar[str]

    dimensions: Dimensions

    @property
    @abstractmethod
    def arrays(self) -> Arrays: ...

    @property
    @abstractmethod
    def last_steps(self) -> NDArray[np.int64]:
        """The step in which each observation ends, without padding. Empty if there is no data."""

    @property
    def given(self) -> pd.DataFrame | None:
        """The user's table for this kind, if there is one."""
        return self.dimensions.records.tables.get(self.name)

    @property
    def size(self) -> int:
        """The number of observations, with padding."""
        return len(self.last_steps)

    def priors(self) -> dict[str, Prior]:
        """Of the parameters that only this kind uses."""
        return {}

    def reweighted(self, theta: Theta, predicted: Floats, variance: Floats) -> Self:
        """With its added SD estimated from a fit, given the posterior variance of `predicted`."""
        return self

    def residuals(self, theta: Theta, predicted: Floats) -> dict[str, pd.DataFrame]:
        """Tables of what was observed beside what was fitted, by name."""
        return {}

    def notes(self) -> list[str]:
        """What was left out or assumed, a sentence each."""
        return []


def student(residual: Array, sd: Array) -> Array:
    """The negative log density of Student's t, but for a constant."""
    xp = residual.__array_namespace__()
    return xp.log(sd) + (_T_FREEDOM + 1) / 2 * xp.log1p((residual / sd) ** 2 / _T_FREEDOM)
