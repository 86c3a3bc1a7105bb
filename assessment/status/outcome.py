"""What an unattended assessment finds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib import metadata
from typing import TYPE_CHECKING, Any

from assessment._core.check import Check
from assessment._core.status_classes import FULL as FULL
from assessment._core.status_classes import FULLY_FISHED as FULLY_FISHED
from assessment._core.status_classes import HEALTHY as HEALTHY
from assessment._core.status_classes import LIGHT as LIGHT
from assessment._core.status_classes import OVERFISHED as OVERFISHED
from assessment._core.status_classes import OVERFISHING as OVERFISHING
from assessment.lengths import LengthFrequency
from assessment.result import Result, to_plain
from assessment.status.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

    from assessment.growth import GrowthCurve

NOT_ASSESSABLE = "not assessable"

LED, FAILED, NOT_POSSIBLE = "led", "failed", "not possible"

IMPROVING = "improving"
WORSENING = "worsening"
NO_CLEAR_CHANGE = "no clear change"

# The values of `status_rule`. A stored result without that key took the likeliest class of SPR.
MEDIAN_DEPLETION = "median depletion"
MEDIAN_SPR = "median spr"

# Below this probability, a status is said to be in doubt.
IN_DOUBT = 0.6

HEADLINES = ("linf", "k", "z", "m", "f", "spr")

# What a lower route can't see, by the higher one that failed.
_UNSEEN = {
    "integrated": (
        "The best method failed, so this result comes only from the sizes of the fish caught. "
        "They can't show the size of the stock, or what past catches have done. The stock may be "
        "much smaller than it seems."
    ),
    "likelihood": (
        "A better method failed, so this result comes from a simpler method. It can't check how "
        "fast the fish grow. It may also mistake a year with many young fish for heavy fishing."
    ),
}


@dataclass(frozen=True)
class Estimate:
    """A figure and its 95 % interval. What is unknown is None."""

    value: float | None = None
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True, kw_only=True)
class YearStatus:
    """The stock in one year, with the two verdicts of `StockAssessment`.

    `estimates` has `spr`, and the other figures that the route gives.
    """

    year: int | None
    status: str
    probabilities: Mapping[str, float] = field(default_factory=dict)
    fishing: str | None = None
    fishing_probabilities: Mapping[str, float] = field(default_factory=dict)
    estimates: Mapping[str, Estimate]

    def to_dict(self) -> dict[str, Any]:
        """With each estimate under its own name."""
        plain = to_plain(self)
        estimates = plain.pop("estimates")
        return {**plain, **estimates}


@dataclass(frozen=True)
class Direction:
    """How the stock has changed `since` a year: "improving", "worsening" or "no clear change"."""

    change: str
    since: int


@dataclass(frozen=True)
class RouteTried:
    """A route to a status. Its `outcome` is "led", "failed" or "not possible", for a `reason`."""

    route: str
    outcome: str
    reason: str


def fallback_caution(routes: Sequence[RouteTried]) -> str | None:
    """What the route that led can't see, if a higher one was possible but failed."""
    if not any(each.outcome == LED for each in routes):
        return None
    failed = (each.route for each in routes if each.outcome == FAILED)
    return next((_UNSEEN[route] for route in failed if route in _UNSEEN), None)


@dataclass(frozen=True, kw_only=True)
class Input:
    """A value that the assessment relied on, and where it came from."""

    name: str
    label: str
    value: float | str
    unit: str = ""
    origin: str


