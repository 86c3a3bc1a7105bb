"""Maximum economic yield, the open-access point and the fleet that each needs."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError
from assessment.production.yield_curve import Production, YieldCurve
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The open-access point is sought up to this multiple of the effort of MSY.
_FURTHEST = 50


@dataclass(frozen=True, kw_only=True, eq=False)
class EconomicYield(Result):
    """Yield, effort and money a year, in the units given. The table compares the three points.

    Attributes:
        mey: The yield at which profit is greatest.
        effort_open_access: The effort at which profit is gone, or None if it never is.
        boats_mey: The boats that exert the effort of MEY; None without `effort_per_boat`.
        excess_boats: The present boats less those.
    """

    title: ClassVar[str] = "Maximum economic yield"

    mey: float
    effort_mey: float
    max_profit: float
    msy: float
    effort_msy: float
    yield_open_access: float | None
    effort_open_access: float | None
    boats_mey: float | None
    boats_msy: float | None
    boats_open_access: float | None
    excess_boats: float | None
    _curves: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        for name in ("revenue", "cost"):
            axes.plot(self._curves["effort"], self._curves[name], label=name.capitalize())
        for (_, row), marker in zip(self.table.iterrows(), "o^s", strict=False):
            axes.plot(row["effort"], row["revenue"], marker, color="k", label=row["point"])
        best = self.table.iloc[0]
        axes.vlines(best["effort"], best["cost"], best["revenue"], "C2", label="Greatest profit")
        axes.set(xlabel="Effort", ylabel="Money a year", xlim=(0, None), ylim=(0, None))
        axes.legend(fontsize="small")


def economic_yield(
    production: Production,
    *,
    price: float,
    cost: float,
    price_slope: float = 0.0,
    cost_per_catch: float = 0.0,
    effort_per_boat: float | None = None,
    boats: float | None = None,
    discount_rate: float = 0.0,
    fmsy: float | None = None,
) -> EconomicYield:
    """Find the effort of greatest sustained profit, and the effort at which profit is gone.

    Profit = (price − price slope × yield − cost per catch) × yield − cost × effort. It assumes
    equilibrium and boats that are alike. Costs should include the normal return on capital and
    labour. With a discount rate, MEY is the steady state of greatest present value, which lies
    nearer to open access.

    Args:
        production: A `YieldCurve`, or a fitted surplus production model.
        price: The price of a unit of catch.
        cost: The cost of a unit of effort.
        price_slope: How much the price falls for each further unit of yearly yield.
        cost_per_catch: The cost of handling a unit of catch.
        effort_per_boat: One boat's effort in a year, such as its days at sea. It gives fleet sizes.
        boats: The present number of boats.
        discount_rate: The yearly rate at which future profit is discounted, such as 0.05.
        fmsy: F at MSY per year, which is r/2 in Schaefer's model. Discounting needs it, unless
            `production` was fitted through time.

    Reference: Gordon 1954; Clark 1990; Devaraj and Smita 1988 for the falling price.
    """
    curve = getattr(production, "yield_curve", None)
    if not isinstance(curve, YieldCurve):
        raise InputError("`production` must be a YieldCurve or a fitted production model.")
    price = check.positive("price", price)
    cost = check.non_negative("cost", cost)
    slope = check.non_negative("price_slope", price_slope)
    handling = check.non_negative("cost_per_catch", cost_per_catch)
    if boats is not None and effort_per_boat is None:
        raise InputError("To compare the present `boats`, give `effort_per_boat` too.")

    def margin(effort: ArrayLike) -> Floats:
        """Profit for each unit of effort."""
        return (price - slope * curve.yield_at(effort) - handling) * curve.cpue_at(effort) - cost

    def accounts(effort: Floats) -> pd.DataFrame:
        landed = curve.yield_at(effort)
        revenue = (price - slope * landed) * landed
        spent = cost * effort + handling * landed
        columns = {"effort": effort, "yield": landed, "revenue": revenue, "cost": spent}
        return pd.DataFrame(columns | {"profit": effort * margin(effort)})

    if margin(0.0) <= 0:
        raise UnsuitableDataError(
            "Fishing loses money even on the unfished stock. Check that `price` is for the unit "
            "of the catch, and `cost` for the unit of effort."
        )
    # Beyond MSY the same yield costs more, so the best effort lies below it.
    share = scipy.optimize.minimize_scalar(
        lambda x: -x * margin(x * curve.effort_msy), bounds=(0, 1), options={"xatol": 1e-12}
    ).x
    points = {"MEY": share * curve.effort_msy, "MSY": curve.effort_msy}
    warnings = list(getattr(production, "warnings", ()))
    if check.between("discount_rate", discount_rate, 0, 1):
        rate = fmsy or getattr(production, "fmsy", None)
        if rate is None:
            raise InputError("Discounting needs the stock's pace of growth. Give `fmsy`.")
        catchability = check.positive("fmsy", rate) / curve.effort_msy
        points["MEY"] = _golden_rule(
            curve, points["MEY"], discount_rate / catchability, price - handling, slope, cost
        )
        warnings.append(f"MEY is that of a discount rate of {discount_rate:.3g} a year.")
        if points["MEY"] > curve.effort_msy:
            warnings.append("At this discount rate, profit calls for a stock below that of MSY.")
    grid = np.linspace(points["MEY"], _FURTHEST * curve.effort_msy, 5000)
    if (losing := margin(grid) < 0).any():
        first = losing.argmax()
        points["Open access"] = scipy.optimize.brentq(margin, grid[first - 1], grid[first])
    else:
        warnings.append("Profit lasts as long as there are fish: there is no open-access point.")
    table = accounts(np.array(list(points.values()))).set_axis(list(points))
    if effort_per_boat is not None:
        table["boats"] = table["effort"] / check.positive("effort_per_boat", effort_per_boat)

    def at(point: str, column: str) -> float | None:
        return float(table.at[point, column]) if point in points and column in table else None

    needed = at("MEY", "boats") or 0
    return EconomicYield(
        mey=float(table.at["MEY", "yield"]),
        effort_mey=float(points["MEY"]),
        max_profit=float(table.at["MEY", "profit"]),
        msy=curve.msy,
        effort_msy=curve.effort_msy,
        yield_open_access=at("Open access", "yield"),
        effort_open_access=at("Open access", "effort"),
        boats_mey=at("MEY", "boats"),
        boats_msy=at("MSY", "boats"),
        boats_open_access=at("Open access", "boats"),
        excess_boats=None if boats is None else check.non_negative("boats", boats) - needed,
        _curves=accounts(
            np.linspace(0, max(2 * curve.effort_msy, 1.1 * table["effort"].max()), 200)
        ),
        table=table.rename_axis("point").reset_index(),
        warnings=tuple(warnings),
    )


def _golden_rule(
    curve: YieldCurve, undiscounted: float, rate: float, price: float, slope: float, cost: float
) -> float:
    """The effort at which a fish left in the sea earns the discount rate.

    It earns by growing, and by making others cheaper to catch. `rate` is over catchability.
    """

    def excess_return(effort: Any) -> Floats:
        cpue = curve.cpue_at(effort)
        landed = curve.yield_at(effort)
        # The slope of yield against catch rate, which stands for that of growth against biomass.
        growth = effort - curve.effort_msy * (
            1 + (curve.shape - 1) * (1 - effort / curve.effort_msy)
        )
        margin = (price - 2 * slope * landed) * cpue - cost
        return (growth - rate) * margin + cost * effort

    grid = np.linspace(undiscounted * (1 - 1e-6), _FURTHEST * curve.effort_msy, 5000)
    earns = (excess_return(grid) > 0) & (curve.cpue_at(grid) > 0)
    if not earns.any():
        raise UnsuitableDataError(
            "At this discount rate the stock grows too slowly to be worth keeping: profit alone "
            "would fish it out. There is no MEY."
        )
    first = max(int(earns.argmax()), 1)
    return scipy.optimize.brentq(excess_return, grid[first - 1], grid[first])
