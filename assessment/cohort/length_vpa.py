"""Length-based cohort analysis."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import Lengths, as_lengths, linf_warnings, sample_warnings
from assessment.cohort._catch_equation import step_back
from assessment.cohort._plots import draw_fates
from assessment.errors import InputError, UnsuitableDataError
from assessment.growth.curve import Growth, GrowthCurve, as_curve
from assessment.lengths import LengthFrequency
from assessment.result import Result
from assessment.wording import plain_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Nearer L∞ than this, differences between fish swamp the time that a class takes to cross.
AGEABLE_SHARE = 0.95
_LARGE_PLUS_GROUP = 0.1
_LARGE_APPROXIMATION_ERROR = 0.05


@dataclass(frozen=True, kw_only=True, eq=False)
class LengthVpa(Result):
    """Numbers and fishing mortality by length. The last class is a plus group.

    Attributes:
        recruits: The fish that reach the first class in a year, in the unit of the catches.
        mean_f: F per year, averaged over the classes with the catches as weights.
        max_f: The highest F of any class.
        biomass: The mean weight in the sea, or None without `a`.
    """

    title: ClassVar[str] = "Length VPA"

    method: str
    recruits: float
    mean_f: float
    max_f: float
    biomass: float | None
    m: float
    terminal_exploitation: float
    a: float | None
    b: float
    growth: GrowthCurve
    _caught: LengthFrequency = field(repr=False)

    @property
    def edges(self) -> Floats:
        """The classes' limits in cm. The last is that of the longest class with fish."""
        return np.append(self.table["lower"], self._caught.edges[-1])

    @property
    def catches(self) -> Floats:
        return self.table["catch"].to_numpy()

    @property
    def numbers(self) -> Floats:
        """The fish that reach each class's lower limit in a year."""
        return self.table["numbers"].to_numpy()

    @property
    def f(self) -> Floats:
        return self.table["f"].to_numpy()

    def weights(self, a: float, b: float) -> Floats:
        """a L^b at each mid-point, and its mean over the fish caught in the plus group."""
        return a * _class_means(self._caught, len(self.table), b)

    def _draw(self, axes: Axes) -> None:
        edges = self.edges
        draw_fates(axes, edges[:-1], np.diff(edges), self.numbers, self.catches, self.f, 0.0)
        axes.set_xlabel("Length (cm); the last class is a plus group")


