"""Yield per recruit against both the rate of fishing and the size at first capture."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment.growth.curve import Growth, as_curve
from assessment.prediction._ogives import OgiveLike, reachable_points
from assessment.prediction.relative_yield import RELATIVE_YIELD, relative_model
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_EXPLOITATION = np.arange(1, 20) / 20
_SHARES_OF_LINF = np.arange(5, 91) / 100


@dataclass(frozen=True, kw_only=True, eq=False)
class Isopleths(Result):
    """The table is the eumetric curve: the best L50 at each rate of fishing.

    Attributes:
        yield_per_recruit: Y′/R at the present `exploitation` and `l50`.
        best_l50: The L50 in cm that gives most at present F, to 1 % of L∞.
        best_yield_per_recruit: Y′/R with that L50.
        grid: Y′/R for every pair of `exploitation` and `l50`.
    """

    title: ClassVar[str] = "Yield isopleths"

    exploitation: float | None
    l50: float | None
    yield_per_recruit: float | None
    best_l50: float | None
    best_yield_per_recruit: float | None
    grid: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        surface = self.grid.pivot(index="l50", columns="exploitation", values="yield_per_recruit")
        filled = axes.contourf(surface.columns, surface.index, surface, levels=12, cmap="YlGnBu")
        axes.figure.colorbar(filled, ax=axes, label=RELATIVE_YIELD)
        best = self.table
        axes.plot(best["exploitation"], best["best_l50"], "--", color="C1", label="Best L50")
        if self.exploitation is not None and self.l50 is not None:
            axes.plot(self.exploitation, self.l50, "o", color="C3", mec="white", label="Present")
        axes.set(xlabel="Exploitation rate, F/Z", ylabel="Length at first capture, L50 (cm)")
        axes.legend(loc="upper left", fontsize="small")


def yield_isopleths(
    growth: Growth,
    *,
    m: float,
    selection: OgiveLike | None = None,
    f: float | None = None,
    b: float = 3.0,
) -> Isopleths:
    """Map Y′/R over F/Z from 0.05 to 0.95 and L50 from 5 to 90 % of L∞.

    The assumptions are those of `relative_yield`. The ogive keeps its ratio of L95 to L50 as it
    moves, as a codend's does.

    Args:
        growth: The growth curve. Seasons and t0 are ignored.
        m: Natural mortality, per year.
        selection: L50 and L95 in cm of the present ogive, or one length for a knife edge.
        f: Present fishing mortality of fully selected fish, per year.
        b: The exponent of weight against length.

    Reference: Beverton and Holt 1957.
    """
    curve = as_curve(growth).annual
    m = check.positive("m", m)
    f = None if f is None else check.positive("f", f)
    l50, l95 = (
        (None, 0.0) if selection is None else reachable_points("selection", selection, curve.linf)
    )
    spread = l95 / l50 if l50 else 1.0
    lengths = curve.linf * _SHARES_OF_LINF
    rates = np.append(m * _EXPLOITATION / (1 - _EXPLOITATION), f or 0)

    def yields(length: float) -> np.ndarray:
        return rates * relative_model(curve, m, (length, spread * length), None, b)(rates)[0]

    surface = np.array([yields(length) for length in lengths])
    best = lengths[surface.argmax(axis=0)]
    most = surface.max(axis=0)
    return Isopleths(
        exploitation=None if f is None else f / (f + m),
        l50=l50,
        yield_per_recruit=None if f is None or l50 is None else float(yields(l50)[-1]),
        best_l50=None if f is None else float(best[-1]),
        best_yield_per_recruit=None if f is None else float(most[-1]),
        grid=pd.DataFrame(
            {
                "l50": np.repeat(lengths, len(_EXPLOITATION)),
                "exploitation": np.tile(_EXPLOITATION, len(lengths)),
                "yield_per_recruit": surface[:, :-1].ravel(),
            }
        ),
        table=pd.DataFrame(
            {
                "exploitation": _EXPLOITATION,
                "f": rates[:-1],
                "best_l50": best[:-1],
                "yield_per_recruit": most[:-1],
            }
        ),
    )
