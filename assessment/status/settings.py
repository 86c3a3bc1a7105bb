"""Everything besides the samples that decides an assessment's outcome."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any

from assessment._core.life_history import BORROWED_LINF_CV, BORROWED_M_LOG_SD, FAMILIES
from assessment.errors import InputError
from assessment.result import to_plain

GROWTH_METHODS = ("likelihood", "elefan")
ROUTES = ("integrated", "likelihood", "lbspr", "elefan", "given growth", "none")

_POSITIVE = (
    "linf",
    "k",
    "natural_mortality",
    "m_over_k",
    "maturity_length",
    "maturity_length_95",
    "weight_a",
    "weight_b",
)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The inputs of one assessment. The same samples and settings give the same outcome.

    Attributes:
        growth: "elefan" asks for the manuals' route of ELEFAN and the catch curve.
        route: One of `ROUTES`, to force it. By default the highest that the data allows.
        seasonal: Whether growth varies with the season. With None the likelihood fit lets the
            data decide, and ELEFAN fits a plain curve.
        moving_average: The odd number of classes in ELEFAN's moving average; by default chosen from
            the number of classes.
        linf: A known L∞ in cm. It needs `k` or `m_over_k`.
        k: A known K per year.
        natural_mortality: A known M per year. Without it M comes from growth, by Pauly's formula
            if there is a temperature and by Then's if not.
        m_over_k: A known M over K.
        m_cv: The SD of the log of a given M or M/K; 0 takes it as exact.
        linf_cv: The CV of a given L∞; 0 takes it as exact.
        selection: "logistic", "bell" or "dome" by gear, for the integrated route.
        selection_change: By gear, the first year of each new selectivity, as after a mesh rule.
        steepness: The steepness of the Beverton-Holt curve, taken as known. By default the
            integrated route takes it as uncertain.
        start_depletion: B/B0 when the landings begin, for the integrated route.
        temperature: The mean temperature of the water in °C.
        maturity_length: The length in cm at which half the fish are mature.
        maturity_length_95: The length at which 95 % are; by default 1.15 times the former.
        weight_a: The a of weight in g = a × (length in cm)^b. Without it yields are relative.
        weight_b: The b of that relation; by default 3.
        healthy_spr: The stock is healthy at this depletion or above, and fishing is light at
            this spawning potential ratio or above.
        overfished_spr: Below this limit the stock is overfished, or the fishing is overfishing.
        length_measure: How the samples were measured, such as "total" or "fork".
        life_history_measure: The measure of the given L∞ and maturity lengths.
        bootstrap: The number of resamples behind the intervals; 0 for no intervals.
        seed: The seed of everything random.
        sources: Where each given value came from, by the name of its setting.
    """

    growth: str = "likelihood"
    route: str | None = None
    seasonal: bool | None = None
    moving_average: int | None = None
    linf: float | None = None
    k: float | None = None
    natural_mortality: float | None = None
    m_over_k: float | None = None
    m_cv: float = BORROWED_M_LOG_SD
    linf_cv: float = BORROWED_LINF_CV
    selection: Mapping[str, str] = field(default_factory=dict, hash=False)
    selection_change: Mapping[str, tuple[int, ...]] = field(default_factory=dict, hash=False)
    steepness: float | None = None
    start_depletion: float | None = None
    temperature: float | None = None
    maturity_length: float | None = None
    maturity_length_95: float | None = None
    weight_a: float | None = None
    weight_b: float | None = None
    healthy_spr: float = 0.4
    overfished_spr: float = 0.2
    length_measure: str | None = None
    life_history_measure: str | None = None
    bootstrap: int = 200
    seed: int = 1
    sources: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "sources", dict(self.sources))
        object.__setattr__(self, "selection", dict(self.selection))
        changes = {gear: _years(gear, years) for gear, years in self.selection_change.items()}
        object.__setattr__(self, "selection_change", changes)
        if self.route is not None:
            object.__setattr__(self, "route", re.sub("[-_]", " ", str(self.route)))
        self._check_each()
        self._check_together()

    def to_dict(self) -> dict[str, Any]:
        """Plain values for `json.dumps`, from which `from_dict` makes equal settings."""
        return to_plain(self)

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Settings:
        """The settings that `to_dict` stored. A missing key takes its default."""
        unknown = sorted(set(values) - {each.name for each in dataclasses.fields(cls)})
        if unknown:
            raise InputError(f"Unknown settings: {', '.join(unknown)}.")
        return cls(**values)

    def _check_each(self) -> None:
        if self.growth not in GROWTH_METHODS:
            raise InputError(f"--growth is likelihood or elefan, not {self.growth!r}.")
        if self.route not in (None, *ROUTES):
            raise InputError(f"--route is one of {', '.join(ROUTES)}, not {self.route!r}.")
        for gear, family in self.selection.items():
            if family not in FAMILIES:
                raise InputError(
                    f"--selection for {gear} is {' or '.join(FAMILIES)}, not {family!r}."
                )
        for name, most in (("m_cv", 2), ("linf_cv", 0.5)):
            value = getattr(self, name)
            if not (value == 0 or _is_between(value, 0, most)):
                raise InputError(
                    f"{_flag(name)} is a fraction from 0 to under {most}, not {value}."
                )
        for name, least in (("steepness", 0.2), ("start_depletion", 0)):
            value = getattr(self, name)
            if value is not None and not (value == 1 or _is_between(value, least, 1)):
                raise InputError(f"{_flag(name)} must be above {least} and at most 1, not {value}.")
        for name in _POSITIVE:
            value = getattr(self, name)
            if value is not None and not _is_between(value, 0, math.inf):
                raise InputError(f"{_flag(name)} must be a number above zero, not {value}.")
        for name in ("bootstrap", "seed"):
            value = getattr(self, name)
            if not isinstance(value, Integral) or value < 0:
                raise InputError(f"{_flag(name)} must be a whole number, 0 or more, not {value}.")
        window = self.moving_average
        if window is not None and not (isinstance(window, Integral) and window > 1 and window % 2):
            raise InputError(f"--moving-average must be odd and at least 3, not {window}.")
        if self.temperature is not None and not _is_between(self.temperature, 0, 40):
            raise InputError(
                f"--temperature is the water's mean in °C, between 0 and 40, "
                f"not {self.temperature}."
            )
        if self.weight_b is not None and not 1 <= self.weight_b <= 5:
            raise InputError(f"--weight-b lies between 1 and 5, not {self.weight_b}.")

    def _check_together(self) -> None:
        if (self.linf is None) != (self.k is None) and not (self.linf and self.m_over_k):
            raise InputError("Give both --linf and --k, or --linf with --m-over-k, or neither.")
        if self.k and self.natural_mortality and self.m_over_k:
            ratio = self.natural_mortality / self.k
            if not math.isclose(ratio, self.m_over_k, rel_tol=0.05):
                raise InputError(f"--m-over-k is {self.m_over_k}, but M over K is {ratio:.3g}.")
        if not (
            _is_between(self.healthy_spr, 0, 1)
            and _is_between(self.overfished_spr, 0, self.healthy_spr)
        ):
            raise InputError("The status limits need 0 < overfished SPR < healthy SPR < 1.")
        if self.maturity_length_95 is not None and not _is_between(
            self.maturity_length, 0, self.maturity_length_95
        ):
            raise InputError("--maturity-length-95 needs a smaller --maturity-length.")


def _years(gear: str, given: Any) -> tuple[int, ...]:
    """One year or several, in order."""
    years = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(year, Integral) and _is_between(year, 999, 10_000) for year in years):
        raise InputError(f"--selection-change for {gear} needs a year such as 2015, not {given!r}.")
    return tuple(sorted({int(year) for year in years}))


def _is_between(value: Any, low: float, high: float) -> bool:
    return isinstance(value, Real) and low < float(value) < high


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
