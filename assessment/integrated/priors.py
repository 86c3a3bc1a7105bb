"""The weak priors, which keep each parameter among the values that fisheries show."""

from __future__ import annotations

from collections.abc import Mapping
from math import log

import numpy as np
from scipy.special import logit

from assessment._core.arrays import Floats
from assessment.integrated.arrays import Parameters
from assessment.integrated.data.gears import BELL, DOME, LOGISTIC
from assessment.integrated.data.timeline import padded
from assessment.integrated.layout import Layout
from assessment.integrated.projection.effects import LEVEL

_CREEP = (0.01, 0.015)


def weak_priors(
    layout: Layout, families: tuple[str, ...], life: Floats, scales: Mapping[str, float]
) -> tuple[Parameters, Parameters]:
    """Each parameter's centre and SD. An SD of 0 fixes one that this fishery doesn't use.

    Args:
        life: The L∞, K and M to start from. `life_priors` has their real priors.
        scales: What the SD of each kind of random effect is multiplied by.
    """
    records = layout.records
    has_trips = any(each.has_trips for each in layout.gear_records)
    has_boats = records.has_monthly_lengths and records.lengths.labels is not None
    yearly_kg = sum(np.nansum(each.kg) for each in layout.gear_records) / layout.timeline.years
    # A month's landings stray further from the model than a year's.
    periods_a_year = len(layout.gear_records[0].kg) / layout.timeline.years
    landings_sd = 0.17 * np.sqrt(periods_a_year / 12)
    indices = layout.index["name"].nunique()
    recruit_sd = [scales.get(kind, 1.0) * bool(kind) for kind in layout.recruit_effects.kinds]
    pairs = {
        "log_linf": (log(life[0]), 10),
        "log_k": (log(life[1]), 10),
        "log_m": (log(life[2]), 10),
        "m_shape": (0, 0.8),
        "log_linf_cv": (log(0.09), 0.3),
        "linf_skew": (0.03, 0.06),
        "log_k_cv": (log(0.04), 0.8),
        "log_length_sd": (log(0.012), 0.6),
        "log_yield": (log(yearly_kg), 3),
        "recruit_effects": (0, recruit_sd),
        "log_early_f": (0, 0.4),
        "fishing_effects": _fishing(layout, life[2], scales),
        "creep": (_CREEP[0], _CREEP[1] * has_trips),
        **_selection(layout, families),
        "log_tilt_sd": (log(0.2), 0.8 * (np.arange(layout.width) < len(families))),
        "schools": ([-2 if has_boats else -12, -3, log(0.2)], np.array([2, 1.5, 0.6]) * has_boats),
        "log_landings_sd": (log(landings_sd), 0.5 if periods_a_year > 1 else 0.2),
        "log_index_q": (0, 5.0 * (np.arange(padded(indices, 4)) < indices)),
    }
    arrays = {
        name: np.broadcast_arrays(np.asarray(centre, float), np.asarray(sd, float))
        for name, (centre, sd) in pairs.items()
    }
    centres = Parameters(**{name: pair[0] for name, pair in arrays.items()})
    return centres, Parameters(**{name: pair[1] for name, pair in arrays.items()})


def _fishing(layout: Layout, m: float, scales: Mapping[str, float]) -> tuple[Floats, Floats]:
    effects = layout.fishing_effects
    centre, sd = np.zeros((2, layout.width, max(len(each.kinds) for each in effects)))
    landed = np.array([np.nansum(each.kg) for each in layout.gear_records])
    for gear, each in enumerate(effects):
        sds = [1.5 if kind == LEVEL else scales.get(kind, 1.0) * bool(kind) for kind in each.kinds]
        sd[gear, : len(sds)] = sds
        # An F near M, shared out as the landings are.
        centre[gear, each.kinds.index(LEVEL)] = log(m * max(landed[gear] / landed.sum(), 1e-6))
    return centre, sd


def _selection(layout: Layout, families: tuple[str, ...]) -> dict[str, tuple[Floats, Floats]]:
    classes = layout.records.classes
    # By curve: the centres, then the SDs. An SD of 0 fixes what a curve's family doesn't use.
    rise, rise_sd = np.zeros((2, layout.width, 2))
    bell, bell_sd = np.zeros((2, layout.width, 2))
    fall, fall_sd = np.zeros((2, layout.width, 3))
    for curve, family in enumerate(families):
        small, middle, large = (
            classes.quantile(layout.records.counts_by_curve[curve], share)
            for share in (0.25, 0.6, 0.85)
        )
        rise[curve] = log(small), log(0.25)
        bell[curve] = log(middle), log(0.2)
        fall[curve] = log(large / small - 1), log(0.25), logit(0.2)
        if family in (LOGISTIC, DOME):
            rise_sd[curve] = 0.4, 0.7
        if family == BELL:
            bell_sd[curve] = 0.4, 0.6
        if family == DOME:
            fall_sd[curve] = 0.7, 0.6, 1.5
    return {"rise": (rise, rise_sd), "bell": (bell, bell_sd), "fall": (fall, fall_sd)}
