"""Systematic sampling."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.stats.sample_estimate import SampleEstimate, mean_and_total
from assessment.errors import InputError


def systematic(
    values: ArrayLike, *, interval: int, population_size: float | None = None
) -> SampleEstimate:
    """Estimate a mean and a total from every k-th unit after a random start.

    The total is k times the sample's sum, which is unbiased even where k does not divide the
    population. One systematic sample has no unbiased variance. The one given comes from successive
    differences: it allows for a trend along the list, but not for a cycle in step with k.

    Args:
        values: The value of each sampled unit, in the order taken.
        interval: The step k between sampled units.
        population_size: The number of units in the population. By default k times the sample's.

    Reference: Cochran 1977, chapter 8.
    """
    sample = check.numbers("values", values, at_least=2)
    n = len(sample)
    step = check.between("interval", interval, 1, np.inf)
    size = (
        n * step if population_size is None else check.positive("population_size", population_size)
    )
    if abs(size - n * step) >= step:
        raise InputError(
            f"One in {step:g} of {size:g} units is not a sample of {n}. Check `interval` and "
            "`population_size`."
        )
    differences = np.diff(sample)
    raising = n * step / size
    variance = (1 - 1 / step) * (differences**2).mean() / (2 * n)
    return SampleEstimate(
        design="systematic",
        **mean_and_total(sample, raising * sample.mean(), raising**2 * variance, n - 1, size),
        table=pd.DataFrame({"value": sample, "difference": np.append(np.nan, differences)}),
    )
