"""The model's variances, from the marginal likelihood."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from assessment._core.arrays import Floats
from assessment.fitting.laplace import group_scale
from assessment.fitting.optimise import Point
from assessment.integrated.dynamics.recruitment import bias_adjustment
from assessment.integrated.inference.calibration import USUAL_VARIANCE_FREEDOM
from assessment.integrated.model import Model


def with_estimated_scales(point: Point[Model]) -> Point[Model]:
    """One fixed-point update for each group of random effects, and the bias adjustment."""
    model = point.model
    likelihood = model.likelihood
    is_free = model.sd > 0
    scales = {
        str(group): group_scale(point, is_free & (model.groups == group), USUAL_VARIANCE_FREEDOM)
        for group in sorted(set(model.groups[is_free]) - {""})
    }
    places = model.places["recruit_effects"]
    cohorts = likelihood.recruitment.cohorts
    adjustment = bias_adjustment(cohorts, model.sd[places], point.covariance_factor[places])
    recruitment = replace(
        likelihood.recruitment, cohorts=cohorts._replace(bias_adjustment=adjustment)
    )
    model = model.changed(recruitment=recruitment)
    return point.under(replace(model, scales=scales))


def reweighted(point: Point[Model], variances: Mapping[str, Floats] | None = None) -> Point[Model]:
    """With each kind's added SD. Without the predictions' `variances` it is a first guess."""
    likelihood = point.model.likelihood
    theta = point.model.named(point.theta)
    predicted = likelihood.predicted(point.theta)
    variances = variances or {name: 0 * each for name, each in predicted.items()}
    observations = {
        name: kind.reweighted(theta, predicted[name], variances[name])
        for name, kind in likelihood.observations.items()
    }
    return point.under(point.model.changed(observations=observations))
