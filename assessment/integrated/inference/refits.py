"""The same model fitted again with something taken away or held fixed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from assessment._core.life_history import LINF_FACTORS, M_FACTORS
from assessment._core.threads import in_threads
from assessment.fitting.optimise import Point
from assessment.integrated.data.gears import DOME, LOGISTIC
from assessment.integrated.data.records import FEWEST_YEARS
from assessment.integrated.inference.search import with_families
from assessment.integrated.life_priors import EXACT, Prior

_MOST_PEELS = 3
_STEPS = 60
_TOLERANCE = 0.05
# With its SD so many times wider, catchability follows whatever the lengths say.
_FREE_CATCHABILITY = 6.0


def retrospective(point: Point) -> pd.DataFrame:
    """The figures by `year`, as they would have been found with data up to each `last_year`."""
    timeline = point.model.layout.timeline
    peels = np.clip(timeline.years - FEWEST_YEARS, 0, _MOST_PEELS)
    tables = []
    for years in range(timeline.years, timeline.years - peels - 1, -1):
        point = _up_to(point, years).descended(_STEPS, _TOLERANCE)
        yearly = point.model.figures(point.theta)[0]
        figures = {"spr": yearly.spr, "depletion": yearly.depletion}
        figures |= {"spawning_t": yearly.spawning_kg / 1000}
        table = pd.DataFrame({"year": timeline.calendar, **figures}).head(years)
        tables.append(table.assign(last_year=timeline.calendar[years - 1]))
    return pd.concat(tables, ignore_index=True)


def with_free_catchability(point: Point) -> Point:
    """The fit in which catch rates no longer speak for the stock's size."""
    scales = {**point.model.scales, "catchability by year": _FREE_CATCHABILITY}
    return point.under(replace(point.model, scales=scales)).descended(_STEPS, _TOLERANCE)


def without_index(point: Point) -> Point:
    weights = {"index_weight": 0 * point.model.observations.index_weight}
    return point.under(replace(point.model, weights=weights)).descended(_STEPS, _TOLERANCE)


def with_domes(point: Point) -> Point | None:
    """The fit in which large fish may escape every gear that the user didn't say keeps them."""
    chosen = point.model.layout.records.gears.chosen
    families = point.model.families
    flat = [at for at, family in enumerate(families) if family == LOGISTIC]
    if not flat or chosen.keys() & set(flat):
        return None
    return with_families(point, dict.fromkeys(flat, DOME))


def sensitivity(point: Point) -> pd.DataFrame:
    """The last year's F and SPR with M, then L∞, held at multiples of its estimate.

    `cost` is how far the log of the posterior falls.
    """
    places = point.model.places
    held = {"m": (places.log_m, (0, 0, 1)), "linf": (places.log_linf, (1, 0, 0))}

    def row(trial: tuple[str, float]) -> tuple[object, ...]:
        (name, factor), (place, powers) = trial, held[trial[0]]
        value = factor * float(np.exp(point.theta[place]))
        prior = Prior(name=name, powers=powers, centre=value, log_sd=EXACT, origin="A trial")
        found = point if factor == 1 else _held(point, prior, int(place))
        yearly = found.model.figures(found.theta)[0]
        cost = point.model.objective(found.theta)[0] - point.objective
        return name, factor, value, yearly.f[-1], yearly.spr[-1], yearly.depletion[-1], cost

    trials = [("m", x) for x in M_FACTORS] + [("linf", x) for x in LINF_FACTORS]
    columns = ["held", "factor", "value", "f", "spr", "depletion", "cost"]
    return pd.DataFrame(in_threads(row, trials), columns=columns)


def _held(point: Point, prior: Prior, place: int) -> Point:
    others = [each for each in point.model.priors if each.powers != prior.powers]
    # The other parameters start where their correlations with this one would put them.
    covariances = point.covariance_factor @ point.covariance_factor[place]
    shift = covariances / covariances[place] * (np.log(prior.centre) - point.theta[place])
    moved = replace(point, theta=point.theta + shift)
    held = moved.under(replace(point.model, priors=(*others, prior)))
    return held.descended(_STEPS // 2, 4 * _TOLERANCE)


def _up_to(point: Point, years: int) -> Point:
    model = point.model
    seen = point.model.observations
    layout = model.layout
    steps = years * layout.timeline.per_year
    landings_steps = layout.timeline.padded_steps // seen.landings_weight.shape[1]
    periods = np.arange(seen.landings_weight.shape[1])
    weights = {
        "sample_weight": seen.sample_weight
        * (seen.sample_period * layout.steps_in_a_sample < steps),
        "landings_weight": seen.landings_weight * (periods * landings_steps < steps),
        "index_weight": seen.index_weight * ~seen.index_steps[:, steps:].any(axis=1),
    }
    return point.under(replace(model, weights=weights))
