"""Checks that the samples and the given values can support an assessment."""

from __future__ import annotations

import numpy as np
from scipy.special import chdtr

from assessment._core.check import Check, by_name
from assessment._core.lengths.measures import measure_named
from assessment._core.lengths.regrouping import length_below
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.status._case import Case
from assessment.status._catch_samples import FEWEST_FISH
from assessment.status._checks.remedies import GIVE_GROWTH
from assessment.status._equilibrium.catch import calendar_months
from assessment.status._life_history import is_m_given
from assessment.status.settings import Settings
from assessment.wording import plain_percent

FEWEST_MONTHS = 6
FEWEST_FISH_FOR_COHORTS = 500
_FEWEST_FISH_IN_A_MONTH = 20
_FEWEST_CLASSES = 6
_MOST_IN_PLUS_GROUP = 0.2
_MOST_ABOVE_GIVEN_LINF = 0.2
# A gear that takes only old fish finds many above L∞, but few above it by this factor.
_FAR_ABOVE_LINF, _MOST_FAR_ABOVE = 1.15, 0.05
_LONGEST_FISH = 450.0
_HIGHEST_PHI_PRIME = 4.3
_LEAST_MATURITY_OVER_LINF = 0.2


def common_checks(case: Case, fewest_fish: int = FEWEST_FISH) -> dict[str, Check]:
    """The checks that every route makes."""
    checks = by_name(
        _check_fish(case, fewest_fish),
        _check_classes(case.samples),
        check_inputs(case),
        _check_maturity(case.settings),
    )
    if _are_copies(case.samples):
        checks["modes_move"] = Check(
            "modes_move",
            False,
            "Every month has the same fish sizes, more exactly than real samples could.",
            "Check that one sample was not entered for every month. Measure new fish each month.",
        )
    return checks


def check_months(lengths: LengthFrequency) -> Check:
    if lengths.dates is None:
        by = "have no dates" if lengths.sample_years is None else "are by year, not by month"
        return Check(
            "enough_months", False, f"The samples {by}, so they can't show growth.", GIVE_GROWTH
        )
    fish = np.bincount(calendar_months(lengths), lengths.fish_measured, minlength=12)
    months = int((fish >= _FEWEST_FISH_IN_A_MONTH).sum())
    finding = (
        f"{months} of the year's 12 months had {_FEWEST_FISH_IN_A_MONTH} or more fish measured, "
        f"and {FEWEST_MONTHS} are needed to follow their growth."
    )
    return Check("enough_months", months >= FEWEST_MONTHS, finding, GIVE_GROWTH)


def check_inputs(case: Case, fitted: GrowthCurve | None = None) -> Check:
    settings, lengths = case.settings, case.samples
    names = (lengths.measure, settings.length_measure, settings.life_history_measure)
    measures = list(dict.fromkeys(measure_named(x) or x.lower().split()[0] for x in names if x))
    if len(measures) > 1:
        other = "the given lengths are" if settings.life_history_measure else "they are said to be"
        finding = f"The samples are {measures[0]} lengths, and {other} {measures[-1]} lengths."
        return Check(
            "inputs_match",
            False,
            finding,
            "Convert the given lengths to the measure of the samples.",
        )
    finding = _unit_fault(lengths, settings, fitted) if lengths.counts.any() else ""
    return Check(
        "inputs_match",
        not finding,
        finding or "There is no sign of mixed units or measures.",
        "Check the given values. Every length must be in cm (--length-unit), and in the same "
        "measure, such as total or fork length.",
    )


