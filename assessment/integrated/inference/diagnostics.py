"""The checks of a fit, and the rival fits that join it when one fails.

A fit is refused if it misplaces 20 % of a gear's fish in a year, misses the landings by a log SD of
0.8, or falls 20 % short of a year's catch. Without trips, a catch of 4 times those of the years
beside it gets a warning, and 15 times is refused.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.check import Check
from assessment._core.life_history import LOGISTIC
from assessment.fitting.optimise import Point
from assessment.integrated.inference import calibration
from assessment.integrated.inference.posterior import Fit, figures_at, logit
from assessment.integrated.inference.residuals import patterns
from assessment.integrated.inference.rivals import (
    A_CHANGE,
    A_LOGISTIC,
    DOMES,
    FREE_CATCHABILITY,
    NO_INDEX,
    PRIOR_M,
    ROUGH_F,
    Rivals,
)
from assessment.integrated.model import LIFE_PARAMETERS, Model
from assessment.integrated.observations.landings import Landings
from assessment.wording import percent

QUESTIONS = {
    "converged": "Did the fit converge?",
    "fits": "Does the model fit the data?",
    "residuals": "Are the residuals as small as chance would make them?",
    "retrospective": "Does the result stay the same when the last years are left out?",
    "conflict": "Do the different kinds of data agree?",
    "m_shift": "Does M stay near its prior?",
    "large_fish": "Does at least one gear catch the large fish?",
}


class Diagnosis(NamedTuple):
    check: Check
    rivals: tuple[str, ...] = ()


def check_convergence(point: Point[Model]) -> Check:
    if point.has_converged:
        return Check("converged", True, "The integrated fit converged to a single best answer.")
    return Check("converged", False, "The integrated fit did not converge.")


def check_goodness_of_fit(point: Point[Model], residuals: Mapping[str, pd.DataFrame]) -> Check:
    years = residuals["mean lengths"]
    misplaced = float(np.average(years["misplaced"], weights=years["fish"]))
    landings = point.model.likelihood.observations["landings"]
    assert isinstance(landings, Landings)
    shortfall = residuals["shortfall"]["share"].max() if "shortfall" in residuals else 0
    finding = (
        f"Beyond chance, the fit puts {percent(misplaced)} of a gear's fish of one year in the "
        f"wrong class (limit {percent(calibration.MOST_MISPLACED_IN_A_YEAR)})."
    )
    if landings.sd:
        finding += (
            f" It misses the landings by a log SD of {landings.sd:.2f} "
            f"(limit {calibration.MOST_LANDINGS_SD})."
        )
    if shortfall > calibration.MOST_SHORTFALL:
        finding += f" Its stock is too small for {percent(shortfall)} of one year's catch."
    passed = (
        misplaced <= calibration.MOST_MISPLACED_IN_A_YEAR
        and landings.sd <= calibration.MOST_LANDINGS_SD
        and shortfall <= calibration.MOST_SHORTFALL
    )
    return Check("fits", bool(passed), finding)


def check_residuals(rivals: Rivals, residuals: Mapping[str, pd.DataFrame]) -> Diagnosis:
    """A change of selectivity that nobody asked for is itself the sign of a pattern."""
    model = rivals.point.model
    gears = model.dimensions.records.gears
    unasked = [
        f"{gears.curves[curve]} in {years[0]}"
        for curve, years in model.likelihood.form.changes.items()
        if years and not gears.changes.get(curve)
    ]
    findings = []
    if unasked:
        findings.append(
            f"The lengths show a change of selectivity for {' and '.join(unasked)}, and the fit "
            "allows for it. Check whether the mesh, the grounds or the sampling changed then."
        )
    missed = []
    joining = []
    for table, what, rival in (
        ("mean lengths", "mean lengths", A_CHANGE),
        ("landings by year", "landings", FREE_CATCHABILITY),
        ("index", "values", NO_INDEX),
    ):
        found = patterns(residuals, table)
        missed += [f"the {what} of {name} (worst in {year})" for name, year in found.items()]
        if found and (rival != A_CHANGE or rivals.gains(rival)):
            joining.append(rival)
    if missed:
        findings.append(
            f"The fit misses {'; '.join(missed)} by more than chance would. A gear's mesh or "
            "grounds may have changed, or the way it was sampled."
        )
    finding = " ".join(findings) or "The residuals are no larger than chance would make them."
    return Diagnosis(Check("residuals", not findings, finding), tuple(joining))


def mohns_rho(retrospective: pd.DataFrame, figure: str) -> float | None:
    """The mean relative error of a last year's figure, against what later data made of it."""
    then, now = _then_and_now(retrospective, figure)
    return float((then / now - 1).mean()) if len(then) else None


