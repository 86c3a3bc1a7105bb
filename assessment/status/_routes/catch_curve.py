"""The manuals' route: growth that is given or found by ELEFAN, then the catch curve."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.check import Check, by_name
from assessment._core.life_history import LINF_FACTORS
from assessment._core.stats.regression import t_critical
from assessment.errors import AssessmentError
from assessment.growth import ElefanFit, GrowthCurve, elefan
from assessment.lengths import LengthFrequency
from assessment.likelihood import LikelihoodFit
from assessment.likelihood.samples import recent_samples
from assessment.mortality import CatchCurve, catch_curve
from assessment.selectivity import catch_curve_ogive
from assessment.status._case import Case, Progress
from assessment.status._checks.cross_checks import other_z
from assessment.status._checks.fit_checks import (
    HIGHEST_CV,
    check_agreement,
    check_bounds,
    check_likelihood,
    check_movement,
    grow_alike,
)
from assessment.status._checks.remedies import fit_remedy
from assessment.status._checks.sample_checks import (
    FEWEST_FISH_FOR_COHORTS,
    check_inputs,
    check_months,
    common_checks,
)
from assessment.status._equilibrium.catch import weighted_by_abundance
from assessment.status._equilibrium.per_recruit import LINF, RATES, Z
from assessment.status._equilibrium.steady_state import conclude
from assessment.status._equilibrium.yearly_rates import (
    YearFit,
    YearlyRates,
    changes_at,
    changes_with_fitted_linf,
    error_in_z,
)
from assessment.status._life_history import given_growth, natural_mortality
from assessment.status._routes import single_methods as methods
from assessment.status._routes.finding import Finding
from assessment.status._routes.likelihood import is_growth_sound
from assessment.status._years import Year, as_one, with_enough
from assessment.status.outcome import Estimate
from assessment.status.settings import Settings
from assessment.wording import plain_percent

_FEWEST_FISH_IN_A_YEAR = 100
_LEAST_R_SQUARED = 0.8
_FEWEST_UNITS_TO_RESAMPLE = 4
_RESAMPLE_EVALUATIONS = 2_000
# The SD of the logs of L50 and of the ogive's width, which the catch curve can't measure.
_OGIVE_LOG_SD = (0.1, 0.3)
# The SD of log Z that is left in simulated stocks, whose fish don't all grow alike.
_MODEL_ERROR_SD = 0.2


def lacks(case: Case) -> str | None:
    if given_growth(case.settings):
        return None
    if case.settings.route == "given growth":
        return "L∞ and K were not both given."
    return check_months(case.samples).finding if case.samples.dates is None else None


def run(case: Case, progress: Progress) -> Finding:
    settings = case.settings
    given = given_growth(case.settings)
    finding = Finding(method="given growth" if given else "elefan")
    if given:
        finding.checks = common_checks(case)
    else:
        finding.checks = common_checks(case, FEWEST_FISH_FOR_COHORTS)
    recent = recent_samples(case.samples)
    parts = finding.parts
    progress("Searching for growth by ELEFAN" if not given else "Drawing the catch curve", 0.0)
    searched = None if given else methods.fit_by_elefan(parts, recent, settings)
    fit = methods.fit_by_likelihood(parts, recent, settings, bootstrap=0)
    if not given:
        finding.checks.setdefault("modes_move", check_movement(fit, settings))
        finding.add(check_months(recent))
    if fit and not is_growth_sound(fit, check_likelihood(fit, settings)):
        parts.leave_out(("likelihood",), "The likelihood fit failed its checks.")
        fit = None
    growth = searched.curve if searched else given
    if growth is None:
        finding.add(Check("converged", False, parts.left_out["elefan"], fit_remedy(settings)))
        return finding

    shared = error_in_z(_MODEL_ERROR_SD**2)
    if searched:
        catch = weighted_by_abundance(recent, fit)
        shared += _resampled(
            catch, searched, settings, lambda x: progress("Resampling", 0.3 + x / 2)
        )
        _keep_growth(finding, searched, shared)
        finding.add(check_inputs(case, growth))
    years = with_enough(case.years, _FEWEST_FISH_IN_A_YEAR, case.years[-1].months // 2)
    if len(years) == 1 and not _is_long(case):
        # The months on either side of the one good year are worth keeping.
        years = as_one(case.years, recent)
    years = years or case.years[-1:]
    catch = weighted_by_abundance(years[-1].samples, fit)
    line, ogive = methods.fit_catch_curve(parts, catch, growth, natural_mortality(growth, settings))
    if line is None or ogive is None:
        failure = parts.left_out["catch_curve" if line is None else "ogive"]
        remedy = "Leave the choice of method to Catchbook (no --growth or --route)."
        finding.add(Check("converged", False, failure, remedy))
    else:
        finding.checks |= _check_line(line, searched, growth, settings)
    if not finding.vetoes:
        fits = _by_year(years, fit, growth, shared if searched else None)
        rates = YearlyRates(growth=growth, years=tuple(fits.values()), shared=shared)
        methods.fit_lbspr(parts, catch, rates, settings)
        finding.add(_check_agreement(finding, rates, fit, settings))
    if finding.vetoes:
        undermined = tuple(parts.results.keys() - {"elefan"})
        parts.leave_out(tuple(sorted(undermined)), f"The checklist failed. {finding.reason}")
        return finding
    finding.warnings += parts.results["catch_curve"].warnings
    finding.assumptions.append(
        "The catch curve assumes that every year class starts equally strong."
    )
    return conclude(finding, case, rates.smoothed(settings), list(fits))


def _is_long(case: Case) -> bool:
    return (case.years[-1].year or 0) - (case.years[0].year or 0) > 1


def _keep_growth(finding: Finding, searched: ElefanFit, covariance: Floats) -> None:
    """ELEFAN was asked for, so its growth is given whatever the checks find."""
    finding.growth, finding.birth_times = searched.curve, (searched.t_anchor,)
    finding.warnings += searched.warnings
    for name, variance in zip(("linf", "k"), np.diag(covariance), strict=False):
        value = getattr(searched, name)
        factor = np.exp(t_critical(np.inf) * np.sqrt(variance))
        limits = (float(value / factor), float(value * factor)) if variance else ()
        finding.estimates[name] = Estimate(value, *limits)
    if searched.c:
        finding.estimates |= {"c": Estimate(searched.c), "ts": Estimate(searched.ts)}


def _check_line(
    line: CatchCurve, searched: ElefanFit | None, growth: GrowthCurve, settings: Settings
) -> dict[str, Check]:
    remedy = fit_remedy(settings)
    z_over_m = line.z / natural_mortality(growth, settings)
    cv = np.inf if line.z_se is None else line.z_se / line.z
    return by_name(
        Check("converged", True, "The catch curve gave Z and a selection ogive."),
        check_bounds(searched.on_bound if searched else (), z_over_m, settings),
        Check(
            "precise",
            cv <= HIGHEST_CV,
            f"The standard error of the catch curve's Z is {plain_percent(min(cv, 9.99))}; the "
            f"limit is {plain_percent(HIGHEST_CV)}.",
            remedy,
        ),
        Check(
            "residuals",
            line.r_squared >= _LEAST_R_SQUARED,
            f"The catch curve's r² is {line.r_squared:.2f}; {_LEAST_R_SQUARED} is needed.",
            remedy,
        ),
    )


def _check_agreement(
    finding: Finding, rates: YearlyRates, fit: LikelihoodFit | None, settings: Settings
) -> Check:
    if fit and not grow_alike(rates.growth, fit.curve):
        return Check(
            "methods_agree",
            False,
            "ELEFAN and the likelihood fit find very different growth.",
            "Use the likelihood fit (--growth likelihood), which is the more accurate.",
        )
    others = other_z(finding.parts, natural_mortality(rates.growth, settings))
    others |= {"the likelihood fit": fit.z} if fit else {}
    return check_agreement(others.pop("the catch curve"), others, settings)


def _by_year(
    years: list[Year], fit: LikelihoodFit | None, growth: GrowthCurve, resampled: Floats | None
) -> dict[Year, YearFit]:
    fits = {}
    for year in years:
        catch = weighted_by_abundance(year.samples, fit)
        with suppress(AssessmentError):
            logs, z_sd = _logs(catch, growth)
            fits[year] = YearFit(
                year=year.year,
                logs=logs,
                covariance=np.diag(np.square([0, 0, z_sd, *_OGIVE_LOG_SD])),
                by_linf=_by_linf(catch, growth, logs, resampled),
            )
    return fits


def _logs(catch: LengthFrequency, growth: GrowthCurve) -> tuple[Floats, float]:
    """The logs of L∞, K, Z, L50 and the ogive's width, and the SD of that of Z."""
    line = catch_curve(catch, growth)
    ogive = catch_curve_ogive(line)
    z_sd = 1.0 if line.z_high is None else (line.z_high / line.z - 1) / t_critical(np.inf)
    return np.log([growth.linf, growth.k, line.z, ogive.l50, ogive.l95 - ogive.l50]), z_sd


