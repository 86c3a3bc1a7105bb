import json
from dataclasses import replace

import numpy as np
import pytest

from assessment.lengths import LengthFrequency
from assessment.status import Settings, assess_stock
from tests.assessment.simulated_stock import Stock, simulate

STOCK = Stock(months=tuple(range(12)))
KNOWN = Settings(natural_mortality=STOCK.m, maturity_length=STOCK.maturity_length, bootstrap=0)


@pytest.fixture(scope="module")
def lengths():
    return simulate(STOCK)


def refused(lengths, check, **changes):
    """The outcome, which must be a refusal by this check that says what to do."""
    outcome = assess_stock(lengths, replace(KNOWN, **changes))
    assert (outcome.status, outcome.value("spr")) == ("not assessable", None)
    failure = {each.name: each for each in outcome.checklist}[check]
    assert failure.passed is False
    assert failure.remedy in outcome.to_collect and failure.remedy
    assert any(failure.finding in warning for warning in outcome.warnings)
    assert outcome.sensitivity is None and "thompson_bell" not in outcome.parts
    json.dumps(outcome.to_dict(), allow_nan=False)
    return outcome


def test_the_samples_pass_as_they_are(lengths):
    assert assess_stock(lengths, KNOWN).status != "not assessable"


@pytest.mark.parametrize("given", [{}, {"linf": 40, "k": 0.8}])
def test_one_sample_copied_to_every_month(lengths, given):
    copies = replace(lengths, counts=np.tile(lengths.total[:, None], 12))
    outcome = refused(copies, "modes_move", **given)
    assert (outcome.value("linf"), outcome.value("z")) == (given.get("linf"), None)


@pytest.mark.parametrize("growth", ["likelihood", "elefan"])
def test_the_same_distribution_every_month_with_sampling_noise(lengths, growth):
    draws = np.random.default_rng(0).multinomial(300, lengths.total / lengths.total.sum(), 12)
    refused(replace(lengths, counts=draws.T), "modes_move", growth=growth)


def test_months_that_differ_only_by_their_boats():
    steady = replace(STOCK, pulses=tuple((i / 12, 1 / 12) for i in range(12)), year_class_sd=0)
    refused(simulate(replace(steady, school_share=0.3)), "modes_move")


def test_too_few_months_keep_the_growth_that_was_fitted(lengths):
    assert refused(lengths.select(range(4)), "enough_months").value("k")


def test_too_few_fish_however_far_they_are_raised():
    few = simulate(replace(STOCK, boats=2, fish_per_boat=15, raised=True))
    assert few.counts.sum() > 5000
    refused(few, "enough_fish")


def test_no_fish_at_all(lengths):
    outcome = refused(replace(lengths, counts=0 * lengths.counts), "enough_fish")
    assert outcome.value("linf") is None and "linf" in outcome.left_out


def test_one_undated_sample_without_growth(lengths):
    refused(LengthFrequency(lengths.edges, lengths.total), "enough_months")


def test_a_plus_group_with_a_third_of_the_fish(lengths):
    last = np.searchsorted(lengths.total.cumsum(), 0.67 * lengths.total.sum())
    counts = np.vstack([lengths.counts[:last], lengths.counts[last:].sum(axis=0)])
    plus = replace(lengths, edges=lengths.edges[: last + 2], counts=counts, plus_group=True)
    refused(plus, "enough_classes")


@pytest.mark.parametrize("given", [{}, {"natural_mortality": None, "maturity_length": 220}])
def test_millimetres_taken_for_centimetres(lengths, given):
    outcome = refused(replace(lengths, edges=lengths.edges * 10), "inputs_match", **given)
    assert any("mm" in warning for warning in outcome.warnings)


@pytest.mark.parametrize(
    "given",
    [
        {"maturity_length": 60},
        {"linf": 18, "k": 0.8, "maturity_length": 10},
        {"length_measure": "fork", "life_history_measure": "Total length"},
    ],
    ids=["maturity above linf", "fish above linf", "fork and total length"],
)
def test_given_lengths_that_do_not_belong_with_the_samples(lengths, given):
    refused(lengths, "inputs_match", **given)


def test_an_m_far_above_z(lengths):
    outcome = refused(lengths, "within_bounds", natural_mortality=5)
    assert outcome.value("k") and outcome.value("z") is None
    assert "Give an M" not in " ".join(outcome.to_collect)


def test_a_second_species_in_every_other_month(lengths):
    counts = lengths.counts.copy()
    counts[-8:-4, ::2] += 60
    refused(replace(lengths, counts=counts), "residuals")


def test_a_few_fish_from_a_slow_grower():
    slow = replace(STOCK, k=0.15, m=0.25, f=0.2, boats=2, fish_per_boat=25)
    refused(simulate(slow), "modes_move", natural_mortality=slow.m)
