"""Averages, spread and the frequency table of one variable."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arguments.frames import takes_frame
from assessment._core.arrays import Floats
from assessment._core.plotting import draw_classes
from assessment._core.stats.regression import estimate
from assessment.errors import InputError, UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MOST_CLASSES = 1000


@dataclass(frozen=True, kw_only=True, eq=False)
class Description(Result):
    """In the unit of the values. The table is the frequency table.

    Attributes:
        mode: None if several values are equally the commonest.
        geometric_mean: None unless every value is above zero, as is `harmonic_mean`.
        variance: Of a sample, with n − 1. `population_variance` has n.
        cv: The SD as a percentage of the mean. None unless the mean is above zero.
        kurtosis: In excess of the normal's. It and `skewness` are ratios of moments.
    """

    title: ClassVar[str] = "Descriptive statistics"

    n: float
    mean: float
    mean_se: float | None
    mean_low: float | None
    mean_high: float | None
    median: float
    mode: float | None
    geometric_mean: float | None
    harmonic_mean: float | None
    minimum: float
    maximum: float
    range: float
    q1: float
    q3: float
    quartile_deviation: float
    mean_deviation: float
    variance: float
    population_variance: float
    sd: float
    cv: float | None
    skewness: float | None
    kurtosis: float | None

    def _draw(self, axes: Axes) -> None:
        draw_classes(axes, self.table["lower"], self.table["upper"], self.table["count"])
        axes.axvline(self.mean, color="C1", label="Mean")
        axes.axvline(self.median, color="C0", ls="--", label="Median")
        axes.set(xlabel="Value", ylabel="Count")
        axes.legend()


@takes_frame
def describe(
    value: ArrayLike,
    count: ArrayLike | None = None,
    *,
    width: float | None = None,
    grouped: bool = False,
) -> Description:
    """The averages and measures of spread of a variable, with its frequency table.

    The mean's interval assumes a simple random sample, and that counts are not raised. Quartiles
    lie between the two nearest values, as in R and spreadsheets.

    Args:
        value: The observations. Empty ones are left out.
        count: How often each value was seen.
        width: The width of the table's classes. By default a round one, by Sturges' rule.
        grouped: The values are mid-points of equal classes, so that the median, quartiles and mode
            are interpolated within their class.

    Reference: the CMFRI and BOBP training manual, 2016, chapter 2.
    """
    values, counts, left_out = _counted(value, count)
    n = counts.sum()
    if n < 2:
        raise UnsuitableDataError("Describing needs two or more observations.")
    step = float(np.diff(values).min()) if grouped and len(values) > 1 else None
    values = values[counts > 0]
    counts = counts[counts > 0]
    mean = float(np.average(values, weights=counts))
    moment = {power: np.average((values - mean) ** power, weights=counts) for power in (2, 3, 4)}
    variance = moment[2] * n / (n - 1)
    q1, median, q3 = (_quantile(values, counts, share, step) for share in (0.25, 0.5, 0.75))
    is_positive = values.min() > 0
    varies = len(values) > 1
    return Description(
        n=int(n) if n == int(n) else float(n),
        **estimate("mean", mean, math.sqrt(variance / n), n - 1),
        median=median,
        mode=_mode(values, counts, step),
        geometric_mean=scipy.stats.gmean(values, weights=counts) if is_positive else None,
        harmonic_mean=scipy.stats.hmean(values, weights=counts) if is_positive else None,
        minimum=values.min(),
        maximum=values.max(),
        range=np.ptp(values),
        q1=q1,
        q3=q3,
        quartile_deviation=(q3 - q1) / 2,
        mean_deviation=np.average(np.abs(values - mean), weights=counts),
        variance=variance,
        population_variance=moment[2],
        sd=math.sqrt(variance),
        cv=100 * math.sqrt(variance) / mean if mean > 0 else None,
        skewness=moment[3] / moment[2] ** 1.5 if varies else None,
        kurtosis=moment[4] / moment[2] ** 2 - 3 if varies else None,
        table=_frequencies(values, counts, width, step),
        warnings=(f"Empty values are left out: {left_out}.",) if left_out else (),
    )


def _counted(value: ArrayLike, count: ArrayLike | None) -> tuple[Floats, Floats, int]:
    """The distinct values in order, their counts, and the number of empty ones."""
    given = pd.Series(np.ravel(np.asarray(value)))
    counts = np.ones(len(given)) if count is None else check.non_negative_numbers("count", count)
    check.same_size(value=given, count=counts)
    known = given.notna().to_numpy()
    values, position = np.unique(check.numbers("value", given[known]), return_inverse=True)
    return values, np.bincount(position, counts[known]).astype(float), int((~known).sum())


def _quantile(values: Floats, counts: Floats, share: float, step: float | None) -> float:
    below = counts.cumsum()
    if step:
        at = np.searchsorted(below, share * below[-1])
        return values[at] + step / 2 - step * (below[at] - share * below[-1]) / counts[at]
    rank = share * (below[-1] - 1)
    ranks = np.array([math.floor(rank), math.ceil(rank)])
    low, high = values[np.minimum(np.searchsorted(below, ranks, side="right"), len(values) - 1)]
    return float(low + (high - low) * (rank % 1))


def _mode(values: Floats, counts: Floats, step: float | None) -> float | None:
    if (counts == counts.max()).sum() > 1:
        return None
    peak = values[counts.argmax()]
    if not step:
        return float(peak)
    rise, fall = (counts.max() - counts[np.isclose(values, peak + s)].sum() for s in (-step, step))
    return float(peak - step / 2 + step * rise / (rise + fall))


def _frequencies(
    values: Floats, counts: Floats, width: float | None, step: float | None
) -> pd.DataFrame:
    rough = (np.ptp(values) or 1) / (1 + math.log2(counts.sum()))
    power = 10 ** math.floor(math.log10(rough))
    size = step or next(power * each for each in (1, 2, 5, 10) if power * each >= rough)
    size = size if width is None else check.positive("width", width)
    start = values.min() - step / 2 if step else math.floor(values.min() / size + 1e-9) * size
    if np.ptp(values) / size > _MOST_CLASSES:
        raise InputError(f"That makes over {_MOST_CLASSES} classes. Give a larger `width`.")
    inside = np.bincount(np.floor((values - start) / size + 1e-9).astype(int), counts)
    lower = (start + size * np.arange(len(inside))).round(9)
    shares = {"share": inside / inside.sum(), "cumulative_share": inside.cumsum() / inside.sum()}
    return pd.DataFrame({"lower": lower, "upper": lower + size, "count": inside, **shares})
