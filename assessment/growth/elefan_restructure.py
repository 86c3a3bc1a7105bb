"""ELEFAN's first step: turn counts into peaks and troughs, against which curves are scored."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class Restructured(Result):
    """Restructured samples.

    Attributes:
        values: The points for crossing each class (rows) on each date (columns).
        peaks: The number of the peak that each class belongs to, from 1; 0 outside peaks.
        asp: The available sum of peaks: the sum of every peak's highest value.
    """

    title: ClassVar[str] = "Restructured length frequencies"

    asp: float
    moving_average: int
    values: Floats = field(repr=False)
    peaks: NDArray[np.int64] = field(repr=False)
    _lengths: LengthFrequency = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        from assessment._core.lengths.sample_plots import draw_samples

        draw_samples(axes, self._lengths, self.values)


def restructure(lengths: LengthFrequency, *, moving_average: int = 5) -> Restructured:
    """Score each length class by how far it stands above or below its neighbours.

    Args:
        lengths: Dated samples in classes of one width. Columns that share a date are summed.
        moving_average: The odd number of classes in the window; about the width of one cohort.

    Reference: Pauly and David 1981; Brey, Soriano and Pauly 1988.
    """
    if moving_average < 3 or moving_average % 2 != 1:
        raise InputError(
            f"The moving average must be an odd number of classes, 3 or more, not {moving_average}."
        )
    widths = np.diff(lengths.edges)
    if not np.allclose(widths, widths[0]):
        raise InputError("ELEFAN needs length classes of one width. Regroup the lengths.")
    lengths = lengths.by_date()
    if not lengths.counts.any():
        raise UnsuitableDataError("The samples hold no fish.")
    assert lengths.dates is not None
    values = np.column_stack([_sample_values(each, moving_average) for each in lengths.counts.T])
    peaks = _number_peaks(values)
    if not peaks.any():
        raise UnsuitableDataError(
            "The samples have no peaks for ELEFAN to follow. Measure more fish, or use narrower "
            "length classes."
        )
    columns = {str(date): column for date, column in zip(lengths.dates, values.T, strict=True)}
    return Restructured(
        table=pd.DataFrame({"length": lengths.midpoints, **columns}),
        asp=float(peak_heights(values, peaks).sum()),
        moving_average=moving_average,
        values=values,
        peaks=peaks,
        _lengths=lengths,
    )


def suggested_moving_average(lengths: LengthFrequency) -> int:
    """A window of about a sixth of the occupied classes: odd, and from 5 to 15."""
    occupied = np.flatnonzero(lengths.total)
    span = int(np.ptp(occupied)) + 1 if len(occupied) else 0
    return min(max(span // 12 * 2 + 1, 5), 15)


def peak_heights(values: Floats, peaks: NDArray[np.int64]) -> Floats:
    """Each peak's highest value, by its number."""
    heights = np.zeros(peaks.max() + 1)
    np.maximum.at(heights, peaks, values)
    return heights


def _sample_values(counts: Floats, window: int) -> Floats:
    """One sample's peaks and troughs, from its first fish to its last, as in TropFishR 1.6.5.

    1. Divide each count by its moving average, and those quotients by their mean. Subtract 1.
    2. Halve each positive value once for every empty class in its window.
    3. Make a negative last value 0, and halve a negative one before it.
    4. Find the factor that makes the negatives balance the positives. Set values of −1 to 0, and
       multiply the other negatives by that factor.
    """
    restructured = np.zeros(len(counts))
    occupied = np.flatnonzero(counts)
    if len(occupied) == 0:
        return restructured
    span = slice(occupied[0], occupied[-1] + 1)
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(counts[span], window // 2), window)
    average = windows.mean(axis=1)
    quotients = np.divide(counts[span], average, out=np.zeros(len(average)), where=average > 0)
    values = quotients / quotients.mean() - 1
    values[np.abs(values) < 1e-12] = 0  # Rounding error must not make a peak.
    values = np.where(values > 0, values / 2.0 ** (windows == 0).sum(axis=1), values)
    values[-1] = max(values[-1], 0)
    if len(values) > 1 and values[-2] < 0:
        values[-2] /= 2
    if (values < 0).any():
        balance = values[values > 0].sum() / -values[values < 0].sum()
        values[values == -1] = 0
        values[values < 0] *= balance
    restructured[span] = values
    return restructured


def _number_peaks(values: Floats) -> NDArray[np.int64]:
    positive = values.T > 0
    starts = positive & ~np.pad(positive, ((0, 0), (1, 0)))[:, :-1]
    return np.where(positive, starts.cumsum().reshape(starts.shape), 0).T.astype(np.int64)
