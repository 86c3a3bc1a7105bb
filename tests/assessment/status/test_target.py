"""The target effort and catch, the baseline, and an odd last year."""

from dataclasses import replace

import pytest
from scipy.optimize import brentq

from assessment.errors import InputError
from assessment.status import Estimate, YearStatus, advise
from tests.assessment.integrated import example
from tests.assessment.status.test_advice import assessed, ogive, steady


def spr_at(f):
    selected = ogive(15.0, 18.0)
    return steady(f * selected)[2] / steady(0 * selected)[2]


HEALTHY_F = brentq(lambda f: spr_at(f) - 0.4, 0.1, 3)


def with_history(outcome, *fs):
    years = [
        YearStatus(year=2025 - len(fs) + at + 1, status="", estimates={"f": Estimate(f)})
        for at, f in enumerate(fs)
    ]
    return replace(outcome, year=2025, by_year=tuple(years))


def test_a_stock_below_the_limit_gets_less_than_the_healthy_f_in_proportion():
    target = advise(assessed(f=2.2)).target
    assert target.effort == pytest.approx(HEALTHY_F / 2.2 * spr_at(2.2) / 0.4, rel=0.03)
    assert target.step == target.effort and target.catch_t is None


def test_growth_is_capped_and_advised_in_steps_only_when_the_status_is_sure():
    light = assessed("healthy", f=0.1)
    assert (advise(light).target.effort, advise(light).target.step) == (2, 1.2)
    assert advise(assessed("healthy", f=0.1, probability=0.6)).target.step == 1
    assert advise(with_history(light, 9, 0.15, 0.1, 0.1, 0.1, 0.1)).target.effort == pytest.approx(
        3
    )


def test_an_odd_last_year_is_said_with_a_return_to_the_years_before():
    advice = advise(with_history(assessed(f=0.5), 1.4, 1.5, 1.6, 0.5))
    assert advice.odd_last_year.effort == pytest.approx(3)
    back = next(each for each in advice.options if each.name == "earlier_effort")
    assert back.spr == pytest.approx(spr_at(1.5), rel=0.05)
    assert advise(with_history(assessed(f=0.5), 1.4, 1.0, 0.7, 0.5)).odd_last_year is None


def test_a_ban_whose_effort_all_moves_gains_next_to_nothing():
    def gain(displaced):
        options = advise(assessed(), displaced=displaced).options
        return next(x for x in options if x.name == "closed_season").long_run.spawning_stock

    assert abs(gain(1)) < 0.1 * gain(0) < gain(0.5) < gain(0)
    with pytest.raises(InputError, match="survival"):
        advise(assessed(), survival=1.5)


def test_the_integrated_target_is_near_the_one_that_the_truth_gives():
    survey, advice = example.survey(), advise(example.assessment())
    healthy_effort = brentq(lambda x: survey.steady(x).spr - 0.4, 0.01, 5)
    true = healthy_effort * survey.truth["depletion"].iloc[-1] / 0.4
    assert advice.target.effort == pytest.approx(true, rel=0.4)
    last_year_t = survey.landings.query("month >= '2018'")["landings_kg"].sum() / 1000
    assert advice.baseline.last_year_t == pytest.approx(last_year_t, rel=0.1)
    # Less effort takes less, but not in proportion, since the stock grows through the year.
    share = advice.target.catch_t.value / advice.baseline.first_year_t.value
    assert advice.target.effort < share < 2.5 * advice.target.effort
