"""The equilibrium yield of a surplus production model, against effort."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError

Model: TypeAlias = Literal["schaefer", "fox", "pella-tomlinson"]
SHAPE_RANGE = (0.2, 6.0)
NEARLY_GONE = 1e-3  # Of the unfished biomass.
_SHAPES = {"schaefer": 2.0, "fox": 1.0, "pella-tomlinson": None}


class Production(Protocol):
    """A `YieldCurve`, or a result that has one."""

    @property
    def yield_curve(self) -> YieldCurve: ...


@dataclass(frozen=True)
class YieldCurve:
    """Sustainable yield against effort, in the units of `msy` and `effort_msy`.

    Args:
        msy: The maximum sustainable yield of a year.
        effort_msy: The yearly effort that takes it.
        shape: Pella and Tomlinson's exponent: 2 is Schaefer's parabola, and 1 is Fox's curve.
    """

    msy: float
    effort_msy: float
    shape: float = 2.0

    def __post_init__(self) -> None:
        for name in ("msy", "effort_msy", "shape"):
            object.__setattr__(self, name, check.positive(name, getattr(self, name)))

    @property
    def yield_curve(self) -> YieldCurve:
        return self

    def cpue_at(self, effort: ArrayLike) -> Floats:
        """Catch per effort in equilibrium. It is zero where the stock can't bear the effort."""
        spare = 1 - np.asarray(effort, dtype=float) / self.effort_msy
        power = self.shape - 1
        if abs(power) < 1e-9:
            return self.msy / self.effort_msy * np.exp(spare)
        return self.msy / self.effort_msy * np.maximum(1 + power * spare, 0) ** (1 / power)

    def yield_at(self, effort: ArrayLike) -> Floats:
        return np.asarray(effort, dtype=float) * self.cpue_at(effort)


def fixed_shape(model: str, shape: float | None) -> float | None:
    """The model's exponent, or None if it is to be fitted."""
    own = _SHAPES[check.one_of("model", model, _SHAPES)]
    if shape is None:
        return own
    if own is not None:
        raise InputError("Only Pella and Tomlinson's model takes a `shape`.")
    return check.between("shape", shape, *SHAPE_RANGE)


def shape_warning(shape: float) -> str:
    return (
        f"The data does not fix the curve's shape, which ran to its limit of {shape:.2g}. The "
        "intervals take that as known. Give `shape`, or use Schaefer's or Fox's model."
    )


def bmsy_share(shape: Any) -> Any:
    """Bmsy as a share of the unfished biomass."""
    power = _power(shape, np)
    return np.exp(-np.log1p(power) / power)


def surplus(biomass: Any, r: Any, capacity: Any, shape: Any, xp: Any = np) -> Any:
    """A year's production: r / (n − 1) × B × (1 − (B / K)^(n − 1)), or r B ln(K / B) at n = 1.

    `xp` is numpy, or JAX's twin of it.
    """
    power = _power(shape, xp)
    return -biomass * r * xp.expm1(power * xp.log(biomass / capacity)) / power


def _power(shape: Any, xp: Any) -> Any:
    """n − 1, nudged off zero, where Fox's curve is the limit."""
    return xp.where(xp.abs(shape - 1) < 1e-12, 1e-12, shape - 1)


def with_a_sliver(left: Any, capacity: Any, xp: Any = np) -> Any:
    """A crashed stock keeps a sliver that still slopes toward a better fit."""
    floor = NEARLY_GONE * capacity
    return xp.maximum(left, floor / (2 - xp.minimum(left, floor) / floor))
