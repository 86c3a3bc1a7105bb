import json
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

from assessment.cohort import age_vpa, catch_forecast, forward_vpa, retrospective, vpa_sensitivity
from assessment.errors import InputError, UnsuitableDataError
from tests.assessment.cohort.simulated import M_BY_AGE, PATTERN, WEIGHT, aged_stock

RISING = np.linspace(0.3, 0.8, 12)
STOCK = aged_stock(RISING)
TRUE = {"m": M_BY_AGE, "terminal_f": 0.8, "partial_recruitment": PATTERN}


def baranov(vpa, m):
    z = vpa.f + m
    return vpa.numbers * vpa.f / z * (1 - np.exp(-z))


def test_whiting_returns_its_catches(reference):
    table = pd.read_csv(reference / "public" / "whiting-catch-at-age.csv")
    result = age_vpa(table, m=0.2, terminal_f=0.8, recent_pattern=True)
    assert result.plus_group
    assert_allclose(baranov(result, 0.2), table.set_index("age"), rtol=1e-10)
    assert "age 7+ in 1975" in result.warnings[0]


@pytest.mark.parametrize("plus_group", [True, False])
def test_a_simulated_stock_is_recovered_with_m_by_age(plus_group):
    stock = aged_stock(RISING, plus_group=plus_group)
    result = age_vpa(stock.catch, **TRUE)
    assert_allclose(result.numbers, stock.numbers, rtol=1e-10)
    assert_allclose(result.f, stock.f, rtol=1e-10)
    assert_allclose(result.fitted_catch, stock.catch, rtol=1e-10)
    assert not result.warnings


def test_pope_is_exact_for_a_stock_fished_at_mid_year():
    stock = aged_stock(RISING, plus_group=False, mid_year=True)
    result = age_vpa(stock.catch, **TRUE, method="pope", oldest_f=RISING[:-1])
    assert_allclose(result.numbers[2000], stock.numbers[2000], rtol=1e-10)


def test_the_recent_pattern_finds_the_partial_recruitment():
    stock = aged_stock(np.full(12, 0.6))
    result = age_vpa(stock.catch, m=M_BY_AGE, terminal_f=0.6, recent_pattern=True)
    assert_allclose(result.f, stock.f, rtol=1e-5)


def test_a_flat_last_f_warns_when_the_young_are_partly_fished():
    assert "partial_recruitment" in age_vpa(STOCK.catch, m=M_BY_AGE, terminal_f=0.8).warnings[0]


@given(
    arrays(float, (5, 4), elements=st.floats(100, 1000)), st.floats(0.05, 0.8), st.floats(0.1, 1)
)
def test_back_then_forward_gives_the_catches_again(catch, m, terminal_f):
    back = age_vpa(catch, m=m, terminal_f=terminal_f, oldest_f=terminal_f)
    forward = forward_vpa(catch, m=m, first_year=back.numbers[0], recruits=back.numbers.iloc[0, 1:])
    assert_allclose(forward.f, back.f, rtol=1e-8)
    assert_allclose(baranov(forward, m), catch, rtol=1e-10)


@given(arrays(float, (5, 5), elements=st.sampled_from([0.0, 3.0, 40.0, 900.0])))
def test_cohorts_stay_whole_and_return_their_catches_among_zeros(catch):
    catch[2, 2] = 10
    result = age_vpa(catch, m=0.3, terminal_f=0.5)
    numbers, survival = result.numbers.to_numpy(), np.exp(-result.f.to_numpy() - 0.3)
    assert_allclose(baranov(result, 0.3), catch, rtol=1e-10)
    assert_allclose(numbers[1:, 1:], (numbers * survival)[:-1, :-1], rtol=1e-10)


def test_working_forward_gathers_the_plus_group():
    start = {"first_year": STOCK.numbers[2000], "recruits": STOCK.numbers.iloc[0, 1:]}
    assert_allclose(forward_vpa(STOCK.catch, m=M_BY_AGE, **start).f, STOCK.f, rtol=1e-8)


def test_a_long_or_shuffled_table_gives_the_same_answer():
    long = STOCK.catch.rename_axis(index="age", columns="year").stack().reset_index(name="catch")
    assert_allclose(age_vpa(long.sample(frac=1, random_state=1), **TRUE).f, STOCK.f)


