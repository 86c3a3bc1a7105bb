"""The minister's page: the stocks, the gears that catch them, and the plan."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial
from typing import Any

from assessment.fishery import FisheryAdvice, Outcome
from assessment.fishery.plan import Plan
from assessment.report import blocks
from assessment.report.blocks import Block, Cell
from assessment.report.canvas import figure
from assessment.report.fishery import _plots as plots
from assessment.report.fishery import tables, words
from assessment.report.words import EFFORT_MEANS, GEAR_MEANS, MISSING, STATUS_TONES, weight
from assessment.status import NOT_ASSESSABLE
from assessment.wording import counted, first_few, listed, percent

_STOCKS_SHOWN = 6
_MOSTLY = 0.5


def worst_first(advice: FisheryAdvice) -> list[dict[str, Any]]:
    """The stocks, each with the `number` that it has in the figures."""

    def size(stock: dict[str, Any]) -> float:
        if stock["status"] == NOT_ASSESSABLE:
            return math.inf
        return stock["depletion"].value or stock["spr"].value or 0.0

    ranked = sorted(advice.stocks, key=size)
    return [stock | {"number": str(at)} for at, stock in enumerate(ranked, start=1)]


def verdict(advice: FisheryAdvice) -> Block:
    status, tone = words.headline(advice)
    meaning = " ".join(words.plan_in_words(advice))
    return {"status": status, "meaning": meaning, "tone": tone, "certainty": "", "chances": []}


def summary(advice: FisheryAdvice, stocks: plots.Stocks) -> list[Block]:
    rated = [stock for stock in stocks if stock["status"] != NOT_ASSESSABLE]
    parts = [_terms(), _left_out(advice, stocks), _figures(advice, rated) if rated else None]
    plan, unchanged = advice.plan, advice.no_change
    if plan and unchanged:
        parts += [
            stock_table(advice, stocks[:_STOCKS_SHOWN]),
            blocks.note(
                f"These are the {_STOCKS_SHOWN} worst of {len(stocks)} stocks."
                * (len(stocks) > _STOCKS_SHOWN),
                words.SAFE_MEANS,
                "Otherwise it is at risk. Overfished means that too few adult fish are left, and "
                "overfishing means that fishing is too heavy. “Fully fished” and “full” are one "
                "step better.",
            ),
            blocks.heading(f"How the plan changes the {words.worth(advice)} of each gear's catch"),
            _gear_table(advice, plan),
            blocks.paragraph(words.safety_in_words(advice, plan), _baseline(advice, unchanged)),
            blocks.note(
                "Each change is compared with no change in the same year. The true change is very "
                "likely in the range below it. “× 3” means three times as much."
            ),
        ]
    return blocks.present(parts)


def stock_table(advice: FisheryAdvice, stocks: plots.Stocks) -> Block | None:
    def verdict_cell(name: str | None) -> Cell:
        return blocks.cell(name.capitalize(), tone=STATUS_TONES[name]) if name else MISSING

    def chance_cell(outcome: Outcome | None, species: str) -> Cell:
        found = outcome.by_stock.get(species) if outcome else None
        return words.chance_cell(found.above_limit) if found else MISSING

    rows = [
        [
            tables.stock_cell(f"{x['number']}. {x['species']}", is_weaker=x["is_weaker"]),
            verdict_cell(x["status"]),
            verdict_cell(x["fishing"]),
            chance_cell(advice.no_change, x["species"]),
            chance_cell(advice.plan, x["species"]),
        ]
        for x in stocks
    ]
    return blocks.table(
        ["Stock", "Stock size", "Fishing", "No change", "The plan"],
        rows,
        align="trrrr",
        groups=[("", 1), ("Now", 2), ("Chance not overfished", 2)],
    )


def share_text(share: float) -> str:
    return MISSING if math.isnan(share) else percent(share)


def _terms() -> Block | None:
    return blocks.note(
        "A stock is one kind of fish in one area. It is assessed if there is enough data to judge "
        "how many are left.",
        GEAR_MEANS,
        EFFORT_MEANS,
    )


def _left_out(advice: FisheryAdvice, stocks: plots.Stocks) -> Block | None:
    """A plan can't protect what was not assessed, so the minister must see how much that is."""
    plan, shares = advice.plan, advice.share_assessed
    if plan is None or not advice.not_assessed_t:
        return None
    failed = [stock["species"] for stock in stocks if not stock["is_projected"]]
    blind = [x for x in plan.effort if plan.effort[x] > 1 and shares["by_gear"][x] < _MOSTLY]
    return blocks.alert(
        f"The stocks that could be assessed make up {share_text(shares['total'])} of the catch, "
        "by weight. The other fish are not in the totals, and the plan may not keep them safe.",
        f"There is no forecast for {counted(len(failed), 'stock')}: {first_few(failed)}."
        * bool(failed),
        f"Most of the catch of {listed(blind)} is not assessed, so more effort there is a risk."
        * bool(blind),
    )


def _figures(advice: FisheryAdvice, rated: plots.Stocks) -> Block | None:
    limits = Counter(advice.fishery.stocks[stock["species"]].limits for stock in rated)
    caption = "Each number is a stock in the table. The lower right corner is safest."
    if any(stock["depletion"].value is None for stock in rated):
        caption += " For a white dot, the amount of fish left was not measured."
    if len(limits) > 1:
        caption += " The colours show the usual limits. Some stocks have other limits."
    kobe = partial(plots.draw_kobe, stocks=rated, limits=limits.most_common(1)[0][0])
    pressure = partial(plots.draw_pressure, stocks=rated[:_STOCKS_SHOWN])
    landed = (
        f"This is the catch of {advice.fishery.last_year.period}. The stock in the worst state is "
        "first."
    )
    return blocks.figures(
        figure("All the stocks (Kobe plot)", caption, kobe, height=2.2),
        figure("Which gears catch which stocks", landed, pressure, height=2.2),
    )


def _gear_table(advice: FisheryAdvice, plan: Plan) -> Block | None:
    shares = advice.share_assessed
    rows: list[list[Cell]] = [
        [
            gear,
            blocks.cell(words.effort_change(plan.effort[gear]), strong=True)
            if gear in plan.effort
            else "",
            words.change_cell(first.value_change),
            words.change_cell(fifth.value_change),
            share_text(shares["by_gear"].get(gear, shares["total"])),
        ]
        for gear, first, fifth in tables.gear_years(plan)
    ]
    columns = ["Gear", "Effort", "First year", "Fifth year", "Share of catch assessed"]
    return blocks.table(columns, rows, align="trrrr")


def _baseline(advice: FisheryAdvice, unchanged: Outcome) -> str:
    landed = sum(stock["landings_t"] for stock in advice.stocks if stock["is_projected"])
    fifth = unchanged.catch_t
    value, low, high = (weight(1000 * (x or 0)) for x in (fifth.value, fifth.low, fifth.high))
    later = (
        f"With no change, the catch of the assessed stocks would be about {value} in the fifth year"
    )
    year = advice.fishery.last_year
    if any(stock.species in year.counted for stock in advice.fishery.fished):
        return f"{later} (very likely {low} to {high})."
    return (
        f"{later} (very likely {low} to {high}). It was {weight(1000 * landed)} in {year.period}."
    )
