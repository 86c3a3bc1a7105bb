"""Thompson and Bell's prediction of yield, value and biomass at other levels of fishing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.reference_points import (
    HIGHEST_F_OVER_M,
    LOW_SPR,
    Curve,
    fall_to,
    peak,
    tenth_of_slope,
)
from assessment.errors import InputError, UnsuitableDataError
from assessment.prediction._plots import draw_relative
from assessment.prediction.equilibrium import (
    as_stocks,
    combined,
    fleet_names,
    follow,
    stock_warnings,
)
from assessment.prediction.stock import Stock, Vpa
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_USUAL_LIMIT = 3.0
_NOT_DRAWN = ("value_", "biomass_", "cost", "profit")


@dataclass(frozen=True, kw_only=True, eq=False)
class ThompsonBell(Result):
    """The long-term outcome of multiplying present F by each factor X, at constant recruitment.

    The first five estimates are for present fishing, X = 1. Where yield has no maximum, all that
    depends on MSY is None. With several stocks, `spr` is that of the most depleted.

    Attributes:
        factor_01: The X at which the yield curve has a tenth of its first slope.
        factor_spr40: The X that leaves 40 % of the unfished spawning biomass.
        factor_mey: The X of greatest profit, if a cost was given. `mey` is the yield there.
        classes: The working table by class at X = 1.
    """

    title: ClassVar[str] = "Thompson and Bell prediction"

    current_yield: float
    current_value: float | None
    biomass: float
    spawning_biomass: float | None
    spr: float | None
    msy: float | None
    factor_msy: float | None
    biomass_msy: float | None
    spr_msy: float | None
    f_over_fmsy: float | None
    b_over_bmsy: float | None
    factor_01: float | None
    factor_spr40: float | None
    max_value: float | None
    factor_max_value: float | None
    current_profit: float | None = None
    max_profit: float | None = None
    mey: float | None = None
    factor_mey: float | None = None
    classes: pd.DataFrame = field(repr=False)
    _curves: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        curves = self._curves
        draw_relative(axes, curves["factor"], curves.drop(columns="factor"), self._present())
        axes.axvline(1, color="0.3", lw=0.8)
        if self.msy is not None and self.factor_msy is not None:
            top = 100 * self.msy / self.current_yield
            if self.factor_msy <= curves["factor"].max():
                axes.plot(self.factor_msy, top, "ko", label=f"MSY at X = {self.factor_msy:.2f}")
        if self.factor_mey is not None:
            axes.axvline(self.factor_mey, color="C2", ls=":", label="Greatest profit")
        highest = 100 * curves["yield"].max() / self.current_yield
        axes.set_ylim(0, min(axes.get_ylim()[1], max(300, 1.6 * highest)))
        axes.set_xlabel("F-factor X (1 is present fishing)")
        axes.legend(fontsize="small")

    def _present(self) -> dict[str, float | None]:
        return {
            "yield": self.current_yield,
            "value": self.current_value,
            "biomass": self.biomass,
            "spawning_biomass": self.spawning_biomass,
        }


def thompson_bell(
    stocks: Stock | Vpa | Sequence[Stock],
    *,
    factors: ArrayLike | None = None,
    vary: Sequence[str] | None = None,
    cost: float | None = None,
) -> ThompsonBell:
    """Predict the long-term yield, value and biomass when present F is multiplied by X.

    It assumes constant recruitment, growth and M, so it can't see recruitment overfishing, and that
    species affect each other only through the fleets that catch them. MSY is sought up to X = 3, or
    to an F of ten times M if that is more. Rates are per year; see `Stock` for the other units.

    Args:
        stocks: A `Stock`, several that the same fleets fish, or the result of a VPA.
        factors: The values of X in the table. The default is 0 to 3 in steps of 0.1.
        vary: The fleets whose F is multiplied, while the others stay as they are. By default all.
        cost: The yearly cost of those fleets at present, in the unit of value. It rises with X.

    Reference: Thompson and Bell 1934, as given by Sparre and Venema 1992, chapter 8.
    """
    fished = as_stocks(stocks)
    if vary is not None:
        named = [vary] if isinstance(vary, str) else vary
        vary = [check.one_of("vary", fleet, fleet_names(fished)) for fleet in named]
    shown = (
        np.arange(31) / 10 if factors is None else check.non_negative_numbers("factors", factors)
    )
    limit = max(_search_limit(fished, vary), shown.max())
    unfished = [follow(stock, 0.0).totals() for stock in fished]

    def predict(x: ArrayLike) -> dict[str, Floats]:
        parts = [follow(stock, x, vary).totals() for stock in fished]
        found = combined(fished, parts) | _spr_columns(fished, parts, unfished)
        if cost is not None:
            if "value" not in found:
                raise InputError("To set `cost` against value, give every stock a `price`.")
            found["cost"] = check.non_negative("cost", cost) * np.atleast_1d(x)
            found["profit"] = found["value"] - found["cost"]
        return found

    def curve(name: str) -> Curve:
        return lambda x: predict(x)[name]

    def at(x: float | None) -> dict[str, float]:
        return {} if x is None else {name: float(each[0]) for name, each in predict(x).items()}

    now = at(1.0)
    best = peak(curve("yield"), limit)
    at_best = at(best)
    richest = peak(curve("value"), limit) if "value" in now else None
    economic = None if cost is None else peak(curve("profit"), limit)
    at_economic = at(economic)
    spared = at(0.0).get("spr", 0.0)
    smooth = np.linspace(0, max(shown.max(), 1), 151)
    drawn = {k: v for k, v in predict(smooth).items() if not k.startswith(_NOT_DRAWN)}
    warnings = stock_warnings(fished) + _peak_warnings(best, at_best, limit)
    if "value" in now and richest is None:
        warnings.append(f"Value has no maximum: it still rises at X = {limit:.3g}.")
    warnings += _approximation_warnings(fished, max(shown.max(), best or 0), vary)
    return ThompsonBell(
        current_yield=now["yield"],
        current_value=now.get("value"),
        biomass=now["biomass"],
        spawning_biomass=now.get("spawning_biomass"),
        spr=now.get("spr"),
        msy=at_best.get("yield"),
        factor_msy=best,
        biomass_msy=at_best.get("biomass"),
        spr_msy=at_best.get("spr"),
        f_over_fmsy=1 / best if best else None,
        b_over_bmsy=now["biomass"] / at_best["biomass"] if at_best else None,
        factor_01=tenth_of_slope(curve("yield"), limit),
        factor_spr40=fall_to(curve("spr"), 0.4 / spared, limit) if spared > 0.4 else None,
        max_value=at(richest).get("value"),
        factor_max_value=richest,
        current_profit=now.get("profit"),
        max_profit=at_economic.get("profit"),
        mey=at_economic.get("yield"),
        factor_mey=economic,
        classes=pd.concat([_class_table(stock) for stock in fished], ignore_index=True),
        _curves=pd.DataFrame({"factor": smooth, **drawn}),
        table=pd.DataFrame({"factor": shown, **predict(shown)}),
        warnings=tuple(warnings),
    )


def _search_limit(stocks: Sequence[Stock], vary: Sequence[str] | None) -> float:
    limits = []
    for stock in stocks:
        f = stock.f[stock._fleet_mask(vary)].sum(axis=0)
        landed = f * follow(stock, 1.0).mean_numbers[0] * stock.weight
        if landed.any():
            limits.append(HIGHEST_F_OVER_M / np.average(f / stock.m, weights=landed))
    if not limits:
        raise UnsuitableDataError("F is zero in every class, so there is no fishing to multiply.")
    return max(_USUAL_LIMIT, min(limits))


def _spr_columns(
    stocks: Sequence[Stock], parts: list[dict[str, Floats]], unfished: list[dict[str, Floats]]
) -> dict[str, Floats]:
    each = {
        f"spr_{stock.name}": part["spawning_biomass"] / virgin["spawning_biomass"]
        for stock, part, virgin in zip(stocks, parts, unfished, strict=True)
        if stock.maturity is not None
    }
    lowest = {"spr": np.min(list(each.values()), axis=0)} if len(each) == len(stocks) else {}
    return lowest | (each if len(stocks) > 1 else {})


def _peak_warnings(best: float | None, at_best: dict[str, float], limit: float) -> list[str]:
    if best is None:
        return [
            f"The yield curve has no maximum: it still rises at {limit:.3g} times present F. So "
            "there is no MSY, F/Fmsy or B/Bmsy. That does not mean that more fishing is safe. "
            "Judge by the spawning biomass or by F0.1."
        ]
    warnings = []
    if best == 0:
        warnings.append("Total yield is highest when these fleets stop, so F/Fmsy has no value.")
    each = {name[4:]: spr for name, spr in at_best.items() if name.startswith("spr_")}
    whose = min(each, key=each.__getitem__, default="the stock")
    if (lowest := each.get(whose, at_best.get("spr", 1))) < LOW_SPR:
        warnings.append(
            f"At MSY {whose} keeps only {plain_percent(lowest)} of its unfished spawning biomass. "
            "Recruitment may fail before then, so MSY is not a safe target."
        )
    return warnings


def _approximation_warnings(
    stocks: Sequence[Stock], factor: float, vary: Sequence[str] | None
) -> list[str]:
    for stock in stocks:
        if (follow(stock, factor, vary).survival[0, stock._classes.approximate] == 0).any():
            return [
                f"By X = {factor:.3g} Jones' approximation breaks down and leaves no survivors in "
                "a class. For such heavy fishing, start from the exact VPA."
            ]
    return []


def _class_table(stock: Stock) -> pd.DataFrame:
    passage = follow(stock, 1.0)
    classes = stock._classes
    f = stock.f.sum(axis=0)
    mean_numbers = passage.mean_numbers[0]
    table = pd.DataFrame(
        {
            "stock": stock.name,
            "lower": classes.lower,
            "upper": np.where(np.isfinite(classes.duration), classes.upper, np.nan),
            "f": f,
            "z": f + stock.m,
            "numbers": passage.numbers[0],
            "catch": f * mean_numbers,
            "weight": stock.weight,
            "yield": f * mean_numbers * stock.weight,
            "biomass": mean_numbers * stock.weight,
        }
    )
    return table if stock.price is None else table.assign(value=table["yield"] * stock.price)
