"""The optimiser and Laplace's approximation, on problems whose answers have closed forms."""

import numpy as np
import pytest
from scipy import optimize, stats

from assessment.fitting import laplace
from assessment.fitting.optimise import Point
from assessment.fitting.priors import Prior, Vector
from assessment.fitting.small_model import SmallModel

RNG = np.random.default_rng(0)
DESIGN = RNG.normal(size=(40, 5)) * [1, 100, 0.01, 3, 1]
SEEN = DESIGN @ [1, 0.02, 30, -1, 0] + RNG.normal(size=40)
PRIOR_SD = np.array([2, 2, 50, 2, 2.0])


def least_squares(theta, design, seen):
    residuals = design @ theta - seen
    return residuals @ residuals / 2, design.T @ residuals


def regression(design=DESIGN, seen=SEEN, sd=PRIOR_SD):
    model = SmallModel(least_squares, (design, seen), np.zeros(len(sd)), sd)
    return Point.start(model, model.centre).optimised()


COVARIANCE = np.linalg.inv(DESIGN.T @ DESIGN + np.diag(PRIOR_SD**-2))


def test_a_badly_scaled_regression_gets_its_exact_posterior():
    point = regression()
    assert point.has_converged
    assert point.theta == pytest.approx(COVARIANCE @ DESIGN.T @ SEEN, rel=1e-3, abs=1e-4)
    factor = point.covariance_factor
    assert factor @ factor.T == pytest.approx(COVARIANCE, rel=1e-3, abs=1e-8)


def test_a_parameter_without_an_sd_stays_at_its_centre():
    point = regression(sd=PRIOR_SD * [0, 1, 1, 1, 1])
    assert point.theta[0] == 0 and not point.covariance_factor[0].any()


def test_a_curved_valley_is_followed_to_its_end():
    def rosenbrock(theta):
        return optimize.rosen(theta), optimize.rosen_der(theta)

    model = SmallModel(rosenbrock, (), np.zeros(2), np.full(2, 1e3))
    start = Point.start(model, np.array([-1.2, 1]))
    assert not start.has_converged
    assert start.optimised().theta == pytest.approx([1, 1], abs=0.1)


def test_a_saddle_is_no_mode():
    def saddle(theta):
        return theta[0] ** 2 - 5 * theta[1] ** 2, np.array([2 * theta[0], -10 * theta[1]])

    point = Point.start(SmallModel(saddle, (), np.zeros(2), np.ones(2)), np.zeros(2))
    assert point.newton_decrement == 0 and not point.has_converged


def test_the_delta_method_gives_the_sd_of_a_linear_figure():
    weights = np.array([1, 50, 0, -2, 3])
    found = laplace.Linearised.at(regression(), lambda theta: {"sum": weights @ theta})
    assert found.sd("sum") == pytest.approx(np.sqrt(weights @ COVARIANCE @ weights), rel=1e-3)


def test_rough_variances_add_up_to_the_degrees_of_freedom():
    found = laplace.rough_variances(regression(), lambda theta: {"fitted": DESIGN @ theta})
    assert found["fitted"].sum() == pytest.approx(np.trace(DESIGN @ COVARIANCE @ DESIGN.T), rel=0.1)


def test_a_mixture_has_the_quantiles_of_its_distribution():
    centres, sds, shares = np.array([[0.0], [3]]), np.array([[1.0], [0.5]]), [0.025, 0.5, 0.975]
    found = laplace.mixture_quantiles(centres, sds, shares)[:, 0]
    assert (stats.norm.cdf(found) + stats.norm.cdf(found, 3, 0.5)) / 2 == pytest.approx(shares)
    assert (laplace.mixture_values(centres, sds, 1000) < found[0]).mean() == pytest.approx(
        0.025, abs=0.002
    )


def test_a_variance_of_random_effects_is_that_of_the_marginal_likelihood():
    seen = np.random.default_rng(1).normal(0, np.hypot(0.8, 1), 60)
    sd = 0.2
    for _ in range(60):
        point = regression(np.eye(60), seen, np.full(60, sd))
        sd = laplace.group_scale(point, np.full(60, True), prior_freedom=0)
    # Each value is normal with a variance of sd² + 1. The joint mode would give an SD of 0.
    assert sd == pytest.approx(np.sqrt((seen**2).mean() - 1), rel=0.01)


def test_a_process_sd_allows_for_what_the_fit_used_up():
    seen = np.array([1.0, 2.5, 0.2, 3.1, 1.7])
    residuals = seen - seen.mean()
    found = laplace.process_sd(
        lambda sd: -stats.norm.logpdf(residuals, 0, sd).sum(),
        np.zeros(5),
        np.full(5, 0.2),
        Prior(centre=np.log(1), sd=1e3),
    )
    assert found == pytest.approx(seen.std(ddof=1), rel=1e-3)


def test_named_parameters_go_into_a_vector_and_back():
    vector = Vector.of({"one": Prior(0, 1), "table": Prior(np.zeros((2, 3)), 1)})
    flat = vector.flatten({"one": 7, "table": [1, 2, 3]})
    assert flat.tolist() == [7, 1, 2, 3, 1, 2, 3]
    assert vector.named(flat)["table"].tolist() == [[1, 2, 3]] * 2
