"""The penalised likelihood of the samples, and its minimisation by Fisher scoring.

Each month's fish are multinomial, with two allowances for the likeness of fish from one boat: a
smooth random bend of the month's composition, and an overall dispersion. Bends, year-class
strengths and shifts in spawning time are random effects whose variances the data decides.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import xlogy

from assessment.likelihood.population import BROADENING, SHARED, Population
from assessment.likelihood.samples import Array, MonthlySamples

# The share of fish that may be anywhere, so that a misread length can't steer the fit.
_STRAYS = 5e-4
# Keeps the shares finite in a month for which wild parameters leave no fish.
_NO_CATCH = 1e-40
_NEGLIGIBLE_GAIN = 2.0


@dataclass(frozen=True, kw_only=True)
class Noise:
    """The dispersion, and the SD of each kind of random effect. A boat's bend has two kinds."""

    dispersion: float = 1.0
    strength_sd: float = 0.4
    shift_sd: float = 0.015
    slope_sd: float = 0.15
    bump_sd: float = 0.15


@dataclass(frozen=True, eq=False)
class Prior:
    """Weak normal priors and hard limits on the shared parameters. Equal limits fix one."""

    centre: Array
    sd: Array
    low: Array
    high: Array

    def fixing(self, places: int | slice, values: Array | float) -> Prior:
        centre, low, high = self.centre.copy(), self.low.copy(), self.high.copy()
        centre[places] = low[places] = high[places] = values
        return Prior(centre, self.sd, low, high)


@dataclass(frozen=True, eq=False)
class Point:
    """Parameters, each month's bend, and minus twice the penalised log-likelihood there."""

    theta: Array
    bends: Array
    value: float = np.inf
    converged: bool = False


@dataclass(frozen=True, eq=False)
class Curvature:
    """The scoring equations for the parameters, with the bends eliminated."""

    information: Array
    score: Array
    bend_covariance: Array
    bend_step: Array
    bend_response: Array


