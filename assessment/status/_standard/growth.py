"""ELEFAN as a check on the growth that the route found or was given."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from assessment._core.lengths.regrouping import length_below
from assessment.errors import UnsuitableDataError
from assessment.growth import ElefanFit, elefan, suggested_moving_average
from assessment.lengths import LengthFrequency
from assessment.status._equilibrium.catch import calendar_months
from assessment.status.settings import Settings

_FEWEST_MONTHS = 4
# L∞ is sought between these multiples of the length that only 1 % of the fish exceed. With the
# pooling of years, this halved the error in K on simulated fisheries.
_LINF_RANGE = (0.9, 1.4)
_PLAIN_EVALUATIONS = 30_000
_SEASONAL_EVALUATIONS = 100_000


def growth_by_elefan(samples: LengthFrequency, settings: Settings) -> ElefanFit:
    """ELEFAN takes every year to be alike, so the years are pooled to fill out its peaks."""
    if samples.dates is None or len(np.unique(calendar_months(samples))) < _FEWEST_MONTHS:
        raise UnsuitableDataError(
            f"It needs samples from {_FEWEST_MONTHS} or more different months of the year."
        )
    january = samples.dates.max().astype("datetime64[Y]").astype("datetime64[M]")
    mid_month = (january + calendar_months(samples)).astype("datetime64[D]") + 14
    one_year = replace(samples, dates=mid_month).by_date()
    large = length_below(samples.edges, samples.total, 0.99)
    return elefan(
        one_year,
        seasonal=bool(settings.seasonal),
        moving_average=settings.moving_average or suggested_moving_average(one_year),
        linf_range=(_LINF_RANGE[0] * large, _LINF_RANGE[1] * large),
        evaluations=_SEASONAL_EVALUATIONS if settings.seasonal else _PLAIN_EVALUATIONS,
        seed=settings.seed,
    )
