"""The standard analyses. Growth and M are given, so that no slow fit is needed to reach them."""

import json
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from assessment.status import Settings, assess_stock
from assessment.status._standard import mortality
from assessment.status._standard.comparison import agreement
from tests.assessment.integrated import example
from tests.assessment.simulated_fishery import WEIGHT_A, Fishery, Gear, by_year, simulate
from tests.assessment.status.standard_scoring import PARTS, errors

TRAWL = Gear(name="trawl", shape="flat", length=15, width=0.25, share=1, banned=(5, 6))
HOOKS = Gear(name="hooks", shape="flat", length=20, width=0.2, share=0.4)
STEADY = Fishery(gears=(TRAWL, HOOKS), pressure=(1.0,) * 7, year_class_sd=0.1)
KNOWN = Settings(
    route="lbspr",
    linf=STEADY.linf,
    k=STEADY.k,
    natural_mortality=STEADY.m,
    maturity_length=STEADY.maturity_length,
    weight_a=WEIGHT_A,
    bootstrap=0,
)


@cache
def survey():
    return simulate(STEADY)


def assessed(data=None, settings=KNOWN, **more):
    data = data or survey()
    return assess_stock(data.lengths, settings, landings=data.landings, **more)


@pytest.fixture(scope="module")
def outcome():
    return assessed(price=50)


def warnings_of(outcome, part):
    return " ".join(outcome.parts[part].warnings)


def test_each_analysis_finds_the_truth_of_a_steady_fishery(outcome):
    found = errors(outcome, STEADY, survey())
    assert set(PARTS) <= set(outcome.parts)
    for name in ("catch_curve Z", "yield_per_recruit SPR", "thompson_bell SPR"):
        assert abs(found[name]) < 0.15, name
    for name in (
        "elefan φ′",
        "vpa F",
        "sliced_vpa F",
        "sliced_vpa spawners",
        "thompson_bell spawners",
    ):
        assert abs(found[name]) < 0.3, name
    assert re.match("The methods agree on (growth, )?total mortality and SPR", outcome.agreement)
    assert "steady" not in warnings_of(outcome, "vpa")
    assert "miss large fish" not in warnings_of(outcome, "vpa")
    json.dumps(outcome.to_dict(), allow_nan=False)


def test_todays_yield_and_value_are_the_landings_of_the_last_three_years(outcome):
    landings = survey().landings
    tonnes = landings[landings["month"] >= "2018"].groupby("gear")["landings_kg"].sum() / 3000
    predicted = outcome.parts["thompson_bell"]
    by_gear = predicted.by_gear.set_index("gear")
    assert by_gear["yield"].to_dict() == pytest.approx(tonnes.to_dict(), rel=0.1)
    assert predicted.current_value == pytest.approx(50 * 1000 * predicted.current_yield)
    assert predicted.factor_mey < predicted.factor_msy
    assert (predicted.mesh["spawning_biomass_change"] > 0).all()


def test_the_formulas_for_m_stand_beside_the_value_used(outcome):
    line = outcome.parts["catch_curve"]
    assert line.m == STEADY.m
    assert line.m_then == pytest.approx(4.118 * 0.8**0.73 * 40**-0.33)
    assert line.is_temperature_assumed


def test_tonnes_need_no_length_weight_relation_and_value_needs_a_price(outcome):
    plain = assessed(settings=replace(KNOWN, weight_a=None))
    assert plain.parts["vpa"].unit == "tonnes"
    assert plain.parts["vpa"].biomass == pytest.approx(outcome.parts["vpa"].biomass)
    assert "usual shape" in warnings_of(plain, "vpa")
    assert plain.parts["thompson_bell"].current_value is None
    assert "value" not in plain.parts["thompson_bell"].table


def test_months_without_samples_keep_their_landings():
    months = survey().lengths.dates.astype("datetime64[M]").astype(int)
    thin = assessed(replace(survey(), lengths=survey().lengths.select(months % 3 == 0)))
    landings = survey().landings
    tonnes = landings.loc[landings["month"] >= "2018", "landings_kg"].sum() / 3000
    assert thin.parts["thompson_bell"].current_yield == pytest.approx(tonnes, rel=0.1)
    unsampled = 72 - len(set(months[months % 3 == 0]))
    assert f"no samples for {unsampled} of the 72 months" in warnings_of(thin, "sliced_vpa")


def test_yearly_data_gives_all_but_elefan(outcome):
    yearly = assessed(by_year(survey()))
    assert set(PARTS) - set(yearly.parts) == {"elefan"}
    assert "months of the year" in yearly.left_out["elefan"]
    f = [each.parts["sliced_vpa"].by_year["f"].mean() for each in (yearly, outcome)]
    assert f[0] == pytest.approx(f[1], rel=0.15)


def test_a_part_that_breaks_down_costs_no_other_and_no_verdict(outcome, monkeypatch):
    def singular(*arguments, **keywords):
        raise np.linalg.LinAlgError

    monkeypatch.setattr(mortality, "sliced_vpa", singular)
    broken = assessed()
    assert set(PARTS) - set(broken.parts) == {"sliced_vpa"}
    assert "broke down" in broken.left_out["sliced_vpa"]
    assert (broken.status, broken.estimates) == (outcome.status, outcome.estimates)


def test_a_gear_that_misses_large_fish_is_named_beside_the_result():
    seine = replace(STEADY, gears=(replace(TRAWL, name="ring seine"),))
    assert "often miss large fish (ring seine)" in warnings_of(assessed(simulate(seine)), "vpa")


def test_the_sentence_names_the_methods_that_differ():
    table = pd.DataFrame(
        {
            "method": ["Leader", "ELEFAN", "Catch curve", "Length VPA"],
            "phi_prime": [3.0, 3.1, None, None],
            "z": [2.0, None, 3.0, 1.9],
            "spr": [0.3, np.nan, np.nan, np.nan],
        }
    )
    assert agreement(table) == (
        "The methods agree on growth, but differ on total mortality (higher in Catch curve)."
    )


def test_the_integrated_route_has_all_six_and_says_that_fishing_has_changed():
    outcome = example.assessment()
    assert set(PARTS) <= set(outcome.parts)
    assert "Fishing has not been steady" in warnings_of(outcome, "catch_curve")
    assert "has not been steady" not in warnings_of(outcome, "sliced_vpa")
    years = outcome.parts["sliced_vpa"].by_year
    assert years["model_f"].is_monotonic_increasing
    assert outcome.comparison["method"][0] == "Integrated model"
