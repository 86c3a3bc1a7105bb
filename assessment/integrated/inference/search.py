"""From the records to the main fit: growth first, then the variances and the selectivity."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.life_history import DOME, FAMILIES, LOGISTIC
from assessment._core.threads import in_threads
from assessment.errors import ConvergenceError, InputError, UnsuitableDataError
from assessment.fitting.laplace import rough_variances
from assessment.fitting.optimise import Point
from assessment.integrated.data.dimensions import Dimensions
from assessment.integrated.data.gears import suggested_family
from assessment.integrated.data.life_priors import centre_of
from assessment.integrated.data.records import Records
from assessment.integrated.dynamics import fishing, recruitment, selectivity
from assessment.integrated.inference import calibration, refits
from assessment.integrated.inference.residuals import patterns, residuals_at
from assessment.integrated.inference.variances import reweighted, with_estimated_scales
from assessment.integrated.model import LIFE_PARAMETERS, Likelihood, Model
from assessment.integrated.observations.lengths import Lengths

_START_K_FACTORS: tuple[float, ...] = (1.0, 0.55, 1.8)
_START_K_FACTORS_WITHOUT_M = (1.0, 0.4, 2.2)
_START_LOG_SCALES = (0.0, -1.0, -0.5, -0.25, 0.25, 0.5, 1.0, 2.0)
# The second start without trips has an early F this much higher, on the log scale.
_HEAVY_LOG_F = 1.2
_MOST_ROUNDS = 8
# A Hessian is computed again if a Newton step from there would gain more than this.
_NEAR_THE_MODE = 25
# These many small effects are held at zero until growth is found, which halves that search.
_FINE_DETAIL = (recruitment.TWO_MONTHLY, fishing.CATCHABILITY_BY_SEASON)


def search(records: Records, progress: Callable[[float], None]) -> Point[Model]:
    point = _on_suitable_dimensions(_best_growth(records))
    progress(0.4)
    point = point.under(replace(point.model, scales={})).descended(20, 0.1)
    point = _with_estimated_variances(reweighted(point).descended(15, 0.1))
    progress(0.6)
    reformed = _with_any_clear_change(_best_families(point))
    progress(0.8)
    if reformed is not point:
        point = _with_estimated_variances(reformed)
    freed = point.under(replace(point.model, held=()))
    steepness = np.setdiff1d(freed.model.free, point.model.free)
    return freed.with_hessian(steepness).optimised(_MOST_ROUNDS)


def _with_estimated_variances(point: Point[Model]) -> Point[Model]:
    """The variances need a Hessian from near the mode, though not the very last one."""
    point = point.with_hessian()
    if point.newton_decrement > _NEAR_THE_MODE:
        point = point.descended(60, 0.1).with_hessian()
    # These hold only at the very place where the Hessian was computed.
    variances = rough_variances(point, point.model.likelihood.predicted)
    point = point.descended(40, 0.1)
    for _ in range(2):
        point = with_estimated_scales(reweighted(point, variances)).descended(40, 0.1)
    return point


def _best_growth(records: Records) -> Point[Model]:
    """A wrong K can line the cohorts up a year apart, so several are tried."""
    linf, usual_k, _ = centre_of(records.priors)
    factors = _START_K_FACTORS if records.life.m else _START_K_FACTORS_WITHOUT_M
    if records.life.k or not records.has_monthly_lengths:
        factors = factors[:1]
    # All share ages enough for the slowest, so that their objectives can be compared.
    model = _first_model(
        Dimensions(records, records.timeline(usual_k), linf, usual_k * min(factors))
    )
    thetas = [_start(model, usual_k * factor) for factor in factors]
    first = Point.start(model, thetas[0])
    starts = [replace(first, theta=theta) for theta in thetas]
    if not model.dimensions.has_effort.any():
        starts.append(Point.start(model, _heavily_fished(model, thetas[0])))
    ends = in_threads(lambda each: each.descended(30, 0.1), starts)
    best = min(ends, key=lambda each: each.objective)
    if not np.isfinite(best.objective):
        raise ConvergenceError("The integrated model could not be started on these data.")
    return best.descended(20, 0.1)


def _first_model(dimensions: Dimensions) -> Model:
    records = dimensions.records
    year, times = dimensions.highest_spike
    if times > calibration.MOST_SPIKE:
        raise UnsuitableDataError(
            f"The landings of {year} are {times:,.0f} times those of the years beside it. That "
            "alone would set the size of the stock, so check that year's figure and its unit."
        )
    first, last = dimensions.timeline.calendar[[0, -1]]
    for curve, years in records.gears.changes.items():
        if years and not first < years[0] <= years[-1] <= last:
            raise InputError(
                f"A change of selectivity for {records.gears.curves[curve]} must be in a year "
                f"from {first + 1} to {last}."
            )
    form = selectivity.Form(_first_families(records), records.gears.changes)
    # Steepness would wander far while the rest is still wrong, so it is freed last.
    scales, held = dict.fromkeys(_FINE_DETAIL, 0.0), ("logit_steepness",)
    return Model(Likelihood.of(dimensions, form), records.priors, scales, held)


def _start(model: Model, k: float, theta: Floats | None = None) -> Floats:
    theta = (model.centre if theta is None else theta).copy()
    theta[[model.places[name] for name in LIFE_PARAMETERS]] = np.log(
        centre_of(model.life_priors, k)
    )
    return theta if model.dimensions.has_effort.all() else _at_its_best_scale(model, theta)


def _heavily_fished(model: Model, theta: Floats) -> Floats:
    """The same catch can be a small share of a large stock, or a large share of a small one."""
    theta = theta.copy()
    names = np.array(model.likelihood.fishing.names, dtype=str)
    is_level = np.isin(names, (fishing.EARLY_F, fishing.SMOOTHED_F))
    theta[model.places["fishing_effects"][: len(names)][is_level]] += _HEAVY_LOG_F
    # A heavy F is likely if the fish can grow larger than those that are seen.
    theta[model.places["log_linf"]] += min(model.life_priors[0].log_sd, 0.1)
    return _at_its_best_scale(model, theta)


def _at_its_best_scale(model: Model, theta: Floats) -> Floats:
    """A stock that is too small to have yielded its catches is a bad place to start."""
    along = np.arange(len(theta)) == model.places["log_yield"]
    trials = [theta + log_scale * along for log_scale in _START_LOG_SCALES]
    return min(trials, key=lambda each: np.nan_to_num(model.objective(each)[0], nan=np.inf))


def _first_families(records: Records) -> tuple[str, ...]:
    """As set, or as named. Failing that, a dome only for a gear that lacks the large fish."""
    large = records.large_fish
    return tuple(
        records.gears.chosen.get(curve)
        or suggested_family(name)
        or (LOGISTIC if large[curve] >= calibration.NEARLY_AS_LARGE * max(large) else DOME)
        for curve, name in enumerate(records.gears.curves)
    )


def _on_suitable_dimensions(point: Point[Model]) -> Point[Model]:
    """Start again on other steps of time, if growth proved too slow or too fast for these."""
    old = point.model.dimensions
    found = point.model.named(point.theta)
    linf, k = np.exp([found["log_linf"], found["log_k"]])
    timeline = old.records.timeline(k)
    if timeline == old.timeline and k > 0.7 * old.k:
        return point
    model = _first_model(Dimensions(old.records, timeline, linf, 0.8 * k))
    theta = model.centre.copy()
    for name in selectivity.PARAMETERS:
        theta[model.places[name]] = found[name]
    theta = _start(model, k, theta)
    theta[model.places["log_linf"]] = found["log_linf"]
    return Point.start(model, theta).descended(70, 0.1)


def _best_families(point: Point[Model]) -> Point[Model]:
    """Try other families for each curve that the user didn't set, for as long as that gains."""
    gears = point.model.dimensions.records.gears
    curves = [curve for curve in range(len(gears.curves)) if curve not in gears.chosen]
    while curves:
        trials = dict(zip(curves, in_threads(partial(_best_family, point), curves), strict=True))
        curves = [curve for curve in curves if trials[curve] is not point]
        curves.sort(key=lambda curve: _objective_with_margins(trials[curve]))
        if curves:
            # The other changes that gained are tried again, on top of the best.
            point = trials[curves.pop(0)]
    return point


