"""Checks that a fit to lengths alone can be believed. None quotes a figure that may be false."""

from __future__ import annotations

from assessment.growth import GrowthCurve
from assessment.likelihood import LikelihoodFit
from assessment.likelihood.fit import LEAST_MOVEMENT
from assessment.status._checks.verdict import Verdict, fit_remedy, percent
from assessment.status._life_history import given_k, is_m_given
from assessment.status.settings import Settings

HIGHEST_CV = 0.25
# A given M may be this far above Z, as it is uncertain and the stock may be hardly fished.
_LEAST_Z_OVER_M = 0.55
_MOST_MONTHLY_MISFIT = 0.15
_MOST_POOLED_MISFIT = 0.06
_WIDEST_RATIO = 1.5
_WIDEST_LINF_RATIO = 1.2
_BOUNDED = {"linf": "L∞", "k": "K", "z": "Z", "l50": "L50", "linf_cv": "the spread of L∞"}


def check_likelihood(fit: LikelihoodFit, settings: Settings) -> dict[str, Verdict]:
    found = fit.diagnostics
    remedy = fit_remedy(settings)
    movement = check_movement(fit, settings)
    unrest = "" if found.converged else "The search did not come to rest."
    unrest = "A very different answer fits about as well." if found.rival_k else unrest
    errors = {"K": found.k_cv, "Z": found.z_cv}
    listed = " and ".join(f"{percent(cv)} for {name}" for name, cv in errors.items() if cv)
    verdicts = {
        "modes_move": movement,
        "converged": Verdict(
            not unrest, unrest or "The search came to rest, and found no rival answer.", remedy
        ),
        "within_bounds": check_bounds(found.on_bound, fit.z / fit.m, settings),
        "precise": Verdict(
            max(errors.values()) <= HIGHEST_CV,
            f"The standard error is {listed}; the limit is {percent(HIGHEST_CV)}.",
            remedy,
        ),
        "residuals": Verdict(
            found.monthly_misfit <= _MOST_MONTHLY_MISFIT
            and found.pooled_misfit <= _MOST_POOLED_MISFIT,
            f"Beyond chance, the fit puts {percent(found.monthly_misfit)} of a month's fish in the "
            f"wrong class (limit {percent(_MOST_MONTHLY_MISFIT)}), and "
            f"{percent(found.pooled_misfit)} of all months' together "
            f"(limit {percent(_MOST_POOLED_MISFIT)}).",
            remedy,
        ),
    }
    # Where no growth shows, the search has only fitted noise, and how it ended means nothing.
    return {x: verdicts[x] for x in ("modes_move", "residuals")} if movement.failed else verdicts


def check_movement(fit: LikelihoodFit | None, settings: Settings) -> Verdict:
    if given_k(settings):
        return Verdict(None, "Growth was given, so no cohorts need to be followed.")
    if fit is None:
        finding = "Too few samples have dates, so they can't show the fish growing."
    elif fit.diagnostics.movement < LEAST_MOVEMENT:
        finding = "The samples don't show the fish growing from month to month."
    else:
        return Verdict(True, "Growing cohorts explain the months far better than chance would.")
    return Verdict(False, finding, fit_remedy(settings))


def check_bounds(on_bound: tuple[str, ...], z_over_m: float, settings: Settings) -> Verdict:
    if on_bound:
        names = ", ".join(_BOUNDED.get(name, name) for name in on_bound)
        return Verdict(False, f"The search ran to its limit for {names}.", fit_remedy(settings))
    if z_over_m >= _LEAST_Z_OVER_M:
        return Verdict(True, "No estimate is at a limit of the search.")
    remedy = (
        "Give an M measured for this stock (--natural-mortality), such as from its oldest fish."
    )
    if is_m_given(settings):
        remedy = (
            "Check whether the natural mortality is too high, or L∞ too low, for this stock, and "
            "that small fish are sampled as fully as large ones."
        )
    finding = "There are far more large fish than even an unfished stock would have."
    return Verdict(False, finding, remedy)


def check_agreement(z: float, others: dict[str, float], settings: Settings) -> Verdict:
    """One other method must bear out Z."""
    if not others:
        return Verdict(None, "No other method could be run.")
    agreeing = [name for name, other in others.items() if _near(z, other)]
    who = " and ".join(agreeing) or "no other method"
    finding = f"Total mortality is borne out, within a factor of {_WIDEST_RATIO}, by {who}."
    return Verdict(bool(agreeing), finding, fit_remedy(settings))


def grow_alike(one: GrowthCurve, other: GrowthCurve) -> bool:
    return _near(one.linf, other.linf, _WIDEST_LINF_RATIO) and _near(one.k, other.k)


def _near(one: float, other: float, ratio: float = _WIDEST_RATIO) -> bool:
    return 1 / ratio <= one / other <= ratio
