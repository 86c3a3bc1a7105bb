from dataclasses import dataclass

import numpy as np
from pytest import approx

from assessment.fitting.scoring import Equations, Iterate, capped_share, minimise

COUNTS = np.array([3.0, 40.0, 900.0])


@dataclass
class PoissonRates:
    """The parameters are the logs of the rates, whose estimates are the counts."""

    bounds: tuple
    sd = np.ones(3)

    def at(self, theta):
        theta = theta.clip(*self.bounds)
        return Iterate(theta, deviance=2 * (np.exp(theta) - COUNTS * theta).sum())

    def equations(self, at):
        return Equations(np.diag(np.exp(at.theta)), COUNTS - np.exp(at.theta))

    def stepped(self, start, local, step, share):
        return self.at(start.theta + capped_share(step) * share * step)


def fitted(low, high, steps=100):
    problem = PoissonRates((np.log(low), np.log(high)))
    return minimise(problem, problem.at(np.zeros(3)), steps, 1e-9)


def test_the_estimates_of_maximum_likelihood_are_found():
    found = fitted([0.1] * 3, [1e4] * 3)
    assert found.converged and np.exp(found.theta) == approx(COUNTS, rel=1e-6)


def test_a_bound_stops_one_parameter_and_equal_bounds_fix_another():
    found = fitted([7, 0.1, 0.1], [7, 1e4, 500])
    assert found.converged and np.exp(found.theta) == approx([7, 40, 500], rel=1e-6)


def test_a_search_that_runs_out_of_steps_has_not_converged():
    assert not fitted([0.1] * 3, [1e4] * 3, steps=2).converged
