"""How the report writes numbers and names."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from assessment._core.lengths.raising import raising_of
from assessment.report.blocks import Tone
from assessment.status import (
    FULL,
    FULLY_FISHED,
    HEALTHY,
    LIGHT,
    NOT_ASSESSABLE,
    OVERFISHED,
    OVERFISHING,
    Estimate,
    StockAssessment,
)
from assessment.status.outcome import IMPROVING, MEDIAN_SPR, NO_CLEAR_CHANGE
from assessment.wording import percent

if TYPE_CHECKING:
    from assessment.lengths import LengthFrequency

MISSING = "–"
EFFORT_MEANS = "Effort is the amount of fishing: the number of boats, days or nets."
GEAR_MEANS = "A gear is a way of fishing, such as one kind of net."

STATUS_TONES: dict[str, Tone] = {
    HEALTHY: "good",
    FULLY_FISHED: "fair",
    OVERFISHED: "bad",
    NOT_ASSESSABLE: "muted",
    LIGHT: "good",
    FULL: "fair",
    OVERFISHING: "bad",
}

# The symbol, meaning and unit of each figure.
FIGURES = {
    "depletion": (
        "Depletion",
        "Spawning biomass, as a share of what it would be with no fishing",
        "",
    ),
    "spr": ("SPR", "Spawning potential ratio", ""),
    "b_over_b0": (
        "B/B0",
        "Spawning biomass, as a share of that with no fishing and average recruitment",
        "",
    ),
    "spawning_t": ("Spawners", "Spawning biomass", "tonnes"),
    "msy_t": ("MSY", "Maximum sustainable yield, with the last year's mix of gears", "t a year"),
    "recruits": ("Recruits", "The year's recruits, divided by the mean of all years", ""),
    "f_over_fmsy": ("F/Fmsy", "Fishing mortality, divided by its value at MSY", ""),
    "b_over_bmsy": ("B/Bmsy", "Biomass, divided by its value at MSY", ""),
    "steepness": ("h", "Steepness of the stock-recruit curve", ""),
    "linf": ("L∞", "Asymptotic length", "cm"),
    "k": ("K", "Growth coefficient", "per year"),
    "c": ("C", "Strength of seasonal growth", ""),
    "ts": ("ts", "Time of fastest growth", "of the year"),
    "phi_prime": ("φ′", "Growth performance index", ""),
    "z": ("Z", "Total mortality", "per year"),
    "m": ("M", "Natural mortality", "per year"),
    "f": ("F", "Fishing mortality of fully selected fish", "per year"),
    "m_over_k": ("M/K", "Natural mortality, divided by K", ""),
    "f_over_m": ("F/M", "Fishing mortality, divided by natural mortality", ""),
    "exploitation": ("F/Z", "Exploitation rate", ""),
    "l50": ("L50", "Length at which the gear keeps half", "cm"),
    "l95": ("L95", "Length at which the gear keeps 95 %", "cm"),
    "maturity_length": ("Lm50", "Length at which half are mature", "cm"),
    "maturity_length_95": ("Lm95", "Length at which 95 % are mature", "cm"),
}

_NAMES = {
    "advice": "Management options",
    "age_vpa": "VPA by age",
    "catch_curve": "Catch curve",
    "catch_only": "View from catches alone",
    "elefan": "ELEFAN",
    "gear_shares": "F by gear",
    "integrated": "Integrated model",
    "landings": "Landings trend",
    "lbspr": "LBSPR",
    "length_weight": "Length and weight",
    "likelihood": "Likelihood fit",
    "maturity": "Maturity ogive",
    "ogive": "Selection ogive",
    "price": "Value of the catch",
    "recruitment_pattern": "Recruitment pattern",
    "sliced_vpa": "VPA of monthly cohorts",
    "production": "Surplus production",
    "thompson_bell": "Thompson and Bell",
    "vpa": "VPA by length",
    "mean_f": "Mean F",
    "msy": "MSY",
    "fmsy": "Fmsy",
    "biomass_msy": "Bmsy",
    "effort_msy": "Effort at MSY",
    "r_hat": "R-hat of the sampler",
    "ess": "Effective sample size",
    "r_squared": "R²",
    **{name: symbol for name, (symbol, _, _) in FIGURES.items()},
}


def name_of(key: str) -> str:
    """What a reader calls the part or figure `key`."""
    words = key.replace("_", " ")
    return _NAMES.get(key) or (words if len(key) == 1 else words[0].upper() + words[1:])


def number(value: float | np.integer | None) -> str:
    """Three significant figures, or a whole number from 100 up."""
    if value is None or not math.isfinite(value):
        return MISSING
    if isinstance(value, int | np.integer) or abs(value) >= 99.95:
        return f"{value:,.0f}".replace("-", "−")
    return (f"{value:#.3g}" if value else "0").replace("-", "−")


def rounded(value: float | None, digits: int = 3) -> str:
    """To so many significant figures, however large the number is."""
    if value is None or not math.isfinite(value):
        return MISSING
    if not value:
        return "0"
    value = float(f"{value:.{digits}g}")
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    return f"{value:,.{decimals}f}".replace("-", "−")


def with_interval(estimate: Estimate) -> tuple[str, str]:
    """A figure and its interval, with no digit finer than the second of the interval's reach."""
    value, low, high = estimate.value, estimate.low, estimate.high
    if value is None or low is None or high is None or not 0 < high - low < math.inf:
        return rounded(value), MISSING
    finest = math.floor(math.log10((high - low) / 2)) - 1

    def written(figure: float) -> str:
        first = math.floor(math.log10(abs(figure))) if figure else 0
        return rounded(figure, min(max(first - finest + 1, 2), 3))

    return written(value), f"{written(low)} to {written(high)}"


