"""The options that an integrated fit is projected under, and what they come to."""

from __future__ import annotations

import calendar
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.integrated import IntegratedFit, Measure
from assessment.integrated.projection.outlook import NO_CHANGE, Outlook, spr_by_effort
from assessment.status._advice.options import (
    EFFORT_CUT,
    MESH_RISE,
    Advice,
    Effect,
    Option,
    Price,
    cut_to_health,
    f_over_healthy,
    options_table,
    trade_off,
    verdict,
)
from assessment.status._life_history import limits
from assessment.status.outcome import StockAssessment
from assessment.wording import percent

YEARS = 5
_DRAWS = 200
# Ranking the months needs no odds.
_DRAWS_FOR_MONTHS = 20
_GEAR_CUT = 0.5
_LEAST_SHARE_OF_A_GEAR = 0.05
_LIMIT_OVER_RECENT_CATCH = 0.8
_EFFORT_FACTORS = np.geomspace(0.003, 100, 40)

# An option's key, what exactly it assumes, and the measure under its label.
Trial = tuple[str, str, Measure]


def projected_advice(
    assessment: StockAssessment, fit: IntegratedFit, price: Price | None
) -> Advice:
    settings = assessment.settings
    outlook = Outlook(fit, price, YEARS, limits(settings), _DRAWS, settings.seed)
    path = [
        f_over_healthy(_EFFORT_FACTORS, sprs, year.estimates["spr"], settings.healthy_spr)
        for year, sprs in zip(assessment.by_year, spr_by_effort(fit, _EFFORT_FACTORS), strict=True)
    ]
    cut = cut_to_health(assessment, path[-1])
    months = _ban_months(outlook)
    trials = [*_effort_trials(fit, cut), *_size_trials(assessment), _ban(months), _limit(fit)]
    projection = outlook.projection([measure for _, _, measure in trials])
    trials.insert(0, ("no_change", f"Fishing as in {fit.year}", Measure(NO_CHANGE)))
    options = [_option(trial, projection.table) for trial in trials]
    return Advice(
        table=options_table(options),
        summary=(verdict(assessment, cut), trade_off(options, "The fifth year's catch")),
        options=tuple(options),
        f_over_healthy=path[-1],
        has_value=price is not None,
        projection=projection,
        ban_months=months,
        _yearly_f_over_healthy=tuple(each.value for each in path),
    )


def _effort_trials(fit: IntegratedFit, cut: float | None) -> Iterator[Trial]:
    cuts = {cut: ("healthy_effort", "Enough to become healthy")} if cut else {}
    cuts[EFFORT_CUT] = ("less_effort", "Fewer boats, days or nets, for every gear")
    for share, (name, detail) in sorted(cuts.items()):
        yield name, detail, Measure(f"{percent(share)} less effort", effort=1 - share)
    landed = _last_landings(fit)
    gears = landed.index[landed >= _LEAST_SHARE_OF_A_GEAR * landed.sum()]
    for gear in gears if len(gears) > 1 else ():
        measure = Measure(f"Half the effort by {gear}", effort={gear: 1 - _GEAR_CUT})
        yield "gear_effort", "The other gears go on as now", measure


def _size_trials(assessment: StockAssessment) -> Iterator[Trial]:
    detail = f"Every gear takes fish {percent(MESH_RISE)} longer"
    yield "larger_mesh", detail, Measure(f"A {percent(MESH_RISE)} larger mesh", mesh=1 + MESH_RISE)
    smallest = float(f"{assessment.settings.maturity_length:.2g}")
    measure = Measure(f"A minimum size of {smallest:g} cm", minimum_length=smallest)
    yield "minimum_size", "Smaller fish are avoided, or put back alive", measure


def _ban_months(outlook: Outlook) -> pd.DataFrame | None:
    """None where the data or the model's steps are too coarse to tell the months apart."""
    layout = outlook.fit._posterior.point.model.layout
    if outlook.fit.step_months > 2 or not layout.records.has_monthly_landings:
        return None
    light = replace(outlook, price=None, draws=_DRAWS_FOR_MONTHS)
    ends = [light.table(Measure("Ban", closed_months=(x,))).iloc[-1] for x in range(1, 13)]
    rows = [(at + 1, x["catch_kg_change"], x["spawning_kg_change"]) for at, x in enumerate(ends)]
    return pd.DataFrame(rows, columns=["month", "catch", "spawning_stock"])


def _ban(months: pd.DataFrame | None) -> Trial:
    detail = "with no extra fishing in the others"
    if months is None:
        measure = Measure("Two closed months a year", effort=10 / 12)
        return "closed_season", f"Any two, {detail}", measure
    gains = months["spawning_stock"].to_numpy()
    first = int(np.argmax(gains + np.roll(gains, -1)))
    closed = (first + 1, (first + 1) % 12 + 1)
    label = f"A ban in {' and '.join(calendar.month_name[month] for month in closed)}"
    return "closed_season", f"The best two months, {detail}", Measure(label, closed_months=closed)


def _limit(fit: IntegratedFit) -> Trial:
    kg = float(f"{_LIMIT_OVER_RECENT_CATCH * _last_landings(fit).sum():.2g}")
    amount = f"{kg / 1000:,.0f} tonnes" if kg >= 10_000 else f"{kg:,.0f} kg"
    detail = f"A year: about {percent(_LIMIT_OVER_RECENT_CATCH)} of the last year's recorded catch"
    return "catch_limit", detail, Measure(f"A catch limit of {amount}", catch_limit_kg=kg)


def _last_landings(fit: IntegratedFit) -> pd.Series:
    landings = fit.landings_fits
    return (
        landings[landings["time"] > landings["time"].max() - 0.99].groupby("gear")["fitted"].sum()
    )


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