def test_biomass_and_recruits_line_up_for_a_recruitment_curve():
    result = age_vpa(STOCK.catch, **TRUE, weight=WEIGHT, maturity=PATTERN)
    spawners, recruits = result.stock_and_recruits()
    assert_allclose(spawners, ((WEIGHT * PATTERN) @ STOCK.numbers)[:-1])
    assert_allclose(recruits, STOCK.numbers.iloc[0, 1:])


def test_the_result_survives_json_and_pickle():
    result = pickle.loads(pickle.dumps(age_vpa(STOCK.catch, **TRUE)))
    last = json.loads(json.dumps(result.to_dict(), allow_nan=False))["f"][-1]
    assert (last["age"], last["2011"]) == ("8+", 0.8)


@pytest.mark.parametrize(
    ("catch", "message"),
    [
        (STOCK.catch.drop(columns=2004), "2005 follows 2003"),
        (STOCK.catch.drop(index="3"), "4 follows 2"),
        (STOCK.catch.replace(STOCK.catch.iloc[1, 2], np.nan), "age 2 in 2002 is missing"),
        (STOCK.catch.rename(index={"3": "3+"}), "Only the oldest"),
        (STOCK.catch.rename(columns={2003: "total"}), "years across"),
    ],
)
def test_a_faulty_table_is_refused_with_the_place(catch, message):
    with pytest.raises(InputError, match=message):
        age_vpa(catch, m=0.2, terminal_f=0.5)


def test_a_plus_group_with_a_third_of_the_catch_warns():
    catch = STOCK.catch.copy()
    catch.iloc[-1] = catch.iloc[:-1].sum() / 2
    assert "plus group holds 33 %" in age_vpa(catch, **TRUE).warnings[0]


def test_sensitivity_equals_separate_runs_and_fades_backward():
    base = age_vpa(STOCK.catch, **TRUE)
    result = vpa_sensitivity(base, f_factors=[0.5], m_factors=[1.5])
    runs = result.runs.set_index("varied")["numbers"]
    for varied, change in {"terminal_f": 0.4, "m": 1.5 * M_BY_AGE}.items():
        alone = age_vpa(STOCK.catch, **TRUE | {varied: change})
        assert_allclose(runs[varied], alone.table["numbers"])
    trial = result.table.iloc[1]
    assert trial["first_numbers"] < 1.02 < 1.5 < trial["last_numbers"]
    moved = runs["terminal_f"].to_numpy() / base.table["numbers"] - 1
    assert moved[result.settled_until - 2000] <= 0.1 < moved[result.settled_until - 1999]


def test_a_retrospective_equals_separate_runs():
    short = age_vpa(STOCK.catch.iloc[:, :-1], **TRUE).table["numbers"].iloc[-1]
    result = retrospective(age_vpa(STOCK.catch, **TRUE), peels=1)
    assert result.rho == pytest.approx(short / STOCK.numbers[2010].sum() - 1)


def test_a_retrospective_needs_years_to_take_off():
    with pytest.raises(UnsuitableDataError, match="four or more years"):
        retrospective(age_vpa(STOCK.catch.iloc[:, -3:], **TRUE))


def test_a_forecast_gives_the_catches_that_followed():
    stock = aged_stock([*RISING, 0.5, 0.2, 0.0])
    vpa = age_vpa(stock.catch.iloc[:, :12], **TRUE, weight=WEIGHT, f_ages=(4, 6))
    result = catch_forecast(vpa, f=[0.5, 0.2, 0], recruits=stock.numbers.iloc[0, 12:])
    assert_allclose(result.table["yield"], WEIGHT @ stock.catch.iloc[:, 12:])
    assert_allclose(result.table["biomass"], WEIGHT @ stock.numbers.iloc[:, 12:])
    first = stock.catch[2012] * WEIGHT
    assert result.table["assumed_share"][0] == pytest.approx(first.iloc[0] / first.sum())


def test_a_long_forecast_says_when_it_rests_on_assumed_recruits():
    assert "assumed" in catch_forecast(age_vpa(STOCK.catch, **TRUE), years=8).warnings[-1]
