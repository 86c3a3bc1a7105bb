"""Whether the fit can be believed, and how much wider its intervals must be if in doubt."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import chdtrc, expit

from assessment.fitting.optimise import Point
from assessment.integrated.data.gears import LOGISTIC
from assessment.integrated.inference import refits
from assessment.integrated.inference.posterior import Posterior, logit, scaled_figures
from assessment.integrated.observations.residuals import Residuals, by_year
from assessment.integrated.result import FitCheck

_MOST_MISPLACED_IN_A_YEAR = 0.2
_MOST_LANDINGS_SD = 0.8
# Yearly residuals that chance would give less often than this are a pattern.
_RARE = 0.002
_MOST_RHO = 0.25
_MOST_CONFLICT_IN_SDS = 2.5
_LEAST_CONFLICT_IN_SPR = 0.04
_MOST_M_SHIFT_IN_SDS = 2.0
# How much better domes must fit, in the log of the posterior, to be taken seriously.
_LEAST_GAIN_OF_DOMES = 3.0
# SDs of the logit of SPR, set on simulated fisheries with each fault.
_DOUBT_WITHOUT_LARGE_FISH = 0.5
_DOUBT_FROM_A_PATTERN = 0.7
_DOUBT_FROM_A_FAR_M = 0.35
# A rival answer is brought this near, and so well inside the interval.
_SDS_TO_A_RIVAL = 1.5


def check_convergence(point: Point) -> FitCheck:
    if point.has_converged:
        return FitCheck(
            "converged", True, "The integrated fit came to rest at a single best answer."
        )
    return FitCheck("converged", False, "The integrated fit did not come to rest.")


def check_gross_misfit(point: Point, residuals: Residuals) -> FitCheck:
    years = residuals.mean_lengths
    misplaced = np.average(years["misplaced"], weights=years["fish"])
    scatter = float(np.exp(point.model.named(point.theta).log_landings_sd))
    return FitCheck(
        "fits",
        bool(misplaced <= _MOST_MISPLACED_IN_A_YEAR and scatter <= _MOST_LANDINGS_SD),
        f"Beyond chance, the fit puts {100 * misplaced:.0f} % of a gear's fish of one year in the "
        f"wrong class (limit {100 * _MOST_MISPLACED_IN_A_YEAR:.0f} %), and misses the landings by "
        f"a log SD of {scatter:.2f} (limit {_MOST_LANDINGS_SD}).",
    )


def check_residuals(residuals: Residuals) -> FitCheck:
    patterns = [
        f"the {what} of {name} (worst in {int(rows.loc[rows['residual'].abs().idxmax(), when])})"
        for what, table, by, when in (
            ("mean lengths", residuals.mean_lengths, "gear", "year"),
            ("landings", by_year(residuals.landings), "gear", "year"),
            ("values", residuals.index, "name", "time"),
        )
        for name, rows in table.groupby(by)
        if chdtrc(len(rows), (rows["residual"] ** 2).sum()) < _RARE
    ]
    if not patterns:
        return FitCheck("residuals", True, "Each gear's years miss the fit no more than by chance.")
    finding = (
        f"The fit misses {'; '.join(patterns)} by more than chance would. A gear's mesh or "
        "grounds may have changed, or the way it was sampled."
    )
    return FitCheck("residuals", False, finding, _DOUBT_FROM_A_PATTERN)


def mohns_rho(retrospective: pd.DataFrame, figure: str) -> float | None:
    """The mean relative error of a last year's figure, against what later data made of it."""
    then, now = _then_and_now(retrospective, figure)
    return float((then / now - 1).mean()) if len(then) else None


def check_retrospective(retrospective: pd.DataFrame, spr_sd: float) -> FitCheck:
    """A pattern counts if it is large, and larger than the SD of the logit of SPR."""
    rho = mohns_rho(retrospective, "spr")
    if rho is None:
        return FitCheck("retrospective", None, "There are too few years to leave any out.")
    then, now = map(logit, _then_and_now(retrospective, "spr"))
    finding = f"Mohn's ρ is {rho:+.2f} for SPR"
    shift = float(abs((then - now).mean()))
    if abs(rho) <= _MOST_RHO:
        return FitCheck("retrospective", True, f"{finding}; the limit is ±{_MOST_RHO}.")
    if shift <= spr_sd:
        return FitCheck("retrospective", True, f"{finding}, which is within its standard error.")
    finding = (
        f"With its last years left out, the stock looks {'better' if rho > 0 else 'worse'} than "
        f"later data showed it to be: {finding}."
    )
    # Part of any shift is the error that the interval already holds.
    beyond_chance = float(np.sqrt(shift**2 - spr_sd**2))
    return FitCheck("retrospective", False, finding, beyond_chance / _SDS_TO_A_RIVAL)


