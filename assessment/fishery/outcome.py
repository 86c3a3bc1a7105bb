"""What a measure does to the whole fishery, to each gear and to each stock."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from assessment._core.arrays import Floats
from assessment.fishery.fished import Course, FishedStock
from assessment.fishery.measures import Rule
from assessment.result import to_plain
from assessment.status import Estimate

# A stock is safe if it has this chance of being above its lower limit.
SAFE = 0.8


@dataclass(frozen=True, kw_only=True)
class Change:
    """Fractions of what no change would give: -0.1 is a tenth less.

    Without prices, `value_change` is that of the weight. `profit` is in money, and needs costs.
    """

    catch_change: Estimate
    value_change: Estimate
    catch_t: Estimate
    profit: Estimate | None = None


@dataclass(frozen=True, kw_only=True)
class StockChange(Change):
    """`above_limit` is the chance that the stock is not overfished in that year."""

    spawning_change: Estimate
    above_limit: float
    spr: float


@dataclass(frozen=True, kw_only=True)
class YearOutcome(Change):
    """The projected stocks together. A gear that catches none of them is not in `by_gear`."""

    by_gear: Mapping[str, Change]
    by_stock: Mapping[str, StockChange]

    @property
    def at_risk(self) -> list[str]:
        return [species for species, each in self.by_stock.items() if each.above_limit < SAFE]


@dataclass(frozen=True, kw_only=True)
class Outcome(YearOutcome):
    """A measure's fifth year, with its `first_year` beside it."""

    name: str
    rules: Sequence[Rule]
    first_year: YearOutcome

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, **to_plain(self), "at_risk": self.at_risk}


class Trial(NamedTuple):
    """Each stock's course under a measure, and what each gear then spends in a year."""

    courses: Sequence[Course]
    costs: Floats | None


def year_outcome(
    stocks: Sequence[FishedStock], tried: Trial, against: Trial, year: int
) -> YearOutcome:
    def landed(trial: Trial) -> Floats:
        """[stock, d, catch or value, g]"""
        return np.array(
            [
                stock.shuffled(np.stack([x.catch_kg[:, year], x.value[:, year]], axis=1))
                for stock, x in zip(stocks, trial.courses, strict=True)
            ]
        )

    after, before = landed(tried), landed(against)
    by_stock = {
        stock.species: StockChange(
            **vars(_change(after[at].sum(axis=-1), before[at].sum(axis=-1), None)),
            spawning_change=_ratio(new.spawning_kg[:, year], old.spawning_kg[:, year]),
            above_limit=float(np.mean(new.depletion[:, year] >= stock.limit)),
            spr=float(np.median(new.spr[:, year])),
        )
        for at, (stock, new, old) in enumerate(
            zip(stocks, tried.courses, against.courses, strict=True)
        )
    }
    after, before, costs = after.sum(axis=0), before.sum(axis=0), tried.costs
    by_gear = {
        gear: _change(after[..., at], before[..., at], None if costs is None else costs[at])
        for at, gear in enumerate(stocks[0].gears)
        if before[..., at].any()
    }
    total = _change(after.sum(axis=-1), before.sum(axis=-1), None if costs is None else costs.sum())
    return YearOutcome(**vars(total), by_gear=by_gear, by_stock=by_stock)


def _change(after: Floats, before: Floats, cost: float | None) -> Change:
    (catch, value), (usual_catch, usual_value) = after.T, before.T
    return Change(
        catch_change=_ratio(catch, usual_catch),
        value_change=_ratio(value, usual_value),
        catch_t=_estimate(catch / 1000),
        profit=None if cost is None else _estimate(value - cost),
    )


def _ratio(after: Floats, before: Floats) -> Estimate:
    return _estimate((after + 1e-30) / (before + 1e-30) - 1)


def _estimate(draws: Floats) -> Estimate:
    return Estimate(*np.quantile(draws, [0.5, 0.025, 0.975]).tolist())
