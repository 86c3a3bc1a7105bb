"""The route that fits one model through time to lengths, landings, trips and indices."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from assessment._core.arguments.series import landings_series
from assessment._core.check import Check
from assessment.errors import UnsuitableDataError
from assessment.growth import GrowthCurve
from assessment.integrated import IntegratedFit, integrated_fit, uncertainty
from assessment.integrated.data.records import require_enough
from assessment.result import to_plain
from assessment.status._case import Case, Progress
from assessment.status._checks.remedies import fit_remedy
from assessment.status._checks.sample_checks import check_inputs, common_checks
from assessment.status._equilibrium.year_status import direction, rated, with_status
from assessment.status._life_history import given_k, given_maturity
from assessment.status._routes.finding import Finding
from assessment.status.outcome import Estimate, YearStatus
from assessment.status.settings import Settings

_DRAWS = 1000
_BY_YEAR = (
    *("spr", "depletion", "spawning_t", "recruits", "f"),
    *("b_over_b0", "b_over_bmsy", "f_over_fmsy"),
)
_SINGLE_FIGURES = ("linf", "k", "m", "z", "f_over_m", "steepness")


def lacks(case: Case) -> str | None:
    if case.landings is None or case.landings.empty:
        return "No landings were given."
    try:
        require_enough(case.samples, landings_series(case.landings))
    except UnsuitableDataError as lack:
        return str(lack)
    return None if case.settings.maturity_length else "It needs the length at maturity."


def run(case: Case, progress: Progress) -> Finding:
    settings = case.settings
    finding = Finding(method="integrated", checks=common_checks(case))
    if finding.vetoes:
        return finding
    try:
        fit = _fit(case, progress)
    except UnsuitableDataError as failure:
        finding.add(Check("converged", False, str(failure), fit_remedy(settings)))
        return finding
    growth = GrowthCurve(fit.linf, fit.k)
    findings = {each.name: each.finding for each in fit.checks}
    finding.add(
        check_inputs(case, None if settings.linf else growth),
        Check("converged", True, findings["converged"]),
        Check("residuals", True, findings["fits"]),
    )
    if finding.vetoes:
        return finding

    finding.parts.results["integrated"] = fit
    finding.years = _years(fit, settings)
    years = fit.table["year"].tolist()
    finding.direction = direction(years, *uncertainty.moments(fit, "depletion"))
    finding.growth = growth
    figures = {name: uncertainty.interval(fit, name) for name in _SINGLE_FIGURES}
    for name, (value, *limits) in {
        **figures,
        "msy_t": (fit.msy_t, fit.msy_t_low, fit.msy_t_high),
    }.items():
        finding.estimates[name] = Estimate(value, *(limits if settings.bootstrap else ()))
    finding.sensitivity = _sensitivity(fit, "m", settings)
    finding.linf_sensitivity = _sensitivity(fit, "linf", settings)
    finding.warnings += fit.warnings
    finding.assumptions += _assumptions(fit, settings)
    return finding


def _fit(case: Case, progress: Progress) -> IntegratedFit:
    settings = case.settings
    maturity = given_maturity(case.settings)
    assert maturity is not None
    progress("Fitting the integrated model", 0.0)
    return integrated_fit(
        case.samples,
        case.landings,
        index=case.index,
        maturity_length=maturity[0],
        maturity_length_95=maturity[1],
        m=settings.natural_mortality,
        m_over_k=settings.m_over_k,
        m_cv=settings.m_cv,
        linf=settings.linf,
        k=given_k(settings),
        linf_cv=settings.linf_cv,
        temperature=settings.temperature,
        weight_a=settings.weight_a,
        weight_b=settings.weight_b or 3.0,
        selection=settings.selection,
        selection_change=settings.selection_change,
        steepness=settings.steepness,
        start_depletion=settings.start_depletion,
        progress=lambda share: progress("Fitting the integrated model", share),
    )


def _years(fit: IntegratedFit, settings: Settings) -> list[YearStatus]:
    years = []
    draws = [uncertainty.spread(fit, name, _DRAWS) for name in ("spr", "depletion")]
    for row, spr, depletion in zip(to_plain(fit.table), *draws, strict=True):
        estimates = {x: Estimate(row[x], row[f"{x}_low"], row[f"{x}_high"]) for x in _BY_YEAR}
        years.append(rated(row["year"], estimates, spr, settings, depletion))
    return years


def _sensitivity(fit: IntegratedFit, name: str, settings: Settings) -> pd.DataFrame:
    rows = fit.sensitivity[fit.sensitivity["held"] == name].drop(columns=["held", "cost"])
    rows = rows[np.isfinite(rows["spr"])].rename(
        columns={"factor": f"{name}_factor", "value": name}
    )
    return with_status(rows.reset_index(drop=True), settings)


def _assumptions(fit: IntegratedFit, settings: Settings) -> Iterator[str]:
    yield "The samples and landings stand for the catch of one stock by all its gears."
    yield fit.start
    changed = fit.selection[fit.selection["from_year"] > fit.table["year"].iloc[0]]
    changes = [f"{gear} in {year}" for gear, year in changed.groupby(["gear", "from_year"]).groups]
    but = f", except for a change of selectivity for {' and '.join(changes)}" if changes else ""
    yield f"Growth, maturity and each gear's selectivity stay the same from year to year{but}."
    yield (
        "The same share of the landings is recorded every year. Tonnes are too low by any share "
        "that is missed, so trust the ratios more than the tonnes."
    )
    if fit.creep is not None:
        yield (
            "The share of the stock that one trip catches may change slowly. The change is about "
            "1 % a year, unless the data shows more."
        )
    steepness = (
        f"of {settings.steepness:g}" if settings.steepness else "that is uncertain, near 0.75"
    )
    yield f"Recruits follow a Beverton-Holt curve, with a steepness {steepness}."
    yield "The number of eggs is in proportion to the weight of mature fish."
