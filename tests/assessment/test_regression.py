import numpy as np
import pytest
from pytest import approx
from scipy import stats

from assessment._core.stats.regression import fit_line
from assessment.errors import UnsuitableDataError

X, Y = np.array([1.0, 2, 4, 5, 8]), np.array([2.1, 3.7, 8.4, 9.6, 16.5])


def test_a_line_matches_scipy():
    line, peer = fit_line(X, Y), stats.linregress(X, Y)
    assert (line.intercept, line.slope, line.r_squared) == approx(
        (peer.intercept, peer.slope, peer.rvalue**2)
    )
    assert (line.intercept_se, line.slope_se) == approx((peer.intercept_stderr, peer.stderr))


def test_a_weighted_line_matches_numpy():
    weights = np.array([1.0, 4, 2, 9, 3])
    (slope, intercept), covariance = np.polyfit(X, Y, 1, w=np.sqrt(weights), cov=True)
    line = fit_line(X, Y, weights)
    assert (line.intercept, line.slope) == approx((intercept, slope))
    assert line.covariance == approx(covariance[::-1, ::-1])


def test_a_derived_value_has_a_t_interval():
    peer = stats.linregress(X, Y)
    found = fit_line(X, Y).derive("double", lambda a, b: 2 * b)
    assert found["double_high"] == approx(2 * (peer.slope + 3.18245 * peer.stderr))


def test_points_above_one_another_are_refused():
    with pytest.raises(UnsuitableDataError, match="differ"):
        fit_line([2, 2, 2], [1, 2, 3])
