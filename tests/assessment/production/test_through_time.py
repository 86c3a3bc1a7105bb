from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment import production
from assessment.errors import UnsuitableDataError
from tests.assessment import simulated_tables as simulated

FILES = Path(__file__).parents[2] / "data" / "lengths"
FLOUNDER = (
    "--r-range 0.36,0.86 --start-depletion 0.35,0.65 --end-depletion 0.01,0.4 --middle-year 2010 "
    "--middle-depletion 0.01,0.4"
)
APART = [[-0.9, 0], [0, -0.5]]
PREDATION = [[-0.7, -0.35], [0.15, -0.6]]


@pytest.mark.parametrize(("r", "start"), [(0.3, 1), (0.8, 0.6), (2.0, 0.9)])
def test_graham_schaefer_gives_back_its_parameters(r, start):
    effort = 1000 * simulated.PRESSURE * (np.arange(30) != 15)
    table = simulated.continuous_schaefer(r, 5000, r / 2000, effort, start)
    fit = production.graham_schaefer(table)
    found = (fit.r, fit.carrying_capacity, fit.catchability, fit.start_biomass)
    assert found == approx((r, 5000, r / 2000, start * 5000), rel=1e-5)
    assert fit.table["biomass"].to_numpy() == approx(table["biomass"].to_numpy(), rel=1e-5)


@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_production_from_mean_biomass_in_closed_form(model):
    biomass = np.array([900, 850, 700, 520, 400, 330, 350, 420.0])
    rate = 0.6 * (np.log(1000 / biomass) if model == "fox" else 1 - biomass / 1000)
    fit = production.mean_biomass_production(
        rate * biomass - np.gradient(biomass), biomass, model=model
    )
    assert (fit.r, fit.carrying_capacity) == approx((0.6, 1000))
    assert fit.msy == approx(600 / np.e if model == "fox" else 150)


@pytest.mark.parametrize(
    ("file", "names"),
    [("second-index-dropped", ["cpue", "survey"]), ("two-indices", ["cpue1", "cpue2"])],
)
def test_every_index_in_a_file_is_fitted(method, file, names):
    found = method(f"schaefer-dynamic {FILES}/{file}.csv")
    assert found["indices"] == names
    alone = method(f"schaefer-dynamic {FILES}/{file}.csv --column index={names[0]}")
    assert found["msy"] != approx(alone["msy"], rel=1e-4)
    assert f"'{names[1]}' is not used" in alone["notes"]


def test_two_indices_of_other_units_and_years_give_the_truth():
    table = simulated.noisy_schaefer(1, process_sd=0, index_sds=(0, 0))
    table.loc[15:, "cpue1"] = table.loc[:10, "cpue2"] = np.nan
    fit = production.dynamic_production(table["catch"], table[["cpue1", "cpue2"]])
    assert (fit.r, fit.carrying_capacity, fit.catchability) == approx((0.5, 1000, 0.1), rel=1e-4)


@pytest.mark.long
def test_the_state_space_model_recovers_a_stock_and_its_two_errors():
    held, errors = 0, []
    for seed in range(4):
        table = simulated.noisy_schaefer(seed)
        table.loc[:5, "cpue2"] = np.nan
        fit = production.state_space_production(
            table["catch"], table[["cpue1", "cpue2"]], model="schaefer"
        )
        held += fit.msy_low < 125 < fit.msy_high
        held += fit.b_over_bmsy_low < table["biomass"].iloc[-1] / 500 < fit.b_over_bmsy_high
        errors.append([fit.msy, fit.process_sd, *fit.observation_sd.values()])
    assert held >= 7
    assert np.mean(errors, axis=0) == approx([125, 0.08, 0.1, 0.25], rel=0.25)
    again = production.state_space_production(
        table["catch"], table[["cpue1", "cpue2"]], model="schaefer"
    )
    assert (again.msy, production.kobe(again).b_over_bmsy) == (fit.msy, fit.b_over_bmsy)


