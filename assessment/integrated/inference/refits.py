"""The same model fitted again in another form, or with something taken away or held fixed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from assessment._core.life_history import DOME, LOGISTIC
from assessment._core.threads import in_threads
from assessment.fitting.optimise import Point
from assessment.integrated.data.life_priors import EXACT, LifePrior
from assessment.integrated.dynamics import selectivity
from assessment.integrated.inference import calibration
from assessment.integrated.model import LIFE_PARAMETERS, Model

_STEPS = 60
_TOLERANCE = 0.05
# A family is dropped if its log posterior is still this much lower after the first steps.
_HOPELESS = 40
_MOST_YEARS_TO_TRY = 12
_MOST_YEARS_ON_A_SIDE = 4


def with_families(point: Point[Model], changes: Mapping[int, str]) -> Point[Model]:
    """The fit with these curves in other families."""
    before = point.model.likelihood.form
    families = tuple(changes.get(curve, family) for curve, family in enumerate(before.families))
    model = point.model.changed(form=replace(before, families=families))
    moved = point.under(model)
    for curve in changes:
        if (before.families[curve], families[curve]) == (LOGISTIC, DOME):
            # Start from a very shallow dome, since the other parameters were fitted without one.
            for name in (
                "log_descending_offset",
                "log_descending_width",
                "logit_final_selectivity",
            ):
                moved.theta[model.places[name][curve]] += model.sd[model.places[name][curve]]
    moved = moved.with_hessian(_places_of_curves(model, list(changes))).descended(15, 0.1)
    is_hopeless = moved.objective - point.objective > _HOPELESS
    return moved if is_hopeless else moved.descended(30, 0.1)


def with_a_change(point: Point[Model]) -> Point[Model] | None:
    """The fit in which selectivity changes where a score test finds most sign of that."""
    model = point.model
    dimensions = model.dimensions
    form = model.likelihood.form
    curve_of_sample = dimensions.records.gears.curve_of_sample[dimensions.samples]
    sample_years = dimensions.timeline.calendar[
        dimensions.sample_steps[:, 0] // dimensions.timeline.per_year
    ]
    # A curve that has a change already is left alone.
    years_of = {
        curve: _possible_years(np.unique(sample_years[curve_of_sample == curve]))
        for curve in range(len(form.families))
        if not form.changes.get(curve)
    }
    years = np.unique(np.concatenate([np.zeros(0, int), *years_of.values()]))
    if not len(years):
        return None

    def changed(year_of: Mapping[int, int]) -> Point[Model]:
        changes = {**form.changes, **{curve: (int(year),) for curve, year in year_of.items()}}
        return point.under(model.changed(form=replace(form, changes=changes)))

    def gains(year: int) -> dict[int, float]:
        curves = [
            curve for curve, own in years_of.items() if len(own) and own[0] <= year <= own[-1]
        ]
        places = model.places["log_length_shift"][curves, 0]
        trial = changed(dict.fromkeys(curves, year)).with_hessian(places)
        return dict(zip(curves, _score_gains(point, trial, places), strict=True))

    # Every few years first, and then those beside each curve's best.
    stride = -(-len(years) // _MOST_YEARS_TO_TRY)
    found: dict[int, dict[int, float]] = {}
    to_try = years[stride // 2 :: stride]
    for _ in range(2):
        found |= dict(zip(to_try, in_threads(gains, to_try), strict=True))
        best = {x: max(found, key=lambda year: found[year].get(x, -1)) for x in years_of}
        best = {
            x: year
            for x, year in best.items()
            if found[year].get(x, 0) > calibration.GAIN_FOR_A_RIVAL
        }
        near = [
            np.abs(np.searchsorted(years, year) - np.arange(len(years))) < stride
            for year in best.values()
        ]
        to_try = np.setdiff1d(years[np.any(near, axis=0)], [*found]) if best else years[:0]
    if not best:
        return None
    trial = changed(best)
    new = np.setdiff1d(trial.model.free, model.free)
    return trial.with_hessian(new).descended(_STEPS, _TOLERANCE)


def with_freer(point: Point[Model], group: str) -> Point[Model]:
    """The fit in which a group of effects on F follows whatever the lengths say."""
    scales = {**point.model.scales, group: calibration.FREE_SCALE}
    return point.under(replace(point.model, scales=scales)).descended(_STEPS, _TOLERANCE)


def without(point: Point[Model], kind: str) -> Point[Model]:
    """The fit to all the data but one kind."""
    trial = point.under(point.model.changed(ignored=frozenset([kind])))
    return trial.optimised()


def up_to(point: Point[Model], years: int) -> Point[Model]:
    """The fit to the data of the first years."""
    last_step = years * point.model.dimensions.timeline.per_year - 1
    return point.under(point.model.changed(last_step=last_step)).descended(_STEPS, 2 * _TOLERANCE)


def holding(point: Point[Model], prior: LifePrior) -> Point[Model]:
    """The fit in which the figure of a prior on growth or M is exactly at its centre."""
    model = point.model
    row = np.zeros(len(point.theta))
    row[[model.places[name] for name in LIFE_PARAMETERS]] = prior.powers
    # The other parameters start where their correlations with this one would put them.
    covariances = point.covariance_factor @ (row @ point.covariance_factor)
    shift = covariances / (row @ covariances) * (np.log(prior.centre) - row @ point.theta)
    others = [each for each in model.life_priors if each.powers != prior.powers]
    held = replace(model, life_priors=(*others, replace(prior, log_sd=EXACT)))
    moved = replace(point, theta=point.theta + shift).under(held)
    return moved.descended(_STEPS, 4 * _TOLERANCE)


def _possible_years(sampled: NDArray[np.int64]) -> NDArray[np.int64]:
    """A change needs samples on each side, and in a long series more than one odd year's."""
    side = int(np.clip(len(sampled) // 4, 1, _MOST_YEARS_ON_A_SIDE))
    return sampled[side : len(sampled) - side + 1]


def _places_of_curves(model: Model, curves: list[int]) -> NDArray[np.intp]:
    places = [model.places[name][curves].ravel() for name in selectivity.PARAMETERS]
    return np.intersect1d(np.concatenate(places), model.free)


def _score_gains(point: Point[Model], trial: Point[Model], places: NDArray[np.intp]) -> list[float]:
    """What freeing each parameter alone would gain, once the others have adjusted (Rao's test)."""
    gradient = trial.gradient
    cross = trial.information[places] @ point.covariance_factor
    slopes = gradient[places] - cross @ (gradient @ point.covariance_factor)
    information = np.maximum(trial.information[places, places] - (cross**2).sum(axis=1), 0)
    return list(slopes**2 / (information + trial.model.precision[places, places]) / 2)
