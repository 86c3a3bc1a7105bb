"""Froese's three indicators: let fish spawn, let them grow, and let the mega-spawners live."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from assessment._core.arguments import checks as check
from assessment._core.lengths.classes import (
    Lengths,
    as_lengths,
    class_table,
    from_each_class_on,
    linf_warnings,
    sample_warnings,
)
from assessment._core.plotting import draw_classes
from assessment.indicators._life_history import checked_maturity_length, given_m_over_k
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TYPICAL_M_OVER_K = 1.5


@dataclass(frozen=True, kw_only=True, eq=False)
class Froese(Result):
    """Shares of the catch in numbers, from 0 to 1, and the lengths in cm that bound them.

    Attributes:
        p_mature: Fish above the length at maturity. The target is all of them.
        p_optimal: Fish within 10 % of `l_opt`. The target is all of them.
        p_mega: Fish above 1.1 `l_opt`. Under 0.2 is a concern, unless the gear spares them.
        l_opt: The length at which an unfished cohort weighs most.
    """

    title: ClassVar[str] = "Froese's length indicators"

    p_mature: float
    p_optimal: float
    p_mega: float
    l_opt: float
    maturity_length: float
    mean_length: float
    m_over_k: float

    def _draw(self, axes: Axes) -> None:
        draw_classes(axes, self.table.lower, self.table.upper, self.table["count"])
        low = 0.9 * self.l_opt
        high = 1.1 * self.l_opt
        axes.axvline(
            self.maturity_length, color="C1", label=f"Mature: {plain_percent(self.p_mature)}"
        )
        axes.axvspan(
            low, high, color="C2", alpha=0.2, label=f"Optimal: {plain_percent(self.p_optimal)}"
        )
        axes.axvline(
            high, color="C0", ls="--", label=f"Mega-spawners: {plain_percent(self.p_mega)}"
        )
        axes.legend()


def froese(
    lengths: Lengths,
    *,
    linf: float,
    maturity_length: float,
    m_over_k: float | None = None,
    m: float | None = None,
    k: float | None = None,
) -> Froese:
    """The shares of the catch that are mature, near the optimum length, and mega-spawners.

    The optimum length is 3 L∞ / (3 + M/K). Fish are taken to be spread evenly within a class.
    The shares describe the catch, and describe the stock only if the gear keeps every large fish.
    Reference: Froese 2004.

    Args:
        lengths: Catch in numbers by length class in cm. The samples are pooled.
        linf: The asymptotic length L∞ in cm.
        maturity_length: The length in cm at which half the fish are mature.
        m_over_k: M/K. Without it, or `m` and `k`, it is 1.5 (Jensen 1996), with a warning.
        m: Natural mortality per year.
        k: The growth curvature K, per year.
    """
    data = as_lengths(lengths)
    linf = check.positive("linf", linf)
    maturity_length = checked_maturity_length(maturity_length, linf)
    warnings = linf_warnings(data, linf) + sample_warnings(data)
    m_over_k = given_m_over_k(m_over_k, m, k)
    if m_over_k is None:
        m_over_k = _TYPICAL_M_OVER_K
        warnings.append("M/K is taken to be a typical 1.5. Give the stock's own `m_over_k`.")
    l_opt = 3 * linf / (3 + m_over_k)
    if l_opt < maturity_length:
        warnings.append(
            f"The optimum length ({l_opt:.3g} cm) is below the length at maturity, so the two "
            "targets conflict. Check M/K, and put maturity first."
        )
    if data.plus_group and data.edges[-2] < max(1.1 * l_opt, maturity_length):
        warnings.append("A limit falls in the plus group, so the shares are rough. Split it.")
    longer = np.append(from_each_class_on(data.total), 0) / data.total.sum()
    limits = [maturity_length, 0.9 * l_opt, 1.1 * l_opt]
    mature, above_low, mega = np.interp(limits, data.edges, longer).tolist()
    return Froese(
        p_mature=mature,
        p_optimal=above_low - mega,
        p_mega=mega,
        l_opt=l_opt,
        maturity_length=maturity_length,
        mean_length=float(np.average(data.midpoints, weights=data.total)),
        m_over_k=m_over_k,
        table=class_table(data, share_from_lower=longer[:-1]),
        warnings=tuple(warnings),
    )
