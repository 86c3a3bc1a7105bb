"""Checks that a fit to lengths alone can be believed. None quotes a figure that may be false."""

from __future__ import annotations

from assessment._core.check import Check, by_name
from assessment.growth import GrowthCurve
from assessment.likelihood import LikelihoodFit
from assessment.likelihood.fit import LEAST_MOVEMENT
from assessment.status._checks.remedies import fit_remedy
from assessment.status._life_history import given_k, is_m_given
from assessment.status.settings import Settings
from assessment.wording import plain_percent

HIGHEST_CV = 0.25
# A given M may be this far above Z, as it is uncertain and the stock may be hardly fished.
_LEAST_Z_OVER_M = 0.55
_MOST_MISPLACED_IN_A_MONTH = 0.15
_MOST_MISPLACED_IN_ALL = 0.06
_WIDEST_RATIO = 1.5
_WIDEST_LINF_RATIO = 1.2
_BOUNDED = {
    "linf": "L∞",
    "k": "K",
    "z": "Z",
    "l50": "L50",
    "linf_cv": "the variation of L∞ between fish",
}


def check_likelihood(fit: LikelihoodFit, settings: Settings) -> dict[str, Check]:
    found = fit.diagnostics
    remedy = fit_remedy(settings)
    movement = check_movement(fit, settings)
    convergence = "The search converged, and found no other answer that fits as well."
    if found.rival_k:
        convergence = "A very different answer fits about as well."
    elif not found.converged:
        convergence = "The search did not converge."
    errors = {"K": found.k_cv, "Z": found.z_cv}
    listed = " and ".join(f"{plain_percent(cv)} for {name}" for name, cv in errors.items() if cv)
    checks = by_name(
        movement,
        Check("converged", found.converged and not found.rival_k, convergence, remedy),
        check_bounds(found.on_bound, fit.z / fit.m, settings),
        Check(
            "precise",
            max(errors.values()) <= HIGHEST_CV,
            f"The standard error is {listed}; the limit is {plain_percent(HIGHEST_CV)}.",
            remedy,
        ),
        Check(
            "residuals",
            found.monthly_misfit <= _MOST_MISPLACED_IN_A_MONTH
            and found.pooled_misfit <= _MOST_MISPLACED_IN_ALL,
            f"Beyond chance, the fit puts {plain_percent(found.monthly_misfit)} of a month's fish "
            f"in the wrong class (limit {plain_percent(_MOST_MISPLACED_IN_A_MONTH)}), and "
            f"{plain_percent(found.pooled_misfit)} of all months' together "
            f"(limit {plain_percent(_MOST_MISPLACED_IN_ALL)}).",
            remedy,
        ),
    )
    # Where no growth shows, the search has only fitted noise, and how it ended means nothing.
    return {x: checks[x] for x in ("modes_move", "residuals")} if movement.failed else checks


def check_movement(fit: LikelihoodFit | None, settings: Settings) -> Check:
    if given_k(settings):
        return Check("modes_move", None, "Growth was given, so no cohorts need to be followed.")
    if fit is None:
        finding = "Too few samples have dates, so they can't show the fish growing."
    elif fit.diagnostics.movement < LEAST_MOVEMENT:
        finding = "The samples don't show the fish growing from month to month."
    else:
        return Check(
            "modes_move", True, "Growing cohorts explain the months far better than chance would."
        )
    return Check("modes_move", False, finding, fit_remedy(settings))


def check_bounds(on_bound: tuple[str, ...], z_over_m: float, settings: Settings) -> Check:
    if on_bound:
        names = ", ".join(_BOUNDED.get(name, name) for name in on_bound)
        return Check(
            "within_bounds",
            False,
            f"The search stopped at its limit for {names}.",
            fit_remedy(settings),
        )
    if z_over_m >= _LEAST_Z_OVER_M:
        return Check("within_bounds", True, "No estimate is at a limit of the search.")
    remedy = (
        "Give an M measured for this stock (--natural-mortality), such as from its oldest fish."
    )
    if is_m_given(settings):
        remedy = (
            "Check whether the natural mortality is too high, or L∞ too low, for this stock, and "
            "that small fish are sampled as fully as large ones."
        )
    finding = "There are far more large fish than even an unfished stock would have."
    return Check("within_bounds", False, finding, remedy)


def check_agreement(z: float, others: dict[str, float], settings: Settings) -> Check:
    """One other method must confirm Z."""
    if not others:
        return Check("methods_agree", None, "No other method could be run.")
    agreeing = [name for name, other in others.items() if _near(z, other)]
    who = " and ".join(agreeing)
    finding = f"Total mortality is confirmed by {who}, within a factor of {_WIDEST_RATIO}."
    if not agreeing:
        finding = (
            f"No other method finds the same total mortality, within a factor of {_WIDEST_RATIO}."
        )
    return Check("methods_agree", bool(agreeing), finding, fit_remedy(settings))


def grow_alike(one: GrowthCurve, other: GrowthCurve) -> bool:
    return _near(one.linf, other.linf, _WIDEST_LINF_RATIO) and _near(one.k, other.k)


def _near(one: float, other: float, ratio: float = _WIDEST_RATIO) -> bool:
    return 1 / ratio <= one / other <= ratio
