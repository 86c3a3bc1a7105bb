"""The route that follows cohorts through monthly samples."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.check import Check, by_name
from assessment._core.life_history import LINF_FACTORS, M_FACTORS
from assessment.likelihood import LikelihoodFit, details, refits
from assessment.likelihood.samples import MOST_MONTHS, recent_samples
from assessment.likelihood.search import Candidate
from assessment.status._case import Case, Progress
from assessment.status._checks.cross_checks import other_z
from assessment.status._checks.fit_checks import (
    HIGHEST_CV,
    check_agreement,
    check_likelihood,
)
from assessment.status._checks.remedies import fit_remedy
from assessment.status._checks.sample_checks import (
    FEWEST_FISH_FOR_COHORTS,
    check_inputs,
    check_months,
    common_checks,
)
from assessment.status._equilibrium.catch import weighted_by_abundance
from assessment.status._equilibrium.per_recruit import RATES, Z
from assessment.status._equilibrium.steady_state import conclude
from assessment.status._equilibrium.yearly_rates import (
    YearFit,
    YearlyRates,
    changes_at,
    changes_with_fitted_linf,
    error_in_z,
)
from assessment.status._life_history import natural_mortality
from assessment.status._routes import single_methods as methods
from assessment.status._routes.finding import Finding
from assessment.status._years import Year, as_one, with_enough
from assessment.status.outcome import Estimate
from assessment.status.settings import Settings

_FEWEST_FISH_IN_A_YEAR = 150
_FEWEST_MONTHS_IN_A_YEAR = 4
# Samples that span no more than this, with one good year among them, have one status.
_MOST_MONTHS_AS_ONE = 20
# The SD of log Z that is left in simulated stocks whose fishing changes, as lengths lag behind.
_LAG_SD = 0.1


def lacks(case: Case) -> str | None:
    """With growth unknown even a few months are tried, as no lower route is then possible."""
    months = check_months(case.samples)
    is_last_hope = case.samples.dates is not None and not case.settings.linf
    return months.finding if months.failed and not is_last_hope else None


def run(case: Case, progress: Progress) -> Finding:
    settings = case.settings
    recent = recent_samples(case.samples)
    checks = by_name(check_months(recent)) | common_checks(case, FEWEST_FISH_FOR_COHORTS)
    finding = Finding(method="likelihood", checks=checks)
    if finding.vetoes.keys() - {"enough_months", "enough_fish", "inputs_match"}:
        return finding
    progress("Fitting growth and mortality", 0.0)
    fit = methods.fit_by_likelihood(
        finding.parts,
        recent,
        settings,
        settings.bootstrap,
        lambda share: progress("Resampling for intervals", 0.3 + 0.4 * share),
    )
    if fit is None:
        failure = Check(
            "converged", False, finding.parts.left_out["likelihood"], fit_remedy(settings)
        )
        if not finding.vetoes:  # Thin samples are the better explanation.
            finding.add(failure)
        return finding
    finding.checks |= check_likelihood(fit, settings)
    if is_growth_sound(fit, finding.checks):
        finding.add(check_inputs(case, None if settings.linf else fit.curve))
    if finding.vetoes:
        return _with_growth_alone(finding, fit)

    progress("Fitting each year", 0.7)
    used, rates = _by_year(case, fit)
    catch = weighted_by_abundance(used[-1].samples, fit)
    methods.fit_catch_curve(finding.parts, catch, fit.curve, natural_mortality(fit.curve, settings))
    methods.fit_lbspr(finding.parts, catch, rates, settings)
    others = other_z(finding.parts, fit.m)
    z = float(rates.latest(settings).z[0])
    finding.add(check_agreement(z, others, settings))
    if finding.vetoes:
        return _with_growth_alone(finding, fit)

    finding.birth_times, finding.estimates = fit.birth_times, _seasons(fit)
    finding.warnings += fit.warnings
    if recent.counts.shape != case.samples.counts.shape:
        finding.warnings.append(f"Growth comes from the latest {MOST_MONTHS} months with samples.")
    return conclude(finding, case, rates.smoothed(settings), used)


def is_growth_sound(fit: LikelihoodFit, checks: dict[str, Check]) -> bool:
    needed = ("modes_move", "converged", "residuals")
    is_inside = not {"linf", "k"} & set(fit.diagnostics.on_bound)
    passed = all(name in checks and not checks[name].failed for name in needed)
    return passed and is_inside and fit.diagnostics.k_cv <= HIGHEST_CV


def _with_growth_alone(finding: Finding, fit: LikelihoodFit) -> Finding:
    """A route that fails keeps its growth, if nothing that failed bears on that."""
    finding.parts.leave_out(tuple(finding.parts.results), f"The checklist failed. {finding.reason}")
    if is_growth_sound(fit, finding.checks) and "inputs_match" not in finding.vetoes:
        finding.growth, finding.birth_times = fit.curve, fit.birth_times
        finding.estimates = _seasons(fit) | {
            "linf": Estimate(fit.linf, fit.linf_low, fit.linf_high),
            "k": Estimate(fit.k, fit.k_low, fit.k_high),
        }
    return finding


def _seasons(fit: LikelihoodFit) -> dict[str, Estimate]:
    return {"c": Estimate(fit.c, fit.c_low, fit.c_high), "ts": Estimate(fit.ts)} if fit.c else {}


def _by_year(case: Case, fit: LikelihoodFit) -> tuple[list[Year], YearlyRates]:
    best = details.best_candidate(fit)
    fits: dict[Year, Candidate] = {}
    shared = details.bootstrap_covariance(fit)
    if shared is None:
        shared = best.covariance[:RATES, :RATES]
    years = with_enough(case.years, _FEWEST_FISH_IN_A_YEAR, _FEWEST_MONTHS_IN_A_YEAR)
    span = 12 * np.ptp(case.samples.times)
    is_one_period = len(years) <= 1 and span <= _MOST_MONTHS_AS_ONE
    for year in () if is_one_period else years:
        with suppress(np.linalg.LinAlgError):
            refit = refits.in_other_samples(best, year.samples)
            if refit.iterate.converged:
                fits[year] = refit
    responses = {"by_linf": _by_linf(best, shared, case.settings), "by_m": _by_m(best)}
    if fits:
        own = [each.covariance[:RATES, :RATES] for each in fits.values()]
        # What each year's own fit measures is taken out of the errors that all share.
        shared = shared - _given_growth(best.covariance[:RATES, :RATES], shared)
    else:
        [period] = as_one(case.years, recent_samples(case.samples))
        fits = {period: best}
        own = [np.zeros((RATES, RATES))]
    rates = YearlyRates(
        growth=fit.curve,
        years=tuple(
            YearFit(year=year.year, logs=each.theta[:RATES], covariance=covariance, **responses)
            for (year, each), covariance in zip(fits.items(), own, strict=True)
        ),
        shared=shared + error_in_z(_LAG_SD**2),
        individual_linf_cv=fit.individual_linf_cv,
        length_fits=pd.concat([_length_fits(*pair) for pair in fits.items()], ignore_index=True),
    )
    return list(fits), rates


def _given_growth(asymptotic: Floats, resampled: Floats) -> Floats:
    """The covariance of Z and selection at a known growth, if it is within the resamples' own."""
    regression = asymptotic[:, :Z] @ np.linalg.pinv(asymptotic[:Z, :Z])
    left = asymptotic - regression @ asymptotic[:Z]
    return left if np.linalg.eigvalsh(resampled - left).min() > -1e-9 else 0 * left


def _by_linf(best: Candidate, covariance: Floats, settings: Settings) -> Floats:
    if not settings.linf:
        return changes_with_fitted_linf(covariance)
    ends = [refits.with_other(best, linf_factor=LINF_FACTORS[at]) for at in (0, -1)]
    return changes_at(LINF_FACTORS, *((each.theta - best.theta)[:RATES] for each in ends))


def _by_m(best: Candidate) -> Floats:
    ends = [refits.with_other(best, m_factor=M_FACTORS[at]) for at in (0, -1)]
    return changes_at(
        M_FACTORS, *((each.theta - best.theta)[:RATES] * (np.arange(RATES) >= Z) for each in ends)
    )


def _length_fits(year: Year, fit: Candidate) -> pd.DataFrame:
    samples = fit.objective.samples
    fitted = fit.objective.shares(fit.objective.population.catch(fit.theta))
    shares = {"observed": samples.pooled, "fitted": samples.fish @ fitted / samples.fish.sum()}
    return pd.DataFrame({"year": year.year, "length_cm": samples.midpoints, **shares})
