"""Condition: how heavy fish are for their length."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.plotting import draw_points
from assessment._core.stats.regression import estimate
from assessment.biology._fish import fulton
from assessment.biology.length_weight import length_weight
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class Condition(Result):
    """The mean of Fulton's K, and the a and b behind the table's `relative` condition."""

    title: ClassVar[str] = "Condition"

    fulton: float
    fulton_se: float | None
    fulton_low: float | None
    fulton_high: float | None
    a: float
    b: float

    def _draw(self, axes: Axes) -> None:
        table = self.table
        if "group" in table:
            axes.errorbar(range(len(table)), table.relative, table.relative_se, fmt="o", capsize=3)
            axes.set_xticks(range(len(table)), table.group, rotation=90 if len(table) > 8 else 0)
            axes.set(ylabel="Mean relative condition (± SE)")
        else:
            draw_points(axes, table.length, table.relative)
            axes.set(xlabel="Length (cm)", ylabel="Relative condition")
        axes.axhline(1, color="C1")


@takes_frame
def condition(
    length: ArrayLike, weight_g: ArrayLike, *, group: ArrayLike | None = None
) -> Condition:
    """Fulton's K = 100 W / L³ and Le Cren's relative condition W / (a L^b), in g and cm.

    Fulton's K changes with length unless b = 3; relative condition does not, so use it to compare
    groups. a and b are fitted to all the fish. Reference: Le Cren 1951; Froese 2006.

    Args:
        length: Each fish's length in cm.
        weight_g: Its weight in g.
        group: Its month, sex or area. With this, the table has each group's means.
    """
    fit = length_weight(length, weight_g)
    table = fit.table[["length", "weight_g"]].assign(
        fulton=fulton(fit.table.length, fit.table.weight_g),
        relative=fit.table.weight_g / fit.table.fitted,
    )
    mean = estimate("fulton", table.fulton.mean(), table.fulton.sem(), fit.n - 1)
    warnings = fit.warnings
    if fit.allometry != "isometric":
        warnings += (f"b is {fit.b:.3g}, not 3, so compare fish by their relative condition.",)
    if group is not None:
        names = pd.Series(check.labels("group", group, table.length), name="group").replace(
            "", "(none)"
        )
        means = table.groupby(names, sort=False).agg(
            n=("length", "size"),
            fulton=("fulton", "mean"),
            fulton_se=("fulton", "sem"),
            relative=("relative", "mean"),
            relative_se=("relative", "sem"),
        )
        table = means.reset_index()
    return Condition(**mean, a=fit.a, b=fit.b, table=table, warnings=warnings)
