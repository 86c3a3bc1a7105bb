"""The growth performance index φ′, by which growth curves are compared."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment.growth.curve import Growth, as_curve
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class PhiPrime(Result):
    """φ′, and `other_k`: the K per year that gives another L∞ the same φ′."""

    title: ClassVar[str] = "Growth performance index φ′"

    phi_prime: float
    other_k: float | None

    def _draw(self, axes: Axes) -> None:
        linf = np.linspace(0.7 * self.table.linf.min(), 1.4 * self.table.linf.max(), 100)
        axes.plot(linf, 10**self.phi_prime / linf**2, "C1", label=f"φ′ = {self.phi_prime:.3f}")
        axes.plot(self.table.linf, self.table.k, "o")
        axes.set(xlabel="L∞ (cm)", ylabel="K (per year)")
        axes.legend()


def phi_prime(growth: Growth, *, other_linf: float | None = None) -> PhiPrime:
    """φ′ = log10 K + 2 log10 L∞, with L∞ in cm and K per year.

    Stocks of one species have much the same φ′, so it checks a new estimate against published
    ones, or gives K where only L∞ is known. Reference: Pauly and Munro 1984.

    Args:
        growth: The growth curve, or a result that has one.
        other_linf: Another stock's L∞ in cm, for which to give K.
    """
    curve = as_curve(growth)
    rows = [{"linf": curve.linf, "k": curve.k}]
    other_k = None
    if other_linf is not None:
        other_k = curve.k * (curve.linf / check.positive("other_linf", other_linf)) ** 2
        rows.append({"linf": other_linf, "k": other_k})
    return PhiPrime(phi_prime=curve.phi_prime, other_k=other_k, table=pd.DataFrame(rows))
