"""How ELEFAN's score varies with K and L∞: whether one curve stands out, or many tie."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments import checks as check
from assessment.errors import InputError
from assessment.growth._elefan_search import Range, Scorer, rn, search_ranges
from assessment.growth.curve import GrowthCurve
from assessment.growth.elefan import elefan_score
from assessment.growth.elefan_restructure import Restructured, restructure
from assessment.lengths import LengthFrequency
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WEEKLY_ANCHORS = np.arange(52) / 52


@dataclass(frozen=True, kw_only=True, eq=False)
class _Scan(Result):
    linf: float
    k: float
    t_anchor: float
    c: float
    ts: float
    score: float

    @property
    def curve(self) -> GrowthCurve:
        """The best curve: length at the age since `t_anchor`."""
        return GrowthCurve(linf=self.linf, k=self.k, c=self.c, ts=(self.ts - self.t_anchor) % 1)

    @staticmethod
    def _k_axis(axes: Axes) -> None:
        axes.set(xscale="log", xlabel="K (per year)")
        axes.xaxis.set_major_formatter("{x:g}")


@dataclass(frozen=True, kw_only=True, eq=False)
class KScan(_Scan):
    """The best curve at one L∞. `table` has `linf, k, t_anchor, score` for each K tried."""

    title: ClassVar[str] = "ELEFAN K scan"

    def _draw(self, axes: Axes) -> None:
        axes.plot(self.table["k"], self.table["score"])
        axes.plot(self.k, self.score, "o", label=f"Best: K = {self.k:.3g}")
        axes.set_ylabel(f"Score Rn at L∞ = {self.linf:g} cm")
        self._k_axis(axes)
        axes.legend()


@dataclass(frozen=True, kw_only=True, eq=False)
class ResponseSurface(_Scan):
    """The best curve on a grid. `table` has `linf, k, t_anchor, score` for each point."""

    title: ClassVar[str] = "ELEFAN response surface"

    def _draw(self, axes: Axes) -> None:
        grid = self.table.pivot_table(index="linf", columns="k", values="score")
        filled = axes.contourf(grid.columns, grid.index, grid.to_numpy(), levels=10, cmap="Blues")
        axes.figure.colorbar(filled, ax=axes, label="Score Rn")
        axes.plot(self.k, self.linf, "C1o", label=f"Best: L∞ = {self.linf:.3g}, K = {self.k:.3g}")
        axes.set_ylabel("L∞ (cm)")
        self._k_axis(axes)
        axes.legend()


def k_scan(
    lengths: LengthFrequency,
    *,
    linf: float,
    k_range: Range | None = None,
    c: float = 0.0,
    ts: float = 0.0,
    moving_average: int = 5,
    steps: int = 100,
) -> KScan:
    """Score `steps` values of K at a known L∞ in cm, each from its best week of the year.

    Args:
        lengths: Dated samples in classes of one width.
        linf: L∞ in cm.
        k_range: The lowest and highest K per year; by default 0.05 and 10.
        c: The strength of the seasonal swing in growth, from 0 to 1.
        ts: The time of year (0 to 1) at which growth is fastest.
        moving_average: The odd number of classes in the window of `restructure`.
        steps: The values of K to try, evenly spaced on a log scale.

    Reference: Gayanilo, Sparre and Pauly 2005 (FiSAT II).
    """
    restructured = restructure(lengths, moving_average=moving_average)
    _, ks = search_ranges(restructured, (linf, linf), k_range)
    return KScan(**_scan(restructured, np.array([linf]), _grid(ks, steps), c, ts))


def response_surface(
    lengths: LengthFrequency,
    *,
    linf_range: Range | None = None,
    k_range: Range | None = None,
    c: float = 0.0,
    ts: float = 0.0,
    moving_average: int = 5,
    steps: int = 40,
) -> ResponseSurface:
    """Score a `steps` × `steps` grid of L∞ and K, each point from its best week of the year.

    Args:
        lengths: Dated samples in classes of one width.
        linf_range: The lowest and highest L∞ in cm; by default 0.5 and 1.5 times the
            largest length.
        k_range: The lowest and highest K per year; by default 0.05 and 10.
        c: The strength of the seasonal swing in growth, from 0 to 1.
        ts: The time of year (0 to 1) at which growth is fastest.
        moving_average: The odd number of classes in the window of `restructure`.
        steps: The values of each to try, evenly spaced on a log scale.

    Reference: Gayanilo, Sparre and Pauly 2005 (FiSAT II).
    """
    restructured = restructure(lengths, moving_average=moving_average)
    linfs, ks = search_ranges(restructured, linf_range, k_range)
    return ResponseSurface(**_scan(restructured, _grid(linfs, steps), _grid(ks, steps), c, ts))


def _grid(limits: Range, steps: int) -> NDArray[np.float64]:
    if steps < 3 or limits[0] == limits[1]:
        raise InputError("A scan needs 3 or more steps, and ranges whose ends differ.")
    return np.geomspace(*limits, steps)


def _scan(
    restructured: Restructured,
    linfs: NDArray[np.float64],
    ks: NDArray[np.float64],
    c: float,
    ts: float,
) -> dict:
    c = check.between("c", c, 0, 1)
    ts = check.number("ts", ts) % 1
    linf, k = (each.ravel() for each in np.meshgrid(linfs, ks, indexing="ij"))
    esp = Scorer(restructured)(linf[:, None], k[:, None], _WEEKLY_ANCHORS, c, ts)
    table = pd.DataFrame(
        {
            "linf": linf,
            "k": k,
            "t_anchor": _WEEKLY_ANCHORS[esp.argmax(axis=1)],
            "score": rn(esp.max(axis=1), restructured.asp),
        }
    )
    best = {name: float(value) for name, value in table.loc[table["score"].idxmax()].items()}
    curve = {name: best[name] for name in ("linf", "k", "t_anchor")}
    warnings = elefan_score(
        restructured._lengths, **curve, c=c, ts=ts, moving_average=restructured.moving_average
    ).warnings
    for name, label, grid in (("linf", "L∞", linfs), ("k", "K", ks)):
        if len(grid) > 1 and best[name] in (grid[0], grid[-1]):
            warnings += (f"The best {label} is at the edge of the range scanned. Widen it.",)
    return {**best, "c": c, "ts": ts, "table": table, "warnings": warnings}
