from dataclasses import replace

import numpy as np
import pytest

from assessment.status import Settings, assess_stock
from assessment.status._equilibrium.smoothing import smoother
from tests.assessment import simulated_fishery
from tests.assessment.simulated_stock import Stock, simulate, true_spr

STOCK = Stock(boat_tilt_sd=0.15, year_class_sd=0.2)
GIVEN = Settings(linf=40, k=0.8, natural_mortality=STOCK.m, maturity_length=22, bootstrap=20)


def test_noise_is_smoothed_away():
    years, noisy = np.arange(30.0), np.random.default_rng(0).normal(0, 0.3, 30)
    smooth = smoother(years, noisy, np.full(30, 0.01)).weights @ noisy
    assert smooth.std() < noisy.std() / 2


def test_a_jump_in_the_last_year_is_kept():
    values = np.append(np.random.default_rng(0).normal(0, 0.05, 9), -2)
    assert smoother(np.arange(10.0), values, np.full(10, 0.003)).weights[-1] @ values < -1.8


def test_monthly_samples_follow_a_change_in_fishing():
    fishery = simulated_fishery.Fishery(pressure=(0.2, 0.2, 0.2, 2, 2, 2), boats=(5, 5))
    survey = simulated_fishery.simulate(fishery)
    outcome = assess_stock(survey.lengths, replace(GIVEN, linf=None, k=None))
    assert (outcome.method, outcome.year) == ("likelihood", 2019)
    assert (outcome.by_year[0].status, outcome.status) == ("healthy", "overfished")
    assert outcome.estimates["spr"].low < survey.truth["spr"].iloc[-1] < outcome.value("spr") + 0.05


def test_quarterly_samples_with_given_growth_are_enough():
    sparse = replace(STOCK, months=(1, 4, 7, 10), boats=2)
    outcome = assess_stock(simulate(sparse), GIVEN)
    assert (outcome.method, outcome.year) == ("lbspr", 2023)
    assert outcome.estimates["spr"].low < true_spr(sparse) < outcome.estimates["spr"].high


def test_samples_that_end_in_mid_year_are_cut_into_whole_years():
    outcome = assess_stock(simulate(replace(STOCK, months=tuple(range(3, 27)))), GIVEN)
    assert [year.year for year in outcome.by_year] == [2024, 2025]
    assert outcome.trends["fish"].tolist() == [12 * 300, 12 * 300]
    assert any("twelve months to March" in warning for warning in outcome.warnings)


def test_k_is_fitted_where_only_linf_and_m_over_k_are_given():
    given = replace(GIVEN, k=None, natural_mortality=None, m_over_k=STOCK.m / STOCK.k)
    outcome = assess_stock(simulate(STOCK), given)
    assert outcome.method == "likelihood"
    assert (outcome.value("k"), outcome.value("m")) == pytest.approx((0.8, 1.3), rel=0.08)
