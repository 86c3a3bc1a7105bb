"""How hard to fish: the harvest control rule, and the sentences that state it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from assessment._core.status_classes import LIGHT
from assessment.status.outcome import HEALTHY, Estimate, StockAssessment
from assessment.wording import advised_cut, percent

# The probability of a status from which the advice is given without the word "probably".
FAIRLY_SURE = 0.75
_RECENT_YEARS = 5
_MOST_OVER_RECENT_EFFORT = 2.0
# Effort is advised to grow by no more than this between assessments.
_MOST_GROWTH = 1.2
# The last year is odd if its F is this many times above or below that of the years before.
_ODD_RATIO = 1.6


@dataclass(frozen=True, kw_only=True)
class Target:
    """The fishing to aim at. Efforts are multiples of the last year's, for all gears alike.

    Attributes:
        effort: That which gives the healthy SPR limit, less in proportion if the stock is below
            that limit. It is at most twice the highest of the last five years.
        catch_t: Next year's catch at that effort. None without a projection in tonnes.
        step: The effort to advise now. A cut is made in full. Growth is made in steps, and only
            if the stock is fairly surely healthy.
    """

    effort: float
    catch_t: Estimate | None = None
    step: float


@dataclass(frozen=True, kw_only=True)
class Baseline:
    """The catch in tonnes with no change, against which every option is stated."""

    last_year_t: float
    first_year_t: Estimate
    fifth_year_t: Estimate


@dataclass(frozen=True, kw_only=True)
class OddYear:
    """The last year's F is `ratio` times that of the years before, to which `effort` returns."""

    ratio: float
    effort: float


def target_of(assessment: StockAssessment, healthy_effort: float) -> Target:
    """`healthy_effort` gives the healthy SPR limit. It is infinite if no effort is too much."""
    size = assessment.value("depletion") or assessment.value("spr") or 0.0
    wanted = healthy_effort * min(1, size / assessment.settings.healthy_spr)
    effort = min(wanted, _MOST_OVER_RECENT_EFFORT * max(_recent_efforts(assessment)))
    may_grow = assessment.status == HEALTHY and _is_sure(assessment)
    return Target(effort=effort, step=min(effort, _MOST_GROWTH if may_grow else 1.0))


def odd_year_of(assessment: StockAssessment) -> OddYear | None:
    before = _recent_efforts(assessment)[:-1]
    if len(before) < 2:
        return None
    usual = float(np.median(before[-3:]))
    # A steady rise or fall is no odd year, so the year just before must be far off too.
    is_odd = all(x > 0 and abs(np.log(x)) > np.log(_ODD_RATIO) for x in (usual, before[-1]))
    return OddYear(ratio=1 / usual, effort=usual) if is_odd else None


def verdict(assessment: StockAssessment, target: Target) -> str:
    is_sure = _is_sure(assessment)
    advised = advised_cut(target.step)
    if advised > 0:
        cut = f"The target is about {percent(advised)} less effort."
        if assessment.status == HEALTHY:
            return f"The stock is healthy now, but it will not stay healthy at this effort. {cut}"
        if assessment.fishing == LIGHT:
            return f"Fishing is light now, but the stock needs time to grow back. {cut}"
        return f"Fishing {'' if is_sure else 'probably '}needs to fall. {cut}"
    if assessment.status != HEALTHY:
        return "Fishing should not grow until the stock is healthy again."
    if not is_sure:
        return "No cut seems needed, but fishing should not grow until the result is more certain."
    enough = "No cut in fishing is needed to keep enough fish breeding."
    if not advised:
        return enough
    growth = percent(-advised)
    return f"{enough} Effort may grow by {growth}. Get a new report before any further increase."


def _is_sure(assessment: StockAssessment) -> bool:
    return assessment.probabilities.get(assessment.status, 0) >= FAIRLY_SURE


def _recent_efforts(assessment: StockAssessment) -> list[float]:
    """The F of each of the last five years, as a multiple of the last."""
    name = "f" if assessment.value("f") else "f_over_m"
    last_year, last = assessment.year or 0, assessment.value(name) or 1.0
    earlier = [
        each.estimates.get(name, Estimate()).value
        for each in assessment.by_year
        if each.year and last_year - _RECENT_YEARS < each.year < last_year
    ]
    return [*(f / last for f in earlier if f is not None), 1.0]
