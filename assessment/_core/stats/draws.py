"""Random draws that change little from seed to seed."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtri

from assessment._core.arrays import Floats

Z_95 = float(ndtri(0.975))


def normal_scores(count: int) -> Floats:
    """A standard normal value from the middle of each of `count` slices of equal chance."""
    return ndtri((np.arange(count) + 0.5) / count)


def stratified_normal(rng: np.random.Generator, dimensions: int, count: int) -> Floats:
    """A Latin hypercube, with a row for each dimension."""
    return rng.permuted(np.tile(normal_scores(count), (dimensions, 1)), axis=1)
