"""The penalised likelihood of the samples, and its equations for Fisher scoring.

Each month's fish are multinomial, with two allowances for the likeness of fish from one boat: a
smooth boat effect on the month's log composition, and an overall dispersion. Boat effects,
year-class strengths and shifts in spawning time are random, with variances that the data decides.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import xlogy

from assessment._core.arrays import Floats
from assessment.fitting import scoring
from assessment.fitting.priors import Prior
from assessment.likelihood.parameters import (
    BROADENING,
    SHARED,
)
from assessment.likelihood.population import Population
from assessment.likelihood.samples import MonthlySamples

# The share of fish that may be anywhere, so that a misread length can't steer the fit.
_OUTLIER_SHARE = 5e-4
# Keeps the shares finite in a month for which wild parameters leave no fish.
_NO_CATCH = 1e-40
_MOST_LOG_STRENGTH = 6.0
_MOST_SHIFT_YEARS = 0.3


@dataclass(frozen=True, kw_only=True)
class Variances:
    """The dispersion, and the SD of each kind of random effect. A boat has a slope and bumps."""

    dispersion: float = 1.0
    strength_sd: float = 0.4
    shift_sd: float = 0.015
    slope_sd: float = 0.15
    bump_sd: float = 0.15


@dataclass(frozen=True, eq=False)
class Iterate(scoring.Iterate):
    """With each month's boat effects."""

    boat_effects: Floats


@dataclass(frozen=True, eq=False)
class Equations(scoring.Equations):
    """The scoring equations for the parameters, with the boat effects eliminated.

    Attributes:
        boat_step: The boat effects' own step, if the parameters stay as they are.
        boat_response: How that step changes with a step of the parameters.
    """

    boat_covariance: Floats
    boat_step: Floats
    boat_response: Floats


