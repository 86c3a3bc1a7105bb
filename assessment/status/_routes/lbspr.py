"""The route that reads each year's lengths as a steady state, given L∞ and M/K."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.check import Check
from assessment._core.lengths.regrouping import regrouped
from assessment._core.life_history import LINF_FACTORS, M_FACTORS
from assessment._core.stats.counts import misplaced_share
from assessment._core.stats.peaks import prominent_peaks
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.status._case import Case, Progress
from assessment.status._checks.cross_checks import other_z
from assessment.status._checks.fit_checks import check_agreement, check_bounds
from assessment.status._checks.remedies import CHECK_GEARS
from assessment.status._checks.sample_checks import common_checks
from assessment.status._equilibrium.catch import weighted_by_abundance
from assessment.status._equilibrium.per_recruit import Z
from assessment.status._equilibrium.steady_state import conclude
from assessment.status._equilibrium.yearly_rates import YearFit, YearlyRates, changes_at, error_in_z
from assessment.status._life_history import given_growth, natural_mortality
from assessment.status._routes import single_methods as methods
from assessment.status._routes.finding import Finding
from assessment.status._routes.lbspr_years import HIGHEST_Z_OVER_M, SteadyStates
from assessment.status._years import Year, as_one, with_enough
from assessment.wording import plain_percent

_FEWEST_FISH_IN_A_YEAR = 50
_FEWEST_CLASSES_IN_A_YEAR = 4
_MOST_CLASSES = 50
_YEARS_CHECKED = 5
_MOST_MISPLACED = 0.25
_MOST_MISPLACED_WITH_TWO_PEAKS = 0.15
# A second peak stands above its trough by this share of the highest.
_PEAK_RISE = 0.25
# The SD of log Z that is left in simulated stocks with uneven year classes and changing fishing.
_MODEL_ERROR_SD = 0.12


def lacks(case: Case) -> str | None:
    return None if case.settings.linf else "No L∞ was given."


def run(case: Case, progress: Progress) -> Finding:
    settings = case.settings
    finding = Finding(method="lbspr", checks=common_checks(case))
    used = _usable_years(case)
    if not used and not finding.vetoes:
        finding.add(
            Check(
                "enough_fish",
                False,
                f"No single year has {_FEWEST_FISH_IN_A_YEAR} fish, in "
                f"{_FEWEST_CLASSES_IN_A_YEAR} classes.",
                "Measure about 200 fish in one year, from several boats, small fish included.",
            )
        )
    if finding.vetoes:
        return finding

    progress("Fitting each year's lengths", 0.0)
    assert settings.linf is not None
    growth = given_growth(settings) or GrowthCurve(settings.linf, 1.0)
    model = _model(used, growth.linf, natural_mortality(growth, settings) / growth.k)
    theta = model.fit()
    misplaced = _misplaced(model, theta)
    rates = _rates(case, used, growth, model, theta, misplaced).smoothed(settings)
    latest = rates.latest(settings)
    z_over_m = float(latest.z[0] / latest.m[0])
    on_bound = ("z",) if z_over_m > 0.9 * HIGHEST_Z_OVER_M else ()
    peaks = _two_peaks(model)
    finding.add(check_bounds(on_bound, z_over_m, settings), _check_residuals(misplaced, peaks))
    if finding.vetoes:
        return finding

    progress("Working out each year's status", 0.5)
    if rates.has_k:
        catch = weighted_by_abundance(used[-1].samples, None)
        methods.fit_catch_curve(finding.parts, catch, growth, natural_mortality(growth, settings))
        others = other_z(finding.parts, latest.m[0])
        agreement = check_agreement(latest.z[0], others, settings)
        # The catch curve only cross-checks, so it has no veto.
        finding.add(replace(agreement, passed=agreement.passed or None))
        if agreement.failed:
            finding.cautions.append("The catch curve of the last year gives a very different Z.")
    if peaks:
        finding.warnings.append(f"{peaks} This makes the status less sure.")
    finding.assumptions.append("Every year class starts equally strong, and L∞ has a CV of 10 %.")
    return conclude(finding, case, rates, used)


def _usable_years(case: Case) -> list[Year]:
    """A year sampled in far fewer months than the rest shows a season, not a year's catch."""
    usual_months = np.median([year.months for year in case.years])
    years = with_enough(case.years, _FEWEST_FISH_IN_A_YEAR, int(usual_months / 3))
    if not years and case.samples.dates is not None and np.ptp(case.samples.times) < 2:
        years = as_one(case.years, case.samples)
    return [x for x in years if np.count_nonzero(x.samples.total) >= _FEWEST_CLASSES_IN_A_YEAR]


