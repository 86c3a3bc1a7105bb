"""The curves that link recruits to the stock that spawned them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats

Model: TypeAlias = Literal["ricker", "beverton-holt", "flat-topped"]
MODELS = ("ricker", "beverton-holt", "flat-topped")


@dataclass(frozen=True)
class RecruitmentCurve:
    """Recruits R against the spawning stock S, which may be eggs, numbers or biomass.

    Ricker: R = slope × S × exp(−S / scale). Beverton and Holt: R = slope × S / (1 + S / scale),
    which is 1 / (a + b / S) with slope = 1 / b and scale = b / a. Flat-topped: R = slope × the
    smaller of S and scale.

    Args:
        model: The form of the curve.
        slope: Recruits for each unit of stock when the stock is very small.
        scale: The stock at the peak (Ricker), at half the most recruits (Beverton and Holt), or at
            the corner (flat-topped).
    """

    model: Model
    slope: float
    scale: float

    def __post_init__(self) -> None:
        check.one_of("model", self.model, MODELS)
        for name in ("slope", "scale"):
            object.__setattr__(self, name, check.positive(name, getattr(self, name)))

    @property
    def max_recruits(self) -> float:
        return self.slope * self.scale / (math.e if self.model == "ricker" else 1)

    def recruits_at(self, stock: ArrayLike) -> Floats:
        size = np.asarray(stock, dtype=float) / self.scale
        if self.model == "ricker":
            return self.slope * self.scale * size * np.exp(-size)
        return self.max_recruits * (
            np.minimum(size, 1) if self.model == "flat-topped" else size / (1 + size)
        )

    def equilibrium_stock(self, stock_per_recruit: float) -> float:
        """The stock that replaces itself; zero if none can."""
        gain = max(self.slope * stock_per_recruit, 1)
        if self.model == "flat-topped":
            return self.scale * gain if gain > 1 else 0.0
        return self.scale * (math.log(gain) if self.model == "ricker" else gain - 1)
