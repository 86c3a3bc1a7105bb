"""A measure's effects by gear and by stock, as the report and the "What if?" page show them."""

from __future__ import annotations

from collections.abc import Sequence

from assessment.fishery import Outcome
from assessment.fishery.outcome import Change
from assessment.report import blocks
from assessment.report.blocks import Block, Cell
from assessment.report.fishery.words import chance_cell, change_cell

ALL_GEARS = "All gears"


def gear_years(outcome: Outcome) -> list[tuple[str, Change, Change]]:
    """Each gear's first and fifth year, and then those of all together."""
    first = outcome.first_year
    rows = [(gear, first.by_gear[gear], each) for gear, each in outcome.by_gear.items()]
    return [*rows, (ALL_GEARS, first, outcome)]


def by_gear(outcome: Outcome, *, has_prices: bool) -> Block | None:
    figures = ["catch", "value"] if has_prices else ["catch"]
    rows: list[list[Cell]] = [
        [gear, *(change_cell(getattr(year, f"{x}_change")) for year in years for x in figures)]
        for gear, *years in gear_years(outcome)
    ]
    return blocks.table(
        ["Gear", *map(str.capitalize, 2 * figures)],
        rows,
        align="t" + "rr" * len(figures),
        groups=[("", 1), ("First year", len(figures)), ("Fifth year", len(figures))],
    )


def by_stock(outcome: Outcome, unchanged: Outcome, weaker: Sequence[str]) -> Block | None:
    rows = [
        [
            stock_cell(species, is_weaker=species in weaker),
            change_cell(outcome.first_year.by_stock[species].catch_change),
            change_cell(each.catch_change),
            change_cell(each.spawning_change),
            chance_cell(unchanged.by_stock[species].above_limit),
            chance_cell(each.above_limit),
        ]
        for species, each in outcome.by_stock.items()
    ]
    return blocks.table(
        ["Stock", "Catch", "Catch", "Adult fish", "No change", "This"],
        rows,
        align="trrrrr",
        groups=[("", 1), ("First year", 1), ("Fifth year", 2), ("Chance not overfished", 2)],
    )


def stock_cell(name: str, *, is_weaker: bool) -> Block:
    return blocks.cell(name, detail="Less sure: from fish sizes alone" if is_weaker else "")
