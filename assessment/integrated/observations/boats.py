"""How one boat's fish differ from its gear's whole catch.

A boat either leans to large or small fish (its tilt), or has set on a school of like fish. Both
are integrated out on a grid, so the likelihood of a sample is a mixture of multinomials.
"""

from __future__ import annotations

from math import log
from typing import NamedTuple

import numpy as np

from assessment.fitting.priors import Prior
from assessment.integrated.arrays import Array, Theta

# The tilts, in SDs.
_TILTS = np.linspace(-3.3, 3.3, 23)
_LOG_TILT_SHARES = -(_TILTS**2) / 2 - np.log(np.exp(-(_TILTS**2) / 2).sum())


class Samples(NamedTuple):
    """The axis b has the samples. A cell holds those of one curve and period."""

    counts: Array  # [b, l], adding up to the effective sample size.
    cell: Array  # [b]
    curve_of_cell: Array  # [cell, c]
    length_scores: Array  # [c, l]: length in SDs from the mean of the curve's fish.
    total_score: Array  # [b, c]: the sum of those over the sample's fish, under its own curve.
    log_length_ratio: Array  # [l, l]


def priors(curves: int, *, has_boats: bool) -> dict[str, Prior]:
    """Schools can show only in the samples of single boats."""
    return {
        "log_tilt_sd": Prior(centre=log(0.2), sd=np.full(curves, 0.8), origin="Judgement"),
        "logit_school_share": Prior(
            centre=-2 if has_boats else -12, sd=2 * has_boats, origin="Judgement"
        ),
        # The share of a school's fish that are of any length.
        "logit_school_floor": Prior(centre=-3, sd=1.5 * has_boats, origin="Judgement"),
        "log_school_width": Prior(centre=log(0.2), sd=0.6 * has_boats, origin="Judgement"),
    }


def log_preferences(theta: Theta, samples: Samples) -> tuple[Array, Array]:
    """The logs of what multiplies the catch's shares: [c, l, tilt], and [l, school]."""
    xp = samples.counts.__array_namespace__()
    tilts = xp.exp(theta["log_tilt_sd"])[:, None] * _TILTS
    apart = samples.log_length_ratio / xp.exp(theta["log_school_width"])
    floor = 1 / (1 + xp.exp(-theta["logit_school_floor"]))
    return samples.length_scores[:, :, None] * tilts[:, None], xp.log(
        floor + xp.exp(-(apart**2) / 2)
    )


def log_chances(theta: Theta, samples: Samples, shares: Array) -> Array:
    """[b, kind]: of a boat being of that kind and drawing the sample, but for a constant.

    The kinds are each tilt, and then a school about each length class.

    Args:
        shares: [cell, l], in the whole catch.
    """
    xp = samples.counts.__array_namespace__()
    log_tilt, log_school = log_preferences(theta, samples)
    by_curve = (samples.curve_of_cell[:, :, None] * shares[:, None]).reshape(len(shares), -1)
    tilt_totals = by_curve @ xp.exp(log_tilt).reshape(-1, len(_TILTS))
    by_cell = xp.log(xp.concat([shares, tilt_totals, shares @ xp.exp(log_school)], axis=1))
    log_shares, log_totals = xp.split(by_cell[samples.cell], [shares.shape[1]], axis=1)

    log_odds = theta["logit_school_share"]
    tilted = (samples.total_score @ xp.exp(theta["log_tilt_sd"]))[:, None] * _TILTS
    # A school is as common as the fish of its length.
    schooled = samples.counts @ log_school + log_shares + log_odds
    preferred = xp.concat([tilted + _LOG_TILT_SHARES, schooled], axis=1)
    log_multinomial = (samples.counts * log_shares).sum(axis=1) - xp.logaddexp(0, log_odds)
    fish = samples.counts.sum(axis=1)
    return preferred + log_multinomial[:, None] - fish[:, None] * log_totals


def expected_shares(theta: Theta, samples: Samples, shares: Array) -> Array:
    """[b, l]: what each boat would draw, given the kinds of boat that its fish make likely."""
    log_tilt, log_school = log_preferences(theta, samples)
    chances = log_chances(theta, samples, shares)
    chances = np.exp(chances - chances.max(axis=1, keepdims=True))
    chances /= chances.sum(axis=1, keepdims=True)
    own = shares[samples.cell]
    expected = np.zeros_like(own)
    for curve, is_own in enumerate(samples.curve_of_cell[samples.cell].T > 0):
        preference = np.exp(np.hstack([log_tilt[curve], log_school]))
        totals = own[is_own] @ preference
        expected[is_own] = own[is_own] * ((chances[is_own] / totals) @ preference.T)
    return expected
