"""Length samples, from boats or from surveys, of a month, a year or a span of years.

The effective size of a sample is at most 60 fish for each year that it spans. Beyond 960 samples,
the boats of one gear and month are merged.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax.nn import sigmoid
from jax.scipy.special import logsumexp
from numpy.typing import NDArray
from scipy.special import logit

from assessment._core.arrays import Floats
from assessment._core.stats.counts import misplaced_share
from assessment.fitting.priors import Prior
from assessment.integrated.arrays import TINY, Array, Theta, padded, padded_size
from assessment.integrated.data.classes import CLASSES
from assessment.integrated.data.timeline import STEPS_PADDED_TO
from assessment.integrated.dynamics.population import Population
from assessment.integrated.inference.calibration import MOST_EFFECTIVE_FISH
from assessment.integrated.observations import boats
from assessment.integrated.observations.kind import Kind
from assessment.wording import counted

# The share of fish that may be of any length, so that a misread length or a fish of another
# species can't steer the fit.
_MISREAD = Prior(centre=logit(5e-4), sd=2, origin="Judgement: 1 in 2,000, or up to 50 times that")
# Gives a research survey, and a sample from a closed month, a catch to be drawn from.
_TRACE_OF_FISHING = 1e-7
# No year's mean length is expected closer than this share of the spread of lengths.
_LEAST_ERROR_OF_A_MEAN = 0.03
# The variance between boats' mean lengths, over that between fish, where a year can't show its own.
_USUAL_BOAT_VARIANCE = 0.05


class _Arrays(NamedTuple):
    """The axis w is the window of steps, up to the last, that holds every sample."""

    samples: boats.Samples
    cell_steps: Array  # [cell, w]: averages over the cell's period.
    class_of_slice: Array  # [s, l]
    is_class: Array  # [l]

    def predict(self, theta: Theta, stock: Population) -> Array:
        """[cell, l]: shares of the catch, which is F · selectivity · the numbers at length."""
        curves, window = stock.inputs.curves, slice(-self.cell_steps.shape[1], None)
        f_step = stock.f_step[window].reshape(
            len(curves.epoch[window]), len(curves.curve_of_gear), -1
        )
        curve_f = f_step.sum(axis=2) @ curves.curve_of_gear + _TRACE_OF_FISHING
        weights = self.cell_steps * (self.samples.curve_of_cell @ curve_f.T)
        at_length = weights @ (stock.mean_numbers[window] @ stock.life.at_length)

        epochs = jnp.tensordot(self.cell_steps, curves.epoch[window], 1)
        epochs = (epochs * self.samples.curve_of_cell[:, :, None]).reshape(len(weights), -1)
        selectivity = epochs @ stock.life.selectivity.reshape(epochs.shape[1], -1)
        caught = (at_length * selectivity) @ self.class_of_slice + TINY
        shares = caught / caught.sum(axis=1, keepdims=True)
        misread = sigmoid(theta["logit_misread"])
        return (1 - misread) * shares + misread * self.is_class / self.is_class.sum() + TINY

    def negative_log_likelihood(self, theta: Theta, predicted: Array) -> Array:
        return -logsumexp(boats.log_chances(theta, self.samples, predicted), axis=1)


@dataclass(frozen=True, eq=False)
class Lengths(Kind):
    """`dispersion` is, for each curve, a sample's size over its effective sample size."""

    name = "lengths"

    dispersion: Floats | None = None

    @cached_property
    def _counts(self) -> Floats:
        return self.dimensions.records.classes.counts[self.dimensions.samples]

    @cached_property
    def _curves(self) -> NDArray[np.intp]:
        return self.dimensions.records.gears.curve_of_sample[self.dimensions.samples]

    @cached_property
    def arrays(self) -> _Arrays:
        dimensions = self.dimensions
        classes, timeline = dimensions.records.classes, dimensions.timeline
        keys = np.column_stack([self._curves, dimensions.sample_steps])
        cells, cell = np.unique(keys, axis=0, return_inverse=True)
        size = padded_size(len(keys), 96 if len(keys) <= 96 else 192)
        cell_count = min(padded_size(len(cells), 96), size)
        window = padded_size(timeline.padded_steps - cells[:, 1].min(), STEPS_PADDED_TO)

        identity = np.eye(len(dimensions.records.gears.curves))
        counts = padded(self._effective_counts(), size, CLASSES)
        scores = padded(self._length_scores(), len(identity), CLASSES)
        log_lengths = np.log(padded(classes.midpoints, CLASSES, fill=classes.midpoints[-1]))
        # A cell of padding has a curve too, so that its totals are above zero.
        curve_of_cell = identity[padded(cells[:, 0], cell_count)]
        samples = boats.Samples(
            counts=counts,
            cell=padded(cell, size),
            curve_of_cell=curve_of_cell,
            length_scores=scores,
            total_score=counts @ scores.T * padded(identity[self._curves], size),
            log_length_ratio=log_lengths[:, None] - log_lengths,
        )
        return _Arrays(
            samples=samples,
            cell_steps=padded(timeline.means(cells[:, 1], cells[:, 2])[:, -window:], cell_count),
            class_of_slice=classes.class_of_slice(),
            is_class=padded(np.ones(len(classes.midpoints)), CLASSES),
        )

    @property
    def size(self) -> int:
        return len(self.arrays.samples.counts)

    @property
    def last_steps(self) -> NDArray[np.int64]:
        return self.dimensions.sample_steps[:, 1]

    @property
    def effective_fish(self) -> Floats:
        """[c]: the sum of the effective sample sizes."""
        curves = len(self.dimensions.records.gears.curves)
        return np.bincount(self._curves, self._effective_counts().sum(axis=1), curves).astype(float)

    def priors(self) -> dict[str, Prior]:
        records = self.dimensions.records
        has_boats = records.has_monthly_lengths and records.lengths.labels is not None
        own = {"logit_misread": _MISREAD}
        return own | boats.priors(len(records.gears.curves), has_boats=has_boats)

    def reweighted(self, theta: Theta, predicted: Floats, variance: Floats) -> Lengths:
        """Pearson's dispersion, about what each boat would draw."""
        expected = self._expected(theta, self.arrays.samples, predicted)
        is_counted = expected >= 0.5
        squares = np.where(
            is_counted, (self._counts - expected) ** 2 / np.maximum(expected, 0.5), 0
        )
        # Each sample loses a degree of freedom for its total, and about 0.7 for its tilt.
        freedom = np.maximum(is_counted.sum(axis=1) - 1.7, 0.5)
        curves = len(self.dimensions.records.gears.curves)
        total_freedom = np.maximum(np.bincount(self._curves, freedom, curves), 1)
        dispersion = np.bincount(self._curves, squares.sum(axis=1), curves) / total_freedom
        return replace(self, dispersion=np.maximum(dispersion, 1))

    def residuals(self, theta: Theta, predicted: Floats) -> dict[str, pd.DataFrame]:
        """A pooled sample stands under its middle year."""
        records, counts = self.dimensions.records, self._counts
        samples = self.arrays.samples
        unseen = samples._replace(counts=0 * samples.counts, total_score=0 * samples.total_score)
        expected = self._expected(theta, unseen, predicted)
        midpoints = records.classes.midpoints
        years = records.spans[self.dimensions.samples].sum(axis=1) // 24
        keys, group = np.unique(np.column_stack([self._curves, years]), axis=0, return_inverse=True)
        sums = (group == np.c_[: len(keys)]).astype(float)
        fish, boat_count = sums @ counts.sum(axis=1), sums.sum(axis=1)
        observed, fitted = (sums @ each / fish[:, None] for each in (counts, expected))

        spread = fitted @ midpoints**2 - (fitted @ midpoints) ** 2
        misses = (counts - expected) @ midpoints / counts.sum(axis=1)
        squares = sums @ misses**2 - (sums @ misses) ** 2 / boat_count
        between = (squares + 2 * _USUAL_BOAT_VARIANCE * spread) / (boat_count + 1)
        variance = np.maximum(between / boat_count, spread / fish)
        variance += _LEAST_ERROR_OF_A_MEAN**2 * spread
        names = pd.DataFrame(
            {"gear": np.array(records.gears.curves)[keys[:, 0]], "year": keys[:, 1]}
        )
        means = names.assign(
            observed=observed @ midpoints,
            fitted=fitted @ midpoints,
            residual=(observed - fitted) @ midpoints / np.sqrt(variance),
            fish=fish,
            misplaced=[
                float(misplaced_share(*x)) for x in zip(observed, fitted, fish, strict=True)
            ],
        )
        by_class = names.loc[names.index.repeat(len(midpoints))].reset_index(drop=True)
        by_class["length_cm"] = np.tile(midpoints, len(names))
        return {
            "lengths": by_class.assign(observed=observed.ravel(), fitted=fitted.ravel()),
            "mean lengths": means,
        }

    def notes(self) -> list[str]:
        years = self.dimensions.records.spans[self.dimensions.samples] // 12
        pooled = years[years[:, 0] < years[:, 1]]
        if not len(pooled):
            return []
        return [
            f"The lengths hold {counted(len(pooled), 'sample')} pooled over years, between "
            f"{pooled.min()} and {pooled.max()}. Each is fitted to the catch of its whole span."
        ]

    def _expected(self, theta: Theta, samples: boats.Samples, predicted: Floats) -> Floats:
        rows, classes = self._counts.shape
        shares = boats.expected_shares(theta, samples, predicted)[:rows, :classes]
        return np.asarray(shares * self._counts.sum(axis=1, keepdims=True))

    def _effective_counts(self) -> Floats:
        fish = self._counts.sum(axis=1)
        dispersion = 1 if self.dispersion is None else self.dispersion[self._curves]
        years = np.diff(self.dimensions.records.spans[self.dimensions.samples] // 12)[:, 0] + 1
        effective = np.minimum(fish / dispersion, MOST_EFFECTIVE_FISH * years)
        return np.asarray(self._counts * (effective / fish)[:, None])

    def _length_scores(self) -> Floats:
        records = self.dimensions.records
        classes = records.classes
        shares = records.counts_by_curve / records.counts_by_curve.sum(axis=1, keepdims=True)
        apart = classes.midpoints - (shares @ classes.midpoints)[:, None]
        sd = np.sqrt((shares * apart**2).sum(axis=1, keepdims=True))
        return np.asarray(np.clip(apart / np.maximum(sd, np.diff(classes.edges).min()), -4, 4))
