"""Cohorts from one step to the next, and in a steady state.

The fit calls these on JAX's arrays, and the projections on numpy's with a leading axis for their
draws. Numbers lie along the last axis, n, with the growth types of one age side by side.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from assessment.integrated.arrays import Array

# The growth types' L∞ in SDs, and their shares of the recruits.
TYPE_SCORES = np.linspace(-2.25, 2.25, 7)
TYPE_SHARES = np.exp(-(TYPE_SCORES**2) / 2) / np.exp(-(TYPE_SCORES**2) / 2).sum()
TYPES = len(TYPE_SHARES)


class StockRecruit(NamedTuple):
    """Beverton and Holt's curve, anchored at the unfished stock.

    Attributes:
        r0: The recruits of one step in the unfished stock.
        spawning_share: [n]: what one fish adds to the spawners, as a share of the unfished stock's.
    """

    r0: Array
    steepness: Array
    spawning_share: Array

    def recruits(self, numbers: Array) -> Array:
        """R = R0 · 4h · x / (1 − h + (5h − 1) · x), where x is spawners over the unfished."""
        x = numbers.__array_namespace__().vecdot(numbers, self.spawning_share)
        return (
            self.r0 * 4 * self.steepness * x / (1 - self.steepness + (5 * self.steepness - 1) * x)
        )


def steady_recruits(steepness: Array, spr: Array) -> Array:
    """R / R0 in the steady state of that curve. At zero or below, the stock dies out."""
    return (4 * steepness * spr - (1 - steepness)) / (spr * (5 * steepness - 1))


def advance(numbers: Array, survival: Array, recruits: Array) -> Array:
    """The numbers one step later. The last age is a plus group."""
    xp = numbers.__array_namespace__()
    left = numbers * survival
    youngest = recruits[..., None] * TYPE_SHARES.astype(numbers.dtype)
    oldest = left[..., -2 * TYPES : -TYPES] + left[..., -TYPES:]
    return xp.concat([youngest, left[..., : -2 * TYPES], oldest], axis=-1)


def survival_and_presence(z_step: Array) -> tuple[Array, Array]:
    """exp(−Z), and the mean numbers through a step over those at its start, (1 − exp(−Z)) / Z."""
    survival = z_step.__array_namespace__().exp(-z_step)
    return survival, (1 - survival) / z_step


def per_recruit(z_step: Array) -> Array:
    """The numbers at the start of a step, from one recruit a step and a Z that never changes."""
    xp = z_step.__array_namespace__()
    by_age = z_step.reshape(*z_step.shape[:-1], -1, TYPES)
    younger = np.tri(by_age.shape[-2], k=-1, dtype=z_step.dtype)
    numbers = TYPE_SHARES.astype(z_step.dtype) * xp.exp(-(younger @ by_age))
    oldest = numbers[..., -1:, :] / -xp.expm1(-by_age[..., -1:, :])
    return xp.concat([numbers[..., :-1, :], oldest], axis=-2).reshape(z_step.shape)


def mean_per_recruit(z_step: Array) -> Array:
    """The same, as the mean through a step."""
    return per_recruit(z_step) * survival_and_presence(z_step)[1]
