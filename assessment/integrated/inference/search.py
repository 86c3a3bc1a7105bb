"""From the records to the best model: growth first, then selection, then the variances."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from assessment._core.arrays import Floats
from assessment._core.threads import in_threads
from assessment.errors import ConvergenceError
from assessment.fitting.optimise import Point
from assessment.integrated.data.gears import DOME, FAMILIES, LOGISTIC, suggested_family
from assessment.integrated.data.records import Records
from assessment.integrated.layout import Layout
from assessment.integrated.life_priors import centre_of
from assessment.integrated.model import Model
from assessment.integrated.projection.effects import LEVEL

_START_K_FACTORS: tuple[float, ...] = (1.0, 0.55, 1.8)
_START_K_FACTORS_WITHOUT_M = (1.0, 0.4, 2.2)
# By how much another family must lower the cost to overrule the one that a name suggests.
_MARGIN_OVER_A_NAME = 5.0
# The same for leaving the stock with no gear that keeps its large fish. That makes any stock look
# healthier, and a small flaw elsewhere in the model can pass for it.
_MARGIN_FOR_THE_LAST_LOGISTIC = 8.0
_COST_OF_A_DOME = 2.0
# The weight of a variance's usual value, in degrees of freedom.
_USUAL_VARIANCE_WEIGHT = 6


def search(records: Records, progress: Callable[[float], None]) -> Point:
    point = _best_growth(records)
    progress(0.4)
    point = _on_a_suitable_layout(point)
    point = _with_learnt_variances(point.with_hessian().descended(60))
    point = _best_families(point.descended(60).with_hessian())
    progress(0.8)
    return _with_learnt_variances(point).optimised()


def _best_growth(records: Records) -> Point:
    """A wrong K can line the cohorts up a year apart, so several are tried."""
    linf, usual_k, _ = centre_of(records.priors)
    factors = _START_K_FACTORS if records.life.m else _START_K_FACTORS_WITHOUT_M
    if records.life.k or not records.has_monthly_lengths:
        factors = factors[:1]
    # One layout for all, with ages enough for the slowest, so that their costs can be compared.
    layout = Layout(records, records.timeline(usual_k), linf, usual_k * min(factors))
    families = _first_families(records)
    model = Model(layout, records.priors, families, dispersion=np.ones(len(families)))
    first = Point.start(model, _start(model, usual_k))
    starts = [replace(first, theta=_start(model, usual_k * factor)) for factor in factors]
    best = min(
        in_threads(lambda each: each.descended(70, 0.1), starts), key=lambda each: each.objective
    )
    if not np.isfinite(best.objective):
        raise ConvergenceError("The integrated model could not be started on these data.")
    return best


def _start(model: Model, k: float) -> Floats:
    theta = model.centre.copy()
    places = model.places
    theta[[places.log_linf, places.log_k, places.log_m]] = np.log(centre_of(model.priors, k))
    if len(model.layout.index):
        seen = model.observations
        missed = seen.log_index - model.fitted(theta).log_index
        for series in range(model.layout.index["name"].nunique()):
            rows = (seen.index_series == series) & (seen.index_weight > 0)
            theta[places.log_index_q[series]] = missed[rows].mean()
    return theta


def _first_families(records: Records) -> tuple[str, ...]:
    """As set, or as named. Failing that, logistic for the largest fish and a dome for the rest."""
    large = [records.classes.quantile(counts, 0.95) for counts in records.counts_by_curve]
    return tuple(
        records.gears.chosen.get(curve)
        or suggested_family(name)
        or (LOGISTIC if large[curve] == max(large) else DOME)
        for curve, name in enumerate(records.gears.curves)
    )


def _on_a_suitable_layout(point: Point) -> Point:
    """Start again on other steps of time, if growth proved too slow or too fast for these."""
    old = point.model
    found = point.model.named(point.theta)
    linf, k = np.exp([found.log_linf, found.log_k])
    records = old.layout.records
    timeline = records.timeline(k)
    if timeline == old.layout.timeline and k > 0.8 * old.layout.k:
        return point
    model = replace(old, layout=Layout(records, timeline, linf, 0.8 * k))
    theta = _start(model, k)
    for name, places in model.places._asdict().items():
        if not name.endswith(("_effects", "_yield", "_index_q", "_landings_sd")):
            theta[places] = getattr(found, name)
    return Point.start(model, theta).descended(70, 0.1)


def _best_families(point: Point) -> Point:
    """Try the other families for each curve that the user didn't set."""
    gears = point.model.layout.records.gears
    point = point.descended(40)
    for curve in [at for at in range(len(gears.curves)) if at not in gears.chosen]:
        present = point.model.families[curve]
        changes = [{curve: each} for each in FAMILIES if each != present]
        others = in_threads(partial(with_families, point), changes)
        point = min([point, *others], key=_cost_with_margins)
    return point


