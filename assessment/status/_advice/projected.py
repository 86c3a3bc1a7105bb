"""The options that an integrated fit is projected under, and what they come to.

They are less effort, half the effort of one gear, a 20 % larger mesh, a minimum size at maturity,
the best ban of two months, and a catch limit at the advised effort. A return to earlier years'
effort is tried if the last F is 1.6 times above or below theirs.
"""

from __future__ import annotations

import calendar
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.integrated import IntegratedFit, Measure
from assessment.integrated.projection import outlook as projecting
from assessment.integrated.projection.measures import NO_CHANGE
from assessment.integrated.projection.outlook import Outlook
from assessment.status._advice.options import (
    MESH_RISE,
    Advice,
    Effect,
    Option,
    Price,
    displacement,
    effort_changes,
    f_over_healthy,
    healthy_effort,
    options_table,
    trade_off,
)
from assessment.status._advice.target import (
    Baseline,
    OddYear,
    Target,
    odd_year_of,
    target_of,
    verdict,
)
from assessment.status._life_history import limits
from assessment.status.outcome import Estimate, StockAssessment
from assessment.wording import percent

YEARS = 5
DRAWS = 200
# Few draws are enough to rank the months.
_DRAWS_FOR_MONTHS = 20
_GEAR_CUT = 0.5
_LEAST_SHARE_OF_A_GEAR = 0.05
_EFFORT_FACTORS = np.geomspace(0.003, 1000, 56)

# An option's key, what exactly it assumes, and the measure under its label.
Trial = tuple[str, str, Measure]


def projected_advice(
    assessment: StockAssessment,
    fit: IntegratedFit,
    price: Price | None,
    survival: float,
    displaced: float,
) -> Advice:
    settings = assessment.settings
    outlook = Outlook(fit, price, YEARS, limits(settings), DRAWS, settings.seed)
    sprs = projecting.spr_by_effort(fit, _EFFORT_FACTORS)[-1]
    fishing = f_over_healthy(
        _EFFORT_FACTORS, sprs, assessment.estimates["spr"], settings.healthy_spr
    )
    target = target_of(assessment, healthy_effort(fishing, fit.spr, settings.healthy_spr))
    odd = odd_year_of(assessment)
    months = _ban_months(outlook, displaced)
    trials = [
        *_effort_trials(fit, fishing, target, odd),
        *_size_trials(assessment, survival),
        _ban(months, displaced),
    ]
    if projecting.has_tonnes(fit):
        target = replace(target, catch_t=_next_catch_t(outlook, target.effort))
        trials.append(_limit(outlook, target))
    projection = outlook.projection([measure for _, _, measure in trials])
    trials.insert(0, ("no_change", f"Fishing as in {fit.year}", Measure(NO_CHANGE)))
    options = [_option(trial, projection.table) for trial in trials]
    return Advice(
        table=options_table(options),
        summary=(verdict(assessment, target), trade_off(options, "the fifth year's catch")),
        options=tuple(options),
        f_over_healthy=fishing,
        has_value=price is not None,
        target=target,
        baseline=_baseline(fit, projection.table) if projecting.has_tonnes(fit) else None,
        odd_last_year=odd,
        survival=survival,
        displaced=displaced,
        projection=projection,
        ban_months=months,
    )


def _effort_trials(
    fit: IntegratedFit, fishing: Estimate, target: Target, odd: OddYear | None
) -> Iterator[Trial]:
    for change in effort_changes(fishing, target):
        yield change.name, change.detail, Measure(change.label, effort=change.effort)
    if odd:
        measure = Measure("The effort of earlier years", effort=odd.effort)
        yield "earlier_effort", f"As before {fit.year}", measure
    landed = projecting.last_catch_kg(fit)
    gears = landed.index[landed >= _LEAST_SHARE_OF_A_GEAR * landed.sum()]
    for gear in gears if len(gears) > 1 else ():
        measure = Measure(f"Half the effort by {gear}", effort={gear: 1 - _GEAR_CUT})
        yield "gear_effort", "The other gears go on as now", measure


