"""Two-stage sampling."""

from __future__ import annotations

import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.stats.sample_estimate import (
    SampleEstimate,
    from_variance,
    lone_unit_warnings,
    population,
    summarise_groups,
)
from assessment.errors import UnsuitableDataError


def two_stage(
    values: ArrayLike,
    cluster: ArrayLike,
    cluster_size: ArrayLike | None,
    *,
    clusters: int,
    population_size: float | None = None,
) -> SampleEstimate:
    """Estimate a total from a random sample of clusters, and of the units within each.

    Both stages are without replacement. The total and its variance, between and within clusters,
    are unbiased. The mean is unbiased if the population's size is given or the clusters are equal.
    Otherwise it is a ratio to the estimated size.

    Args:
        values: The value of each sampled unit.
        cluster: Each unit's cluster, such as a landing centre or a day.
        cluster_size: For each unit, the number of units in its whole cluster.
        clusters: The number of clusters in the population.
        population_size: The number of units in all the clusters together.

    Reference: Cochran 1977, chapters 10 and 11.
    """
    sample = check.numbers("values", values, at_least=2)
    table = summarise_groups("cluster", sample, cluster, cluster_size)
    n = len(table)
    if n < 2:
        raise UnsuitableDataError("One cluster can't show how clusters differ. Sample two or more.")
    count = population("clusters", clusters, n)

    def variance(totals: pd.Series) -> float:
        between = count**2 * (1 - n / count) * totals.var() / n
        return between + count / n * table["variance"].sum(skipna=False)

    total = count * table["total"].mean()
    if population_size is None:
        size = count * table["size"].mean()
        spread = variance(table["total"] - total / size * table["size"])
    else:
        size = population("population_size", population_size, int(table["size"].sum()))
        spread = variance(table["total"])
    return SampleEstimate(
        design="two-stage",
        sample_size=len(sample),
        **from_variance("mean", total / size, spread / size**2, n - 1, sample),
        **from_variance("total", total, variance(table["total"]), n - 1, sample),
        _values=sample,
        _groups=cluster,
        table=table,
        warnings=lone_unit_warnings(table),
    )