def length_vpa(
    lengths: Lengths,
    growth: Growth,
    *,
    m: float,
    terminal_exploitation: float = 0.5,
    method: Literal["jones", "exact"] = "jones",
    plus_from: float | None = None,
    a: float | None = None,
    b: float = 3.0,
) -> LengthVpa:
    """Rebuild the stock from a year's catch by length, working back from the longest fish.

    It assumes a steady state, so that one year's catch looks like one cohort's, that all fish
    follow the growth curve, and that M is the same at all lengths. Samples are summed. Catches
    that are not raised to the landings give the right F, but only relative numbers. Jones' method
    takes each class's catch half-way through it; the exact one solves the catch equation.

    Args:
        lengths: The catch in numbers by length class in cm.
        growth: The growth curve. Seasons are ignored.
        m: Natural mortality, per year.
        terminal_exploitation: F/Z of the plus group, as from a catch curve. The default is the
            manuals' first guess, F = M.
        method: Jones' approximation, or the exact solution.
        plus_from: The length in cm from which fish form the plus group. By default it is the last
            class with fish, or the first that reaches past 95 % of L∞.
        a: The factor of weight = a × length^b, for biomass in its unit of weight.
        b: The exponent of that relation.

    Reference: Jones 1984, FAO Fisheries Technical Paper 256.
    """
    curve = as_curve(growth).annual
    m = check.positive("m", m)
    check.one_of("method", method, ("jones", "exact"))
    terminal = check.number("terminal_exploitation", terminal_exploitation)
    if not 0 < terminal < 1:
        raise InputError(f"`terminal_exploitation` must lie between 0 and 1, not {terminal:g}.")
    a = None if a is None else check.positive("a", a)
    b = check.between("b", b, 1, 5)
    samples = as_lengths(lengths)
    warnings = linf_warnings(samples, curve.linf) + sample_warnings(samples)
    caught = _trimmed(samples)
    plus = _plus_class(caught.edges, curve.linf, plus_from)
    lower = caught.edges[: plus + 1]
    catch = np.append(caught.total[:plus], caught.total[plus:].sum())
    duration = np.diff(curve.age_at(lower))

    numbers = _numbers(catch, m * duration, terminal, exact=method == "exact")
    deaths = numbers - np.append(numbers[1:], 0)
    exploitation = catch / deaths
    z = m / (1 - exploitation)
    table = pd.DataFrame(
        {
            "lower": lower,
            "upper": np.append(lower[1:], np.nan),
            "length": _class_means(caught, len(catch), 1),
            "catch": catch,
            "duration": np.append(duration, np.nan),
            "numbers": numbers,
            "exploitation": exploitation,
            "f": z * exploitation,
            "z": z,
            "mean_numbers": deaths / z,
        }
    )
    if a is not None:
        table["weight"] = a * _class_means(caught, len(catch), b)
        table["biomass"] = table["weight"] * table["mean_numbers"]
    if (share := catch[-1] / catch.sum()) > _LARGE_PLUS_GROUP:
        warnings.append(
            f"The fish from {lower[-1]:g} cm on are {plain_percent(share)} of the catch, and their "
            "F is assumed, not estimated. Check `terminal_exploitation` against a catch curve."
        )
    if method == "jones":
        warnings += _approximation_warnings(numbers[0], catch, m * duration, terminal)
    return LengthVpa(
        method=method,
        recruits=float(numbers[0]),
        mean_f=float(np.average(table["f"], weights=catch)),
        max_f=float(table["f"].max()),
        biomass=None if a is None else float(table["biomass"].sum()),
        m=m,
        terminal_exploitation=terminal,
        a=a,
        b=b,
        growth=curve,
        _caught=caught,
        table=table,
        warnings=tuple(warnings),
    )


def _trimmed(samples: LengthFrequency) -> LengthFrequency:
    """The summed samples, without the empty classes above the longest fish."""
    end = np.flatnonzero(samples.total)[-1] + 1
    return LengthFrequency(np.maximum(samples.edges[: end + 1], 0), samples.total[:end])


def _plus_class(edges: Floats, linf: float, plus_from: float | None) -> int:
    limit = AGEABLE_SHARE * linf if plus_from is None else check.positive("plus_from", plus_from)
    if limit >= linf:
        raise InputError(f"`plus_from` ({limit:g} cm) must be below L∞ ({linf:g} cm).")
    plus = int(np.searchsorted(edges[:-1], limit * (1 + 1e-9), side="right")) - 1
    if plus < 2:
        raise UnsuitableDataError(
            "A length VPA needs two or more classes below the plus group. Use narrower classes, "
            "and check L∞ and `plus_from`."
        )
    return plus


def _class_means(caught: LengthFrequency, classes: int, power: float) -> Floats:
    values = caught.midpoints**power
    plus = classes - 1
    return np.append(values[:plus], np.average(values[plus:], weights=caught.total[plus:]))


def _numbers(catch: Floats, m_by_class: Floats, terminal: float, *, exact: bool) -> Floats:
    if m_by_class.sum() > 300:
        raise UnsuitableDataError("With this M and K no fish would grow up. Check both per year.")
    numbers = np.full(len(catch), catch[-1] / terminal)
    for i in reversed(range(len(m_by_class))):
        numbers[i], _ = step_back(
            catch[i], numbers[i + 1], m_by_class[i], "exact" if exact else "pope"
        )
    return numbers


def _approximation_warnings(
    recruits: float, catch: Floats, m_by_class: Floats, terminal: float
) -> list[str]:
    error = recruits / _numbers(catch, m_by_class, terminal, exact=True)[0] - 1
    if abs(error) <= _LARGE_APPROXIMATION_ERROR:
        return []
    return [
        f"Jones' approximation is {plain_percent(error, sign='+')} off in recruits here, as many "
        "fish die within one class. Use the exact method or narrower classes."
    ]
