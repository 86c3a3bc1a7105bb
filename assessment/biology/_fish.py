"""The input of the methods that take single fish."""

from __future__ import annotations

from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats


def lengths_and_weights(length: ArrayLike, weight_g: ArrayLike) -> tuple[Floats, Floats]:
    lengths = check.positive_numbers("length", length, at_least=3)
    weights = check.positive_numbers("weight_g", weight_g)
    check.same_size(length=lengths, weight_g=weights)
    return lengths, weights


def fulton(length: Floats, weight_g: Floats) -> Floats:
    return 100 * weight_g / length**3
