"""The age or length classes that a cohort passes through."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._core.arguments import checks as check
from assessment._core.arguments.broadcast import for_each
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment.cohort import AgeVpa, CohortVpa, LengthVpa
from assessment.cohort.recent import recent_years
from assessment.errors import InputError
from assessment.growth.curve import GrowthCurve
from assessment.lengths import LengthFrequency

_PLUS_GROUP_PARTS = 20


@dataclass(frozen=True, eq=False)
class Classes:
    """Limits are in cm, or in years where `linf` is None.

    Attributes:
        size: The length or age at which ogives and prices are read.
        duration: The years spent in each class; infinite in a plus group.
        approximate: Where Pope's approximation applies, to match the VPA that gave F.
        source: Each class's place among the user's own, which differs in a divided plus group.
    """

    lower: Floats
    upper: Floats
    size: Floats
    duration: Floats
    approximate: Mask
    source: NDArray[np.intp]
    linf: float | None

    @property
    def given(self) -> int:
        return int(self.source[-1]) + 1

    @property
    def times(self) -> Floats:
        """The years from recruitment to each limit."""
        return np.append(0, np.cumsum(self.duration))

    def values(self, name: str, values: ArrayLike, *, zero: bool = False) -> Floats:
        return for_each(name, values, self.given, "classes", zero=zero)[self.source]

    def open_share(self, is_open: Floats) -> Floats:
        """The share of each class's time that is open, given twelve months from recruitment."""
        closed = np.isfinite(self.duration)
        years, within = np.divmod(self.times[: closed.sum() + 1], 1)
        so_far = np.append(0, np.cumsum(is_open)) / 12
        open_time = years * so_far[-1] + np.interp(12 * within, np.arange(13), so_far)
        share = np.full(len(closed), is_open.mean())
        share[closed] = np.diff(open_time) / self.duration[closed]
        return np.clip(share.round(12), 0, 1)


# The classes, the recruits, and M, F and weight by class.
Parts: TypeAlias = tuple[Classes, float, Floats, Floats, Floats]


def at_length(curve: GrowthCurve, edges: ArrayLike) -> Classes:
    limits = check.rising("edges", check.non_negative_numbers("edges", edges), at_least=3)
    lower, upper = limits[:-1], limits[1:]
    duration = np.append(np.diff(curve.age_at(lower)), np.inf)
    exact = np.zeros(len(lower), dtype=bool)
    order = np.arange(len(lower))
    return Classes(lower, upper, (lower + upper) / 2, duration, exact, order, curve.linf)


def at_age(ages: Floats, plus_group: bool) -> Classes:
    steps = np.diff(ages)
    duration = np.append(steps, np.inf if plus_group else steps[-1])
    upper = np.append(ages[1:], ages[-1] + steps[-1])
    exact = np.zeros(len(ages), dtype=bool)
    order = np.arange(len(ages))
    return Classes(ages, upper, ages, duration, exact, order, None)


def of_length_vpa(
    vpa: LengthVpa, a: float | None, b: float | None, weight: ArrayLike | None, grow: bool
) -> Parts:
    a = (vpa.a or 1.0) if a is None else check.positive("a", a)
    b = vpa.b if b is None else check.between("b", b, 1, 5)
    plus = len(vpa.f) - 1
    if grow:
        if weight is not None:
            raise InputError("To grow the plus group, give `a` and `b` in place of `weight`.")
        tail = np.linspace(vpa.edges[plus], vpa.growth.linf, _PLUS_GROUP_PARTS + 1)
        classes = at_length(vpa.growth, np.append(vpa.edges[:plus], tail))
        weights = a * classes.size**b
    else:
        classes = replace(at_length(vpa.growth, vpa.edges), size=vpa.table["length"].to_numpy())
        weights = vpa.weights(a, b) if weight is None else classes.values("weight", weight)
    source = np.minimum(classes.source, plus)
    classes = replace(classes, source=source, approximate=(source < plus) & (vpa.method == "jones"))
    return classes, vpa.recruits, np.full(len(source), vpa.m), vpa.f[source], weights


def catch_by_class(vpa: object, lengths: LengthFrequency) -> Floats:
    """One fleet's catch in the VPA's classes, the plus group pooled."""
    if not isinstance(vpa, LengthVpa):
        raise InputError("Only a length VPA takes the catches of `fleets` by length.")
    place = np.searchsorted(vpa.edges[1:-1], lengths.midpoints, side="right")
    return np.bincount(place, lengths.total, minlength=len(vpa.f)).astype(float)


def of_age_vpa(vpa: AgeVpa | CohortVpa, weight: ArrayLike | None) -> Parts:
    if isinstance(vpa, AgeVpa):
        recent = recent_years(vpa)
        ages, m, f = recent.ages, recent.m, recent.f
        recruits = vpa.mean_recruits
        weight = recent.weight if weight is None else weight
    else:
        ages, m, f = (vpa.table[column].to_numpy(dtype=float) for column in ("age", "m", "f"))
        recruits = vpa.recruits
    if weight is None:
        raise InputError("A prediction from an age VPA needs the `weight` at each age.")
    classes = at_age(ages, vpa.plus_group)
    assert m is not None
    return classes, recruits, m, f, classes.values("weight", weight, zero=True)
