"""From the lengths that a file lists to length classes.

Lengths are handled as whole micrometres, so that no fish changes class by a rounding error.
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.readers._formats import limits as _limits
from assessment.readers._lengths.outliers import UNLIKE, beyond_a_gap
from assessment.readers._lengths.uneven import uneven_edges
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Column, fit
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.cells import Spans

Integers = NDArray[np.int64]
PER_CM = 10_000
# Fewer distinct lengths than this can be evenly spaced by chance.
_ENOUGH_TO_SHOW_A_GRID = 6
_MOST_OFF_THE_GRID = 0.005


@dataclass(frozen=True)
class Classes:
    """The limits in cm of each row's class, and whether it is open-ended."""

    lower: Floats
    upper: Floats
    plus: NDArray[np.bool_]


def _whole(cm: Floats | float) -> Integers:
    return np.rint(np.nan_to_num(cm) * PER_CM).astype(np.int64)


def classify(
    sheet: Sheet,
    at: int,
    spans: Spans,
    *,
    counted: bool,
    usual_width: float | None = None,
    uneven: bool = False,
) -> Classes:
    """Each row's class. `counted` rows are classes; the others are single fish.

    `usual_width` serves where the lengths are too few, or too fine, to show their own width.
    With `uneven`, mid-points or limits may stand for classes of several widths.
    """
    start = _whole(spans.start)
    ranged = ~np.isnan(spans.end)
    given = int(_whole(sheet.options.class_width or 0))
    usual = int(_whole(usual_width or 0))
    meaning = sheet.options.lengths_are or sheet.headers[at].class_point
    if ranged.any():
        sheet.report(
            at, ~ranged & ~spans.plus, "Other rows give a class such as 13-14; this doesn't."
        )
        sheet.problems.check()
        lower, upper = _from_ranges(sheet, at, start, _whole(spans.end), spans.plus)
    elif meaning == "exact" or not (counted or meaning):
        is_usual = ~beyond_a_gap(spans.start, np.ones(len(start)), UNLIKE)
        is_usual &= ~_off_the_grid(sheet, at, start)
        width, origin = _classes_for_fish(
            np.unique(start[is_usual]), given, usual, meaning == "exact"
        )
        lower = start - (start - origin) % width
        upper = lower + width
        sheet.note(f"The lengths are grouped in classes of {width / PER_CM:g} cm (--class-width).")
    elif uneven and (edges := uneven_edges(np.unique(start), meaning)) is not None:
        position = np.searchsorted(np.unique(start), start)
        lower, upper = edges[position], edges[position + 1]
        widths = ", ".join(f"{width / PER_CM:g}" for width in np.unique(upper - lower))
        sheet.note(f"The classes are read as being of uneven width: {widths} cm.")
    else:
        lower, upper = _from_points(sheet, at, start, spans.plus, meaning, given, usual)
        if not meaning:
            _doubt_midpoints(sheet, at, start, upper - lower)
    if given and ((upper - lower) != given).any():
        lower, upper = _regrouped(sheet, at, lower, upper, given)
    if spans.plus.any():
        misplaced = spans.plus & (lower < lower.max())
        sheet.report(at, misplaced, "An open-ended class must be the longest.")
    sheet.problems.check()
    return Classes(np.maximum(lower, 0) / PER_CM, upper / PER_CM, spans.plus)


def _doubt_midpoints(sheet: Sheet, at: int, points: Integers, widths: Integers) -> None:
    """Class limits taken for mid-points shift every fish by half a class."""
    if said := re.search(r"\b(lower|upper) (\w+ ){0,2}(limit|bound)", sheet.title.lower()):
        raise sheet.refusal(
            f"The title speaks of {said[1]} limits, but the header doesn't. "
            f"Give --lengths-are {said[1]} or --lengths-are midpoints.",
            at,
        )
    header = sheet.headers[at]
    if header.words and not fit(Column("length"), header) and not (points % widths).any():
        sheet.note(
            f"{quoted(header.cell)} is read as class mid-points. "
            "For lower limits give --lengths-are lower."
        )


def _from_ranges(
    sheet: Sheet, at: int, start: Integers, end: Integers, plus: NDArray[np.bool_]
) -> tuple[Integers, Integers]:
    lows, highs = np.unique(np.column_stack([start, end])[~plus], axis=0).T
    gaps = lows[1:] - highs[:-1]
    # In 10-14, 15-19 or 10.0-10.9 the upper limit is the last reading that the class holds.
    digit = np.gcd.reduce([*lows, *highs, PER_CM])
    last_digit = next(unit for unit in (10_000, 1000, 100, 10, 1) if digit % unit == 0)
    if len(gaps) and 0 < gaps.min() <= min(digit, PER_CM) and gaps.min() in (digit, last_digit):
        end = end + gaps.min()
        highs = highs + gaps.min()
        sheet.note("Each class is taken to run up to the start of the next.")
    overlapping = lows[1:][lows[1:] < highs[:-1]]
    faulty = np.where(plus, start < highs.max(), np.isin(start, overlapping))
    sheet.report(at, faulty, lambda row: f"{quoted(sheet.cell(row, at))} overlaps another class.")
    return start, np.where(plus, start + highs[-1] - lows[-1], end)


