"""Entry to the catch: recruitment to the grounds times the gear's selection."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import logistic
from assessment.errors import InputError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class ResultantOgive(Result):
    """The lengths in cm at which 25, 50, 75 and 95 % of fish are both present and retained."""

    title: ClassVar[str] = "Resultant ogive"

    l25: float
    l50: float
    l75: float
    l95: float

    def _draw(self, axes: Axes) -> None:
        for name, style in (("recruited", ":"), ("retained", "--"), ("resultant", "-")):
            axes.plot(self.table["length"], self.table[name], style, label=name.capitalize())
        axes.set(xlabel="Length (cm)", ylabel="Share of the fish")
        axes.legend()


def resultant_ogive(
    *, recruitment_l50: float, recruitment_l95: float, selection_l50: float, selection_l95: float
) -> ResultantOgive:
    """Multiply two logistic ogives. It assumes that the two are independent.

    The product is not itself logistic, so its lengths are solved for.

    Args:
        recruitment_l50: The length in cm at which half the fish are on the fishing grounds.
        recruitment_l95: The length at which 95 % are on the fishing grounds.
        selection_l50: The length in cm at which the gear retains half of those that enter it.
        selection_l95: The length at which the gear retains 95 %.

    Reference: the CMFRI and BOBP training manual, 2016, chapter 6.
    """
    ogives = {
        "recruitment": (recruitment_l50, recruitment_l95),
        "selection": (selection_l50, selection_l95),
    }
    for name, (l50, l95) in ogives.items():
        if check.number(f"{name}_l95", l95) <= check.positive(f"{name}_l50", l50):
            raise InputError(f"`{name}_l95` must be above `{name}_l50`.")

    def entering(length: ArrayLike) -> Floats:
        return logistic(length, *ogives["recruitment"]) * logistic(length, *ogives["selection"])

    longest = max(2 * l95 - l50 for l50, l95 in ogives.values())
    lengths = {
        f"l{percent}": scipy.optimize.brentq(
            lambda x, p=percent: entering(x) - p / 100, -longest, longest
        )
        for percent in (25, 50, 75, 95)
    }
    grid = np.linspace(0, longest, 41)
    recruited, retained = (logistic(grid, *ogive) for ogive in ogives.values())
    table = {"length": grid, "recruited": recruited, "retained": retained}
    return ResultantOgive(**lengths, table=pd.DataFrame(table).assign(resultant=entering(grid)))
