"""Each equation of the model, against a closed form or a plain computation of its own."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from assessment.fitting.engine import compiled
from assessment.integrated.dynamics import baranov, cohorts, growth, mortality, recruitment
from assessment.integrated.dynamics.cohorts import TYPE_SHARES, TYPES, StockRecruit
from assessment.integrated.dynamics.selectivity import selectivity
from assessment.integrated.observations import boats
from assessment.integrated.observations.kind import student
from assessment.integrated.projection.reference_points import msy

AGES = 30


def test_growth_follows_von_bertalanffy_with_the_stated_spread():
    edges = np.linspace(-20, 100, 1201)
    ages = np.arange(6.0)
    unused = dict.fromkeys(["maturity_length", "slice_lengths", "weight", "mature"])
    grid = growth.Grid(
        step=0.001, ages=ages, anchor_length=15.0, within_type_sd=0.36, slice_edges=edges, **unused
    )
    logs = {"linf": 50, "k": 0.4, "m": 0.6, "individual_linf_cv": 0.1}
    logs |= {"individual_k_cv": 1e-6, "length_sd": 1e-6}
    theta = {f"log_{name}": np.log(value) for name, value in logs.items()} | {"linf_skew": 0.0}
    at_length = compiled(growth.lengths_at_age)(theta, grid)[1].reshape(len(ages), TYPES, -1)
    shares, lengths = TYPE_SHARES @ at_length, (edges[1:] + edges[:-1]) / 2
    mean = shares @ lengths
    # The plus group's fish have lived on for an exponential time with a mean of 1/M.
    left_to_grow = 35 * np.exp(-0.4 * ages) * np.append(np.ones(5), 0.6 / (0.6 + 0.4))
    assert mean == pytest.approx(50 - left_to_grow, rel=1e-3)
    assert np.sqrt(shares @ lengths**2 - mean**2) == pytest.approx(0.1 * mean, rel=0.01)


def test_m_has_its_stated_value_at_maturity_and_falls_by_its_power():
    theta = {"log_m": np.log(0.5), "m_shape": 1.875}
    found = compiled(mortality.natural_mortality)(theta, np.array([10.0, 100, 200]), 10.0)
    assert mortality.m_exponent(theta) == pytest.approx(0.75)
    assert mortality.m_exponent({"m_shape": 0}) == 0
    assert found[0] == pytest.approx(0.5) and found[2] / found[1] == pytest.approx(
        2**-0.75, rel=1e-3
    )


def test_each_family_of_selectivity_passes_through_its_named_points():
    named = {"l50": 20, "ascending_width": 0.1, "descending_offset": 1, "descending_width": 0.05}
    named |= {"modal_length": 20, "lognormal_sd": np.log(2)}
    theta = {f"log_{name}": np.full(3, np.log(value)) for name, value in named.items()}
    theta["logit_final_selectivity"] = np.full(3, np.log(0.2 / 0.8))
    theta |= {"log_length_shift": np.full((3, 1), np.log(2)), "log_width_shift": np.zeros((3, 1))}
    found = compiled(selectivity)(theta, np.eye(3), np.array([20.0, 22, 40, 80]))
    logistic, bell, dome = found[:, 0]
    assert logistic == pytest.approx([0.5, 0.95, 1, 1])
    assert bell[[0, 2, 3]] == pytest.approx(np.exp([0, -0.5, -2]))
    assert dome == pytest.approx([0.5, 0.95, 0.6, 0.2])
    assert found[:, 1, 2] == pytest.approx(found[:, 0, 0])


@pytest.mark.parametrize("steepness", [0.3, 0.75, 1.0])
def test_steepness_is_the_recruits_at_a_fifth_of_the_unfished_spawners(steepness):
    curve = StockRecruit(1000, steepness, np.array([0.001]))
    assert curve.recruits(np.array([[1000.0], [200]])) == pytest.approx([1000, 1000 * steepness])


def test_the_cohort_step_settles_on_the_steady_state():
    z_step = np.repeat(np.linspace(0.2, 0.5, AGES), TYPES)
    mature = np.repeat(np.arange(AGES) > 2, TYPES)
    unfished = cohorts.per_recruit(np.full_like(z_step, 0.2)) @ mature
    curve = StockRecruit(1.0, 0.6, mature / unfished)
    numbers = np.ones_like(z_step)
    for _ in range(400):
        numbers = cohorts.advance(numbers, np.exp(-z_step), curve.recruits(numbers))
    survivors = cohorts.per_recruit(z_step)
    assert numbers == pytest.approx(
        survivors * cohorts.steady_recruits(0.6, survivors @ mature / unfished)
    )


def test_a_recruit_lives_one_over_z_on_average():
    assert cohorts.mean_per_recruit(np.full(AGES * TYPES, 0.05)).sum() == pytest.approx(20)


@pytest.mark.parametrize("true_f", [(0.01, 0.0), (0.2, 0.1), (0.6, 0.5)])
def test_f_that_is_solved_from_two_catches_is_the_f_that_made_them(true_f):
    ages = np.arange(20)
    numbers, weight = np.exp(-0.4 * ages), (1 - np.exp(-0.3 * ages)) ** 3
    selected = np.array([stats.norm.cdf(ages, 3, 1), np.exp(-((ages - 2) ** 2) / 4)])
    caught = selected * [weight, np.ones(20)]
    z = 0.3 + true_f @ selected
    catch = true_f * (caught @ (numbers * (1 - np.exp(-z)) / z))
    gear = (selected, caught, caught * (1 - np.exp(-0.3)) / 0.3)
    found = compiled(baranov.solved_f_step)(catch, numbers, np.full(20, 0.3), gear)
    assert found == pytest.approx(true_f, rel=0.01, abs=1e-9)


def test_a_catch_beyond_the_stock_gives_a_finite_f():
    gear = (np.ones((1, 2)),) * 3
    found = compiled(baranov.solved_f_step)(np.array([1e6]), np.ones(2), np.full(2, 0.2), gear)
    assert 2 < found[0] <= 3


def test_msy_is_the_top_of_the_closed_form():
    # With one weight and one selectivity at all ages, the sums over ages are geometric series.
    def find(ones):
        life = SimpleNamespace(
            m_step=0.1 * ones, spawning_weight=ones, selected=ones[None], caught_kg=ones[None]
        )
        return msy(life, 0.7, np.array([0.1]))

    def closed_form(f):
        spr = np.expm1(-0.1) / np.expm1(-0.1 - f)
        return f / (0.1 + f) * (2.8 * spr - 0.3) / (2.5 * spr)

    best = optimize.minimize_scalar(lambda f: -closed_form(f), bounds=(0, 1))
    f_over_m, state = compiled(find)(np.ones(AGES * TYPES))
    assert (0.1 * f_over_m, state.yield_kg) == pytest.approx((best.x, -best.fun), rel=2e-3)


def test_the_bias_adjustment_is_half_the_variance_that_the_data_explains():
    design = recruitment.Cohorts(np.diag([0.6, 0.6]), None, None, None)
    # The data fixes the first year class, and says nothing of the second.
    found = recruitment.bias_adjustment(design, np.ones(2), np.diag([0.0, 1]))
    assert found == pytest.approx([-0.18, 0])


def test_students_t_is_scipys_but_for_a_constant():
    residuals, sd = np.array([0.0, 0.3, -2]), np.array([0.1, 0.5, 0.2])
    assert np.ptp(student(residuals, sd) + stats.t.logpdf(residuals, 8, scale=sd)) < 1e-12


def test_a_boats_sample_is_a_mixture_of_multinomials():
    shares, counts = np.array([0.2, 0.5, 0.3]), np.array([6.0, 3, 1])
    scores, log_lengths = np.array([-1.0, 0, 1.5]), np.log([10, 14, 18])
    apart = log_lengths[:, None] - log_lengths
    samples = boats.Samples(
        counts[None], np.array([0]), np.eye(1), scores[None], np.array([[counts @ scores]]), apart
    )
    theta = {"log_tilt_sd": np.log([0.4]), "logit_school_share": np.log(0.25 / 0.75)}
    theta |= {"logit_school_floor": np.log(0.1 / 0.9), "log_school_width": np.log(0.2)}

    def chance(preference):
        return np.prod((shares * preference / (shares @ preference)) ** counts)

    tilted = integrate.quad(lambda u: chance(np.exp(u * scores)) * stats.norm.pdf(u, 0, 0.4), -3, 3)
    schooled = shares @ [chance(0.1 + np.exp(-((each / 0.2) ** 2) / 2)) for each in apart]
    found = np.exp(boats.log_chances(theta, samples, shares[None])).sum()
    assert found == pytest.approx(0.75 * tilted[0] + 0.25 * schooled, rel=0.005)