def check_conflict(posterior: Posterior) -> FitCheck:
    """Hausman's test: leaving out one source must move SPR no further than its loss explains."""
    point = posterior.point
    layout = posterior.point.model.layout
    trials = {}
    if any(each.has_trips for each in layout.gear_records):
        trials["the catch rates"] = refits.with_free_catchability(point)
    if len(layout.index):
        trials["the index"] = refits.without_index(point).with_hessian()
    if not trials:
        return FitCheck("conflict", None, "There are no trips and no index to set against lengths.")
    centre = posterior.centres["spr"][-1]
    variance = posterior.sd("spr")[-1] ** 2
    findings = []
    doubt = 0.0
    for source, trial in trials.items():
        without = Posterior.at(trial)
        moved = without.centres["spr"][-1] - centre
        expected = np.sqrt(max(without.sd("spr")[-1] ** 2 - variance, 0.05 * variance))
        spr = expit(centre)
        other = expit(centre + moved)
        findings.append(f"Without {source}, SPR is {other:.2f} instead of {spr:.2f}.")
        if (
            abs(moved) > _MOST_CONFLICT_IN_SDS * expected
            and abs(other - spr) > _LEAST_CONFLICT_IN_SPR
        ):
            findings[-1] = f"The lengths disagree with {source}. {findings[-1]}"
            doubt = max(doubt, abs(moved) / _SDS_TO_A_RIVAL)
    if doubt:
        findings.append("A day's fishing may catch more, or less, of the stock than it used to.")
    return FitCheck("conflict", not doubt, " ".join(findings), float(doubt))


def check_m_shift(point: Point) -> FitCheck:
    named = point.model.named(point.theta)
    prior = next(each for each in point.model.priors if each.powers[2])
    ratio = np.exp(np.dot(prior.powers, [named.log_linf, named.log_k, named.log_m])) / prior.centre
    sds = abs(np.log(ratio)) / prior.log_sd
    finding = f"The data moved {prior.name} to {ratio:.2f} times its prior, which is {sds:.1f} SDs."
    if sds <= _MOST_M_SHIFT_IN_SDS:
        return FitCheck("m_shift", True, finding)
    finding += " Either that prior is wrong for this stock, or M is making up for another flaw."
    return FitCheck("m_shift", False, finding, _DOUBT_FROM_A_FAR_M)


def check_large_fish(posterior: Posterior) -> FitCheck:
    point = posterior.point
    if LOGISTIC not in point.model.families:
        finding = (
            "No gear keeps the large fish, so their absence from the catch may be the gears' doing "
            "or the fishing's. Lengths from trawls or hooks would tell which."
        )
        return FitCheck("large_fish", False, finding, _DOUBT_WITHOUT_LARGE_FISH)
    domes = refits.with_domes(point)
    if domes is None or point.objective - domes.objective < _LEAST_GAIN_OF_DOMES:
        return FitCheck("large_fish", True, "At least one gear keeps the large fish.")
    other = scaled_figures(domes.model, domes.theta)["spr"][-1]
    finding = (
        "The lengths fit better if large fish escape every gear, and SPR would then be "
        f"{expit(other):.2f}."
    )
    moved = abs(other - posterior.centres["spr"][-1])
    return FitCheck("large_fish", False, finding, float(moved / _SDS_TO_A_RIVAL))


def _then_and_now(retrospective: pd.DataFrame, figure: str) -> tuple[pd.Series, pd.Series]:
    by_year = retrospective.set_index("year")
    is_whole = by_year["last_year"] == by_year["last_year"].max()
    then = by_year[~is_whole & (by_year.index == by_year["last_year"])][figure]
    return then, by_year[is_whole][figure][then.index]
