"""What the estimates of total mortality share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from assessment._core.arguments import checks as check
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import within
from assessment._core.stats.regression import Line, estimate, fit_line
from assessment.errors import UnsuitableDataError
from assessment.result import Result

FEWEST_POINTS = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class TotalMortality(Result):
    """Total mortality Z per year. Given M, also F = Z − M and the exploitation rate F/Z."""

    z: float
    z_se: float | None
    z_low: float | None
    z_high: float | None
    m: float | None = None
    f: float | None = None
    exploitation: float | None = None


def mortality_fields(
    z: float, se: float | None, df: float, m: float | None, warnings: list[str]
) -> dict[str, Any]:
    """The fields of a `TotalMortality`, with `warnings` and any that the estimate calls for."""
    fields = estimate("z", z, se, df, floor=0)
    warnings = list(warnings)
    if fields["z_low"] == 0:
        warnings.append("The interval of Z reaches zero, so Z is poorly known. Add more data.")
    if m is not None:
        fields["m"] = m = check.positive("m", m)
        if z >= m:
            fields |= {"f": float(z - m), "exploitation": float(1 - m / z)}
        else:
            warnings.append(
                f"Z ({z:.3g}) is below M ({m:.3g}), so F is not given. Either fishing is light "
                "and M is too high, or Z is too low: check M, growth and the points used."
            )
    return {**fields, "warnings": tuple(warnings)}


def fit_descending_limb(x: Floats, y: Floats, used: Mask, by: str) -> Line:
    """The falling line through the points used. `by` is `length` or `age`."""
    remedy = f"choose the points with `from_{by}` and `to_{by}`"
    if used.sum() < FEWEST_POINTS:
        raise UnsuitableDataError(
            f"Only {used.sum()} classes with fish lie on the falling side of the catch curve, and "
            f"it needs {FEWEST_POINTS}. Sample more large fish, or {remedy}."
        )
    line = fit_line(x[used], y[used])
    if line.slope > -1e-12:
        raise UnsuitableDataError(
            "The catch curve rises or is flat, so it gives no mortality. These fish may not be "
            f"fully selected yet, or recruitment has fallen: {remedy}."
        )
    return line


def limb_warnings(line: Line) -> list[str]:
    if line.df == 1:
        return ["Z rests on only 3 points. Sample more large fish, or use narrower classes."]
    if line.r_squared < 0.8:
        return [
            f"The points lie far from a line (r² = {line.r_squared:.2f}), so mortality or "
            "recruitment is not steady. Pool whole years, and look at the plot."
        ]
    return []


def descending_limb(y: Floats, candidates: Mask, *, skip_peak: bool, stop_at_gap: bool) -> Mask:
    """The candidates with fish, from after the highest `y` and up to the first empty class.

    An empty class ends the limb because the classes beyond it are kept only when they happen to
    hold fish, which flattens the line. Gaps that would leave too few points are stepped over.
    """
    position = np.arange(len(y))
    used = candidates & np.isfinite(y)
    if skip_peak and used.any():
        used &= position > np.argmax(np.where(used, y, -np.inf))
    gaps = ~np.isfinite(y) & (np.cumsum(used) >= FEWEST_POINTS)
    if stop_at_gap and gaps.any():
        used &= position < np.argmax(gaps)
    return used


def log_or_nan(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, np.nan))


def first_fully_selected(counts: Floats) -> int:
    """The class after the fullest. Data that only falls is taken to be cut there already."""
    peak = int(np.argmax(counts))
    return peak if not counts[:peak].any() else peak + 1


def fully_selected(
    values: Floats, counts: Floats, by: str, low: float | None, high: float | None
) -> Mask:
    """The ages or mid-points within the user's limits, or from `first_fully_selected` on."""
    allowed = within(values, by, low, high)
    if low is None:
        allowed[: first_fully_selected(counts * allowed)] = False
    return allowed
