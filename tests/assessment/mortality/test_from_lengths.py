from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from assessment.errors import InputError, UnsuitableDataError
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.mortality import beverton_holt_z, catch_curve, jones_van_zalinge, powell_wetherall
from assessment.readers import read_lengths
from tests.assessment.simulated import has_warning, in_mm, steady_catch

GOATFISH, SIMULATED = GrowthCurve(23.1, 0.59), GrowthCurve(50, 0.5)
METHODS = [catch_curve, jones_van_zalinge, beverton_holt_z]


@pytest.fixture(scope="module")
def goatfish(worked):
    return read_lengths(worked / "goatfish.csv")


def test_the_goatfish_catch_curve(goatfish):
    curve = catch_curve(goatfish, GOATFISH, from_length=13, to_length=20)
    assert (curve.z, curve.z_se) == approx((4.195, 0.301), abs=5e-4)


def test_the_goatfish_cumulated_curve(goatfish):
    curve = jones_van_zalinge(goatfish, GOATFISH, from_length=13, to_length=20)
    assert curve.z == approx(3.837, abs=5e-4)


@pytest.mark.parametrize(("year", "z"), [(0, 0.595), (1, 0.887), (2, 1.172)])
def test_mean_length_matches_the_manual(worked, year, z):
    sample = read_lengths(worked / "mean-length.csv").select([year])
    assert beverton_holt_z(sample, GrowthCurve(100, 0.3), from_length=45).z == approx(z, abs=5e-4)


def test_the_automatic_rule_picks_the_manuals_points(goatfish):
    curve = catch_curve(goatfish, GOATFISH)
    assert (curve.from_length, curve.to_length, curve.points) == (13, 20, 7)


def test_the_automatic_rule_stops_at_an_empty_class():
    lengths = (np.arange(10.5, 19), [50, 200, 100, 50, 20, 8, 3, 0, 1])
    assert catch_curve(lengths, SIMULATED).to_length == 17


def test_the_users_limits_override_the_rule(goatfish):
    curve = catch_curve(goatfish, GOATFISH, from_length=12, to_length=23)
    assert (curve.from_length, curve.to_length, curve.points) == (12, 23, 10)


def test_a_dataframe_is_read_like_a_file(worked, goatfish):
    frame = pd.read_csv(worked / "goatfish.csv")
    indexed = pd.DataFrame({"count": goatfish.total}, index=goatfish.midpoints)
    assert catch_curve(frame, GOATFISH).z == catch_curve(indexed, GOATFISH).z == approx(4.195, 1e-3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("width", [0.5, 2])
def test_simulated_mortality_is_recovered(method, width):
    assert method(steady_catch(1, 90_000, width=width), SIMULATED).z == approx(1.5, rel=0.03)


def test_an_animal_that_lives_under_a_year():
    lengths = steady_catch(1, 20_000, linf=12, k=4, z=10, first=4, width=0.5)
    assert catch_curve(lengths, GrowthCurve(12, 4)).z == approx(10, rel=0.05)


@pytest.mark.parametrize("weighted", [True, False])
def test_powell_wetherall_recovers_linf_and_z_over_k(weighted):
    fit = powell_wetherall(steady_catch(1, 90_000, width=0.5), weighted=weighted)
    assert (fit.linf, fit.z_over_k) == approx((50, 3), rel=0.04)


@pytest.mark.parametrize(
    ("method", "name"),
    [
        (lambda x: jones_van_zalinge(x, SIMULATED, from_length=15, to_length=39), "z"),
        (lambda x: beverton_holt_z(x, SIMULATED, from_length=15), "z"),
        (lambda x: powell_wetherall(x, from_length=15), "linf"),
    ],
)
def test_standard_errors_match_the_scatter_between_samples(method, name):
    fits = [method(steady_catch(seed, 1500, width=3)) for seed in range(80)]
    scatter = np.std([getattr(fit, name) for fit in fits])
    assert np.mean([getattr(fit, f"{name}_se") for fit in fits]) == approx(
        scatter, rel=0.25
    )  # 3 SE of an SD from 80


@given(st.integers(0, 1000), st.floats(1, 3), st.sampled_from(METHODS))
def test_mm_changes_no_rate(seed, z, method):
    lengths = steady_catch(seed, 3000, z=z, width=2.5)
    cm, mm = method(lengths, SIMULATED), method(in_mm(lengths), GrowthCurve(500, 0.5))
    assert (mm.z, mm.z_se) == approx((cm.z, cm.z_se), rel=1e-5)


def test_mm_does_not_change_z_over_k(goatfish):
    assert powell_wetherall(in_mm(goatfish)).z_over_k == approx(powell_wetherall(goatfish).z_over_k)


@pytest.mark.parametrize("method", METHODS)
def test_mm_taken_for_cm_is_refused(goatfish, method):
    with pytest.raises(UnsuitableDataError, match="both are in cm"):
        method(in_mm(goatfish), GOATFISH)


def test_linf_in_mm_is_noticed(goatfish):
    assert has_warning(catch_curve(goatfish, GrowthCurve(231, 0.59)), "under half of L∞")


def test_a_fork_length_linf_beside_total_lengths_is_noticed():
    assert has_warning(catch_curve(steady_catch(1, 5000), GrowthCurve(38, 0.5)), "total or fork")


@pytest.mark.parametrize("method", [catch_curve, jones_van_zalinge])
def test_a_rising_curve_is_refused(goatfish, method):
    with pytest.raises(UnsuitableDataError, match="rises"):
        method(goatfish, GOATFISH, from_length=6, to_length=13)


def test_a_catch_that_only_rises_has_no_points():
    with pytest.raises(UnsuitableDataError, match="falling side"):
        catch_curve(([10, 11, 12, 13], [1, 5, 20, 90]), SIMULATED)


def test_a_mean_length_above_linf_is_refused(goatfish):
    with pytest.raises(UnsuitableDataError, match="negative"):
        beverton_holt_z(goatfish, GrowthCurve(17, 0.5), from_length=17)


def test_m_splits_z_and_never_gives_a_negative_f(goatfish):
    assert catch_curve(goatfish, GOATFISH, m=1.195).f == approx(3, abs=1e-3)
    too_high = catch_curve(goatfish, GOATFISH, m=5)
    assert too_high.f is None
    assert has_warning(too_high, "below M")


def test_a_large_plus_group_is_left_out_with_a_warning():
    whole = steady_catch(1, 90_000)
    counts = np.append(whole.total[:26], whole.total[26:].sum())
    curve = catch_curve(LengthFrequency(whole.edges[:28], counts, plus_group=True), SIMULATED)
    assert curve.z == approx(1.5, rel=0.05)
    assert has_warning(curve, "plus group holds 32 %")


def test_raised_numbers_are_not_taken_as_the_sample_size(goatfish):
    raised = replace(goatfish, counts=goatfish.counts * 137.3)
    assert beverton_holt_z(raised, GOATFISH).z_se is None
    known = beverton_holt_z(raised, GOATFISH, fish_measured=goatfish.total.sum())
    assert known.z_se == approx(beverton_holt_z(goatfish, GOATFISH).z_se)


def test_samples_with_no_fish_are_refused():
    with pytest.raises(UnsuitableDataError, match="no fish"):
        catch_curve(([1, 2, 3], [0, 0, 0]), SIMULATED)


def test_limits_in_the_wrong_order_are_refused(goatfish):
    with pytest.raises(InputError, match="must be below"):
        catch_curve(goatfish, GOATFISH, from_length=20, to_length=13)
