from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from assessment.cohort import length_vpa, sliced_vpa
from assessment.errors import InputError, UnsuitableDataError
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from tests.assessment.cohort.simulated import hake, steady_catch

HAKE = GrowthCurve(130, 0.1)


def test_hake(worked):
    result = length_vpa(hake(worked), HAKE, m=0.28, terminal_exploitation=0.5)
    assert result.recruits == pytest.approx(98919, abs=0.5)
    assert_allclose(result.f[:4], [0.040, 0.387, 1.066, 0.647], atol=5e-4)
    assert not result.warnings


@pytest.mark.parametrize(
    ("linf", "k", "m", "edges"),
    [(60, 0.3, 0.5, np.arange(10, 51, 4)), (12, 4, 6, np.arange(3, 11, 0.5))],
    ids=["long-lived", "under a year, in half centimetres"],
)
def test_the_exact_method_recovers_a_simulated_stock(linf, k, m, edges):
    f = m * np.minimum(np.linspace(0, 3, len(edges) - 1), 1.5)
    catch = steady_catch(edges, f, linf=linf, k=k, m=m, recruits=1e6)
    result = length_vpa(catch, GrowthCurve(linf, k), m=m, terminal_exploitation=0.6, method="exact")
    assert_allclose(result.f, f, rtol=1e-5)
    assert result.recruits == pytest.approx(1e6, rel=1e-5)


@given(scale=st.sampled_from([0.1, 10.0]), raising=st.floats(1e-3, 1e6), m=st.floats(0.1, 0.6))
def test_neither_the_unit_of_length_nor_raising_changes_f(worked, scale, raising, m):
    other = hake(worked, scale)
    other = replace(other, counts=other.counts * raising)
    result = length_vpa(other, GrowthCurve(130 * scale, 0.1), m=m)
    assert_allclose(result.f, length_vpa(hake(worked), HAKE, m=m).f, rtol=1e-9)


def test_fish_near_and_beyond_linf_join_the_plus_group(worked):
    result = length_vpa(hake(worked), GrowthCurve(80, 0.2), m=0.28)
    assert (result.edges[-2], result.catches[-1]) == (72, 96 + 16 + 46)
    assert "longer than L∞" in result.warnings[0]


def test_millimetres_taken_for_centimetres_are_refused(worked):
    with pytest.raises(UnsuitableDataError, match="in cm"):
        length_vpa(hake(worked, 10), HAKE, m=0.28)


def test_empty_classes_have_no_fishing_and_those_above_the_longest_fish_are_dropped():
    result = length_vpa((np.arange(10, 18), [0, 90, 0, 80, 40, 9, 0, 0]), GrowthCurve(20, 1), m=1)
    assert (result.f > 0).tolist() == [False, True, False, True, True, True]


def test_a_plus_group_with_a_third_of_the_fish_warns(worked):
    assert "31 % of the catch" in length_vpa(hake(worked), HAKE, m=0.28, plus_from=24).warnings[0]


def test_jones_warns_where_its_approximation_fails():
    catch = steady_catch(np.arange(4, 21, 4), [1, 4, 4, 4], linf=18, k=1, m=2.5, recruits=1e6)
    assert "exact method" in length_vpa(catch, GrowthCurve(18, 1), m=2.5).warnings[-1]


@pytest.mark.parametrize("wrong", [{"terminal_exploitation": 1}, {"m": 0}, {"plus_from": 130}])
def test_impossible_arguments_are_named(worked, wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        length_vpa(hake(worked), HAKE, **{"m": 0.28} | wrong)


def monthly_catches(months=36):
    """L∞ 20, K 1.5, M 2 and F 2 from 6 cm, with births that rise and fall over each year."""
    step, edges = 1 / 3600, np.arange(6, 20.1, 0.25)
    age = np.arange(0, 4, step) + step / 2
    length = 20 * (1 - np.exp(-1.5 * age))
    f = 2.0 * (length >= 6)
    alive = np.exp(-np.cumsum((f + 2) * step))
    counts, recruits = [], []
    for month in range(months):
        born = 1e5 * (1 + 0.8 * np.cos(2 * np.pi * ((month + 0.5) / 12 - age)))
        counts.append(np.histogram(length, edges, weights=born * alive * f * step / 12)[0])
        recruits.append((born * alive * step)[f > 0][:300].sum())
    dates = (np.datetime64("2020-01") + np.arange(months)).astype("datetime64[D]") + 14
    return LengthFrequency(edges, np.transpose(counts), dates), np.array(recruits)


def test_slicing_recovers_monthly_recruitment_and_f():
    catches, recruits = monthly_catches()
    result = sliced_vpa(catches, GrowthCurve(20, 1.5), m=2, terminal_f=2)
    settled = result.table[result.table["assumed_share"] < 0.05]
    assert len(settled) > 20
    assert_allclose(settled["mean_f"], 2, rtol=0.02)
    # The truth is a mean over the month, which is below the number at its start.
    start = recruits[: len(settled)] * (4 / 12) / (1 - np.exp(-4 / 12))
    assert_allclose(settled["recruits"], start, rtol=0.03)
    assert_allclose(result.table["catch"], catches.counts.sum(axis=0))


def test_slicing_takes_a_month_with_no_fish_but_not_a_missing_month():
    catches, _ = monthly_catches(12)
    closed = replace(catches, counts=catches.counts * (np.arange(12) != 5))
    assert sliced_vpa(closed, GrowthCurve(20, 1.5), m=2, terminal_f=2).table["mean_f"][5] == 0
    with pytest.raises(UnsuitableDataError, match="no catch for 2020-06"):
        sliced_vpa(catches.select(np.arange(12) != 5), GrowthCurve(20, 1.5), m=2, terminal_f=2)


def test_slicing_warns_of_samples_that_were_not_raised():
    catches, _ = monthly_catches(12)
    samples = replace(catches, counts=300 * catches.counts / catches.counts.sum(axis=0))
    assert "Raise" in sliced_vpa(samples, GrowthCurve(20, 1.5), m=2, terminal_f=2).warnings[-1]