def check_retrospective(retrospective: pd.DataFrame, spr_sd: float) -> Diagnosis:
    """A pattern counts if it is large, and larger than the SD of the logit of SPR."""
    rho = mohns_rho(retrospective, "spr")
    if rho is None:
        return Diagnosis(Check("retrospective", None, "There are too few years to leave any out."))
    then, now = map(logit, _then_and_now(retrospective, "spr"))
    finding = f"Mohn's ρ is {rho:+.2f} for SPR"
    if abs(rho) <= calibration.MOST_MOHNS_RHO:
        finding += f"; the limit is ±{calibration.MOST_MOHNS_RHO}."
        return Diagnosis(Check("retrospective", True, finding))
    if abs((then - now).mean()) <= spr_sd:
        finding += ", which is within its standard error."
        return Diagnosis(Check("retrospective", True, finding))
    finding = (
        f"With its last years left out, the stock looks {'better' if rho > 0 else 'worse'} than "
        f"later data showed it to be: {finding}."
    )
    return Diagnosis(Check("retrospective", False, finding), (FREE_CATCHABILITY, NO_INDEX))


def check_conflict(main: Fit, rivals: Rivals) -> Diagnosis:
    """Hausman's test: leaving out one source must move SPR no further than its loss explains."""
    spr = figures_at(main.point.model, main.point.theta)["spr"][-1]
    findings = []
    joining = []
    for name, source in ((FREE_CATCHABILITY, "the catch rates"), (NO_INDEX, "the index")):
        if (rival := rivals[name]) is None:
            continue
        other = figures_at(rival.model, rival.theta)["spr"][-1]
        is_far = abs(other - spr) > calibration.LEAST_CONFLICT_IN_SPR
        if is_far and _is_beyond_chance(abs(logit(other) - logit(spr)), main, Fit(rival)):
            findings.append(f"The lengths disagree with {source}.")
            joining.append(name)
        findings.append(f"Without {source}, SPR is {other:.2f} instead of {spr:.2f}.")
    if not findings:
        finding = "There is no effort data and no index to compare with the lengths."
        # Nothing then tests the belief that F changes smoothly, so its rival always joins.
        return Diagnosis(Check("conflict", None, finding), (ROUGH_F,))
    if joining:
        findings.append("A day's fishing may catch more, or less, of the stock than it used to.")
    return Diagnosis(Check("conflict", not joining, " ".join(findings)), tuple(joining))


def _is_beyond_chance(shift: Floats, main: Fit, rival: Fit) -> bool:
    """By chance, the shift's variance is what the rival has beyond the main fit's."""
    variance = main.figures.sd("spr")[-1] ** 2
    needed = (shift / calibration.MOST_CONFLICT_IN_SDS) ** 2
    # The first test spares most fits the time that the second takes.
    return bool(needed > 0.05 * variance and needed > rival.figures.sd("spr")[-1] ** 2 - variance)


def check_m_shift(point: Point[Model]) -> Diagnosis:
    theta = point.model.named(point.theta)
    prior = next(each for each in point.model.life_priors if each.powers[2])
    ratio = np.exp(np.dot(prior.powers, [theta[name] for name in LIFE_PARAMETERS])) / prior.centre
    sds = abs(np.log(ratio)) / prior.log_sd
    finding = f"The data moved {prior.name} to {ratio:.2f} times its prior, which is {sds:.1f} SDs."
    if sds <= calibration.MOST_M_SHIFT_IN_SDS:
        return Diagnosis(Check("m_shift", True, finding))
    finding += " Either that prior is wrong for this stock, or M is making up for another flaw."
    return Diagnosis(Check("m_shift", False, finding), (PRIOR_M,))


def check_large_fish(rivals: Rivals) -> Diagnosis:
    if LOGISTIC not in rivals.point.model.likelihood.form.families:
        finding = (
            "No gear keeps the large fish. They may be missing from the catch because they escape, "
            "or because fishing has removed them. Lengths from trawls or hooks would show which."
        )
        is_plausible = rivals.gains(A_LOGISTIC, -calibration.GAIN_OVER_THE_LAST_LOGISTIC)
        return Diagnosis(Check("large_fish", False, finding), (A_LOGISTIC,) * is_plausible)
    domes = rivals[DOMES]
    if domes is None or not rivals.gains(DOMES):
        return Diagnosis(Check("large_fish", True, "At least one gear keeps the large fish."))
    finding = (
        "The lengths fit better if large fish escape every gear, and SPR would then be "
        f"{figures_at(domes.model, domes.theta)['spr'][-1]:.2f}."
    )
    return Diagnosis(Check("large_fish", False, finding), (DOMES,))


def _then_and_now(retrospective: pd.DataFrame, figure: str) -> tuple[pd.Series, pd.Series]:
    by_year = retrospective.set_index("year")
    is_whole = by_year["last_year"] == by_year["last_year"].max()
    then = by_year[~is_whole & (by_year.index == by_year["last_year"])][figure]
    return then, by_year[is_whole][figure][then.index]