def _model(years: list[Year], linf: float, m_over_k: float) -> SteadyStates:
    first = years[0].samples
    totals = np.column_stack([year.samples.total for year in years])
    yearly = LengthFrequency(first.edges, totals, plus_group=first.plus_group)
    edges, counts = regrouped(yearly, _MOST_CLASSES)
    shares = counts / counts.sum(axis=1, keepdims=True)
    fish = np.array([year.effective_fish for year in years])
    return SteadyStates(edges, shares, fish, linf, m_over_k)


def _rates(
    case: Case,
    used: list[Year],
    growth: GrowthCurve,
    model: SteadyStates,
    theta: Floats,
    misplaced: float,
) -> YearlyRates:
    def logs(trial: SteadyStates, found: Floats) -> Floats:
        fixed = np.tile(np.log([trial.linf, growth.k]), (len(found), 1))
        return np.hstack([fixed, found + np.log([trial.m_over_k * growth.k, 1, 1])])

    def changes(name: str, factors: tuple[float, ...]) -> list[Floats]:
        trials = [replace(model, **{name: getattr(model, name) * factors[at]}) for at in (0, -1)]
        lowest, highest = (logs(each, each.fit(theta)) - logs(model, theta) for each in trials)
        return [changes_at(factors, *ends) for ends in zip(lowest, highest, strict=True)]

    covariances = np.pad(model.covariances(theta), ((0, 0), (Z, 0), (Z, 0)))
    by_linf = changes("linf", LINF_FACTORS)
    by_m = changes("m_over_k", M_FACTORS)
    midpoints = (model.edges[:-1] + model.edges[1:]) / 2
    return YearlyRates(
        growth=growth,
        has_k=given_growth(case.settings) is not None,
        years=tuple(
            YearFit(
                year=year.year,
                logs=own,
                covariance=covariances[at],
                by_linf=by_linf[at],
                by_m=by_m[at],
            )
            for at, (year, own) in enumerate(zip(used, logs(model, theta), strict=True))
        ),
        shared=error_in_z(_MODEL_ERROR_SD**2 + misplaced**2),
        length_fits=pd.DataFrame(
            {
                "year": np.repeat([year.year for year in used], len(midpoints)),
                "length_cm": np.tile(midpoints, len(used)),
                "observed": model.shares.ravel(),
                "fitted": model.expected(theta).ravel(),
            }
        ),
    )


def _misplaced(model: SteadyStates, theta: Floats) -> float:
    """Over the last years together, in which a passing year class averages out."""
    seen, expected = (
        x[-_YEARS_CHECKED:].mean(axis=0) for x in (model.shares, model.expected(theta))
    )
    return float(misplaced_share(seen, expected, model.fish[-_YEARS_CHECKED:].sum()))


def _two_peaks(model: SteadyStates) -> str:
    shares = model.shares[-_YEARS_CHECKED:].mean(axis=0)
    fish = model.fish[-_YEARS_CHECKED:].sum()
    # Lengths that were rounded to fives and tens make false peaks, which this smooths away.
    smooth = np.convolve(shares, [0.25, 0.5, 0.25])
    rise = _PEAK_RISE * smooth.max() + 2 * np.sqrt(smooth.max() / fish)
    peaks = np.array(prominent_peaks(np.pad(smooth, 1), rise)) - 2
    if len(peaks) != 2:
        return ""
    small, large = ((model.edges[:-1] + model.edges[1:]) / 2)[peaks.clip(0, len(shares) - 1)]
    return (
        f"The catch has two peaks, at about {small:.3g} and {large:.3g} cm, as from two kinds of "
        "gear or two strong year classes."
    )


def _check_residuals(misplaced: float, peaks: str) -> Check:
    limit = _MOST_MISPLACED_WITH_TWO_PEAKS if peaks else _MOST_MISPLACED
    finding = (
        f"{peaks} Beyond chance, one gear and steady fishing put {plain_percent(misplaced)} of the "
        f"fish in the wrong class; the limit is {plain_percent(limit)}."
    )
    return Check("residuals", misplaced <= limit, finding.strip(), CHECK_GEARS)
