from dataclasses import replace

import numpy as np
import pytest

from assessment.errors import InputError, UnsuitableDataError
from assessment.likelihood import likelihood_fit
from assessment.likelihood.parameters import SHARED
from assessment.likelihood.population import Population
from assessment.likelihood.samples import MonthlySamples
from assessment.readers import read_lengths
from tests.assessment.simulated_stock import Stock, simulate
from tests.assessment.status.scoring import SYN_LFQ

PLAIN = Stock(boat_tilt_sd=0.15, year_class_sd=0.2)
KINDS = {
    "one pulse": PLAIN,
    "two pulses": replace(PLAIN, pulses=((0.2, 0.65), (0.7, 0.35))),
    "seasonal": replace(PLAIN, c=0.7, ts=0.4),
    "closed each monsoon": replace(PLAIN, months=tuple(m for m in range(24) if m % 12 < 9)),
    "short-lived": replace(PLAIN, linf=12, k=3, m=4.5, f=3, l50=4.5, l95=5.6, class_width=0.5),
    "raised by boat": replace(PLAIN, by_boat=True, raised=True),
    "small fish not recorded": replace(PLAIN, smallest_recorded=15),
}


@pytest.fixture(scope="module")
def lengths():
    return simulate(PLAIN)


@pytest.fixture(scope="module")
def fit(lengths):
    return likelihood_fit(lengths, m=PLAIN.m, bootstrap=30)


@pytest.mark.parametrize("stock", KINDS.values(), ids=KINDS)
def test_recovers_a_simulated_stock(stock):
    fit = likelihood_fit(simulate(stock), m=stock.m, bootstrap=0)
    assert fit.linf == pytest.approx(stock.linf, rel=0.06)
    assert fit.k == pytest.approx(stock.k, rel=0.15)
    assert fit.z == pytest.approx(stock.z, rel=0.2)
    assert fit.l50 == pytest.approx(stock.l50, rel=0.1)
    assert fit.c == pytest.approx(stock.c, abs=0.1)
    assert fit.ts == pytest.approx(stock.ts, abs=0.03)
    assert fit.birth_times == pytest.approx([time for time, _ in stock.pulses], abs=0.05)


@pytest.mark.parametrize("name", SYN_LFQ)
def test_recovers_growth_that_other_people_simulated(reference, name):
    fit = likelihood_fit(read_lengths(reference / "public" / f"{name}.csv"), bootstrap=0)
    assert fit.linf == pytest.approx(SYN_LFQ[name][0], rel=0.06)
    assert fit.k == pytest.approx(SYN_LFQ[name][1], rel=0.15)


def test_the_slopes_are_those_of_the_catch(lengths):
    shared = [*np.log([40, 0.8, 2.3, 15, 3.5, 0.08, 0.05, 0.01]), 0.3, -0.2, 0.3, 0.8]
    shared += [*np.log([0.06, 0.03]), -0.4, 0.04, 0.05]
    population = Population.around(MonthlySamples.of(lengths), np.array(shared), m=1.3, pulses=2)
    assert len(shared) == SHARED
    theta = np.append(shared, np.random.default_rng(0).normal(0, 0.05, 2 * population.cohorts))
    catch, slopes = population.catch_and_slopes(theta)
    assert catch == pytest.approx(population.catch(theta))
    for place, step in enumerate(1e-5 * np.eye(len(theta))):
        by_hand = (population.catch(theta + step) - population.catch(theta - step)) / 2e-5
        assert np.abs(slopes[:, place] - by_hand).max() < 1e-4 * catch.max()


def test_intervals_hold_the_truth(fit):
    for name in ("linf", "k", "z", "l50"):
        assert getattr(fit, f"{name}_low") < getattr(PLAIN, name) < getattr(fit, f"{name}_high")


def test_raised_numbers_do_not_narrow_the_intervals(lengths, fit):
    raised = replace(lengths, counts=lengths.counts * np.linspace(200, 9000, 24))
    other = likelihood_fit(raised, m=PLAIN.m, bootstrap=30)
    assert other.fish_measured == pytest.approx(7200, rel=0.1)
    assert (other.k_low, other.k_high) == pytest.approx((fit.k_low, fit.k_high), rel=0.02)


def test_like_fish_in_a_boat_widen_the_intervals(fit):
    schooling = likelihood_fit(simulate(replace(PLAIN, school_share=0.8)), m=PLAIN.m, bootstrap=30)
    assert np.log(schooling.k_high / schooling.k_low) > 1.2 * np.log(fit.k_high / fit.k_low)


def test_given_growth_is_kept_and_has_no_interval(lengths):
    fit = likelihood_fit(lengths, m=PLAIN.m, linf=40, k=0.8, bootstrap=10)
    assert (fit.linf, fit.k, fit.k_low) == (40, 0.8, None)
    assert fit.z_low < PLAIN.z < fit.z_high


def test_the_table_holds_each_months_shares_and_residuals_of_unit_size(fit):
    shares = fit.table.groupby("date")[["observed", "fitted"]].sum()
    assert shares.to_numpy() == pytest.approx(np.ones((24, 2)))
    assert fit.table.residual[fit.table.fitted > 0.01].std() == pytest.approx(1, abs=0.15)


def test_growing_up_within_a_year_is_warned_of(fit):
    squid = replace(KINDS["short-lived"], k=4, m=6, months=tuple(range(12)))
    found = likelihood_fit(simulate(squid), m=squid.m, bootstrap=0)
    assert found.c == 0 and "within a year" in found.warnings[0]
    assert not fit.warnings


def test_two_months_are_too_few(lengths):
    with pytest.raises(UnsuitableDataError, match="3 or more months"):
        likelihood_fit(lengths.select([0, 1]))


def test_linf_needs_k(lengths):
    with pytest.raises(InputError, match="both"):
        likelihood_fit(lengths, linf=40)


def test_the_variation_between_fish_keeps_its_older_name(fit):
    found = fit.to_dict()
    assert found["individual_linf_cv"] == pytest.approx(PLAIN.linf_cv, abs=0.03)
    assert found["linf_cv"] == fit.linf_cv == fit.individual_linf_cv
