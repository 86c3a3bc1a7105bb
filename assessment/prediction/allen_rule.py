"""Allen's rule: whether a later first capture would raise the yield."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import pandas as pd

from assessment._core.arguments import checks as check
from assessment.errors import InputError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class AllenRule(Result):
    """`advice` is to "raise", "lower" or "keep" the age at first capture.

    Attributes:
        return_weight: The catch to expect later from one fish let go: F/Z times the mean weight.
    """

    title: ClassVar[str] = "Allen's rule for the age at first capture"

    advice: str
    return_weight: float
    first_capture_weight: float

    def _draw(self, axes: Axes) -> None:
        axes.bar(self.table["choice"], self.table["expected_weight"], color=["C0", "C1"])
        axes.set_ylabel("Expected catch from one fish (weight)")


def allen_rule(
    *, exploitation: float, mean_weight: float, first_capture_weight: float
) -> AllenRule:
    """Compare a fish's weight at first capture with the catch to expect if it is let go.

    It gives the direction of a gain, not its size. It assumes a steady state, knife-edge selection
    and the same F/Z at all fished ages.

    Args:
        exploitation: F/Z, from 0 to 1.
        mean_weight: The mean weight of a fish in the catch.
        first_capture_weight: A fish's weight at first capture, in the same unit.

    Reference: Allen 1953. FAO 1978, lecture 6, prints the inequality the wrong way round.
    """
    rate = check.between("exploitation", exploitation, 0, 1)
    first = check.positive("first_capture_weight", first_capture_weight)
    if check.positive("mean_weight", mean_weight) < first:
        raise InputError("`mean_weight` can't be below `first_capture_weight`. Check the units.")
    later = rate * mean_weight
    return AllenRule(
        advice="keep" if math.isclose(later, first) else "raise" if later > first else "lower",
        return_weight=later,
        first_capture_weight=first,
        table=pd.DataFrame(
            {"choice": ["Catch it now", "Let it go"], "expected_weight": [first, later]}
        ),
    )
