"""Whether counts were raised to the catch, and how many fish were measured for them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from assessment._core.arrays import Floats
from assessment.lengths import LengthFrequency

# Nobody measures more fish than this for one sample.
MOST_FISH_MEASURED = 100_000
# A plain sample nearly always has a class with no more fish than this.
_RARE = 5
# Among fewer classes, a common divisor can be chance.
_CLASSES_TO_SHOW_A_DIVISOR = 6
_CLASSES_TO_SHOW_ROUGHNESS = 12
# Plain counts scatter about a smooth curve with a dispersion near 1.
_ROUGHEST_PLAIN_COUNTS = 8.0
_ODDS_AGAINST_CHANCE = 1e5


@dataclass(frozen=True, eq=False)
class Raising:
    """What stands behind a table's counts.

    Attributes:
        fish: The fish measured for each column.
        is_raised: Whether the counts are anything but the fish measured.
        is_known: Whether `fish` was given, counted or recovered exactly. If not, it is a guess
            that serves only to weigh the samples.
    """

    fish: Floats
    is_raised: bool
    is_known: bool


def raising_of(lengths: LengthFrequency) -> Raising:
    totals = lengths.counts.sum(axis=0)
    fish = np.zeros(len(totals)) if lengths.measured is None else np.nan_to_num(lengths.measured)
    fish[totals == 0] = 0
    guessed = np.zeros(len(totals), dtype=bool)
    for column in np.flatnonzero((totals > 0) & (fish <= 0)):
        counts = lengths.counts[:, column]
        counts = counts[counts > 0]
        factor = _raising_factor(counts)
        guessed[column] = factor is None
        if factor is None:
            # The rarest class nearly always holds one fish.
            fish[column] = min(totals[column] / counts.min(), MOST_FISH_MEASURED)
        else:
            fish[column] = round(totals[column] / factor)
    is_raised = guessed.any() or not np.isclose(fish.sum(), totals.sum(), rtol=0.02)
    return Raising(fish, bool(is_raised), not guessed.any())


def fish_behind(lengths: LengthFrequency) -> Floats:
    """The fish measured for each column, inferred where counts were raised without saying so."""
    return raising_of(lengths).fish


def counts_fish(counts: Floats) -> bool:
    """Whether one sample's counts are plain fish, rather than shares or raised numbers."""
    return _raising_factor(counts[counts > 0]) == 1


def _raising_factor(counts: Floats) -> float | None:
    """What one fish counts for in a sample: 1 if it is plain, None if it can't be told."""
    is_whole = bool((counts == np.round(counts)).all() and counts.sum() < 1e15)
    if is_whole and len(counts) >= _CLASSES_TO_SHOW_A_DIVISOR:
        divisor = int(np.gcd.reduce(counts.astype(np.int64)))
        if divisor > 1 and counts.sum() / divisor <= MOST_FISH_MEASURED:
            return _common_factor(counts, rounding=divisor / 2) or divisor
    is_few = counts.sum() <= MOST_FISH_MEASURED
    if is_whole and is_few and counts.min() <= 2:
        return 1.0
    if factor := _common_factor(counts, rounding=0.5 if is_whole else _last_digit(counts) / 2):
        return factor
    is_smooth = counts.min() <= _RARE or _dispersion(counts) < _ROUGHEST_PLAIN_COUNTS
    return 1.0 if is_whole and is_few and is_smooth else None


def _last_digit(counts: Floats) -> float:
    units = 10.0 ** -np.arange(1, 7)
    fits = (unit for unit in units if np.allclose(counts / unit, np.round(counts / unit), 0, 1e-4))
    return next(fits, units[-1])


def _common_factor(counts: Floats, rounding: float) -> float | None:
    """The factor of which every count is a rounded multiple, if that can't be chance."""
    distinct = np.unique(counts)
    for rarest_fish in range(1, _RARE + 1):
        factor = distinct[0] / rarest_fish
        by_chance = 4 * rounding / factor
        if (len(distinct) - 2) * -math.log(by_chance) < math.log(_ODDS_AGAINST_CHANCE):
            return None
        for count in distinct[1:]:
            # Each larger count pins the factor more closely.
            factor = count / round(count / factor)
        if np.abs(distinct - factor * np.round(distinct / factor)).max() <= 2 * rounding:
            return float(factor)
    return None


def _dispersion(counts: Floats) -> float:
    """The scatter from class to class, as a multiple of that of fish drawn one by one."""
    if len(counts) < _CLASSES_TO_SHOW_ROUGHNESS:
        return 1.0
    # A root has variance 1/4, a fourth difference multiplies it by 70, and 0.455 is χ²'s median.
    return float(np.median(np.diff(np.sqrt(counts), 4) ** 2) / (70 / 4 * 0.455))
