"""Sharing a sample among strata."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment.errors import InputError
from assessment.result import Result
from assessment.survey.allocation import allocation_order

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LARGEST_SAMPLE = 100_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Allocation(Result):
    """The table's `sample` is the number of units to take in each stratum.

    Attributes:
        expected_se: The standard error to expect of the stratified mean. It needs `sd`.
        expected_total_se: The same for the total.
    """

    title: ClassVar[str] = "Allocation of a sample to strata"

    method: str
    sample_size: int
    expected_se: float | None
    expected_total_se: float | None

    def _draw(self, axes: Axes) -> None:
        table = self.table
        x = np.arange(len(self.table))
        for shift, name, label in (
            (-0.2, "size", "Of the population"),
            (0.2, "sample", "Of the sample"),
        ):
            axes.bar(x + shift, table[name] / table[name].sum(), 0.4, label=label)
        axes.set_xticks(x, table["stratum"].astype(str), parse_math=False)
        axes.set(xlabel="Stratum", ylabel="Share")
        axes.legend()


def allocate(
    stratum_size: ArrayLike,
    *,
    sample_size: int,
    method: Literal["equal", "proportional", "neyman"] = "proportional",
    sd: ArrayLike | None = None,
    stratum: ArrayLike | None = None,
) -> Allocation:
    """Share a sample equally, by the strata's sizes, or by size × standard deviation (Neyman).

    The answer is in whole units. Each stratum gets two, so that it has a variance, and never more
    than it holds. Neyman's shares give the least variance if a unit costs the same everywhere.

    Args:
        stratum_size: The number of units in each stratum.
        sample_size: The number of units to sample in all.
        method: The rule of sharing.
        sd: The standard deviation between units in each stratum, as from a pilot survey.
        stratum: The strata's names.

    Reference: Neyman 1934; Cochran 1977, chapter 5.
    """
    sizes = check.positive_numbers("stratum_size", stratum_size)
    if (sizes % 1).any():
        raise InputError("Each value of `stratum_size` must be a whole number of units.")
    check.one_of("method", method, ("equal", "proportional", "neyman"))
    spread = np.zeros(len(sizes)) if sd is None else check.non_negative_numbers("sd", sd)
    names = np.arange(1, len(sizes) + 1) if stratum is None else np.atleast_1d(np.asarray(stratum))
    check.same_size(stratum_size=sizes, sd=spread, stratum=names)
    if method == "neyman" and not spread.any():
        raise InputError("Neyman's allocation needs each stratum's standard deviation, `sd`.")
    limits = np.minimum(sizes, 2).sum(), min(sizes.sum(), _LARGEST_SAMPLE)
    wanted = int(check.between("sample_size", sample_size, *limits))

    # A stratum that would get more than it holds is taken whole, and the rest is shared again.
    sample = sizes.copy()
    whole = sizes <= 2
    while not whole.all():
        left = wanted - int(sizes[whole].sum())
        order = allocation_order(method, sizes[~whole], spread[~whole], left)
        sample[~whole] = np.bincount(order, minlength=(~whole).sum())
        if not (over := sample > sizes).any():
            break
        sample[over], whole = sizes[over], whole | over
    total_se = float(np.sqrt((sizes * (sizes - sample) * spread**2 / sample).sum()))
    table = pd.DataFrame(
        {"stratum": names, "size": sizes, "sd": spread, "sample": sample.astype(int)}
    )
    return Allocation(
        method=method,
        sample_size=wanted,
        expected_se=None if sd is None else total_se / sizes.sum(),
        expected_total_se=None if sd is None else total_se,
        table=table.drop(columns="sd") if sd is None else table,
    )
