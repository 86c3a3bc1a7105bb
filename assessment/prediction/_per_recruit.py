"""The result that all yield-per-recruit models share, and their reference points."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, TypeAlias

import numpy as np
import pandas as pd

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
from assessment.errors import UnsuitableDataError
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# For each F: the biomass open to fishing, so that yield is F times it, and the spawning biomass.
Model: TypeAlias = Callable[[Floats], tuple[Floats, Floats | None]]


@dataclass(frozen=True, kw_only=True, eq=False)
class YieldPerRecruit(Result):
    """Yield and biomass per recruit against F. The first estimates are at `f`, if it was given.

    Attributes:
        biomass_per_recruit: The mean biomass that is open to fishing: yield over F.
        biomass_ratio: That biomass as a share of its unfished value.
        spr: The spawning biomass as a share of its unfished value. It needs a maturity ogive.
        fmax: The F of the greatest yield; None if yield still rises at ten times M.
        f01: The F at which yield against F has a tenth of its first slope.
        emax: F/Z at `fmax`.
        e01: The F/Z at which yield against F/Z has a tenth of its first slope, as in FiSAT. It
            means heavier fishing than `f01`.
        e50: The F/Z that halves the biomass.
        f_spr40: The F that leaves an SPR of 0.4; `f_spr20` likewise.
    """

    title: ClassVar[str] = "Yield per recruit"

    method: str
    f: float | None
    yield_per_recruit: float | None
    biomass_per_recruit: float | None
    biomass_ratio: float | None
    spr: float | None
    fmax: float | None
    max_yield_per_recruit: float | None
    f01: float | None
    emax: float | None
    e01: float | None
    e50: float | None
    f_spr40: float | None
    f_spr20: float | None
    _yield_label: str

    def _draw(self, axes: Axes) -> None:
        table = self.table
        axes.plot(table["f"], table["yield_per_recruit"], color="C0", label="Yield")
        marks = [("Present F", self.f, "-"), ("F0.1", self.f01, ":"), ("Fmax", self.fmax, "--")]
        for label, f, style in marks:
            if f is not None:
                axes.axvline(f, color="0.3", lw=0.9, ls=style, label=f"{label} = {f:.3g}")
        top = 1.3 * table["yield_per_recruit"].max()
        axes.set(xlabel="F (per year)", ylabel=self._yield_label, ylim=(0, top))
        right = axes.twinx()
        right.plot(table["f"], table["biomass_ratio"], color="C1", label="Fishable biomass")
        if "spr" in table:
            right.plot(table["f"], table["spr"], color="C2", label="Spawning biomass (SPR)")
        right.set(ylabel="Share of the unfished biomass", ylim=(0, 1.3), yticks=np.arange(6) / 5)
        handles = axes.get_legend_handles_labels()[0] + right.get_legend_handles_labels()[0]
        right.legend(handles=handles, loc="upper center", ncols=3, fontsize="small", framealpha=1)


def summarise(
    model: Model, m: float, f: float | None, method: str, yield_label: str = "Yield per recruit"
) -> YieldPerRecruit:
    f = None if f is None else check.non_negative("f", f)
    limit = max(HIGHEST_F_OVER_M * m, 2 * (f or 0))
    unfished, unfished_spawners = model(np.zeros(1))

    if not unfished[0] > 0:
        raise UnsuitableDataError("With this M no fish lives to be caught. Check its unit.")

    def predict(rates: Floats) -> dict[str, Floats]:
        biomass, spawners = model(rates)
        columns = {
            "f": rates,
            "exploitation": rates / (rates + m),
            "yield_per_recruit": rates * biomass,
            "biomass_per_recruit": biomass,
            "biomass_ratio": biomass / unfished,
        }
        if spawners is not None and unfished_spawners is not None:
            columns["spr"] = spawners / unfished_spawners
        return columns

    def curve(name: str) -> Curve:
        return lambda rates: predict(rates)[name]

    def at(rate: float | None) -> dict[str, float]:
        columns = {} if rate is None else predict(np.array([rate]))
        return {name: float(values[0]) for name, values in columns.items()}

    yields = curve("yield_per_recruit")
    has_spr = unfished_spawners is not None
    fmax = peak(yields, limit)
    f01 = tenth_of_slope(yields, limit)
    now = at(f)
    warnings = []
    if fmax is None:
        warnings.append(
            f"Yield per recruit has no maximum: it still rises at F = {limit:.3g}. That does not "
            "mean that more fishing is safe. Judge by F0.1 or by the spawning biomass."
        )
    elif (spr := at(fmax).get("spr", 1)) < LOW_SPR:
        warnings.append(
            f"Fmax leaves only {plain_percent(spr)} of the unfished spawning biomass. Recruitment "
            "may fail before then, so it is not a safe target."
        )
    widest = max(3 * m, 1.5 * (f or 0), 1.3 * (fmax or 0), 1.3 * (f01 or 0))
    step = float(f"{widest / 40:.1g}")
    return YieldPerRecruit(
        method=method,
        f=f,
        yield_per_recruit=now.get("yield_per_recruit"),
        biomass_per_recruit=now.get("biomass_per_recruit"),
        biomass_ratio=now.get("biomass_ratio"),
        spr=now.get("spr"),
        fmax=fmax,
        max_yield_per_recruit=at(fmax).get("yield_per_recruit"),
        f01=f01,
        emax=at(fmax).get("exploitation"),
        e01=tenth_of_slope(lambda e: yields(m * e / (1 - e)), limit / (limit + m)),
        e50=at(fall_to(curve("biomass_ratio"), 0.5, limit)).get("exploitation"),
        f_spr40=fall_to(curve("spr"), 0.4, limit) if has_spr else None,
        f_spr20=fall_to(curve("spr"), 0.2, limit) if has_spr else None,
        _yield_label=yield_label,
        table=pd.DataFrame(predict(step * np.arange(np.ceil(widest / step) + 1))),
        warnings=tuple(warnings),
    )
