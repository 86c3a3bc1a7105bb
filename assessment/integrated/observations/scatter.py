"""Observations whose logs vary by a known sampling error, and by an added SD that is estimated."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessment._core.arrays import Floats
from assessment.fitting.laplace import process_sd
from assessment.fitting.priors import Prior
from assessment.integrated.observations.kind import student

_MOST_LEVERAGE = 0.95


@dataclass(frozen=True)
class Scatter:
    """The added SD, and the prior on its log."""

    sd: float
    prior: Prior

    @classmethod
    def about(cls, *, median: float, log_sd: float, origin: str) -> Self:
        return cls(median, Prior.lognormal(median=median, log_sd=log_sd, origin=origin))

    def estimated(self, residuals: Floats, variance: Floats, fitted_variance: Floats) -> Self:
        """From observations of known `variance`, and the posterior variance of their fits."""
        leverage = np.minimum(fitted_variance / (variance + self.sd**2), _MOST_LEVERAGE)
        sd = process_sd(
            lambda sd: student(residuals, np.sqrt(variance + sd**2)).sum(),
            variance,
            leverage,
            self.prior,
        )
        return replace(self, sd=sd)
