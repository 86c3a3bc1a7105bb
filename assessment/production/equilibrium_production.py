"""Surplus production from catch per effort, as if each year were in equilibrium."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_points
from assessment._core.stats.log_fit import fit_positive
from assessment._core.stats.regression import Line, fit_line, two_sided_p
from assessment.errors import ConvergenceError, UnsuitableDataError
from assessment.production._years import require_years, year_labels
from assessment.production.yield_curve import (
    SHAPE_RANGE,
    Model,
    YieldCurve,
    fixed_shape,
    shape_warning,
)
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class EquilibriumProduction(Result):
    """MSY in the unit of the catches, and the effort that takes it.

    Attributes:
        f_over_fmsy: The last year's effort over `effort_msy`.
        b_over_bmsy: The last year's catch per effort over that at MSY.
        intercept: That of catch per effort (Schaefer) or its log (Fox) on effort; also `slope`.
    """

    title: ClassVar[str] = "Surplus production in equilibrium"

    model: str
    msy: float
    msy_se: float | None
    msy_low: float | None
    msy_high: float | None
    effort_msy: float
    effort_msy_se: float | None
    effort_msy_low: float | None
    effort_msy_high: float | None
    shape: float
    shape_se: float | None = None
    shape_low: float | None = None
    shape_high: float | None = None
    f_over_fmsy: float
    b_over_bmsy: float
    intercept: float | None = None
    slope: float | None = None
    r_squared: float | None = None

    @property
    def yield_curve(self) -> YieldCurve:
        return YieldCurve(self.msy, self.effort_msy, self.shape)

    def _draw(self, axes: Axes) -> None:
        table = self.table
        effort = table.get("mean_effort", table["effort"])
        grid = np.linspace(0, max(1.2 * effort.max(), 2 * self.effort_msy), 200)
        draw_points(axes, effort, effort * table["cpue"])
        axes.plot(grid, self.yield_curve.yield_at(grid), color="C1", label=self.model.title())
        axes.plot(self.effort_msy, self.msy, "k^", label=f"MSY = {self.msy:,.4g}")
        label = "Effort, averaged over past years" if "mean_effort" in table else "Effort"
        axes.set(xlabel=label, ylabel="Yield", xlim=(0, None), ylim=(0, None))
        axes.legend()


@takes_frame
def equilibrium_production(
    catch: ArrayLike,
    effort: ArrayLike,
    *,
    years: ArrayLike | None = None,
    model: Model = "schaefer",
    shape: float | None = None,
    average_years: int = 1,
) -> EquilibriumProduction:
    """Regress catch per effort on effort, and find the top of the yield curve.

    Catch per effort falls in a line (Schaefer), its log does (Fox), or a power of it does (Pella
    and Tomlinson, fitted on logs). It assumes constant catchability and a stock in equilibrium each
    year. That overstates MSY while effort is rising: prefer `dynamic_production`. Effort is on both
    sides of the regression, so the fit also looks better than it is.

    Args:
        catch: Each year's catch in weight.
        effort: Each year's standardised effort.
        years: The years, in order.
        model: The form of the curve.
        shape: Pella and Tomlinson's exponent, where 2 is Schaefer and 1 is Fox. By default fitted.
        average_years: Gulland's correction: regress on the mean effort of this many years, up to
            each year itself. Use about the mean time that a fish spends in the fishery.

    Reference: Schaefer 1954; Gulland 1961; Pella and Tomlinson 1969; Fox 1970.
    """
    caught = check.positive_numbers("catch", catch)
    exerted = check.positive_numbers("effort", effort)
    check.same_size(catch=caught, effort=exerted)
    exponent = fixed_shape(model, shape)
    span = int(check.between("average_years", average_years, 1, 50))
    labels = year_labels(years, len(caught), unbroken=span > 1)
    require_years(max(len(caught) - span + 1, 0), 4 if exponent else 5)
    table = pd.DataFrame({"year": labels, "catch": caught, "effort": exerted})
    table["cpue"] = caught / exerted
    averaged = table["effort"].rolling(span).mean().to_numpy()
    x = averaged[span - 1 :]
    cpue = table["cpue"].to_numpy()[span - 1 :]
    if np.ptp(x) < 1e-9 * x.max():
        raise UnsuitableDataError("Effort is the same in every year, so its effect can't be seen.")
    line = fit_line(x, cpue if model == "schaefer" else np.log(cpue))
    if line.slope * np.ptp(x) >= -1e-9 * (cpue.mean() if model == "schaefer" else 1):
        raise UnsuitableDataError(
            "Catch per effort does not fall as effort rises (the slope is not negative), so there "
            "is no MSY. Standardise effort for growing fishing power, or add years of heavy "
            "fishing."
        )
    warnings = _line_warnings(line, x, labels[span - 1 :])
    if model == "pella-tomlinson":
        found = _pella_tomlinson(x, cpue, line, exponent, warnings)
    else:
        found = _from_line(line, model) | {"shape": exponent}
    curve = YieldCurve(found["msy"], found["effort_msy"], found["shape"])
    if curve.effort_msy > x.max():
        warnings.append(
            f"MSY needs {curve.effort_msy / x.max():.2f} times the highest effort seen, so it is "
            "an extrapolation. Don't raise effort on this alone."
        )
    if span > 1:
        table["mean_effort"] = averaged
    table["fitted_cpue"] = curve.cpue_at(averaged)
    table["f_over_fmsy"] = exerted / curve.effort_msy
    table["b_over_bmsy"] = table["cpue"] * curve.effort_msy / curve.msy
    return EquilibriumProduction(
        model=model,
        **found,
        f_over_fmsy=float(table["f_over_fmsy"].iloc[-1]),
        b_over_bmsy=float(table["b_over_bmsy"].iloc[-1]),
        table=table,
        warnings=tuple(warnings),
    )


def _from_line(line: Line, model: str) -> dict[str, Any]:
    if model == "schaefer":
        found = line.derive("msy", lambda a, b: -a * a / (4 * b), floor=0)
        found |= line.derive("effort_msy", lambda a, b: -a / (2 * b), floor=0)
    else:
        found = line.derive("msy", lambda a, b: -math.exp(a - 1) / b, floor=0)
        found |= line.derive("effort_msy", lambda a, b: -1 / b, floor=0)
    return found | {"intercept": line.intercept, "slope": line.slope, "r_squared": line.r_squared}


def _pella_tomlinson(
    effort: Floats, cpue: Floats, fox: Line, shape: float | None, warnings: list[str]
) -> dict[str, Any]:
    def residuals(values: Floats) -> Floats:
        curve = YieldCurve(values[0], values[1], shape or values[2])
        return np.log(np.maximum(curve.cpue_at(effort) / cpue, 1e-9))

    guess = _from_line(fox, "fox")
    msy, at = guess["msy"], guess["effort_msy"]
    free = 2 if shape else 3
    starts = [[msy, at, 1.0][:free], [msy, effort.max(), 2.0][:free]]
    low = [msy / 100, at / 100, SHAPE_RANGE[0]]
    high = [msy * 100, at * 100, SHAPE_RANGE[1]]
    fit = fit_positive(residuals, starts, low[:free], high[:free])
    if fit.on_bound[:2].any():
        raise ConvergenceError("The data does not fix MSY. Use Schaefer's or Fox's model.")
    found = fit.derive("msy", lambda p: p[0]) | fit.derive("effort_msy", lambda p: p[1])
    if shape:
        return found | {"shape": shape}
    if fit.on_bound[2]:
        warnings.append(shape_warning(fit.parameters[2]))
        return found | {"shape": float(fit.parameters[2])}
    return found | fit.derive("shape", lambda p: p[2])


def _line_warnings(line: Line, effort: Floats, years: np.ndarray) -> list[str]:
    warnings = []
    if line.slope_se and two_sided_p(line.slope / line.slope_se, line.df) > 0.05:
        warnings.append(
            "The fall in catch per effort could be chance (p > 0.05), so MSY has no real upper "
            "limit. Add years with more contrast in effort."
        )
    if np.corrcoef(years, effort)[0, 1] > 0.8:
        warnings.append(
            "Effort has mostly risen, so the stock was not in equilibrium and this MSY is probably "
            "too high. Compare it with the model fitted through time."
        )
    return warnings
