"""The manager's page: how much to catch, and what each change would do."""

from __future__ import annotations

import re

from assessment.report import blocks
from assessment.report.blocks import Block, Rows
from assessment.report.words import EFFORT_MEANS, GEAR_MEANS, STATUS_TONES, chance, change, weight
from assessment.status import Estimate
from assessment.status.advice import FAIRLY_SURE, Advice, Baseline, Effect, Option, Target
from assessment.wording import percent

_CLEARLY_MORE = 1.05


def advice_blocks(advice: Advice, year: int | None) -> list[Block | None]:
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
            *_change_cells(option, advice.baseline),
            _outcome_cell(option),
        ]
        for option in options
    ]
    verdict, *trade_offs = advice.summary
    sentences = [
        f"{verdict} {_target(advice.target)}".strip(),
        _baseline(advice.baseline, year),
        _odd_year(advice),
        *trade_offs,
        *advice.warnings,
    ]
    return [
        blocks.note(
            EFFORT_MEANS,
            "The target is the effort to aim for. It is lower while a stock needs to grow back.",
        ),
        blocks.bullets(filter(None, sentences)),
        blocks.table(
            ["Change", *columns],
            rows,
            align="t" + "r" * (len(columns) - 1) + "l",
            groups=[("", 1), *groups],
        ),
    ]


def small_print(advice: Advice) -> list[str]:
    said = [
        GEAR_MEANS,
        "A larger mesh means nets with wider holes. Adult fish are given by weight.",
    ]
    if any("×" in change(option.long_run.spawning_stock) for option in advice.options):
        said.append("“× 3” means three times as much.")
    if advice.projection is None:
        said.append(
            "“Long run” means after about one lifetime of these fish. The figures are rough. They "
            "assume that the same number of young fish join the stock each year. The loss of catch "
            "is largest in the first months after a change."
        )
    else:
        said.append(
            "Each change is compared with no change in the same year. “Safe” is the chance that "
            "the stock is not overfished in the fifth year."
        )
    if any(option.name == "minimum_size" for option in advice.options):
        said.append(
            f"A minimum size is assumed to save {percent(advice.survival)} of the fish below that "
            "size."
        )
    said.append(
        f"When months are closed, {percent(advice.displaced)} of their fishing is assumed to move "
        "to other months."
    )
    if not advice.has_value:
        said.append("The value of the catch is not shown, as no prices were given.")
    return said


def _target(target: Target | None) -> str:
    if target is None:
        return ""
    catch = target.catch_t
    if target.effort > _CLEARLY_MORE * target.step:
        next_year = f" That would catch about {_tonnes(catch.value)} next year." if catch else ""
        return (
            "If the estimates are right, the stock would be healthy in the long run even at "
            f"{target.effort:.1f} times today's effort.{next_year} Any increase should come in "
            "small steps."
        )
    if catch is None:
        return ""
    return f"At the target effort, next year's catch would be about {_tonnes_with_range(catch)}."


def _baseline(baseline: Baseline | None, year: int | None) -> str:
    if baseline is None:
        return ""
    return (
        f"The calculation puts the catch of {year} at about {_tonnes(baseline.last_year_t)}. With "
        f"no change, it would be about {_tonnes(baseline.first_year_t.value)} next year, and "
        f"about {_tonnes_with_range(baseline.fifth_year_t)} in the fifth year."
    )


def _odd_year(advice: Advice) -> str:
    if (odd := advice.odd_last_year) is None:
        return ""
    how = f"{odd.ratio:.1f} times" if odd.ratio > 1 else f"only {percent(round(odd.ratio, 2))} of"
    said = f"The last year was unusual. Fishing was {how} what it was in the years before."
    if any(option.name == "earlier_effort" for option in advice.options):
        return f"{said} The table also shows a return to the earlier effort."
    return said


def _tonnes(tonnes: float | None) -> str:
    return weight(1000 * (tonnes or 0.0))


def _tonnes_with_range(tonnes: Estimate) -> str:
    if tonnes.low is None or tonnes.high is None:
        return _tonnes(tonnes.value)
    low, high = _tonnes(tonnes.low), _tonnes(tonnes.high)
    low = low.removesuffix(f" {high.rpartition(' ')[2]}")
    return f"{_tonnes(tonnes.value)} (very likely {low} to {high})"


def _change_cells(option: Option, baseline: Baseline | None) -> list[str]:
    """Every other row is stated against no change, so that row gives its catch in tonnes."""
    cells = [*_effect_cells(option.first_year)[:1], *_effect_cells(option.long_run)]
    if option.name == "no_change" and baseline:
        catches = (baseline.first_year_t, baseline.fifth_year_t)
        cells[:2] = [re.sub(" tonnes?", "\u00a0t", _tonnes(each.value)) for each in catches]
    return cells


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
