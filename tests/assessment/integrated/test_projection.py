from dataclasses import replace

import numpy as np
import pytest

from assessment.errors import InputError
from assessment.integrated import Measure, project
from assessment.status import advise
from tests.assessment.integrated import example
from tests.assessment.integrated.example import FISHERY, GILLNET, TRAWL
from tests.assessment.simulated_fishery import simulate


def course(price=None, **measure):
    table = project(example.fit(), [Measure("Trial", **measure)], price=price, draws=60).table
    return table[table["measure"] == "Trial"].reset_index()


def test_no_change_carries_on_from_the_headline():
    outcome, unchanged = example.assessment(), course()
    assert unchanged["year"].tolist() == [2019, 2020, 2021, 2022, 2023]
    assert unchanged["spr"].tolist() == pytest.approx([outcome.value("spr")] * 5, rel=0.01)
    assert unchanged["depletion"][4] == pytest.approx(outcome.value("spr"), abs=0.02)


def test_an_overfished_stock_can_become_safe():
    safe = course(effort=0.15)["above_limit"]
    assert safe[0] < 0.9 < safe[4] and course()["above_limit"][4] < 0.2


def test_undersized_fish_that_all_die_are_only_a_loss():
    spared, wasted = (course(minimum_length=22, survival=x).iloc[4] for x in (1, 0))
    assert wasted["spawning_kg_change"] == 0 < spared["spawning_kg_change"]
    assert wasted["catch_kg_change"] < min(spared["catch_kg_change"], -0.1)


def test_a_ban_whose_effort_all_moves_leaves_the_years_f():
    moved = course(closed_months={"trawl": (1, 2, 3)}, displaced=1)
    assert moved["spr"][0] == pytest.approx(course()["spr"][0], rel=1e-4)


def test_a_stock_left_alone_recovers():
    rested = course(effort=0)
    assert not rested["catch_kg"].any() and (rested["spr"] > 0.999).all()
    assert rested["depletion"].is_monotonic_increasing and rested["depletion"][4] > 0.9


def test_half_the_effort_gives_the_spr_that_the_simulator_does():
    halved = simulate(replace(FISHERY, pressure=tuple(np.divide(FISHERY.pressure, 2))))
    gain = halved.truth["spr"].iloc[-1] / example.survey().truth["spr"].iloc[-1]
    assert course(effort=0.5)["spr"][0] / example.fit().spr == pytest.approx(gain, rel=0.15)


def test_a_larger_mesh_gives_the_spr_that_the_simulator_does():
    larger = simulate(replace(FISHERY, gears=(replace(TRAWL, length=18), GILLNET)))
    gain = larger.truth["spr"].iloc[-1] / example.survey().truth["spr"].iloc[-1]
    assert course(mesh={"trawl": 1.2})["spr"][0] / example.fit().spr == pytest.approx(gain, rel=0.1)


def test_a_catch_limit_is_kept_and_one_too_high_changes_nothing():
    usual = course()["catch_kg"][0]
    assert course(catch_limit_kg=usual / 3)["catch_kg"].tolist() == pytest.approx(
        [usual / 3] * 5, rel=0.02
    )
    assert not course(catch_limit_kg=1000 * usual)["catch_kg_change"].any()


def test_a_ban_is_worth_little_in_months_that_the_trawlers_already_rest():
    idle, busy = (
        course(closed_months=months)["spawning_kg_change"][4] for months in ((6, 7), (1, 2))
    )
    assert 0 < idle < busy / 1.5
    assert "June" not in next(
        x.label for x in advise(example.assessment()).options if "ban" in x.label
    )


def test_a_minimum_size_raises_the_price_of_what_is_caught():
    larger = course(price=lambda lengths: lengths, minimum_length=22)
    assert (larger["value"] / larger["catch_kg"] > 22).all()
    assert (larger["value_change"] > larger["catch_kg_change"]).all()


def test_a_seed_repeats_exactly():
    first, again, other = (project(example.fit(), draws=20, seed=seed).table for seed in (3, 3, 4))
    assert first.equals(again) and not first.equals(other)


@pytest.mark.parametrize(
    "measure", [{"effort": -1}, {"effort": {"seine": 0.5}}, {"mesh": 0}, {"closed_months": (0,)}]
)
def test_an_impossible_measure_is_named(measure):
    with pytest.raises(InputError, match=next(iter(measure))):
        course(**measure)
