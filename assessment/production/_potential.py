"""The result that the first guesses at potential yield share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.stats.regression import estimate
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class PotentialYield(Result):
    """A yearly yield that is the product of the table's terms.

    An interval reflects only the error in the biomass, which is seldom the largest.
    """

    title: ClassVar[str] = "Potential yield"

    method: str
    potential_yield: float
    potential_yield_se: float | None
    potential_yield_low: float | None
    potential_yield_high: float | None
    _uncertain_input: tuple[str, float, float] = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        label, value, power = self._uncertain_input
        grid = np.linspace(0.5, 1.5, 50)
        axes.plot(value * grid, self.potential_yield * grid**power, label="With other values")
        axes.plot(value, self.potential_yield, "ko", label="As assumed")
        axes.set(xlabel=label, ylabel="Potential yield a year", ylim=(0, None))
        axes.legend()


def product_of(
    method: str,
    terms: Mapping[str, float],
    *,
    se: float | None,
    uncertain_input: tuple[str, float, float],
    warning: str,
) -> PotentialYield:
    """`uncertain_input` has the label, value and power of the least certain input."""
    running = np.cumprod(list(terms.values()))
    return PotentialYield(
        method=method,
        **estimate("potential_yield", running[-1], se, floor=0),
        _uncertain_input=uncertain_input,
        table=pd.DataFrame(
            {"term": list(terms), "value": list(terms.values()), "product": running}
        ),
        warnings=(warning,),
    )


def scaled_se(biomass_se: float | None, factor: float) -> float | None:
    return None if biomass_se is None else factor * check.non_negative("biomass_se", biomass_se)


def catchable_share(x: float) -> float:
    return check.between("x", check.positive("x", x), 0, 1)


SHARE_LABEL = "X, the share of production that can be caught"
SHARE_WARNING = (
    "This is a first guess. The usual X of 0.5 is too high for many stocks: try `x` of 0.2 to 0.3."
)
