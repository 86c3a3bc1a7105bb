"""Stratified random sampling."""

from __future__ import annotations

from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.stats.sample_estimate import (
    SampleEstimate,
    lone_unit_warnings,
    mean_and_total,
    pooled_df,
    summarise_groups,
)


def stratified(values: ArrayLike, stratum: ArrayLike, stratum_size: ArrayLike) -> SampleEstimate:
    """Raise each stratum's mean to its size, and add the strata and their variances.

    It assumes a simple random sample without replacement in every stratum. A stratum with no rows
    is not in the total. The interval has Satterthwaite's degrees of freedom.

    Args:
        values: The value of each sampled unit.
        stratum: Each unit's stratum.
        stratum_size: For each unit, the number of units in its whole stratum.

    Reference: Cochran 1977, chapter 5.
    """
    sample = check.numbers("values", values, at_least=2)
    table = summarise_groups("stratum", sample, stratum, stratum_size)
    size = table["size"].sum()
    variance = table["variance"].sum(skipna=False)
    mean = table["total"].sum() / size
    return SampleEstimate(
        design="stratified",
        **mean_and_total(sample, mean, variance / size**2, pooled_df(table), size),
        _groups=stratum,
        table=table,
        warnings=lone_unit_warnings(table),
    )
