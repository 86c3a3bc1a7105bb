import json
from dataclasses import replace

import numpy as np
import pytest

from assessment.readers import read_lengths
from assessment.status import Settings, assess_stock
from tests.assessment.simulated_stock import Stock, simulate, true_spr

STOCK = Stock(boat_tilt_sd=0.15, year_class_sd=0.2)
KNOWN = Settings(
    natural_mortality=STOCK.m, m_cv=0, maturity_length=STOCK.maturity_length, bootstrap=30
)


@pytest.fixture(scope="module")
def lengths():
    return simulate(STOCK)


@pytest.fixture(scope="module")
def outcome(lengths):
    return assess_stock(lengths, KNOWN)


@pytest.fixture(scope="module")
def goatfish(worked):
    return read_lengths(worked / "goatfish.csv")


def test_a_well_sampled_stock_gets_its_true_status(outcome):
    assert 0.25 < true_spr(STOCK) < 0.35
    assert outcome.status == "fully fished"
    assert outcome.estimates["spr"].low < true_spr(STOCK) < outcome.estimates["spr"].high
    assert max(outcome.probabilities, key=outcome.probabilities.get) == "fully fished"
    assert sum(outcome.probabilities.values()) == pytest.approx(1)
    assert all(check.passed for check in outcome.checklist)
    assert list(outcome.left_out) == ["sliced_vpa"]


def test_every_estimated_figure_lies_inside_its_interval(outcome):
    for name in ("linf", "k", "z", "f", "spr", "l50", "f_over_fmsy", "b_over_bmsy"):
        found = outcome.estimates[name]
        assert found.value / 3 < found.low < found.value < found.high < found.value * 3
    assert outcome.estimates["m"].low is None


def test_the_cross_checks_stand_beside_the_fit(outcome):
    found = outcome.comparison.set_index("method")
    assert {"Likelihood fit", "ELEFAN", "Catch curve", "LBSPR", "Length VPA"} <= set(found.index)
    assert found.z.dropna().tolist() == pytest.approx([STOCK.z] * 4, rel=0.25)


def test_a_higher_m_means_less_fishing_and_more_spawning(outcome):
    trials = outcome.sensitivity.set_index("m_factor")
    assert trials.spr[1.0] == outcome.value("spr")
    assert trials.spr.is_monotonic_increasing and trials.f.is_monotonic_decreasing


def test_stored_settings_repeat_the_run_exactly_and_progress_rises(lengths, outcome):
    stored, shares = json.dumps(outcome.to_dict(), allow_nan=False), []
    settings = Settings.from_dict(json.loads(stored)["settings"])
    again = assess_stock(lengths, settings, lambda step, share: shares.append(share))
    assert json.dumps(again.to_dict()) == stored
    assert shares == sorted(shares) and shares[-1] == 1


def test_no_resamples_give_the_same_figures_without_intervals(lengths, outcome):
    quick = assess_stock(lengths, replace(KNOWN, bootstrap=0))
    assert quick.value("spr") == outcome.value("spr")
    assert {each.low for each in quick.estimates.values()} == {None}
    assert not quick.probabilities


def test_an_unknown_m_comes_from_pauly_and_widens_the_interval(lengths, outcome):
    guessed = assess_stock(lengths, replace(KNOWN, natural_mortality=None, temperature=27))
    linf, k, m = (guessed.value(name) for name in ("linf", "k", "m"))
    assert np.log(m) == pytest.approx(-0.0152 + np.log([linf, k, 27]) @ [-0.279, 0.6543, 0.463])
    assert guessed.estimates["m"].low < m < guessed.estimates["m"].high
    wide, narrow = guessed.estimates["spr"], outcome.estimates["spr"]
    assert wide.high - wide.low > 2 * (narrow.high - narrow.low)
    origins = {each.name: each.origin for each in guessed.inputs}
    assert "Pauly" in origins["natural_mortality"]


def test_a_month_with_no_fish_is_passed_over(lengths):
    emptied = replace(lengths, counts=lengths.counts * (np.arange(24) != 5))
    assert assess_stock(emptied, replace(KNOWN, bootstrap=0)).status == "fully fished"


def test_a_stock_that_recruits_all_year_is_assessed_if_growth_is_given():
    steady = replace(STOCK, pulses=tuple((i / 12, 1 / 12) for i in range(12)), year_class_sd=0)
    found = assess_stock(simulate(steady), replace(KNOWN, linf=40, k=0.8, bootstrap=0))
    assert found.value("spr") == pytest.approx(true_spr(steady), abs=0.06)


def test_elefan_can_lead_instead(reference):
    lengths = read_lengths(reference / "public" / "alba.csv")
    found = assess_stock(lengths, Settings(growth="elefan", moving_average=7, bootstrap=10))
    assert found.method == "elefan" and found.elefan_score >= 0.69
    assert found.estimates["k"].low < found.parts["elefan"].k == found.value("k")


def test_one_sample_with_given_growth_gives_mortality_and_yields_but_no_status(goatfish):
    found = assess_stock(goatfish, Settings(linf=23.1, k=0.59))
    assert found.value("z") == pytest.approx(4.195, abs=0.001)
    assert found.value("m") == pytest.approx(4.118 * 0.59**0.73 * 23.1**-0.33)
    assert {"ogive", "vpa", "yield_per_recruit", "thompson_bell"} <= set(found.parts)
    assert (found.status, found.value("spr")) == ("not assessable", None)
    assert "maturity" in found.left_out["spr"]
    assert "--maturity-length" in found.to_collect[0]


def test_each_stock_can_have_its_own_limits_and_names_its_sources(goatfish):
    given = Settings(linf=23.1, k=0.59, maturity_length=13, sources={"linf": "A tagging study"})
    assert assess_stock(goatfish, given).status == "overfished"
    lenient = assess_stock(goatfish, replace(given, overfished_spr=0.02, healthy_spr=0.3))
    assert lenient.status == "fully fished"
    origins = {each.name: each.origin for each in lenient.inputs}
    assert (origins["linf"], origins["k"]) == ("A tagging study", "Given")
