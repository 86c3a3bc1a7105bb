"""The families of selectivity curve, and a curve's change in some year."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from math import log
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.nn import sigmoid
from scipy.special import logit

from assessment._core.life_history import BELL, DOME, FAMILIES, LOGISTIC
from assessment.fitting.priors import Prior
from assessment.integrated.arrays import Array, Theta
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.data.gears import suggested_family

# The parameters that belong to one curve, which is their first axis.
PARAMETERS = (
    "log_l50",
    "log_ascending_width",
    "log_descending_offset",
    "log_descending_width",
    "logit_final_selectivity",
    "log_modal_length",
    "log_lognormal_sd",
    "log_length_shift",
    "log_width_shift",
)
_OWN_LENGTHS = "Weak: about the gear's own lengths"


@dataclass(frozen=True)
class Form:
    """Each curve's family, and by its position the first year of each later epoch."""

    families: tuple[str, ...]
    changes: Mapping[int, tuple[int, ...]]


class Curves(NamedTuple):
    family: Array  # [c, family]: 1 under the curve's own, in the order of `FAMILIES`.
    epoch: Array  # [t, c, e]: 1 under the curve's epoch in that step.
    curve_of_gear: Array  # [g, c]

    @classmethod
    def of(cls, dimensions: Dimensions, form: Form) -> Curves:
        years = dimensions.timeline.first_year + dimensions.timeline.times
        curves = range(len(form.families))
        epochs = [np.searchsorted(form.changes.get(curve, ()), years) for curve in curves]
        return cls(
            family=np.eye(len(FAMILIES))[[*map(FAMILIES.index, form.families)]],
            epoch=np.eye(dimensions.epochs)[np.column_stack(epochs)],
            curve_of_gear=np.eye(len(curves))[dimensions.records.gears.curve_of_gear],
        )


def priors(dimensions: Dimensions, form: Form) -> dict[str, Prior]:
    records = dimensions.records
    small, middle, large = (
        np.array([records.classes.quantile(counts, share) for counts in records.counts_by_curve])
        for share in (0.25, 0.6, 0.85)
    )
    families = np.array(form.families)
    ascends, descends, is_bell = families != BELL, families == DOME, families == BELL
    gears = records.gears
    expected = [gears.chosen.get(at) or suggested_family(x) for at, x in enumerate(gears.curves)]
    is_expected = np.array([family in (DOME, BELL) for family in expected])
    changes = [len(form.changes.get(curve, ())) for curve in range(len(families))]
    is_changed = np.arange(dimensions.epochs - 1) < np.c_[changes]
    return {
        "log_l50": Prior(centre=np.log(small), sd=0.4 * ascends, origin=_OWN_LENGTHS),
        # (L95 − L50) / L50
        "log_ascending_width": Prior(centre=log(0.25), sd=0.7 * ascends, origin="Judgement"),
        # D50 / L50 − 1, where D50 is the middle of the descending limb.
        "log_descending_offset": Prior(
            centre=np.log(large / small - 1), sd=0.7 * descends, origin=_OWN_LENGTHS
        ),
        # (D95 − D50) / D50
        "log_descending_width": Prior(centre=log(0.25), sd=0.6 * descends, origin="Judgement"),
        # The selectivity of the largest fish. If every gear misses them, no data can count them.
        # So a dome is taken to be shallow, unless the gear's name or the user says that it has one.
        "logit_final_selectivity": Prior(
            centre=logit(np.where(is_expected, 0.2, 0.5)),
            sd=np.where(is_expected, 1.5, 0.5) * descends,
            origin="Judgement, narrowed with the real stocks in view",
        ),
        "log_modal_length": Prior(centre=np.log(middle), sd=0.4 * is_bell, origin=_OWN_LENGTHS),
        "log_lognormal_sd": Prior(centre=log(0.2), sd=0.6 * is_bell, origin="Judgement"),
        # A later epoch's lengths and widths, over those of the first.
        "log_length_shift": Prior(centre=0, sd=0.3 * is_changed, origin="Judgement"),
        "log_width_shift": Prior(centre=0, sd=0.3 * is_changed, origin="Judgement"),
    }


def selectivity(theta: Theta, family: Array, lengths: Array) -> Array:
    """[c, e, s]: the share of the fish that is kept."""

    def of_curve(name: str) -> Array:
        return jnp.exp(theta[name])[:, None, None]

    def of_epoch(name: str) -> Array:
        return jnp.exp(jnp.pad(theta[name], ((0, 0), (1, 0))))[:, :, None]

    lengths = lengths / of_epoch("log_length_shift")
    wider = of_epoch("log_width_shift")
    logistic = _ogive(lengths, of_curve("log_l50"), wider * of_curve("log_ascending_width"))

    from_mode = jnp.log(lengths / of_curve("log_modal_length"))
    bell = jnp.exp(-0.5 * (from_mode / (wider * of_curve("log_lognormal_sd"))) ** 2)

    d50 = of_curve("log_l50") * (1 + of_curve("log_descending_offset"))
    descended = _ogive(lengths, d50, of_curve("log_descending_width"))
    dome = logistic * (1 - descended / (1 + of_curve("logit_final_selectivity")))

    # Every curve is worked out in every family, so that one compiled model serves them all.
    shares = {LOGISTIC: logistic, BELL: bell, DOME: dome}
    return sum(family[:, at, None, None] * shares[name] for at, name in enumerate(FAMILIES))


def _ogive(lengths: Array, half: Array, relative_width: Array) -> Array:
    return sigmoid(log(19) * (lengths / half - 1) / relative_width)
