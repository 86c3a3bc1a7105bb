"""The von Bertalanffy growth curve, plain or seasonal, as every other method takes it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError


class Growth(Protocol):
    """What an argument named `growth` takes: a `GrowthCurve`, or any result with a `curve`."""

    @property
    def curve(self) -> GrowthCurve: ...


@dataclass(frozen=True)
class GrowthCurve:
    """L(t) = L∞ (1 − exp(−K (t − t0) − S(t) + S(t0))), with S(t) = C K / 2π · sin 2π(t − ts).

    The seasonal form is Somers' (1988).

    Attributes:
        linf: The asymptotic length L∞ in cm.
        k: The curvature K, per year.
        t0: The age in years at length zero. With 0, ages are relative.
        c: The strength of the seasons, from 0 (none) to 1 (growth stops once a year).
        ts: The time of fastest growth, as a fraction of a year on the same clock as `t0`.
    """

    linf: float
    k: float
    t0: float = 0.0
    c: float = 0.0
    ts: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "linf", check.positive("linf", self.linf))
        object.__setattr__(self, "k", check.positive("k", self.k))
        object.__setattr__(self, "t0", check.number("t0", self.t0))
        object.__setattr__(self, "c", check.between("c", self.c, 0, 1))
        object.__setattr__(self, "ts", check.number("ts", self.ts))

    @property
    def curve(self) -> GrowthCurve:
        return self

    @property
    def annual(self) -> GrowthCurve:
        """The curve without its seasons, for methods that pool a whole year's samples."""
        return replace(self, c=0.0, ts=0.0)

    @property
    def phi_prime(self) -> float:
        """The growth performance index φ′ = log10 K + 2 log10 L∞."""
        return math.log10(self.k) + 2 * math.log10(self.linf)

    @property
    def longevity(self) -> float:
        """The years that it takes to grow to 95 % of L∞."""
        return -math.log(0.05) / self.k

    def length_at(self, age: ArrayLike) -> Any:
        """The length in cm at each age in years. It is negative before `t0`."""
        elapsed = self._growing_time(np.asarray(age, dtype=float)) - self._growing_time(self.t0)
        return -self.linf * np.expm1(-self.k * elapsed)

    def age_at(self, length: ArrayLike) -> Any:
        """The age in years at each length in cm, which must be below L∞."""
        lengths = np.asarray(length, dtype=float)
        if not (lengths < self.linf).all():
            raise UnsuitableDataError(
                f"A length of {lengths.max():g} cm has no age, as it is not below L∞ "
                f"({self.linf:g} cm). Check L∞ and the units, or pool the longest fish."
            )
        target = self._growing_time(self.t0) - np.log1p(-lengths / self.linf) / self.k
        if not self.c:
            return target
        # Bisection, because Newton's method stalls where growth stops.
        age = target
        step = self.c / (2 * math.pi)
        for _ in range(50):
            step /= 2
            age = age - step * np.sign(self._growing_time(age) - target)
        return age

    def time_between(self, start: ArrayLike, end: ArrayLike) -> Any:
        """The years that it takes to grow from each `start` to each `end` length in cm."""
        return self.age_at(end) - self.age_at(start)

    def _growing_time(self, age: Floats | float) -> Any:
        return age + self.c / (2 * math.pi) * np.sin(2 * math.pi * (age - self.ts))


def as_curve(growth: Growth) -> GrowthCurve:
    """The curve behind an argument named `growth`."""
    curve = getattr(growth, "curve", None)
    if not isinstance(curve, GrowthCurve):
        raise InputError(
            "`growth` must be a GrowthCurve(linf, k) or the result of a von Bertalanffy fit, "
            f"not {type(growth).__name__}."
        )
    return curve
