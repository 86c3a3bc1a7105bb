"""The samples weighted to stand for a year's catch, as the steady-state methods need."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from assessment._core.arrays import Floats
from assessment.lengths import LengthFrequency
from assessment.likelihood import LikelihoodFit
from assessment.likelihood.details import monthly_catch
from assessment.likelihood.fit import LEAST_MOVEMENT


def weighted_by_abundance(lengths: LengthFrequency, fit: LikelihoodFit | None) -> LengthFrequency:
    """A column for each month, holding its fitted share of a year's catch.

    Samples of equal size over-represent the months between pulses, when the few fish left are
    old. The stock would then look too healthy. The counts still sum to the fish measured.
    """
    if fit is None or fit.diagnostics.movement < LEAST_MOVEMENT:
        return lengths if lengths.dates is None else lengths.by_month()
    monthly = lengths.by_month()
    fitted, catch = monthly_catch(fit)
    if (
        monthly.dates is None
        or not np.isin(months := monthly.dates.astype(fitted.dtype), fitted).all()
    ):
        return monthly
    weights = catch[np.searchsorted(fitted, months)] * _share_of_year(monthly)
    weights *= monthly.fish_measured.sum() / weights.sum()
    return replace(monthly, counts=monthly.counts / monthly.counts.sum(axis=0) * weights)


def calendar_months(lengths: LengthFrequency) -> Floats:
    assert lengths.dates is not None
    return lengths.dates.astype("datetime64[M]").astype(int) % 12


def _share_of_year(monthly: LengthFrequency) -> Floats:
    """Weights by which each calendar month counts once, and the months sampled make up twelve."""
    _, month, times_sampled = np.unique(
        calendar_months(monthly), return_inverse=True, return_counts=True
    )
    return 12 / len(times_sampled) / times_sampled[month]
