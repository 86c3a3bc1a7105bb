"""Measures across stocks, and the plan."""

import itertools
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from assessment._core.status_classes import Limits
from assessment.errors import InputError
from assessment.fishery import AssessedStock, Fishery, FisheryMeasure, Rule, advise_fishery
from assessment.fishery.last_year import last_year_of
from assessment.fishery.measures import by_effort
from assessment.fishery.storage import fishery_from_bytes, fishery_to_bytes
from assessment.report import build_fishery_report
from assessment.report.fishery.words import headline
from assessment.status import advise
from tests.assessment.fishery import coast
from tests.assessment.fishery.coast import alone, bream, landed, scad
from tests.assessment.integrated import example


def tried(fishery, *rules):
    return fishery.outcome(FisheryMeasure("Tried", rules))


def test_one_stock_has_the_figures_of_its_own_report():
    own = {x.name: x for x in advise(example.assessment(), price=3, survival=0.5).options}
    fishery = alone(bream(), 3, trawl=6, gillnet=4)
    rules = {
        "no_change": Rule(),
        "less_effort": Rule(effort=0.8),
        "larger_mesh": Rule(mesh=1.2),
        "minimum_size": Rule(species="bream", minimum_length=22, survival=0.5),
    }
    for name, rule in rules.items():
        found, option = tried(fishery, rule), own[name]
        stock = found.by_stock["Bream"]
        assert stock.above_limit == option.above_limit
        assert [
            found.value_change.value,
            stock.spawning_change.value,
            found.first_year.catch_change.value,
        ] == pytest.approx(
            [option.long_run.value, option.long_run.spawning_stock, option.first_year.catch],
            abs=1e-5,
        )


def test_a_stock_from_a_lower_route_follows_thompson_and_bell_and_is_marked():
    own = {x.name: x for x in advise(coast.weaker_assessment()).options}
    fishery = alone(scad(), trawl=6000, seine=4000)
    for name, rule in (("less_effort", Rule(effort=0.8)), ("larger_mesh", Rule(mesh=1.2))):
        found, option = tried(fishery, rule).by_stock["Bream"], own[name]
        assert found.catch_change.value == pytest.approx(option.long_run.catch, abs=0.01)
        assert found.spawning_change.value == pytest.approx(
            option.long_run.spawning_stock, rel=0.03
        )
    advice = advise_fishery(fishery, [])
    assert advice.no_change.catch_t.value == pytest.approx(10, rel=1e-3)
    assert advice.no_change.by_stock["Bream"].spr == pytest.approx(scad().spr.value, rel=0.01)
    assert advice.stocks[0]["is_weaker"] and "are less sure" in advice.warnings[0]


def test_gears_that_a_fit_pools_and_zones_beyond_share_its_fishing_as_they_share_its_catch():
    whole = tried(alone(scad(), trawl=100), Rule(effort=0.85)).by_stock["Bream"]
    pooled = alone(scad(), trawl=30, seine=70)
    beyond = Fishery({"Bream": scad()}, landed("Bream", trawl=30).assign(beyond_kg=70))
    for fishery in (pooled, beyond):
        found = tried(fishery, Rule(gear="Trawl", effort=0.5))
        spawners = found.by_stock["Bream"].spawning_change.value
        assert spawners == pytest.approx(whole.spawning_change.value, rel=1e-3)
        catch_rate = (1 + whole.catch_change.value) / 0.85
        assert 1 + found.by_gear["trawl"].catch_change.value == pytest.approx(catch_rate / 2, 1e-3)
    assert tried(beyond).catch_t.value == pytest.approx(0.03, rel=1e-3)


