"""Normal priors on named parameters, and the flat vector that holds those parameters."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Prior:
    """A normal prior on a parameter, or on each of an array. An SD of 0 holds it at its centre.

    Attributes:
        groups: For random effects, the group of each. A group shares a variance that the data may
            scale. An empty name is in no group.
    """

    centre: ArrayLike
    sd: ArrayLike
    groups: tuple[str, ...] = ()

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