def _size_trials(assessment: StockAssessment, survival: float) -> Iterator[Trial]:
    detail = f"Every gear takes fish {percent(MESH_RISE)} longer"
    yield "larger_mesh", detail, Measure(f"A {percent(MESH_RISE)} larger mesh", mesh=1 + MESH_RISE)
    smallest = float(f"{assessment.settings.maturity_length:.2g}")
    label = f"A minimum size of {smallest:g} cm"
    which = "Smaller fish" if survival == 1 else f"{percent(survival)} of smaller fish"
    measure = Measure(label, minimum_length=smallest, survival=survival)
    yield "minimum_size", f"{which} are avoided, or put back alive", measure


def _ban_months(outlook: Outlook, displaced: float) -> pd.DataFrame | None:
    """None where the data or the model's steps are too coarse to tell the months apart."""
    if not projecting.tells_months_apart(outlook.fit):
        return None
    futures = outlook.futures.thinned(_DRAWS_FOR_MONTHS)
    unchanged = futures.follow(Measure(NO_CHANGE))
    rows = []
    for month in range(1, 13):
        course = futures.follow(Measure("Ban", closed_months=(month,), displaced=displaced))
        changes = [projecting.change(course, unchanged, x) for x in ("catch_kg", "spawning_kg")]
        rows.append((month, *(np.median(each[:, -1]) for each in changes)))
    return pd.DataFrame(rows, columns=["month", "catch", "spawning_stock"])


def _ban(months: pd.DataFrame | None, displaced: float) -> Trial:
    detail = displacement(displaced)
    if months is None:
        measure = Measure("Two closed months a year", effort=1 - (1 - displaced) * 2 / 12)
        return "closed_season", f"Any two months, {detail}", measure
    gains = months["spawning_stock"].to_numpy()
    first = int(np.argmax(gains + np.roll(gains, -1)))
    closed = (first + 1, (first + 1) % 12 + 1)
    label = f"A ban in {' and '.join(calendar.month_name[month] for month in closed)}"
    measure = Measure(label, closed_months=closed, displaced=displaced)
    return "closed_season", f"The best two months, {detail}", measure


def _limit(outlook: Outlook, target: Target) -> Trial:
    catch = target.catch_t if target.step == target.effort else _next_catch_t(outlook, target.step)
    assert catch and catch.value is not None
    kg = float(f"{1000 * catch.value:.2g}")
    amount = f"{kg / 1000:,.0f} tonnes" if kg >= 10_000 else f"{kg:,.0f} kg"
    measure = Measure(f"A catch limit of {amount}", effort=max(target.step, 1), catch_limit_kg=kg)
    return "catch_limit", "A year: next year's catch at the advised effort", measure


def _next_catch_t(outlook: Outlook, effort: float) -> Estimate:
    course = outlook.futures.follow(Measure("Target", effort=effort), years=1)
    return _tonnes(np.quantile(course["catch_kg"], [0.5, 0.025, 0.975]))


def _baseline(fit: IntegratedFit, table: pd.DataFrame) -> Baseline:
    rows = table[table["measure"] == NO_CHANGE][["catch_kg", "catch_kg_low", "catch_kg_high"]]
    first, *_, fifth = rows.to_numpy()
    return Baseline(
        last_year_t=float(projecting.last_catch_kg(fit).sum() / 1000),
        first_year_t=_tonnes(first),
        fifth_year_t=_tonnes(fifth),
    )


def _tonnes(kg: Floats) -> Estimate:
    return Estimate(*map(float, kg / 1000))


def _option(trial: Trial, table: pd.DataFrame) -> Option:
    name, detail, measure = trial
    first, *_, last = table[table["measure"] == measure.name].to_dict("records")

    def effect(year: dict[str, float]) -> Effect:
        return Effect(year["catch_kg_change"], year.get("value_change"), year["spawning_kg_change"])

    return Option(
        name=name,
        label=measure.name,
        detail=detail,
        first_year=effect(first),
        long_run=effect(last),
        spr=last["spr"],
        status=last["status"],
        above_limit=last["above_limit"],
        healthy=last["healthy"],
    )
