"""Management options, and the words that both kinds of advice share."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.result import Result
from assessment.status._advice.target import Baseline, OddYear, Target
from assessment.status.outcome import Estimate
from assessment.wording import advised_cut, percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from assessment.integrated import Projection

Price: TypeAlias = float | Callable[[Floats], Floats]

_EFFORT_CUT = 0.2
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
        name: A stable key: "less_effort", "healthy_effort", "target", "earlier_effort",
            "larger_mesh" or "closed_season". Projections add "no_change", "gear_effort",
            "minimum_size" and "catch_limit". There is no "target" if another option has its effort.
        label: The change in a few words.
        detail: What exactly was assumed.
        first_year: None where K, and so the pace of any change, is unknown.
        long_run: In a projection, its last year.
        spr: The spawning potential ratio in the long run.
        status: The status at that ratio; in a projection, that of the median depletion.
        above_limit: In a projection, the probability of not being overfished in its last year.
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
        target: The effort to aim at, and the catch that it would give.
        baseline: On the integrated route, the tonnes with no change.
        odd_last_year: Set if the last year's F is far from that of the years before.
        survival: The share of undersized fish that a minimum size is taken to spare.
        displaced: The share of the effort of closed months that is taken to move to open ones.
        projection: The years behind the options, on the integrated route.
        ban_months: There, what closing each `month` alone would do to the `catch` and the
            `spawning_stock` of the last year.
    """

    title: ClassVar[str] = "Management options"

    summary: tuple[str, ...]
    options: tuple[Option, ...]
    f_over_healthy: Estimate
    has_value: bool
    target: Target | None = None
    baseline: Baseline | None = None
    odd_last_year: OddYear | None = None
    survival: float = 1.0
    displaced: float = 0.0
    projection: Projection | None = field(default=None, repr=False)
    ban_months: pd.DataFrame | None = field(default=None, repr=False)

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
    """From the SPR at rising multiples of today's effort. Empty if no effort is too much."""

    def effort_at(level: float) -> float:
        return float(np.interp(-level, -sprs, factors))

    if not sprs[-1] < healthy_spr < sprs[0]:
        return Estimate()
    levels = (spr.value, spr.high, spr.low)
    return Estimate(*(level and effort_at(level) / effort_at(healthy_spr) for level in levels))


def healthy_effort(fishing: Estimate, spr: float, healthy_spr: float) -> float:
    """The multiple of today's effort that gives the healthy SPR limit."""
    if fishing.value:
        return 1 / fishing.value
    return math.inf if spr >= healthy_spr else 0.0


def _cut_to_health(fishing: Estimate) -> float | None:
    """The share of effort to give up for the healthy SPR limit, in twentieths, if any."""
    if not fishing.value or not 1 < fishing.value < 20:
        return None
    return math.ceil(20 * (1 - 1 / fishing.value)) / 20


class EffortChange(NamedTuple):
    """An option that changes every gear alike. `effort` is a multiple of today's."""

    name: str
    label: str
    detail: str
    effort: float


def effort_changes(fishing: Estimate, target: Target) -> list[EffortChange]:
    """The efforts to try, highest first. The advised one is always among them, and says so."""
    names = {_EFFORT_CUT: "less_effort"}
    details = {_EFFORT_CUT: "Fewer boats, days or nets"}
    if enough := _cut_to_health(fishing):
        names.setdefault(enough, "healthy_effort")
        details[enough] = "Just enough to become healthy in the end"
    if advised := advised_cut(target.step):
        names.setdefault(advised, "target")
        details[advised] = "The target" if advised > 0 else "A step towards the target"
        if enough and advised > enough:
            details[advised] = "The target for now, so that the stock grows back sooner"
    return [
        EffortChange(name, _effort_label(cut), details[cut], 1 - cut)
        for cut, name in sorted(names.items())
    ]


def _effort_label(cut: float) -> str:
    return f"{percent(abs(cut))} {'less' if cut > 0 else 'more'} effort"


def trade_off(options: Sequence[Option], later: str) -> str:
    """`later` names the catch of the long run."""
    restraints = [each for each in options if each.long_run.spawning_stock >= 0]
    best = max(restraints, key=lambda option: option.long_run.catch)
    if best.long_run.catch < 0.015:
        return "Fishing less would leave more fish to breed, but would not clearly raise the catch."
    gain = f"{best.label} would raise {later} by {percent(best.long_run.catch)}"
    if best.first_year is None:
        return f"{gain}, after a fall at first."
    if (loss := -best.first_year.catch) > 0.005:
        return f"{gain}, after a fall of {percent(loss)} in the first year."
    return f"{gain}, with no loss over the first year."


def displacement(displaced: float) -> str:
    """What a closed season assumes."""
    if not displaced:
        return "with no extra fishing in other months"
    return f"with {percent(displaced)} of their fishing moved to other months"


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
