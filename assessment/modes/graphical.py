"""The manuals' three plots that turn a normal component into a line or a parabola."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy

from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import Lengths
from assessment._core.stats.regression import fit_line
from assessment.modes._components import Modes
from assessment.modes._parting import separate


def bhattacharya(
    lengths: Lengths, *, cuts: Sequence[float] | None = None, fish_measured: float | None = None
) -> Modes:
    """Normal components in cm, each from the line of Δ ln(count) against length.

    By default, it cuts the lengths at each trough that sampling noise can't explain, and fits each
    part cleaned of its neighbours' fish. Assumes normal age groups that each show a peak.
    Reference: Bhattacharya 1967.

    Args:
        lengths: Numbers by length class in cm, of one date. Several samples are pooled.
        cuts: The lengths in cm that separate one component from the next.
        fish_measured: The fish measured, if the counts are raised.
    """
    return separate("Bhattacharya", _log_differences, lengths, cuts, fish_measured)


def parabola(
    lengths: Lengths, *, cuts: Sequence[float] | None = None, fish_measured: float | None = None
) -> Modes:
    """Normal components in cm, each from the parabola of ln(count) against length.

    The parts and the assumptions are those of Bhattacharya's method. Reference: Tanaka 1962.

    Args:
        lengths: Numbers by length class in cm, of one date. Several samples are pooled.
        cuts: The lengths in cm that separate one component from the next.
        fish_measured: The fish measured, if the counts are raised.
    """
    return separate("parabola", _log_parabola, lengths, cuts, fish_measured)


def probit(
    lengths: Lengths, *, cuts: Sequence[float] | None = None, fish_measured: float | None = None
) -> Modes:
    """Normal components in cm, each from the line of its cumulated share on probability paper.

    The parts and the assumptions are those of Bhattacharya's method.
    Reference: Harding 1949; Cassie 1954.

    Args:
        lengths: Numbers by length class in cm, of one date. Several samples are pooled.
        cuts: The lengths in cm that separate one component from the next.
        fish_measured: The fish measured, if the counts are raised.
    """
    return separate("probit", _probit_line, lengths, cuts, fish_measured)


def _log_differences(edges: Floats, counts: Floats, used: Mask) -> tuple[float, float] | None:
    pairs = np.flatnonzero(used[:-1] & used[1:])
    if len(pairs) < 2:
        return None
    left = counts[pairs]
    right = counts[pairs + 1]
    width = edges[1] - edges[0]
    line = fit_line(edges[pairs + 1], np.log(right / left), left * right / (left + right))
    if line.slope >= 0:
        return None
    return -line.intercept / line.slope, -width / line.slope - width**2 / 12


def _log_parabola(edges: Floats, counts: Floats, used: Mask) -> tuple[float, float] | None:
    width = edges[1] - edges[0]
    lengths = edges[:-1][used] + width / 2
    centred = lengths - lengths.mean()
    bend, slope, _ = np.polyfit(centred, np.log(counts[used]), 2, w=np.sqrt(counts[used]))
    if bend >= 0:
        return None
    return lengths.mean() - slope / (2 * bend), -1 / (2 * bend) - width**2 / 12


def _probit_line(edges: Floats, counts: Floats, used: Mask) -> tuple[float, float] | None:
    cumulated = np.cumsum(counts) / counts.sum()
    inside = used & (cumulated > 1e-6) & (cumulated < 1 - 1e-6)
    if inside.sum() < 2:
        return None
    share = cumulated[inside]
    probits = scipy.special.ndtri(cumulated[inside])
    line = fit_line(edges[1:][inside], probits, np.exp(-(probits**2)) / (share * (1 - share)))
    return (-line.intercept / line.slope, line.slope**-2) if line.slope > 0 else None