@dataclass(frozen=True, eq=False)
class Objective:
    """One model of the samples.

    Attributes:
        weights: Each month's weight in a resample.
        offsets: A resample's moves of the priors' centres, in prior SDs.
    """

    population: Population
    prior: Prior
    variances: Variances
    weights: Floats | float = 1.0
    offsets: Floats | float = 0.0

    @property
    def samples(self) -> MonthlySamples:
        return self.population.samples

    @cached_property
    def sd(self) -> Floats:
        effects = [self.variances.strength_sd, self.variances.shift_sd]
        sd = np.append(self.prior.sd, np.repeat(effects, self.population.cohorts))
        sd[BROADENING] += self._broadening / 2
        return sd

    @cached_property
    def free(self) -> NDArray[np.bool_]:
        return self.bounds[0] < self.bounds[1]

    @cached_property
    def boat_precision(self) -> Floats:
        sd = np.full(len(self.samples.boat_effect_shapes), self.variances.bump_sd)
        sd[0] = self.variances.slope_sd
        return (self.weights * self.samples.boats / self.samples.boats.mean())[:, None] / sd**2

    @cached_property
    def _centre(self) -> Floats:
        centre = np.append(self.prior.centre, np.zeros(2 * self.population.cohorts))
        centre[BROADENING] = self._broadening
        return centre + self.offsets * self.sd * self.free

    @cached_property
    def _broadening(self) -> float:
        """Boats with small fish and boats with large ones add up to a wider length distribution.

        The fit would take that for a lower Z. Its size follows from the variance between boats.
        """
        implied = self.variances.slope_sd**2 * (self.samples.boats_mixed - 1)
        between_boats = min(implied, self.samples.boat_variance)
        return between_boats / (1 + between_boats)

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        reach = np.repeat([_MOST_LOG_STRENGTH, _MOST_SHIFT_YEARS], self.population.cohorts)
        return np.append(self.prior.low, -reach), np.append(self.prior.high, reach)

    @cached_property
    def _size(self) -> Floats:
        return (self.weights * self.samples.fish / self.variances.dispersion)[:, None]

    def shares(self, catch: Floats, boat_effects: Floats | None = None) -> Floats:
        """The expected share of each month's fish in each class."""
        if boat_effects is not None:
            catch = catch * np.exp(boat_effects @ self.samples.boat_effect_shapes)
        shares = catch / (catch.sum(axis=-1, keepdims=True) + _NO_CATCH)
        return (1 - _OUTLIER_SHARE) * shares + _OUTLIER_SHARE / shares.shape[-1]

    def deviance(self, catch: Floats, boat_effects: Floats) -> float:
        """The deviance of the samples from this catch, plus the penalty on boat effects."""
        seen = self.samples.shares
        deviance = 2 * (self._size * xlogy(seen, seen / self.shares(catch, boat_effects))).sum()
        return float(deviance + (self.boat_precision * boat_effects**2).sum())

    def at(self, theta: Floats, boat_effects: Floats) -> Iterate:
        theta = np.clip(theta, *self.bounds)
        boat_effects = np.clip(boat_effects, -10, 10)
        penalty = (((theta - self._centre) / self.sd) ** 2).sum()
        deviance = self.deviance(self.population.catch(theta), boat_effects) + penalty
        return Iterate(theta, boat_effects, deviance=deviance)

    def equations(self, at: Iterate) -> Equations:
        catch, slopes = self.population.catch_and_slopes(at.theta)
        likelihood = self.scoring_terms(catch, slopes, at.boat_effects)
        return replace(
            likelihood,
            information=likelihood.information + np.diag(self.sd**-2),
            score=likelihood.score - (at.theta - self._centre) / self.sd**2,
        )

    def scoring_terms(self, catch: Floats, slopes: Floats, boat_effects: Floats) -> Equations:
        """The samples' part of the scoring equations, for a catch with these derivatives."""
        count = slopes.shape[1]
        shapes = self.samples.boat_effect_shapes
        raised = np.exp(boat_effects @ shapes)
        raised /= (catch * raised).sum(axis=1, keepdims=True) + _NO_CATCH
        expected = self.shares(catch, boat_effects)
        scale = np.sqrt(self._size / expected)
        rows = np.concatenate([slopes, catch[:, None] * shapes], axis=1)
        rows -= (rows @ raised[:, :, None]) * catch[:, None]
        rows *= (raised * scale)[:, None]
        scores = (rows @ ((self.samples.shares - expected) * scale)[:, :, None])[:, :, 0]
        products = rows @ rows.transpose(0, 2, 1)

        # Each month's boat effects are solved for alone, and put back in (Schur's complement).
        own = products[:, count:, count:] + self.boat_precision[:, None] * np.eye(len(shapes))
        covariance = np.asarray(np.linalg.inv(own), dtype=float)
        cross = products[:, count:, :count]
        response = covariance @ cross
        boat_score = scores[:, count:] - self.boat_precision * boat_effects
        flat = response.reshape(boat_effects.size, count)
        return Equations(
            products[:, :count, :count].sum(axis=0)
            - cross.reshape(boat_effects.size, count).T @ flat,
            scores[:, :count].sum(axis=0) - boat_score.ravel() @ flat,
            covariance,
            (covariance @ boat_score[:, :, None])[:, :, 0],
            response,
        )

    def minimise(self, start: Iterate, steps: int = 60, tolerance: float = 0.01) -> Iterate:
        return scoring.minimise(self, self.at(start.theta, start.boat_effects), steps, tolerance)

    def stepped(self, start: Iterate, local: Equations, step: Floats, share: float) -> Iterate:
        boat_step = local.boat_step - local.boat_response @ step
        length = scoring.capped_share(step[:SHARED]) * share
        return self.at(start.theta + length * step, start.boat_effects + length * boat_step)

    def covariance(self, local: Equations) -> Floats:
        """The parameters' covariance by Laplace's approximation; zero for a fixed one."""
        free = np.ix_(self.free, self.free)
        covariance = np.zeros_like(local.information)
        covariance[free] = np.linalg.inv(local.information[free])
        return covariance

    def marginal_deviance(self, iterate: Iterate) -> float:
        """Minus twice the log marginal likelihood, by Laplace's approximation."""
        local = self.equations(iterate)
        scaled = (local.information * np.outer(self.sd, self.sd))[np.ix_(self.free, self.free)]
        return float(
            iterate.deviance + np.linalg.slogdet(scaled)[1] + self.boat_log_determinant(local)
        )

    def boat_log_determinant(self, local: Equations) -> float:
        """The boat effects' part of the log determinant in the marginal deviance."""
        return -float(
            np.linalg.slogdet(local.boat_covariance * self.boat_precision[:, None])[1].sum()
        )

    def updated_variances(self, iterate: Iterate) -> Variances:
        """One of MacKay's updates of the variances, each shrunk a little towards its default."""
        local = self.equations(iterate)
        covariance = self.covariance(local)
        fitted_df = (1 - np.diag(covariance) / self.sd**2) * self.free
        passed_on = ((local.boat_response @ covariance) * local.boat_response).sum(axis=2)
        boat_variance = np.diagonal(local.boat_covariance, axis1=1, axis2=2) + passed_on
        boat_df = 1 - boat_variance * self.boat_precision
        boat_effects = (
            iterate.boat_effects * np.sqrt(self.samples.boats / self.samples.boats.mean())[:, None]
        )

        def sd(effects: Floats, freedom: Floats, default: float, weight: float) -> float:
            squares = (effects**2).sum() + weight * default**2
            return float(np.sqrt(squares / (freedom.sum() + weight)))

        expected = self.shares(self.population.catch(iterate.theta), iterate.boat_effects)
        fish = self.samples.fish[:, None]
        counted = fish * expected >= 1
        squares = (fish * (self.samples.shares - expected) ** 2 / expected)[counted]
        freedom = counted.sum() - len(fish) - fitted_df.sum() - boat_df.sum()
        # No class counts for more than four SDs, so that one error can't widen every interval.
        pearson = np.minimum(squares, 16 * self.variances.dispersion).sum()
        usual = Variances()
        strengths = self.population.strengths
        shifts = self.population.shifts
        return Variances(
            dispersion=max(1.0, float(pearson / max(freedom, counted.sum() / 3, 1))),
            strength_sd=sd(iterate.theta[strengths], fitted_df[strengths], usual.strength_sd, 4),
            shift_sd=sd(iterate.theta[shifts], fitted_df[shifts], usual.shift_sd, 1),
            slope_sd=sd(boat_effects[:, 0], boat_df[:, 0], usual.slope_sd / 2, 0.5),
            bump_sd=sd(boat_effects[:, 1:], boat_df[:, 1:], usual.bump_sd / 2, 0.5),
        )
