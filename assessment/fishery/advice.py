"""Everything that is advised for a fishery."""

from __future__ import annotations

import calendar
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import metadata
from typing import Any

import numpy as np
import pandas as pd

from assessment.errors import InputError
from assessment.fishery.fishery import Fishery
from assessment.fishery.measures import FisheryMeasure, Rule, by_effort
from assessment.fishery.outcome import Outcome
from assessment.fishery.plan import EffortOutcome, Plan, find_plan
from assessment.integrated.projection.measures import NO_CHANGE
from assessment.result import to_plain
from assessment.wording import first_few

# As in a stock's own report, half of the effort of closed months moves to the open ones.
DISPLACED = 0.5
_DRAWS_FOR_MONTHS = 20
_GEARS_TRIED = 4


@dataclass(frozen=True, kw_only=True, eq=False)
class FisheryAdvice:
    """If no stock can be projected, there is no plan and no outcome of any measure.

    Attributes:
        trade_off: The efforts that earn most as more stocks are left at risk than in the plan.
            The last earns most of all: with costs, it gives the maximum economic yield.
        ban_months: What closing each `month` alone would do in the fifth year: the `value_change`,
            and the mean of the stocks' `spawning_change`. None if no fit tells the months apart.
    """

    fishery: Fishery = field(repr=False)
    no_change: Outcome | None = None
    measures: Sequence[Outcome] = ()
    plan: Plan | None = None
    trade_off: Sequence[EffortOutcome] = ()
    ban_months: pd.DataFrame | None = None

    @property
    def stocks(self) -> list[dict[str, Any]]:
        """Each stock's verdicts, its share of the landings, and each gear's share of its catch."""
        year = self.fishery.last_year
        kg, beyond_kg = (
            table.reindex(list(self.fishery.stocks), fill_value=0.0)
            for table in (year.kg, year.beyond_kg)
        )
        whole_kg = (kg + beyond_kg).sum(axis=1).replace(0, np.nan)
        copied = "status fishing method year spr depletion is_weaker reason warnings"
        return [
            {
                "species": species,
                **{name: getattr(stock, name) for name in copied.split()},
                "is_projected": stock.futures is not None,
                "landings_t": kg.loc[species].sum() / 1000,
                "share_of_landings": kg.loc[species].sum() / (year.kg.sum(axis=None) or np.nan),
                "gear_shares": (kg.loc[species] / whole_kg[species]).to_dict(),
                "share_beyond": beyond_kg.loc[species].sum() / whole_kg[species],
            }
            for species, stock in self.fishery.stocks.items()
        ]

    @property
    def share_assessed(self) -> dict[str, Any]:
        """The projected stocks' share of the landed weight: the `total`, and `by_gear`."""
        kg = self.fishery.last_year.kg
        assessed = kg.loc[[stock.species for stock in self.fishery.fished]].sum()
        total = assessed.sum() / (kg.sum(axis=None) or np.nan)
        return {"total": total, "by_gear": (assessed / kg.sum()).to_dict()}

    @property
    def not_assessed_t(self) -> dict[str, float]:
        """The tonnes of each species that is not projected, the largest first."""
        kg = self.fishery.last_year.kg.sum(axis=1).drop([x.species for x in self.fishery.fished])
        return dict((kg[kg > 0] / 1000).sort_values(ascending=False, kind="stable"))

    @property
    def warnings(self) -> list[str]:
        return [*self._warnings(), *self.fishery.last_year.notes]

    def to_dict(self) -> dict[str, Any]:
        """The contents of result.json."""
        has_costs = self.fishery.costs is not None and self.trade_off
        plain = {
            "period": self.fishery.last_year.period,
            "has_prices": self.fishery.has_prices,
            "stocks": self.stocks,
            "share_assessed": self.share_assessed,
            "not_assessed_t": self.not_assessed_t,
            "no_change": self.no_change and self.no_change.to_dict(),
            "measures": [each.to_dict() for each in self.measures],
            "plan": self.plan and self.plan.to_dict(),
            "trade_off": [each.to_dict() for each in self.trade_off],
            "maximum_economic_yield": self.trade_off[-1].to_dict() if has_costs else None,
            "ban_months": self.ban_months,
            "warnings": self.warnings,
            "version": metadata.version("catchbook"),
        }
        return dict(to_plain(plain))

    def _warnings(self) -> Iterator[str]:
        fishery = self.fishery
        stocks = {x.species: fishery.stocks[x.species] for x in fishery.fished}
        if self.not_assessed_t:
            yield f"The totals leave out what is not assessed: {first_few(self.not_assessed_t)}."
        if weaker := [name for name, stock in stocks.items() if stock.is_weaker]:
            yield (
                f"The figures for {first_few(weaker)} are less sure. They come from lengths "
                "alone. They assume that the number of young fish stays the same, even if few "
                "adults are left."
            )
        if exact := [name for name, stock in stocks.items() if stock.spr.low is None]:
            yield (
                f"The status of {first_few(exact)} has no interval, so its probabilities look "
                "more certain than they are."
            )
        last = fishery.last_year.year
        if old := [
            f"{name} ({x.year})" for name, x in stocks.items() if (x.year or last) < last - 1
        ]:
            yield f"Some projections start from an earlier year's status: {first_few(old)}."
        if fishery.unpriced:
            names = first_few(fishery.unpriced)
            yield f"There is no price for {names}, so the mean of the other stocks is used."
        if stocks and not fishery.has_prices:
            yield "There are no prices, so weight is used in place of value."
        if self.plan:
            sprs = {name: each.spr for name, each in self.plan.by_stock.items()}
            if falling := [x for x in stocks if sprs[x] < stocks[x].limits.overfished]:
                yield f"Under the plan there is still overfishing of {first_few(falling)}."


