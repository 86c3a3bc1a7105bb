"""The manager's page: how much to catch, and what each change would do."""

from __future__ import annotations

from assessment.report import blocks
from assessment.report.blocks import Block, Rows
from assessment.report.words import STATUS_TONES, chance, change
from assessment.status.advice import FAIRLY_SURE, Advice, Effect, Option


def advice_blocks(advice: Advice) -> list[Block | None]:
    options = _worth_showing(advice)
    is_projected = advice.projection is not None
    measures = ["Catch", "Value", "Adult fish"] if advice.has_value else ["Catch", "Adult fish"]
    groups = [("Fifth year" if is_projected else "Long run", len(measures) + 1)]
    columns = [*measures, "Safe" if is_projected else "Status"]
    if options[0].first_year:
        groups = [("First year", 1), *groups]
        columns = ["Catch", *columns]
    rows: Rows = [
        [
            blocks.cell(option.label, detail="" if is_projected else option.detail, strong=True),
            *_effect_cells(option.first_year)[:1],
            *_effect_cells(option.long_run),
            _outcome_cell(option),
        ]
        for option in options
    ]
    return [
        blocks.bullets([*advice.summary, *advice.warnings]),
        blocks.table(
            ["Change", *columns],
            rows,
            align="t" + "r" * (len(columns) - 1) + "l",
            groups=[("", 1), *groups],
        ),
    ]


def small_print(advice: Advice) -> list[str]:
    said = ["Effort is the amount of fishing: boats, days or nets. Adult fish are given by weight."]
    if advice.projection is None:
        said.append(
            "The figures assume that as many young fish arrive each year as now. Read them as "
            "direction and rough size. The first months after a change cost the most."
        )
    else:
        said.append(
            "Each change is compared with going on as now. Safe is the chance that the stock is "
            "not overfished in the fifth year."
        )
    if not advice.has_value:
        said.append("The value of the catch is not shown, as no prices were given.")
    return said


def _worth_showing(advice: Advice) -> list[Option]:
    """Of the gears, only the one whose rest would leave most spawners."""
    by_gear = [option for option in advice.options if option.name == "gear_effort"]
    weaker = sorted(by_gear, key=lambda option: option.long_run.spawning_stock)[:-1]
    return [option for option in advice.options if option not in weaker]


def _effect_cells(effect: Effect | None) -> list[str]:
    changes = (effect.catch, effect.value, effect.spawning_stock) if effect else ()
    return [change(each) for each in changes if each is not None]


def _outcome_cell(option: Option) -> Block:
    if option.above_limit is None:
        return blocks.cell(option.status.capitalize(), tone=STATUS_TONES[option.status])
    if option.above_limit >= FAIRLY_SURE:
        return blocks.cell(chance(option.above_limit), tone="good")
    return blocks.cell(
        chance(option.above_limit), tone="fair" if option.above_limit >= 0.5 else "bad"
    )
