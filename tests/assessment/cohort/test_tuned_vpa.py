import numpy as np
import pytest
from numpy.testing import assert_allclose

from assessment.cohort import retrospective, tuned_vpa
from assessment.errors import ConvergenceError, UnsuitableDataError
from tests.assessment.cohort.simulated import M_BY_AGE, PATTERN, WEIGHT, aged_stock

STOCK = aged_stock(np.linspace(0.3, 0.8, 12))
INDEX = STOCK.numbers.iloc[:6].mul([0.01, 0.02, 0.03, 0.03, 0.03, 0.03], axis=0)


def test_an_index_by_age_gives_each_age_its_last_f():
    result = tuned_vpa(STOCK.catch, INDEX, m=M_BY_AGE)
    assert_allclose(result.f, STOCK.f, rtol=1e-6)
    assert_allclose(result.fit.groupby("age")["catchability"].first()[:2], [0.01, 0.02], rtol=1e-6)


def test_a_mid_year_biomass_index_with_gaps_gives_the_last_f():
    at_survey = STOCK.numbers * np.exp(-0.5 * (STOCK.f + M_BY_AGE[:, None]))
    index = (0.1 * WEIGHT[1:] @ at_survey[1:]).drop(2004)
    index[2006] = 0
    options = {"timing": 0.5, "index_ages": (2, 8), "partial_recruitment": PATTERN}
    result = tuned_vpa(STOCK.catch, index, m=M_BY_AGE, weight=WEIGHT, **options)
    assert result.biomass == pytest.approx(WEIGHT @ STOCK.numbers[2011], rel=1e-6)
    assert "zero" in result.warnings[0]


def test_the_interval_holds_the_true_f_of_noisy_surveys():
    stock, random = aged_stock(np.linspace(0.3, 0.8, 7)), np.random.default_rng(1)
    errors = []
    for _ in range(30):
        index = stock.numbers.iloc[:6] * random.lognormal(0, 0.25, (6, 7))
        fit = tuned_vpa(stock.catch, index, m=M_BY_AGE, partial_recruitment=PATTERN, f_ages=(4, 6))
        errors.append(np.log(fit.mean_f / 0.8) / np.log(fit.mean_f_high / fit.mean_f))
    assert np.mean(np.abs(errors) < 1) >= 0.85
    assert 0.35 < np.std(errors) < 0.7


def test_a_retrospective_is_flat_on_exact_data_and_shows_unreported_catches():
    options = {"m": M_BY_AGE, "partial_recruitment": PATTERN, "weight": WEIGHT}
    assert retrospective(tuned_vpa(STOCK.catch, INDEX, **options)).rho == pytest.approx(0, abs=1e-6)
    reported = STOCK.catch * np.where(STOCK.catch.columns > 2005, 0.3, 1)
    result = retrospective(tuned_vpa(reported, INDEX, **options))
    assert result.rho > 0.2
    assert "looked larger" in result.warnings[-1]


def test_an_index_that_no_f_can_follow_is_refused():
    soaring = STOCK.numbers.sum() * 3.0 ** np.arange(12)
    with pytest.raises(ConvergenceError, match="says little about the last F"):
        tuned_vpa(STOCK.catch, soaring, m=M_BY_AGE, partial_recruitment=PATTERN)


def test_a_short_index_is_refused():
    with pytest.raises(UnsuitableDataError, match="too few"):
        tuned_vpa(STOCK.catch, INDEX.iloc[:, -2:], m=M_BY_AGE)