def _from_points(
    sheet: Sheet,
    at: int,
    start: Integers,
    plus: NDArray[np.bool_],
    meaning: str | None,
    given: int,
    usual: int,
) -> tuple[Integers, Integers]:
    points = np.unique(start[~plus] if not plus.all() else start)
    spacing = int(np.gcd.reduce(np.diff(points))) if len(points) > 1 else 0
    if given and spacing % given == 0:
        width = given
    elif usual and spacing % usual == 0 and len(points) < _ENOUGH_TO_SHOW_A_GRID:
        width = usual
    elif not spacing:
        width = PER_CM
        sheet.note("One length can't show the class width, so 1 cm is taken (--class-width).")
    else:
        width = spacing
        _check_spacing(sheet, at, start, plus, points, spacing)
    below = {"lower": 0, "upper": width}.get(meaning or "", width // 2)
    # Among mid-points, 80+ is a lower limit unless it continues their series.
    is_limit = plus & ((start - points[0]) % width != 0)
    lower = np.where(is_limit, start, start - below)
    if meaning == "upper":
        lower = np.where(plus, start, lower)
    off_grid = is_limit & ((lower - points[0] + below) % width != 0)
    sheet.report(at, off_grid, "This open-ended class doesn't start at a class limit.")
    sheet.report(at, lower + width <= 0, "A class can't end at zero.")
    return lower, lower + width


def _check_spacing(
    sheet: Sheet, at: int, start: Integers, plus: NDArray[np.bool_], points: Integers, spacing: int
) -> None:
    """One slip, 12.7 for 12.5, must not turn the table into classes of 0.1 cm."""
    step = _commonest(np.diff(points))
    if step == spacing:
        return
    origin = _commonest(points % step)
    strays = int((points % step != origin).sum())
    few_strays = len(points) >= _ENOUGH_TO_SHOW_A_GRID and strays <= max(1, len(points) / 10)
    mostly_empty = np.ptp(points) / spacing > 4 * len(points)
    if few_strays or mostly_empty:
        sheet.report(
            at,
            (start % step != origin) & ~plus,
            lambda row: (
                f"{quoted(sheet.cell(row, at))} doesn't fit classes {step / PER_CM:g} cm "
                "wide. Mend it, or give --class-width, or --lengths-are exact for measurements."
            ),
        )
        sheet.problems.check()


def _commonest(values: Integers) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])


def _off_the_grid(sheet: Sheet, at: int, lengths: Integers) -> NDArray[np.bool_]:
    """One 12.3 among fish that were measured to the half cm must not hide that from us."""
    points = np.unique(lengths)
    none = np.zeros(len(lengths), bool)
    if len(points) <= _ENOUGH_TO_SHOW_A_GRID or (step := _commonest(np.diff(points))) < PER_CM // 2:
        return none
    is_off = lengths % step != _commonest(points % step)
    if not 0 < is_off.sum() <= max(1, _MOST_OFF_THE_GRID * len(lengths)):
        return none
    named = sheet.named_cells(at, is_off)
    sheet.note(f"The other lengths go in steps of {step / PER_CM:g} cm. Check {named}.")
    return is_off


def _classes_for_fish(points: Integers, given: int, usual: int, exact: bool) -> tuple[int, int]:
    """The width and one limit of the classes for fish that were listed singly."""
    if given:
        return given, 0
    if len(points) >= _ENOUGH_TO_SHOW_A_GRID and not exact:
        spacing = int(np.gcd.reduce(np.diff(points)))
        if points[0] % spacing:  # 10.5, 11.5, ...: each fish was written as its class's mid-point.
            return spacing, int(points[0]) - spacing // 2
        if spacing >= PER_CM // 2:  # Measured to the class below.
            return spacing, 0
    longest = points[-1] / PER_CM
    widths = ((4, 0.1), (12, 0.5), (100, 1), (200, 2), (np.inf, 5))
    return usual or int(_whole(next(width for up_to, width in widths if longest < up_to))), 0


def _regrouped(
    sheet: Sheet, at: int, lower: Integers, upper: Integers, width: int
) -> tuple[Integers, Integers]:
    for origin in (0, lower.min()):
        wider = lower - (lower - origin) % width
        if (upper <= wider + width).all():
            return wider, wider + width
    message = (
        f"These classes can't be joined into classes of {width / PER_CM:g} cm (--class-width)."
    )
    raise sheet.refusal(message, at)


def class_edges(sheet: Sheet, at: int, classes: Classes) -> Floats:
    """The limits of all classes from the shortest to the longest, with the empty ones put in."""
    lows, highs = np.unique(
        np.column_stack([_whole(classes.lower), _whole(classes.upper)]), axis=0
    ).T
    width = max(_commonest(highs - lows), 1)
    gaps = np.append(lows[1:] - highs[:-1], 0)
    missing = np.where(gaps % width == 0, gaps // width, 1)
    if len(lows) + missing.sum() > _limits.MAX_LENGTH_CLASSES:
        raise sheet.refusal(
            f"Lengths from {lows[0] / PER_CM:g} to {highs[-1] / PER_CM:g} cm in classes of "
            f"{width / PER_CM:g} cm are over the limit of {_limits.MAX_LENGTH_CLASSES:,} classes. "
            "Check the longest, or give a larger --class-width.",
            at,
        )
    filling = [high + width * np.arange(n) for high, n in zip(highs, missing, strict=True)]
    return np.unique(np.concatenate([lows, highs, *filling])) / PER_CM
