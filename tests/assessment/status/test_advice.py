import json
import re

import numpy as np
import pytest

from assessment.errors import UnsuitableDataError
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.status import Estimate, Settings, StockAssessment
from assessment.status.advice import advise

LINF, K, M, MATURITY = 40.0, 0.8, 1.3, (22.0, 25.0)
STEP = 1 / 365
LENGTH = LINF * (1 - np.exp(-K * (np.arange(12 * 365) + 0.5) * STEP))


def ogive(l50, l95):
    return 1 / (1 + 19.0 ** ((l50 - LENGTH) / (l95 - l50)))


def day_by_day(f_before, f_after, days):
    """Catch, value and spawners over the `days` after a change, ageing every fish a day a step."""
    alive = np.exp(-np.cumsum(np.append(0, M + f_before[:-1])) * STEP)
    totals = np.zeros(3)
    for _ in range(days):
        weight = alive * np.exp(-(M + f_after) * STEP / 2) * LENGTH**3
        totals += weight @ f_after, weight @ (f_after * LENGTH), weight @ ogive(*MATURITY)
        alive = np.append(1, (alive * np.exp(-(M + f_after) * STEP))[:-1])
    return totals / days


def steady(f):
    return day_by_day(f, f, 1)


def assessed(status="overfished", f=2.2, selection=(15.0, 18.0), probability=0.9):
    spr = steady(f * ogive(*selection))[2] / steady(0 * LENGTH)[2]
    values = {"m": M, "f": f, "spr": spr, "l50": selection[0], "l95": selection[1]}
    values |= {"maturity_length": MATURITY[0], "maturity_length_95": MATURITY[1]}
    return StockAssessment(
        status=status,
        probabilities={status: probability},
        estimates={name: Estimate(value) for name, value in values.items()},
        method="likelihood",
        settings=Settings(),
        lengths=LengthFrequency.from_midpoints([10, 11], [1, 1]),
        growth=GrowthCurve(LINF, K),
    )


def options(advice):
    return {option.name: option for option in advice.options}


@pytest.mark.parametrize(
    ("name", "changed"),
    [
        ("less_effort", 0.8 * 2.2 * ogive(15, 18)),
        ("larger_mesh", 2.2 * ogive(18, 21.6)),
        ("closed_season", 10 / 12 * 2.2 * ogive(15, 18)),
    ],
)
def test_effects_match_a_day_by_day_simulation(name, changed):
    today = 2.2 * ogive(15, 18)
    option = options(advise(assessed(), price=lambda lengths: lengths))[name]
    for effect, expected in (
        (option.first_year, day_by_day(today, changed, 365)),
        (option.long_run, steady(changed)),
    ):
        found = effect.catch, effect.value, effect.spawning_stock
        assert found == pytest.approx(expected / steady(today) - 1, abs=0.01)


def test_the_cut_that_makes_the_stock_healthy_is_found():
    advice = advise(assessed())
    at_limit = 2.2 / advice.f_over_healthy.value * ogive(15, 18)
    assert steady(at_limit)[2] / steady(0 * LENGTH)[2] == pytest.approx(0.4, abs=0.005)
    assert options(advice)["healthy_effort"].status == "healthy"
    assert advice.summary[0].startswith("Fishing needs to fall")


@pytest.mark.parametrize(
    ("status", "f"),
    [("overfished", 6.0), ("overfished", 2.2), ("fully fished", 0.95), ("healthy", 0.3)],
)
def test_the_advised_effort_is_one_of_the_options(status, f):
    advice = advise(assessed(status, f=f))
    advised = re.search(r"(\d+)\s%", advice.summary[0])[1]
    [option] = [each for each in advice.options if "target" in each.detail]
    assert re.match(rf"{advised}\s% {'more' if status == 'healthy' else 'less'}", option.label)
    factor = 1 + int(advised) / (100 if status == "healthy" else -100)
    expected = steady(factor * f * ogive(15, 18)) / steady(f * ogive(15, 18)) - 1
    assert option.long_run.catch == pytest.approx(expected[0], abs=0.01)


def test_a_healthy_stock_is_asked_for_no_cut():
    advice = advise(assessed("healthy", f=0.3))
    assert "healthy_effort" not in options(advice)
    assert advice.summary[0].startswith("No cut")


def test_an_unsure_status_gets_hedged_advice():
    assert "probably" in advise(assessed(probability=0.5)).summary[0]


def test_without_prices_there_is_no_value():
    advice = advise(assessed())
    assert not advice.has_value
    assert {option.long_run.value for option in advice.options} == {None}


def test_a_mesh_that_would_catch_nothing_is_left_out_with_the_reason():
    advice = advise(assessed("healthy", selection=(35.0, 38.0)))
    assert "larger_mesh" not in options(advice)
    assert "larger mesh" in advice.warnings[0]


@pytest.mark.parametrize(("status", "f"), [("not assessable", 2.2), ("healthy", 0.0)])
def test_no_advice_is_given_that_the_data_cannot_support(status, f):
    with pytest.raises(UnsuitableDataError):
        advise(assessed(status, f))


def test_advice_draws_and_serialises():
    advice = advise(assessed(), price=100)
    assert len(advice.plot().axes[0].get_yticklabels()) == len(advice.options)
    assert json.loads(json.dumps(advice.to_dict()))["options"][0]["long_run"]["value"] is not None