def advise_fishery(
    fishery: Fishery, measures: Sequence[FisheryMeasure] | None = None
) -> FisheryAdvice:
    """Find the plan, and try the measures on every stock for five years.

    Args:
        measures: By default less effort, in all and by gear, a larger mesh and the best ban.
    """
    if not fishery.fished:
        return FisheryAdvice(fishery=fishery)
    months = _ban_months(fishery)
    if measures is None:
        measures = list(_usual_measures(fishery, months))
    if len({each.name for each in measures}) < len(measures):
        raise InputError("Give each measure its own name.")
    plan, trade_off = find_plan(fishery)
    return FisheryAdvice(
        fishery=fishery,
        no_change=fishery.outcome(FisheryMeasure(NO_CHANGE)),
        measures=[fishery.outcome(each) for each in measures],
        plan=plan,
        trade_off=trade_off,
        ban_months=months,
    )


def best_ban(months: pd.DataFrame) -> Mapping[int, str]:
    """The two months in a row whose closure adds most spawners, by number."""
    gains = months["spawning_change"].to_numpy()
    first = int(np.argmax(gains + np.roll(gains, -1)))
    return {month: calendar.month_name[month] for month in (first + 1, (first + 1) % 12 + 1)}


def _ban_months(fishery: Fishery) -> pd.DataFrame | None:
    if not any(fishery.stocks[each.species].tells_months_apart for each in fishery.fished):
        return None
    thin = fishery.thinned(_DRAWS_FOR_MONTHS)
    rows = []
    for month in range(1, 13):
        ban = thin.outcome(FisheryMeasure("", [Rule(closed_months=[month], displaced=DISPLACED)]))
        spawners = np.array([each.spawning_change.value for each in ban.by_stock.values()])
        rows.append((month, ban.value_change.value, spawners.mean()))
    return pd.DataFrame(rows, columns=["month", "value_change", "spawning_change"])


def _usual_measures(fishery: Fishery, months: pd.DataFrame | None) -> Iterator[FisheryMeasure]:
    yield FisheryMeasure("A fifth less effort", [Rule(effort=0.8)])
    is_used = np.any([stock.shares.any(axis=0) for stock in fishery.fished], axis=0)
    gears = [gear for gear, used in zip(fishery.gears, is_used, strict=True) if used]
    for gear in gears[:_GEARS_TRIED] if len(gears) > 1 else ():
        yield by_effort(f"Half the effort by {gear}", {gear: 0.5})
    yield FisheryMeasure("A mesh that is a fifth larger", [Rule(mesh=1.2)])
    if months is not None:
        closed = best_ban(months)
        rule = Rule(closed_months=list(closed), displaced=DISPLACED)
        yield FisheryMeasure(f"A ban in {' and '.join(closed.values())}", [rule])
