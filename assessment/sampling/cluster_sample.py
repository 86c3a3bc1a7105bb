"""Cluster sampling."""

from __future__ import annotations

from dataclasses import replace

from numpy.typing import ArrayLike

from assessment._core.stats.sample_estimate import SampleEstimate
from assessment.sampling.two_stage import two_stage


def cluster_sample(
    values: ArrayLike, cluster: ArrayLike, *, clusters: int, population_size: float | None = None
) -> SampleEstimate:
    """Estimate a total from a random sample of clusters, with every unit in them measured.

    Clusters are drawn without replacement, and may differ in size. The total is unbiased. The mean
    is unbiased if the population's size is given or the clusters are equal. Otherwise it is a
    ratio.

    Args:
        values: The value of each unit in the sampled clusters.
        cluster: Each unit's cluster, such as a landing centre or a day.
        clusters: The number of clusters in the population.
        population_size: The number of units in all the clusters together.

    Reference: Cochran 1977, chapters 9 and 9A.
    """
    result = two_stage(values, cluster, None, clusters=clusters, population_size=population_size)
    return replace(
        result, design="cluster", table=result.table.drop(columns=["sampled", "variance"])
    )
