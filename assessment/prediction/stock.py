"""A fished stock by age or length class, and the measures that can be applied to it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.broadcast import for_each
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment.cohort import AgeVpa, CohortVpa, LengthVpa
from assessment.cohort.recent import recent_years
from assessment.errors import InputError, UnsuitableDataError
from assessment.growth.curve import Growth, as_curve
from assessment.lengths import LengthFrequency
from assessment.prediction import _classes
from assessment.prediction._classes import Classes
from assessment.prediction._ogives import OgiveLike, is_by_class, reachable_points, shares

Price: TypeAlias = float | ArrayLike | Callable[[Floats], ArrayLike]
Vpa: TypeAlias = LengthVpa | AgeVpa | CohortVpa
_LARGE_RISE = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class Stock:
    """What a prediction starts from. Build it with `from_vpa`, `by_length` or `by_age`.

    Yield and biomass come in the unit of `weight` times the unit of `recruits`, and `price` is
    for that unit. An ogive is a fitted one, a pair (L50, L95), one number for a knife edge, or a
    share for each class; for a stock by age its points are ages in years.

    Attributes:
        recruits: The fish that enter the first class in a year.
        f: Fishing mortality per year, with a row for each of `fleets` and a column for each class.
    """

    name: str
    recruits: float
    m: Floats
    f: Floats
    fleets: tuple[str, ...]
    weight: Floats
    price: Floats | None
    maturity: Floats | None
    warnings: tuple[str, ...] = ()
    _classes: Classes

    @classmethod
    def from_vpa(
        cls,
        vpa: Vpa,
        *,
        a: float | None = None,
        b: float | None = None,
        weight: ArrayLike | None = None,
        price: Price | None = None,
        maturity: OgiveLike | None = None,
        fleets: Mapping[str, ArrayLike | LengthFrequency] | None = None,
        grow_plus_group: bool = False,
        name: str = "stock",
    ) -> Stock:
        """Take the recruits, F and M of a VPA.

        From many cohorts it takes the mean F of the last three years, and the geometric mean of
        the recruits.

        Args:
            vpa: A length VPA, an age VPA or the VPA of one cohort.
            a: The factor of weight = a × length^b. It defaults to the length VPA's, else to 1.
            b: The exponent of that relation. It defaults to the length VPA's.
            weight: A fish's mean weight in each class, in place of `a` and `b`.
            price: The price of a unit of weight: one, one for each class, or a function of length.
            maturity: L50 and L95 of maturity, or one value for a knife edge.
            fleets: Each fleet's catch, or its share of it, overall or by class. It splits F.
                With a length VPA it may be the fleet's own `LengthFrequency`.
            grow_plus_group: Let a length VPA's plus group grow on to L∞. The manuals keep its
                weight fixed, which understates the unfished stock.
            name: The stock's name, where several are fished together.
        """
        notes = []
        if isinstance(vpa, LengthVpa):
            parts = _classes.of_length_vpa(vpa, a, b, weight, grow_plus_group)
            if a is None and vpa.a is None and weight is None:
                notes.append(
                    "With no length-weight factor `a`, yield and biomass are only relative."
                )
        elif isinstance(vpa, AgeVpa | CohortVpa):
            parts = _classes.of_age_vpa(vpa, weight)
            if maturity is None and isinstance(vpa, AgeVpa):
                maturity = recent_years(vpa).maturity
        else:
            raise InputError(f"Give the result of a VPA, not {type(vpa).__name__}.")
        catches = {
            fleet: _classes.catch_by_class(vpa, each) if isinstance(each, LengthFrequency) else each
            for fleet, each in (fleets or {}).items()
        }
        stock = cls._build(*parts, price, maturity, catches, name)
        return replace(stock, warnings=(*vpa.warnings, *notes))

    @classmethod
    def by_length(
        cls,
        growth: Growth,
        *,
        m: float | ArrayLike,
        f: float | ArrayLike,
        selection: OgiveLike | None = None,
        edges: ArrayLike | None = None,
        a: float = 1.0,
        b: float = 3.0,
        recruits: float = 1000.0,
        price: Price | None = None,
        maturity: OgiveLike | None = None,
        fleets: Mapping[str, ArrayLike] | None = None,
        name: str = "stock",
    ) -> Stock:
        """Describe a stock by its growth and its mortality at length.

        Args:
            growth: The growth curve. Seasons are ignored.
            m: Natural mortality per year: one value, or one for each class.
            f: Fishing mortality per year: one value, or one for each class.
            selection: L50 and L95 in cm of the gear's ogive, or one length. It multiplies `f`.
            edges: The classes' limits in cm; the last class is a plus group. By default 100
                classes span zero to L∞.
            a: The factor of weight = a × length^b.
            b: The exponent of that relation.
            recruits: The fish that enter the first class in a year.
            price: The price of a unit of weight: one, one for each class, or a function of length.
            maturity: L50 and L95 of maturity in cm, or one length for a knife edge.
            fleets: Each fleet's catch, or its share of it, overall or by class. It splits F.
            name: The stock's name, where several are fished together.
        """
        curve = as_curve(growth).annual
        classes = _classes.at_length(
            curve, np.linspace(0, curve.linf, 101) if edges is None else edges
        )
        rate = classes.values("f", f, zero=True)
        if selection is not None:
            rate = rate * _shares("selection", selection, classes)
        weight = check.positive("a", a) * classes.size ** check.between("b", b, 1, 5)
        parts = classes, recruits, classes.values("m", m), rate, weight
        return cls._build(*parts, price, maturity, fleets, name)

    @classmethod
    def by_age(
        cls,
        ages: ArrayLike,
        *,
        m: float | ArrayLike,
        f: float | ArrayLike,
        weight: ArrayLike,
        age_unit: Literal["years", "months"] = "years",
        recruits: float = 1000.0,
        price: Price | None = None,
        maturity: OgiveLike | None = None,
        fleets: Mapping[str, ArrayLike] | None = None,
        plus_group: bool = False,
        name: str = "stock",
    ) -> Stock:
        """Describe a stock by its mortality and weight at age.

        Args:
            ages: The age at the start of each class. The last is as long as the one before.
            m: Natural mortality per year: one value, or one for each age.
            f: Fishing mortality per year: one value, or one for each age.
            weight: A fish's mean weight at each age.
            age_unit: The unit of `ages`. Rates are per year either way.
            recruits: The fish that enter the first class in a year.
            price: The price of a unit of weight: one value, or one for each age.
            maturity: The share mature at each age, or the ages in years of 50 and 95 % maturity.
            fleets: Each fleet's catch, or its share of it, overall or by age. It splits F.
            plus_group: Whether the last class holds all older fish. If not, they leave the stock.
            name: The stock's name, where several are fished together.
        """
        per_year = 12 if check.one_of("age_unit", age_unit, ("years", "months")) == "months" else 1
        classes = _classes.at_age(check.rising("ages", ages, at_least=2) / per_year, plus_group)
        rates = classes.values("m", m), classes.values("f", f, zero=True)
        weights = classes.values("weight", weight, zero=True)
        return cls._build(classes, recruits, *rates, weights, price, maturity, fleets, name)

    @classmethod
    def _build(
        cls,
        classes: Classes,
        recruits: float,
        m: Floats,
        f: Floats,
        weight: Floats,
        price: Price | None,
        maturity: OgiveLike | None,
        fleets: Mapping[str, ArrayLike] | None,
        name: str,
    ) -> Stock:
        if callable(price):
            price = for_each("price", price(classes.size), len(f), "classes", zero=True)
        elif price is not None:
            price = classes.values("price", price, zero=True)
        mature = None if maturity is None else _shares("maturity", maturity, classes)
        if mature is not None and not (mature * weight).any():
            raise UnsuitableDataError("No class is mature. Check `maturity` and its unit.")
        return cls(
            name=name,
            recruits=check.positive("recruits", recruits),
            m=m,
            f=f * _fleet_shares(fleets, classes, f),
            fleets=tuple(fleets or ["all"]),
            weight=weight,
            price=price,
            maturity=mature,
            _classes=classes,
        )

    def with_effort(self, factor: float, *, fleet: str | None = None) -> Stock:
        """The stock with the F of one fleet, or of all, multiplied by `factor`."""
        return self._scaled(check.non_negative("factor", factor), fleet)

    def with_mesh(self, old: OgiveLike, new: OgiveLike, *, fleet: str | None = None) -> Stock:
        """The stock with F multiplied by the ratio of the `new` selection ogive to the `old`."""
        before = _shares("old", old, self._classes)
        after = _shares("new", new, self._classes)
        if ((before == 0) & (after > 0)).any():
            raise UnsuitableDataError(
                "The new mesh keeps sizes that the old one never caught, so their F is unknown. "
                "Describe the stock with the new selection instead."
            )
        ratio = after / np.where(before > 0, before, 1)
        stock = self._scaled(ratio, fleet)
        if ratio.max() <= _LARGE_RISE:
            return stock
        warning = (
            f"The new mesh multiplies F on some classes by {ratio.max():.3g}. The present catch "
            "says little about those sizes, so treat the prediction as rough."
        )
        return replace(stock, warnings=(*stock.warnings, warning))

    def with_closed_season(
        self,
        months: Sequence[int],
        *,
        recruitment_month: int | None = None,
        fleet: str | None = None,
    ) -> Stock:
        """The stock with no fishing in `months` (1 to 12), by one fleet or by all.

        Fishing is taken to be even over the year, and not to move to the open months. With
        `recruitment_month`, fish enter the first class at its start, and a class is spared for the
        part of it that falls in the closure. Without, they enter all year and all gain alike.
        """
        is_open = np.ones(12)
        is_open[[_month("months", month) for month in months]] = 0
        if recruitment_month is None:
            return self._scaled(is_open.mean(), fleet)
        is_open = np.roll(is_open, -_month("recruitment_month", recruitment_month))
        return self._scaled(self._classes.open_share(is_open), fleet)

    def _fleet_mask(self, fleets: Sequence[str] | None) -> Mask:
        return np.array([fleets is None or fleet in fleets for fleet in self.fleets])

    def _scaled(self, factor: float | Floats, fleet: str | None) -> Stock:
        chosen = self._fleet_mask(
            None if fleet is None else [check.one_of("fleet", fleet, self.fleets)]
        )
        return replace(self, f=np.where(chosen[:, None], self.f * factor, self.f))


def _month(name: str, month: int) -> int:
    if month not in range(1, 13):
        raise InputError(f"`{name}` must be from 1 (January) to 12, not {month}.")
    return int(month) - 1


def _shares(name: str, ogive: OgiveLike, classes: Classes) -> Floats:
    if is_by_class(ogive, classes.given):
        ogive = np.asarray(ogive)[classes.source]
    elif classes.linf is not None:
        reachable_points(name, ogive, classes.linf)
    return shares(name, ogive, classes.lower, classes.upper, classes.size)


def _fleet_shares(fleets: Mapping[str, ArrayLike] | None, classes: Classes, f: Floats) -> Floats:
    if not fleets:
        return np.ones((1, len(f)))
    catch = np.array([classes.values(name, each, zero=True) for name, each in fleets.items()])
    total = catch.sum(axis=0)
    if (unowned := (total == 0) & (f > 0)).any():
        raise InputError(
            f"Class {np.argmax(unowned) + 1} is fished, but none of the `fleets` has a catch in it."
        )
    return catch / np.where(total > 0, total, 1)
