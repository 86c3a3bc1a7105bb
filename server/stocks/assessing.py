"""From a run's stored inputs to its assessment and its report's context. No database is read."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.cohort import age_vpa
from assessment.errors import AssessmentError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.production import equilibrium_production, state_space_production
from assessment.report import ReportContext, report_advice
from assessment.result import Result, to_plain
from assessment.status import Advice, Settings, StockAssessment, assess_stock
from assessment.synthesis import synthesis_data, synthesis_text
from server.stocks.catch_history import NO_HISTORY, with_history
from server.stocks.catch_only import catch_only_view
from server.stocks.inputs import Inputs
from server.stocks.life_history import fit_single_fish

FEWEST_YEARS = 8
PUBLISHED_CAUTION = "The catches of {} years are as published, not estimated, and have no effort."
EQUILIBRIUM_CAUTION = (
    "No fit through time was possible, so each year is taken to be in equilibrium. "
    "That overstates MSY while effort is rising."
)
# The report's results from other data than the lengths, which the stored result also holds.
_FURTHER_PARTS = ("production", "age_vpa", "length_weight", "maturity")


@dataclass(frozen=True)
class Findings:
    """All that a run works out. `result` is the content of result.json."""

    assessment: StockAssessment
    context: ReportContext
    advice: Advice | None
    result: dict[str, Any]


def findings(inputs: Inputs) -> Findings:
    assessment = assess(inputs)
    context = context_for(inputs, assessment)
    advice = None
    with suppress(UnsuitableDataError):  # The report gives the reason.
        advice = report_advice(assessment, context)
    result = assessment.to_dict()
    result["warnings"] += context.warnings
    result["advice"] = advice and advice.to_dict()
    further = {name: getattr(context, name) for name in _FURTHER_PARTS}
    result["parts"] |= {name: to_plain(part) for name, part in further.items() if part is not None}
    return Findings(assessment, context, advice, result)


def assess(inputs: Inputs) -> StockAssessment:
    settings = Settings.from_dict(inputs["settings"])
    assessment = assess_stock(
        lengths_in(inputs), settings, landings=fishery_in(inputs), price=inputs["price"]
    )
    history = inputs.get("catch_history", NO_HISTORY)
    used = history["used"] if assessment.method == "integrated" else ()
    return replace(
        assessment,
        assumptions=(*assessment.assumptions, *used),
        warnings=(*assessment.warnings, *history["cautions"]),
    )


def fishery_in(inputs: Inputs) -> pd.DataFrame | None:
    """The landings that the integrated model is given, if any."""
    if inputs.get("fishery") is None:
        return None
    return with_history(inputs["fishery"], inputs.get("catch_history", NO_HISTORY))


def lengths_in(inputs: Inputs) -> LengthFrequency:
    stored = inputs["lengths"]
    if stored is None:
        return LengthFrequency(np.array([0.0, 1.0]), np.zeros((1, 1)))
    return LengthFrequency(**stored | {"labels": stored["labels"] and tuple(stored["labels"])})


def synthesis_file(inputs: Inputs) -> str:
    """The text of a `data.ss`. Its index is the yearly catch over the production model's effort."""
    landings = fishery_in(inputs)
    if landings is None:
        landings = pd.DataFrame(inputs["landings"])
    if inputs["lengths"] is None or landings.empty:
        raise UnsuitableDataError("Stock Synthesis needs both length samples and landings.")
    years = _catch_and_effort(inputs["years"]).dropna()
    index = years.assign(name="catch_rate", index=years["catch"] / years["effort"])
    m = inputs["settings"].get("natural_mortality")
    return synthesis_text(
        synthesis_data(lengths_in(inputs), landings, index if len(index) > 1 else None, m=m)
    )


def context_for(inputs: Inputs, assessment: StockAssessment) -> ReportContext:
    weight, maturity, left_out = fit_single_fish(inputs["fish"])
    further: dict[str, Any] = {}
    try:
        further["production"] = _production(inputs, assessment.settings.seed)
    except AssessmentError as lack:
        left_out["production"] = str(lack)
    try:
        further["age_vpa"] = vpa_of(inputs["catch_at_age"], assessment.value("m"))
    except AssessmentError as lack:
        left_out["age_vpa"] = str(lack)
    if inputs.get("catch_only"):
        try:
            further["catch_only"] = catch_only_view(inputs["catch_only"], assessment.settings.seed)
        except AssessmentError as lack:
            left_out["catch_only"] = str(lack)
    if inputs["price"] is None:
        left_out["price"] = "The survey has recorded no price for this species here of late."
    landings = pd.DataFrame(inputs["landings"])
    if landings.empty:
        left_out["landings"] = "No month has approved centre-days from the whole area."
    else:
        further["landings"] = landings.astype(dict.fromkeys(landings.columns.drop("month"), float))
    if "trend" in inputs:
        further["trend"] = pd.DataFrame(inputs["trend"])
    return ReportContext(
        name=inputs["name"],
        scientific_name=inputs["scientific_name"],
        area=", ".join(inputs["zones"]),
        source="The survey's approved length samples",
        price=inputs["price"],
        price_source=inputs["price_source"],
        gear_shares=inputs["gear_shares"],
        length_weight=weight,
        maturity=maturity,
        left_out=left_out,
        warnings=inputs["warnings"],
        **further,
    )


def _catch_and_effort(years: list[Inputs]) -> pd.DataFrame:
    return pd.DataFrame(years, columns=["year", "catch", "effort"]).astype({"effort": float})


def _production(inputs: Inputs, seed: int) -> Result:
    table = _catch_and_effort(inputs["years"])
    effort_note = inputs.get("effort_note", "")
    fished = table.dropna(subset="effort")
    if len(fished) < FEWEST_YEARS:
        raise UnsuitableDataError(
            f"{FEWEST_YEARS} whole years of catch and effort are needed; there are {len(fished)}."
        )
    try:
        fit: Result = state_space_production(
            table["catch"], effort=table["effort"], years=table["year"], seed=seed
        )
        without_effort = len(table) - len(fished)
        cautions = [PUBLISHED_CAUTION.format(without_effort)] if without_effort else []
    except AssessmentError:
        fit = equilibrium_production(fished["catch"], fished["effort"], years=fished["year"])
        cautions = [EQUILIBRIUM_CAUTION]
    return replace(fit, warnings=(*filter(None, [effort_note]), *cautions, *fit.warnings))


def vpa_of(attached: Inputs | None, stock_m: float | None) -> Result:
    """The VPA of an attached table, with the assessment's M unless it came with its own."""
    if attached is None:
        raise UnsuitableDataError("No table of catch at age is attached to the stock.")
    m = attached["m"] or stock_m
    if m is None:
        raise UnsuitableDataError("M is unknown. Give it with the table of catch at age.")
    catch = pd.DataFrame(attached["catch"], attached["ages"], attached["years"], dtype=float)
    return age_vpa(
        catch,
        m=m,
        terminal_f=attached["terminal_f"],
        recent_pattern=len(attached["years"]) > 3,
        plus_group=attached["plus_group"],
    )
