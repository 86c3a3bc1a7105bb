"""Draws dated length samples side by side, and cohorts' growth curves over them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, MultipleLocator

from assessment._core.arrays import Floats
from assessment.lengths import LengthFrequency

_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120)
_MOST_CURVES = 60


def draw_samples(
    axes: Axes, lengths: LengthFrequency, values: Floats, outline: Floats | None = None
) -> None:
    """A sideways histogram of each column of `values` at its date; negatives point left.

    `outline` is a second set of values on the same scale, drawn as lines.
    """
    times = lengths.times
    gap = float(np.median(np.diff(times))) if len(times) > 1 else 1 / 12
    reach = 0.9 * gap / (np.ptp(np.append(values, 0)) or 1)
    steps = np.repeat(lengths.edges, 2)
    for sign, colour in ((1, "#7fa6c4"), (-1, "#d9d2c5")):
        outlines = [
            Path(np.column_stack([time + np.pad(np.repeat(bars, 2), 1), steps]))
            for time, bars in zip(times, sign * reach * np.maximum(sign * values.T, 0), strict=True)
            if bars.any()
        ]
        if outlines:
            axes.add_artist(PathPatch(Path.make_compound_path(*outlines), color=colour, lw=0))
    if outline is not None:
        gaps = np.full((1, len(times)), np.nan)
        x = np.vstack([times + reach * outline, gaps]).T.ravel()
        axes.plot(x, np.tile(np.append(lengths.midpoints, np.nan), len(times)), "C1", lw=0.8)
    axes.set(xlim=(times[0] - gap / 2, times[-1] + gap), ylabel="Length (cm)")
    axes.set_ylim(lengths.edges[0], lengths.edges[-1])
    label_months(axes)


def draw_cohorts(
    axes: Axes, length_at: Callable[[Floats], Floats], birth: float, years: float, **style: Any
) -> None:
    """One curve for each cohort born at time of year `birth`, up to the age of `years`."""
    start, end = axes.get_xlim()
    ages = np.linspace(0, years, min(math.ceil(24 * years), 240) + 1)
    births = birth + np.arange(math.floor(start - years), math.ceil(end))[-_MOST_CURVES:]
    times = births[:, None] + np.append(ages, np.nan)
    lengths = np.tile(np.append(length_at(ages), np.nan), len(births))
    axes.plot(times.ravel(), lengths, scalex=False, scaley=False, **style)


def label_months(axes: Axes, most: int = 8) -> None:
    """Label an x axis that runs in years with at most `most` months, as 2024-01."""
    months = 12 * float(np.ptp(axes.get_xlim()))
    step = next((step for step in _MONTH_STEPS if months / step <= most), _MONTH_STEPS[-1])
    axes.xaxis.set_major_locator(MultipleLocator(step / 12))
    axes.xaxis.set_major_formatter(
        FuncFormatter(lambda year, _: str(np.datetime64(round((year - 1970) * 12), "M")))
    )
