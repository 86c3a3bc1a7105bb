"""Simple random sampling."""

from __future__ import annotations

import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.stats.sample_estimate import SampleEstimate, mean_and_total, population


def simple_random(
    values: ArrayLike, *, population_size: float | None = None, replacement: bool = False
) -> SampleEstimate:
    """Estimate a mean and a total from units that all had the same chance of selection.

    The variance of the mean is (1 − n/N) s²/n, or s²/n with replacement or with N unknown.

    Args:
        values: The value of each sampled unit.
        population_size: The number of units N in the population. It gives the total.
        replacement: Whether a unit could be drawn again.

    Reference: Cochran 1977, chapter 2.
    """
    sample = check.numbers("values", values, at_least=2)
    n = len(sample)
    size = population_size
    if size is not None:
        size = population("population_size", size, 1 if replacement else n)
    share = 0 if replacement or size is None else n / size
    variance = (1 - share) * sample.var(ddof=1) / n
    return SampleEstimate(
        design="simple random",
        **mean_and_total(sample, sample.mean(), variance, n - 1, size),
        table=pd.DataFrame(
            [
                {
                    "sampled": n,
                    "sampled_share": share,
                    "mean": sample.mean(),
                    "sd": sample.std(ddof=1),
                }
            ]
        ),
    )