@dataclass(frozen=True, eq=False)
class Objective:
    """One model of the samples.

    Attributes:
        weights: Each month's weight in a resample.
        offsets: A resample's moves of the priors' centres, in prior SDs.
    """

    population: Population
    prior: Prior
    noise: Noise
    weights: Array | float = 1.0
    offsets: Array | float = 0.0

    @property
    def samples(self) -> MonthlySamples:
        return self.population.samples

    @cached_property
    def sd(self) -> Array:
        effects = [self.noise.strength_sd, self.noise.shift_sd]
        sd = np.append(self.prior.sd, np.repeat(effects, self.population.cohorts))
        sd[BROADENING] += self._broadening / 2
        return sd

    @cached_property
    def free(self) -> NDArray[np.bool_]:
        return self._limits[0] < self._limits[1]

    @cached_property
    def bend_precision(self) -> Array:
        sd = np.full(len(self.samples.distortions), self.noise.bump_sd)
        sd[0] = self.noise.slope_sd
        return (self.weights * self.samples.boats / self.samples.boats.mean())[:, None] / sd**2

    @cached_property
    def _centre(self) -> Array:
        centre = np.append(self.prior.centre, np.zeros(2 * self.population.cohorts))
        centre[BROADENING] = self._broadening
        return centre + self.offsets * self.sd * self.free

    @cached_property
    def _broadening(self) -> float:
        """Boats that lean to small fish and boats that lean to large ones add up to a catch
        broader than either, which would pass for a lower Z. Its size follows from their leaning.
        """
        leaning = min(self.noise.slope_sd**2 * (self.samples.mixed - 1), self.samples.boat_variance)
        return leaning / (1 + leaning)

    @cached_property
    def _limits(self) -> tuple[Array, Array]:
        reach = np.repeat([6.0, 0.3], self.population.cohorts)
        return np.append(self.prior.low, -reach), np.append(self.prior.high, reach)

    @cached_property
    def _size(self) -> Array:
        return (self.weights * self.samples.fish / self.noise.dispersion)[:, None]

    def shares(self, catch: Array, bends: Array | None = None) -> Array:
        """The expected share of each month's fish in each class."""
        if bends is not None:
            catch = catch * np.exp(bends @ self.samples.distortions)
        shares = catch / (catch.sum(axis=-1, keepdims=True) + _NO_CATCH)
        return (1 - _STRAYS) * shares + _STRAYS / shares.shape[-1]

    def misfit(self, catch: Array, bends: Array) -> float:
        """The deviance of the samples from this catch, plus the penalty on the bends."""
        seen = self.samples.shares
        deviance = 2 * (self._size * xlogy(seen, seen / self.shares(catch, bends))).sum()
        return float(deviance + (self.bend_precision * bends**2).sum())

    def at(self, theta: Array, bends: Array) -> Point:
        theta, bends = np.clip(theta, *self._limits), np.clip(bends, -10, 10)
        penalty = (((theta - self._centre) / self.sd) ** 2).sum()
        return Point(theta, bends, self.misfit(self.population.catch(theta), bends) + penalty)

    def curvature(self, point: Point) -> Curvature:
        catch, slopes = self.population.catch_and_slopes(point.theta)
        likelihood = self.scoring_terms(catch, slopes, point.bends)
        return replace(
            likelihood,
            information=likelihood.information + np.diag(self.sd**-2),
            score=likelihood.score - (point.theta - self._centre) / self.sd**2,
        )

    def scoring_terms(self, catch: Array, slopes: Array, bends: Array) -> Curvature:
        """The samples' part of the scoring equations, for a catch with these derivatives."""
        count, shapes = slopes.shape[1], self.samples.distortions
        bent = np.exp(bends @ shapes)
        bent /= (catch * bent).sum(axis=1, keepdims=True) + _NO_CATCH
        expected = self.shares(catch, bends)
        scale = np.sqrt(self._size / expected)
        rows = np.concatenate([slopes, catch[:, None] * shapes], axis=1)
        rows -= (rows @ bent[:, :, None]) * catch[:, None]
        rows *= (bent * scale)[:, None]
        scores = (rows @ ((self.samples.shares - expected) * scale)[:, :, None])[:, :, 0]
        products = rows @ rows.transpose(0, 2, 1)

        own = products[:, count:, count:] + self.bend_precision[:, None] * np.eye(len(shapes))
        covariance = np.asarray(np.linalg.inv(own), dtype=float)
        cross = products[:, count:, :count]
        response = covariance @ cross
        bend_score = scores[:, count:] - self.bend_precision * bends
        flat = response.reshape(bends.size, count)
        return Curvature(
            products[:, :count, :count].sum(axis=0) - cross.reshape(bends.size, count).T @ flat,
            scores[:, :count].sum(axis=0) - bend_score.ravel() @ flat,
            covariance,
            (covariance @ bend_score[:, :, None])[:, :, 0],
            response,
        )

    def minimise(self, start: Point, steps: int = 60, tolerance: float = 0.01) -> Point:
        """Levenberg-Marquardt steps from `start`, until one gains less than `tolerance`."""
        point, damping = self.at(start.theta, start.bends), 0.0
        low, high = self._limits
        for _ in range(steps):
            local = self.curvature(point)
            pinned = np.where(local.score < 0, point.theta <= low, point.theta >= high)
            moving = self.free & ~pinned
            information = local.information[np.ix_(moving, moving)]
            # Damping in units of the priors keeps weakly known parameters from leaping.
            stiffness = np.diag(self.sd[moving] ** -2)
            for attempt in range(9):
                step = np.zeros(len(moving))
                step[moving] = np.linalg.solve(
                    information + damping * stiffness, local.score[moving]
                )
                bend_step = local.bend_step - local.bend_response @ step
                length = min(1, 1.0 / (np.abs(step[:SHARED]).max() + 1e-12)) * 0.7**attempt
                trial = self.at(point.theta + length * step, point.bends + length * bend_step)
                if trial.value <= point.value:
                    break
                damping = max(5 * damping, 2.0)
            else:
                # No step helps. That is rest only if the slope promises next to nothing.
                promise = local.score[moving] @ np.linalg.solve(information, local.score[moving])
                return replace(point, converged=bool(promise < _NEGLIGIBLE_GAIN))
            gain, point = point.value - trial.value, trial
            if gain < tolerance and attempt < 3:
                return replace(point, converged=True)
            damping /= 4
        return point

    def covariance(self, local: Curvature) -> Array:
        """The parameters' covariance by Laplace's approximation; zero for a fixed one."""
        free = np.ix_(self.free, self.free)
        covariance = np.zeros_like(local.information)
        covariance[free] = np.linalg.inv(local.information[free])
        return covariance

    def evidence(self, point: Point) -> float:
        """Minus twice the log marginal likelihood, which charges a model for its freedom."""
        local = self.curvature(point)
        scaled = (local.information * np.outer(self.sd, self.sd))[np.ix_(self.free, self.free)]
        return float(point.value + np.linalg.slogdet(scaled)[1] + self.cost_of_bends(local))

    def cost_of_bends(self, local: Curvature) -> float:
        """What the evidence charges for the freedom of each month's bend."""
        return -float(
            np.linalg.slogdet(local.bend_covariance * self.bend_precision[:, None])[1].sum()
        )

    def learn_noise(self, point: Point) -> Noise:
        """One of MacKay's updates of the variances, each drawn a little towards its default."""
        local = self.curvature(point)
        covariance = self.covariance(local)
        learnt = (1 - np.diag(covariance) / self.sd**2) * self.free
        passed_on = ((local.bend_response @ covariance) * local.bend_response).sum(axis=2)
        bend_variance = np.diagonal(local.bend_covariance, axis1=1, axis2=2) + passed_on
        bend_learnt = 1 - bend_variance * self.bend_precision
        bends = point.bends * np.sqrt(self.samples.boats / self.samples.boats.mean())[:, None]

        def sd(effects: Array, freedom: Array, default: float, weight: float) -> float:
            squares = (effects**2).sum() + weight * default**2
            return float(np.sqrt(squares / (freedom.sum() + weight)))

        expected = self.shares(self.population.catch(point.theta), point.bends)
        fish = self.samples.fish[:, None]
        counted = fish * expected >= 1
        squares = (fish * (self.samples.shares - expected) ** 2 / expected)[counted]
        freedom = counted.sum() - len(fish) - learnt.sum() - bend_learnt.sum()
        pearson = np.minimum(squares, 16 * self.noise.dispersion).sum()
        usual, strengths, shifts = Noise(), self.population.strengths, self.population.shifts
        return Noise(
            dispersion=max(1.0, float(pearson / max(freedom, counted.sum() / 3, 1))),
            strength_sd=sd(point.theta[strengths], learnt[strengths], usual.strength_sd, 4),
            shift_sd=sd(point.theta[shifts], learnt[shifts], usual.shift_sd, 1),
            slope_sd=sd(bends[:, 0], bend_learnt[:, 0], usual.slope_sd / 2, 0.5),
            bump_sd=sd(bends[:, 1:], bend_learnt[:, 1:], usual.bump_sd / 2, 0.5),
        )
