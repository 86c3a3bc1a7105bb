"""Where a stock just replaces itself."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError
from assessment.recruitment.curve import RecruitmentCurve
from assessment.recruitment.stock_recruitment import StockRecruitment
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class Replacement(Result):
    """The crossing of the recruitment curve and the replacement line. Zero means collapse.

    Attributes:
        collapse_stock_per_recruit: The stock per recruit below which no stock replaces itself.
    """

    title: ClassVar[str] = "Equilibrium of stock and recruits"

    stock: float
    recruits: float
    stock_per_recruit: float
    collapse_stock_per_recruit: float

    def _draw(self, axes: Axes) -> None:
        table = self.table
        axes.plot(table["stock"], table["recruits"], label="Recruits from the stock")
        axes.plot(table["stock"], table["replacement"], "--", label="Recruits that replace it")
        axes.plot(self.stock, self.recruits, "ko", label="Equilibrium", clip_on=False)
        top = 1.3 * table["recruits"].max()
        axes.set(xlabel="Spawning stock", ylabel="Recruits", xlim=(0, None), ylim=(0, top))
        axes.legend()


def replacement_equilibrium(
    curve: RecruitmentCurve | StockRecruitment | pd.DataFrame, *, stock_per_recruit: float
) -> Replacement:
    """Find the stock whose recruits go on to produce that same stock.

    Fishing lowers the stock per recruit, which steepens the replacement line and moves the crossing
    toward zero. It assumes that growth and egg production don't depend on the stock's size.

    Args:
        curve: A `RecruitmentCurve`, a fitted one, or points of `stock` and `recruits` to join by
            straight lines.
        stock_per_recruit: The eggs or spawning biomass that a recruit gives in its life under the
            chosen fishing, in the curve's units.

    Reference: Jones, in FAO 1978, lecture 9.
    """
    per_recruit = check.positive("stock_per_recruit", stock_per_recruit)
    warnings = []
    seen = np.inf
    if isinstance(curve, StockRecruitment):
        warnings = list(curve.warnings)
        seen = curve.table["stock"].max()
        curve = curve.recruitment_curve
    if isinstance(curve, RecruitmentCurve):
        stock = curve.equilibrium_stock(per_recruit)
        steepest = curve.slope
        sizes = np.linspace(0, max(1.5 * stock, 3 * curve.scale), 31)
        recruits = curve.recruits_at(sizes)
    else:
        sizes, recruits = _points(curve)
        stock = _crossing(sizes, recruits - sizes / per_recruit)
        steepest = (recruits[sizes > 0] / sizes[sizes > 0]).max()
    if stock == 0:
        warnings.append(
            f"No stock replaces itself: a recruit must give over {1 / steepest:.4g}, and gives "
            f"{per_recruit:.4g}. At this level of fishing the stock collapses."
        )
    if stock > seen:
        warnings.append("The equilibrium is beyond the largest stock seen: it is an extrapolation.")
    return Replacement(
        stock=stock,
        recruits=stock / per_recruit,
        stock_per_recruit=per_recruit,
        collapse_stock_per_recruit=float(1 / steepest),
        table=pd.DataFrame(
            {"stock": sizes, "recruits": recruits, "replacement": sizes / per_recruit}
        ),
        warnings=tuple(warnings),
    )


def _points(table: pd.DataFrame) -> tuple[Floats, Floats]:
    if not isinstance(table, pd.DataFrame) or not {"stock", "recruits"} <= set(table):
        raise InputError("Give a recruitment curve, or a table of `stock` and `recruits`.")
    stock = check.rising("stock", check.non_negative_numbers("stock", table["stock"], at_least=3))
    recruits = check.non_negative_numbers("recruits", table["recruits"])
    if not recruits[1:].any():
        raise UnsuitableDataError("The table has no recruits.")
    return stock, recruits


def _crossing(stock: Floats, spare: Floats) -> float:
    """The largest stock at which the spare recruits run out."""
    if spare[-1] > 0 or (stock[0] > 0 and not (spare > 0).any()):
        raise UnsuitableDataError(
            "The replacement line crosses outside these points. Add points, or fit a curve."
        )
    if not (spare > 0).any():
        return 0.0
    last = np.flatnonzero(spare > 0)[-1]
    return float(np.interp(0, -spare[last : last + 2], stock[last : last + 2]))
