"""Fitting a curve to pairs of spawning stock and recruits."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_points
from assessment._core.stats.log_fit import fit_positive, is_vague
from assessment.errors import UnsuitableDataError
from assessment.recruitment.curve import MODELS, Model, RecruitmentCurve
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# How far beyond the stocks seen the curve's scale may lie.
_REACH = 100


@dataclass(frozen=True, kw_only=True, eq=False)
class StockRecruitment(Result):
    """The fitted median curve; see `RecruitmentCurve` for `slope` and `scale`.

    Attributes:
        sigma: The standard deviation of the log residuals. Mean recruitment is exp(sigma² / 2)
            times the curve.
    """

    title: ClassVar[str] = "Stock and recruitment"

    model: Model
    slope: float
    slope_se: float | None
    slope_low: float | None
    slope_high: float | None
    scale: float
    scale_se: float | None
    scale_low: float | None
    scale_high: float | None
    max_recruits: float
    max_recruits_se: float | None
    max_recruits_low: float | None
    max_recruits_high: float | None
    sigma: float

    @property
    def recruitment_curve(self) -> RecruitmentCurve:
        return RecruitmentCurve(self.model, self.slope, self.scale)

    def _draw(self, axes: Axes) -> None:
        draw_points(axes, self.table["stock"], self.table["recruits"])
        grid = np.linspace(0, 1.1 * self.table["stock"].max(), 200)
        axes.plot(grid, self.recruitment_curve.recruits_at(grid), "C1", label=self.model.title())
        axes.set(xlabel="Spawning stock", ylabel="Recruits", xlim=(0, None), ylim=(0, None))
        axes.legend()


@takes_frame
def stock_recruitment(
    stock: ArrayLike, recruits: ArrayLike, *, model: Model = "ricker"
) -> StockRecruitment:
    """Fit Ricker's, Beverton and Holt's or a flat-topped curve by least squares on log recruits.

    It assumes that the stock is measured without error, and that the years are independent and
    share one environment. Errors in the stock make recruits look less dependent on it than they
    are.

    Args:
        stock: Each year's spawning stock, as eggs, numbers or biomass.
        recruits: The recruits born of it, in any unit.
        model: The form of the curve.

    Reference: Ricker 1954; Beverton and Holt 1957; Jones, in FAO 1978, lecture 9.
    """
    parents = check.positive_numbers("stock", stock, at_least=4)
    young = check.positive_numbers("recruits", recruits)
    check.same_size(stock=parents, recruits=young)
    check.one_of("model", model, MODELS)
    smallest = parents.min()
    largest = parents.max()
    if largest < 1.01 * smallest:
        raise UnsuitableDataError("The stock is the same in every year, so no curve can be seen.")

    def residuals(values: ArrayLike) -> Floats:
        fitted = RecruitmentCurve(model, *np.asarray(values)).recruits_at(parents)
        return np.log(young / np.maximum(fitted, 1e-300))

    reach = 1 if model == "flat-topped" else _REACH
    scales = np.geomspace(smallest / reach, largest * reach, 200)
    # For a given scale the best slope has a closed form, so the start is found along one line.
    profile = np.array([residuals([1, scale]) for scale in scales])
    best = profile.var(axis=1).argmin()
    slope = np.exp(profile[best].mean())
    low = [slope / 1e6, scales[0]]
    high = [slope * 1e6, scales[-1]]
    fit = fit_positive(residuals, [[slope, scales[best]]], low, high)
    if fit.on_bound.any():
        raise UnsuitableDataError(
            "Recruits per unit of stock don't fall as the stock grows, so the curve has no top. "
            "Add years with a larger stock."
            if fit.parameters[1] > smallest * 1.005
            else "Recruits don't fall even at the smallest stock, so the curve's rise can't be "
            f"fitted. Use their geometric mean, {np.exp(np.log(young).mean()):.4g}, and keep the "
            f"stock above {smallest:.4g}."
        )
    found = fit.derive("slope", lambda p: p[0]) | fit.derive("scale", lambda p: p[1])
    found |= fit.derive("max_recruits", lambda p: RecruitmentCurve(model, *p).max_recruits)
    warnings = []
    if is_vague(found, "slope") or is_vague(found, "max_recruits"):
        warnings.append(
            "The data says little about the curve. Add years with very small or large stocks."
        )
    residual = residuals(fit.parameters)
    if residual.var() >= np.log(young).var():
        warnings.append("The curve fits no better than constant recruitment does.")
    return StockRecruitment(
        model=model,
        **found,
        sigma=fit.sigma,
        table=pd.DataFrame(
            {
                "stock": parents,
                "recruits": young,
                "fitted": young / np.exp(residual),
                "residual": residual,
            }
        ),
        warnings=tuple(warnings),
    )
