"""The parts of a fishery's report that follow the minister's page."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from assessment.fishery import FisheryAdvice, Outcome
from assessment.fishery.advice import DISPLACED, best_ban
from assessment.report import blocks
from assessment.report.blocks import Block, Cell
from assessment.report.canvas import figure
from assessment.report.fishery import _plots as plots
from assessment.report.fishery import tables, words
from assessment.report.fishery._page_one import share_text, stock_table
from assessment.report.words import MISSING, rounded, weight
from assessment.status import Estimate
from assessment.wording import first_few, percent

_SPECIES_LISTED = 15


def trade_off(advice: FisheryAdvice) -> Block | None:
    plan, unchanged = advice.plan, advice.no_change
    if plan is None or unchanged is None:
        return None
    line = [plan, *(each for each in advice.trade_off if each.effort != plan.effort)]
    numbered = {str(at): each for at, each in enumerate(advice.measures, start=1)}
    named = {"The plan": plan, "No change": unchanged, **numbered}
    worth = words.worth(advice)
    has_costs = advice.fishery.costs is not None

    def row(label: str, outcome: Outcome, detail: str = "") -> list[Cell]:
        return [
            blocks.cell(label, detail=detail),
            words.change_cell(outcome.first_year.value_change),
            words.change_cell(outcome.value_change),
            *[_money(outcome.profit)] * has_costs,
            blocks.cell(str(len(outcome.at_risk)), detail=first_few(outcome.at_risk, 1)),
        ]

    rows = [
        row("No change", unchanged),
        *(row(each.name, each, words.efforts(each.effort)) for each in line),
        *(row(f"{number}. {each.name}", each) for number, each in numbered.items()),
    ]
    columns = ["", "First year", "Fifth year", *["Fifth year's profit"] * has_costs, "At risk"]
    caption = (
        f"The line shows the highest {words.earnings(advice)} for each number of stocks that are "
        "left at risk. The numbers are the measures in the table."
    )
    losses: blocks.Rows = [
        [gear, words.change_cell(each.value_change)]
        for gear, each in plan.safety_cost.by_gear.items()
    ]
    draw = partial(plots.draw_trade_off, named=named, line=line, worth=worth)
    return blocks.section(
        f"{worth.capitalize()} against risk",
        blocks.figures(figure("The fifth year", caption, draw, wide=True)),
        blocks.table(
            columns,
            rows,
            align="t" + "r" * (len(columns) - 1),
            groups=[("", 1), (worth.capitalize(), 2), ("", len(columns) - 3)],
        ),
        _economic_yield(advice) if has_costs else None,
        blocks.heading("What safety costs each gear"),
        blocks.paragraph(words.safety_in_words(advice, plan)),
        blocks.table(
            ["Gear", f"Fifth year's {worth}, compared with the effort that earns most"],
            losses if plan.limiting else [],
            align="tr",
        ),
    )


def ban_months(advice: FisheryAdvice) -> Block | None:
    title, months = "The best months for a ban", advice.ban_months
    if advice.plan is None:
        return None
    if months is None:
        reason = "The data does not show differences between months. Monthly landings are needed."
        return blocks.section(title, blocks.paragraph(reason))
    caption = (
        f"Each month is closed alone, for every gear, and {percent(DISPLACED)} of its effort moves "
        "to the other months. The change in adult fish is the mean of the stocks."
    )
    draw = partial(plots.draw_months, months=months, worth=words.worth(advice))
    best = " and ".join(best_ban(months).values())
    return blocks.section(
        title,
        blocks.paragraph(f"Of any two months in a row, closing {best} adds most adult fish."),
        blocks.figures(figure("The fifth year, by the month closed", caption, draw, wide=True)),
    )


def measures(advice: FisheryAdvice) -> Block | None:
    if advice.plan is None or advice.no_change is None:
        return None
    weaker = [name for name, stock in advice.fishery.stocks.items() if stock.is_weaker]
    parts: list[Block | None] = []
    for outcome in (advice.plan, *advice.measures):
        parts += [
            blocks.heading(outcome.name),
            blocks.paragraph(words.rules_in_words(outcome.rules)),
            tables.by_gear(outcome, has_prices=advice.fishery.has_prices),
            tables.by_stock(outcome, advice.no_change, weaker),
        ]
    return blocks.section("Each measure, by gear and by stock", *parts)


def stocks(
    advice: FisheryAdvice, ranked: plots.Stocks, worded: Callable[[str], str]
) -> Block | None:
    rows = [
        [
            f"{x['number']}. {x['species']}",
            x["method"],
            str(x["year"] or MISSING),
            share_text(x["share_of_landings"]),
            ", ".join(f"{gear} {percent(y)}" for gear, y in x["gear_shares"].items() if y >= 0.005),
        ]
        for x in ranked
    ]
    columns = ["Stock", "Route", "Year", "Share of landings", "Gears' shares of its catch"]
    return blocks.section(
        "The stocks",
        stock_table(advice, ranked),
        blocks.table(columns, rows, align="tlrrt"),
        blocks.bullets(f"{x['species']}: {worded(text)}" for x in ranked for text in x["warnings"]),
    )


def not_assessed(
    advice: FisheryAdvice, ranked: plots.Stocks, worded: Callable[[str], str]
) -> Block | None:
    year, shares = advice.fishery.last_year, advice.share_assessed
    total_kg = year.kg.sum(axis=None)
    species = [
        [name, weight(1000 * tonnes), percent(1000 * tonnes / total_kg)]
        for name, tonnes in advice.not_assessed_t.items()
    ]
    gears = [
        [gear, weight(year.kg[gear].sum()), share_text(1 - share)]
        for gear, share in shares["by_gear"].items()
    ]
    return blocks.section(
        "What was not assessed",
        blocks.paragraph(
            f"Of the {weight(total_kg)} landed in {year.period}, {share_text(1 - shares['total'])} "
            "is of species that are not projected. No total in this report includes them."
        ),
        blocks.bullets(f"{x['species']}: {worded(x['reason'])}" for x in ranked if x["reason"]),
        blocks.table(["Gear", "Landed", "Not assessed"], gears, align="trr"),
        blocks.table(["Not assessed", "Landed", "Share"], species[:_SPECIES_LISTED], align="trr"),
        blocks.note(
            "The workbook also lists the species with smaller landings."
            * (len(species) > _SPECIES_LISTED)
        ),
    )


def basis(advice: FisheryAdvice, notes: Sequence[str], sources: Sequence[str]) -> Block | None:
    assumptions = [
        "Each stock is fitted alone, and followed for five years with random numbers of young "
        "fish. No stock eats another.",
        "A change of a gear's effort changes its fishing of every stock in the same proportion. "
        "Fishers do not switch to other species, gears or grounds.",
        "Prices and the catching power of a trip stay as they are. A large fish has the same "
        "price for each kg as a small one.",
        "Unless a measure says otherwise, all fish below a minimum size are saved, and no effort "
        "moves from closed months to open ones.",
        f"The plan sets each gear's effort, {words.BOUNDS}. Of all the efforts that keep every "
        f"assessed stock safe, it has the highest {words.earnings(advice)} in the fifth year. "
        f"{words.SAFE_MEANS} A gear that catches no assessed stock stays as it is.",
        "The changes are known much better than the tonnes are.",
    ]
    return blocks.section(
        "Sources and assumptions",
        blocks.bullets(sources),
        blocks.heading("Assumptions"),
        blocks.bullets(assumptions),
        *[blocks.heading("Cautions")] * bool(advice.warnings or notes),
        blocks.bullets([*advice.warnings, *notes]),
    )


def _economic_yield(advice: FisheryAdvice) -> Block | None:
    richest = advice.trade_off[-1]
    return blocks.paragraph(
        f"The maximum economic yield is {weight(1000 * (richest.catch_t.value or 0))} in the "
        f"fifth year, with {words.efforts(richest.effort)}. Only efforts {words.BOUNDS} were "
        "tried. Profit covers only the assessed stocks. Their share of a gear's costs equals "
        "their share of the value of its catch."
    )


def _money(estimate: Estimate | None) -> Cell:
    if estimate is None:
        return MISSING
    interval = f"{rounded(estimate.low, 2)} to {rounded(estimate.high, 2)}"
    return blocks.cell(rounded(estimate.value, 2), detail=interval)