def with_families(point: Point, changes: Mapping[int, str]) -> Point:
    """The fit with these curves in other families."""
    before = point.model.families
    families = tuple(changes.get(curve, family) for curve, family in enumerate(before))
    model = replace(point.model, families=families)
    places = model.places
    curves = list(changes)
    own = np.hstack([places.rise[curves], places.fall[curves], places.bell[curves]])
    moved = point.under(model)
    for curve in curves:
        if (before[curve], families[curve]) == (LOGISTIC, DOME):
            # Begin with a fall that hardly shows, as the rest was fitted without one.
            moved.theta[places.fall[curve]] += model.sd[places.fall[curve]]
    return moved.with_hessian(np.intersect1d(own, model.free)).descended(45, 0.1)


def _cost_with_margins(point: Point) -> float:
    families = point.model.families
    gears = point.model.layout.records.gears
    suggested = map(suggested_family, gears.curves)
    overruled = sum(
        usual not in (None, family) for usual, family in zip(suggested, families, strict=True)
    )
    margins = _MARGIN_OVER_A_NAME * overruled + _COST_OF_A_DOME * families.count(DOME)
    return point.objective + margins + _MARGIN_FOR_THE_LAST_LOGISTIC * (LOGISTIC not in families)


def _with_learnt_variances(point: Point) -> Point:
    """One of MacKay's updates for each kind of random effect, and Pearson's dispersion."""
    model = point.model
    variance = (point.covariance_factor**2).sum(axis=1)
    scales = {}
    for kind in sorted(set(model.kinds) - {"", LEVEL}):
        own = model.kinds == kind
        learnt = np.maximum(1 - variance[own] / model.sd[own] ** 2, 0).sum()
        squares = (point.theta[own] ** 2).sum() + _USUAL_VARIANCE_WEIGHT
        scales[kind] = float(np.sqrt(squares / (learnt + _USUAL_VARIANCE_WEIGHT)))
    return point.under(replace(model, scales=scales, dispersion=_dispersion(point)))


def _dispersion(point: Point) -> Floats:
    model = point.model
    layout = point.model.layout
    counts = layout.records.classes.counts[layout.in_timeline]
    shares = model.fitted(point.theta).sample_shares[: len(counts), : counts.shape[1]]
    expected = shares * counts.sum(axis=1, keepdims=True)
    counted = expected >= 0.5
    squares = np.where(counted, (counts - expected) ** 2 / np.maximum(expected, 0.5), 0).sum(axis=1)
    # Each sample spends one on its total, and most of one on its tilt.
    freedom = np.maximum(counted.sum(axis=1) - 1.7, 0.5)
    curve = layout.records.gears.curve_of_sample[layout.in_timeline]
    curves = len(model.families)
    total_freedom = np.maximum(np.bincount(curve, freedom, curves), 1)
    return np.maximum(np.bincount(curve, squares, curves) / total_freedom, 1)
