"""What less effort, a larger mesh or a closed season would do to a stock in a steady state."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.errors import AssessmentError, UnsuitableDataError
from assessment.growth import GrowthCurve
from assessment.prediction import Stock, thompson_bell, transition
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
from assessment.status._advice.target import odd_year_of, target_of, verdict
from assessment.status._life_history import limits
from assessment.status.outcome import StockAssessment
from assessment.wording import percent

_CLOSED_MONTHS = (1, 2)
_EFFORT_FACTORS = np.append(0, np.geomspace(0.001, 1000, 401))
# Where only M/K is known, any K gives the same long run.
_NOMINAL_K = 0.5


def steady_advice(
    assessment: StockAssessment, spr: float, price: Price | None, survival: float, displaced: float
) -> Advice:
    rates = steady_rates(assessment)
    today, selection = Stock.by_length(**rates._asdict(), price=price), rates.selection
    settings = assessment.settings
    has_k = assessment.growth is not None

    def option(name: str, label: str, detail: str, changed: Stock) -> Option:
        first_year, long_run = _effects(today, changed)
        # The model gives the change; the level is the headline's, so that the two agree.
        new_spr = min(spr * (1 + long_run.spawning_stock), 1.0)
        return Option(
            name=name,
            label=label,
            detail=detail,
            first_year=first_year if has_k else None,
            long_run=long_run,
            spr=new_spr,
            status=limits(settings).classify(new_spr),
        )

    spawning = thompson_bell(today, factors=_EFFORT_FACTORS).table["spawning_biomass"].to_numpy()
    sprs = spr * spawning / np.interp(1, _EFFORT_FACTORS, spawning)
    fishing = f_over_healthy(
        _EFFORT_FACTORS, sprs, assessment.estimates["spr"], settings.healthy_spr
    )
    target = target_of(assessment, healthy_effort(fishing, spr, settings.healthy_spr))
    options = [
        option(change.name, change.label, change.detail, today.with_effort(change.effort))
        for change in effort_changes(fishing, target)
    ]
    if odd := odd_year_of(assessment):
        label, detail = "The effort of earlier years", "As before the last year"
        options.append(option("earlier_effort", label, detail, today.with_effort(odd.effort)))
    closed = len(_CLOSED_MONTHS)
    warnings = []
    larger = (selection[0] * (1 + MESH_RISE), selection[1] * (1 + MESH_RISE))
    try:
        options.append(
            option(
                "larger_mesh",
                f"A {percent(MESH_RISE)} larger mesh",
                f"Nets catch fish over about {larger[0]:.1f} cm, instead of {selection[0]:.1f} cm",
                today.with_mesh(selection, larger),
            )
        )
    except AssessmentError:
        warnings.append("A larger mesh is not shown, as it would catch almost none of these fish.")
    options.append(
        option(
            "closed_season",
            "Two closed months a year",
            f"Fishing stops in any two months, {displacement(displaced)}",
            today.with_effort(1 + displaced * closed / (12 - closed)).with_closed_season(
                _CLOSED_MONTHS
            ),
        )
    )
    return Advice(
        table=options_table(options),
        summary=(verdict(assessment, target), trade_off(options, "the long-term catch")),
        options=tuple(options),
        f_over_healthy=fishing,
        has_value=price is not None,
        target=target,
        odd_last_year=odd,
        survival=survival,
        displaced=displaced,
        warnings=tuple(warnings),
    )


class SteadyRates(NamedTuple):
    """What Thompson and Bell's model takes from a status. The pairs are L50 and L95."""

    growth: GrowthCurve
    m: float
    f: float
    selection: tuple[float, float]
    maturity: tuple[float, float]
    b: float


def steady_rates(assessment: StockAssessment) -> SteadyRates:
    def known(name: str) -> float:
        value = assessment.value(name)
        if not value:
            raise UnsuitableDataError(f"The options need `{name}`, which is unknown or zero.")
        return value

    m = known("m") if assessment.growth else known("m_over_k") * _NOMINAL_K
    return SteadyRates(
        growth=assessment.growth or GrowthCurve(known("linf"), _NOMINAL_K),
        m=m,
        f=known("f") if assessment.growth else known("f_over_m") * m,
        selection=(known("l50"), known("l95")),
        maturity=(known("maturity_length"), known("maturity_length_95")),
        b=assessment.settings.weight_b or 3.0,
    )


def _effects(today: Stock, changed: Stock) -> tuple[Effect, Effect]:
    years = transition(today, changed, years=1).table
    before, first_year = years.iloc[0], years.iloc[1]
    long_run = thompson_bell(changed, factors=[1.0]).table.iloc[0]

    def effect(after: pd.Series) -> Effect:
        change = {
            name: float(after[name] / before[name] - 1)
            for name in ("yield", "value", "spawning_biomass")
            if name in before
        }
        return Effect(change["yield"], change.get("value"), change["spawning_biomass"])

    return effect(first_year), effect(long_run)
