"""What the routes from lengths alone share, once their checks have passed."""

from __future__ import annotations

import calendar
from contextlib import suppress

import numpy as np

from assessment._core.lengths.classes import linf_warnings
from assessment._core.lengths.regrouping import length_below
from assessment.errors import AssessmentError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.prediction import thompson_bell
from assessment.status._case import Case
from assessment.status._equilibrium.year_status import NEED_K, direction, sensitivities, year_status
from assessment.status._equilibrium.yearly_rates import YearlyRates
from assessment.status._life_history import given_maturity
from assessment.status._routes.finding import Finding
from assessment.status._years import Year

# A gear is taken to miss large fish if its largest are shorter than this share of another's.
_SHORTER = 0.8
_FEWEST_FISH_OF_A_GEAR = 50
_ASSUMPTIONS = (
    "The samples stand for the catch of one stock by all its gears.",
    "The gear keeps every large fish. If large fish escape it or move away, the stock is in a "
    "better state than it seems.",
    "Each year's lengths are read as if its fishing had gone on for a fish's whole life. After a "
    "change, the figures take some years to follow it.",
    "Natural mortality is the same at every age, and the number of eggs is in proportion to "
    "length cubed.",
    "Yield, F/Fmsy and B/Bmsy assume that recruitment stays the same even if few fish spawn.",
)


def conclude(finding: Finding, case: Case, rates: YearlyRates, used: list[Year]) -> Finding:
    """Give each year of smoothed `rates` its figures."""
    settings = case.settings
    parts = finding.parts
    yields = None
    if rates.has_k:
        finding.growth = rates.growth
        with suppress(AssessmentError):  # With no fishing there is none to multiply.
            yields = thompson_bell(rates.latest(settings).stock(settings))
    else:
        parts.leave_out(NEED_K, "It needs K, and only M/K was given.")
    if yields and not yields.f_over_fmsy:
        parts.leave_out(("f_over_fmsy", "b_over_bmsy"), "The yield curve has no maximum.")

    finding.years = [year_status(rates, year, settings) for year in rates.years[:-1]]
    finding.years.append(year_status(rates, rates.years[-1], settings, yields))
    finding.length_fits = rates.length_fits
    if given_maturity(settings):
        finding.sensitivity, finding.linf_sensitivity = sensitivities(rates, settings)
        if rates.change_covariance is not None:
            levels = np.log([(year.estimates["spr"].value or 0) + 1e-6 for year in finding.years])
            years = [year.year or 0 for year in finding.years]
            finding.direction = direction(years, levels, rates.change_covariance)

    finding.warnings += _warnings(case, rates, used) + list(yields.warnings if yields else ())
    finding.assumptions += _ASSUMPTIONS
    if case.catch and case.catch.is_by_gear:
        finding.assumptions.append("Each gear's lengths are raised to its landings.")
    return finding


def _warnings(case: Case, rates: YearlyRates, used: list[Year]) -> list[str]:
    said = []
    last = used[-1]
    latest = rates.latest(case.settings)
    if last.year is None and last.samples.dates is None:
        columns = last.samples.labels or ()
        said.append("The samples have no dates. The figures hold only if they pool a whole year.")
        if len(columns) > 1 and not last.samples.groups:
            said.append(f"The {len(columns)} samples, {columns[0]} to {columns[-1]}, are pooled.")
    if last.last_month != 12:
        month = calendar.month_name[last.last_month]
        said.append(f"The samples end in {month}, so each year is the twelve months to {month}.")
    kept = {year.year for year in used}
    is_pooled = last.samples.counts.shape == case.samples.counts.shape
    if not is_pooled and (thin := [str(x.year) for x in case.years if x.year not in kept]):
        said.append(f"These years' samples are too few, or can't be fitted: {', '.join(thin)}.")
    said += _large_fish_missed(last.samples)
    if latest.z[0] < latest.m[0]:
        said.append(
            "There are more large fish than an unfished stock would have, so F is taken as 0. "
            "Either fishing is light, or M is too high or L∞ too low."
        )
    if case.settings.linf:
        try:
            said += linf_warnings(last.samples, case.settings.linf)
        except UnsuitableDataError as most_are_longer:
            said.append(str(most_are_longer))
    return said


def _large_fish_missed(samples: LengthFrequency) -> list[str]:
    """One selection curve for all gears reads the main gear's lack of large fish as deaths."""
    names = np.array(samples.groups.get("gear", ()))
    gears = {str(name): samples.select(names == name) for name in np.unique(names)}
    largest = {
        name: length_below(own.edges, own.total, 0.95)
        for name, own in gears.items()
        if own.fish_measured.sum() >= _FEWEST_FISH_OF_A_GEAR
    }
    if len(largest) < 2:
        return []
    main = max(largest, key=lambda name: gears[name].total.sum())
    other = max(largest, key=lambda name: largest[name])
    if largest[main] >= _SHORTER * largest[other]:
        return []
    return [
        f"The gear {main} takes the most fish, but few as large as those of {other}. If large fish "
        f"escape it, the stock is in a better state than it seems. Assess the lengths of {other} "
        "alone to compare (--only)."
    ]