def _by_linf(
    catch: LengthFrequency, growth: GrowthCurve, logs: Floats, resampled: Floats | None
) -> Floats:
    if resampled is not None and resampled[LINF, LINF]:
        return changes_with_fitted_linf(resampled)
    longer = _logs(catch, replace(growth, linf=LINF_FACTORS[-1] * growth.linf))[0] - logs
    # A shorter L∞ may leave too few classes for a line, so the same slope serves both ways.
    shorter = longer * np.log(LINF_FACTORS[0]) / np.log(LINF_FACTORS[-1])
    return changes_at(LINF_FACTORS, shorter, longer)


def _resampled(
    catch: LengthFrequency,
    searched: ElefanFit,
    settings: Settings,
    progress: Callable[[float], None],
) -> Floats:
    """The covariance of the logs of L∞, K and Z, from ELEFAN on resampled months."""
    columns = catch.counts.shape[1]
    rng = np.random.default_rng(settings.seed)
    if not settings.bootstrap or columns < _FEWEST_UNITS_TO_RESAMPLE:
        return np.zeros((RATES, RATES))
    moves = np.zeros((settings.bootstrap, RATES))
    for row in range(settings.bootstrap):
        resample = catch.select(np.sort(rng.integers(columns, size=columns)))
        with suppress(AssessmentError):
            growth = elefan(
                resample,
                seasonal=bool(settings.seasonal),
                moving_average=searched.moving_average,
                linf_range=(searched.linf / 1.5, searched.linf * 1.5),
                k_range=(searched.k / 3, searched.k * 3),
                evaluations=_RESAMPLE_EVALUATIONS,
                seed=int(rng.integers(2**31)),
            ).curve
            moves[row, :Z] = np.log([growth.linf / searched.linf, growth.k / searched.k])
            moves[row, Z] = np.log(
                catch_curve(catch, growth).z / catch_curve(catch, searched.curve).z
            )
        progress((row + 1) / settings.bootstrap)
    worked = max(int(moves.any(axis=1).sum()), 1)
    return moves.T @ moves / worked * (t_critical(columns - 1) / t_critical(np.inf)) ** 2