@dataclass(frozen=True, kw_only=True, eq=False)
class StockAssessment:
    """The outcome of `assess_stock`.

    Attributes:
        status: The verdict on the stock's size: "healthy", "fully fished", "overfished" or "not
            assessable". It is the class of the median `depletion`. From lengths alone, SPR stands
            in for that.
        fishing: The verdict on the year's fishing: "light", "full" or "overfishing". It is the
            class of the median SPR, or None without a status.
        year: The year that the status and estimates describe, if it is known.
        by_year: The status of each year that has enough data, the latest last.
        direction: How the stock has changed, if there are two such years or more.
        probabilities: The probability of each status; empty without intervals or without a status.
        fishing_probabilities: The same for each class of fishing.
        estimates: Always `linf, k, z, m, f, spr`, and more where the data gives them.
        method: The route that the figures come from: "integrated", "likelihood", "lbspr",
            "elefan", "given growth" or "none".
        routes: Each route that was considered, the highest first.
        checklist: The checks. One failure makes the stock not assessable.
        inputs: The origin of every input.
        assumptions: What the figures take for granted, a sentence each.
        lengths: The samples, as they were given.
        growth: The growth curve, fitted or given. Its age zero is at a time in `birth_times`.
        birth_times: For each recruitment pulse, the time of year (0 to 1) at which its curve
            starts from length zero.
        parts: The result of each method that ran, by name.
        left_out: The reason for each part or figure that is missing, by name.
        comparison: A row for each method: `method, linf, k, phi_prime, z, f, spr, spawning_t`
            and `msy_t`. The leading route's is the first.
        agreement: A sentence on whether those methods agree.
        sensitivity: A row for each trial M: `m_factor, m, f, spr, status`, and
            `depletion` where the route has it. Where K is unknown it has `m_over_k` and `f_over_m`
            instead of `m` and `f`.
        linf_sensitivity: The same for L∞, with `linf_factor` and `linf`.
        trends: A row for each `year`: `fish`, `mean_length` and `share_mature`.
        length_fits: By `year` and `length_cm`: the `observed` and `fitted` shares of the fish.
    """

    status: str
    probabilities: Mapping[str, float] = field(default_factory=dict)
    fishing: str | None = None
    fishing_probabilities: Mapping[str, float] = field(default_factory=dict)
    estimates: Mapping[str, Estimate]
    method: str
    year: int | None = None
    by_year: tuple[YearStatus, ...] = ()
    direction: Direction | None = None
    routes: tuple[RouteTried, ...] = ()
    warnings: tuple[str, ...] = ()
    elefan_score: float | None = None
    checklist: tuple[Check, ...] = ()
    inputs: tuple[Input, ...] = ()
    assumptions: tuple[str, ...] = ()
    settings: Settings
    lengths: LengthFrequency = field(repr=False)
    growth: GrowthCurve | None = None
    birth_times: tuple[float, ...] = ()
    parts: Mapping[str, Result] = field(default_factory=dict, repr=False)
    left_out: Mapping[str, str] = field(default_factory=dict)
    comparison: pd.DataFrame | None = field(default=None, repr=False)
    agreement: str = ""
    sensitivity: pd.DataFrame | None = field(default=None, repr=False)
    linf_sensitivity: pd.DataFrame | None = field(default=None, repr=False)
    trends: pd.DataFrame | None = field(default=None, repr=False)
    length_fits: pd.DataFrame | None = field(default=None, repr=False)

    @property
    def to_collect(self) -> tuple[str, ...]:
        """What would make the stock assessable: the remedy of each failed check."""
        remedies = [check.remedy for check in self.checklist if check.passed is False]
        return tuple(dict.fromkeys(remedies))

    @property
    def fallback(self) -> str | None:
        """In plain words, that a higher route failed and what the status therefore can't see."""
        return None if self.status == NOT_ASSESSABLE else fallback_caution(self.routes)

    @property
    def status_rule(self) -> str | None:
        """What the status is the class of: "median depletion" or "median spr"."""
        if self.status == NOT_ASSESSABLE:
            return None
        return MEDIAN_SPR if self.value("depletion") is None else MEDIAN_DEPLETION

    @property
    def in_doubt_with(self) -> str | None:
        """The likeliest other class, if the status has a probability under 60 %."""
        others = {name: each for name, each in self.probabilities.items() if name != self.status}
        if not others or self.probabilities.get(self.status, 0) >= IN_DOUBT:
            return None
        return max(others, key=lambda name: others[name])

    def value(self, name: str) -> float | None:
        """The point estimate of `name`, or None if there is none."""
        return self.estimates.get(name, Estimate()).value

    def to_dict(self) -> dict[str, Any]:
        """The contents of result.json."""
        names = (
            "status status_rule year probabilities in_doubt_with direction fishing "
            "fishing_probabilities estimates by_year method routes fallback "
            "warnings elefan_score checklist to_collect inputs assumptions settings birth_times "
            "left_out comparison agreement sensitivity linf_sensitivity trends parts"
        )
        plain = {name: to_plain(getattr(self, name)) for name in names.split()}
        plain["by_year"] = [year.to_dict() for year in self.by_year]
        return {**plain, "version": metadata.version("catchbook")}