def test_minor_gears_act_through_the_fits_pool():
    futures = replace(bream().futures, gears=("trawl", "other gears"))
    named = Rule(gear=bream().futures.gears[1], effort=0.75)
    expected = tried(alone(bream(), trawl=6, gillnet=4), named).catch_change.value
    pooled = alone(replace(bream(), futures=futures), trawl=6, traps=1, spears=3)
    found = tried(pooled, Rule(gear="traps", effort=0))
    assert found.catch_change.value == pytest.approx(expected, abs=1e-5)
    assert found.by_gear["traps"].catch_change.value == pytest.approx(-1)


def test_value_adds_the_stocks_by_their_prices():
    landings = pd.concat([landed("A", 3, trawl=100), landed("B", 1, seine=100)])
    found = tried(Fishery({"A": scad(), "B": scad()}, landings), Rule(gear="trawl", effort=0))
    assert found.catch_change.value == pytest.approx(-0.5, abs=1e-3)
    assert found.value_change.value == pytest.approx(-0.75, abs=1e-3)
    assert found.by_stock["B"].spawning_change.high == 0


def test_the_errors_of_two_stocks_are_independent():
    landings = pd.concat(landed(name, trawl=6, gillnet=4) for name in "AB")
    found = tried(Fishery({"A": bream(), "B": bream()}, landings))
    both, one = (x.catch_t.high / x.catch_t.low for x in (found, found.by_stock["A"]))
    assert np.log(both) < 0.85 * np.log(one)


def test_a_minimum_size_spares_only_its_species():
    found = tried(coast.fishery(), Rule(species="Scad", minimum_length=22)).by_stock
    assert found["Scad"].spawning_change.low > 0
    assert found["Bream"].spawning_change.high == 0


def test_what_is_not_assessed_is_counted_and_never_projected():
    advice = advise_fishery(coast.fishery(), [])
    result = advice.to_dict()
    shares = {"trawl": 0.7, "seine": 1, "gillnet": 1, "hooks": 0}
    assert result["share_assessed"] == {"total": 0.8, "by_gear": shares}
    assert [x["share_of_landings"] for x in result["stocks"]] == [0.4, 0.4, 0]
    assert set(result["plan"]["by_stock"]) == {"Bream", "Scad"}
    assert result["plan"]["effort"]["hooks"] == 1
    assert "leave out what is not assessed: Others" in result["warnings"][0]


@pytest.mark.parametrize("costs", [None, {"trawl": 1, "gillnet": 50}])
def test_no_safe_effort_on_a_grid_earns_more_than_the_plan(costs):
    stock = alone(bream(), trawl=6, gillnet=4).thinned(40).stocks["Bream"]
    price = 1e5 / tried(alone(stock, trawl=6, gillnet=4)).catch_t.value / 1000
    fishery = Fishery({"Bream": stock}, landed("Bream", price, trawl=6, gillnet=4), costs)
    advice = advise_fishery(fishery, [])

    def earned(outcome):
        [course], spent = fishery.trial(FisheryMeasure("", outcome.rules))
        return course.value[:, -1].sum(axis=1).mean() - (spent.sum() if costs else 0)

    grid = itertools.product(np.linspace(0.3, 1.2, 7), repeat=2)
    outcomes = [fishery.outcome(by_effort("", {"trawl": x, "gillnet": y})) for x, y in grid]
    plan = advice.plan
    assert advice.no_change.at_risk and plan.is_safe
    assert headline(advice) == ("The plan can make every assessed stock safe", "fair")
    assert plan.by_stock["Bream"].above_limit >= 0.8
    assert earned(plan) > 0.99 * max(earned(each) for each in outcomes if not each.at_risk)
    assert earned(advice.trade_off[-1]) > 0.99 * max(map(earned, outcomes))
    assert (advice.to_dict()["maximum_economic_yield"] is None) == (costs is None)


