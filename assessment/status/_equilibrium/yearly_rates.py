"""What a route from lengths alone finds: growth, and each year's Z and selectivity."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from assessment._core.arrays import Floats
from assessment._core.lengths.growth_groups import USUAL_LINF_SPREAD
from assessment._core.life_history import LINF_FACTORS, M_FACTORS
from assessment._core.stats.draws import stratified_normal
from assessment.growth import GrowthCurve
from assessment.status._equilibrium.per_recruit import LINF, RATES, Fisheries, Z
from assessment.status._equilibrium.smoothing import smoother
from assessment.status._life_history import given_maturity, m_log_sd, natural_mortality
from assessment.status.settings import Settings

_DRAWS = 400
_NUDGE = 1e-3
# Serves only to weigh the years, where maturity is unknown.
_NOMINAL_MATURITY = np.array([0.6, 0.7])


def _no_change() -> Floats:
    return np.zeros((len(M_FACTORS), RATES))


@dataclass(frozen=True, kw_only=True, eq=False)
class YearFit:
    """One year's logs of L∞, K, Z, L50 and L95 − L50.

    Attributes:
        covariance: Of the errors that are this year's own.
        by_linf: How the logs change when fitted again at each of `LINF_FACTORS` times L∞.
        by_m: The same for `M_FACTORS`.
    """

    year: int | None
    logs: Floats
    covariance: Floats
    by_linf: Floats = field(default_factory=_no_change)
    by_m: Floats = field(default_factory=_no_change)


@dataclass(frozen=True, kw_only=True, eq=False)
class YearlyRates:
    """What the status of each year is computed from.

    Attributes:
        growth: Where K is unknown it is 1, and every rate is then a multiple of K.
        shared: The covariance of the errors that all the years share.
        individual_linf_cv: The CV of L∞ between fish.
        length_fits: By `year` and `length_cm`, the `observed` and `fitted` shares.
        change_covariance: Of the years' logs of SPR, once they are smoothed.
    """

    growth: GrowthCurve
    years: tuple[YearFit, ...]
    shared: Floats
    has_k: bool = True
    individual_linf_cv: float = USUAL_LINF_SPREAD
    length_fits: pd.DataFrame | None = None
    change_covariance: Floats | None = None

    def fisheries(
        self, logs: Floats, settings: Settings, m_factors: Floats | float = 1
    ) -> Fisheries:
        m = [natural_mortality(GrowthCurve(*growth), settings) for growth in np.exp(logs[:, :Z])]
        return Fisheries(logs, np.array(m) * m_factors, self.individual_linf_cv)

    def latest(self, settings: Settings) -> Fisheries:
        return self.fisheries(self.years[-1].logs[None], settings)

    def smoothed(self, settings: Settings) -> YearlyRates:
        """Each year's fit as a weighted mean of its own and its neighbours'."""
        if len(self.years) == 1:
            return self
        logs = np.array([year.logs for year in self.years])
        covariances = np.array([year.covariance for year in self.years])
        log_spr, slopes = self._log_spr(logs, settings)
        times = np.array([year.year for year in self.years], float)
        smooth = smoother(times, log_spr, _variances(slopes, covariances))

        logs = smooth.weights @ logs
        covariances = np.tensordot(smooth.weights**2, covariances, 1)
        slopes = self._log_spr(logs, settings)[1]
        # Year classes and the level's own steps add uncertainty, which is given to Z.
        unexplained = np.diag(smooth.covariance) - _variances(slopes, covariances)
        covariances[:, Z, Z] += np.maximum(unexplained, 0) / np.maximum(slopes[:, Z] ** 2, 0.25)
        by_linf = np.tensordot(smooth.weights, [year.by_linf for year in self.years], 1)
        by_m = np.tensordot(smooth.weights, [year.by_m for year in self.years], 1)
        years = [
            YearFit(
                year=year.year,
                logs=logs[at],
                covariance=covariances[at],
                by_linf=by_linf[at],
                by_m=by_m[at],
            )
            for at, year in enumerate(self.years)
        ]
        return replace(self, years=tuple(years), change_covariance=smooth.covariance)

    def draws(self, year: YearFit, settings: Settings) -> Fisheries:
        """States of the stock, spread as the fit's errors are, and as L∞ and M are known."""
        rng = np.random.default_rng(settings.seed)
        scores = stratified_normal(rng, RATES + 2, _DRAWS)
        linf_scores, m_scores = scores[RATES:]
        covariance = self.shared + year.covariance
        variances, axes = np.linalg.eigh(covariance)
        factor = axes * np.sqrt(np.maximum(variances, 0)) @ axes.T
        # Rounding must not give an interval to a value that was given as exact.
        factor *= (np.diag(covariance) > 0)[:, None]
        logs = year.logs + (factor @ scores[:RATES]).T
        if settings.linf and settings.linf_cv:
            logs += _response(LINF_FACTORS, year.by_linf, settings.linf_cv * linf_scores)
        sd = m_log_sd(settings)
        if not sd:
            return self.fisheries(logs, settings)
        # M can't exceed Z, which cuts off the top of its spread.
        usual = self.fisheries(logs, settings)
        possible = ndtr(np.log(usual.z / usual.m) / sd)
        shifts = sd * ndtri(np.maximum(ndtr(m_scores) * possible, 1e-12))
        logs = logs + _response(M_FACTORS, year.by_m, shifts)
        return self.fisheries(logs, settings, np.exp(shifts))

    def _log_spr(self, logs: Floats, settings: Settings) -> tuple[Floats, Floats]:
        """Each year's log of SPR, and its slopes by the logs."""
        maturity = given_maturity(settings) or tuple(_NOMINAL_MATURITY * self.growth.linf)
        # Each year as it is, and then with each rate nudged in turn.
        nudged = logs[:, None] + _NUDGE * np.eye(1 + RATES, RATES, k=-1)
        states = self.fisheries(nudged.reshape(-1, RATES), settings)
        values = np.log(states.spr(maturity, beyond_one=True) + 1e-6).reshape(-1, 1 + RATES)
        return values[:, 0], (values[:, 1:] - values[:, :1]) / _NUDGE


def _variances(slopes: Floats, covariances: Floats) -> Floats:
    """The delta method, for each year."""
    return np.einsum("yi,yij,yj->y", slopes, covariances, slopes)


def error_in_z(variance: float) -> Floats:
    """A covariance of the rates' logs in which only Z is uncertain."""
    return np.diag(np.eye(RATES)[Z] * variance)


def changes_with_fitted_linf(covariance: Floats) -> Floats:
    """The changes at each of `LINF_FACTORS`, by their regression on the log of L∞."""
    return np.outer(np.log(LINF_FACTORS), covariance[LINF] / covariance[LINF, LINF])


def changes_at(factors: tuple[float, ...], lowest: Floats, highest: Floats) -> Floats:
    """The changes at every factor, from those at the first and the last."""
    shifts = np.log(factors)[:, None]
    return np.where(shifts < 0, lowest * shifts / shifts[0], highest * shifts / shifts[-1])


def _response(factors: tuple[float, ...], changes: Floats, shifts: Floats) -> Floats:
    """The changes for these shifts of a log, carried on in a line beyond the factors tried."""
    known = np.log(factors)
    piece = np.clip(np.searchsorted(known, shifts) - 1, 0, len(known) - 2)
    slopes = np.diff(changes, axis=0) / np.diff(known)[:, None]
    return np.asarray(changes[piece] + slopes[piece] * (shifts - known[piece])[:, None])