def weight(kg: float) -> str:
    """For the manager. Landings and forecasts are never known to better than two figures."""
    amount, unit = (kg / 1000, "tonnes") if kg >= 995 else (kg, "kg")
    text = rounded(amount, 2).removesuffix(".0")
    return "1 tonne" if (text, unit) == ("1", "tonnes") else f"{text} {unit}"


def span(low: float | None, high: float | None) -> str:
    return MISSING if low is None or high is None else f"{number(low)} to {number(high)}"


def chance(share: float) -> str:
    """A probability. A few hundred resamples can't show that anything is certain."""
    return (
        "<\u00a01\u00a0%"
        if share < 0.01
        else ">\u00a099\u00a0%"
        if share > 0.99
        else percent(share)
    )


def change(share: float) -> str:
    points = round(100 * share)
    if points >= 200:
        return f"×\u00a0{1 + share:.{int(share < 9)}f}"
    return (f"{points:+d}" if points else "0").replace("-", "−") + "\u00a0%"


def period(lengths: LengthFrequency) -> str:
    """The months or years that the samples span, or nothing if they are not known."""
    times = lengths.sample_years
    if times is None or not len(times):
        return ""
    if lengths.dates is not None:
        times = lengths.dates.astype("datetime64[M]")
    return " to ".join(dict.fromkeys((str(times.min()), str(times.max()))))


def fish_measured(lengths: LengthFrequency) -> str:
    raising = raising_of(lengths)
    if not raising.is_known:
        return "An unknown number of fish"
    return f"{raising.fish.sum():,.0f} fish measured"


def doubt(assessment: StockAssessment) -> str:
    other = assessment.in_doubt_with
    return (
        f"The result is in doubt. The stock could be {assessment.status} or {other}."
        if other
        else ""
    )


def direction(assessment: StockAssessment) -> str:
    found = assessment.direction
    if found is None:
        return ""
    if found.change == NO_CLEAR_CHANGE:
        return f"There has been no clear change since {found.since}."
    is_better = found.change == IMPROVING
    if assessment.status_rule == MEDIAN_SPR:
        return f"Fishing is {'lighter' if is_better else 'heavier'} than in {found.since}."
    return f"The stock is in a {'better' if is_better else 'worse'} state than in {found.since}."