def _best_family(point: Point[Model], curve: int) -> Point[Model]:
    """A dome lies between the other two families, so it is tried first."""
    present = point.model.likelihood.form.families[curve]
    dome = point if present == DOME else refits.with_families(point, {curve: DOME})
    trials = [point, dome]
    if present == DOME or point.objective - dome.objective > calibration.GAIN_FOR_A_RIVAL:
        others = [family for family in FAMILIES if family not in (present, DOME)]
        trials += [refits.with_families(dome, {curve: family}) for family in others]
    return min(trials, key=_objective_with_margins)


def _objective_with_margins(point: Point[Model]) -> float:
    likelihood = point.model.likelihood
    families = likelihood.form.families
    lengths = likelihood.observations["lengths"]
    assert isinstance(lengths, Lengths)
    margin = calibration.GAIN_OVER_THE_LAST_LOGISTIC * (LOGISTIC not in families)
    names = likelihood.dimensions.records.gears.curves
    for name, family, fish in zip(names, families, lengths.effective_fish, strict=True):
        usual = suggested_family(name)
        margin += calibration.GAIN_OVER_A_NAME * (usual not in (None, family))
        margin += calibration.GAIN_FOR_A_DOME * (family == DOME)
        if family != LOGISTIC and usual in (None, LOGISTIC):
            margin += calibration.GAIN_PER_FISH_FOR_A_DOME * fish
    return point.objective + margin


def _with_any_clear_change(point: Point[Model]) -> Point[Model]:
    if not patterns(residuals_at(point), "mean lengths"):
        return point
    changed = refits.with_a_change(point)
    if changed is None or point.objective - changed.objective < calibration.GAIN_FOR_A_CHANGE:
        return point
    return _best_families(changed.optimised(rounds=1))
