"""Normal priors on named parameters, and the flat vector that holds those parameters."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment._core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Prior:
    """A normal prior on a parameter, or on each of an array. An SD of 0 holds it at its centre.

    Attributes:
        groups: For random effects, the group of each. A group shares a variance that the data may
            scale. An empty name is in no group.
        low: A hard bound, as is `high`. Only Fisher scoring keeps to bounds.
        origin: Where the centre and the SD come from.
    """

    centre: Any
    sd: Any
    groups: tuple[str, ...] = ()
    low: Any = -np.inf
    high: Any = np.inf
    origin: str = ""

    @classmethod
    def lognormal(
        cls,
        *,
        median: float,
        log_sd: float,
        origin: str,
        bounds: tuple[float, float] | None = None,
    ) -> Prior:
        """The prior on the log of a positive value. `bounds` are on the value's own scale."""
        low, high = (-np.inf, np.inf) if bounds is None else map(np.log, bounds)
        return cls(np.log(median), log_sd, low=low, high=high, origin=origin)

    @classmethod
    def exactly(cls, value: float) -> Prior:
        """For the log of a positive value that is known."""
        return cls.lognormal(median=value, log_sd=0, origin="Known")

    @classmethod
    def stacked(cls, priors: Sequence[Prior]) -> Prior:
        """The priors of single parameters, as one on their vector."""
        rows = [(each.centre, each.sd, each.low, each.high) for each in priors]
        centre, sd, low, high = np.array(rows, dtype=float).T
        return cls(centre, sd, low=low, high=high)

    def fixing(self, places: int | slice, values: Floats | float) -> Prior:
        """A stacked prior in which equal bounds hold these parameters at these values."""
        centre, low, high = self.centre.copy(), self.low.copy(), self.high.copy()
        centre[places] = low[places] = high[places] = values
        return replace(self, centre=centre, low=low, high=high)

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(np.shape(self.centre), np.shape(self.sd))


@dataclass(frozen=True)
class Vector:
    """Where each named parameter lies in a flat vector."""

    shapes: tuple[tuple[str, tuple[int, ...]], ...]

    @classmethod
    def of(cls, priors: Mapping[str, Prior]) -> Vector:
        return cls(tuple((name, prior.shape) for name, prior in priors.items()))

    def flatten(self, values: Mapping[str, Any]) -> Floats:
        parts = [np.broadcast_to(values[name], shape).ravel() for name, shape in self.shapes]
        return np.concatenate(parts)

    def named(self, flat: Any) -> dict[str, Any]:
        """`flat` may be numpy's array or JAX's."""
        values = {}
        start = 0
        for name, shape in self.shapes:
            end = start + math.prod(shape)
            values[name] = flat[start:end].reshape(shape)
            start = end
        return values
