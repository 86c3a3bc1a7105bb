"""What the status routes need of a likelihood fit, beyond its public fields.

The methods that check the fit get each month weighted by its fitted share of the year's catch.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from assessment._core.arrays import Floats
from assessment.likelihood.fit import LikelihoodFit
from assessment.likelihood.search import Candidate


def best_candidate(fit: LikelihoodFit) -> Candidate:
    """The model at its mode, from which `refits` start."""
    return fit._best


def bootstrap_covariance(fit: LikelihoodFit) -> Floats | None:
    """Of the logs of L∞, K, Z, L50 and L95 − L50. None if there were no resamples."""
    return fit._covariance


def monthly_catch(fit: LikelihoodFit) -> tuple[NDArray[np.datetime64], Floats]:
    """The months that were fitted, and the relative catch in numbers of each."""
    return fit._best.objective.samples.dates.astype("datetime64[M]"), fit._monthly_catch