def test_albacore(method, reference):
    found = method(f"state-space-production {reference}/public/albacore-catch-index.csv")
    assert found["msy"] == approx(22.6, rel=0.1)
    assert found["msy_low"] < 22.6 < found["msy_high"]
    # Another sampler, run for 1.2 million steps, put this limit at 46 to 50.
    assert found["msy_high"] == approx(48, rel=0.15)
    assert found["r_hat"] <= 1.02 and found["ess"] >= 400
    assert "did not fully converge" not in found["notes"]


@pytest.mark.parametrize(("flag", "printed"), [("--catches-alone", 343), ("", 341)])
@pytest.mark.long
def test_flounder(method, reference, flag, printed):
    found = method(f"cmsy {reference}/public/flounder-catch-index.csv {FLOUNDER} {flag}")
    assert found["msy"] == approx(printed, rel=0.07)
    assert "as wide as its prior" in found["notes"]


def test_oil_sardine_by_quarter_has_its_gaps_named(method, reference):
    file = f"{reference}/public/oil-sardine-quarters.csv"
    found = method(f"cmsy {file} --column catch=Kerala --resilience high")
    catches = [row["catch"] for row in found["table"]]
    assert np.mean(catches) < found["msy"] < max(catches)
    assert "Left out, as not whole: 1956" in found["notes"]


def test_cmsy_finds_msy_and_owns_that_the_state_is_the_priors():
    catch = simulated.noisy_schaefer(1, process_sd=0)["catch"]
    given = {"resilience": "medium", "start_depletion": (0.7, 1), "end_depletion": (0.3, 0.7)}
    fit = production.cmsy(catch, **given)
    assert fit.msy_low < 125 < fit.msy_high < 170 and fit.msy == production.cmsy(catch, **given).msy
    assert fit.depletion_prior_share > 0.5 and "no status" in fit.warnings[0]
    assert fit.if_believed["b_over_bmsy"].diff().min() > 0.2
    assert "assumed, not known" in production.cmsy(catch).warnings[1]
    with pytest.raises(UnsuitableDataError, match="at least 10"):
        production.cmsy(catch[:9])


def test_interactions_are_recovered_and_none_is_invented():
    found = production.interacting_production(simulated.interacting_species(1, PREDATION)).table
    assert list(found["detected"]) == [False, True, True, False]
    assert list(1000 * found["effect"]) == approx(np.ravel(PREDATION), abs=0.12)
    apart = [simulated.interacting_species(seed, APART) for seed in range(10)]
    invented = sum(production.interacting_production(each).interactions > 0 for each in apart)
    assert invented <= 2  # A test at 5 % passes this 99 times in 100.


def test_the_index_follows_the_stock_while_the_fleet_changes(method):
    trips, stock = simulated.changing_fleet(1, trips=1000)
    dated = trips.assign(month=trips.pop("year").astype(str) + trips["month"].map("-{:02}".format))
    found = method("standardise-cpue {trips}", trips=dated)
    table = pd.DataFrame(found["table"])
    # A seine takes 40 an hour in the south, and half as much again in the north.
    assert table["index"].to_numpy() == approx(50 * stock, rel=0.12)
    assert found["nominal_change"] > 1.3 and found["change"] == approx(0.5, abs=0.06)
    assert (table["effort"] * table["index"]).to_numpy() == approx(table["catch"].to_numpy())
    assert found["zero_share"] == approx(0.3, abs=0.02)


def test_a_catch_rate_that_never_changes_is_its_own_index():
    trips = simulated.changing_fleet(1)[0]
    fit = production.standardise_cpue(trips.assign(catch=25 * trips["effort"]))
    assert fit.table["index"].to_numpy() == approx(25)


def test_a_fleet_that_changed_all_at_once_cannot_be_standardised():
    trips = simulated.changing_fleet(1)[0]
    with pytest.raises(UnsuitableDataError, match="can't be told from the gears"):
        production.standardise_cpue(trips[(trips["gear"] == "Seine") == (trips["year"] > 2014)])


def test_a_gear_or_a_year_without_catch_stops_nothing():
    trips = simulated.changing_fleet(1)[0]
    trips.loc[trips["year"] == 2012, "catch"] = 0
    found = production.standardise_cpue(pd.concat([trips, trips[:50].assign(gear="Trap", catch=0)]))
    assert found.table["index"].isna().tolist() == [year == 2012 for year in range(2010, 2020)]
    assert len(found.warnings) == 2
