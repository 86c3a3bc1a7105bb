"""The methods' results, with the further figures and tables that a report gives beside them."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, field
from typing import Any, TypeVar

import pandas as pd

from assessment.cohort import LengthVpa, SlicedVpa
from assessment.mortality import CatchCurve
from assessment.prediction import Isopleths, ThompsonBell, YieldPerRecruit
from assessment.result import Result

_R = TypeVar("_R", bound=Result)

TONNES = "tonnes"
GRAMS = "g"
RELATIVE = "relative"


@dataclass(frozen=True, kw_only=True, eq=False)
class StandardCatchCurve(CatchCurve):
    """The catch curve, with two formulas for M beside the `m` that was used.

    Attributes:
        m_pauly: M by Pauly's formula, at `temperature` in °C.
        m_then: M by the formula of Then and others.
        l50: With `l95`, the selection ogive in cm. None if the curve shows no ogive.
    """

    m_pauly: float
    m_then: float
    temperature: float
    is_temperature_assumed: bool
    l50: float | None
    l95: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class StandardVpa(LengthVpa):
    """The VPA of the mean yearly catch from `first_year` to `last_year`.

    With an integrated fit, the table also has that model's F for those years, as `model_f`.

    Attributes:
        unit: That of weight and biomass: "tonnes", "g", or "relative" where only shares are known.
        selected_f: The F of the well-selected lengths, from `from_length` to `to_length` in cm:
            their catch over their mean numbers.
    """

    unit: str
    first_year: int | None
    last_year: int | None
    selected_f: float
    from_length: float
    to_length: float


@dataclass(frozen=True, kw_only=True, eq=False)
class StandardSlicedVpa(SlicedVpa):
    """The VPA of monthly cohorts. Here `slices` has a row for each year and slice.

    Attributes:
        unit: That of biomass, as in the length VPA.
        by_year: For each whole `year`: the `f` of the well-selected lengths, the `recruits` to the
            first slice, the mean `biomass` and `spawning_biomass`, and the `assumed_share`.
            `model_f` is the integrated model's F on the same lengths, where there is that model.
    """

    unit: str
    by_year: pd.DataFrame = field(repr=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class StandardYieldPerRecruit(YieldPerRecruit):
    """The yield curve and its isopleths. `exploitation` and `l50` are where the fishery stands."""

    exploitation: float
    l50: float
    isopleths: Isopleths = field(repr=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class StandardThompsonBell(ThompsonBell):
    """The prediction from the length VPA.

    No costs are known, so `mey` takes today's fishing to cost just what its catch sells for.
    Without prices, weight stands in for value there.

    Attributes:
        unit: That of yield and biomass, as in the length VPA. Value is in the prices' currency
            where that is "tonnes".
        by_gear: For each `gear`: its `yield` and `value` today, and the long-term change in the
            total yield, value and spawning biomass if it alone fished a fifth less.
        mesh: The same three changes for each `mesh` factor, with the `l50` that it gives.
    """

    unit: str
    by_gear: pd.DataFrame = field(repr=False)
    mesh: pd.DataFrame = field(repr=False)


def extended(result: Result, kind: type[_R], **more: Any) -> _R:
    """`result` as its subclass `kind`, with `more` fields."""
    known = {each.name: getattr(result, each.name) for each in dataclasses.fields(result)}
    return kind(**(known | more))
