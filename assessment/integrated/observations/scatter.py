"""Observations whose logs scatter by a known sampling error, and by a further SD that is learnt."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessment._core.arrays import Floats
from assessment.fitting.laplace import process_sd
from assessment.integrated.observations.kind import student

_MOST_LEVERAGE = 0.95


@dataclass(frozen=True)
class Scatter:
    """The further SD, and its prior."""

    sd: float
    usual_sd: float
    log_sd_of_prior: float

    @classmethod
    def about(cls, usual_sd: float, log_sd_of_prior: float) -> Self:
        return cls(usual_sd, usual_sd, log_sd_of_prior)

    def learnt(self, residuals: Floats, variance: Floats, fitted_variance: Floats) -> Self:
        """From observations of known `variance`, and the posterior variance of their fits."""
        leverage = np.minimum(fitted_variance / (variance + self.sd**2), _MOST_LEVERAGE)
        sd = process_sd(
            lambda sd: student(residuals, np.sqrt(variance + sd**2)).sum(),
            variance,
            leverage,
            (self.usual_sd, self.log_sd_of_prior),
        )
        return replace(self, sd=sd)
