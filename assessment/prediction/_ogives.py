"""The ways to say what share of each class is retained or mature."""

from __future__ import annotations

from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import logistic
from assessment.errors import InputError, UnsuitableDataError


class FittedOgive(Protocol):
    @property
    def l50(self) -> float: ...
    @property
    def l95(self) -> float: ...


# A fitted ogive, (l50, l95), one number for a knife edge, or a share for each class.
OgiveLike: TypeAlias = FittedOgive | float | ArrayLike


def ogive_points(name: str, ogive: OgiveLike) -> tuple[float, float]:
    """L50 and L95, which are equal for a knife edge."""
    if hasattr(ogive, "l50") and hasattr(ogive, "l95"):
        ogive = (ogive.l50, ogive.l95)
    points = check.non_negative_numbers(name, ogive)
    if len(points) > 2 or points[-1] < points[0]:
        raise InputError(
            f"`{name}` must be one length for a knife edge, or L50 and then a larger L95."
        )
    return float(points[0]), float(points[-1])


def reachable_points(name: str, ogive: OgiveLike, linf: float) -> tuple[float, float]:
    l50, l95 = ogive_points(name, ogive)
    if l50 >= linf:
        raise UnsuitableDataError(
            f"The `{name}` length ({l50:g} cm) is not below L∞ ({linf:g} cm), so few fish would "
            "reach it. Check that both are in cm and are the same measure (total or fork)."
        )
    return l50, l95


def is_by_class(ogive: OgiveLike, classes: int) -> bool:
    return classes > 2 and np.shape(ogive) == (classes,)  # type: ignore[arg-type]


def shares(name: str, ogive: OgiveLike, lower: Floats, upper: Floats, size: Floats) -> Floats:
    """The ogive's value for each class. A knife edge inside a class divides it."""
    if is_by_class(ogive, len(size)):
        values = check.non_negative_numbers(name, ogive)  # type: ignore[arg-type]
        if values.max() > 1:
            raise InputError(f"Each value of `{name}` must be a share from 0 to 1.")
        return values
    l50, l95 = ogive_points(name, ogive)
    if l50 == l95:
        return np.clip((upper - l50) / (upper - lower), 0, 1)
    return logistic(size, l50, l95)
