"""Cuts a length frequency into parts, and fits one bell to each with a given plot."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from assessment._core.arguments import checks as check
from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import Lengths, as_lengths, closed_classes, sample_warnings
from assessment._core.stats.counts import deviance_residuals
from assessment._core.stats.peaks import prominent_peaks
from assessment.errors import InputError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.modes._components import Modes, class_shares, measured_counts, modes_result

# From the class limits, one component's counts and the classes to use: its mean and variance.
_Plot = Callable[[Floats, Floats, Mask], tuple[float, float] | None]

_Bell = tuple[float, float, float]  # Mean, SD and number of fish.

_CLEANING_PASSES = 8


def separate(
    name: str,
    plot: _Plot,
    lengths: Lengths,
    cuts: Sequence[float] | None,
    fish_measured: float | None,
) -> Modes:
    data = as_lengths(lengths)
    if not np.allclose(np.diff(data.edges), data.edges[1] - data.edges[0]):
        raise InputError("This needs length classes of one width. The normal mixture does not.")
    counts, warnings = measured_counts(data, fish_measured)
    fish = counts.sum()
    counts = counts * closed_classes(data)
    if cuts is None:
        limits = _chosen_limits(plot, data, counts)
    else:
        limits = check.rising("cuts", cuts, at_least=0).tolist()
    parts, fits = _fit_parts(plot, data, counts, limits)
    if not fits:
        raise UnsuitableDataError(
            "No part of the lengths is bell-shaped. Use one date's sample, measure more fish, or "
            "separate the components with `cuts`."
        )
    bounds = [data.edges[0], *limits, data.edges[-1]]
    warnings += [
        f"The fish from {bounds[i]:g} to {bounds[i + 1]:g} cm do not form a bell shape, so they "
        "have no component. Divide the lengths with other `cuts`."
        for i in range(len(parts))
        if i not in fits
    ]
    means, sds, numbers = np.array(list(fits.values())).T
    columns = {
        "from_length": [data.edges[:-1][parts[i]][0] for i in fits],
        "to_length": [data.edges[1:][parts[i]][-1] for i in fits],
        "mean": means,
        "sd": sds,
        "share": numbers / max(numbers.sum(), fish),
    }
    return modes_result(name, data, columns, warnings + sample_warnings(data))


def _chosen_limits(plot: _Plot, data: LengthFrequency, counts: Floats) -> list[float]:
    """Every clear trough, and each shallow one that lowers the BIC."""

    def bic(limits: list[float]) -> float:
        fits = _fit_parts(plot, data, counts, limits)[1]
        if not fits:
            return math.inf
        # The floor stops one stray fish, far from every bell, from deciding.
        expected = np.maximum(_expected(data.edges, fits).sum(axis=1), 0.1)
        misfit = deviance_residuals(counts, expected)[closed_classes(data)]
        return float(misfit @ misfit) + 3 * (len(limits) + 1) * math.log(max(counts.sum(), 2))

    limits = data.edges[_troughs(counts, depth=3)].tolist()
    shallow = set(data.edges[_troughs(counts, depth=0.3)].tolist()) - set(limits)
    for _ in range(len(shallow)):
        best = min((sorted({*limits, cut}) for cut in sorted(shallow)), key=bic)
        if bic(best) >= bic(limits):
            break
        limits = best
    return list(limits)


def _fit_parts(
    plot: _Plot, data: LengthFrequency, counts: Floats, limits: list[float]
) -> tuple[list[Mask], dict[int, _Bell]]:
    """Each part's classes, and the bells of those that have one, cleaned of one another's fish."""
    part = np.searchsorted(limits, data.midpoints)
    parts = [(part == i) & (counts > 0) for i in range(len(limits) + 1)]
    found = {i: _component(plot, data.edges, counts * used, used) for i, used in enumerate(parts)}
    fits = {i: fit for i, fit in found.items() if fit is not None}
    for _ in range(_CLEANING_PASSES if len(fits) > 1 else 0):
        expected = _expected(data.edges, fits) + 1e-12
        cleaned = counts[:, None] * expected / expected.sum(axis=1, keepdims=True)
        for i, own in zip(list(fits), cleaned.T, strict=True):
            fits[i] = _component(plot, data.edges, own, parts[i]) or fits[i]
    return parts, fits


def _expected(edges: Floats, fits: dict[int, _Bell]) -> Floats:
    means, sds, numbers = np.array(list(fits.values())).T
    return np.asarray(numbers * class_shares(edges, means, sds))


def _component(plot: _Plot, edges: Floats, counts: Floats, used: Mask) -> _Bell | None:
    """None if the classes used are not a bell."""
    fit = plot(edges, counts, used) if used.sum() >= 3 else None
    first, last = np.flatnonzero(used)[[0, -1]] if used.any() else (0, 0)
    if (
        fit is None
        or fit[1] <= ((edges[1] - edges[0]) / 3) ** 2
        or not edges[first] < fit[0] < edges[last + 1]
    ):
        return None
    mean = fit[0]
    sd = math.sqrt(fit[1])
    covered = class_shares(edges[[first, last + 1]], np.array([mean]), np.array([sd])).item()
    return (mean, sd, counts[used].sum() / covered) if covered > 0.4 else None


def _troughs(counts: Floats, depth: float) -> list[int]:
    """The class limits between the peaks that stand `depth` standard errors above a trough."""
    spread = max(0.6, np.ptp(np.flatnonzero(counts)) / 60)
    reach = math.ceil(3 * spread)
    kernel = np.exp(-((np.arange(-reach, reach + 1) / spread) ** 2) / 2)
    kernel /= kernel.sum()
    # The square root of a count has a variance of a quarter, whatever its size.
    smooth = np.sqrt(np.convolve(counts, kernel))
    peaks = prominent_peaks(smooth, depth * math.sqrt(2 * (kernel @ kernel) / 4))
    lowest = [left + int(np.argmin(smooth[left:right])) for left, right in pairwise(peaks)]
    return [i - reach + int(smooth[i + 1] < smooth[i - 1]) for i in lowest]
