"""Each check stays quiet on sound data, and fires on the fault that it is for."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from assessment.errors import UnsuitableDataError
from assessment.integrated import integrated_fit
from assessment.integrated.inference import diagnostics, rivals
from tests.assessment.integrated import example, long_history
from tests.assessment.integrated.long_history import fitted
from tests.assessment.simulated_fishery import simulate

GIVEN = {"maturity_length": example.FISHERY.maturity_length, "m": example.FISHERY.m_guess}


def failed(fit):
    return {check.name for check in fit.checks if check.passed is False}


def test_sound_data_passes_every_check():
    for fit in (example.fit(), fitted(index=long_history.true_index())):
        assert [check.passed for check in fit.checks] == [True] * 7
        assert not fit.rivals and not any("moved" in warning for warning in fit.warnings)


def test_a_point_beside_the_mode_has_not_converged():
    mode = long_history.fit()._posterior.main.point
    beside = replace(mode, theta=mode.theta + mode.covariance_factor[:, 0])
    assert diagnostics.check_convergence(beside).passed is False


def test_lengths_that_no_stock_could_give_are_a_gross_misfit():
    lengths = long_history.survey().lengths
    every_third_class = lengths.counts * (np.arange(len(lengths.counts)) % 3 == 0)[:, None]
    with pytest.raises(UnsuitableDataError, match="wrong class"):
        fitted(replace(lengths, counts=every_third_class))


def test_a_change_of_mesh_is_found_unasked_and_is_no_caution_once_it_is_given():
    survey = simulate(replace(example.FISHERY, selection_shift=1.25))
    found = integrated_fit(survey.lengths, survey.landings, **GIVEN)
    assert "residuals" in failed(found) and set(found.selection["from_year"]) == {2015, 2017}
    assert found.depletion == pytest.approx(survey.truth["depletion"].iloc[-1], abs=0.08)

    changes = {"trawl": [2017], "gillnet": [2017]}
    given = integrated_fit(survey.lengths, survey.landings, selection_change=changes, **GIVEN)
    assert "residuals" not in failed(given)
    later = given.selection.query("gear == 'trawl' and from_year == 2017")
    true = example.TRAWL.keeps(later["length_cm"], 1.25)
    assert later["kept"].to_numpy() == pytest.approx(true, abs=0.13)


def test_an_index_that_contradicts_the_lengths_brings_in_the_fit_without_it():
    index = long_history.true_index()
    falling = index.assign(index=index["index"] * np.exp(-0.12 * np.arange(len(index))), cv=0.05)
    found = fitted(index=falling)
    assert "conflict" in failed(found) and rivals.NO_INDEX in found.rivals
    assert found.depletion_low < long_history.fit().depletion < found.depletion_high


def test_an_m_that_is_far_off_is_named():
    survey = example.survey()
    found = integrated_fit(survey.lengths, survey.landings, **GIVEN | {"m": 0.45})
    assert "m_shift" in failed(found) and rivals.PRIOR_M in found.rivals


def test_growth_that_the_data_moves_is_said():
    found = fitted(linf=52, linf_cv=0.1)
    assert any("moved L∞ by +" in warning for warning in found.warnings)


def test_a_gear_that_secretly_misses_large_fish_brings_in_a_dome():
    secretly = replace(example.TRAWL, shape="dome")
    survey = simulate(replace(example.FISHERY, gears=(secretly, example.GILLNET)))
    assert "large_fish" in failed(integrated_fit(survey.lengths, survey.landings, **GIVEN))


@pytest.mark.parametrize(("then", "passed", "rho"), [(0.22, True, 0.1), (0.3, False, 0.5)])
def test_a_retrospective_pattern_counts_beyond_a_quarter(then, passed, rho):
    rows = [(2020, 2022, 0.2), (2021, 2022, 0.2), (2022, 2022, 0.2), (2021, 2021, then)]
    table = pd.DataFrame([*rows, (2020, 2020, then)], columns=["year", "last_year", "spr"])
    assert diagnostics.mohns_rho(table, "spr") == pytest.approx(rho)
    assert diagnostics.check_retrospective(table, spr_sd=0.1).check.passed is passed