def test_where_no_effort_is_safe_only_the_gears_of_that_stock_are_cut():
    stocks = {
        "A": replace(scad(), limits=Limits(0.99, 0.95)),
        "B": replace(scad(), limits=Limits(0.4, 0.001)),
    }
    landings = pd.concat([landed("A", trawl=100), landed("B", seine=100)])
    advice = advise_fishery(Fishery(stocks, landings), [])
    assert not advice.plan.is_safe and advice.plan.limiting == ("A",)
    assert advice.plan.effort["trawl"] < 0.33
    assert advice.plan.effort["seine"] == advice.trade_off[-1].effort["seine"] > 0.33
    assert "leaves A at risk" in build_fishery_report(advice).to_dict()["verdict"]["meaning"]


def test_a_gear_bears_costs_for_its_open_months_and_its_assessed_share():
    landings = pd.concat([landed("A", 2, trawl=6000), landed("Others", 1, trawl=4000)])
    fishery = Fishery({"A": scad()}, landings, {"trawl": 4})
    assert tried(fishery).profit.value == pytest.approx(12_000 - 0.75 * 4000, rel=1e-3)
    ban = FisheryMeasure("", [Rule(closed_months=[1, 2, 3], displaced=1 / 3)])
    assert fishery.yearly_costs(ban) == pytest.approx([3000 * 10 / 12])


def test_the_last_year_is_the_last_twelve_months_and_a_gap_is_no_zero():
    months = pd.period_range("2022-01", "2023-06", freq="M").astype(str)
    table = pd.DataFrame({"species": "A", "month": months, "gear": "trawl", "landings_kg": 10.0})
    table["price_per_kg"] = [100] * 6 + [2] * 12
    table.loc[10, "landings_kg"] = np.nan
    year = last_year_of(table)
    assert (year.period, year.kg.loc["A", "trawl"]) == ("2022-07 to 2023-06", 120)
    assert year.price.loc["A", "trawl"] == 2
    assert "gaps for trawl" in year.notes[0]


def test_records_that_stop_early_count_for_two_years():
    years = {"A": 2018, "B": 2017, "C": 2015}
    landings = pd.concat(landed(name, trawl=5).assign(year=year) for name, year in years.items())
    advice = advise_fishery(Fishery(dict.fromkeys(years, scad()), landings), [])
    assert [x["is_projected"] for x in advice.stocks] == [True, True, False]
    assert "The landings of B are those of an earlier year." in advice.warnings


def test_a_fishery_without_a_status_has_a_report_and_no_plan():
    advice = advise_fishery(Fishery({"Ray": AssessedStock(reason="Too few.")}, coast.landings()))
    assert advice.to_dict()["plan"] is None
    assert "Ray: Too few." in build_fishery_report(advice).to_html()


def test_a_misspelt_gear_is_refused():
    with pytest.raises(InputError, match="no gear 'trwal'"):
        tried(coast.fishery(), Rule(gear="trwal", effort=0.5))


def test_stored_draws_give_the_same_effects():
    rules = Rule(gear="trawl", mesh=1.3), Rule(effort=0.7, closed_months=[10])
    whole = tried(coast.fishery(), *rules)
    thin = coast.fishery().thinned(50)
    stored = tried(fishery_from_bytes(fishery_to_bytes(thin)), *rules)
    change = stored.value_change.value
    assert change == pytest.approx(tried(thin, *rules).value_change.value, abs=0.01)
    # The median of 50 draws has a standard error of 1.25 SDs over the root of 50.
    sd = (whole.value_change.high - whole.value_change.low) / 3.92
    assert change == pytest.approx(whole.value_change.value, abs=2.5 * 1.25 * sd / 50**0.5)
    for species, stock in whole.by_stock.items():
        assert stored.by_stock[species].above_limit == pytest.approx(stock.above_limit, abs=0.06)


def test_draws_of_format_1_still_open():
    fishery = fishery_from_bytes((Path(__file__).parent / "stored-format-1.npz").read_bytes())
    found = tried(fishery, Rule(gear="trawl", effort=0.5))
    assert list(fishery.stocks) == ["Bream", "Scad", "Ray"]
    assert found.by_stock["Bream"].spawning_change.value == pytest.approx(1.203, rel=0.01)
