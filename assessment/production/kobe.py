"""The Kobe plot: a stock's path against the biomass and fishing of MSY."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from assessment.errors import InputError
from assessment.production.dynamic_production import DynamicProduction
from assessment.production.equilibrium_production import EquilibriumProduction
from assessment.production.state_space_production import StateSpaceProduction
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Fitted = DynamicProduction | EquilibriumProduction | StateSpaceProduction
# Indexed by (biomass is below Bmsy) + 2 × (F is above Fmsy).
_QUADRANTS = ("green", "yellow", "orange", "red")
_COLOURS = ("#bfe3b4", "#fbf3a8", "#fbd3a0", "#f4aaa4")
_MEANINGS = ("Neither", "Overfished", "Overfishing", "Overfished, and overfishing")


@dataclass(frozen=True, kw_only=True, eq=False)
class Kobe(Result):
    """The last year's place: green is safe, yellow has B < Bmsy, orange F > Fmsy, and red both."""

    title: ClassVar[str] = "Kobe plot"

    quadrant: str
    b_over_bmsy: float
    b_over_bmsy_low: float | None
    b_over_bmsy_high: float | None
    f_over_fmsy: float
    f_over_fmsy_low: float | None
    f_over_fmsy_high: float | None

    def _draw(self, axes: Axes) -> None:
        year, b, f = (
            self.table[name].to_numpy() for name in ("year", "b_over_bmsy", "f_over_fmsy")
        )
        right = max(2, 1.15 * b.max())
        top = max(2, 1.15 * f.max())
        for number, (colour, meaning) in enumerate(zip(_COLOURS, _MEANINGS, strict=True)):
            x = (0, 1) if number % 2 else (1, right)
            y = (1, top) if number > 1 else (0, 1)
            axes.fill_between(x, *y, color=colour, lw=0)
            if number:
                corner = (x[0] + 0.01 * right, y[1] - 0.02 * top)
                axes.text(*corner, meaning, va="top", color="0.3", fontsize="small")
        axes.plot(b, f, "o-", color="0.25", ms=3, lw=1)
        if self.b_over_bmsy_low and self.b_over_bmsy_high:
            axes.hlines(f[-1], self.b_over_bmsy_low, self.b_over_bmsy_high, color="C0")
        if self.f_over_fmsy_low and self.f_over_fmsy_high:
            axes.vlines(b[-1], self.f_over_fmsy_low, self.f_over_fmsy_high, color="C0")
        axes.plot(b[-1], f[-1], "o", color="C0", ms=8)
        for at in (0, -1):
            axes.annotate(str(year[at]), (b[at], f[at]), (6, 6), textcoords="offset points")
        axes.set(xlabel="B / Bmsy", ylabel="F / Fmsy", xlim=(0, right), ylim=(0, top))


def kobe(production: Fitted) -> Kobe:
    """Place each year by B/Bmsy and F/Fmsy, with the last year's 95 % intervals if it has them.

    The ratios have no unit, and carry the assumptions of the model that gave them.

    Args:
        production: A fitted production model.

    Reference: the joint meeting of the tuna commissions, Kobe, 2007.
    """
    if not isinstance(production, Fitted):
        raise InputError(f"Give a fitted production model, not {type(production).__name__}.")
    table = production.table[["year", "b_over_bmsy", "f_over_fmsy"]]
    place = (table["b_over_bmsy"] < 1) + 2 * (table["f_over_fmsy"] > 1)
    table = table.assign(quadrant=np.array(_QUADRANTS)[place])
    names = [ratio + end for ratio in ("b_over_bmsy", "f_over_fmsy") for end in ("_low", "_high")]
    return Kobe(
        quadrant=table["quadrant"].iloc[-1],
        b_over_bmsy=production.b_over_bmsy,
        f_over_fmsy=production.f_over_fmsy,
        **{name: getattr(production, name, None) for name in names},
        table=table,
        warnings=production.warnings,
    )
