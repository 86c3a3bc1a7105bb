"""What the status route needs of a fit's posterior, beyond the fit's own fields."""

from __future__ import annotations

from assessment._core.arrays import Floats
from assessment.integrated.result import IntegratedFit


def interval(fit: IntegratedFit, name: str) -> tuple[float, ...]:
    """The median and 95 % limits of a figure in the last year."""
    return tuple(map(float, fit._posterior.interval(name)[:, -1]))


def spread(fit: IntegratedFit, name: str, count: int) -> Floats:
    """[year, draw]: about `count` equally likely values of a figure."""
    return fit._posterior.spread(name, count)


def moments(fit: IntegratedFit, name: str) -> tuple[Floats, Floats]:
    """The mean and covariance of the logits or logs of a figure's years."""
    return fit._posterior.moments(name)
