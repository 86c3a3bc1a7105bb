"""Management options, and the words that both kinds of advice share."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, TypeAlias

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.result import Result
from assessment.status.outcome import HEALTHY, OVERFISHED, Estimate, StockAssessment
from assessment.wording import percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from assessment.integrated import Projection
    from assessment.prediction import ThompsonBell

Price: TypeAlias = float | Callable[[Floats], Floats]

# The probability of a status from which the advice is given without a hedge.
FAIRLY_SURE = 0.75
EFFORT_CUT = 0.2
MESH_RISE = 0.2


@dataclass(frozen=True)
class Effect:
    """Fractions of what no change would give: -0.1 is a tenth less. `value` needs prices."""

    catch: float
    value: float | None
    spawning_stock: float


@dataclass(frozen=True, kw_only=True)
class Option:
    """One change to the fishery, and what it would do.

    Attributes:
        name: A stable key: "less_effort", "healthy_effort", "larger_mesh" or "closed_season".
            Projections add "no_change", "gear_effort", "minimum_size" and "catch_limit".
        label: The change in a few words.
        detail: What exactly was assumed.
        first_year: None where K, and so the pace of any change, is unknown.
        long_run: In a projection, its last year.
        spr: The spawning potential ratio in the long run.
        status: The status at that ratio; in a projection, the likeliest.
        above_limit: In a projection, the probability of being overfished in none of its years.
        healthy: In a projection, the probability of being healthy in its last year.
    """

    name: str
    label: str
    detail: str
    first_year: Effect | None
    long_run: Effect
    spr: float
    status: str
    above_limit: float | None = None
    healthy: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Advice(Result):
    """Management options for one stock.

    Attributes:
        summary: What the options come to, in plain sentences.
        f_over_healthy: Today's F over the F that puts the stock on the healthy limit. Its
            interval follows from that of SPR.
        has_value: Whether prices were known.
        projection: The years behind the options, on the integrated route.
        ban_months: There, what closing each `month` alone would do to the `catch` and the
            `spawning_stock` of the last year.
    """

    title: ClassVar[str] = "Management options"

    summary: tuple[str, ...]
    options: tuple[Option, ...]
    f_over_healthy: Estimate
    has_value: bool
    projection: Projection | None = field(default=None, repr=False)
    ban_months: pd.DataFrame | None = field(default=None, repr=False)
    _prediction: ThompsonBell | None = field(default=None, repr=False)
    # The Kobe plot's path: each year's F over the F of the healthy limit.
    _yearly_f_over_healthy: tuple[float | None, ...] = field(default=(), repr=False)

    def _draw(self, axes: Axes) -> None:
        rows = np.arange(len(self.table))
        for shift, label in enumerate(
            ("first_year_catch", "long_run_catch", "long_run_spawning_stock")
        ):
            name = label.replace("_", " ").capitalize()
            axes.barh(
                rows + (shift - 1) / 4, 100 * self.table[label].astype(float), 0.25, label=name
            )
        axes.set_yticks(rows, [option.label for option in self.options])
        axes.invert_yaxis()
        axes.set_xlabel("Change from today (%)")
        axes.legend()


def f_over_healthy(factors: Floats, sprs: Floats, spr: Estimate, healthy_spr: float) -> Estimate:
    """From the SPR at rising multiples of today's effort."""

    def effort_at(level: float) -> float:
        return float(np.interp(-level, -sprs, factors))

    if not sprs[-1] < healthy_spr < sprs[0]:
        return Estimate()
    levels = (spr.value, spr.high, spr.low)
    return Estimate(*(level and effort_at(level) / effort_at(healthy_spr) for level in levels))


def cut_to_health(assessment: StockAssessment, fishing: Estimate) -> float | None:
    """The share of effort to give up, in twentieths, if any."""
    if assessment.status == HEALTHY or not fishing.value or fishing.value >= 20:
        return None
    return max(math.ceil(20 * (1 - 1 / fishing.value)), 1) / 20


def verdict(assessment: StockAssessment, cut: float | None) -> str:
    status = assessment.status
    is_sure = assessment.probabilities.get(status, 0) >= FAIRLY_SURE
    if status == HEALTHY and is_sure:
        return "No cut in fishing is needed to keep enough fish breeding."
    if status == HEALTHY:
        return "No cut seems needed, but fishing should not grow until the status is surer."
    start = "Fishing should not grow."
    if status == OVERFISHED:
        start = "Fishing needs to fall." if is_sure else "Fishing probably needs to fall."
    if cut is None:
        return start
    return f"{start} About {percent(cut)} less effort would make the stock healthy in time."


def trade_off(options: Sequence[Option], later: str) -> str:
    best = max(options, key=lambda option: option.long_run.catch)
    if best.long_run.catch < 0.015:
        return "Each change tried leaves more fish to breed, but none clearly raises the catch."
    gain = f"{later} would gain most from {best.label[0].lower() + best.label[1:]}"
    gain = f"{gain}: {percent(best.long_run.catch)}"
    if best.first_year is None:
        return f"{gain}, after a fall at first."
    loss = -best.first_year.catch
    cost = (
        f"after a fall of {percent(loss)} in" if loss > 0.005 else "with no loss over the whole of"
    )
    return f"{gain}, {cost} the first year."


def options_table(options: Sequence[Option]) -> pd.DataFrame:
    rows = []
    for option in options:
        effects = {
            f"{period}_{each.name}": getattr(getattr(option, period), each.name, None)
            for period in ("first_year", "long_run")
            for each in dataclasses.fields(Effect)
        }
        odds = {} if option.above_limit is None else {"above_limit": option.above_limit}
        rows.append(
            {"option": option.name, **effects, "spr": option.spr, "status": option.status, **odds}
        )
    return pd.DataFrame(rows)
