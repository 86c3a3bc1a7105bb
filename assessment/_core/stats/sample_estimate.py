"""The result that the sampling designs share, and the sums that they are built from."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.stats.regression import estimate
from assessment.errors import InputError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class SampleEstimate(Result):
    """The population's mean for a unit, and its total, in the unit of the values.

    Intervals use Student's t. `total` is None where the population's size is unknown.
    """

    title: ClassVar[str] = "Estimate from a sample"

    design: str
    sample_size: int
    mean: float
    mean_se: float | None
    mean_low: float | None
    mean_high: float | None
    total: float | None = None
    total_se: float | None = None
    total_low: float | None = None
    total_high: float | None = None
    _values: Floats = field(repr=False)
    _groups: ArrayLike | None = field(default=None, repr=False)

    def _draw(self, axes: Axes) -> None:
        if self._groups is None:
            axes.plot(np.arange(self.sample_size) + 1, self._values, "o", ms=4, label="Sampled")
            axes.set_xlabel("Unit, in the order given")
        else:
            names = [str(name).replace("$", r"\$") for name in np.asarray(self._groups)]
            axes.plot(names, self._values, "o", ms=4, alpha=0.7, label="Sampled")
            axes.set_xlabel(self.table.columns[0].capitalize())
        axes.axhline(self.mean, color="C1", label="Population mean")
        if self.mean_low is not None and self.mean_high is not None:
            axes.axhspan(
                self.mean_low, self.mean_high, color="C1", alpha=0.15, label="95 % interval"
            )
        axes.set_ylabel("Value")
        axes.legend(fontsize="small")


def from_variance(
    name: str, value: float, variance: float, df: float, values: Floats
) -> dict[str, Any]:
    """The estimate's four fields. Its interval stops at zero if no value is negative."""
    floor = 0 if values.min() >= 0 else -np.inf
    return estimate(name, value, float(np.sqrt(variance)), df, floor=floor)


def mean_and_total(
    values: Floats, mean: float, variance: float, df: float, size: float | None
) -> dict[str, Any]:
    found = from_variance("mean", mean, variance, df, values)
    if size is not None:
        found |= from_variance("total", size * mean, size**2 * variance, df, values)
    return found | {"sample_size": len(values), "_values": values}


def population(name: str, size: float, sampled: int) -> float:
    if check.positive(name, size) < sampled:
        raise InputError(f"`{name}` ({size:g}) can't be less than the {sampled} in the sample.")
    return float(size)


def summarise_groups(
    kind: str, values: Floats, groups: ArrayLike, sizes: ArrayLike | None, *, finite: bool = True
) -> pd.DataFrame:
    """Each group's sample, and the `total` and its `variance` when raised to the group's `size`.

    `sizes` has a value for each row; None means that whole groups were taken. The variance is NaN
    where one unit stands for several.
    """
    rows = pd.DataFrame({"value": values})
    check.same_size(**{"values": values, kind: np.atleast_1d(np.asarray(groups, dtype=object))})
    rows[kind] = np.asarray(groups, dtype=object)
    if rows[kind].isna().any():
        raise InputError(f"Value {rows[kind].isna().argmax() + 1} has no {kind}.")
    table = rows.groupby(kind, sort=False)["value"].agg(sampled="size", mean="mean", sd="std")
    table.insert(0, "size", table["sampled"].astype(float))
    if sizes is not None:
        given = pd.Series(check.positive_numbers(f"{kind}_size", sizes))
        check.same_size(**{"values": values, f"{kind}_size": given})
        by_group = given.groupby(rows[kind], sort=False)
        if (differs := by_group.nunique() > 1).any():
            raise InputError(f"The rows of {kind} {differs.idxmax()} differ in its size.")
        table["size"] = by_group.first()
    unsampled = 1 - table["sampled"] / table["size"] if finite else pd.Series(1.0, table.index)
    if (unsampled < 0).any():
        raise InputError(f"More units of {kind} {unsampled.idxmin()} are sampled than it has.")
    table["total"] = table["size"] * table["mean"]
    variance = table["size"] ** 2 * unsampled * table["sd"] ** 2 / table["sampled"]
    table["variance"] = variance.where(unsampled > 0, 0)
    return table.reset_index()


def pooled_df(table: pd.DataFrame) -> float:
    """Satterthwaite's degrees of freedom for the sum of the groups' variances."""
    varying = table[table["variance"] > 0]
    if varying.empty:
        return np.inf
    share = varying["variance"] / varying["variance"].sum()
    return max(1.0, float(1 / (share**2 / (varying["sampled"] - 1)).sum()))


def lone_unit_warnings(table: pd.DataFrame, unit: str = "unit") -> tuple[str, ...]:
    kind = table.columns[0]
    lone = table[table["variance"].isna()]
    if lone.empty:
        return ()
    return (
        f"There is no standard error, because {kind} {', '.join(map(str, lone[kind]))} has only "
        f"one {unit}. Sample two or more in each, or merge it with a similar one.",
    )
