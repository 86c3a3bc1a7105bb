"""Whether the sexes, or any other groups, share one length-weight relationship."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.stats.regression import fit_line
from assessment.biology._fish import lengths_and_weights
from assessment.biology.length_weight import length_weight, log_line
from assessment.errors import UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class SexComparison(Result):
    """F tests of equal slopes (b) and, given that, of equal intercepts (a)."""

    title: ClassVar[str] = "Length-weight relationship by sex"

    slopes_statistic: float
    slopes_p_value: float
    intercepts_statistic: float
    intercepts_p_value: float
    common_b: float
    conclusion: str
    _fish: pd.DataFrame

    def _draw(self, axes: Axes) -> None:
        for row in self.table.itertuples():
            fish = self._fish[self._fish.sex == row.sex].sort_values("length")
            (points,) = axes.plot(fish.length, fish.weight_g, "o", ms=3, alpha=0.5)
            label = f"{row.sex}: W = {row.a:.3g} L^{row.b:.3f}"
            axes.plot(fish.length, row.a * fish.length**row.b, c=points.get_color(), label=label)
        axes.set(xlabel="Length (cm)", ylabel="Weight (g)")
        axes.legend()


@takes_frame
def compare_sexes(length: ArrayLike, weight_g: ArrayLike, sex: ArrayLike) -> SexComparison:
    """Analysis of covariance of ln W on ln L: first the slopes, then the intercepts.

    Assumes the same scatter in each group. Unsexed fish, and groups of under three, are left out
    with a warning. Reference: Snedecor and Cochran 1967.

    Args:
        length: Each fish's length in cm.
        weight_g: Its weight in g.
        sex: Its sex, or any other group. Case is ignored.
    """
    lengths, weights = lengths_and_weights(length, weight_g)
    sexes = np.char.upper(check.labels("sex", sex, lengths))
    fish = pd.DataFrame({"sex": sexes, "length": lengths, "weight_g": weights})
    fish = fish[(fish.sex != "") & (fish.groupby("sex").length.transform("size") >= 3)]
    groups = dict(list(fish.groupby("sex")))
    if len(groups) < 2:
        raise UnsuitableDataError("A comparison needs two groups with three or more fish in each.")
    warnings = []
    if left_out := len(lengths) - len(fish):
        warnings.append(f"Left out: {left_out} fish with no sex, or in a group of under three.")
    rows = []
    for name, group in groups.items():
        fit = length_weight(group.length, group.weight_g)
        rows.append({"sex": name, "n": fit.n, "a": fit.a, "b": fit.b, "b_se": fit.b_se})
        warnings += [f"{name}: {warning}" for warning in fit.warnings]

    logs = np.log(fish[["length", "weight_g"]])
    centred = logs - logs.groupby(fish.sex).transform("mean")
    parallel = fit_line(centred.length, centred.weight_g)
    separate = sum(log_line(each.length, each.weight_g).residual_sum for each in groups.values())
    single = log_line(fish.length, fish.weight_g).residual_sum
    n = len(fish)
    count = len(groups)
    slopes, slopes_p = _f_test(parallel.residual_sum, separate, count - 1, n - 2 * count)
    levels, levels_p = _f_test(single, parallel.residual_sum, count - 1, n - count - 1)
    if slopes_p < 0.05:
        conclusion = "b differs: keep the groups apart"
    elif levels_p < 0.05:
        conclusion = "a differs: keep the groups apart"
    else:
        conclusion = "no difference shown: the groups can be pooled"
    return SexComparison(
        slopes_statistic=slopes,
        slopes_p_value=slopes_p,
        intercepts_statistic=levels,
        intercepts_p_value=levels_p,
        common_b=parallel.slope,
        conclusion=conclusion,
        _fish=fish,
        table=pd.DataFrame(rows),
        warnings=tuple(warnings),
    )


def _f_test(simpler: float, fuller: float, extra: int, df: int) -> tuple[float, float]:
    """F and its p value, from two nested models' residual sums of squares."""
    statistic = max(simpler - fuller, 0) / extra / max(fuller / df, math.ulp(1))
    return statistic, float(scipy.special.fdtrc(extra, df, statistic))
