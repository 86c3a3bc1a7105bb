"""Fry's virtual population: the fish that a cohort is known to have had."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.broadcast import for_each
from assessment._core.arguments.frames import takes_frame
from assessment.cohort._catch_equation import step_back
from assessment.errors import UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class VirtualPopulation(Result):
    """Numbers at the first age, in the unit of the catches. The table has every age.

    Attributes:
        virtual_population: The sum of the cohort's catches: the least that there can have been.
        corrected_for_m: With the fish that died naturally on the way. None without M.
    """

    title: ClassVar[str] = "Virtual population"

    virtual_population: float
    corrected_for_m: float | None

    def _draw(self, axes: Axes) -> None:
        axes.bar(self.table["age"], self.table["catch"], color="0.8", label="Catch")
        for name, label in (("virtual_population", "Virtual"), ("corrected_for_m", "With M")):
            if name in self.table:
                axes.plot(self.table["age"], self.table[name], "o-", label=label)
        axes.set(xlabel="Age (years)", ylabel="Fish")
        axes.legend()


@takes_frame
def virtual_population(
    ages: ArrayLike,
    catch: ArrayLike,
    *,
    m: float | ArrayLike | None = None,
    last_share: float = 1.0,
) -> VirtualPopulation:
    """Sum a cohort's catches from each age on. The ratio of two such sums is the survival.

    That survival, and the Z from it, assume one F and M at all later ages and a cohort fished to
    its end, so they fail in the last ages. With M, Pope's step adds the natural deaths.

    Args:
        ages: The age in years at the start of each interval.
        catch: The numbers caught from the cohort in each.
        m: Natural mortality per year: one value, or one for each age.
        last_share: The share of the survivors that the last catch took, for the corrected numbers.

    Reference: Fry 1949; Cadima, in FAO 1978, lecture 7.
    """
    age = check.rising("ages", ages, at_least=2)
    caught = check.non_negative_numbers("catch", catch)
    check.same_size(ages=age, catch=caught)
    if not caught.any():
        raise UnsuitableDataError("Every catch is zero.")
    virtual = caught[::-1].cumsum()[::-1]
    steps = np.append(np.diff(age), np.nan)
    table = pd.DataFrame({"age": age, "catch": caught, "virtual_population": virtual})
    left = table["virtual_population"].where(virtual > 0)
    table["survival"] = left.shift(-1) / left
    table["z"] = -np.log(table["survival"]) / steps
    if m is not None:
        natural = for_each("m", m, len(age), "ages")
        table["f"] = (table["z"] - natural).where(table["z"] >= natural)
        last = int(np.flatnonzero(caught)[-1])
        numbers = np.zeros(len(age))
        numbers[last] = caught[last] / check.between("last_share", last_share, 0.001, 1)
        for i in reversed(range(last)):
            numbers[i] = step_back(caught[i], numbers[i + 1], natural[i] * steps[i], "pope")[0]
        table["corrected_for_m"] = numbers
    return VirtualPopulation(
        virtual_population=virtual[0],
        corrected_for_m=None if m is None else numbers[0],
        table=table,
    )
