"""Trawl selection from alternate hauls, or a trouser trawl, with two meshes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.checks import Mask
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import LogitLine
from assessment._core.stats.counts import count_covariance, deviance_residuals
from assessment.errors import ConvergenceError, UnsuitableDataError
from assessment.selectivity._trawl import (
    TrawlSelection,
    paired_catches,
    regress_logits,
    selection_fields,
)

_PLATEAU_CLASSES = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class AlternateHaul(TrawlSelection):
    """The large mesh's ogive, and its catch over the small mesh's for fish that both retain."""

    relative_power: float


@takes_frame
def alternate_haul(
    length: ArrayLike,
    small_mesh: ArrayLike,
    large_mesh: ArrayLike,
    *,
    method: Literal["likelihood", "regression"] = "likelihood",
    full_from: float | None = None,
    mesh: float | None = None,
) -> AlternateHaul:
    """The large mesh's logistic ogive, with lengths in cm, from the ratio of two nets' catches.

    Assumes that both nets met the same fish, and that the small mesh kept them all. One net may
    fish harder than the other. Reference: Pope et al. 1975; Millar and Walsh 1992 (SELECT).

    Args:
        length: Class mid-points in cm.
        small_mesh: Fish caught with the small mesh.
        large_mesh: Fish caught with the large mesh.
        method: `likelihood` fits the ogive and the nets' relative power together. `regression` is
            the manuals' way: scale the ratios by the largest classes', then fit their logits.
        full_from: The length in cm from which both nets keep every fish, which then fixes their
            relative power. The default for `regression` is the last three classes.
        mesh: The large stretched mesh in cm, to give the selection factor.
    """
    check.one_of("method", method, ("likelihood", "regression"))
    lengths, small, large = paired_catches(length, small_mesh=small_mesh, large_mesh=large_mesh)
    if len(lengths) <= _PLATEAU_CLASSES or not (small.any() and large.any()):
        raise UnsuitableDataError("This needs fish from both nets, in four or more classes.")
    first_full = lengths[-_PLATEAU_CLASSES] if full_from is None else full_from
    plateau = lengths >= check.positive("full_from", first_full)
    ratio = large / np.where(small > 0, small, np.nan)
    if method == "regression":
        power = _plateau_power(small, large, plateau)
        used = ~plateau & (ratio > 0) & (ratio < power)
        line = regress_logits(lengths, ratio / power, used)
    else:
        fixed = None if full_from is None else _plateau_power(small, large, plateau)
        line, power = _select(lengths, small, large, fixed)
        used = np.ones(len(lengths), dtype=bool)
    warnings = line.extrapolation_warnings(lengths)
    if line(lengths)[-1] < 0.9:
        warnings += (
            "The ratio of the catches never levels off, so the nets' power and L50 are poorly "
            "known. The experiment needs larger fish.",
        )
    table = {"length": lengths, "small_mesh": small, "large_mesh": large, "ratio": ratio}
    table |= {"observed": ratio / power, "fitted": line(lengths)}
    return AlternateHaul(
        **selection_fields(line, mesh),
        relative_power=power,
        table=pd.DataFrame({**table, "used": used}),
        warnings=warnings,
    )


def _plateau_power(small: Floats, large: Floats, plateau: Mask) -> float:
    if not (small[plateau].any() and large[plateau].any()):
        raise UnsuitableDataError("A net has no fully retained fish. Set a lower `full_from`.")
    return float(large[plateau].sum() / small[plateau].sum())


def _select(
    length: Floats, small: Floats, large: Floats, fixed_power: float | None
) -> tuple[LogitLine, float]:
    """Each class's fish are binomial between the nets, with odds of power × retention."""
    counts = np.concatenate([large, small])
    both = small + large
    if np.average(length, weights=large) <= np.average(length, weights=small):
        raise UnsuitableDataError(
            "The large mesh did not catch larger fish. Check that the columns are not swapped."
        )

    def expected(x: Floats) -> Floats:
        odds = (fixed_power or x[2]) * scipy.special.expit(x[0] + x[1] * length)
        return np.maximum(np.concatenate([both * odds, both]) / np.tile(1 + odds, 2), 1e-12)

    slope = 8 / np.ptp(length)
    free = 2 if fixed_power else 3
    fits = [
        scipy.optimize.least_squares(
            lambda x: deviance_residuals(counts, expected(x)),
            [-slope * l50, slope, large.sum() / small.sum()][:free],
            bounds=([-np.inf, 0, 0][:free], np.inf),
            x_scale="jac",
            max_nfev=80,
        )
        for l50 in np.quantile(length, [0.25, 0.5])
    ]
    best = min(fits, key=lambda fit: fit.cost)
    covariance = count_covariance(expected, best.x, counts, len(length) - free)
    if not best.success or covariance is None:
        raise ConvergenceError(
            "The catches can't separate the ogive from the fishing power of the nets. Give "
            "`full_from`, or use narrower classes."
        )
    line = LogitLine(float(best.x[0]), float(best.x[1]), covariance[:2, :2])
    return line, float(fixed_power or best.x[2])
