"""Growth: von Bertalanffy's curve for fish of several types, which differ in their L∞."""

from __future__ import annotations

from math import log
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.nn import sigmoid, softplus

from assessment._core.lengths.ogive import logistic
from assessment.fitting.priors import Prior
from assessment.integrated.arrays import Array, Theta
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.data.life_priors import centre_of
from assessment.integrated.data.records import weight_kg
from assessment.integrated.dynamics.cohorts import TYPE_SCORES, TYPE_SHARES
from assessment.integrated.inference.calibration import WITHIN_TYPE_SD, WITHIN_TYPE_SD_IF_GIVEN


class Grid(NamedTuple):
    """The ages and lengths at which the population is followed."""

    step: Array  # In years.
    ages: Array  # [a]: years since the cohort's mean length was `anchor_length`.
    anchor_length: Array
    within_type_sd: Array  # As a share of the SD of length at age.
    maturity_length: Array
    slice_edges: Array  # [s + 1]
    slice_lengths: Array  # [s]
    weight: Array  # [s], in kg.
    mature: Array  # [s]

    @classmethod
    def of(cls, dimensions: Dimensions) -> Grid:
        life, classes = dimensions.records.life, dimensions.records.classes
        # The outermost slices take in every shorter and longer fish.
        slice_edges = classes.slice_edges.copy()
        slice_edges[[0, -1]] = -slice_edges[-1], 3 * slice_edges[-1]
        within_type_sd = WITHIN_TYPE_SD_IF_GIVEN if life.linf else WITHIN_TYPE_SD
        return cls(
            step=np.float64(dimensions.timeline.step),
            ages=(np.arange(dimensions.ages) - dimensions.anchor_age) * dimensions.timeline.step,
            anchor_length=np.float64(dimensions.anchor_length),
            within_type_sd=np.float64(within_type_sd),
            maturity_length=np.float64(life.maturity[0]),
            slice_edges=slice_edges,
            slice_lengths=classes.slice_lengths,
            weight=weight_kg(life, classes.slice_lengths),
            mature=logistic(classes.slice_lengths, *life.maturity),
        )


def vague_prior(median: float) -> Prior:
    """For the log of L∞, K or M. Their real priors are joint ones, in `life_priors`."""
    return Prior(centre=log(median), sd=10.0, origin="Almost flat")


def priors(dimensions: Dimensions) -> dict[str, Prior]:
    linf, k, _ = centre_of(dimensions.records.priors)
    return {
        "log_linf": vague_prior(linf),
        "log_k": vague_prior(k),
        "log_individual_linf_cv": Prior(
            centre=log(0.09), sd=0.3, origin="Assessments usually take a CV of length near 0.1"
        ),
        # 0 gives L∞ a normal distribution between fish, and its CV gives a lognormal one.
        "linf_skew": Prior(centre=0.03, sd=0.06, origin="Judgement: between normal and lognormal"),
        "log_individual_k_cv": Prior(
            centre=log(0.04), sd=0.8, origin="Judgement: K varies less between fish than L∞ does"
        ),
        "log_length_sd": Prior(
            centre=log(0.012), sd=0.6, origin="Judgement: measuring adds about 1 % of L∞"
        ),
    }


def lengths_at_age(theta: Theta, grid: Grid) -> tuple[Array, Array]:
    """[n]: the mean length, and [n, s]: the share of the fish in each slice.

    length = (L∞ − (L∞ − anchor_length) · exp(−K · age)) · (1 + individual_linf_cv · score)
    """
    linf = jnp.exp(theta["log_linf"])
    k = jnp.exp(theta["log_k"])
    m = jnp.exp(theta["log_m"])
    individual_linf_cv = jnp.exp(theta["log_individual_linf_cv"])
    to_grow = (linf - grid.anchor_length) * jnp.exp(-k * grid.ages)
    # The fish of the plus group are older than its first age.
    to_grow *= jnp.where(grid.ages == grid.ages[-1], m / (m + k), 1)
    # The youngest ages would have lengths below zero, so the curve is rounded off there.
    mean_length = softplus(50 * (1 - to_grow / linf)) * linf / 50
    between_types = 1 - grid.within_type_sd**2
    scores = TYPE_SCORES * jnp.sqrt(between_types / (TYPE_SHARES @ TYPE_SCORES**2))
    scores += theta["linf_skew"] * (scores**2 - between_types) / 2
    lengths = mean_length[:, None] * (1 + individual_linf_cv * scores)

    growth_in_a_step = k * (linf - mean_length) * grid.step
    slope_by_log_k = jnp.maximum(to_grow * jnp.log(linf / to_grow), 0)
    variance = (
        grid.within_type_sd * individual_linf_cv * mean_length
    ) ** 2 + growth_in_a_step**2 / 12
    variance += (jnp.exp(theta["log_individual_k_cv"]) * slope_by_log_k) ** 2
    variance += (jnp.exp(theta["log_length_sd"]) * linf) ** 2
    precision = jnp.repeat(variance**-0.5, len(TYPE_SCORES))
    below = _normal_cdf((grid.slice_edges - lengths.reshape(-1, 1)) * precision[:, None])
    return lengths.ravel(), jnp.diff(below)


def _normal_cdf(score: Array) -> Array:
    """Page's (1977) approximation, good to 0.0002 and several times cheaper than erf."""
    return sigmoid(score * (1.5976 + 0.070566 * score * score))