def _unit_fault(lengths: LengthFrequency, settings: Settings, fitted: GrowthCurve | None) -> str:
    maturity = settings.maturity_length
    linf = settings.linf or (fitted and fitted.linf)
    shares = lengths.total / lengths.total.sum()
    lower = lengths.edges[:-1]
    longest = length_below(lengths.edges, shares, 0.999)
    whose = "the given L∞" if settings.linf else "the length that these fish grow to"
    if settings.linf:
        above = shares[lower >= settings.linf].sum()
        far_above = shares[lower >= _FAR_ABOVE_LINF * settings.linf].sum()
        if above > _MOST_ABOVE_GIVEN_LINF and far_above > _MOST_FAR_ABOVE:
            return f"{plain_percent(above)} of the fish are longer than the given L∞."
        if longest < 0.4 * settings.linf:
            return f"The longest fish, about {longest:.3g} cm, are far below the given L∞."
    too_fast = fitted and fitted.phi_prime > _HIGHEST_PHI_PRIME and not is_m_given(settings)
    if too_fast or (linf or longest) > _LONGEST_FISH:
        return "Very few fish grow so large so fast, so the lengths may be in mm."
    if maturity and linf and maturity >= linf:
        return f"The maturity length, {maturity:.4g} cm, is above {whose}."
    if maturity and maturity < _LEAST_MATURITY_OVER_LINF * (linf or longest):
        return (
            f"The maturity length, {maturity:.4g} cm, is under a fifth of {whose}, so the samples "
            "may be in mm."
        )
    return ""


def _check_fish(case: Case, fewest: int) -> Check:
    finding = f"{case.fish:,.0f} fish were measured"
    if not case.raising.is_known:
        finding = f"The counts are raised, and point to a sample of about {case.fish:,.0f} fish"
    elif case.raising.is_raised:
        finding = f"The counts are raised; {case.fish:,.0f} fish were measured"
    remedy = f"Measure at least {fewest} fish, from several boats, small fish included."
    if not case.raising.is_known:
        remedy = "Add the number of fish that were really measured, in a column 'measured'."
    elif case.fish >= FEWEST_FISH and not case.settings.linf:
        remedy = GIVE_GROWTH
    return Check("enough_fish", case.fish >= fewest, f"{finding}, and {fewest} are needed.", remedy)


def _check_classes(lengths: LengthFrequency) -> Check:
    classes = int(np.count_nonzero(lengths.total))
    if lengths.plus_group and lengths.total[-1] > _MOST_IN_PLUS_GROUP * lengths.total.sum():
        return Check(
            "enough_classes",
            False,
            f"The plus group holds {plain_percent(lengths.total[-1] / lengths.total.sum())} of the "
            "fish. The lengths of the large fish are needed to measure mortality.",
            "Record the length of every large fish, and not only that it is above some size.",
        )
    return Check(
        "enough_classes",
        classes >= _FEWEST_CLASSES,
        f"{classes} length classes hold fish, and {_FEWEST_CLASSES} are needed.",
        "Record lengths in narrower classes: about 20 to 40 from the smallest fish to the largest.",
    )


def _check_maturity(settings: Settings) -> Check:
    if settings.maturity_length is not None:
        return Check(
            "maturity_known",
            True,
            f"The length at maturity was given as {settings.maturity_length:.4g} cm.",
        )
    return Check(
        "maturity_known",
        False,
        "No length at maturity was given, and the spawning potential ratio needs it.",
        "Give the length at which half the fish can breed (--maturity-length). Take it from a "
        "study of this stock, or examine about 200 fish of all sizes in the breeding season.",
    )


def _are_copies(lengths: LengthFrequency) -> bool:
    """Whether the months differ by far less than chance alone would make them."""
    if lengths.dates is None or not lengths.counts.any():
        return False
    monthly = lengths.by_month()
    fish = monthly.fish_measured
    shares = monthly.counts / monthly.counts.sum(axis=0)
    pooled = shares @ fish / fish.sum()
    common = pooled * np.median(fish) >= 1
    freedom = (common.sum() - 1) * (len(fish) - 1)
    statistic = ((shares - pooled[:, None])[common] ** 2 / pooled[common, None] * fish).sum()
    return bool(freedom > 0 and statistic < 0.25 * freedom and chdtr(freedom, statistic) < 1e-6)
